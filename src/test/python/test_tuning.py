"""The choice among the rounds, on runs whose speeds and divergences are given."""

import numpy as np
import pytest
from posterior_blocks import BlocksWarning
from posterior_blocks._tuning import Layout, Run, tune


def tuned(seconds, divergences=0, default_divergences=0, apart=0.0):
    """The defaults take a second for 1,000 independent draws, and a round this long for each 1,000 of its own."""
    rng, settings = np.random.default_rng(1), []

    def draws(count):
        return rng.normal(size=(4, count, 3)) + apart * np.arange(4)[:, None, None]

    def sample(setting, count):
        settings.append(setting)
        return Run(draws(count), seconds * count / 250, divergences)

    return *tune(Layout({"a": (3,)}), lambda: Run(draws(250), 1, default_divergences), sample, True), settings


def test_a_clear_gain_is_taken_and_its_price_is_told():
    setting, tuning, _ = tuned(0.1)
    assert setting.coordinates is tuning.coordinates
    assert 8 < tuning.gain < 17
    assert tuning.break_even_ess == pytest.approx(tuning.seconds * 1000, rel=0.5)
    assert tuning.slowest in ("a[0]", "a[1]", "a[2]")


def test_the_defaults_stay_without_a_clear_gain():
    setting, tuning, _ = tuned(1.3)
    assert (setting, tuning.gain) == (None, 1)
    assert "not clearly faster" in tuning.summary


def test_new_divergences_bring_smaller_steps_and_then_the_defaults():
    setting, tuning, settings = tuned(0.1, divergences=10)
    assert [each.acceptance for each in settings] == [0.8, 0.95]
    assert setting is None
    assert "diverged more often" in tuning.summary
    assert "10 of 4,000 draws diverged, against 30 of 1,000" in tuned(0.1, 10, 30)[1].summary


def test_chains_that_disagree_keep_the_defaults():
    with pytest.warns(BlocksWarning, match="several modes"):
        assert tuned(0.001, apart=5)[0] is None
