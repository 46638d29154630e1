"""The draws of each known sampler's fit, without warm-up and deterministic variables. No sampler is imported."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from ._errors import InvalidInputError
from ._hand_over import Array, HandOver

DIVERGENT = "divergent__"


def _by_chain(kind: str, variables: Mapping[str, Any], deterministic: Collection[str]) -> HandOver:
    kept = {name: values for name, values in variables.items() if name not in deterministic}
    arrays = [Array.of(name, np.asarray(values), ["chain", "draw"]) for name, values in kept.items()]
    given = HandOver(kind, "variables", arrays)
    if left_out := [name for name in variables if name not in kept]:
        given.remark("note", "left-out", f"Left out the deterministic variables: {', '.join(left_out)}.")
    return given


def _of_numpyro(fit: Any) -> HandOver:
    """The sampler's state has the sampled sites, unless it keeps them as one vector."""
    if fit.last_state is None or fit.last_state is fit.post_warmup_state:
        raise InvalidInputError("This MCMC has no draws after its warm-up. Call its run method first.")
    samples, state = fit.get_samples(group_by_chain=True), getattr(fit.last_state, fit.sampler.sample_field)
    variables = dict(samples) if isinstance(samples, Mapping) else {"": samples}
    deterministic = set(variables) - set(state) if isinstance(state, Mapping) else ()
    if "diverging" in (fields := fit.get_extra_fields(group_by_chain=True)):
        variables[DIVERGENT] = fields["diverging"]
    return _by_chain("NumPyro fit", variables, deterministic)


def _of_pymc(trace: Any) -> HandOver:
    warm_up = len(trace) - (trace.report.n_draws or len(trace))
    chains = {name: trace.get_values(name, burn=warm_up, combine=False, squeeze=False) for name in trace.varnames}
    if "diverging" in trace.stat_names:
        marks = trace.get_sampler_stats("diverging", burn=warm_up, combine=False, squeeze=False)
        chains[DIVERGENT] = [own.reshape(len(own), -1).any(axis=1) for own in marks]
    model = trace._straces[trace.chains[0]].model
    return _by_chain("PyMC trace", chains, {variable.name for variable in model.deterministics})


def _of_emcee(sampler: Any) -> HandOver:
    if sampler.iteration == 0:
        raise InvalidInputError("This sampler has no draws. Call its run_mcmc method first.")
    positions = getattr(sampler, "parameter_names", None) if getattr(sampler, "params_are_named", False) else None
    names = {}
    for name, places in (positions or {}).items():
        names.update({at: f"{name}[{k}]" if np.ndim(places) else name for k, at in enumerate(np.ravel(places))})
    labels = [[], [], [names[at] for at in sorted(names)]]
    return HandOver(
        "fit", "array", [Array.of("", sampler.get_chain(), ["step", "walker", "parameter"], labels)], "emcee"
    )


def _of_stan(fit: Any, draws: Any, traits: list[str]) -> HandOver:
    axes, names = ["draw", "chain", "parameter"], list(fit.column_names)
    array = Array.of("", draws.reshape(len(draws), -1, len(names)), axes, [[], [], names])
    return HandOver("fit", "array", [array], "stan", traits=traits)


def _of_stan_chains(fit: Any) -> HandOver:
    given = _of_stan(fit, fit.draws(inc_warmup=False), [])
    metric = fit.inv_metric if hasattr(type(fit), "inv_metric") else fit.metric
    given.dimension = 0 if metric is None else metric.shape[-1]
    return given


def _of_stan_variational(fit: Any) -> HandOver:
    is_mean_field = fit.metadata.cmdstan_config["algorithm"] == "meanfield"
    return _of_stan(fit, np.asarray(fit.variational_sample), ["APPROXIMATION", *["MEAN_FIELD"] * is_mean_field])


def _of_stan_approximation(fit: Any) -> HandOver:
    return _of_stan(fit, fit.draws(), ["APPROXIMATION"])


# By the package and the name of the fit's class.
FITS: dict[tuple[str, str], Callable[[Any], HandOver]] = {
    ("numpyro", "MCMC"): _of_numpyro,
    ("pymc", "MultiTrace"): _of_pymc,
    ("emcee", "EnsembleSampler"): _of_emcee,
    ("emcee", "Backend"): _of_emcee,
    ("cmdstanpy", "CmdStanMCMC"): _of_stan_chains,
    ("cmdstanpy", "CmdStanVB"): _of_stan_variational,
    ("cmdstanpy", "CmdStanPathfinder"): _of_stan_approximation,
    ("cmdstanpy", "CmdStanLaplace"): _of_stan_approximation,
}
