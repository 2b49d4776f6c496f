"""Mark one notebook's recorded answers against keys that are worked out afresh."""

import inspect
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from slrteach.display.text import listed
from slrteach.errors import DataError
from slrteach.homework.assignment import Assignment, Paper, set_paper
from slrteach.homework.identity import NO_STUDENT
from slrteach.homework.questions import Keyed, Verdict, Written
from slrteach.homework.record import Record
from slrteach.marking.doubt import Unmarkable, doubt_of
from slrteach.marking.submissions import Problem, Submission


@dataclass
class Work:
    """The answers to one assignment in one file."""

    file: str
    paper: Paper
    verdicts: dict[str, Verdict]
    # When the last answer was checked, or 0 with no answers, which makes that the copy to pass over.
    last_answer: int
    notes: list[str] = field(default_factory=list)
    # Wrong answers that earn their mark, each with the earlier wrong ones from which it rightly follows.
    followed: dict[str, list[str]] = field(default_factory=dict)

    def earns(self, question: str) -> bool:
        return self.verdicts[question].outcome == "right" or question in self.followed

    @property
    def score(self) -> int:
        return sum(map(self.earns, self.verdicts))

    @property
    def out_of(self) -> int:
        return len(self.verdicts) - len(self.written)

    @property
    def written(self) -> list[str]:
        return [name for name, question in self.paper.questions.items() if isinstance(question, Written)]


def mark(submission: Submission, known: Mapping[str, Assignment], follow_through: bool) -> Iterator[Work | Problem]:
    for name in dict.fromkeys(record.assignment for record in submission.records):
        # Sorting is stable, so of two things done in one millisecond the one lower in the notebook is the later.
        records = sorted((one for one in submission.records if one.assignment == name), key=lambda one: one.time)
        # Trying a friend's ID in the first cell, and answering nothing, must not give the work away.
        latest = next((record for record in reversed(records) if record.answers), records[-1])
        try:
            work = _work(submission, _paper(known, latest), records, latest)
        except DataError as problem:
            student = "" if latest.student == NO_STUDENT else latest.student
            yield Problem(submission.file, doubt_of(problem), student, name if name in known else "")
            continue
        if follow_through:
            _follow_through(work)
        yield work


def _work(submission: Submission, paper: Paper, records: list[Record], latest: Record) -> Work:
    own = [record for record in records if _whose(record) == _whose(latest)]
    answers = sorted((answer for record in own for answer in record.answers), key=lambda answer: answer.time)
    values = {answer.question: answer.value for answer in answers}
    verdicts = {name: question.judge(values.get(name)) for name, question in paper.questions.items()}
    work = Work(submission.file, paper, verdicts, answers[-1].time if answers else 0)
    if not values:
        work.notes.append("It has no answers at all.")
    elsewhere = {answer.question for record in records for answer in record.answers} - set(values)
    if lost := [name for name in paper.questions if name in elsewhere]:
        work.notes.append(f"Not counted, being checked under another ID or course: {listed(lost)}.")
    if _whose(records[-1]) != _whose(latest):
        last = records[-1]
        work.notes.append(f"It was then started as {last.student} in {last.course}, with no answers checked.")
    if submission.cells_with_errors and len(values) < len(verdicts):
        work.notes.append(f"Cells saved with an error: {submission.cells_with_errors}.")
    if submission.cells_not_run and len(values) < len(verdicts):
        work.notes.append(f"Answer cells saved without being run: {submission.cells_not_run}.")
    return work


def _whose(record: Record) -> tuple[str, str, int, str]:
    return record.student, record.course, record.version, record.data


def _paper(known: Mapping[str, Assignment], record: Record) -> Paper:
    if (assignment := known.get(record.assignment)) is None:
        name = record.assignment[:60]
        raise Unmarkable(f"Its assignment, {name!r}, is unknown.", "If it is your own, add --assignment FILE.py.")
    if record.version != assignment.version:
        raise Unmarkable(
            f"It answers version {record.version} of {assignment.name}, and this is version {assignment.version}.",
            "Mark it with the version that the student had.",
        )
    try:
        paper = set_paper(assignment, record.course, record.student)
    except Exception as error:  # A lecturer's own code may fail on one student's data; the rest must be marked.
        raise DataError(f"{assignment.name} fails for {record.student}: {type(error).__name__}: {error}") from None
    if paper.fingerprint != record.data:
        raise DataError(
            f"It was done on other data than those of {paper.student}: "
            "the recorded ID was edited, or the assignment has changed since."
        )
    return paper


def _follow_through(work: Work) -> None:
    keyed = {name: question for name, question in work.paper.questions.items() if isinstance(question, Keyed)}
    wrong = {name: work.verdicts[name].answer for name in keyed if work.verdicts[name].outcome == "wrong"}
    for name, answer in wrong.items():
        if (follows := keyed[name].follows) is None:
            continue
        needs = list(inspect.signature(follows).parameters)
        if unknown := [need for need in needs if need not in keyed]:
            raise DataError(f"In {work.paper.assignment.name}, {name} follows {unknown[0]}, which has no key.")
        causes = [need for need in needs if need in wrong]
        if not causes or not all(_is_possible(keyed[one], work.verdicts[one]) for one in (name, *causes)):
            continue
        try:
            with warnings.catch_warnings(action="error", category=RuntimeWarning):
                key = follows(**{need: wrong.get(need, keyed[need].key) for need in needs})
                if keyed[name].with_key(key).judge(answer).outcome == "right":
                    work.followed[name] = causes
        except (ArithmeticError, ValueError, TypeError, RuntimeWarning):
            continue  # Nothing follows from such as a leverage of 1.


def _is_possible(question: Keyed, verdict: Verdict) -> bool:
    """A negative sum of squares should have stopped the student, and zeros all the way down show nothing."""
    return not isinstance(verdict.answer, float) or verdict.answer * question.key > 0 or bool(verdict.slips)
