"""What the lecturer reads in the terminal."""

from collections.abc import Iterator

from slrteach.display.text import listed
from slrteach.marking.gradebook import points
from slrteach.marking.grading import Grades
from slrteach.marking.own_marks import OwnMarks
from slrteach.marking.roster import Roster

MOST_NAMED = 10


def about_roster(roster: Roster) -> str:
    kind = f"a {roster.platform} export" if roster.platform else "a plain list"
    return f"Roster: {kind}. Students: {len(roster.people)}. Their IDs are from: {', '.join(roster.id_headings)}."


def about_students(grades: Grades) -> Iterator[str]:
    for result in grades.results:
        if result.flags:
            yield f"Marked, but worth a look: {result.file or result.student}: {' '.join(result.flags)}"
    for result in grades.missing:
        yield f"Missing: {result.described}: {result.assignment.name}"
    if grades.unchecked:
        yield f"Marked on the typed ID alone, as the file's name leads to no one on the roster: {grades.unchecked}."
    if unclaimed := [f"{mark.student} ({mark.question})" for mark in grades.unclaimed]:
        named = listed(unclaimed[:MOST_NAMED], len(unclaimed))
        yield f"Your entries that match no marked work, and do not count: {named}."


def about_changes(before: OwnMarks, after: OwnMarks) -> Iterator[str]:
    for old, new in after.changes_from(before):
        was, now = ("no mark" if mark is None else points(mark) for mark in (old.mark, new.mark))
        yield f"Changed by a later entry in --marks: {old.student} ({old.question}), from {was} to {now}."


def counts(grades: Grades, has_roster: bool) -> Iterator[str]:
    missing = f" Missing: {len(grades.missing)}." if has_roster else ""
    yield f"Marked: {len(grades.marked)}. Not marked: {len(grades.problems)}.{missing}"
    written = [result.given(name) is not None for result in grades.marked for name in result.written]
    if any(written):
        yield f"Written answers with your mark: {sum(written)} of {len(written)}."
    elif written:
        yield "No written answer has a mark of yours. Give those on the marking page, and save them."
