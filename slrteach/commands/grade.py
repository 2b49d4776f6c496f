"""Mark a folder of homework notebooks.

Writes a CSV gradebook, and beside it a web page with the written answers and
the class's most common slips. Subfolders are searched too. No student's code
is run: the answers saved in each notebook are checked against fresh keys.
"""

import argparse
from pathlib import Path

from slrteach.errors import DataError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="where the notebooks are")
    parser.add_argument("--course", required=True, metavar="NAME", help="the course name that students typed")
    parser.add_argument("--out", default="grades.csv", metavar="FILE", type=Path, help="default: grades.csv")
    parser.add_argument("--force", action="store_true", help="replace the gradebook and the page if they exist")
    parser.add_argument(
        "--assignment",
        action="append",
        default=[],
        metavar="FILE.py",
        type=Path,
        help="also mark the assignment of your own that this file defines; may be repeated",
    )


def run(arguments: argparse.Namespace) -> int:
    from slrteach.files import write_whole
    from slrteach.homework.identity import course_name
    from slrteach.marking.gradebook import gradebook
    from slrteach.marking.grading import grade
    from slrteach.marking.own_assignments import with_own
    from slrteach.marking.page import marking_page
    from slrteach.marking.submissions import read_folder

    folder, course = _folder(arguments.folder), course_name(arguments.course)
    book, page = _outputs(arguments.out, arguments.force)
    grades = grade(read_folder(folder, {book.resolve(), page.resolve()}), course, with_own(arguments.assignment))
    if not grades.marked and not grades.problems:
        raise DataError(f"There are no notebooks in '{folder}' or its subfolders.")
    for problem in grades.problems:
        print(f"Not marked: {problem.file}: {problem.reason}")
    if not grades.marked:
        # Most likely the wrong folder or a misspelt course, which must not cost an earlier gradebook.
        raise DataError(f"Nothing in '{folder}' could be marked for the course {course}, so no file was written.")
    for work in grades.marked:
        if work.notes:
            print(f"Marked, but worth a look: {work.file}: {' '.join(work.notes)}")
    write_whole(book, gradebook(grades))
    write_whole(page, marking_page(grades))
    print(f"Marked: {len(grades.marked)}. Not marked: {len(grades.problems)}.")
    print(f"Gradebook: {book}\nWritten answers and common slips: {page}")
    return 0


def _folder(given: Path) -> Path:
    if not given.exists():
        raise DataError(f"There is no folder '{given}'. Check its spelling, and which folder you are in.")
    if not given.is_dir():
        advice = "Unzip it, and" if given.suffix.casefold() == ".zip" else "Please"
        raise DataError(f"'{given}' is a file. {advice} name the folder that holds the notebooks.")
    return given


def _outputs(book: Path, force: bool) -> tuple[Path, Path]:
    if book.suffix.casefold() != ".csv":
        raise DataError(f"The gradebook is a CSV file, so --out must end in .csv, unlike '{book}'.")
    page = book.with_suffix(".html")
    for file in (book, page):
        if file.is_dir():
            raise DataError(f"'{file}' is a folder. Choose another name with --out.")
        if file.exists() and not force:
            raise DataError(f"'{file}' exists already. Choose another name with --out, or add --force to replace it.")
    return book, page
