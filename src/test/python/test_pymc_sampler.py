"""tune_pymc in real PyMC."""

import arviz
import numpy as np
import posterior_blocks
import pymc as pm
import pytensor.tensor as pt
import pytest
from known_posterior import SHARES, assert_right, drop_jacobian, errors
from posterior_blocks import _pymc
from posterior_blocks._tuning import Setting
from pytensor.compile.ops import wrap_py


@wrap_py(itypes=[pt.dscalar], otypes=[pt.dscalar])
def black_box(value):
    return np.array(value)


def known(has_gradient):
    with pm.Model() as model:
        v = pm.Normal("v", 0, 2)
        pm.Normal("x", 0, pt.exp((v if has_gradient else black_box(v)) / 2), shape=9)
        rate = pm.Gamma("rate", 2, 3)
        pm.Deterministic("wait", 1 / rate)
        pm.Bernoulli("switch", pm.Beta("chance", 1, 4))
        pm.Dirichlet("shares", SHARES)
    return model


def sampled(model, step, count, **settings):
    settings = {"chains": 2, "cores": 1, "progressbar": False, "compute_convergence_checks": False, **settings}
    return pm.sample(count, tune=200, step=step, model=model, random_seed=1, **settings)


@pytest.mark.parametrize("has_gradient, kind", [(True, pm.NUTS), (False, pm.Metropolis)])
def test_it_gives_the_known_posterior_and_fails_without_the_jacobian(has_gradient, kind):
    model = known(has_gradient)
    # A fit takes the place of one of the two trial runs.
    fit = None if has_gradient else sampled(model, None, 500)
    steps = posterior_blocks.tune_pymc(model, fit=fit)
    assert [isinstance(step, kind) for step in steps] == [True]

    posterior = sampled(model, steps, 3000, cores=2, mp_ctx="spawn" if has_gradient else "fork").posterior
    assert_right(posterior)
    assert abs(posterior["switch"].values.mean() - 1 / 5) < 4 * arviz.mcse(1.0 * posterior["switch"].values)
    np.testing.assert_allclose(posterior["wait"], 1 / posterior["rate"])

    drop_jacobian(steps.tuning.coordinates)
    chains = _pymc._Chains(model, 0)
    chains._starts = [steps[0]._starts]
    broken = chains.step(Setting(steps.tuning.coordinates, 0.8))
    assert errors(sampled(model, broken, 300).posterior)["v"] > 4


def test_a_fit_must_be_of_the_model():
    fit = arviz.from_dict({"v": np.zeros((1, 100))})
    with pytest.raises(posterior_blocks.InvalidInputError, match="that pm.sample gave"):
        posterior_blocks.tune_pymc(known(True), fit=fit)
    fit.posterior.attrs["sampling_time"] = 1
    with pytest.raises(posterior_blocks.InvalidInputError, match="no variable 'x'"):
        posterior_blocks.tune_pymc(known(True), fit=fit)
