"""The sparse linear parts of the coordinates, as a few operations on whole arrays. They act on the last axis."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A series is solved in segments of this length. Each value costs as many operations, and shorter ones need more levels.
SEGMENT = 24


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
        groups = [(members, np.linalg.inv(matrices).astype(float)) for members, matrices in self._groups]
        return BlockDiagonal(diagonal, groups)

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
        self._of_steps, self._of_residuals = _State(self._growth), _State(self._decay)

    def apply(self, steps: Any, xp: Any) -> Any:
        return self._through(self._of_steps, steps, self._decay, xp)

    def undo(self, residuals: Any, xp: Any) -> Any:
        return self._through(self._of_residuals, residuals, self._growth, xp)

    def _through(self, solver: _State, values: Any, out: NDArray[np.float64], xp: Any) -> Any:
        state = solver.of(values[..., self._span], xp)
        found = state - _lagged(state, xp) * out if out.any() else state
        return xp.concatenate([values[..., : self._span.start], found, values[..., self._span.stop :]], axis=-1)


class _State:
    """Solves h[j] = growth[j] h[j-1] + values[j], within each segment by a matrix, and between them by itself."""

    def __init__(self, growth: NDArray[Any]) -> None:
        self._length, width = len(growth), min(SEGMENT, len(growth))
        by_segment = np.pad(growth, (0, -len(growth) % width)).reshape(-1, width)
        is_later = np.arange(width) > np.arange(width)[:, None]
        self._within = np.triu(np.cumprod(np.where(is_later, by_segment[:, None, :], 1), axis=-1))
        self._from_before = np.cumprod(by_segment, axis=-1)
        self._between = _State(self._from_before[:, -1]) if len(by_segment) > 1 else None

    def of(self, values: Any, xp: Any) -> Any:
        segments, width = self._from_before.shape
        padded = xp.concatenate([values, xp.zeros_like(values[..., : segments * width - self._length])], axis=-1)
        state = (padded.reshape((*values.shape[:-1], segments, 1, width)) @ self._within)[..., 0, :]
        if self._between is not None:
            state = state + _lagged(self._between.of(state[..., -1], xp), xp)[..., None] * self._from_before
        return state.reshape((*values.shape[:-1], segments * width))[..., : self._length]


def _lagged(values: Any, xp: Any) -> Any:
    return xp.concatenate([xp.zeros_like(values[..., :1]), values[..., :-1]], axis=-1)
