"""Times a gradient in the coordinates of 100,000 effects, over a plain one, as the median of 11 rounds.

The coordinates are fitted to 250 draws of a normal hierarchy. Its effects are drawn exactly, and its two top
parameters from their normal approximation. Each likelihood has one observation an effect, which is the least work.
"""

import time

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
import posterior_blocks
from numpyro.infer.util import initialize_model

numpyro.enable_x64()
EFFECTS, DRAWS = 100_000, 250
rng = np.random.default_rng(1)
y = rng.normal(1, np.hypot(0.5, 1), EFFECTS)
mean = rng.normal(y.mean(), np.sqrt(1.25 / EFFECTS), DRAWS)
log_scale = rng.normal(np.log(0.5), np.sqrt(12.5 / EFFECTS), DRAWS)
pooling = 1 / (1 + np.exp(-2 * log_scale[:, None]))
effects = rng.normal(mean[:, None] + pooling * (y - mean[:, None]), np.sqrt(pooling))
start = time.perf_counter()
draws = {"mu": mean, "s": log_scale, "u": effects}
coordinates = posterior_blocks.run(draws, group_by_chain=False, sequential=True, coordinates=True).coordinates
print(f"{coordinates}, fitted in {time.perf_counter() - start:.0f} s")


def seconds(gradient, z):
    start = time.perf_counter()
    for _ in range(30):
        jax.block_until_ready(gradient(z))
    return time.perf_counter() - start


def ratio(likelihood):
    def model():
        prior = dist.Normal(numpyro.sample("mu", dist.Normal(0, 5)), numpyro.sample("s", dist.HalfNormal(1)))
        numpyro.sample("y", likelihood(numpyro.sample("u", prior.expand([EFFECTS]))), obs=np.abs(y).round())

    def log_density(x):
        return -potential({"mu": x[0], "s": x[1], "u": x[2:]})

    potential, z = initialize_model(jax.random.key(0), model).potential_fn, jnp.zeros(EFFECTS + 2)
    plain, moved = (jax.jit(jax.value_and_grad(each)) for each in (log_density, coordinates.wrap(log_density)))
    return np.median([seconds(moved, z) / seconds(plain, z) for _ in range(12)][1:])


print(f"normal {ratio(lambda u: dist.Normal(u, 1)):.2f}")
print(f"Poisson {ratio(lambda u: dist.Poisson(jnp.exp(u))):.2f}")
print(f"binomial {ratio(lambda u: dist.Binomial(20, logits=u)):.2f}")
