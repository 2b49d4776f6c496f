"""Where X can be split into a low and a high group of at least two points each."""

import numpy as np

from slrteach.display.text import number
from slrteach.errors import DataError
from slrteach.stats.plumbing.arguments import check_number
from slrteach.stats.plumbing.arrays import Flags, Floats
from slrteach.stats.plumbing.levels import find_levels
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.rounding import rounding_gap, typical_size


def low_group(x: Floats, split: float) -> Flags:
    return x <= split + rounding_gap(max(abs(split), typical_size(x)), np.ptp(x))


def possible_splits(fit: HasResiduals) -> Floats:
    """The levels of x that leave at least two points on each side."""
    levels = find_levels(fit.x)
    at_or_below = np.cumsum(levels.counts)
    splits = levels.values[(at_or_below >= 2) & (at_or_below <= fit.n - 2)]
    if splits.size == 0:
        raise DataError(
            f"No split of '{fit.x_variable.name}' leaves two points on each side, "
            "so the Brown–Forsythe test cannot be used on these data."
        )
    return splits


def _default_split(fit: HasResiduals) -> float:
    median = float(np.median(fit.x))
    if 2 <= low_group(fit.x, median).sum() <= fit.n - 2:
        return median
    splits = possible_splits(fit)
    return float(splits[np.abs(splits - median).argmin()])


def split_rows(fit: HasResiduals, given: float | None) -> tuple[float, Flags]:
    """The split to use, and which rows are in its low group."""
    split = _default_split(fit) if given is None else check_number(given, "split")
    is_low = low_group(fit.x, split)
    if not 2 <= is_low.sum() <= fit.n - 2:
        splits = possible_splits(fit)
        too_high = fit.x[~low_group(fit.x, splits[-1])].min()
        chosen, first, last = (number(x, detail=np.ptp(fit.x)) for x in (split, splits[0], too_high))
        raise DataError(
            f"A split at {chosen} puts {is_low.sum()} of the {fit.n} points in the low group and "
            f"{(~is_low).sum()} in the high group, but each needs at least two. Choose a split from "
            f"{first} up to, but not including, {last}."
        )
    return split, is_low
