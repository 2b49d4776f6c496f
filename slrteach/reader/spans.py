"""Find where the words of padded lines stand, and the columns that they line up in."""

import re
from collections.abc import Iterator
from itertools import islice

from slrteach.reader.cells import Kind, count, kind_of
from slrteach.reader.numerals import without_footnote

Span = tuple[int, int]

_WORD = re.compile(
    r""""(?:[^"\\]|\\.|"")*"(?!\S)|'[^'\s][^']*'(?!\S)|(?:[$€£] +(?=[-\d]))?[^ \t]+(?:(?<=\d) [%€](?!\S))?"""
)
_PHRASE = re.compile(r"\S+(?: \S+)*")
_NEEDS_CARE = re.compile(r"""["'$%]|[^\0-\x7f]""")
# A no-break space is padding, unless it sets thousands apart.
ODD_SPACE = re.compile(r"(?<!\d)\u00a0|\u00a0(?!\d{3}(?!\d))|[\u2002\u2003\u2007\u3000]")
_MOST_WORDS_IN_A_NAME = 3  # alone on a line, where it could be a title


def words(line: str) -> list[str]:
    """Cut at every run of spaces outside quotes."""
    if not _NEEDS_CARE.search(line):
        return line.split()
    return [_unquoted(word) for word in _WORD.findall(ODD_SPACE.sub(" ", line))]


def at_wide_gaps(line: str) -> list[str]:
    return [_unquoted(cell) for cell in re.split(" {2,}", line.strip()) if cell]


def _unquoted(word: str) -> str:
    if len(word) > 1 and word[0] == word[-1] and word[0] in "\"'":
        return word[1:-1].replace('\\"', '"').replace('""', '"')
    return word


def find_spans(sample: list[str]) -> list[Span]:
    """Where the columns lie, if the lines are padded so that blank strips run from top to bottom."""
    if not any("  " in line or line.startswith(" ") for line in sample):
        return []
    used = bytearray(max(map(len, sample)))
    for line in sample:
        for word in _WORD.finditer(line):
            used[word.start() : word.end()] = b"x" * len(word[0])
    spans: list[Span] = []
    for run in re.finditer(b"x+", used):
        if spans and any(joins(sample, spans[-1], run.span()) for joins in (_holds_marks, _continues_name)):
            spans[-1] = (spans[-1][0], run.end())
        else:
            spans.append(run.span())
    return spans


def _holds_marks(sample: list[str], left: Span, right: Span) -> bool:
    """Whether the span on the right has only the footnote marks of some numbers on the left, as in "2.5 *"."""
    if right[0] - left[1] > 1:
        return False
    cells = [line[left[0] : right[1]].strip() for line in sample if line[slice(*right)].strip()]
    return len(cells) < len(sample) and all(without_footnote(cell) != cell for cell in cells)


def _continues_name(sample: list[str], left: Span, right: Span) -> bool:
    """Whether the strip between two spans is only the space in names such as New York and San Jose."""
    if right[0] - left[1] > 1:
        return False
    with_right = [line for line in sample if line[slice(*right)].strip()]
    lines = [line for line in with_right if line[slice(*left)].strip()]
    if len(lines) == len(sample) or not all(line[left[1] - 1] != " " and line[right[0]] != " " for line in lines):
        return False
    if any(not (line[slice(*left)] + line[right[1] - 1 : right[1]]).strip() for line in with_right):
        return False  # A name that stands alone on the right, and is not aligned there, has a column of its own.
    lefts, rights = (count([line[slice(*span)] for line in sample], Kind.TEXT) for span in (left, right))
    if lefts > len(sample) / 2:
        return len(lines) == len(with_right) < len(sample) / 3 or rights > 0
    return lefts == len(lines) > 0 and rights > len(sample) / 2  # The names are aligned on the right.


def in_spans(line: str, spans: list[Span]) -> list[str] | None:
    """What each span holds, or None if something lies in between."""
    cells = [line[start:end].strip() for start, end in spans]
    if len("".join(cells).replace(" ", "")) == len(line.replace(" ", "")):
        return [_unquoted(cell) for cell in cells]
    return None


def overflowing(lines: list[str], sample: list[str], spans: list[Span]) -> list[str]:
    """The lines that fill the columns as the sample does, and have something more outside them."""
    kinds = [{kind_of(line[slice(*span)]) for line in sample} for span in spans]
    numeric = [span for span, kind in zip(spans, kinds, strict=True) if Kind.TEXT not in kind]
    full = [span for span in spans if all(line[slice(*span)].strip() for line in sample)]
    return [
        line
        for line in lines
        if in_spans(line, spans) is None
        and all(line[slice(*span)].strip() for span in full)
        and not count([line[slice(*span)] for span in numeric], Kind.TEXT)
        and all(len(_touched(word.span(), spans)) < 2 for word in _WORD.finditer(line))
    ]


def moved_to(spans: list[Span], wider: list[Span]) -> list[int]:
    """The place of each span among those of more lines."""
    return [_touched(span, wider)[0] for span in spans]


def _touched(word: Span, spans: list[Span]) -> list[int]:
    return [index for index, (start, end) in enumerate(spans) if start < word[1] and word[0] < end]


def by_position(line: str, spans: list[Span]) -> list[str] | None:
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
    return _cells(line, places, len(spans))


def over_columns(line: str, spans: list[Span]) -> list[str] | None:
    """Give each word of a line of names to the nearest column. Return None for a line that reads as prose."""
    places: dict[int, Span] = {}
    for start, end in _phrases(line, spans):
        gaps = [max(left - end, start - right) for left, right in spans]  # Negative where they overlap.
        column = gaps.index(min(gaps))
        if sum(gap < -1 for gap in gaps) > 1 or (column in places and start - places[column][1] > 1):
            return None
        places[column] = (places.get(column, (start, end))[0], end)
    cells = _cells(line, places, len(spans))
    if "  " in line.strip():
        return cells
    is_one_short_name = len(places) == 1 and len(line.split()) <= _MOST_WORDS_IN_A_NAME
    return cells if is_one_short_name or cells == words(line) else None


def _phrases(line: str, spans: list[Span]) -> Iterator[Span]:
    """Words that are one space apart stay together, unless they reach over several columns."""
    for phrase in _PHRASE.finditer(line):
        if len(_touched(phrase.span(), spans)) < 2:
            yield phrase.span()
        else:
            yield from (word.span() for word in _WORD.finditer(line, *phrase.span()))


def _cells(line: str, places: dict[int, Span], width: int) -> list[str]:
    return [_unquoted(line[slice(*places[index])]) if index in places else "" for index in range(width)]
