"""NumPyro's NUTS in coordinates."""

from __future__ import annotations

import copy
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
from numpyro.distributions import ImproperUniform, constraints
from numpyro.infer import HMC, MCMC, NUTS
from numpyro.infer.util import initialize_model, unconstrain_fn

from ._coordinates import Coordinates
from ._errors import InvalidInputError
from ._tuning import CHAINS, ROUND_WARM_UP, TRIAL_DRAWS, TRIAL_WARM_UP, Layout, Run, Setting, tune

# The draws of one compiled call. The warm-ups and the runs are multiples of it, so that one compilation serves all.
BATCH = 50


def tune_numpyro(
    model: Callable[..., Any],
    model_args: Sequence[Any] = (),
    model_kwargs: Mapping[str, Any] | None = None,
    *,
    fit: MCMC | None = None,
    seed: int = 0,
    quiet: bool = False,
) -> NUTS:
    """Find the coordinates in which NumPyro's NUTS samples a model fastest.

    Parameters
    ----------
    model : callable
    model_args, model_kwargs
        The arguments that you will give to ``MCMC.run``.
    fit : numpyro.infer.MCMC, optional
        A finished run of NUTS on this model. It takes the place of the trial run, and its kernel that of the defaults.
    seed : int, default 0
    quiet : bool, default False
        Whether to leave out the printed summary.

    Returns
    -------
    numpyro.infer.NUTS
        A kernel for ``MCMC``, whose samples are the model's own sites. It is plain NUTS unless the coordinates are
        clearly faster. Its attribute ``tuning`` is a `Tuning`.
    """
    chains = _Chains(model, tuple(model_args), dict(model_kwargs or {}), seed)
    setting, tuning = tune(
        chains.layout, lambda: chains.trial() if fit is None else chains.resume(fit), chains.in_coordinates, quiet
    )
    if setting is not None:
        kernel = chains.kernel(setting)
    else:
        kernel = NUTS(model) if fit is None else copy.copy(fit.sampler)
    kernel.tuning = tuning
    return kernel


# These are compiled whole, since NumPyro's first, uncompiled evaluations would compile each operation by itself.
@partial(jax.jit, static_argnums=0)
def _forward(coordinates: Coordinates, z: Any) -> tuple[Any, Any]:
    return coordinates._forward(z, jnp)


@partial(jax.jit, static_argnums=0)
def _backward(coordinates: Coordinates, unconstrained: Any) -> Any:
    return coordinates.from_parameters(unconstrained)


class NUTSInCoordinates(NUTS):  # type: ignore[misc]
    """NUTS on a model that has the same sites as the user's, but holds the coordinates in them."""

    def __init__(self, model: Callable[..., Any], prepared: Any, layout: Layout, setting: Setting) -> None:
        super().__init__(self._in_coordinates, adapt_mass_matrix=False, target_accept_prob=setting.acceptance)
        self._own_model, self._layout, self._coordinates = model, layout, setting.coordinates
        self._own_potential, self._own_postprocess = prepared.potential_fn, prepared.postprocess_fn

    @property
    def model(self) -> Callable[..., Any]:
        """ArviZ reads the observations and the log likelihood from this."""
        return self._own_model

    def init(self, rng_key: Any, num_warmup: int, init_params: Any = None, *args: Any, **kwargs: Any) -> Any:
        # HMCGibbs puts the user's model in place of ours, so its draws would be mapped once too often.
        if getattr(self._model, "__func__", None) is not NUTSInCoordinates._in_coordinates:
            raise InvalidInputError(
                "This kernel moves all sites together, so it cannot be the inner kernel of another."
            )
        if init_params is not None:
            init_params = self._layout.split(_backward(self._coordinates, self._layout.join(init_params, jnp)))
        return super().init(rng_key, num_warmup, init_params, *args, **kwargs)

    def postprocess_fn(self, args: Any, kwargs: Any) -> Callable[[Any], Any]:
        constrain = self._own_postprocess(*args, **kwargs)
        return lambda z: constrain(self._layout.split(_forward(self._coordinates, self._layout.join(z, jnp))[0]))

    def _in_coordinates(self, *args: Any, **kwargs: Any) -> None:
        shapes = self._layout.shapes
        z = {name: numpyro.sample(name, ImproperUniform(constraints.real, (), shapes[name])) for name in shapes}
        unconstrained, log_jacobian = _forward(self._coordinates, self._layout.join(z, jnp))
        with numpyro.handlers.block():
            energy = self._own_potential(*args, **kwargs)(self._layout.split(unconstrained))
        numpyro.factor("density in coordinates", log_jacobian - energy)


class _Chains:
    """Runs kernels on one model. Each run starts where the chains of the one before it ended."""

    def __init__(self, model: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any], seed: int) -> None:
        self._model, self._args, self._kwargs, self._key = model, args, kwargs, jax.random.PRNGKey(seed)
        self._prepared = initialize_model(self._key, model, dynamic_args=True, model_args=args, model_kwargs=kwargs)
        self.layout = Layout({name: jnp.shape(value) for name, value in self._prepared.param_info.z.items()})
        self._starts: list[Any] = [None] * CHAINS

    def kernel(self, setting: Setting) -> NUTS:
        return NUTSInCoordinates(self._model, self._prepared, self.layout, setting)

    def trial(self) -> Run:
        return self._ended(self._run(NUTS(self._model), TRIAL_WARM_UP, TRIAL_DRAWS))

    def in_coordinates(self, setting: Setting, count: int) -> Run:
        run = self._run(self.kernel(setting), ROUND_WARM_UP, count)
        draws = np.array([setting.coordinates.to_parameters(chain) for chain in run.draws], dtype=run.draws.dtype)
        return self._ended(Run(draws, run.seconds, run.divergences))

    def resume(self, fit: MCMC) -> Run:
        """Takes the draws of a fit, and times a few more."""
        if not isinstance(fit, MCMC) or fit.last_state is None or not isinstance(fit.sampler, HMC):
            raise InvalidInputError("`fit` must be a numpyro.infer.MCMC that has run NUTS or HMC.")
        samples = fit.get_samples(group_by_chain=True)
        shapes = {name: jnp.shape(self._prepared.model_trace[name]["value"]) for name in self.layout.shapes}
        wrong = [name for name in shapes if name not in samples or samples[name].shape[2:] != shapes[name]]
        if wrong:
            raise InvalidInputError(
                f"`fit` is not of this model: it has no site {wrong[0]!r} of shape {shapes[wrong[0]]}."
            )

        def unconstrained(sample: Any) -> Any:
            return self.layout.join(unconstrain_fn(self._model, self._args, self._kwargs, sample), jnp)

        draws = np.asarray(jax.vmap(jax.vmap(unconstrained))({name: samples[name] for name in shapes}))
        kernel = copy.copy(fit.sampler)
        kernel.init(self._key, 0, None, self._args, self._kwargs)
        state = jax.tree.map(lambda each: each[0], fit.last_state) if fit.num_chains > 1 else fit.last_state
        advance = self._compiled(kernel, state)
        start = time.process_time()
        jax.block_until_ready(advance(state))
        seconds = (time.process_time() - start) / BATCH * fit.num_chains * fit.num_samples
        return self._ended(Run(draws, seconds, int(fit.get_extra_fields()["diverging"].sum())))

    def _ended(self, run: Run) -> Run:
        ends = run.draws[:, -1]
        self._starts = [self.layout.split(jnp.asarray(ends[chain % len(ends)])) for chain in range(CHAINS)]
        return run

    def _compiled(self, kernel: NUTS, state: Any) -> Any:
        def step(state: Any, _: None) -> Any:
            state = kernel.sample(state, self._args, self._kwargs)
            return state, (self.layout.join(state.z, jnp), state.diverging)

        return jax.jit(lambda state: jax.lax.scan(step, state, length=BATCH)).lower(state).compile()

    def _run(self, kernel: NUTS, warm_up: int, count: int) -> Run:
        """It does without NumPyro's MCMC, whose time would include a compilation."""
        self._key, *keys = jax.random.split(self._key, CHAINS + 1)
        states = [kernel.init(key, warm_up, start, self._args, self._kwargs) for key, start in zip(keys, self._starts)]
        # A state's numbers have firm types only after a step.
        states = [jax.tree.map(lambda each: jnp.asarray(each, jnp.result_type(each)), state) for state in states]
        advance = self._compiled(kernel, states[0])
        chains, seconds, divergences = [], 0.0, 0
        for state in states:
            for _ in range(warm_up // BATCH):
                state, _ = jax.block_until_ready(advance(state))
            batches, start = [], time.process_time()
            for _ in range(count // BATCH):
                state, (draws, diverging) = advance(state)
                batches.append(np.asarray(draws))
                divergences += int(np.sum(np.asarray(diverging)))
            seconds += time.process_time() - start
            chains.append(np.concatenate(batches))
        return Run(np.array(chains), seconds, divergences)
