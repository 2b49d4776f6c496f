"""A file of feedback for each student, under the name by which their platform returns it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

from slrteach.display.progress import with_progress
from slrteach.marking.claims import Claim
from slrteach.marking.feedback_forms import FORMS
from slrteach.marking.feedback_text import Feedback, about_failed_plots, on_result, on_unmarked
from slrteach.marking.file_names import Sender
from slrteach.marking.grading import Grades
from slrteach.marking.messages import some_of
from slrteach.marking.own_marks import TOTAL
from slrteach.marking.submissions import FEEDBACK_ENDING

LONGEST_NAME, LONGEST_STEM = 50, 150


@dataclass(frozen=True)
class _Letter:
    student: str
    sender: Sender | None
    assignment: str
    feedback: Feedback


def feedback_files(grades: Grades) -> tuple[dict[str, bytes], list[str]]:
    """The files by name, and what the lecturer should know before returning them."""
    letters = [
        _Letter(one.student, one.sender, one.assignment.name, on_result(one, grades.course)) for one in grades.marked
    ]
    files: dict[str, bytes] = {}
    taken: set[str] = set()
    by_hand = []
    for letter in with_progress([*letters, *_for_unmarked(grades)], "Writing feedback:"):
        if not (address := _address(letter.sender)):
            by_hand.append(letter.student)
        start, suffix = address or (f"{_safe(letter.student[:LONGEST_NAME])}_", ".html")
        ending = _safe(letter.assignment[:LONGEST_NAME]) + FEEDBACK_ENDING + suffix
        name, count = start + ending, 1
        while name.casefold() in taken:
            count += 1
            name = f"{start}{count}-{ending}"
        taken.add(name.casefold())
        files[name] = FORMS[suffix](letter.feedback)
    said = [f"Feedback files: {len(files)}."]
    if notices := len(files) - len(letters):
        said[0] += f" Of those, to say why a file was not marked: {notices}."
    said += about_failed_plots(letter.feedback for letter in letters)
    if by_hand:
        said.append(
            f"These students' pages have no name that a platform returns, so send them yourself: {some_of(by_hand)}."
        )
    if any(claim.match.is_group for claim in grades.claims):
        said.append("Moodle returns the pages for a group's folder to all of its members, who see each other's marks.")
    return files, said


def _for_unmarked(grades: Grades) -> Iterator[_Letter]:
    """For each student, or else each sender, who has no mark to show for their files."""
    results = {(result.student, result.assignment.name): result for result in grades.results}
    served = {(one.sender.key, one.assignment.name) for one in grades.marked if one.sender}
    theirs: dict[tuple[str, str, str], list[Claim]] = defaultdict(list)
    for claim in grades.problems:
        student, assignment = "" if claim.is_disputed else claim.student, claim.assignment or grades.main or "homework"
        result = results.get((student, assignment))
        is_served = result.score is not None if result else claim.sender and (claim.sender.key, assignment) in served
        if not is_served and (student or claim.sender):
            theirs[student, claim.sender.key if claim.sender else "", assignment].append(claim)
    for (student, _, assignment), claims in theirs.items():
        sender = max((claim.sender for claim in claims), key=lambda sender: bool(_address(sender)))
        reasons = dict.fromkeys(" ".join(doubt.told for doubt in claim.doubts) for claim in claims)
        comment = result.comment(TOTAL) if (result := results.get((student, assignment))) else ""
        label = sender.label if sender and not student else student
        yield _Letter(label, sender, assignment, on_unmarked([*reasons], comment, grades.course))


def _address(sender: Sender | None) -> tuple[str, str] | None:
    """How a file's name must begin and end to reach the sender, and to open there."""
    if not (sender and sender.stem and sender.key):
        return None
    start = _safe(sender.stem.replace(sender.name, sender.name[:LONGEST_NAME], 1)[:LONGEST_STEM]) + sender.joint
    if sender.platform != "Canvas":
        return start, ".html"
    # Canvas gives it the name of the file that was handed in. Text typed into its box is no file.
    own_name, is_folder, _ = sender.own_part.partition("/")
    suffix = ".zip" if is_folder else PurePosixPath(own_name).suffix.casefold()
    return (start, suffix) if suffix in FORMS and not sender.stem.endswith("_") else None


def _safe(text: str) -> str:
    return re.sub(r"[^\w .,'-]|^[ .]", "-", text)
