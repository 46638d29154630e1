"""tune_numpyro in real NumPyro."""

import pickle

import arviz
import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
import posterior_blocks
import pytest
from known_posterior import SHARES, assert_right, drop_jacobian, errors
from numpyro.infer import MCMC, NUTS, HMCGibbs


def model(count, prior_rate):
    v = numpyro.sample("v", dist.Normal(0, 2))
    with numpyro.plate("effects", count):
        numpyro.sample("x", dist.Normal(0, jnp.exp(v / 2)))
    rate = numpyro.sample("rate", dist.Gamma(1, prior_rate))
    numpyro.deterministic("wait", 1 / rate)
    numpyro.sample("y", dist.Poisson(rate), obs=1)
    numpyro.sample("chance", dist.Beta(1, 4))
    numpyro.sample("shares", dist.Dirichlet(SHARES))


@pytest.fixture(scope="module")
def kernel():
    return posterior_blocks.tune_numpyro(model, (9,), {"prior_rate": 2.0})


def sampled(kernel, count, **settings):
    mcmc = MCMC(kernel, num_warmup=200, num_samples=count, progress_bar=False, **settings)
    mcmc.run(jax.random.key(1), 9, prior_rate=2.0)
    return mcmc


def test_several_chains_give_the_known_posterior_in_the_models_own_sites(kernel, capsys):
    assert kernel.tuning.gain > 3
    assert "leaders" in kernel.tuning.coordinates.parts
    mcmc = sampled(pickle.loads(pickle.dumps(kernel)), 3000, num_chains=2, chain_method="vectorized")

    samples = mcmc.get_samples(group_by_chain=True)
    assert set(samples) == {"v", "x", "rate", "wait", "chance", "shares"}
    assert_right(samples)
    np.testing.assert_allclose(samples["wait"], 1 / samples["rate"], rtol=1e-5)
    mcmc.print_summary()
    assert "shares[2]" in capsys.readouterr().out
    assert "y" in arviz.from_numpyro(mcmc).log_likelihood


def test_the_calibration_fails_without_the_jacobian(kernel):
    broken = pickle.loads(pickle.dumps(kernel))
    drop_jacobian(broken.tuning.coordinates)
    assert errors(sampled(broken, 1000).get_samples(group_by_chain=True))["v"] > 4


def test_initial_values_are_the_models_own(kernel):
    start = {"v": -1.0, "x": jnp.full(9, 0.3), "rate": 0.0, "chance": -1.0, "shares": jnp.zeros(2)}
    state = kernel.init(jax.random.key(0), 10, start, (9,), {"prior_rate": 2.0})
    values = kernel.postprocess_fn((9,), {"prior_rate": 2.0})(state.z)
    np.testing.assert_allclose([values["v"], values["x"][4], values["rate"]], [-1, 0.3, 1], atol=1e-4)


def test_it_refuses_to_be_an_inner_kernel(kernel):
    gibbs = HMCGibbs(kernel, lambda rng_key, gibbs_sites, hmc_sites: gibbs_sites, ["chance"])
    with pytest.raises(posterior_blocks.InvalidInputError, match="inner kernel"):
        sampled(gibbs, 10)


def test_a_fit_takes_the_place_of_the_trial_run_and_must_be_of_the_model():
    def ridge():
        numpyro.sample("lp__", dist.Normal(numpyro.sample("draw", dist.Normal()), 0.02))

    fit = MCMC(
        NUTS(ridge), num_warmup=300, num_samples=500, num_chains=2, chain_method="vectorized", progress_bar=False
    )
    fit.run(jax.random.key(0))

    tuning = posterior_blocks.tune_numpyro(ridge, fit=fit, quiet=True).tuning
    assert tuning.coordinates is not None
    assert tuning.slowest in ("draw", "lp__")
    with pytest.raises(posterior_blocks.InvalidInputError, match="not of this model"):
        posterior_blocks.tune_numpyro(model, (9, 2.0), fit=fit)


def test_one_parameter_keeps_plain_nuts():
    kernel = posterior_blocks.tune_numpyro(lambda: numpyro.sample("a", dist.Normal()), quiet=True)
    assert type(kernel) is NUTS
    assert (kernel.tuning.gain, kernel.tuning.coordinates) == (1, None)
