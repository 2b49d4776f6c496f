"""Find the codes for "missing" in a column: values of nines, such as -99.9, that stand far from the rest."""

import re
from itertools import takewhile

import numpy as np
import pandas as pd

_NINES = re.compile(r"9+|9{3,}0+")
# Surveys number their other kinds of non-answer from the same pattern: 98 and 97, or 888 and 777.
_COMPANION = re.compile(r"9+[678]|77+|88+")
_TAIL = 10  # values, at the end of the rest that faces the code
_TAIL_WIDTHS: dict[float, float] = {9: 4, 99: 2.5}  # True values often are these, so they must lie further out.
_USUAL_TAIL_WIDTHS = 2
_LEAST_RATIO = 5 / 3  # 9 is far from 5, but 99 is not far from 93, however close together the rest are.
_SURE_RATIO, _SURE_RATIO_FOR_PRICES = 4, 20


def is_nines(value: float) -> bool:
    return abs(value) >= 9 and bool(_NINES.fullmatch(_digits(value)))


def find_codes(values: np.ndarray) -> list[float]:
    """The likely codes, from the lowest up.

    >>> find_codes(np.array([3, -999, 1, 99, 7, -9999, 4]))
    [-9999, -999, 99]
    """
    if not (_may_be_code(np.fmin.reduce(values)) or _may_be_code(np.fmax.reduce(values))):
        return []
    distinct = np.sort(pd.unique(values))
    distinct = distinct[np.isfinite(distinct)]
    below = len(list(takewhile(_may_be_code, distinct)))
    if below < len(distinct):
        first, last = below, len(distinct) - 1 - len(list(takewhile(_may_be_code, distinct[::-1])))
    elif ordinary := [place for place, value in enumerate(distinct) if not _needs_no_contrast(value)]:
        first = last = min(ordinary, key=lambda place: abs(distinct[place]))
    else:
        return distinct.tolist()

    def is_apart(place: int) -> bool:
        return stands_apart(values, distinct[place], distinct[first], distinct[last])

    # Working outwards, whatever is not far from the rest joins it.
    while True:
        if first > 0 and not is_apart(first - 1):
            first -= 1
        elif last < len(distinct) - 1 and not is_apart(last + 1):
            last += 1
        else:
            ends = distinct[:first].tolist(), distinct[last + 1 :].tolist()
            return [code for end in ends if any(map(is_nines, end)) for code in end]


def stands_apart(values: np.ndarray, code: float, low: float, high: float) -> bool:
    """Whether `code` is far from the rest of the values, which are those from `low` to `high`."""
    code, low, high = float(code), float(low), float(high)
    if low <= code <= high:
        return False
    edge, size = (high if code > high else low), len(_digits(code))
    if code < 0 <= low and (size > 1 or np.count_nonzero(values == code) > 1):
        return True
    smaller, larger = sorted((abs(code), abs(edge)))
    if code * edge > 0 and (larger < _LEAST_RATIO * smaller or (size == 1 and larger > abs(code))):
        return False
    rest = values[(values >= low) & (values <= high)].astype(float)
    if code > 0 and not (code.is_integer() and code >= 999) and _are_prices(rest):
        return code > _SURE_RATIO_FOR_PRICES * high
    if size > 1 and abs(code) > _SURE_RATIO * max(-low, high):
        return True
    if low == high:
        return False
    # A skewed column has wide gaps in its tail, so a gap is measured against that tail and its last step.
    depths = np.sort(np.abs(rest - edge))
    tail, step = depths[: _TAIL + 1], depths[depths.searchsorted(0, "right")]
    width = tail[-1] - tail[:-1].mean()
    # A rating scale, which 9 may follow, ends in ties and has no tail. And a tail seldom repeats a far value.
    if (code == 9 and tail[1] == 0) or (size > 1 and np.count_nonzero(values == code) > 1):
        width /= 3
    return bool(abs(code - edge) >= _TAIL_WIDTHS.get(code, _USUAL_TAIL_WIDTHS) * max(width, step))


def _digits(value: float) -> str:
    """Without sign, point or exponent. Seven figures hide the noise of single precision, as in -99.9899979."""
    full, rounded = (f"{abs(value):.{figures}g}".partition("e")[0].replace(".", "") for figures in (15, 7))
    return full if _NINES.fullmatch(full) or (abs(value) < 1e15 and float(value).is_integer()) else rounded


def _may_be_code(value: float) -> bool:
    return is_nines(value) or value in (-7, -8) or (abs(value) >= 77 and bool(_COMPANION.fullmatch(_digits(value))))


def _needs_no_contrast(value: float) -> bool:
    """Whether this is a code even in a column that has nothing else."""
    return is_nines(value) and (value <= -99 or value >= 999 or -10 < value < -9)


def _are_prices(rest: np.ndarray) -> bool:
    """Among 4.99 and 12.95, nines are nothing special."""
    sample = np.unique(rest[:100])
    priced = sum(f"{value:.7g}".endswith(("9", ".95")) for value in sample)
    return priced >= 2 and priced > len(sample) / 2
