"""The sparse linear parts of the coordinates, as a few operations on whole arrays. They act on the last axis."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A smaller product of coefficients changes no double that it is added to.
NEGLIGIBLE = 1e-20


class BlockDiagonal:
    """A lower triangular matrix of many small blocks.

    Blocks whose sizes differ by less than half are padded to one size, and are multiplied as one array. Each such group
    is a pair: the members of each block, with -1 for the padding, and its matrix.
    """

    def __init__(
        self, diagonal: NDArray[np.float64], groups: list[tuple[NDArray[np.intp], NDArray[np.float64]]]
    ) -> None:
        self._diagonal, self._groups = diagonal, groups
        sources = np.concatenate([np.arange(len(diagonal)), *(members.ravel() for members, _ in groups)])
        self._order = np.zeros(len(diagonal), dtype=int)
        np.maximum.at(self._order, sources[sources >= 0], np.flatnonzero(sources >= 0))
        self.log_determinant = float(np.log(diagonal[diagonal > 0]).sum())

    @classmethod
    def without(
        cls, is_apart: NDArray[np.bool_], block: NDArray[Any], entries: NDArray[np.float64]
    ) -> tuple[BlockDiagonal, NDArray[np.float64]]:
        """The matrix with zeros in place of one block, and that block. `entries` has each row up to its diagonal."""
        by_block = np.argsort(block, kind="stable")
        _, firsts, sizes = np.unique(block[by_block], return_index=True, return_counts=True)
        lengths = np.empty(len(block), dtype=int)
        lengths[by_block] = np.arange(len(block)) - np.repeat(firsts, sizes) + 1
        ends = np.cumsum(lengths)

        def group(which: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
            slots = np.arange(sizes[which].max(initial=0))
            is_member = slots < sizes[which, None]
            members = np.where(is_member, by_block[(firsts[which, None] + slots) % len(block)], -1)
            values = entries[((ends - lengths)[members][..., None] + slots) % len(entries)]
            return members, np.where(is_member[..., None], np.tril(values), np.eye(len(slots)))

        apart = is_apart[by_block[firsts]]
        classes = np.ceil(np.log2(sizes)) * ~apart
        groups = [group(classes == each) for each in np.unique(classes[classes > 0])]
        return cls(entries[ends - 1] * ~is_apart, groups), group(apart)[1].reshape(is_apart.sum(), is_apart.sum())

    @cached_property
    def inverse(self) -> BlockDiagonal:
        """It keeps the zeros."""
        diagonal = np.divide(1, self._diagonal, out=np.zeros_like(self._diagonal), where=self._diagonal > 0)
        return BlockDiagonal(diagonal, [(members, np.linalg.inv(matrices)) for members, matrices in self._groups])

    def times(self, values: Any, xp: Any) -> Any:
        parts = [values * self._diagonal]
        for members, matrices in self._groups:
            products = (values[..., np.maximum(members, 0)[:, None, :]] * matrices).sum(axis=-1)
            parts.append(products.reshape((*products.shape[:-2], members.size)))
        return xp.concatenate(parts, axis=-1)[..., self._order] if self._groups else parts[0]


class Recurrence:
    """From steps e to residuals r, through a state: h[j] = growth[j] h[j-1] + e[j] = decay[j] h[j-1] + r[j]."""

    def __init__(self, growth: NDArray[np.float64], decay: NDArray[np.float64]) -> None:
        linked = np.flatnonzero(growth != decay)
        self._span = slice(int(linked[0]) - 1, int(linked[-1]) + 1)
        self._growth, self._decay = growth[self._span], decay[self._span]

    def apply(self, steps: Any, xp: Any) -> Any:
        return self._through_state(steps, self._growth, self._decay, xp)

    def undo(self, residuals: Any, xp: Any) -> Any:
        return self._through_state(residuals, self._decay, self._growth, xp)

    def _through_state(self, values: Any, into: NDArray[np.float64], out: NDArray[np.float64], xp: Any) -> Any:
        """Each pass doubles the number of earlier values that the state has summed (Hillis and Steele 1986)."""

        def lagged(state: Any, lag: int) -> Any:
            return xp.concatenate([xp.zeros_like(state[..., :lag]), state[..., :-lag]], axis=-1)

        state, lag = values[..., self._span], 1
        while np.abs(into).max() > NEGLIGIBLE:
            state, into, lag = state + lagged(state, lag) * into, into * np.roll(into, lag), 2 * lag
        found = state - lagged(state, 1) * out if out.any() else state
        return xp.concatenate([values[..., : self._span.start], found, values[..., self._span.stop :]], axis=-1)
