"""What the calibrations of NumPyro and PyMC share: a posterior whose answers are known exactly.

It has a funnel of 9 effects whose log variance v is normal with sd 2, a gamma and a beta variable, and a simplex.
"""

import arviz
import numpy as np
from scipy import stats

SHARES = np.array([1.0, 2.0, 5.0])


def errors(posterior):
    """How far each of some means is from the exact one, in its standard errors."""
    v, rate, chance, shares = (np.asarray(posterior[name]) for name in ("v", "rate", "chance", "shares"))
    pairs = {
        "v": (v, 0),
        "the neck": (v < -3, stats.norm.cdf(-1.5)),
        "the mouth": (v > 3, stats.norm.cdf(-1.5)),
        "an effect": (np.asarray(posterior["x"])[..., 0] ** 2 / np.exp(v), 1),
        "rate": (rate, 2 / 3),
        "chance": (chance, 1 / 5),
        "near a bound": (chance < 0.02, stats.beta.cdf(0.02, 1, 4)),
        "a share": (shares[..., 0], 1 / 8),
        "the last share": (shares[..., 2], 5 / 8),
    }
    return {name: abs(np.mean(x) - exact) / (np.max(arviz.mcse(1.0 * x)) + 1e-9) for name, (x, exact) in pairs.items()}


def assert_right(posterior):
    found = errors(posterior)
    assert max(found.values()) < 4, found
    assert arviz.ess(np.asarray(posterior["v"])) > 400


def drop_jacobian(coordinates):
    coordinates._log_volume_slopes = 0 * coordinates._log_volume_slopes
