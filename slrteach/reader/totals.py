"""Notice rows of totals or means, which a regression would take for more cases."""

import re

import numpy as np
import pandas as pd

from slrteach.errors import warn

TOTAL = r"(?:grand |sub-? ?)?totals?|sums?|summe|gesamt|totale|totaal|somme|suma"
_TOTAL_LABEL = re.compile(rf"(?:{TOTAL}):?", re.IGNORECASE)
# With fewer values, one that equals the sum of the others can be chance.
_FEWEST_TERMS = 4


def without_totals(frame: pd.DataFrame, lines: list[int], line_word: str) -> pd.DataFrame:
    """Leave out first or last rows that hold the columns' sums or means, and warn of other likely totals."""
    numbers = frame.select_dtypes("number").to_numpy(dtype=float)
    labelled = _labelled_total(frame)
    last = len(frame) - 1
    for rows in ([last - 1, last], [last], [0]) if last >= _FEWEST_TERMS else ():
        others = np.delete(numbers, rows, axis=0)
        marked = {row: row in labelled or frame.iloc[row].isna().any() for row in rows}
        if all(_sums_up(numbers[row], others, marked[row], at_foot=row > 0) for row in rows):
            places = " and ".join(f"{line_word} {lines[row]}" for row in rows)
            warn(f"Skipped {places}, as the totals or means of the other rows. If that is data, move it up or down.")
            rest = frame.drop(index=frame.index[rows])
            return rest.reset_index(drop=True) if isinstance(frame.index, pd.RangeIndex) else rest
    if labelled:
        warn(
            f"The label on {line_word} {lines[labelled[0]]} suggests a total, but it was kept as data. "
            "If it is a total, delete it in the file."
        )
    return frame


def _labelled_total(frame: pd.DataFrame) -> list[int]:
    labels = frame.iloc[:, 0] if isinstance(frame.index, pd.RangeIndex) else frame.index
    if labels.dtype.kind in "ifM":
        return []
    return [row for row, label in enumerate(labels.tolist()) if _TOTAL_LABEL.fullmatch(str(label))]


def _sums_up(row: np.ndarray, others: np.ndarray, marked: bool, at_foot: bool) -> bool:
    """Whether enough of a row's values are sums, or means, to rule out chance."""
    sums = means = 0
    for value, column in zip(row, others.T, strict=True):
        terms = column[np.isfinite(column)]
        if np.isfinite(value) and np.count_nonzero(terms) >= _FEWEST_TERMS:
            with np.errstate(over="ignore", invalid="ignore"):
                sums += bool(np.abs(terms).max() < abs(value) and np.isclose(terms.sum(), value, rtol=1e-6, atol=0))
                means += bool(abs(terms.mean() - value) < 1e-7 * np.ptp(terms))
    values = np.isfinite(row).sum()
    # A real case can be average in some columns, so means must fill the row, and stand where people put them.
    return bool(sums >= max(1 if marked else 2, values / 2) or (at_foot and means >= max(2, values)))
