"""Join column names that are written over several lines."""

import re

from slrteach.reader.cells import Grid, Kind, Row, count, filled, is_comment, is_note


def stack_around(grid: Grid, names: int, end: int) -> range:
    """The rows before `end` that make up the names, which is `names` alone if that names the columns well."""

    def is_part(index: int) -> bool:
        row = grid.rows[index]
        if grid.separator == " " and grid.lines[index] not in grid.stacked:
            return False
        labelled = is_comment(row[0]) or is_note(row[0]) or str(row[0]).endswith(":")
        return len(row) == len(grid.rows[names]) and not labelled and not count(row, Kind.VALUE)

    top = bottom = names
    while top and is_part(top - 1) and not grid.follows_gap(top):
        top -= 1
    while bottom + 1 < end and is_part(bottom + 1) and not grid.follows_gap(bottom + 1):
        bottom += 1
    while top < names and grid.separator != " " and not filled(grid.rows[top][1:]):  # a title
        top += 1
    stack = grid.rows[top : bottom + 1]
    if not is_part(names) or len(stack) == 1:
        return range(names, names + 1)
    # With separators, full lines under the names are as likely to be a logger's units and settings.
    worded = len(stack) > 2 or all(_is_capitalised(grid.rows[row]) for row in (top, bottom) if row != names)
    tall = grid.separator == " " and worded and not _are_symbols(grid.rows[names])
    better = _distinct(joined(stack)) > _distinct(grid.rows[names]) and _leaves_unnamed(grid.rows[names])
    return range(top, bottom + 1) if tall or better else range(names, names + 1)


def joined(stack: list[Row]) -> list[str]:
    """One name for each column. A word above the first of several columns with a common name serves them all."""
    lines = [[str(cell).strip() for cell in row] for row in stack]
    worded = [line for line in lines if not _are_symbols(line)]
    if worded and _distinct(_read_down(worded)) == len(lines[0]):
        lines = worded
    names = _read_down(lines)
    for line in lines[:-1] if len(set(names)) < len(names) else ():
        for column in range(1, len(line)):
            if not line[column] and lines[-1][column] and lines[-1].count(lines[-1][column]) > 1:
                line[column] = line[column - 1]
    return _read_down(lines)


def _read_down(lines: list[list[str]]) -> list[str]:
    return [" ".join(filter(None, parts)) for parts in zip(*lines, strict=True)]


def _is_capitalised(row: Row) -> bool:
    """Units are seldom written so, and a title seldom has a word over each of several columns."""
    return len(filled(row)) > 1 and all(re.match(r"[A-Z][A-Za-z]{2}", str(cell)) for cell in filled(row))


def _are_symbols(names: Row) -> bool:
    """A line such as "Y X1 X2" gives whole names, which the lines around it describe."""
    return sum(bool(re.fullmatch(r"[A-Z]\d*", str(name))) for name in names) >= len(names) / 2


def _distinct(names: Row) -> int:
    return len({str(name).strip() for name in filled(names)})


def _leaves_unnamed(names: Row) -> bool:
    """The first column can do without a name: it then holds the row names."""
    return _distinct(names) < len(filled(names)) or len(filled(names[1:])) < len(names) - 1
