"""The same blocks from NumPy and SciPy, as fast as they allow: scipy_peer.py DRAWS.npy MIN MAX PRECISION LABELS.txt

The draws are streamed from a memory map. The correlation is kept as tiles above the diagonal, and every product adds to
its tile in place. The distances go straight into the condensed vector that linkage takes.
"""

import sys

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.linalg import get_blas_funcs

EDGE = 2500
DRAWS_AT_ONCE = 1000

Tiles = dict[tuple[int, int], np.ndarray]


def stripes_of(p: int) -> list[range]:
    return [range(start, min(p, start + EDGE)) for start in range(0, p, EDGE)]


def absolute_correlation(draws: np.ndarray, dtype: type) -> Tiles:
    """|R|, in Fortran order. Draws are centred on the first batch's mean, and the sums are corrected at the end."""
    gemm, syrk, ger = get_blas_funcs(("gemm", "syrk", "ger"), dtype=dtype)
    stripes = [slice(stripe.start, stripe.stop) for stripe in stripes_of(draws.shape[1])]
    shift = draws[:DRAWS_AT_ONCE].mean(axis=0)
    buffers = [np.empty((DRAWS_AT_ONCE, stripe.stop - stripe.start), dtype) for stripe in stripes]
    sums = [np.zeros(buffer.shape[1]) for buffer in buffers]
    tiles = {
        (i, j): np.zeros((len(sums[i]), len(sums[j])), dtype, order="F")
        for j in range(len(stripes))
        for i in range(j + 1)
    }
    for first in range(0, len(draws), DRAWS_AT_ONCE):
        batch = draws[first : first + DRAWS_AT_ONCE]
        parts = [np.subtract(batch[:, s], shift[s], out=b[: len(batch)]).T for s, b in zip(stripes, buffers)]
        for total, part in zip(sums, parts):
            total += part.sum(axis=1)
        for (i, j), tile in tiles.items():
            if i == j:
                syrk(1, parts[i], 1, tile, overwrite_c=True)
            else:
                gemm(1, parts[i], parts[j], 1, tile, trans_b=True, overwrite_c=True)
    scales = [(tiles[i, i].diagonal() - s * s / len(draws)).astype(dtype) ** -0.5 for i, s in enumerate(sums)]
    for (i, j), tile in tiles.items():
        if i == j:
            for column in range(len(tile)):
                tile[column + 1 :, column] = tile[column, column + 1 :]
        ger(-1 / len(draws), sums[i], sums[j], a=tile, overwrite_a=True)
        for first in range(0, tile.shape[1], 32):
            band = tile[:, first : first + 32]
            band *= scales[i][:, None]
            band *= scales[j][first : first + 32]
            np.abs(band, out=band)
    return tiles


def offset(p: int, row: int) -> int:
    """Entry (row, column) of a condensed matrix is at this offset plus the column."""
    return row * p - row * (row + 1) // 2 - row - 1


def distances(r: Tiles, p: int) -> np.ndarray:
    """The diagonal tiles come first, since they give the squared lengths of the rows."""
    gemm, syrk = get_blas_funcs(("gemm", "syrk"), (r[0, 0],))
    stripes = stripes_of(p)
    condensed = np.empty(p * (p - 1) // 2)
    norms = np.empty(p, r[0, 0].dtype)
    space = np.empty(EDGE * EDGE, norms.dtype)
    for i, j in sorted(r, key=lambda pair: pair[0] != pair[1]):
        rows, columns = stripes[i], stripes[j]
        tile = space[: len(rows) * len(columns)].reshape(len(rows), len(columns))
        for k in range(len(stripes)):
            a, b = r[min(j, k), max(j, k)], r[min(i, k), max(i, k)]
            if i == j:
                syrk(-2, a, min(k, 1), tile.T, trans=k < j, lower=True, overwrite_c=True)
            else:
                gemm(-2, a, b, min(k, 1), tile.T, trans_a=k < j, trans_b=k >= i, overwrite_c=True)
        if i == j:
            norms[rows.start : rows.stop] = tile.diagonal() / -2
        for row, line in zip(rows, tile):
            first = max(row + 1, columns.start)
            line = line[first - columns.start :]
            line += norms[first : columns.stop]
            line += norms[row]
            np.sqrt(np.abs(line, out=line), out=condensed[offset(p, row) + first : offset(p, row) + columns.stop])
    return condensed


def best_cut(d: np.ndarray, tree: np.ndarray, low: int, high: int) -> np.ndarray:
    """Scores every cut from the distance sums to the clusters of the finest."""
    finest = (fcluster(tree, high, "maxclust") - 1).astype(np.intp)
    p = len(finest)
    items = np.arange(p)
    sums = np.zeros((high, p))
    for row in range(p - 1):
        line = d[offset(p, row) + row + 1 : offset(p, row) + p]
        sums[finest[row], row + 1 :] += line
        sums[:, row] += np.bincount(finest[row + 1 :], line, high)
    first_members = np.unique(finest, return_index=True)[1]
    best, best_width = finest, -np.inf
    for n in range(low, high + 1):
        labels = fcluster(tree, n, "maxclust") - 1
        totals = np.eye(n)[labels[first_members]].T @ sums
        sizes = np.bincount(labels)
        a = totals[labels, items] / np.maximum(sizes[labels] - 1, 1)
        totals[labels, items] = np.inf
        totals /= sizes[:, None]
        b = totals.min(axis=0)
        width = np.where(sizes[labels] > 1, (b - a) / np.maximum(a, b), 0).mean()
        if width > best_width:
            best, best_width = labels, width
    return best


def main() -> None:
    path, low, high, precision, labels = sys.argv[1:]
    draws = np.load(path, mmap_mode="r")
    d = distances(absolute_correlation(draws, {"double": np.float64, "single": np.float32}[precision]), draws.shape[1])
    np.savetxt(labels, best_cut(d, linkage(d, "average"), int(low), int(high)), fmt="%d")


if __name__ == "__main__":
    main()
