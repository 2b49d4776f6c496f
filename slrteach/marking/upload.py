"""The file that a platform imports: its own export, cut down to one column of marks and the students who have one.

An empty cell would erase a mark on the platform, and a column left in would bring back marks as old as the export.
"""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from slrteach.errors import DataError
from slrteach.marking.columns import Column, if_not_listed, number_in
from slrteach.marking.gradebook import as_text, points
from slrteach.marking.grading import Grades
from slrteach.marking.messages import some_of
from slrteach.marking.results import Result
from slrteach.marking.roster import Person, Roster
from slrteach.marking.worksheet import says_no

# What each importer reads, and the names, by which the lecturer can check the file. Brightspace asks for no names.
_KEPT_HEADINGS = {
    "Canvas": "Student|LastName|FirstName|ID|SIS User ID|SIS Login ID|Integration ID|Root Account|Section",
    "Moodle": r"Identifier|(Full|First|Last) name|Surname|Username|ID number|Email address|Maximum grade"
    r"|Last modified \(grade\)|Last downloaded from this course",
    "Blackboard": "Last Name|First Name|Username|Student ID",
    "Brightspace": "Org ?Defined ?Id|Username|End-of-Line Indicator",
}
_SIGNS_OF_NO_MARK = {
    "EX": "being excused",
    "N/A": "as the export has N/A for them: the assignment is not theirs, or is anonymous until you post its grades",
}
# Platforms export a mark to two decimals.
_ROUNDING = 0.0051
_FEW = 2


@dataclass(frozen=True)
class _Entry:
    result: Result
    person: Person
    mark: float


def upload(grades: Grades, roster: Roster, column: Column, out_of_there: float | None) -> tuple[bytes, list[str]]:
    """The file, and what the lecturer should know before importing it. `out_of_there` is from --points."""
    if grades.main is None:
        raise DataError("These notebooks answer several assignments. For --upload, mark one assignment at a time.")
    most = out_of_there or column.points
    entries = [
        _Entry(result, result.person, round(result.score * (most / result.out_of if most and result.out_of else 1), 2))
        for result in grades.results
        if result.person and result.score is not None
    ]
    if not column.is_named:
        _require_own_column(roster, column, [one for one in entries if one.result.assignment.name == grades.main])
    left_out, going = defaultdict(list), []
    for entry in entries:
        if why := _why_left_out(entry, grades.main, roster, column):
            left_out[why].append(entry.result.student)
        else:
            going.append(entry)
    out_of = points(next(result.out_of for result in grades.results if result.assignment.name == grades.main))
    scaling = (
        f"scaled from {out_of} to its {points(most)} points"
        if most
        else f"out of {out_of}. The export does not give the column's maximum: if it is another, add --points"
    )
    said = [
        *(f"Left out of the upload, {why}: {some_of(ids)}." for why, ids in left_out.items()),
        *_changes(going, roster, column),
        f'Marks in the upload: {len(going)}, for "{column.heading}", {scaling}.',
        *(_for_moodle(going, roster, column) if roster.platform == "Moodle" else ()),
    ]
    return _as_csv(going, roster, column), said


def _mark_in(person: Person, roster: Roster, column: Column) -> str:
    """The mark that the platform has now, or "". It may be a letter or a word, but Blackboard's words are statuses."""
    cell = person.row[column.position]
    is_word = roster.platform != "Blackboard" and cell.upper() not in ("-", *_SIGNS_OF_NO_MARK)
    return cell if is_word or number_in(cell) is not None else ""


def _agrees(entry: _Entry, column: Column) -> bool:
    there = number_in(entry.person.row[column.position])
    return there is not None and abs(there - entry.mark) < _ROUNDING


def _require_own_column(roster: Roster, column: Column, entries: list[_Entry]) -> None:
    there = sum(bool(_mark_in(person, roster, column)) for person in roster.people)
    agreeing = [entry for entry in entries if _agrees(entry, column)]
    lowered = sum((number_in(one.person.row[column.position]) or 0) > one.mark + _ROUNDING for one in entries)
    # Where most of a class gets full marks, two assignments agree by chance. A regrading agrees on lower marks too.
    may_be_chance = lowered > max(_FEW, sum(one.result.score != one.result.out_of for one in agreeing))
    if there and (len(agreeing) <= there / 2 or may_be_chance):
        is_worksheet = roster.position("Identifier") is not None
        raise DataError(
            f'The column "{column.heading}" already holds marks, and {there - len(agreeing)} of those {there} are not '
            f'the ones given now, so no file was written. To replace them, add --column "{column.title}".'
            + ("" if is_worksheet else f" {if_not_listed(roster)}")
        )


def _why_left_out(entry: _Entry, main: str, roster: Roster, column: Column) -> str:
    result, row, changeable_at = entry.result, entry.person.row, roster.position("Grade can be changed")
    if result.assignment.name != main:
        return f"as their work is not for {main}"
    if result.waiting:
        return "until you have marked or confirmed them on the marking page"
    if changeable_at is not None and says_no(row[changeable_at]):
        return (
            f'as the worksheet has "{row[changeable_at]}" under "{roster.headings[changeable_at]}". '
            "Moodle's gradebook has overridden or locked these grades; undo that there, or import there"
        )
    if roster.platform in ("Moodle", "Brightspace") and column.points and entry.mark > column.points:
        return f"as {roster.platform} takes no mark above {points(column.points)}. Check --points"
    return _SIGNS_OF_NO_MARK.get(row[column.position].upper(), "")


def _changes(going: list[_Entry], roster: Roster, column: Column) -> Iterator[str]:
    for entry in going:
        if (there := _mark_in(entry.person, roster, column)) and not _agrees(entry, column):
            yield f"The upload changes a mark: {entry.result.described}, from {there} to {points(entry.mark)}."


def _for_moodle(going: list[_Entry], roster: Roster, column: Column) -> Iterator[str]:
    if roster.position("Identifier") is None:
        yield (
            'In Moodle\'s gradebook import, set both "Map from" and "Map to" to the email address or the ID number, '
            "and map the column of marks to its grade item."
        )
        return
    changeable_at, graded_at = map(roster.position, ("Grade can be changed", "Last modified (grade)"))
    if changeable_at is not None:
        words = defaultdict(list)
        for entry in going:
            words[entry.person.row[changeable_at]].append(entry.result.student)
        if {*words} - {"Yes"}:
            *rarer, usual = sorted(words, key=lambda word: len(words[word]))
            found = "".join(f'"{word}" for {some_of(words[word])}, and ' for word in rarer)
            found += f'"{usual}" for {"the rest" if rarer else "everyone"} in the upload'
            yield f'Moodle skips a student if "{roster.headings[changeable_at]}" says no. It says {found}.'
    # Moodle takes a cleared grade for 0, and so sees no change.
    touched = [one for one in going if graded_at is not None and one.person.row[graded_at] not in ("-", "")]
    if zeros := [one.result.student for one in touched if one.mark == 0 and not one.person.row[column.position]]:
        yield f"Moodle skips a 0 where a grade was once cleared. After the import, check: {some_of(zeros)}."
    yield (
        'In Moodle, tick "Allow updating records that have been modified more recently in Moodle than in the '
        'spreadsheet", or it may skip marks in silence.'
    )


def _as_csv(going: list[_Entry], roster: Roster, column: Column) -> bytes:
    kept = [k for k, name in enumerate(roster.meanings) if re.fullmatch(_KEPT_HEADINGS[roster.platform], name, re.I)]
    kept = sorted([*kept, column.position])
    rows = [roster.headings, *roster.about]
    for entry in going:
        rows.append(entry.person.row.copy())
        rows[-1][column.position] = points(entry.mark)
    buffer = io.StringIO()
    is_blackboard = roster.platform == "Blackboard"
    writer = csv.writer(buffer, quoting=csv.QUOTE_ALL if is_blackboard else csv.QUOTE_MINIMAL)
    writer.writerows([as_text(row[k]) for k in kept] for row in rows)
    # Canvas would take a byte-order mark for part of the first heading.
    return buffer.getvalue().encode("utf-8-sig" if is_blackboard else "utf-8", "replace")
