"""Group observations by their level of X."""

from dataclasses import dataclass

import numpy as np

from slrteach.stats.plumbing.arrays import Floats, Positions, weighed
from slrteach.stats.plumbing.rounding import denoised, rounding_gap, typical_size


@dataclass(frozen=True, eq=False)
class Levels:
    values: Floats  # the distinct values of X, ascending
    counts: Positions
    of_row: Positions  # each row's level
    order: Positions  # the rows, level by level

    def totals(self, weights: Floats | None) -> Floats | Positions:
        return self.counts if weights is None else np.bincount(self.of_row, weights)

    def means(self, y: Floats, weights: Floats | None = None) -> Floats:
        starts = np.cumsum(self.counts) - self.counts
        return np.add.reduceat(weighed(y, weights)[..., self.order], starts, axis=-1) / self.totals(weights)

    def within(self, y: Floats, weights: Floats | None = None) -> Floats:
        """Each value less the mean at its level."""
        return y - self.means(y, weights)[..., self.of_row]


def is_decided_by_level(levels: Levels, values: Floats) -> bool:
    """Are the values a function of X? Unless X is well replicated, only an orderly run of them can show it."""
    noise = 1e-9 * np.abs(values).max()
    if np.abs(levels.within(values)).max() > noise:
        return False
    changes = np.sign(denoised(np.diff(levels.means(values)), noise))
    turns = int(np.count_nonzero(np.diff(changes[changes != 0])))
    return len(levels.values) <= len(values) / 2 or (turns <= 1 and bool(changes.any()) and len(changes) >= 5)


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
