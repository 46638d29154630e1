"""Compares the steps of tune_pymc with PyMC's own, by the least bulk ESS per second of CPU after the warm-up.

Usage, with the wheel and PyMC installed:  python src/bench/python/pymc_gains.py [MODEL ...]
The model no_gradient is a hierarchy of 200 effects, and is compared with PyMC's Metropolis.
"""

import sys
import time

import arviz
import numpy as np
import posterior_blocks
import pymc as pm
import pytensor.tensor as pt
from models import MODELS, InPyMC, weak
from pytensor.compile.ops import wrap_py


@wrap_py(itypes=[pt.dvector, pt.dvector], otypes=[pt.dscalar])
def binomial_likelihood(successes, logits):
    return np.array(successes @ logits - 10 * np.logaddexp(0, logits).sum())


class WithoutGradient(InPyMC):
    def observe_successes(self, values, trials, logits):
        pm.Potential("y", binomial_likelihood(pt.as_tensor(1.0 * values), logits))


def speed(step, draws):
    clock = []
    fit = pm.sample(
        draws,
        tune=500,
        chains=1,
        step=step,
        random_seed=1,
        quiet=True,
        progressbar=False,
        compute_convergence_checks=False,
        callback=lambda trace, draw: clock.append(time.process_time()),
    )
    return float(arviz.ess(fit).min().to_array().min()) / (clock[-1] - clock[-draws - 1])


for name in sys.argv[1:] or [*MODELS, "no_gradient"]:
    rng = np.random.default_rng(1)
    with pm.Model():
        MODELS[name](rng)(InPyMC()) if name in MODELS else weak(rng, 200)(WithoutGradient())
        steps = posterior_blocks.tune_pymc(quiet=True)
        theirs = speed(None, 2000) if name in MODELS else speed(pm.Metropolis(), 10_000)
        print(f"| {name} | {speed(steps, 2000) / theirs:.3g} | {steps.tuning.seconds:.0f} s |", flush=True)
    print(steps.tuning, file=sys.stderr, flush=True)
