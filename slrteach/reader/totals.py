"""Notice rows of totals or means, which a regression would take for more cases."""

import re

import numpy as np
import pandas as pd

from slrteach.errors import warn

TOTAL = r"(?:grand |sub-? ?)?totals?|sums?|summe|gesamt|totale|totaal|somme|suma"
_TOTAL_LABEL = re.compile(rf"(?:{TOTAL}):?", re.IGNORECASE)
_ANY_TOTAL_LABEL = re.compile(rf"\n(?:{TOTAL}):?\n")
# With fewer values, one that equals the sum of the others can be chance.
_FEWEST_TERMS = 4


def without_totals(frame: pd.DataFrame, lines: np.ndarray, line_word: str) -> tuple[pd.DataFrame, np.ndarray]:
    """Leave out first or last rows that hold the columns' sums or means, and warn of other likely totals."""
    numbers = [column.to_numpy() for _, column in frame.items() if column.dtype.kind in "if"]
    labelled = _labelled_total(frame)
    last = len(frame) - 1
    for rows in ([last - 1, last], [last], [0]) if last >= _FEWEST_TERMS else ():
        others = slice(rows[0]) if rows[0] else slice(1, None)
        marked = {row: row in labelled or frame.iloc[row].isna().any() for row in rows}
        if all(_sums_up(numbers, row, others, marked[row]) for row in rows):
            places = " and ".join(f"{line_word} {lines[row]}" for row in rows)
            warn(f"Skipped {places}, as the totals or means of the other rows. If that is data, move it up or down.")
            rest = frame.iloc[others].copy()
            return rest.reset_index(drop=True) if isinstance(frame.index, pd.RangeIndex) else rest, lines[others]
    if labelled:
        warn(
            f"The label on {line_word} {lines[labelled[0]]} suggests a total, but it was kept as data. "
            "If it is a total, delete it in the file."
        )
    return frame, lines


def _labelled_total(frame: pd.DataFrame) -> list[int]:
    labels = frame.iloc[:, 0] if isinstance(frame.index, pd.RangeIndex) else frame.index
    if labels.dtype.kind in "ifM":
        return []
    texts = list(map(str, np.asarray(labels)))
    if not _ANY_TOTAL_LABEL.search("\n".join(["", *texts, ""]).lower()):  # One search spares a match on each row.
        return []
    return [row for row, label in enumerate(texts) if _TOTAL_LABEL.fullmatch(label)]


def _sums_up(columns: list[np.ndarray], row: int, others: slice, marked: bool) -> bool:
    """Whether enough of a row's values are sums, or means, to rule out chance."""
    columns = [column for column in columns if np.isfinite(column[row])]
    sums_needed = max(1 if marked else 2, len(columns) / 2)
    sums = means = 0
    for seen, column in enumerate(columns):
        # A real case can be average in some columns, so means must fill the row, and stand where people put them.
        if sums + len(columns) - seen < sums_needed and (means < seen or row == 0):
            return False
        value, terms = float(column[row]), column[others]
        terms = terms if (finite := np.isfinite(terms)).all() else terms[finite]
        if len(terms) >= _FEWEST_TERMS:
            with np.errstate(over="ignore", invalid="ignore"):
                total, low, high = terms.sum(dtype=float), float(terms.min()), float(terms.max())
                is_sum = max(-low, high) < abs(value) and np.isclose(total, value, rtol=1e-6, atol=0)
                is_mean = abs(total / len(terms) - value) < 1e-7 * (high - low)
            if (is_sum or is_mean) and np.count_nonzero(terms) >= _FEWEST_TERMS:
                sums, means = sums + bool(is_sum), means + bool(is_mean)
    return sums >= sums_needed or (row > 0 and means >= max(2, len(columns)))
