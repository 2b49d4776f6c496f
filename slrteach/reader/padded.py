"""Cut lines whose columns are set apart by spaces, where names may hold spaces too."""

import re
from collections.abc import Callable
from functools import partial
from itertools import groupby, islice
from statistics import median_low

from slrteach.errors import warn
from slrteach.reader.cells import SAMPLE_ROWS, Grid, Kind, count, is_comment, is_note, kind_of

Cutter = Callable[[str], list[str]]
Span = tuple[int, int]

_WORD = re.compile(
    r""""(?:[^"\\]|\\.|"")*"(?!\S)|'[^'\s][^']*'(?!\S)|(?:[$€£] +(?=[-\d]))?[^ \t]+(?:(?<=\d) [%€](?!\S))?"""
)
_NAME_WITH_UNIT = re.compile(r"\S+(?: \([^()]*\)| \[[^][]*\])?")
_SPACED_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}( \d{3})+([.,]\d+)?")
_NEEDS_CARE = re.compile(r"""["'$%]|[^\0-\x7f]""")
# A no-break space is padding, unless it sets thousands apart.
_ODD_SPACE = re.compile(r"(?<!\d)\u00a0|\u00a0(?!\d{3}(?!\d))|[\u2002\u2003\u2007\u3000]")


def words(line: str) -> list[str]:
    """Cut at every run of spaces outside quotes."""
    if not _NEEDS_CARE.search(line):
        return line.split()
    return [_unquoted(word) for word in _WORD.findall(_ODD_SPACE.sub(" ", line))]


def padded_splitter(head: list[str]) -> Callable[[Grid, list[str], int], None]:
    """Try each way of cutting on the head of a file. Return what adds lines to a grid in the way that suits it."""
    numbered = _tidied(head, 1)
    numbers, lines = list(numbered), list(numbered.values())
    cut: Cutter = words
    headings = {}
    if core := _core(lines[:SAMPLE_ROWS]):
        sample = [lines[index] for index in core]
        above = [index for index in range(core[0]) if _is_heading(lines[index])]
        spans = _spans(sample)
        cut = _best_cutter(sample, spans, [lines[index] for index in above])
        for index in above:
            # The words of a title can stand over the columns by chance.
            like_title = "  " not in lines[index] and numbers[index + 1] > numbers[index] + 1
            headings[numbers[index]] = _cut_heading(lines[index], len(cut(sample[0])), [] if like_title else spans)

    def split(grid: Grid, lines: list[str], first: int) -> None:
        known: dict[str, str] = {}  # Equal cells share their memory.
        for number, line in _tidied(lines, first).items():
            cells = headings.get(number) or cut(line)
            grid.rows.append(tuple(map(known.setdefault, cells, cells)))
            grid.lines.append(number)

    return split


def note_gaps(grid: Grid) -> None:
    if gaps := [index for index, row in enumerate(grid.rows) if "" in row and count(row, Kind.VALUE)]:
        warn(
            f"There is a gap in {grid.cite(gaps)}. Each value was put in the column that it lines up with, "
            "and the gap counts as missing. To be sure, write NA there."
        )


def _tidied(lines: list[str], first: int) -> dict[int, str]:
    numbered = {number: line.expandtabs().rstrip() for number, line in enumerate(lines, first) if line.strip()}
    return {number: line if line.isascii() else _ODD_SPACE.sub(" ", line) for number, line in numbered.items()}


def _unquoted(word: str) -> str:
    if len(word) > 1 and word[0] == word[-1] and word[0] in "\"'":
        return word[1:-1].replace('\\"', '"').replace('""', '"')
    return word


def _is_heading(line: str) -> bool:
    cells = words(line)
    return is_comment(cells[0]) or count(cells, Kind.TEXT) == len(cells)


def _core(lines: list[str]) -> list[int]:
    """The indexes of lines that are surely data: the longest run with numbers, less its doubtful ends."""
    cut = {index: words(line) for index, line in enumerate(lines) if not line.lstrip().startswith("# ")}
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
    all_values = all(not count(words(line), Kind.TEXT) for line in sample)

    def aligned(line: str) -> list[str]:
        if all_values and len(cells := words(line)) >= len(spans):
            return cells
        cells = [line[start:end].strip() for start, end in spans]
        if len("".join(cells).replace(" ", "")) == len(line.replace(" ", "")):  # Nothing lies in between.
            return [_unquoted(cell) for cell in cells]
        return _by_position(line, spans) or words(line)

    def merit(cut: Cutter) -> tuple[int, ...]:
        rows = [cut(line) for line in sample]
        width = len(rows[0])
        if any(len(row) != width for row in rows) or (cut is not words and _has_lumps(rows)):
            return (False,)
        kinds = [set(map(kind_of, column)) - {Kind.MISSING} for column in zip(*rows, strict=True)]
        return (
            {Kind.VALUE} in kinds or cut is words,
            all(len(kind) < 2 for kind in kinds),
            width in (names, len(_at_wide_gaps(heading))),
            width in (len(words(higher)), len(_at_wide_gaps(higher))),
            kinds.count({Kind.VALUE}),
            not any("" in row for row in rows),
        )

    if _has_spaced_thousands(sample, heading):
        warn("Some numbers hold a space, as in 1 200, which was taken to set thousands apart. Check the table.")
        return _at_wide_gaps
    cutters: list[Cutter] = [aligned] if spans else []
    cutters += [words, _at_wide_gaps, _with_times_joined, _with_names_joined]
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
    width = len(_at_wide_gaps(heading))
    rows = [_at_wide_gaps(line) for line in sample]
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
        parts = words(cell)
        if len(parts) > 1 and not count(parts, Kind.TEXT):
            return True
        if "  " in cell and count(_at_wide_gaps(cell)[1:], Kind.VALUE):
            return True
    crowded = [row for row in rows if any(" " in cell and count(words(cell), Kind.VALUE) > 1 for cell in _texts(row))]
    return len(crowded) > len(rows) / 2


def _texts(row: list[str]) -> list[str]:
    return [cell for cell in row if kind_of(cell) is Kind.TEXT]


def _at_wide_gaps(line: str) -> list[str]:
    return [_unquoted(cell) for cell in re.split(" {2,}", line.strip()) if cell]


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


def _spans(sample: list[str]) -> list[Span]:
    """Where the columns lie, if the lines are padded so that blank strips run from top to bottom."""
    if not any("  " in line or line.startswith(" ") for line in sample):
        return []
    used = bytearray(max(map(len, sample)))
    for line in sample:
        for word in _WORD.finditer(line):
            used[word.start() : word.end()] = b"x" * len(word[0])
    spans: list[Span] = []
    for run in re.finditer(b"x+", used):
        if spans and _continues_name(sample, spans[-1], run.span()):
            spans[-1] = (spans[-1][0], run.end())
        else:
            spans.append(run.span())
    return spans


def _continues_name(sample: list[str], left: Span, right: Span) -> bool:
    """Whether the strip between two spans is only the space in names such as New York and San Jose."""
    lines = [line for line in sample if line[slice(*left)].strip() and line[slice(*right)].strip()]
    if right[0] - left[1] > 1 or len(lines) == len(sample):
        return False
    if not all(line[left[1] - 1] != " " and line[right[0]] != " " for line in lines):
        return False
    lefts, rights = (count([line[slice(*span)] for line in sample], Kind.TEXT) for span in (left, right))
    if lefts > len(sample) / 2:
        return len(lines) < len(sample) / 3 or rights > 0
    return lefts == len(lines) > 0 and rights > len(sample) / 2  # The names are aligned on the right.


def _by_position(line: str, spans: list[Span]) -> list[str] | None:
    """Give each word to the column that it stands in, or return None if some word has no clear place."""
    places: dict[int, Span] = {}
    column = 0
    for word in _WORD.finditer(line):
        start, end = word.span()
        ahead = column
        while ahead < len(spans) and spans[ahead][1] <= start:
            ahead += 1
        touched = sum(span[0] < end for span in islice(spans, ahead, ahead + 2))
        follows = column in places and start - places[column][1] == 1
        leads = ahead < len(spans) and line[end + 1 : end + 2].strip()  # As in a name aligned on the right.
        if touched > 1 or not (touched or ((follows or leads) and kind_of(word[0]) is Kind.TEXT)):
            return None
        if touched or not follows:
            column = ahead
        places[column] = (places.get(column, (start, end))[0], end)
    return [_unquoted(line[slice(*places[index])]) if index in places else "" for index in range(len(spans))]


def _cut_heading(line: str, width: int, spans: list[Span]) -> list[str]:
    cuts = [words(line), _at_wide_gaps(line), _NAME_WITH_UNIT.findall(line)]
    if is_comment(cuts[0][0]):
        bare = line.lstrip("# ")
        names = next((cut for cut in (words(bare), _at_wide_gaps(bare)) if len(cut) == width), None)
        if names:
            return ["# " + names[0], *names[1:]]
    # Only the first column can do without a name: it then holds the row names.
    if len(spans) == width and (placed := _by_position(line, spans)) and all(placed[1:]):
        cuts.append(placed)
    if len(cuts[1]) == width - 1 > 1 and not line[: spans[0][1] if spans else 1].strip():
        cuts.append(["", *cuts[1]])
    return next((cut for cut in cuts if len(cut) == width), cuts[0])
