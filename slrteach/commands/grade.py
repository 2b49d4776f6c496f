"""Mark a class's homework notebooks, in a folder or in a platform's zip.

Writes a CSV gradebook, and beside it a web page on which you mark the written
answers. Save your marks from that page, and run the command again with --force
to count them. No student's code is run: the answers saved in each notebook are
checked against fresh keys.
"""

import argparse
import json
import math
from pathlib import Path
from typing import TYPE_CHECKING

from slrteach.errors import DataError

if TYPE_CHECKING:
    from slrteach.marking.grading import Grades


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="FOLDER_OR_ZIP", type=Path, help="where the notebooks are")
    add("--course", required=True, metavar="NAME", help="the course name that students typed")
    add("--out", default="grades.csv", metavar="FILE", type=Path, help="default: grades.csv")
    add("--roster", metavar="EXPORT", type=Path, help="your platform's gradebook or worksheet, or a list of IDs")
    add("--by-sender", action="store_true", help="credit a file to its sender if its ID is not on the roster")
    add("--upload", metavar="FILE", type=Path, help="write the CSV file that the roster's platform imports")
    add("--column", metavar="NAME", help="the platform's column for these marks; those in it are replaced")
    add("--points", metavar="N", type=float, help="what that column is out of, if the export does not say")
    add("--feedback", metavar="FOLDER", type=Path, help="write a page for each student; a name in .zip gives a zip")
    add("--follow-through", action="store_true", help="give a mark for right working from an earlier wrong answer")
    add(
        "--marks",
        action="append",
        default=[],
        metavar="FILE.json",
        type=Path,
        help="marks saved from the marking page, if they are not beside the gradebook; may be repeated",
    )
    add("--force", action="store_true", help="replace what an earlier run wrote; your own marks are kept")
    add(
        "--assignment",
        action="append",
        default=[],
        metavar="FILE.py",
        type=Path,
        help="also mark the assignment of your own that this file defines; may be repeated",
    )


def run(arguments: argparse.Namespace) -> int:
    from slrteach.files import write_whole, zipped
    from slrteach.homework.identity import course_name
    from slrteach.marking import messages
    from slrteach.marking.columns import choose_column
    from slrteach.marking.download import entries
    from slrteach.marking.feedback import feedback_files
    from slrteach.marking.gradebook import gradebook
    from slrteach.marking.grading import grade
    from slrteach.marking.outputs import require_free
    from slrteach.marking.own_assignments import with_own
    from slrteach.marking.own_marks import OwnMarks, free_marks_file, marks_files, marks_name, read_marks
    from slrteach.marking.page import marking_page
    from slrteach.marking.roster import read_roster
    from slrteach.marking.submissions import FEEDBACK_ENDING, read_submissions
    from slrteach.marking.upload import upload

    _check_flags(arguments)
    source, course, book, feedback = arguments.folder, course_name(arguments.course), arguments.out, arguments.feedback
    page, marks_file = book.with_suffix(".html"), book.with_name(marks_name(course))
    is_zipped = feedback is not None and feedback.suffix.casefold() == ".zip"
    outputs = [(book, "--out"), (page, "--out")]
    outputs += [(arguments.upload, "--upload")] * bool(arguments.upload) + [(feedback, "--feedback")] * is_zipped
    beside = marks_files(book.parent, course)
    inputs = [path for path in (source, arguments.roster, *arguments.assignment, *arguments.marks, *beside) if path]
    require_free(outputs, inputs, arguments.force)

    roster = read_roster(arguments.roster) if arguments.roster else None
    if roster:
        print(messages.about_roster(roster))
    column = choose_column(roster, arguments.column) if roster and arguments.upload else None
    kept = OwnMarks(mark for file in beside for mark in read_marks(file, course, may_be_anothers=file != marks_file))
    own = OwnMarks(kept.entries + [mark for file in arguments.marks for mark in read_marks(file, course)])
    not_homework = {path.resolve() for path in (*inputs, *dict(outputs))}
    files = read_submissions(entries(source, not_homework))
    known = with_own(arguments.assignment)
    how = {"follow_through": arguments.follow_through, "by_sender": arguments.by_sender}
    grades = grade(files, course, known, roster=roster, own=own, **how)
    about_ids = messages.about_ids(grades, roster)
    _report_problems(grades, source, about_ids)

    contents = {book: gradebook(grades), page: marking_page(grades, about_ids)}
    said: list[str] = []
    if roster and column:
        contents[arguments.upload], said = upload(grades, roster, column, arguments.points)
    by_name, about_feedback = feedback_files(grades) if feedback else ({}, [])
    said += about_feedback
    if is_zipped:
        contents[feedback] = zipped(by_name)
    elif feedback:
        pages = {feedback / name: content for name, content in by_name.items()}
        require_free(outputs + [(file, "--feedback") for file in pages], inputs, arguments.force)
        contents |= pages
        if older := sorted({*feedback.rglob(f"*{FEEDBACK_ENDING}*")} - {*pages}):
            said.append(
                f"Pages in {feedback} from an earlier run, and not renewed: {', '.join(f.name for f in older)}."
            )
    if own.entries != kept.entries:
        # What --marks brings is kept beside the gradebook, in a new file, so that the next run has it too.
        contents[free_marks_file(book.parent, course)] = json.dumps(own.saved(course), indent=1).encode("ascii")
    for file, content in contents.items():
        write_whole(file, content)

    for line in (*messages.about_students(grades), *messages.about_changes(kept, own)):
        print(line)
    said = [*messages.counts(grades), *filter(None, [about_ids]), *said]
    print(*said, f"Gradebook: {book}", f"Marking page: {page}", sep="\n")
    for label, path in (("To import", arguments.upload), ("Feedback", feedback)):
        if path:
            print(f"{label}: {path}")
    return 0


def _check_flags(arguments: argparse.Namespace) -> None:
    from slrteach.marking.outputs import require_csv

    require_csv(arguments.out, "--out")
    require_csv(arguments.upload, "--upload")
    if arguments.upload and not arguments.roster:
        raise DataError("--upload needs --roster, with the gradebook that you exported from the same platform.")
    if arguments.by_sender and not arguments.roster:
        raise DataError("--by-sender needs --roster, with the class list in which to find each sender.")
    if not arguments.upload and (arguments.column, arguments.points) != (None, None):
        raise DataError("--column and --points describe the upload. Add --upload FILE.csv.")
    if arguments.points is not None and not 0 < arguments.points < math.inf:
        raise DataError("--points is what the platform's column is out of, so it must be above 0.")


def _report_problems(grades: "Grades", source: Path, about_ids: str) -> None:
    if not grades.results and not grades.problems:
        raise DataError(f"There are no notebooks in '{source}' or its subfolders.")
    for line in dict.fromkeys(f"Not marked: {problem.file}: {problem.reason}" for problem in grades.problems):
        print(line)
    if not any(result.file for result in grades.marked):
        # Most likely the wrong folder, roster or course, which must not cost an earlier gradebook.
        nothing = f"Nothing in '{source}' could be marked for the course {grades.course}, so no file was written."
        raise DataError(f"{nothing} {about_ids}".strip())
