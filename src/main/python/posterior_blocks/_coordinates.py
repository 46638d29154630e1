"""The map between a result's coordinates and the parameters, for the arrays of NumPy, JAX and PyTensor alike."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidInputError
from ._linear_maps import BlockDiagonal, Recurrence


class Coordinates:
    """Coordinates z in which the posterior is nearly a standard normal.

    A sampler that runs on `wrap` of a log density is exact, however well the coordinates fit. The methods take NumPy or
    JAX arrays whose last axis has one value for each of `names`, and JAX can differentiate and compile them. Parameters
    are on their own scales, also where ``transform`` was given.

    Attributes
    ----------
    names : list of str
    parts : list of str
        Which of "leaders", "series", "blocks" and "directions" the coordinates have, besides scales.
    """

    def __init__(self, content: Mapping[str, Any], table: Any) -> None:
        def numbers(name: str) -> NDArray[np.float64]:
            return np.array(table[name].combine_chunks().flatten().to_numpy())

        def by_row(name: str) -> NDArray[np.float64]:
            return np.ascontiguousarray(numbers(name).reshape(len(table), -1).T)

        own = content["coordinates"]
        self.names: list[str] = table["name"].to_pylist()
        self.parts: list[str] = own["parts"]
        self._centre, block, link, decay = (np.array(table[name]) for name in ("centre", "block", "link", "decay"))
        self._leaders = np.array(own["leaders"], dtype=int) - 1
        leads = np.isin(np.arange(len(table)), self._leaders)
        self._blocks, self._leader_factor = BlockDiagonal.without(leads, block, numbers("factor"))
        self._series = Recurrence(link + decay, decay) if link.any() else None
        self._directions, self._direction_scales = by_row("directions"), np.array(own["direction_scales"])

        # Each leader is its own shift. Terms and stretches that are all zero are left out, since they cost as much.
        shift = by_row("shift")
        shift[np.arange(len(self._leaders)), self._leaders] = 1
        used = shift.any(axis=1)
        self._shift = shift[used]
        terms = np.array([[term["curve"], term["line"]] for term in own["terms"]], dtype=int).reshape(-1, 2)[used]
        self._term_curves, self._term_lines = np.eye(len(self._leaders) + 1)[1:, terms.T].transpose(1, 0, 2)
        self._term_rates = np.array(own["rates"]) @ self._term_curves + (terms[:, 0] == 0)
        self._term_lacks = terms.T == 0
        self._stretch, self._inner_stretch = _Stretch(by_row("stretch")), _Stretch(by_row("inner_stretch"))

        self._log_volume = float(
            self._blocks.log_determinant
            + np.log(np.diag(self._leader_factor)).sum()
            + np.log(self._direction_scales).sum()
        )
        self._log_volume_slopes = self._stretch.sums + self._inner_stretch.sums
        self._is_log, self._is_logit = (
            np.isin(np.arange(len(table)) + 1, content.get("transformed", {}).get(scale, [])).astype(float)
            for scale in ("log", "logit")
        )

    def __repr__(self) -> str:
        return f"Coordinates of {len(self.names):,} parameters, with {', '.join(['scales', *self.parts])}"

    def to_parameters(self, z: Any) -> Any:
        """Give the parameters at some coordinates."""
        return self._forward(*self._checked(z))[0]

    def log_jacobian(self, z: Any) -> Any:
        """Give the logarithm of the determinant of `to_parameters` at some coordinates."""
        return self._forward(*self._checked(z))[1]

    def from_parameters(self, parameters: Any) -> Any:
        """Give the coordinates of some parameters. It undoes `to_parameters`."""
        x, xp = self._checked(parameters)
        is_log, is_logit = self._is_log, self._is_logit
        if is_log.any() or is_logit.any():
            is_plain = 1 - is_log - is_logit
            x = x * is_plain + xp.log(x * (1 - is_plain) + is_plain) - xp.log1p(-x * is_logit)
        x = x - self._centre
        t = x[..., self._leaders]
        steps = self._stretch.times(x - self._terms(t, xp) @ self._shift, -t, xp)
        if self._series is not None:
            steps = self._series.undo(steps, xp)
        w = self._inner_stretch.times(self._blocks.inverse.times(steps, xp), -t, xp)
        place = (np.arange(len(self.names)) == self._leaders[:, None]).astype(float)
        return self._along_directions(w + t @ np.linalg.inv(self._leader_factor).T @ place, 1 / self._direction_scales)

    def wrap(self, log_density: Callable[..., Any]) -> Callable[..., Any]:
        """Turn a log density of the parameters into that of the coordinates.

        Parameters
        ----------
        log_density : callable
            It takes the parameters as one array, and then any further arguments.

        Returns
        -------
        callable
            It takes the coordinates, and then the same further arguments.
        """
        return _Wrapped(self, log_density)

    def _checked(self, values: Any) -> tuple[Any, Any]:
        xp = values.__array_namespace__() if hasattr(values, "__array_namespace__") else np
        values = xp.asarray(values)
        if values.shape[-1:] != (len(self.names),):
            raise InvalidInputError(
                f"The last axis must have {len(self.names):,} values, and the shape is {values.shape}."
            )
        return values, xp

    def _forward(self, z: Any, xp: Any) -> tuple[Any, Any]:
        """The parameters and the log Jacobian. `xp` is the module that has the functions for the arrays."""
        w = self._along_directions(z, self._direction_scales)
        t = w[..., self._leaders] @ self._leader_factor.T if len(self._leaders) else None
        x = self._blocks.times(self._inner_stretch.times(w, t, xp), xp)
        if self._series is not None:
            x = self._series.apply(x, xp)
        x = self._stretch.times(x, t, xp) + self._centre
        if t is None:
            log_jacobian = xp.zeros_like(z[..., 0]) + self._log_volume
        else:
            x = x + self._terms(t, xp) @ self._shift
            log_jacobian = t @ self._log_volume_slopes + self._log_volume
        is_log, is_logit = self._is_log, self._is_logit
        if is_log.any() or is_logit.any():
            is_plain = 1 - is_log - is_logit
            softplus = xp.logaddexp(0, x) * is_logit
            logarithm = x * (1 - is_plain) - softplus
            log_jacobian = log_jacobian + (logarithm - softplus).sum(axis=-1)
            x = x * is_plain + xp.exp(logarithm) * (1 - is_plain)
        return x, log_jacobian

    def _terms(self, t: Any, xp: Any) -> Any:
        curves = xp.expm1(t @ (self._term_curves * self._term_rates)) / self._term_rates
        return (curves + self._term_lacks[0]) * (t @ self._term_lines + self._term_lacks[1])

    def _along_directions(self, z: Any, scales: NDArray[np.float64]) -> Any:
        return z + (z @ self._directions.T * (scales - 1)) @ self._directions if len(scales) else z


class _Stretch:
    """Multiplies each value by the exponential of a linear function of the leaders."""

    def __init__(self, coefficients: NDArray[np.float64]) -> None:
        self.sums = coefficients.sum(axis=1)
        self._used = np.flatnonzero(coefficients.any(axis=1))
        self._coefficients = coefficients[self._used]

    def times(self, values: Any, leaders: Any, xp: Any) -> Any:
        if len(self._used) == 0:
            return values
        return values * xp.exp(leaders[..., self._used] @ self._coefficients)


class _Wrapped:
    """A class and no closure, so that a pool of processes can pickle it."""

    def __init__(self, coordinates: Coordinates, log_density: Callable[..., Any]) -> None:
        self._coordinates, self._log_density = coordinates, log_density

    def __call__(self, z: Any, *arguments: Any, **keywords: Any) -> Any:
        parameters, log_jacobian = self._coordinates._forward(*self._coordinates._checked(z))
        return self._log_density(parameters, *arguments, **keywords) + log_jacobian
