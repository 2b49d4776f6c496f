"""Moodle's grading worksheet in any language. Its words are translated, but the order of its columns is fixed:

identifier, [name, [IDs]], status, [dates], [group], [marker], grade, [maximum or scale], [workflow], can be changed,
[submission's time, [online text]], grade's time, [comments]
"""

import re
from collections import Counter
from collections.abc import Sequence

_IDENTIFIER = re.compile(r"(\D+)\d+")
_MARK = re.compile(r"\d+([^\w\s]\d+)?")
_BETWEEN_PARTS = re.compile(r" -(?: |$)")
# Only the word tells no from yes: No, Non, Nein, Não and their kin, and a few more. Others are shown as they are.
_NO = re.compile(r"(?i)n[aãeēiou]\w{0,2}|н[еі]т?|ei|ez|hayır|όχι|否|いいえ|아니오|لا|نہیں")


def in_english(headings: list[str], body: list[list[str]]) -> list[str] | None:
    """The English heading of each column that marking needs, and "" for the rest. None if this is no worksheet."""
    columns = [[*column] for column in zip(*body, strict=True)]
    words_before_number = {match and match[1] for match in map(_IDENTIFIER.fullmatch, (row[0] for row in body))}
    if len(words_before_number) != 1 or None in words_before_number:
        return None
    times = [k for k, cells in enumerate(columns) if all(cell == "-" or _is_time(cell) for cell in cells)]
    answers = [k - 1 for k in reversed(times) if k > 2 and _is_yes_or_no(columns[k - 1])]
    if not answers:
        return None
    with_maximum = ((k, j) for k in answers for j in (k - 1, k - 2) if j > 2 and _is_maximum(columns[j]))
    changeable, most = next(with_maximum, (answers[0], None))
    found = {0: "Identifier", changeable: "Grade can be changed", times[-1]: "Last modified (grade)"}
    if most:
        found |= {most - 1: "Grade", most: "Maximum Grade"}
    filled = [k for k in range(1, (most or changeable) - 1) if all(columns[k]) and k not in times]
    status = _status_among(filled, columns)
    if not status or not (most or any(map(_BETWEEN_PARTS.search, columns[status]))):
        return None
    for k in range(2, status):
        if len(words := [cell for cell in columns[k] if cell]) == len({*words}) and " " not in "".join(words):
            found[k] = "Email address" if "@" in "".join(words) else "ID number"
    found |= {1: "Full name", status: "Status"} if status > 1 else {status: "Status"}
    return [found.get(k, "") for k in range(len(headings))]


def _status_among(filled: list[int], columns: list[list[str]]) -> int:
    """Moodle 4.5 ends each status with dashes. Failing that, it follows the name and the IDs, which no two share."""
    dashed = [k for k in filled if all(cell.endswith(" -") for cell in columns[k])]
    shared = [k for k in filled if len({*columns[k]}) < len(columns[k])]
    with_parts = [k for k in filled if any(map(_BETWEEN_PARTS.search, columns[k]))]
    likely = [k for k in with_parts if k != filled[-1] or k <= min(shared, default=k)]
    return next(iter([*dashed, *likely, *shared, *filled[-1:]]), 0)


def _is_time(cell: str) -> bool:
    return len(cell) < 80 and len(numbers := re.findall(r"\d+", cell)) > 3 and max(map(len, numbers)) <= 4


def _is_yes_or_no(cells: list[str]) -> bool:
    return len({*cells}) <= 2 and all(re.fullmatch(r"[^\d-]{1,12}", cell) for cell in cells)


def _is_maximum(cells: list[str]) -> bool:
    return len({*cells}) == 1 and bool(_MARK.fullmatch(cells[0]))


def says_no(word: str) -> bool:
    return bool(_NO.fullmatch(word))


def is_late(status: str) -> bool:
    """Only lateness and an extension add a figure to a status, and an extension's is a date."""
    return any(re.search(r"\d", part) and not _is_time(part) for part in _BETWEEN_PARTS.split(status)[1:])


def unusual_states(statuses: Sequence[str]) -> list[str]:
    """For each student with a file, their state if it is not that of submitted work, and otherwise "".

    Each language writes a draft's with brackets, as in "Draft (not submitted)".
    """
    states = [_BETWEEN_PARTS.split(status)[0] for status in statuses]
    counts = Counter(state for state in states if not re.search("[(（]", state))
    usual = max(counts, key=counts.__getitem__, default=None)
    return ["" if state == usual else state for state in states]
