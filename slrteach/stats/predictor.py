"""A first look at one column, before any line is fitted."""

import math
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.result import frozen
from slrteach.display.text import number
from slrteach.errors import DataError
from slrteach.hints.helpful import Helpful
from slrteach.stats.plumbing.arrays import Floats, centred
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.rounding import is_constant
from slrteach.stats.plumbing.rows import Rows, as_series

MOST_LEAVES = 60


def _values(given: Any) -> tuple[Floats, pd.Index]:
    if isinstance(given, HasResiduals):
        return given.x, given.rows.index
    column = as_series(given, "The data")
    values, _ = Rows(pd.DataFrame(index=column.index), np.arange(len(column))).complete_numbers(column, "values")
    if len(values) < 2 or is_constant(values):
        raise DataError("This needs at least two different values.")
    return values, column.index


def z_scores(values: Any) -> pd.Series:
    """Say how many standard deviations each value is from the mean.

    Taught in section 1.1 (Look at the predictor first).

    Parameters
    ----------
    values : list of numbers, or Fit
        A list, array or Series with no gaps. Given a fit, the values are its x.

    Returns
    -------
    Series
        (value − mean)/sd for each value, with n − 1 in the sd. It is negative below the
        mean.

    See Also
    --------
    normal_scores : The z that a normal distribution expects at each rank of the residuals.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.z_scores([10, 20, 30]).tolist()
    [-1.0, 0.0, 1.0]
    """
    numbers, index = _values(values)
    return pd.Series(centred(numbers) / numbers.std(ddof=1), index=index, name="z")


def stem_and_leaf(values: Any) -> "StemAndLeaf":
    """Show the values as a histogram that keeps their digits.

    Leaves are rounded, and a stem shows up to 60 of them.

    Taught in section 1.1 (Look at the predictor first).

    Parameters
    ----------
    values : list of numbers, or Fit
        A list, array or Series with no gaps. Given a fit, the values are its x.

    Returns
    -------
    StemAndLeaf
        The display. `lines` has each stem with its leaves, and `key` says how to read them.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.stem_and_leaf([12, 15, 21, 21, 44])
    1 | 25
    2 | 11
    3 |
    4 | 4
    Key: 4 | 4 means 44
    """
    numbers, _ = _values(values)
    # The smallest power of ten that needs no more than 20 stems.
    leaf_unit = 10.0 ** math.ceil(math.log10(np.ptp(numbers) / 200))
    units = np.sort(np.round(numbers / leaf_unit).astype(np.int64))
    # Row −1 holds the stem "-0", row −2 the stem "-1", and so on.
    rows = np.where(units < 0, -(-units // 10) - 1, units // 10)
    lines = []
    for row in range(rows[0], rows[-1] + 1):
        leaves = np.abs(units[rows == row]) % 10
        more = f" and {len(leaves) - MOST_LEAVES} more" if len(leaves) > MOST_LEAVES else ""
        lines.append((f"-{-row - 1}" if row < 0 else str(row), "".join(map(str, leaves[:MOST_LEAVES])) + more))
    largest = number(units[-1] * leaf_unit, detail=leaf_unit)
    return StemAndLeaf(lines=lines, key=f"{lines[-1][0]} | {abs(units[-1]) % 10} means {largest}")


@frozen
class StemAndLeaf(Helpful):
    """A stem-and-leaf display, as `slr.stem_and_leaf` gives it.

    Attributes
    ----------
    lines : list of pairs of str
        Each stem with its leaves, such as ("1", "25"), from the smallest stem up.
    key : str
        How to read a stem and a leaf, such as "4 | 4 means 44".
    """

    lines: list[tuple[str, str]]
    key: str

    def __repr__(self) -> str:
        width = max(len(stem) for stem, _ in self.lines)
        return "\n".join([*(f"{stem:>{width}} | {leaves}".rstrip() for stem, leaves in self.lines), f"Key: {self.key}"])
