"""Weigh the signs that a row of numbers holds names, such as years or doses, rather than data."""

import math
import re
from itertools import pairwise

from slrteach.reader.cells import Cell, Kind, Row, kind_of
from slrteach.reader.numerals import read_numeral, without_footnote

DOUBTFUL, LIKELY = 1, 2
_MOST_ROWS = 100
_APART, _FAR_APART = 0.6, 3  # in ranges of the other values
_FEWEST_YEARS = 3
_FEWEST_ROWS = 3  # With fewer to compare it with, any row looks different.


def likeness_to_names(row: Row, data: list[Row], value_columns: list[int]) -> int:
    """0 for a row like those in `data`; DOUBTFUL if something speaks for names; LIKELY if two things do."""
    cells = [str(cell).strip() for cell in row]
    data = [other for other in data[:: len(data) // _MOST_ROWS + 1] if len(other) == len(row) and other != row]
    columns = [column for column in value_columns if column < len(row) and cells[column]]
    written = [cells[column] for column in columns]
    if not columns or len(row) < 2 or len(set(written)) < len(written) or Kind.MISSING in map(kind_of, written):
        return 0
    below = [[str(other[column]).strip() for column in columns] for other in data]
    counting = [str(number) for number in range(len(row))]  # as pandas writes when there are no names
    if len(columns) > 1 and cells in (counting, ["", *counting[:-1]]):
        return DOUBTFUL if cells[0] and any(cell.isdecimal() for other in below for cell in other) else LIKELY
    years = len(columns) > 1 and all(map(_is_year, written))
    # Among many values, one can look like a year by chance, but a whole row does not run in steps as years do.
    in_steps = _years_in_steps(written) and not any(map(_years_in_steps, below))
    if in_steps or (years and not any(_is_year(cell) for other in below[:1] for cell in other)):
        return LIKELY
    if len(data) < _FEWEST_ROWS:
        return 0
    pairs = [(row[column], _values(data, column)) for column in columns]
    labels = [column for column in range(len(row)) if column not in value_columns and _labels(data, column)]
    if any(other[column] == row[column] for other in data for column in labels):
        return 0  # Its label is a category.
    unlike = [_is_whole(cell) and not any(map(_is_whole, others)) for cell, others in pairs]
    distances = [_distance(cell, others) for cell, others in pairs]
    chosen = _look_chosen(written) and sum(map(_look_chosen, below)) < len(below) / 2
    signs = sum(
        [
            any(_style(row[column]) not in (styles := _labels(data, column)) and len(styles) == 1 for column in labels),
            min(distances) > _APART,
            years or chosen or all(unlike),
        ]
    )
    could_be = max(distances) > _FAR_APART or (all(map(_is_whole, written)) and (any(unlike) or bool(labels)))
    # An odd label alone is no sign, where the numbers beside it are measurements.
    if not (could_be or years or chosen):
        return 0
    return LIKELY if signs > 1 else DOUBTFUL


def _values(data: list[Row], column: int) -> list[Cell]:
    return [other[column] for other in data if kind_of(other[column]) is Kind.VALUE] or [""]


def _labels(data: list[Row], column: int) -> set[tuple[bool, bool]]:
    return {_style(other[column]) for other in data if kind_of(other[column]) is Kind.TEXT}


def _style(label: Cell) -> tuple[bool, bool]:
    return str(label).strip()[:1].isupper(), bool(re.search(r"\d", str(label)))


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(19|20)\d\d|2100", without_footnote(cell)))


def _years_in_steps(cells: list[str]) -> bool:
    """Whether the cells are years in order, most of them one, five or ten years apart."""
    if len(cells) < _FEWEST_YEARS or not all(re.fullmatch(r"(1[6-9]|2[01])\d\d", without_footnote(c)) for c in cells):
        return False
    steps = [after - before for before, after in pairwise(int(without_footnote(cell)) for cell in cells)]
    return min(steps) * max(steps) > 0 and sum(abs(step) in (1, 5, 10) for step in steps) > len(steps) / 2


def _is_whole(cell: Cell) -> bool:
    return str(cell).strip().isdecimal()


def _number(cell: Cell) -> float | None:
    numeral = read_numeral(str(cell).strip())
    return float(numeral.with_point or numeral.with_comma or 0) if numeral else None


def _distance(cell: Cell, others: list[Cell]) -> float:
    """How far a value lies outside the range of the others."""
    numbers = [number for number in map(_number, others) if number is not None]
    value = _number(cell)
    if value is None or not numbers:
        return math.inf if (value is None) == bool(numbers) else 0  # A date above numbers, or the reverse.
    low, high = min(numbers), max(numbers)
    return max(low - value, value - high, 0) / (high - low) if high > low else 0


def _look_chosen(cells: list[str]) -> bool:
    """Whether numbers rise, and are round or evenly spaced."""
    numbers = [number for number in map(_number, cells) if number is not None]
    steps = {round(after - before, 9) for before, after in pairwise(numbers)}
    if len(numbers) < len(cells) or min(steps, default=0) <= 0:
        return False
    is_round = all(len(re.sub(r"\D", "", cell).strip("0")) <= 2 for cell in cells)
    return (is_round or len(steps) == 1) if len(cells) > 2 else is_round and all(map(_is_whole, cells))
