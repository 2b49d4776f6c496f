"""Give each file to a student, or say why not: no one gets two marks, and no ID earns a mark for two senders."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from slrteach.display.text import listed
from slrteach.homework.identity import NO_COURSE, NO_STUDENT
from slrteach.marking.doubt import Doubt
from slrteach.marking.file_names import Sender
from slrteach.marking.matching import ClassList, Match
from slrteach.marking.roster import Person
from slrteach.marking.submissions import Problem
from slrteach.marking.work import Work


@dataclass
class Claim:
    """A file, and the student whose it seems to be. It is marked for them unless there are `doubts`."""

    file: str
    assignment: str
    typed: str
    # Empty unless a result can be kept under it.
    student: str
    sender: Sender | None
    match: Match
    work: Work | None
    doubts: list[Doubt]
    # Another sender's file has the same ID in it, and nothing says whose that is.
    shares_id: bool = False
    # So `student` may not be this file's sender.
    is_disputed: bool = False

    @property
    def whose(self) -> Person | str:
        return self.match.person or self.student

    @property
    def label(self) -> str:
        """Whatever helps the lecturer to find the student."""
        return self.student or self.typed or (self.sender.label if self.sender else "")

    @property
    def reason(self) -> str:
        score = [f"On those data it has {self.work.score} of {self.work.out_of} right."] if self.work else []
        return " ".join([*(doubt.reason for doubt in self.doubts), *score])


def typed_in(found: Work | Problem) -> str:
    typed = found.student if isinstance(found, Problem) else found.paper.student
    return "" if typed == NO_STUDENT else typed


def claims_on(found: Work | Problem, sender: Sender | None, class_list: ClassList | None, course: str) -> list[Claim]:
    typed, claims = typed_in(found), []
    if isinstance(found, Problem):
        work, assignment, doubts = None, found.assignment, [found.doubt]
    else:
        work, assignment, doubts = found, found.paper.assignment.name, [*_faults(found, course)]
    for match in class_list.matches(typed, found.file, sender) if class_list else [Match(None)]:
        student = typed if class_list is None else class_list.id_of(match.person) if match.person else ""
        all_doubts = [*doubts, *filter(None, [match.doubt])]
        claims.append(Claim(found.file, assignment, typed, student, sender, match, work, all_doubts))
    return claims


def _faults(work: Work, course: str) -> Iterator[Doubt]:
    paper = work.paper
    if paper.student == NO_STUDENT:
        fault = "No student ID was typed, so it was done on practice data."
        yield Doubt(fault, fault)
    elif paper.course != course:
        given = "no course name" if paper.course == NO_COURSE else f"the course {paper.course}"
        yield Doubt(f"Wrong course: {paper.student} typed {given}, not {course}.", f"It has {given}, not {course}.")


def settle(claims: list[Claim], main: str | None) -> None:
    """`main` is the assignment that was set, which a file that could not be read is taken to be for."""
    rivals: dict[tuple[str | None, Person | str], list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.typed and not claim.match.is_borrowed:
            for owner in {claim.typed, claim.whose} - {""}:
                rivals[claim.assignment or main, owner].append(claim)
    for same in rivals.values():
        _refuse_shared_id(same)
    copies: dict[tuple[str, Person | str], list[Claim]] = defaultdict(list)
    for claim in claims:
        if not claim.doubts:
            copies[claim.assignment, claim.whose].append(claim)
    for same in copies.values():
        _keep_last_try(same)
    _note_other_ids([claim for claim in claims if not claim.doubts and not claim.match.is_group])


def _note_other_ids(marked: list[Claim]) -> None:
    """One sender with marks for two students may be a group that the roster does not show, or may not."""
    students: dict[tuple[str, str], list[Claim]] = defaultdict(list)
    for claim in marked:
        if claim.sender:
            students[claim.assignment, claim.sender.key].append(claim)
    for same in (same for same in students.values() if len(same) > 1):
        for claim in same:
            assert claim.work is not None
            claim.work.notes.append(f"Its sender has files that count for {listed([one.student for one in same])}.")


def _refuse_shared_id(same: list[Claim]) -> None:
    labels = {claim.sender.key: claim.sender.label for claim in same if claim.sender}
    if len(labels) < 2:
        return
    for claim in same:
        claim.shares_id = True
        claim.is_disputed |= len({one.sender.key for one in same if one.sender and one.whose == claim.whose}) > 1
        if not claim.doubts:
            shared = f"The ID {claim.typed} is in files from {listed([*labels.values()])}."
            claim.doubts.append(Doubt(shared, "The ID in it is also in a file that someone else handed in."))


def _keep_last_try(same: list[Claim]) -> None:
    works = {claim.file: claim.work for claim in same if claim.work}
    last = max(same, key=lambda claim: (not claim.match.is_credited, works[claim.file].last_answer))
    kept = works[last.file]
    for claim in same:
        if claim is not last:
            other = works[claim.file]
            its_id = "the same ID" if claim.typed == last.typed else f"the ID {claim.typed}"
            kept.notes.append(f"{other.file} has {its_id}, and {other.score} of {other.out_of} right.")
            why = "has the same answers" if other.verdicts == kept.verdicts else "was answered later"
            why = "has an ID from the roster" if claim.match.is_credited > last.match.is_credited else why
            duplicate = f"Duplicate: {kept.file} is also {claim.student}'s and {why}, so that one was marked."
            claim.doubts.append(Doubt(duplicate, f"Another of your files {why}, and that one was marked."))
