"""PyMC's NUTS and Metropolis in coordinates."""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pymc as pm
import pytensor
import pytensor.tensor as pt
from numpy.typing import NDArray
from pymc.sampling.mcmc import assign_step_methods
from pytensor.graph.replace import graph_replace

from ._coordinates import Coordinates
from ._errors import InvalidInputError
from ._tuning import CHAINS, ROUND_WARM_UP, TRIAL_DRAWS, TRIAL_WARM_UP, Layout, Run, Setting, Tuning, tune

Point = dict[str, NDArray[Any]]

# The name of the coordinates in the model on which the steps run.
COORDINATES = "coordinates of posterior_blocks"

# A block of Metropolis. With twice as many, the small misfits of its members add up to many rejections.
BLOCK_SIZE = 20

# Metropolis proposes for w, and z = TAILS sinh(w / TAILS). That gives the proposals heavier tails than a log scale has.
TAILS = 3.0

# A step keeps this many draws of each trial chain, from which new chains start.
STARTS_FOR_A_CHAIN = 5


class Steps(list[Any]):
    """What `pm.sample` takes as ``step``. PyMC gives its own steps to the variables that have none here.

    Attributes
    ----------
    tuning : Tuning
    """

    tuning: Tuning


def tune_pymc(model: pm.Model | None = None, *, fit: Any = None, seed: int = 0, quiet: bool = False) -> Steps:
    """Find the coordinates in which PyMC samples a model fastest.

    The continuous variables get NUTS, or block Metropolis if one has no gradient. Discrete ones keep PyMC's steps.

    Parameters
    ----------
    model : pymc.Model, optional
        The default is the model of the surrounding ``with``.
    fit : InferenceData, optional
        What ``pm.sample`` gave for this model, on this machine. It takes the place of the trial run.
    seed : int, default 0
    quiet : bool, default False
        Whether to leave out the printed summary.

    Returns
    -------
    list
        For ``pm.sample(step=...)``. It is empty, which gives the defaults, unless the coordinates are clearly faster.
        Its attribute ``tuning`` is a `Tuning`.
    """
    chains = _Chains(pm.modelcontext(model), seed)
    with _without_messages():
        setting, tuning = tune(
            chains.layout, lambda: chains.trial() if fit is None else chains.resume(fit), chains.in_coordinates, quiet
        )
    steps = Steps() if setting is None else Steps([chains.step(setting)])
    steps.tuning = tuning
    return steps


@contextmanager
def _without_messages() -> Iterator[None]:
    """PyMC would announce every chain of every round."""
    logger = logging.getLogger("pymc")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)


@dataclass(frozen=True)
class _Translation:
    """Between the points of the user's model and the vector on which a step runs."""

    layout: Layout
    coordinates: Coordinates
    has_tails: bool

    def to_vector(self, point: Point) -> NDArray[np.float64]:
        z = self.coordinates.from_parameters(self.layout.join(point))
        return np.asarray(TAILS * np.arcsinh(z / TAILS) if self.has_tails else z, dtype=pytensor.config.floatX)

    def to_values(self, vector: Any, xp: Any) -> tuple[dict[str, Any], Any]:
        """Also gives what the vector's log density has beyond that of the values."""
        z = TAILS * xp.sinh(vector / TAILS) if self.has_tails else vector
        values, log_jacobian = self.coordinates._forward(z, xp)
        if self.has_tails:
            # The proposals leave a standard normal unchanged, so Metropolis must see the density over that normal's.
            log_jacobian += (xp.log(xp.cosh(vector / TAILS)) + vector**2 / 2).sum()
        return self.layout.split(values), log_jacobian


class _InCoordinates:
    """Lets a step that PyMC made for a model of the coordinates move the points of the user's model."""

    rng: np.random.Generator
    shared: dict[str, Any]

    def serve(self, model: pm.Model, translation: _Translation, others: dict[str, Any], starts: list[Point]) -> None:
        self.vars = model.continuous_value_vars
        self.shared.update(others)
        self._translation, self._starts = translation, starts
        self._is_new = True
        self._last: tuple[Any, Any] = None, None

    def set_rng(self, rng: np.random.Generator) -> None:
        """PyMC calls this at the start of each chain."""
        super().set_rng(rng)  # type: ignore[misc]
        self._is_new = True

    def step(self, point: Point) -> tuple[Point, Any]:
        # PyMC's initial point is the prior's, and may be too far from the posterior for its coordinates to serve.
        if self._is_new:
            point, self._is_new = self._starts[self.rng.integers(len(self._starts))], False
        translation = self._translation
        vector, joined = self._last
        if not np.array_equal(joined, translation.layout.join(point)):
            vector = translation.to_vector(point)
        moved, stats = self._move({COORDINATES: vector, **{name: point[name] for name in self.shared}})
        values, _ = translation.to_values(moved[COORDINATES], np)
        point = {**point, **{name: own.astype(point[name].dtype) for name, own in values.items()}}
        self._last = moved[COORDINATES], translation.layout.join(point)
        return point, stats

    def _move(self, point: Point) -> tuple[Point, Any]:
        return super().step(point)  # type: ignore[misc, no-any-return]


class NUTSInCoordinates(_InCoordinates, pm.NUTS):  # type: ignore[misc]
    """PyMC's NUTS with the identity for its mass matrix."""


class MetropolisInCoordinates(_InCoordinates, pm.Metropolis):  # type: ignore[misc]
    """PyMC's Metropolis on one block at a time, with the proposal of Crank and Nicolson (Cotter and others 2013)."""

    def serve(self, model: pm.Model, translation: _Translation, others: dict[str, Any], starts: list[Point]) -> None:
        super().serve(model, translation, others, starts)
        self.elemwise_update = False
        self.proposal_dist = self._proposed_change
        leaders = translation.coordinates._leaders
        rest = np.setdiff1d(np.arange(translation.layout.size), leaders)
        # The leaders are the least normal of the coordinates, so each is a block of its own.
        self._blocks = [*leaders[:, None], *np.array_split(rest, max(1, math.ceil(len(rest) / BLOCK_SIZE)))]

    def _move(self, point: Point) -> tuple[Point, Any]:
        accepted = 0.0
        for block in self._blocks:
            self._block, self._vector = block, point[COORDINATES]
            with np.errstate(over="ignore"):
                point, stats = super()._move(point)
            accepted += bool(self.accepted_iter[0]) / len(self._blocks)
        return point, [{**stats[0], "accept": accepted, "accepted": accepted}]

    def _proposed_change(self, rng: np.random.Generator) -> NDArray[np.float64]:
        """Half of the proposals are independent draws. The rest are up to 30 times shorter, for a poor fit."""
        angle = math.pi / 2 / 30 ** max(0.0, rng.uniform(-1, 1))
        change = np.zeros_like(self._vector)
        own = self._vector[self._block]
        change[self._block] = (math.cos(angle) - 1) * own + math.sin(angle) * rng.normal(size=len(own))
        return change


class _Chains:
    """Runs steps on one model. Each run starts from draws of the one before it."""

    def __init__(self, model: pm.Model, seed: int) -> None:
        self._model, self._rng, initial = model, np.random.default_rng(seed), model.initial_point(seed)
        self.layout = Layout(
            {value.name: initial[value.name].shape for value in model.continuous_value_vars},
            {value.name: model.values_to_rvs[value].name for value in model.continuous_value_vars},
        )
        self._starts: list[list[Point]] = []

    def step(self, setting: Setting) -> Any:
        model = self._model
        by_nuts = assign_step_methods(model)[1].get(pm.NUTS, [])
        has_gradients = len(by_nuts) == len(self.layout.shapes)
        translation = _Translation(self.layout, setting.coordinates, has_tails=not has_gradients)
        starts = [point for chain in self._starts for point in chain]
        others = {
            value.name: pytensor.shared(starts[0][value.name], shape=value.type.shape)
            for value in model.discrete_value_vars
        }
        log_density = model.logp()
        with pm.Model(model=None):
            vector = pm.Flat(COORDINATES, shape=self.layout.size)
            values, log_jacobian = translation.to_values(vector, pt)
            replacements = {value: {**values, **others}[value.name].astype(value.dtype) for value in model.value_vars}
            pm.Potential("density", graph_replace(log_density, replacements, strict=False) + log_jacobian)
            if has_gradients:
                identity = np.ones(self.layout.size, dtype=pytensor.config.floatX)
                step: Any = NUTSInCoordinates([vector], scaling=identity, target_accept=setting.acceptance)
            else:
                # The proposal is right only as it is, so PyMC must never come to rescale it.
                step = MetropolisInCoordinates([vector], blocked=True, tune_interval=math.inf)
        step.serve(model, translation, others, starts)
        return step

    def trial(self) -> Run:
        return self._ended([self._run(None, TRIAL_WARM_UP, TRIAL_DRAWS, CHAINS)])

    def in_coordinates(self, setting: Setting, count: int) -> Run:
        step, runs = self.step(setting), []
        for chain in range(CHAINS):
            # Each chain goes on from its own draws, so that chains in different modes stay there.
            step._starts = self._starts[chain % len(self._starts)]
            runs.append(self._run(step, ROUND_WARM_UP, count, 1))
        return self._ended(runs)

    def resume(self, fit: Any) -> Run:
        """Takes the draws of a fit, and the time that PyMC recorded for them."""
        model = self._model
        if "sampling_time" not in getattr(getattr(fit, "posterior", None), "attrs", {}):
            raise InvalidInputError("`fit` must be the InferenceData that pm.sample gave.")
        posterior, stats = fit.posterior, getattr(fit, "sample_stats", {})
        shapes = model.eval_rv_shapes()
        for variable in model.free_RVs:
            if variable.name not in posterior or posterior[variable.name].shape[2:] != tuple(shapes[variable.name]):
                raise InvalidInputError(
                    f"`fit` is not of this model: it has no variable {variable.name!r} of that shape."
                )
        transforms = [(variable, model.rvs_to_transforms[variable]) for variable in model.free_RVs]
        outputs = [rv if transform is None else transform.forward(rv, *rv.owner.inputs) for rv, transform in transforms]
        unconstrain = pytensor.function(model.free_RVs, outputs, allow_input_downcast=True)
        names = [model.rvs_to_values[variable].name for variable in model.free_RVs]
        arrays = [posterior[variable.name].values for variable in model.free_RVs]
        chains = [
            [dict(zip(names, map(np.array, unconstrain(*draw)))) for draw in zip(*chain)] for chain in zip(*arrays)
        ]
        if "process_time_diff" in stats:
            seconds = float(stats["process_time_diff"].sum())
        else:
            count = posterior.sizes["draw"]
            seconds = posterior.attrs["sampling_time"] * count / (count + posterior.attrs["tuning_steps"])
        return self._ended([(chains, seconds, int(stats["diverging"].sum()) if "diverging" in stats else 0)])

    def _ended(self, runs: list[tuple[list[list[Point]], float, int]]) -> Run:
        chains = [chain for run in runs for chain in run[0]]
        self._starts = [chain[:: -math.ceil(len(chain) / STARTS_FOR_A_CHAIN)] for chain in chains]
        draws = np.array([[self.layout.join(point) for point in chain] for chain in chains])
        return Run(draws, sum(run[1] for run in runs), sum(run[2] for run in runs))

    def _run(self, step: Any, warm_up: int, count: int, chains: int) -> tuple[list[list[Point]], float, int]:
        """The points of each chain, the seconds of CPU that they took, and their divergences."""
        points: list[list[Point]] = [[] for _ in range(chains)]
        seconds, divergences, before = 0.0, 0, 0.0

        def record(trace: Any, draw: Any) -> None:
            nonlocal seconds, divergences, before
            if not draw.tuning:
                seconds += time.process_time() - before
                divergences += any(own.get("diverging", False) for own in draw.stats)
                points[draw.chain].append({name: np.array(value) for name, value in draw.point.items()})
            before = time.process_time()

        pm.sample(
            count,
            tune=warm_up,
            step=step,
            model=self._model,
            chains=chains,
            cores=1,
            random_seed=int(self._rng.integers(2**31)),  # PyMC would copy a generator, and so repeat its numbers.
            callback=record,
            progressbar=False,
            compute_convergence_checks=False,
            return_inferencedata=False,
            var_names=[self._model.free_RVs[0].name],
        )
        if any(len(chain) < count for chain in points):
            raise KeyboardInterrupt  # PyMC catches it, and returns what it has.
        return points, seconds, divergences
