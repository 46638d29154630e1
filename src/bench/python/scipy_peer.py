"""The same blocks from NumPy and SciPy, as fast as they allow: scipy_peer.py DRAWS.npy MIN MAX LABELS.txt"""

import sys

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

# NumPy's threaded OpenBLAS has crashed on whole products much larger than this.
STRIPE = 5000


def gram(rows: np.ndarray) -> np.ndarray:
    """rows @ rows.T. NumPy calls dsyrk for the diagonal blocks, and the lower ones are copies."""
    p = len(rows)
    if p <= 2 * STRIPE:
        return rows @ rows.T
    product = np.empty((p, p))
    for i in range(0, p, STRIPE):
        for j in range(i, p, STRIPE):
            block = product[i : i + STRIPE, j : j + STRIPE]
            np.matmul(rows[i : i + STRIPE], rows[j : j + STRIPE].T, out=block)
            if j > i:
                product[j : j + STRIPE, i : i + STRIPE] = block.T
    return product


def correlation(draws: np.ndarray) -> np.ndarray:
    if draws.shape[1] <= 2 * STRIPE:
        return np.corrcoef(draws, rowvar=False)
    draws -= draws.mean(axis=0)
    draws /= np.linalg.norm(draws, axis=0)
    return gram(draws.T)


def distances(r: np.ndarray) -> np.ndarray:
    d = gram(np.abs(r, out=r))
    norms = d.diagonal().copy()
    d *= -2
    d += norms[:, None]
    d += norms
    np.fill_diagonal(d, 0)
    return np.sqrt(np.maximum(d, 0, out=d), out=d)


def best_cut(d: np.ndarray, tree: np.ndarray, low: int, high: int) -> np.ndarray:
    """Scores every cut from the distance sums to the clusters of the finest."""
    items = np.arange(len(d))
    finest = fcluster(tree, high, "maxclust") - 1
    sums = d @ np.eye(high)[finest]
    first_members = np.unique(finest, return_index=True)[1]
    best, best_width = finest, -np.inf
    for n in range(low, high + 1):
        labels = fcluster(tree, n, "maxclust") - 1
        totals = sums @ np.eye(n)[labels[first_members]]
        sizes = np.bincount(labels)
        a = totals[items, labels] / np.maximum(sizes[labels] - 1, 1)
        totals[items, labels] = np.inf
        b = (totals / sizes).min(axis=1)
        width = np.where(sizes[labels] > 1, (b - a) / np.maximum(a, b), 0).mean()
        if width > best_width:
            best, best_width = labels, width
    return best


def main() -> None:
    draws, low, high, labels = sys.argv[1:]
    d = distances(correlation(np.load(draws)))
    tree = linkage(squareform(d, checks=False), "average")
    np.savetxt(labels, best_cut(d, tree, int(low), int(high)), fmt="%d")


if __name__ == "__main__":
    main()
