"""What the lecturer reads in the terminal."""

from collections.abc import Iterator

from slrteach.display.text import listed
from slrteach.marking.gradebook import points
from slrteach.marking.grading import Grades
from slrteach.marking.own_marks import OwnMarks
from slrteach.marking.roster import Roster

MOST_NAMED = 10


def some_of(names: list[str]) -> str:
    return listed(names[:MOST_NAMED], len(names))


def about_roster(roster: Roster) -> str:
    kind = f"a {roster.platform} export" if roster.platform else "a plain list"
    return f"Roster: {kind}. Students: {len(roster.people)}. Their IDs are from: {', '.join(roster.id_headings)}."


def about_ids(grades: Grades, roster: Roster | None) -> str:
    """Where typed IDs cannot give everyone their mark, what would."""
    wanting = [claim for claim in grades.claims if claim.work and claim.match.wants_sender]
    unknown = [claim for claim in grades.problems if claim.typed and claim.match.doubt]
    said = []
    if roster and grades.lacks_ids and unknown and (wanting or not any(c.match.is_credited for c in grades.claims)):
        said.append(
            f"The roster lacks the kind of ID that students typed, such as {unknown[0].typed}: "
            f"it has only {listed(roster.id_headings)}."
        )
    if wanting:
        members = " A group's file then counts for each member." * any(claim.match.is_group for claim in wanting)
        said.append(f"To credit each file to the sender that its name gives, add --by-sender.{members}")
    elif said:
        said.append("Give --roster a list that has those IDs.")
    return " ".join(said)


def about_students(grades: Grades) -> Iterator[str]:
    for result in grades.results:
        if result.flags:
            yield f"Marked, but worth a look: {result.file or result.student}: {' '.join(result.flags)}"
    for result in grades.missing:
        yield f"Missing: {result.described}: {result.assignment.name}"
    if unchecked := sum(claim.match.is_unchecked for claim in grades.claims if not claim.doubts):
        yield f"Marked on the typed ID alone, as the file's name leads to no one on the roster: {unchecked}."
    if unclaimed := [f"{mark.student} ({mark.question})" for mark in grades.unclaimed]:
        yield f"Your entries that match no marked work, and do not count: {some_of(unclaimed)}."


def about_changes(before: OwnMarks, after: OwnMarks) -> Iterator[str]:
    for old, new in after.changes_from(before):
        was, now = ("no mark" if mark is None else points(mark) for mark in (old.mark, new.mark))
        yield f"Changed by a later entry in --marks: {old.student} ({old.question}), from {was} to {now}."


def tally(grades: Grades) -> str:
    """Students and files are counted apart, since one student may have sent several, and a file may be no one's."""
    total, marked, missing = len(grades.results), len(grades.marked), len(grades.missing)
    is_mixed = len({result.assignment.name for result in grades.results}) > 1
    return (
        f"Students{', once for each assignment' * is_mixed}: {total}. Marked: {marked}. "
        f"Not marked: {total - marked - missing}.{f' Missing: {missing}.' * bool(missing)} "
        f"Files that were not marked: {len({claim.file for claim in grades.problems})}."
    )


def counts(grades: Grades) -> Iterator[str]:
    yield tally(grades)
    written = [result.given(name) is not None for result in grades.marked for name in result.written]
    if any(written):
        yield f"Written answers with your mark: {sum(written)} of {len(written)}."
    elif written:
        yield "No written answer has a mark of yours. Give those on the marking page, and save them."
