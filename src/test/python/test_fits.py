import pickle

import cmdstanpy
import emcee
import jax
import numpy as np
import numpyro
import numpyro.distributions as dist
import posterior_blocks as pb
import pymc as pm
import pytest
from conftest import RESOURCES

pytestmark = pytest.mark.filterwarnings("ignore::posterior_blocks.BlocksWarning")


def figures(result):
    found = result.json
    return [found["chain_count"], found["draw_count"], found["trust"]["reason"], found["tree"]["merge"]]


def test_numpyro_gives_its_sampled_sites_and_its_divergences():
    def funnel():
        scale = numpyro.sample("scale", dist.LogNormal(0, 2))
        numpyro.deterministic("twice", 2 * numpyro.sample("x", dist.Normal(0, scale).expand([3])))

    kernel = numpyro.infer.NUTS(funnel, target_accept_prob=0.5)
    fit = numpyro.infer.MCMC(
        kernel, num_warmup=100, num_samples=200, num_chains=2, chain_method="vectorized", progress_bar=False
    )
    with pytest.raises(pb.InvalidInputError, match="no draws"):
        pb.run(fit)
    fit.run(jax.random.key(0))
    result, samples = pb.run(fit), fit.get_samples(group_by_chain=True)
    marks = fit.get_extra_fields(group_by_chain=True)["diverging"]
    assert result.names == ["scale", "x[0]", "x[1]", "x[2]"]
    assert f"diverged in {marks.sum()} of 400" in result.json["trust"]["reason"]
    assert figures(result) == figures(pb.run({"scale": samples["scale"], "x": samples["x"], "diverging": marks}))


@pytest.mark.parametrize("discard", [True, False])
def test_pymc_gives_no_warm_up_and_no_deterministics(discard):
    with pm.Model():
        sigma = pm.LogNormal("sigma", 0, 2)
        pm.Deterministic("twice", 2 * pm.Normal("x", 0, sigma, shape=2))
        options = {"return_inferencedata": False, "discard_tuned_samples": discard, "progressbar": False}
        trace = pm.sample(150, tune=100, chains=2, cores=1, random_seed=1, target_accept=0.5, **options)
    result = pb.run(trace)
    divergences = sum(chain[-150:].sum() for chain in trace.get_sampler_stats("diverging", combine=False))
    assert (sorted(result.names), result.json["draw_count"]) == (["sigma", "x[0]", "x[1]"], 300)
    assert f"diverged in {divergences} of 300" in result.json["trust"]["reason"]
    assert sorted(pb.run(trace, include=["sigma_log__", "x"]).names) == ["sigma_log__", "x[0]", "x[1]"]


def test_emcee_gives_its_walkers_as_chains_and_its_names():
    def log_density(values):
        return -(values["a"] ** 2 + np.sum(values["b"] ** 2)) / 2

    sampler = emcee.EnsembleSampler(40, 3, log_density, parameter_names={"a": 1, "b": [0, 2]})
    sampler.run_mcmc(np.random.default_rng(1).normal(size=(40, 3)), 30)
    result = pb.run(sampler, burn_in=5)
    assert result.names == ["b[0]", "a", "b[1]"]
    assert (
        result.json["trust"]["min_ess"]
        == pb.run(sampler.get_chain(), format="emcee", burn_in=5).json["trust"]["min_ess"]
    )
    assert pb.run(sampler.backend).json["chain_count"] == 40


@pytest.mark.parametrize("method", ["cmdstan", "variational", "pathfinder", "laplace"])
def test_a_fit_of_cmdstanpy_gives_the_result_of_its_files(method, monkeypatch):
    folder = RESOURCES / "samplers" / method
    monkeypatch.chdir(folder)
    fit = cmdstanpy.from_csv(sorted(str(file) for file in folder.glob("schools-2*.csv")))
    of_fit, of_files = (pb.run(each, forecast=True) for each in (pickle.loads(pickle.dumps(fit)), folder))
    assert of_fit.names == of_files.names
    assert figures(of_fit) == figures(of_files)
    assert of_fit.json["warnings"] == of_files.json["warnings"]
