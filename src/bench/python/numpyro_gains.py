"""Compares the kernel of tune_numpyro with what a skilled user would try, and prints a row of a table for each model.

Usage, with the wheel and NumPyro installed:  python src/bench/python/numpyro_gains.py [MODEL ...]
A speed is the least bulk ESS of any sampled number in 2,000 draws of one chain, after a warm-up of 500.
"""

import sys
import time

import arviz
import jax
import numpy as np
import numpyro
import posterior_blocks
from jax.flatten_util import ravel_pytree
from models import MODELS, InNumPyro
from numpyro.infer import NUTS

numpyro.enable_x64()
WARM_UP, DRAWS, BATCH = 500, 2000, 10

# A dense mass matrix from too few draws can take an hour, so after this many seconds a rival ends with fewer draws.
PATIENCE, FEWEST_DRAWS = 40, 500


def speeds(kernel, patience=np.inf):
    """The ESS per gradient, the ESS per second of CPU, and the divergences. Compilation is left out."""
    state = kernel.init(jax.random.key(1), WARM_UP, None, (), {})
    constrain = kernel.postprocess_fn((), {})

    def step(state, _):
        state = kernel.sample(state, (), {})
        return state, (ravel_pytree(constrain(state.z))[0], state.num_steps, state.diverging)

    advance = jax.jit(lambda state: jax.lax.scan(step, state, length=BATCH))
    batches, ends = [], []
    for _ in range((WARM_UP + DRAWS) // BATCH):
        state, batch = jax.block_until_ready(advance(state))
        batches.append(batch)
        ends.append(time.process_time())
        if ends[-1] - ends[0] > patience and len(batches) * BATCH >= WARM_UP + FEWEST_DRAWS:
            break
    draws, steps, diverging = (np.concatenate(part)[WARM_UP:] for part in zip(*batches))
    ess = float(arviz.ess(arviz.convert_to_dataset(draws[None])).x.min())
    return ess / steps.sum(), ess / (ends[-1] - ends[WARM_UP // BATCH - 1]), diverging.sum()


def row(name):
    model = MODELS[name](np.random.default_rng(1))
    written, flipped = (lambda flip=flip: model(InNumPyro(flip)) for flip in (False, True))
    kernel = posterior_blocks.tune_numpyro(written, quiet=True)
    default = speeds(NUTS(written))
    rivals = [speeds(kernel), speeds(NUTS(written, dense_mass=True), PATIENCE), speeds(NUTS(flipped), PATIENCE)]
    cells = [f"{own[0] / default[0]:.3g}, {own[1] / default[1]:.3g}" for own in rivals]
    print(f"| {name} | {' | '.join(cells)} | {kernel.tuning.seconds:.0f} s |", flush=True)
    print(f"{kernel.tuning} Divergences: {default[2]} and {rivals[0][2]}.", file=sys.stderr, flush=True)


print("| model | coordinates | dense mass | the other form | tuning |")
for each in sys.argv[1:] or MODELS:
    row(each)
