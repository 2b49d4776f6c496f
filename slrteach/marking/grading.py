"""Mark recorded answers against keys that are worked out afresh."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from slrteach.display.text import listed
from slrteach.errors import DataError
from slrteach.homework.assignment import Assignment, Paper, set_paper
from slrteach.homework.identity import NO_COURSE, NO_STUDENT
from slrteach.homework.questions import Verdict, Written
from slrteach.homework.record import Record
from slrteach.marking.submissions import Problem, Submission


@dataclass
class Marked:
    """One student's work on one assignment."""

    file: str
    paper: Paper
    verdicts: dict[str, Verdict]
    # When the last answer was checked, or 0 with no answers, which makes that the copy to pass over.
    last_answer: int
    notes: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return sum(verdict.outcome == "right" for verdict in self.verdicts.values())

    @property
    def out_of(self) -> int:
        return sum(not isinstance(question, Written) for question in self.paper.questions.values())


@dataclass(frozen=True)
class Grades:
    course: str
    marked: list[Marked]
    problems: list[Problem]


def grade(files: Iterable[Submission | Problem], course: str, known: Mapping[str, Assignment]) -> Grades:
    problems: list[Problem] = []
    copies: dict[tuple[int, str], list[Marked]] = {}
    for found in files:
        if isinstance(found, Problem):
            problems.append(found)
            continue
        for name in dict.fromkeys(record.assignment for record in found.records):
            try:
                work = _mark(found, _assignment(name, known))
                _require_owner(work, course)
                copies.setdefault((list(known).index(name), work.paper.student), []).append(work)
            except DataError as problem:
                problems.append(Problem(found.file, str(problem)))
    marked = [_latest(copies[key], problems) for key in sorted(copies)]
    return Grades(course, marked, sorted(problems, key=lambda problem: problem.file))


def _assignment(name: str, known: Mapping[str, Assignment]) -> Assignment:
    if name not in known:
        raise DataError(f"Its assignment, {name[:60]!r}, is unknown. If it is your own, add --assignment FILE.py.")
    return known[name]


def _mark(submission: Submission, assignment: Assignment) -> Marked:
    records = [record for record in submission.records if record.assignment == assignment.name]
    # Sorting is stable, so of two things done in one millisecond the one lower in the notebook is the later.
    records.sort(key=lambda record: record.time)
    # Trying a friend's ID in the first cell, and answering nothing, must not give the work away.
    latest = next((record for record in reversed(records) if record.answers), records[-1])
    paper = _paper(assignment, latest)
    own = [record for record in records if _whose(record) == _whose(latest)]
    answers = sorted((answer for record in own for answer in record.answers), key=lambda answer: answer.time)
    values = {answer.question: answer.value for answer in answers}
    verdicts = {name: question.judge(values.get(name)) for name, question in paper.questions.items()}
    work = Marked(submission.file, paper, verdicts, answers[-1].time if answers else 0)
    elsewhere = {answer.question for record in records for answer in record.answers} - set(values)
    if lost := [name for name in paper.questions if name in elsewhere]:
        work.notes.append(f"Not counted, being checked under another ID or course: {listed(lost)}.")
    if _whose(records[-1]) != _whose(latest):
        last = records[-1]
        work.notes.append(f"It was then started as {last.student} in {last.course}, with no answers checked.")
    if submission.cells_not_run and len(values) < len(verdicts):
        work.notes.append(f"Answer cells saved without being run: {submission.cells_not_run}.")
    return work


def _whose(record: Record) -> tuple[str, str, int, str]:
    return record.student, record.course, record.version, record.data


def _paper(assignment: Assignment, record: Record) -> Paper:
    if record.version != assignment.version:
        raise DataError(
            f"It answers version {record.version} of {assignment.name}, and this is version {assignment.version}. "
            "Mark it with the version that the student had."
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


def _require_owner(work: Marked, course: str) -> None:
    paper = work.paper
    would_score = f"On those data it has {work.score} of {work.out_of} right."
    if paper.student == NO_STUDENT:
        raise DataError(f"No student ID was typed, so it was done on practice data. {would_score}")
    if paper.course != course:
        typed = "no course name" if paper.course == NO_COURSE else f"the course {paper.course}"
        raise DataError(f"Wrong course: {paper.student} typed {typed}, not {course}. {would_score}")


def _latest(copies: list[Marked], problems: list[Problem]) -> Marked:
    kept = max(copies, key=lambda work: work.last_answer)
    for other in copies:
        if other is not kept:
            kept.notes.append(f"{other.file} has the same ID, and {other.score} of {other.out_of} right.")
            why = "has the same answers" if other.verdicts == kept.verdicts else "was answered later"
            reason = f"Duplicate: {kept.file} is also {kept.paper.student}'s and {why}, so that one was marked."
            problems.append(Problem(other.file, reason))
    return kept
