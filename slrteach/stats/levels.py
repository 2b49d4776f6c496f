"""Group observations by their level of X."""

from dataclasses import dataclass

import numpy as np

from slrteach.stats.arrays import EPSILON, Floats, Positions


@dataclass(frozen=True, eq=False)
class Levels:
    values: Floats  # the distinct values of X, ascending
    counts: Positions
    of_row: Positions  # each row's level
    order: Positions  # the rows, level by level

    def means(self, y: Floats) -> Floats:
        starts = np.cumsum(self.counts) - self.counts
        return np.add.reduceat(y[..., self.order], starts, axis=-1) / self.counts


def rounding_gap(size: Floats | float, spread: float) -> Floats:
    """Values of about this size that are closer than this differ only by rounding."""
    return np.minimum(64 * EPSILON * np.abs(size), 1e-6 * spread)


def typical_size(x: Floats) -> float:
    """Near 0 a value's own size says nothing of its rounding (0.1 + 0.2 − 0.3), so this stands in."""
    return float(np.median(np.abs(x[:: 1 + len(x) // 1000])))


def has_three_levels(x: Floats) -> bool:
    # A value well inside the range settles it, with no need to sort.
    return bool((np.abs(x - (x.min() + x.max()) / 2) < 0.49 * np.ptp(x)).any()) or len(find_levels(x).values) >= 3


def find_levels(x: Floats) -> Levels:
    order = np.argsort(x)
    ascending = x[order]
    size = np.maximum(np.abs(ascending[1:]), typical_size(x))
    is_new = np.concatenate([[True], np.diff(ascending) > rounding_gap(size, np.ptp(x))])
    of_row = np.empty(len(x), dtype=np.intp)
    of_row[order] = np.cumsum(is_new) - 1
    return Levels(ascending[is_new], np.bincount(of_row), of_row, order)
