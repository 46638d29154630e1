import datetime
import json
import pickle

import numpy as np
import pandas as pd
import posterior_blocks as pb
import pytest


def posterior(seed, stuck=False):
    """Two planted blocks of 4 to 6 parameters."""
    rng = np.random.default_rng(seed)
    width = 4 + seed % 3
    draws = rng.normal(size=(600, 2))[:, np.arange(width) % 2] + 0.4 * rng.normal(size=(600, width))
    draws[:300] += 9 * stuck
    frame = pd.DataFrame(draws, columns=[f"b{j}" for j in range(width)])
    return frame.assign(chain=np.repeat([1, 2], 300), draw=np.tile(np.arange(300), 2))


def stores(keys, seed=0, stuck=()):
    frames = [posterior(seed + k, key in stuck).assign(store=key) for k, key in enumerate(keys)]
    return pd.concat(frames).sample(frac=1, random_state=1).reset_index(drop=True)


def test_a_key_gives_the_result_of_its_posterior_alone():
    options = {"blocks": 2, "proposals": "conditional", "coordinates": True}
    results = pickle.loads(pickle.dumps(pb.run(stores([30, 4, 7]), by="store", **options)))
    assert list(results) == [4, 7, 30]
    assert 0 not in results
    for seed, key in enumerate([30, 4, 7]):
        ours, alone = pickle.loads(pickle.dumps(results[np.int64(key)])), pb.run(posterior(seed), **options)
        assert ours.block_names == alone.block_names
        np.testing.assert_allclose(ours.covariances[1], alone.covariances[1])
        pd.testing.assert_frame_equal(ours.to_pandas(), alone.to_pandas())
        point = np.ones(len(alone.names))
        np.testing.assert_allclose(ours.coordinates.to_parameters(point), alone.coordinates.to_parameters(point))
    assert results.to_pandas()["parameter_count"].tolist() == [5, 6, 4]
    assert results.to_pandas("blocks").groupby("store").size().tolist() == [5, 6, 4]


def test_keys_are_text_dates_or_missing(tmp_path):
    draws = stores(["007", "7", None]).assign(day=pd.Timestamp("2020-02-29"))
    pb.run(draws, by=["store", "day"], blocks=2, output=tmp_path / "out")
    results, day = pb.read(tmp_path / "out"), datetime.date(2020, 2, 29)
    assert list(results) == [(None, day), ("007", day), ("7", day)]
    assert [len(results[key, "2020-02-29"].to_pandas()) for key in (np.nan, "007", "7")] == [6, 4, 5]
    assert results["7", pd.Timestamp(day)].json["by"] == {"store": "7", "day": "2020-02-29"}
    assert "3 of 3 posteriors, by store, day" in repr(results)


def test_an_unsound_posterior_keeps_the_blocks_of_a_result_in_memory(tmp_path):
    options = {"by": "store", "blocks": 2, "proposals": "marginal", "require_sound": True}
    first = pb.run(stores([1, 2]), **options)
    with pytest.warns(pb.BlocksWarning, match="`require_sound=True` refuses"):
        later = pb.run(stores([1, 2, 3], 3, {2, 3}), compare_with=first, status_file=tmp_path / "status", **options)
    assert later.to_pandas()["status"].tolist() == ["solved", "kept", "refused"]
    assert later[1].json["comparison"]["moved"] == []
    with pytest.warns(pb.BlocksWarning, match="blocks of an earlier run"):
        np.testing.assert_array_equal(later[2].covariances[0], first[2].covariances[0])
    with pytest.raises(KeyError, match="no blocks, since"):
        later[3]
    assert json.loads((tmp_path / "status").read_text())["code"] == "partial"
