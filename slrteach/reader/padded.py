"""Cut lines whose columns are set apart by spaces, where names may hold spaces too."""

import re
from collections.abc import Callable
from functools import partial
from itertools import groupby, takewhile
from statistics import median_low

from slrteach.errors import warn
from slrteach.reader.cells import SAMPLE_ROWS, Grid, Kind, count, filled, is_note, kind_of
from slrteach.reader.numerals import without_footnote
from slrteach.reader.padded_names import cut_headings, is_heading, names_edge, text_lines
from slrteach.reader.remarks import split_remark
from slrteach.reader.spans import (
    ODD_SPACE,
    Span,
    at_wide_gaps,
    by_position,
    find_spans,
    in_spans,
    moved_to,
    overflowing,
    words,
)

Cutter = Callable[[str], list[str]]

_SPACED_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}( \d{3})+([.,]\d+)?")


class Padded:
    """Tries each way of cutting on the head of a file, and adds lines to a grid in the way that suits it."""

    def __init__(self, head: list[str]) -> None:
        numbered = _tidied(head, 1)
        core = _core(dict(list(numbered.items())[:SAMPLE_ROWS]))
        self._core_end = max(core, default=0)
        self._above = {number: line for number, line in numbered.items() if core and number <= core[0]}
        headings = text_lines(self._above)
        self._names_end = max(headings, default=0)
        self._sample = [numbered[number] for number in core]
        self._edge = names_edge(self._above, self._sample)
        if self._edge:
            self._sample = [split_remark(line, self._edge)[0] for line in self._sample]
        self._spans = find_spans(self._sample)
        self._cut = _best_cutter(self._sample, self._spans, list(headings.values())) if core else words
        self._lines: dict[int, str] = {}
        # pandas cuts at every space, so it could take the second word of a name for the next column.
        self.suits_pandas = all(len(words(line)) <= len(filled(self._cut(line))) for line in self._sample)

    def split(self, grid: Grid, lines: list[str], first: int) -> None:
        numbered = _tidied(lines, first)
        for number, line in numbered.items() if self._edge else ():
            if number > self._names_end and len(line) > self._edge:
                numbered[number], remark = split_remark(line, self._edge)
                if remark:
                    grid.remarks[number] = remark
        if isinstance(self._cut, _Aligned):
            self._lines |= numbered
        self._add(grid, numbered)

    def _add(self, grid: Grid, numbered: dict[int, str]) -> None:
        headings: dict[int, list[str]] = {}
        if self._sample and not grid.rows:
            headings, grid.stacked = cut_headings(self._above, len(self._cut(self._sample[0])), self._spans)
        known: dict[str, str] = {}  # Equal cells share their memory.
        for number, line in numbered.items():
            cells = headings.get(number) or self._cut(line)
            grid.rows.append(tuple(map(known.setdefault, cells, cells)))
            grid.lines.append(number)

    def add_late_columns(self, grid: Grid) -> None:
        """Cut the lines again if those below the head fill columns that it leaves empty."""
        if not isinstance(self._cut, _Aligned):
            return
        below = (line for number, line in self._lines.items() if number > self._core_end)
        table = list(takewhile(lambda line: not is_heading(line), below))
        spans = self._spans
        sample = self._sample + overflowing(table, self._sample, spans)
        wider = find_spans(sample)
        places = moved_to(spans, wider)
        # What pandas has read keeps its place, so new columns can then only follow it.
        if len(wider) > len(spans) == len(set(places)) and not (grid.bulk and places[-1] >= len(spans)):
            self._cut, self._spans = _Aligned(sample, wider), wider
            grid.rows, grid.lines = [], []
            self._add(grid, self._lines)


class _Aligned:
    """Cuts a line by where its words stand."""

    def __init__(self, sample: list[str], spans: list[Span]) -> None:
        self._spans = spans
        self._all_values = all(len(cells) <= len(spans) and not count(cells, Kind.TEXT) for cells in map(words, sample))

    def __call__(self, line: str) -> list[str]:
        if self._all_values and len(cells := words(line)) >= len(self._spans):
            return cells
        return in_spans(line, self._spans) or by_position(line, self._spans) or words(line)


def note_gaps(grid: Grid) -> None:
    if gaps := [index for index, row in enumerate(grid.rows) if "" in row and count(row, Kind.VALUE)]:
        warn(
            f"There is a gap in {grid.cite(gaps)}. Each value was put in the column that it lines up with, "
            "and the gap counts as missing. To be sure, write NA there."
        )


def _tidied(lines: list[str], first: int) -> dict[int, str]:
    numbered = {number: line.expandtabs().rstrip() for number, line in enumerate(lines, first) if line.strip()}
    return {number: line if line.isascii() else ODD_SPACE.sub(" ", line) for number, line in numbered.items()}


def _core(lines: dict[int, str]) -> list[int]:
    """The numbers of lines that are surely data: the longest run with numbers, less its doubtful ends."""
    cut = {index: words(line) for index, line in lines.items() if not line.lstrip().startswith("# ")}
    values = {
        index: 0 if is_note(lines[index]) else len(cells) - count(cells, Kind.TEXT) for index, cells in cut.items()
    }
    runs = [list(run) for has_values, run in groupby(values, lambda index: values[index] > 0) if has_values]
    if not runs:
        return []
    run = max(reversed(runs), key=len)
    usual = median_low(values[index] for index in run)
    starts = [kind_of(cut[index][0]) is Kind.TEXT for index in run]
    named = sum(starts) > len(run) / 4
    full = [i for i, text in zip(run, starts, strict=True) if values[i] >= usual and (named or not text)]
    return [index for index in run if full[0] <= index <= full[-1]] if full else run


def _best_cutter(sample: list[str], spans: list[Span], above: list[str]) -> Cutter:
    higher, heading = ["", "", *above][-2:]  # The lower line may hold only units.
    heading = heading.lstrip("# ") if heading.lstrip().startswith("# ") else heading
    names = len(words(heading))

    def merit(cut: Cutter) -> tuple[int, ...]:
        rows = [cut(line) for line in sample]
        width = len(rows[0])
        if any(len(row) != width for row in rows) or (cut is not words and _has_lumps(rows)):
            return (False,)
        kinds = [set(map(kind_of, column)) - {Kind.MISSING} for column in zip(*rows, strict=True)]
        return (
            {Kind.VALUE} in kinds or cut is words,
            all(len(kind) < 2 for kind in kinds),
            width in (names, len(at_wide_gaps(heading))),
            width in (len(words(higher)), len(at_wide_gaps(higher))),
            kinds.count({Kind.VALUE}),
            not any("" in row for row in rows),
        )

    if _has_spaced_thousands(sample, heading):
        warn("Some numbers hold a space, as in 1 200, which was taken to set thousands apart. Check the table.")
        return at_wide_gaps
    cutters: list[Cutter] = [_Aligned(sample, spans)] if spans else []
    cutters += [words, at_wide_gaps, _with_times_joined, _with_names_joined]
    merits = {cut: merit(cut) for cut in cutters}
    best = max(cutters, key=merits.__getitem__)
    if best is _with_names_joined and merits[best][0] and len(best(sample[0])) < names:
        # Several columns of text stand side by side, and only the header says how many.
        lengths = {len(words(line)) for line in sample}
        if min(lengths) == names < max(lengths):
            warn("Some names hold spaces, so extra words were put in the first column of text. Check it.")
            return partial(_with_first_name_joined, width=names)
    # When nothing gives even rows, this cut lets the error point at the row that is really at fault.
    return best if merits[best][0] else _with_names_joined


def _has_spaced_thousands(sample: list[str], heading: str) -> bool:
    """Whether the header names only the columns between wide gaps, some of which hold numbers such as 1 200."""
    width = len(at_wide_gaps(heading))
    rows = [at_wide_gaps(line) for line in sample]
    if width < 2 or len(words(heading)) >= max(len(words(line)) for line in sample):
        return False
    # R's row names stand to the left of the header, and as little as one space from the first value.
    indent = len(heading) - len(heading.lstrip())
    if all(len(words(line[: indent + 1])) > 1 or line[:indent].strip() == line.split()[0] for line in sample):
        return False
    return all(len(row) == width for row in rows) and any(
        _SPACED_THOUSANDS.fullmatch(cell) for row in rows for cell in row
    )


def _has_lumps(rows: list[list[str]]) -> bool:
    """Whether some cell holds several numbers, or some column has taken in a padded number."""
    for cell in {cell for row in rows for cell in row if " " in cell}:
        parts = words(without_footnote(cell))
        if len(parts) > 1 and not count(parts, Kind.TEXT):
            return True
        if "  " in cell and count(at_wide_gaps(cell)[1:], Kind.VALUE):
            return True
    crowded = [row for row in rows if any(" " in cell and count(words(cell), Kind.VALUE) > 1 for cell in _texts(row))]
    return len(crowded) > len(rows) / 2


def _texts(row: list[str]) -> list[str]:
    return [cell for cell in row if kind_of(cell) is Kind.TEXT]


def _with_times_joined(line: str) -> list[str]:
    cells: list[str] = []
    for word in words(line):
        is_time = ":" in word or word in ("AM", "PM")
        if cells and is_time and kind_of(f"{cells[-1]} {word}") is Kind.VALUE:
            cells[-1] += " " + word
        else:
            cells.append(word)
    return cells


def _with_names_joined(line: str) -> list[str]:
    if '"' in line:
        return words(line)
    cells: list[str] = []
    for is_text, run in groupby(_with_times_joined(line), lambda word: kind_of(word) is Kind.TEXT):
        group = list(run)
        cells += [" ".join(group)] if is_text else group
    return cells


def _with_first_name_joined(line: str, width: int) -> list[str]:
    cells = words(line)
    start = next((index for index, cell in enumerate(cells) if kind_of(cell) is Kind.TEXT), 0)
    name = cells[start : start + max(len(cells) - width, 0) + 1]
    if count(name, Kind.TEXT) < len(name):
        return cells
    return [*cells[:start], " ".join(name), *cells[start + len(name) :]]
