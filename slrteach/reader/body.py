"""Find which rows below the names are the table's data: not remarks, totals, notes or another table."""

import re
from itertools import islice, takewhile

from slrteach.errors import DataError, warn
from slrteach.reader.cells import SAMPLE_ROWS, Grid, Kind, Row, count, filled, is_blank, is_comment, is_note, kind_of
from slrteach.reader.heading import Shape, is_units
from slrteach.reader.numeric_names import LIKELY, likeness_to_names
from slrteach.reader.totals import TOTAL

_SUMMARY = re.compile(
    rf"(?i)(?:{TOTAL}|means?|averages?|avg|median|sd|std\.? ?dev\.?|standard deviation|variance"
    r"|minimum|maximum|count|mittelwert|moyenne)\s*(?:\(.*\))?\s*[:=]?"
)
# Also names of people and of groups, so these count only beside other summaries or in a column of numbers.
_SHORT_SUMMARY = re.compile(r"(?i)(?:min|max|n|se|std|var|all):?")
_MOST_LINES_BETWEEN_TABLES = 20
_MOST_GAPS_EXAMINED = 10
_LINES_IN_A_CASE = {2: "two", 3: "three", 4: "four", 5: "five", 6: "six"}


def drop_later_tables(grid: Grid, shape: Shape, names_at: int | None, start: int) -> bool:
    """End the grid where a new title, or a gap and new names, begin another table. Return whether there was one."""
    rows = grid.rows
    names = () if names_at is None else rows[names_at]
    known = {_run_together(row) for row in rows[:start]}  # A printout repeats these on each page.

    def is_data(row: Row) -> bool:
        if row == names:
            return False
        if len(row) != shape.width:
            return count(row, Kind.VALUE) > count(row, Kind.TEXT)
        return Kind.VALUE in shape.kinds(row) and Kind.TEXT not in shape.kinds(row)

    for index in range(start + 2, len(rows)):
        row, gap = rows[index], grid.follows_gap(index)
        if not (gap or len(row) != shape.width or row[-1] == ""):
            continue
        run = list(takewhile(lambda row: not is_data(row), rows[index : index + _MOST_LINES_BETWEEN_TABLES]))
        heading = next((k for k in range(len(run)) if _heads_numbers(grid, shape, index + k, names)), None)
        if heading is None:
            continue
        new = [
            other for other in run[: heading + gap] if _run_together(other) not in known and not is_comment(other[0])
        ]
        if new:
            warn(
                f"Another table seems to begin on {grid.cite([index])}, so the rows from there on were left out. "
                f"To read that table, give header={grid.lines[index + heading]}; to join the two, delete what "
                "stands between them."
            )
            grid.end_before(index)
            return True
    return False


def _run_together(row: Row) -> str:
    return "".join("".join(map(str, row)).split())


def _heads_numbers(grid: Grid, shape: Shape, index: int, names: Row) -> bool:
    """Whether a row names the columns of numbers under it, with at most a line of units in between."""
    row = grid.rows[index]
    if row != names and (len(filled(row)) < 2 or count(row, Kind.TEXT) < len(filled(row)) or is_note(row[0])):
        return False
    below = grid.rows[index + 1 : index + 3]
    numbers = next((other for other in below if not is_units(other)), ())
    if numbers == names or not count(numbers, Kind.VALUE):
        return False
    return abs(len(numbers) - len(row)) <= 1 and (row == names or Kind.TEXT in shape.kinds(row))


def refuse_wrapped_cases(grid: Grid, names_at: int | None, start: int) -> None:
    """Raise an error if unlike lines take turns, and the names do not show that each is a whole case."""

    def form(row: Row) -> tuple[int, bool]:
        return len(filled(row) if grid.separator == " " else row), count(row, Kind.TEXT) > 0

    rows = grid.rows[start : start + 60]
    forms = list(map(form, rows))
    if len(set(map(len, rows))) == 1 and all(count(row, Kind.TEXT) and count(row, Kind.VALUE) for row in rows):
        return  # Each line has a label and values in the same columns, and only its gaps differ.
    names = () if names_at is None else grid.rows[names_at]
    for period, word in _LINES_IN_A_CASE.items():
        if len(forms) >= 3 * period - 1 and forms[period:] == forms[:-period] and len(set(forms)) > 1:
            names_begin_a_case = not count(rows[period - 1], Kind.VALUE) and names != rows[period - 1]
            if len(filled(names)) == max(forms)[0] and not (names_begin_a_case and form(names) == forms[period - 1]):
                return
            raise DataError(
                f"Each case seems to run over {word} lines, since unlike lines take turns from {grid.cite([start])} "
                "on. Join them, so that each case has one line. If each line is a case, write NA for each missing "
                "value, or give header= to say where the names are."
            )


def note_numeric_names(grid: Grid, shape: Shape, body: list[int]) -> None:
    """Numbers for names may stand under a line of other names, or at the top of another table."""
    after_gaps = (position for position in range(1, len(body)) if grid.follows_gap(body[position]))
    first = next(
        (position for position, index in enumerate(body[:SAMPLE_ROWS]) if count(grid.rows[index], Kind.VALUE)), 0
    )
    for position in [first, *islice(after_gaps, _MOST_GAPS_EXAMINED)]:
        below = [grid.rows[index] for index in body[position + 1 : position + SAMPLE_ROWS]]
        above = [grid.rows[index] for index in body[max(position - SAMPLE_ROWS, 0) : position]]
        if likeness_to_names(grid.rows[body[position]], below + above, shape.value_columns) == LIKELY:
            warn(
                f"Read {grid.cite([body[position]])} as data, though it is unlike the other rows. "
                f"If it holds column names, give header={grid.lines[body[position]]}."
            )


def data_rows(grid: Grid, shape: Shape, start: int, names_at: int | None) -> list[int]:
    """The indexes of the rows from `start` on, less comments, repeated headers and the footer."""
    rows = grid.rows
    end = len(rows)
    while end > start + 1 and _is_footer(grid, shape, end - 1):
        end -= 1
    names = None if names_at is None else rows[names_at]
    body, skipped = [], []
    for index in range(start, end):
        row = rows[index]
        if row == names and (count(row, Kind.TEXT) or grid.follows_gap(index)):
            skipped.append(index)
        elif (len(row) != shape.width or "#" in str(row[0])) and _is_remark(row, shape):
            if not is_comment(row[0]) or Kind.VALUE in shape.kinds(row):
                skipped.append(index)
        else:
            body.append(index)
    if skipped:
        warn(
            f"Skipped {grid.cite(skipped)} inside the table, as a heading or a comment, and read on. "
            "If another table begins there, save each in a file of its own."
        )
    if footer := [index for index in range(end, len(rows)) if not is_comment(rows[index][0])]:
        warn(
            f"Skipped {grid.cite(footer)} below the table, as a total or a note rather than data. "
            "If it is data, move it up or give it another label."
        )
    return body


def _is_remark(row: Row, shape: Shape) -> bool:
    if is_comment(row[0]):
        labelled_data = 0 not in shape.value_columns and Kind.VALUE in shape.kinds(row)
        return not labelled_data or (len(row) != shape.width and str(row[0]).split()[0] == "#")
    return len(row) == 1 < shape.width and not re.search(r"\d", str(row[0])) and bool(shape.value_columns)


def _is_footer(grid: Grid, shape: Shape, index: int) -> bool:
    row = grid.rows[index]
    if not shape.value_columns:
        return False
    label = _label(row)
    if _SUMMARY.fullmatch(label):
        # A label that also comes earlier in its column is a category.
        earlier = grid.rows[max(index - SAMPLE_ROWS, 1) : index]
        return sum(_label(other) == label for other in earlier) < 2
    if _SHORT_SUMMARY.fullmatch(label):
        nearby = grid.rows[max(index - 4, 1) : index + 5]
        if Kind.TEXT in shape.kinds(row)[:1] or any(_SUMMARY.fullmatch(_label(other)) for other in nearby):
            return True
    first = filled(row)[0] if filled(row) else ""
    if kind_of(first) is not Kind.TEXT:
        return False
    if is_note(first) or label.lower() in ("source:", "note:"):
        return True
    if is_comment(first):
        return _is_remark(row, shape) and Kind.VALUE not in shape.kinds(row)
    set_apart = grid.follows_gap(index)
    if len(row) != shape.width:
        prose = count(row, Kind.TEXT) > count(row, Kind.VALUE)
        return not count(row, Kind.VALUE) or (prose and (set_apart or 0 in shape.value_columns))
    if len(filled(row)) == 1 < shape.width:
        # A key to the footnotes has several such lines, and a gap above only the first.
        upwards = range(index, max(index - _MOST_LINES_BETWEEN_TABLES, 0), -1)
        lone = takewhile(lambda other: len(filled(grid.rows[other])) == 1 and _label(grid.rows[other]), upwards)
        return any(map(grid.follows_gap, lone)) or Kind.TEXT in shape.kinds(row) or len(label.split()) > 3
    return set_apart and Kind.TEXT in shape.kinds(row) and Kind.VALUE not in shape.kinds(row)


def _label(row: Row) -> str:
    """The first cell that is filled, if it is text."""
    first = next((cell for cell in row if not is_blank(cell)), "")
    return first.strip() if isinstance(first, str) else ""
