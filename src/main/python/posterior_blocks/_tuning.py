"""The rounds of trial runs that `tune_numpyro` and `tune_pymc` share, and the choice among them."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow  # noqa: F401 (The coordinates need it, which should not show only after the trial run.)
from numpy.typing import NDArray

from ._coordinates import Coordinates
from ._errors import BlocksWarning, InvalidInputError
from ._result import Result
from ._run import run

# Several chains from dispersed starts show a posterior that has more than one mode.
CHAINS = 4

# Each chain's warm-up and draws with the defaults. A rough first fit is enough, since draws in coordinates are cheap.
TRIAL_WARM_UP, TRIAL_DRAWS = 400, 250

# The same in coordinates, where only a step size adapts. Very large models get fewer draws, for 400 MB a run.
ROUND_WARM_UP, ROUND_DRAWS, MOST_VALUES = 150, 1000, 50_000_000

# The rounds end once coordinates were fitted to draws with a good ESS, or a round gains less than this factor.
MOST_ROUNDS, BETTER_DRAWS, GOOD_ESS = 3, 1.5, 1000

# A smaller gain may be noise. The least of many estimates of an ESS is also up to a quarter too low in the short trial.
LEAST_GAIN = 1.4

# NUTS's usual target for the acceptance rate, and the one for a round that follows divergences.
USUAL_ACCEPTANCE, CAREFUL_ACCEPTANCE = 0.8, 0.95

# A smaller ESS is a poor estimate.
LEAST_RELIABLE_ESS = 100

# Chains with a higher R-hat disagree, so their draws do not show which sampler is faster.
MOST_RHAT = 1.1


@dataclass(frozen=True)
class Layout:
    """Where the elements of some variables lie in one vector. `labels` has the names that differ for the user."""

    shapes: Mapping[str, tuple[int, ...]]
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return sum(map(math.prod, self.shapes.values()))

    def join(self, values: Mapping[str, Any], xp: Any = np) -> Any:
        """The values may have further axes in front."""
        parts = []
        for name, shape in self.shapes.items():
            own = xp.asarray(values[name])
            parts.append(own.reshape((*own.shape[: own.ndim - len(shape)], math.prod(shape))))
        return xp.concatenate(parts, axis=-1)

    def split(self, vector: Any) -> dict[str, Any]:
        parts, start = {}, 0
        for name, shape in self.shapes.items():
            own = vector[..., start : start + math.prod(shape)]
            parts[name], start = own.reshape((*own.shape[:-1], *shape)), start + math.prod(shape)
        return parts


@dataclass(frozen=True)
class Setting:
    """How a sampler runs in coordinates."""

    coordinates: Coordinates
    acceptance: float


@dataclass(frozen=True)
class Run:
    """What a sampler gave after its warm-up.

    `draws` has the continuous parameters on their unbounded scales, by chain, draw and parameter. `seconds` are of CPU.
    """

    draws: NDArray[Any]
    seconds: float
    divergences: int


@dataclass(frozen=True)
class Tuning:
    """What `tune_numpyro` or `tune_pymc` found.

    Attributes
    ----------
    coordinates : Coordinates or None
        None if the defaults were kept.
    gain : float
        The least bulk ESS per second, as a multiple of that of the defaults. It is 1 if those were kept.
    slowest : str
        The parameter that has that ESS.
    seconds : float
        The time that the tuning took.
    break_even_ess : float
        The ESS above which the tuned sampler saves more time than the tuning took.
    summary : str
        The same in sentences, with the reason for the choice.
    """

    coordinates: Coordinates | None
    gain: float
    slowest: str
    seconds: float
    break_even_ess: float
    summary: str

    def __repr__(self) -> str:
        return self.summary


@dataclass(frozen=True)
class _Round:
    """A run's figures, and the job's result on its draws. Only the run with the defaults has no setting."""

    setting: Setting | None
    result: Result
    draws: int
    divergences: int
    slowest: str
    ess: float
    rhat: float
    speed: float

    @classmethod
    def of(cls, setting: Setting | None, sampled: Run, layout: Layout) -> _Round:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", BlocksWarning)
            # Neutral names keep a variable that is called "draw" or "lp__" from being taken for bookkeeping.
            variables = {f"v{k}x": values for k, values in enumerate(layout.split(sampled.draws).values())}
            result = run(variables, group_by_chain=True, sequential=True, coordinates=True)
        table = result._arrow("blocks")
        ess, rhat = (np.array(table[name].fill_null(1.0)) for name in ("bulk_ess", "rank_rhat"))
        variable, _, index = table["name"][int(ess.argmin())].as_py().partition("x")
        name = list(layout.shapes)[int(variable[1:])]
        slowest = layout.labels.get(name, name) + index
        draws, least = math.prod(sampled.draws.shape[:2]), float(ess.min())
        return cls(setting, result, draws, sampled.divergences, slowest, least, rhat.max(), least / sampled.seconds)

    def diverges_more_than(self, other: _Round) -> bool:
        """A run without divergences counts for half of one."""
        return self.divergences / self.draws > (other.divergences + 0.5) / other.draws


def tune(
    layout: Layout,
    trial: Callable[[], Run],
    sample: Callable[[Setting, int], Run],
    quiet: bool,
) -> tuple[Setting | None, Tuning]:
    """Gives the best setting, or None for the defaults. `sample` continues the chains for a number of draws."""
    if layout.size < 2:
        text = "Kept the defaults, since the model has fewer than 2 continuous parameters."
        return None, _told(Tuning(None, 1, "", 0, math.inf, text), quiet)
    start = time.perf_counter()
    rounds = [_Round.of(None, trial(), layout)]
    count = max(TRIAL_DRAWS, min(ROUND_DRAWS, MOST_VALUES // (CHAINS * layout.size)))
    acceptance = USUAL_ACCEPTANCE
    while len(rounds) <= MOST_ROUNDS:
        fitted_to = max(rounds, key=lambda each: each.ess)
        assert fitted_to.result.coordinates is not None
        setting = Setting(fitted_to.result.coordinates, acceptance)
        try:
            rounds.append(_Round.of(setting, sample(setting, count), layout))
        except InvalidInputError:
            break  # The chains are stuck in these coordinates.
        if rounds[-1].divergences > 2 and acceptance < CAREFUL_ACCEPTANCE:
            acceptance = CAREFUL_ACCEPTANCE
        elif fitted_to.ess >= GOOD_ESS or rounds[-1].ess < BETTER_DRAWS * fitted_to.ess:
            break
    chosen, tuning = _choose(rounds[0], rounds[1:], time.perf_counter() - start)
    return chosen, _told(tuning, quiet)


def _choose(default: _Round, rounds: list[_Round], seconds: float) -> tuple[Setting | None, Tuning]:
    faster = [each for each in rounds if each.speed >= LEAST_GAIN * default.speed]
    agreeing = [each for each in faster if each.rhat <= MOST_RHAT]
    safe = [each for each in agreeing if not each.diverges_more_than(default)]
    # One divergence in 1,000 draws halves a round's merit.
    best = max(safe, key=lambda each: each.speed / (1 + 1000 * each.divergences / each.draws), default=default)
    if best.rhat > MOST_RHAT and not any(each.rhat <= MOST_RHAT for each in rounds):
        text = f"The chains disagree, with an R-hat of {best.rhat:.2f}. The posterior may have several modes."
        warnings.warn(text, BlocksWarning, stacklevel=4)
    if best.setting is None:
        why = "were not clearly faster"
        if faster:
            why = "diverged more often" if agreeing else "disagreed"
        text = f"Kept the defaults, since the tuned chains {why}. The slowest parameter is '{default.slowest}'."
        return None, Tuning(None, 1, default.slowest, seconds, math.inf, f"{text}\nTuning took {seconds:.0f} s.")
    gain = best.speed / default.speed
    break_even = seconds / (1 / default.speed - 1 / best.speed)
    lines = [
        f"The tuned sampler gives {_rounded(gain)} times as many effective draws a second as the defaults,"
        f" for the slowest parameter. After tuning, the slowest is '{best.slowest}'."
    ]
    if default.ess < LEAST_RELIABLE_ESS:
        lines.append(f"The gain is rough, since the defaults reached an ESS of only {_rounded(default.ess)}.")
    if best.divergences or default.divergences:
        lines.append(
            f"{best.divergences:,} of {best.draws:,} draws diverged,"
            f" against {default.divergences:,} of {default.draws:,} with the defaults."
        )
    lines.append(f"Tuning took {seconds:.0f} s. It saves time if you need an ESS above {_rounded(break_even)}.")
    return best.setting, Tuning(best.setting.coordinates, gain, best.slowest, seconds, break_even, "\n".join(lines))


def _told(tuning: Tuning, quiet: bool) -> Tuning:
    if not quiet:
        print(tuning)
    return tuning


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,g}" if value < 1e6 else f"{value:,.0f}"
