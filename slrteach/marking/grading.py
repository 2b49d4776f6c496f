"""From a download's files to a result for each student, and a reason for each file that was not marked."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from slrteach.display.text import listed
from slrteach.homework.assignment import Assignment
from slrteach.homework.identity import NO_COURSE, NO_STUDENT
from slrteach.marking.file_names import Sender, senders
from slrteach.marking.matching import ClassList, Match
from slrteach.marking.own_marks import TOTAL, Mark, OwnMarks
from slrteach.marking.results import Result
from slrteach.marking.roster import Person, Roster
from slrteach.marking.submissions import Problem, Submission
from slrteach.marking.work import Work, mark


@dataclass(frozen=True)
class Grades:
    course: str
    own: OwnMarks
    results: list[Result]
    problems: list[Problem]
    # The assignment that most files answer, if there is one.
    main: str | None
    # How many files were marked on the typed ID alone, although there is a roster.
    unchecked: int

    @property
    def marked(self) -> list[Result]:
        return [result for result in self.results if result.score is not None]

    @property
    def missing(self) -> list[Result]:
        return [result for result in self.results if result.score is None and not result.file]

    @property
    def unclaimed(self) -> list[Mark]:
        """The lecturer's entries for these assignments that belong to no one here, and so count for nothing."""
        names = {result.assignment.name for result in self.results}
        claimed = {
            (result.assignment.name, question, one)
            for result in self.results
            for question in (*result.written, TOTAL)
            for one in result.ids
        }
        return [
            mark for mark in self.own.entries if mark.assignment in names and mark.key not in claimed and mark.is_set
        ]


@dataclass
class _Claim:
    """A file, and the student whose it seems to be. `doubt` is why it is not marked for them."""

    file: str
    assignment: str
    # Empty unless a result can be kept under it. The label falls back on whatever helps the lecturer to find them.
    student: str
    label: str
    sender: Sender | None
    match: Match
    work: Work | None
    doubt: str

    @property
    def whose(self) -> Person | str:
        return self.match.person or self.student


def grade(
    files: Iterable[Submission | Problem],
    course: str,
    known: Mapping[str, Assignment],
    *,
    roster: Roster | None,
    own: OwnMarks,
    follow_through: bool,
) -> Grades:
    found = [
        one for file in files for one in ([file] if isinstance(file, Problem) else mark(file, known, follow_through))
    ]
    works = [one for one in found if isinstance(one, Work)]
    sent_by = senders([one.file for one in found])
    class_list = ClassList(roster, (work.paper.student for work in works), sent_by.values()) if roster else None
    claims = [_claim(one, sent_by.get(one.file), class_list, course) for one in found]

    copies: dict[tuple[str, Person | str], list[_Claim]] = defaultdict(list)
    for claim in claims:
        if not claim.doubt:
            copies[claim.assignment, claim.whose].append(claim)
    for same in copies.values():
        _settle_duplicates(same)

    counts = Counter(work.paper.assignment.name for work in works)
    main = next((name for name, count in counts.items() if count > len(works) / 2), None)
    results = []
    for name in (name for name in known if name in counts):
        model = next(work for work in works if work.paper.assignment.name == name)
        # A stray notebook of another assignment does not make the rest of the class miss that one.
        results += _results(claims, model, own, class_list, is_set=main in (None, name))
    problems = [Problem(claim.file, claim.doubt, claim.label, claim.assignment) for claim in claims if claim.doubt]
    unchecked = sum(claim.match.is_unchecked for claim in claims if not claim.doubt)
    return Grades(course, own, results, sorted(problems, key=lambda problem: problem.file), main, unchecked)


def _claim(found: Work | Problem, sender: Sender | None, class_list: ClassList | None, course: str) -> _Claim:
    if isinstance(found, Problem):
        work, assignment, typed, doubt = None, found.assignment, found.student, found.reason
    else:
        work, assignment, typed, doubt = found, found.paper.assignment.name, found.paper.student, ""
        if typed == NO_STUDENT:
            typed, doubt = "", "No student ID was typed, so it was done on practice data."
        elif (its_course := work.paper.course) != course:
            given = "no course name" if its_course == NO_COURSE else f"the course {its_course}"
            doubt = f"Wrong course: {typed} typed {given}, not {course}."
    match = class_list.match(typed, found.file, sender) if class_list else Match(None)
    doubt = f"{doubt} {match.doubt}".strip()
    if work and doubt:
        doubt += f" On those data it has {work.score} of {work.out_of} right."
    student = typed
    if class_list:
        student = class_list.id_of(match.person) if match.person else ""
    label = student or typed or (sender.label if sender else "")
    return _Claim(found.file, assignment, student, label, sender, match, work, doubt)


def _settle_duplicates(same: list[_Claim]) -> None:
    """One student's last try counts. If two students sent the same ID, nothing says whose it is."""
    works = {claim.file: claim.work for claim in same if claim.work}
    if len({claim.sender.key for claim in same if claim.sender}) > 1:
        names = listed([*dict.fromkeys(claim.sender.label for claim in same if claim.sender)])
        for claim in same:
            work, claim.sender, claim.match = works[claim.file], None, replace(claim.match, is_borrowed=True)
            claim.doubt = (
                f"The ID {claim.student} is in files from {names}. This one has {work.score} of {work.out_of} right."
            )
        return
    last = max(same, key=lambda claim: works[claim.file].last_answer)
    kept = works[last.file]
    for claim in same:
        if claim is not last:
            other = works[claim.file]
            kept.notes.append(f"{other.file} has the same ID, and {other.score} of {other.out_of} right.")
            why = "has the same answers" if other.verdicts == kept.verdicts else "was answered later"
            claim.doubt = f"Duplicate: {kept.file} is also {claim.student}'s and {why}, so that one was marked."


def _results(
    claims: list[_Claim], model: Work, own: OwnMarks, class_list: ClassList | None, *, is_set: bool
) -> list[Result]:
    assignment = model.paper.assignment
    results: dict[Person | str, Result] = {}
    if class_list and is_set:
        results |= {one: Result(class_list.id_of(one), own, model, one) for one in class_list.roster.people}
    # A file that could not be read is taken to be for the assignment that was set.
    names = (assignment.name, "") if is_set else (assignment.name,)
    theirs = [claim for claim in claims if claim.student and claim.assignment in names]
    # The last of a student's files stands for them: the one that was marked, or else one that could be read.
    for claim in sorted(theirs, key=lambda claim: (not claim.doubt, claim.work is not None)):
        person, sender = claim.match.person, claim.sender
        result = Result(claim.student, own, model, person, sender, claim.file, is_accepted=not claim.doubt)
        # Work under a classmate's ID is on the classmate's data, and must not reach this student's feedback.
        result.work = None if claim.match.is_borrowed else claim.work
        if claim.work and result.is_accepted:
            is_late = (sender and sender.is_late) or (person and person.is_late)
            result.notes = [*filter(None, [claim.match.note, "Handed in late." if is_late else ""]), *claim.work.notes]
        results[claim.whose] = result
    for result in results.values():
        result.aliases = class_list.own_ids(result.person) if class_list and result.person else []
    return sorted(results.values(), key=lambda result: result.student)
