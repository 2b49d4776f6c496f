"""Choose one table where several stand side by side, with their names on different rows."""

from dataclasses import dataclass
from itertools import groupby, takewhile

from slrteach.errors import warn
from slrteach.reader.cells import SAMPLE_ROWS, Grid, Kind, Row, count, filled, is_blank, kind_of, quote
from slrteach.reader.numeric_names import LIKELY, likeness_to_names

_NO_NAMES = -1
_FEWEST_VALUES = 2


@dataclass(frozen=True)
class _Block:
    """Neighbouring columns of numbers whose names are on one row."""

    columns: list[int]
    names: int
    end: int

    def cells(self, row: Row) -> Row:
        return [row[column] for column in self.columns]


def drop_side_tables(grid: Grid, names_come_first: bool) -> None:
    """Keep the longest of the tables, or the one whose names are on the first row."""
    width = max(map(len, grid.rows[:SAMPLE_ROWS]))
    if grid.separator == " " or not any("" in row or len(row) < width for row in grid.rows[:SAMPLE_ROWS]):
        return
    rows: list[Row] = [[*row, *[""] * (width - len(row))] for row in grid.rows[:SAMPLE_ROWS]]
    blocks = _blocks(rows)
    if len(blocks) < 2:
        return
    main = max(blocks, key=lambda block: (names_come_first and block.names == 0, block.end - block.names))
    if not (sides := [block for block in blocks if _stand_apart(rows, main, block)]):
        return
    left = max((side.columns[-1] for side in sides if side.columns < main.columns), default=None)
    right = min((side.columns[0] for side in sides if side.columns > main.columns), default=None)
    first = 0 if left is None else _edge(rows, main, range(main.columns[0], left, -1))
    end = None if right is None else _edge(rows, main, range(main.columns[-1], right)) + 1
    side = max(sides, key=lambda block: (block.names != _NO_NAMES, block.end - block.names))
    top = max(side.names, 0)
    warn(
        f"Left out another table at the side, from {grid.place(top)} ({quote(side.cells(rows[top])[0])}). To read it, "
        + ("move it to a file of its own." if side.names == _NO_NAMES else f"give header={grid.lines[top]}.")
    )
    grid.keep_columns(slice(first, end))


def _blocks(rows: list[Row]) -> list[_Block]:
    runs = {column: run for column, cells in enumerate(zip(*rows, strict=True)) if (run := _first_run(cells))}
    groups = {tuple(group): names for names, group in groupby(runs, lambda column: runs[column][0])}
    return [_Block(list(group), names, max(runs[column][1] for column in group)) for group, names in groups.items()]


def _first_run(cells: Row) -> tuple[int, int] | None:
    """The row of the name above a column's first run of numbers, and the row after that run."""
    name, values = _NO_NAMES, []
    for index, kind in enumerate(map(kind_of, cells)):
        if kind is Kind.VALUE:
            values.append(index)
        elif kind is Kind.TEXT:
            if len(values) >= _FEWEST_VALUES:
                break
            name, values = index, []
    return (name, values[-1] + 1) if len(values) >= _FEWEST_VALUES else None


def _stand_apart(rows: list[Row], one: _Block, other: _Block) -> bool:
    """Whether one block's names stand beside the other's data, and are no slip in a column that both share."""
    upper, lower = sorted((one, other), key=lambda block: block.names)
    if upper.names == lower.names or not count(upper.cells(rows[lower.names]), Kind.VALUE):
        return False
    left, right = sorted((one.columns, other.columns))
    beside = rows[upper.names + 1 : upper.end]
    parted = any(all(is_blank(row[column]) for row in beside) for column in range(left[-1] + 1, right[0]))
    if upper.names == _NO_NAMES:  # Its first numbers may be its names, such as years.
        numeric_names = likeness_to_names(rows[lower.names], rows[lower.names + 1 :], upper.columns)
        return parted and upper.end != lower.end and numeric_names != LIKELY
    above = filled(lower.cells(rows[upper.names]))
    return len(above) < len(lower.columns) if parted else not above and len(lower.columns) > 1


def _edge(rows: list[Row], main: _Block, outwards: range) -> int:
    """The last column that belongs to the main table, which may have labels beside its numbers."""
    data = rows[main.names + 1 : main.end]
    return [outwards[0], *takewhile(lambda column: filled([row[column] for row in data]), outwards[1:])][-1]
