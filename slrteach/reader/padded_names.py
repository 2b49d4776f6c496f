"""Cut the lines above padded data, so that each name stays over its column."""

import re
from itertools import pairwise

from slrteach.reader.cells import Kind, count, is_comment
from slrteach.reader.remarks import split_remark
from slrteach.reader.spans import Span, at_wide_gaps, by_position, find_spans, over_columns, words

_NAME_WITH_UNIT = re.compile(r"\S+(?: \([^()]*\)| \[[^][]*\])?")
_MOST_LINES_OF_NAMES = 8


def is_heading(line: str) -> bool:
    cells = words(line)
    return is_comment(cells[0]) or count(cells, Kind.TEXT) == len(cells)


def text_lines(above: dict[int, str]) -> dict[int, str]:
    """The lines of text among `above`, which ends with the first line of data."""
    lines = list(above.items())
    # Over plain numbers, a name such as "Method 1" cannot be taken for data.
    plain = bool(lines) and not count(words(lines[-1][1])[1:], Kind.TEXT)
    return {number: line for number, line in lines[:-1] if is_heading(line) or (plain and _has_numbered_names(line))}


def _has_numbered_names(line: str) -> bool:
    phrases = at_wide_gaps(line)
    return count(phrases, Kind.TEXT) == len(phrases) > 1 and all(count(words(p), Kind.VALUE) < 2 for p in phrases)


def cut_headings(above: dict[int, str], width: int, spans: list[Span]) -> tuple[dict[int, list[str]], list[int]]:
    """The cells of each line of text above the data, and the lines that make a stack of names."""
    stack = _stack(above, spans) if len(spans) == width else {}
    # Above names that stand over every column, prose is prose, even where its words could be put in the columns.
    prose_end = min(_last_block(above)) if any(cells[0] for cells in stack.values()) else 0
    headings, text = {}, text_lines(above)
    for number, following in pairwise(above):
        line = above[number]
        if number in text:
            # The words of a title can stand over the columns by chance.
            like_title = "  " not in line and following > number + 1
            headings[number] = _cut_heading(line, width, [] if like_title else spans)
        if number < prose_end - 1 and "  " not in line.strip() and not is_comment(line):
            headings[number] = words(line)
    if len(stack) < 2:
        return headings, []
    for number, cells in stack.items():  # One line may leave some columns to the others.
        if len(headings[number]) != width or len(at_wide_gaps(above[number])) == width - cells.count("") > 1:
            headings[number] = cells
    return headings, list(stack)


def names_edge(above: dict[int, str], sample: list[str]) -> int:
    """Where the names end, so that any text further right is a remark; 0 unless they stand over every column."""
    block = list(_last_block(above).values())
    for height in range(1, len(block) + 1):
        edge = max(map(len, block[:height]))
        parted = [split_remark(line, edge) for line in sample]
        if all(remark for _, remark in parted) and " " in at_wide_gaps(block[height - 1])[-1]:
            return 0  # Text on every row is a column, if the last word can be its name.
        spans = find_spans([data for data, _ in parted])
        if not spans or not all(lines := [over_columns(line, spans) for line in block[:height]]):
            continue
        if spans[-1][0] < edge and all(map(any, zip(*lines, strict=True))):
            return max([edge, *(len(above[number]) for number in _stack(above, spans))])
    return 0


def _last_block(above: dict[int, str]) -> dict[int, str]:
    """The unbroken lines of text next above the data, from the lowest up."""
    block: dict[int, str] = {}
    for number, line in reversed(text_lines(above).items()):
        if block and (number + 1 not in block or len(block) == _MOST_LINES_OF_NAMES):
            break
        if not is_comment(line):
            block[number] = line
    return block


def _stack(above: dict[int, str], spans: list[Span]) -> dict[int, list[str]]:
    """The lines of that block whose words stand over the columns, with their cells. Only row names may go unnamed."""
    stack: dict[int, list[str]] = {}
    for number, line in _last_block(above).items():
        if not (cells := over_columns(line, spans)) or _is_title(cells, list(stack.values())):
            break
        stack[number] = cells
    named = list(map(any, zip(*stack.values(), strict=True)))
    return stack if all(named[1:]) else {}


def _is_title(cells: list[str], below: list[list[str]]) -> bool:
    """Alone at the left of a line, only a word about as short as those under it is part of a name."""
    longest = max((len(other[0]) for other in below), default=len(cells[0]))
    return bool(below) and not any(cells[1:]) and (" " in cells[0] or len(cells[0]) > longest + 2)


def _cut_heading(line: str, width: int, spans: list[Span]) -> list[str]:
    cuts = [words(line), at_wide_gaps(line), [] if '"' in line else _NAME_WITH_UNIT.findall(line)]
    if is_comment(cuts[0][0]):
        bare = line.lstrip("# ")
        names = next((cut for cut in (words(bare), at_wide_gaps(bare)) if len(cut) == width), None)
        if names:
            return ["# " + names[0], *names[1:]]
    # Only the first column can do without a name: it then holds the row names.
    if len(spans) == width and (placed := by_position(line, spans)) and all(placed[1:]):
        cuts.append(placed)
    if len(cuts[1]) == width - 1 > 1 and not line[: spans[0][1] if spans else 1].strip():
        cuts.append(["", *cuts[1]])
    return next((cut for cut in cuts if len(cut) == width), cuts[0])
