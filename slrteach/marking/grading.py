"""From a download's files to a result for each student, and a reason for each file that was not marked."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from slrteach.homework.assignment import Assignment
from slrteach.marking.claims import Claim, claims_on, settle, typed_in
from slrteach.marking.file_names import senders
from slrteach.marking.matching import ClassList
from slrteach.marking.own_marks import TOTAL, Mark, OwnMarks
from slrteach.marking.results import Result
from slrteach.marking.roster import Person, Roster
from slrteach.marking.submissions import Problem, Submission
from slrteach.marking.work import Work, mark
from slrteach.marking.worksheet import is_late, unusual_states


@dataclass(frozen=True)
class Grades:
    course: str
    own: OwnMarks
    results: list[Result]
    claims: list[Claim]
    # The assignment that most files answer, if there is one.
    main: str | None
    # Whether most of the typed IDs are not on the roster.
    lacks_ids: bool

    @property
    def problems(self) -> list[Claim]:
        return sorted((claim for claim in self.claims if claim.doubts), key=lambda claim: claim.file)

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


def grade(
    files: Iterable[Submission | Problem],
    course: str,
    known: Mapping[str, Assignment],
    *,
    roster: Roster | None,
    own: OwnMarks,
    follow_through: bool,
    by_sender: bool,
) -> Grades:
    found = [
        one for file in files for one in ([file] if isinstance(file, Problem) else mark(file, known, follow_through))
    ]
    works = [one for one in found if isinstance(one, Work)]
    counts = Counter(work.paper.assignment.name for work in works)
    main = next((name for name, count in counts.items() if count > len(works) / 2), None)
    sent_by = senders([one.file for one in found])
    sent = [(typed_in(one), sent_by.get(one.file)) for one in found]
    class_list = ClassList(roster, sent, by_sender=by_sender) if roster else None
    claims = [claim for one in found for claim in claims_on(one, sent_by.get(one.file), class_list, course)]
    settle(claims, main)

    results = []
    for name in (name for name in known if name in counts):
        model = next(work for work in works if work.paper.assignment.name == name)
        # A stray notebook of another assignment does not make the rest of the class miss that one.
        results += _results(claims, model, own, class_list, is_set=main in (None, name))
    _note_statuses([result for result in results if result.is_accepted])
    is_listed = [class_list.has(typed) for typed, _ in sent if class_list and typed]
    return Grades(course, own, results, claims, main, lacks_ids=sum(is_listed) < len(is_listed) / 2)


def _results(
    claims: list[Claim], model: Work, own: OwnMarks, class_list: ClassList | None, *, is_set: bool
) -> list[Result]:
    assignment = model.paper.assignment
    results: dict[Person | str, Result] = {}
    if class_list and is_set:
        results |= {one: Result(class_list.id_of(one), own, model, one) for one in class_list.roster.people}
    # A file that could not be read is taken to be for the assignment that was set.
    names = (assignment.name, "") if is_set else (assignment.name,)
    theirs = [claim for claim in claims if claim.student and claim.assignment in names]
    # The last of a student's files stands for them: the one that was marked, or else one that could be read.
    for claim in sorted(theirs, key=lambda claim: (not claim.doubts, claim.work is not None)):
        sender = None if claim.is_disputed else claim.sender
        result = Result(claim.student, own, model, claim.match.person, sender, claim.file, is_accepted=not claim.doubts)
        # Work under a classmate's ID is on the classmate's data, and must not reach this student's feedback.
        if claim.work and not (claim.match.is_borrowed or claim.shares_id):
            result.work, result.is_credited = claim.work, claim.match.is_credited
            if claim.typed and not (class_list and class_list.has(claim.typed)):
                result.aliases.append(claim.typed)
            if result.is_accepted:
                result.notes = [*dict.fromkeys(filter(None, [claim.match.note, *claim.work.notes]))]
        results[claim.whose] = result
    for result in results.values():
        result.aliases += class_list.own_ids(result.person) if class_list and result.person else []
    return sorted(results.values(), key=lambda result: result.student)


def _note_statuses(accepted: list[Result]) -> None:
    statuses = [result.person.status if result.person else "" for result in accepted]
    for result, status, state in zip(accepted, statuses, unusual_states(statuses), strict=True):
        if is_late(status) or (result.sender and result.sender.is_late):
            result.notes.append("Handed in late.")
        if state:
            result.notes.append(f'Its status in Moodle is "{state}".')
