"""Part the rows from the remarks, such as "Provisional", that follow the last column on some of them."""

import re

import numpy as np

from slrteach.errors import warn
from slrteach.reader.cells import SAMPLE_ROWS, Grid, Kind, Row, count, filled, kind_of, quote, trimmed
from slrteach.reader.spans import at_wide_gaps, words

REMARK = "remark"
# Words after a wide gap or typed hard against a number, or a sign after the dashes for a missing value.
_REMARK_START = re.compile(r"(?<=  )\S|(?<=\d)[^\W\d]{3,} [^\W\d]|(?<=- )[#$†|]")


def split_remark(line: str, edge: int) -> tuple[str, str]:
    """Part a padded line of data from its remark, which starts to the right of `edge`, where the names end."""
    for found in _REMARK_START.finditer(line, edge):
        data, remark = line[: found.start()].rstrip(), line[found.start() :]
        phrase = at_wide_gaps(remark)[0]
        if kind_of(phrase) is Kind.TEXT and count(words(phrase), Kind.TEXT) and count(words(data), Kind.VALUE):
            return data, remark
    return line, ""


def cut_off_remarks(grid: Grid, start: int, width: int) -> bool:
    """Cut off text beyond `width` columns, if the last holds numbers and so cannot have spilt. Say if there was any."""
    rows = grid.rows
    longer = [index for index in range(start, len(rows)) if len(rows[index]) > width]
    if not longer:
        return False
    whole = [row for row in rows[start : start + SAMPLE_ROWS] if len(trimmed(row)) == width]
    numeric = [column for column in range(width) if _holds_values([row[column] for row in whole])]
    if width - 1 not in numeric:
        return False
    extras = {index: filled(rows[index][width:]) for index in longer}
    remarked = [
        index
        for index, extra in extras.items()
        if extra and kind_of(extra[0]) is Kind.TEXT and _holds_only_values([rows[index][column] for column in numeric])
    ]
    for index in remarked:
        grid.remarks[grid.lines[index]] = " ".join(map(str, extras[index]))
    for index in remarked and remarked + [index for index in longer if not extras[index]]:
        rows[index] = rows[index][:width]
    return bool(remarked)


def _holds_values(cells: Row) -> bool:
    return count(cells, Kind.VALUE) > count(cells, Kind.TEXT)


def _holds_only_values(cells: Row) -> bool:
    return count(cells, Kind.VALUE) > 0 == count(cells, Kind.TEXT)


def remarks_on(grid: Grid, lines: np.ndarray) -> np.ndarray | None:
    """The remark on each of these lines, if any has one."""
    marked = lines[np.isin(lines, list(grid.remarks))].tolist() if grid.remarks else []
    if not marked:
        return None
    more = f" and {len(marked) - 1} more" if len(marked) > 1 else ""
    warn(
        f"Text follows the last column on {grid.line_word} {marked[0]} ({quote(grid.remarks[marked[0]])}){more}. "
        f"It was put in a column of its own, '{REMARK}'."
    )
    return np.array([grid.remarks.get(line, "") for line in lines.tolist()], dtype=object)
