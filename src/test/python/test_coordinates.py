"""A result's coordinates, against the definition in docs/coordinates.md and against JAX's derivatives."""

import pickle
import re

import jax
import numpy as np
import pandas as pd
import posterior_blocks
import pytest
from conftest import PROJECT
from scipy.special import expit

pytestmark = pytest.mark.filterwarnings("ignore::posterior_blocks.BlocksWarning")


def simulated(count, seed):
    """Exact draws of a posterior that needs every part of the coordinates."""
    rng = np.random.default_rng(seed)
    scale = rng.lognormal(0, 0.3, (count, 1))
    mean = rng.normal(size=(count, 1))
    triples = rng.normal(size=(count, 8, 3)) @ np.array([[1, 0.9, 0.5], [0, 0.3, 0.4], [0, 0, 0.2]])
    thin = rng.normal(size=(count, 40))
    return {
        "scale": scale[:, 0],
        "mean": mean[:, 0],
        "effect": (np.arange(30) / 30 - mean + 0.1 * rng.normal(size=(count, 30))) / scale,
        "walk": scale * rng.normal(size=(count, 30)).cumsum(axis=1),
        "step": np.diff(rng.normal(size=(count, 31)), axis=1),
        "triple": triples,
        "pair": rng.multivariate_normal(np.zeros(6), np.kron(np.eye(3), [[1, 0.9], [0.9, 1]]), count),
        "thin": thin - 0.9 * thin.mean(axis=1, keepdims=True),
        "chance": expit(rng.normal(size=count)),
        "count": rng.poisson(3, count),
        "fixed": np.full(count, 2.5),
    }


def as_rows(draws):
    return np.column_stack([values.reshape(len(values), -1) for values in draws.values()])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    output = tmp_path_factory.mktemp("coordinates") / "out"
    scales = {"log": "scale", "logit": "chance"}
    posterior_blocks.run(simulated(3000, 1), group_by_chain=False, coordinates=True, transform=scales, output=output)
    return output


@pytest.fixture(scope="module")
def coordinates(folder):
    return pickle.loads(pickle.dumps(posterior_blocks.read(folder))).coordinates


def test_new_draws_are_nearly_standard_normals_and_map_back(coordinates):
    assert coordinates.parts == ["leaders", "series", "blocks", "directions"]
    x = as_rows(simulated(20_000, 2))
    z = coordinates.from_parameters(x)

    variances = np.linalg.eigvalsh(np.cov(z[:, :-2].T))
    assert variances[0] > 0.4 and variances[-1] < 2
    np.testing.assert_array_equal(z[:, -2:], x[:, -2:])
    np.testing.assert_allclose(coordinates.to_parameters(z), x, atol=1e-9)


def test_the_files_hold_the_documented_map(folder, coordinates):
    content, table = posterior_blocks.read(folder).json, pd.read_parquet(folder / "coordinates.parquet")
    own, z = content["coordinates"], np.random.default_rng(3).normal(size=len(table))
    shift, stretch, inner, directions = (
        np.stack(table[c]) for c in ("shift", "stretch", "inner_stretch", "directions")
    )
    factor = np.zeros((len(z), len(z)))
    for j, row in enumerate(table["factor"]):
        factor[j, np.flatnonzero(table["block"] == table["block"][j])[: len(row)]] = row

    w = z + directions @ ((np.array(own["direction_scales"]) - 1) * (z @ directions))
    t = (factor @ w)[np.array(own["leaders"]) - 1]
    curves = [1, *(np.expm1(rate * each) / rate if rate else np.nan for rate, each in zip(own["rates"], t))]
    terms = [curves[term["curve"]] * [1, *t][term["line"]] for term in own["terms"]]
    r, state = factor @ (np.exp(inner @ t) * w), 0
    for j in range(len(z)):
        r[j] += table["link"][j] * state
        state = table["decay"][j] * state + r[j]
    x = table["centre"].to_numpy() + shift @ terms + np.exp(stretch @ t) * r
    x[0], x[-3] = np.exp(x[0]), expit(x[-3])

    np.testing.assert_allclose(coordinates.to_parameters(z), x, atol=1e-10)


def test_the_log_jacobian_is_that_of_the_map_and_jax_can_compile_it(coordinates):
    z = np.random.default_rng(4).normal(size=(3, len(coordinates.names)))
    with jax.enable_x64():
        derivatives = jax.jit(jax.vmap(jax.jacfwd(coordinates.to_parameters)))(z)
        wrapped = jax.jit(jax.grad(coordinates.wrap(lambda x, weight: weight * x.sum())))(z[0], 2.0)
        of_jacobian = jax.jit(jax.grad(coordinates.log_jacobian))(z[0])
    np.testing.assert_allclose(coordinates.log_jacobian(z), np.linalg.slogdet(derivatives)[1], atol=1e-8)
    np.testing.assert_allclose(
        wrapped, 2 * np.sum(np.asarray(derivatives)[0], axis=0) + np.asarray(of_jacobian), atol=1e-8
    )


def test_independent_parameters_are_only_rescaled_and_a_wrong_shape_is_refused(noise):
    coordinates = posterior_blocks.run(5 + 2 * noise, coordinates=True).coordinates
    assert coordinates.parts == []
    np.testing.assert_allclose(coordinates.to_parameters([1] * 6), 7, atol=0.3)
    assert coordinates.log_jacobian(np.ones((2, 6))) == pytest.approx([6 * np.log(2)] * 2, abs=0.2)
    with pytest.raises(posterior_blocks.InvalidInputError, match="must have 6 values"):
        coordinates.to_parameters(np.ones(5))
    assert posterior_blocks.run(noise).coordinates is None


def test_the_manuals_example_samples_its_funnel_in_emcee():
    example = {}
    exec(re.search(r"(?s)```python\n(import emcee.*?)```", (PROJECT / "docs/coordinates.md").read_text())[1], example)
    log_scale = example["draws"][..., 0]
    assert log_scale.mean() == pytest.approx(0, abs=0.1)
    assert log_scale.std() == pytest.approx(1, abs=0.1)
