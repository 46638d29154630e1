"""Runs the NumPy lines of docs/joint-move.md in a Gibbs sampler for normal effects, whose posterior is known.

With the argument "trial" it writes trial.npy. With the manual's path it samples with the move in the folder "tuned".
"""

import re
import sys
from pathlib import Path

import numpy as np

GROUPS = 3000
rng = np.random.default_rng(1)
y = np.sqrt(1 + 0.5**2) * rng.standard_normal(GROUPS)


def log_density(x):
    """The state is the mean, the log of the sd and the effects. The first two have flat priors."""
    return -GROUPS * x[1] - ((x[2:] - x[0]) ** 2).sum() * np.exp(-2 * x[1]) / 2 - ((y - x[2:]) ** 2).sum() / 2


def sample(count, thin, extra=lambda x: x):
    x = np.concatenate([[0, np.log(0.5)], 0.5 * rng.standard_normal(GROUPS)])
    for sweep in range(-200, count * thin):
        own = 1 / (1 + np.exp(-2 * x[1]))
        x[2:] = x[0] + own * (y - x[0]) + np.sqrt(own) * rng.standard_normal(GROUPS)
        x[0] = x[2:].mean() + np.exp(x[1]) * rng.standard_normal() / np.sqrt(GROUPS)
        x[1] = np.log(((x[2:] - x[0]) ** 2).sum() / rng.chisquare(GROUPS)) / 2
        x = extra(x)
        if sweep >= 0 and sweep % thin == 0:
            yield x.copy()


def autocorrelation(series):
    return np.corrcoef(series[:-10], series[10:])[0, 1]


if sys.argv[1] == "trial":
    np.save("trial.npy", np.array(list(sample(600, 2))))
else:
    recipe = {}
    exec(re.search(r"```python\n(.*?)```", Path(sys.argv[1]).read_text("utf-8"), re.DOTALL)[1], recipe)
    step = recipe["joint_step"]
    states = sample(8000, 1, lambda x: step(step(x, log_density, rng), log_density, rng))
    tops = np.array([x[:2].copy() for x in states])
    # With the effects and the mean integrated out, a grid gives the posterior of the log of the sd.
    grid = np.linspace(-1.5, 0, 3000)
    variance = 1 + np.exp(2 * grid)
    log_mass = -(GROUPS - 1) / 2 * np.log(variance) - GROUPS * y.var() / variance / 2
    mass = np.exp(log_mass - log_mass.max())
    mean = np.array([y.mean(), np.average(grid, weights=mass)])
    sd = np.sqrt([np.average(variance, weights=mass) / GROUPS, np.average((grid - mean[1]) ** 2, weights=mass)])
    plain = np.array([x[1] for x in sample(3000, 1)])
    print(*(tops.mean(0) - mean) / sd, *tops.std(0) / sd - 1, autocorrelation(plain), autocorrelation(tops[:, 1]))
