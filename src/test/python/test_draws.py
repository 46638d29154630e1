import collections
import itertools

import arviz
import numpy as np
import pandas as pd
import posterior_blocks as pb
import pytest
import xarray as xr
from conftest import THEOPH, THEOPH_BLOCKS, positions

pytestmark = pytest.mark.filterwarnings("error::posterior_blocks.BlocksWarning")


def tree_of(values, **groups):
    posterior = xr.Dataset({"theta": (("chain", "draw", "item"), values)})
    return xr.DataTree.from_dict({"posterior": posterior, **groups})


def test_every_kind_gives_the_blocks_and_the_verdict_of_the_file(theoph, tmp_path):
    tree = tree_of(theoph)
    tree.to_netcdf(tmp_path / "draws.nc")
    tree.to_zarr(tmp_path / "draws.zarr", consolidated=False)
    frame = pd.read_csv(THEOPH)
    kinds = [
        theoph,
        np.asfortranarray(theoph),
        list(theoph),
        tree,
        tree["posterior"],
        tree["posterior"].to_dataset().transpose("item", "draw", "chain"),
        tree["posterior"]["theta"],
        tmp_path / "draws.nc",
        xr.open_datatree(tmp_path / "draws.zarr", engine="zarr", consolidated=False),
        arviz.from_netcdf(tmp_path / "draws.nc"),
        {"a": theoph[..., 0], "b": theoph[..., 1:].reshape(*theoph.shape[:2], 3, 13)},
        frame,
        frame.set_index([".chain", ".iteration"]).sample(frac=1, random_state=1).astype("Float64"),
        frame.set_index([".chain", ".iteration"]).rename_axis([None, None]),
        frame.set_index(".iteration").rename_axis(None).drop(columns=".chain"),
    ]
    expected = pb.run(THEOPH, blocks="2:20").json["trust"]
    assert expected["verdict"] == "sound"
    for number, draws in enumerate(kinds):
        result = pb.run(draws, blocks="2:20")
        assert positions(result) == THEOPH_BLOCKS, number
        assert result.json["trust"] == pytest.approx(expected), number


def test_the_figures_are_those_of_arviz(noise):
    table = pb.run(noise).to_pandas()
    posterior = tree_of(noise)["posterior"].to_dataset()
    np.testing.assert_allclose(table["rank_rhat"], arviz.rhat(posterior)["theta"], rtol=1e-3)
    np.testing.assert_allclose(table["bulk_ess"], arviz.ess(posterior)["theta"], rtol=0.03)


@pytest.mark.parametrize(
    "labels",
    [
        ["Choate", "<b>é, 'x'"],
        [0.5, 2.0],
        np.float32([0.1, 3]),
        [True, False],
        [b"a", b"bc"],
        ["same", "same"],
        pd.to_datetime(["2020-03-01", "2020-03-02"]),
        pd.to_datetime(["2020-03-01 00:00", "2020-03-01 12:30"]),
    ],
)
def test_coordinates_name_the_parameters_as_in_netcdf(noise, labels, tmp_path):
    variables = {"b": (("chain", "draw", "item", "k"), noise[..., :4].reshape(4, -1, 2, 2))}
    data = xr.Dataset({**variables, "a": (("draw", "chain"), noise[..., 4].T)}, {"item": labels})
    data.to_netcdf(tmp_path / "draws.nc")
    assert pb.run(data).names == pb.run(tmp_path / "draws.nc").names


def test_a_parameter_may_have_the_name_of_a_method(noise):
    names = ["children", "data_vars", "groups", "iloc", "keys", "to_dataset"]
    data = xr.Dataset({name: (("chain", "draw"), noise[..., index]) for index, name in enumerate(names)})
    assert pb.run(data).names == names
    assert pb.run(pd.DataFrame(noise.reshape(-1, 6), columns=names)).names == names


def test_divergences_and_the_labels_of_chains_come_along(noise):
    marks = np.zeros((4, 300), bool)
    marks[2, :7] = True
    statistics = xr.Dataset({"diverging": (("chain", "draw"), marks)})
    for draws in [tree_of(noise, sample_stats=statistics), {"x": noise, "diverging": marks}]:
        with pytest.warns(pb.BlocksWarning, match=r"\b7\b.*diverge|diverge.*\b7\b"):
            assert pb.run(draws).json["trust"]["verdict"] == "doubtful"
    noise[3] += 3
    with pytest.warns(pb.BlocksWarning, match="stray"):
        pb.run(tree_of(noise)["posterior"].to_dataset().assign_coords(chain=["a", "b", "c", "stray"]))


def posterior_of(seed):
    """Draws by chain, draw and parameter. The parameters differ in their means, their spreads or their correlations."""
    rng = np.random.default_rng(seed)
    size = rng.integers(3, 9)
    values = rng.normal(size=(rng.integers(2, 7), rng.integers(300, 1200), size))
    return [values + 2 * np.arange(size), values * 3.0 ** np.arange(size), values + values[..., :1]][seed % 3]


def outcome(draws, **options):
    """The figures that a misreading would change, or None for a refusal that names the argument."""
    try:
        found = pb.run(draws, **options).json
    except pb.InvalidInputError as refusal:
        assert "`axes" in str(refusal)
        return None
    return pytest.approx(
        [found["chain_count"], found["draw_count"], *found["tree"]["height"], found["trust"]["min_ess"]]
    )


@pytest.mark.parametrize("seed", range(9))
def test_each_order_of_axes_gives_the_right_result_or_a_refusal(seed):
    values, names = posterior_of(seed), ("chain", "draw", "parameter")
    right = outcome(values).expected
    for order in itertools.permutations(range(3)):
        permuted, axes = values.transpose(order), [names[axis] for axis in order]
        assert outcome(xr.DataArray(permuted, dims=axes)) == right
        assert outcome(permuted, axes=axes) == right
        assert outcome({"x": permuted}, axes=axes) == right
        for bare in permuted, list(permuted), {"x": permuted}:
            assert outcome(bare) in (right, None), (order, type(bare))
    for chains_first in True, False:
        variables = dict(zip("abcdefghi", values.transpose(2, 0, 1) if chains_first else values.T))
        assert outcome(variables) == (right if chains_first else None)


def test_a_dict_has_chains_only_where_its_shapes_and_values_allow_no_other_reading(noise):
    flat = noise.reshape(-1, 6)
    assert pb.run({"a": flat[:, 0], "b": flat[:, 1:3]}).names == ["a", "b[0]", "b[1]"]
    assert pb.run({"a": flat[:, :2] + [0, 3], "b": flat[:, 2:4]}).names == ["a[0]", "a[1]", "b[0]", "b[1]"]
    assert pb.run({"a": noise[..., 0], "b": noise[..., 1]}).names == ["a", "b"]
    chains_last = {"a": noise[..., 0].T, "b": noise[..., 1:3].transpose(1, 2, 0)}
    with pytest.raises(pb.InvalidInputError, match='axes="draw,parameter,chain"'):
        pb.run(chains_last)
    assert outcome(chains_last, axes="draw,parameter,chain") == outcome(noise[..., :3]).expected
    assert pb.run({f"chain{k}": chain for k, chain in enumerate(noise)}).json["chain_count"] == 4
    many = dict(zip("ab", np.random.default_rng(2).normal(size=(2, 60, 100))))
    with pytest.raises(pb.InvalidInputError, match='60 draws of 200 parameters, or 60 chains .*axes="chain,draw"'):
        pb.run(many)
    assert pb.run(many, group_by_chain=True).names == ["a", "b"]


def test_lists_hold_chains_and_named_tuples_variables(noise):
    frames = [pd.DataFrame(chain, columns=list("abcdef")) for chain in noise]
    shuffled = [frame.sample(frac=1, axis=1, random_state=k) if k else frame for k, frame in enumerate(frames)]
    assert outcome(shuffled) == outcome(noise).expected
    assert pb.run([noise[0], noise[1, :200]]).json["draw_count"] == 500
    states = collections.namedtuple("States", "a b")(noise[0, :, 0], noise[0, :, 1:3])
    assert pb.run(states).names == ["a", "b[0]", "b[1]"]
    for in_doubt in tuple(noise), dict(zip(["north", "south"], frames)):
        with pytest.raises(pb.InvalidInputError, match="chains or . variables"):
            pb.run(in_doubt)
    assert len(pb.run(tuple(noise), axes="draw").names) == 24
    with pytest.raises(pb.InvalidInputError, match="chain 1 of `draws` has other parameters"):
        pb.run([frames[0], frames[1].rename(columns={"a": "z"})])


def test_the_format_emcee_names_its_axes(noise):
    with pytest.raises(pb.InvalidInputError, match='format="emcee"'):
        pb.run(noise.swapaxes(0, 1))
    assert outcome(noise.swapaxes(0, 1), format="emcee", burn_in=10) == outcome(noise, burn_in=10).expected


@pytest.mark.parametrize("size", [1, 2500, 4000])
def test_values_arrive_at_full_precision_when_written_in_pieces(noise, size, monkeypatch, tmp_path):
    values = 1e6 + 1e-3 * noise
    np.save(tmp_path / "draws.npy", values)
    monkeypatch.setattr("posterior_blocks._hand_over.VALUES_AT_A_TIME", size)
    tree = pb.run({"x": values.reshape(4, 300, 2, 3)}).json["tree"]
    assert tree["height"] == pytest.approx(pb.run(tmp_path / "draws.npy").json["tree"]["height"], rel=1e-9)


def test_masked_and_missing_values_are_no_numbers(noise):
    flat = noise.reshape(-1, 6)
    frame = pd.DataFrame(flat).astype("Float64")
    frame.iloc[5, 2] = pd.NA
    for draws in [np.ma.masked_equal(flat, flat[5, 2]), frame]:
        with pytest.warns(pb.BlocksWarning, match="1 non-finite parameter out of the blocks: V3"):
            pb.run(draws)


@pytest.mark.parametrize(
    "draws, cause",
    [
        (np.zeros(5), r"shape \(5\)"),
        (None, "class NoneType"),
        (type("Fit", (), {"samples": np.ones((100, 3))})(), "class Fit"),
        ({"position": {"a": np.ones(100)}}, "'position' is of the class dict"),
        (np.zeros((0, 3)), "empty"),
        ({}, "empty"),
        ([[1, 2], [3]], "unequal"),
        ({"a": np.zeros(100), "b": np.zeros(99)}, r"'b' has the shape \(99\)"),
        ({"a": np.zeros((4, 100)), "b": np.zeros((4, 99))}, r"'b' has the shape \(4, 99\)"),
        (np.ones((100, 3), complex), "complex"),
        (pd.DataFrame({"a": range(100), "b": 1.5, "who": "x"}), "who"),
        (xr.DataTree.from_dict({"prior": xr.Dataset()}), "no group 'posterior'; it has prior"),
        (xr.Dataset({"a": ("sample", np.zeros(9))}), "Unstack"),
    ],
)
def test_what_holds_no_draws_is_refused(draws, cause):
    with pytest.raises(pb.InvalidInputError, match=cause):
        pb.run(draws)
