"""Notice rows of totals, which a regression would take for one more, very influential, case."""

import re

import numpy as np
import pandas as pd

from slrteach.errors import warn

TOTAL = r"(?:grand |sub-? ?)?totals?|sums?|summe|gesamt|totale|totaal|somme|suma"
_TOTAL_LABEL = re.compile(rf"(?:{TOTAL}):?", re.IGNORECASE)
# With fewer values, one that equals the sum of the others can be chance.
_FEWEST_TERMS = 4


def without_totals(frame: pd.DataFrame, lines: list[int], line_word: str) -> pd.DataFrame:
    """Leave out a first or last row that holds the columns' sums, and warn of other likely totals."""
    numbers = frame.select_dtypes("number").to_numpy(dtype=float)
    labelled = _labelled_total(frame)
    for row in (len(frame) - 1, 0):
        sums = sum(_is_sum(column, row) for column in numbers.T)
        marked = row in labelled or frame.iloc[row].isna().any()
        if sums >= (1 if marked else 2) and sums >= np.isfinite(numbers[row]).sum() / 2:
            warn(f"Skipped {line_word} {lines[row]}, as the totals of the other rows. If it is data, move it.")
            rest = frame.drop(index=frame.index[row])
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


def _is_sum(column: np.ndarray, row: int) -> bool:
    terms = np.delete(column, row)
    terms = terms[np.isfinite(terms)]
    if np.count_nonzero(terms) < _FEWEST_TERMS or not np.abs(terms).max() < abs(column[row]) < np.inf:
        return False
    with np.errstate(over="ignore", invalid="ignore"):
        return bool(np.isclose(terms.sum(), column[row], rtol=1e-6, atol=0))
