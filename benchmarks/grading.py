"""Time `slrteach grade` against running the notebooks: python benchmarks/grading.py

The targets are that 300 submissions are marked in less time than five are executed, and that from a zip, with a roster
and a feedback page for each, they take less time than ten. The 300 are full-sized files, pictures included, each with
its own ID, spread over all the assignments. The marking is a whole command, from starting Python to the last file
written. Exits with 1 if a target is missed.

First it gives the processor time that the plots add to the feedback for a class of 500. `--plots` stops there.
"""

import copy
import csv
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

import slrteach as slr
from slrteach.homework.assignment import set_paper
from slrteach.homework.catalogue import BUILT_IN
from slrteach.homework.pictures import picture_of
from slrteach.homework.record import MIME_TYPE

from support.filling_in import COURSE, executed, filled_in, worked

SUBMISSIONS = 300
ROUNDS = 3
LARGE_CLASS, STUDENTS_TIMED = 500, 25


def answered(name: str, student: str) -> nbformat.NotebookNode:
    return filled_in(name, student, worked(name, student)[0])


def as_another_student(model: nbformat.NotebookNode, name: str, student: str) -> nbformat.NotebookNode:
    """An executed notebook with this student's records in it, which saves running 300 kernels."""
    hw = slr.homework.start(name, student=student, course=COURSE)
    checks = {q: hw.check(q, answer) for q, answer in worked(name, student)[0].items()}
    shown = [hw, *(checks[q] if q in checks else hw.check(q, "A few sentences.") for q in hw.questions), hw.progress()]
    notebook = copy.deepcopy(model)
    outputs = [out for cell in notebook.cells for out in cell.get("outputs", []) if MIME_TYPE in out.get("data", {})]
    for output, item in zip(outputs, shown, strict=True):
        output.data[MIME_TYPE] = item._record()
    return notebook


def time_marking(source: Path, book: Path, *flags: str | Path) -> float:
    command = [sys.executable, "-m", "slrteach", "grade", source, "--course", COURSE, "--out", book, "--force", *flags]
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    seconds = time.perf_counter() - began
    with book.open(encoding="utf-8", newline="") as file:
        if [row["percent"] for row in csv.DictReader(file) if row["file"]] != ["100.0"] * SUBMISSIONS:
            sys.exit("The gradebook is wrong, so its speed means nothing.")
    return seconds


def time_executing(names: list[str]) -> float:
    notebooks = [answered(name, "s0") for name in names]
    began = time.perf_counter()
    for notebook in notebooks:
        executed(notebook)
    return time.perf_counter() - began


def report_plots(name: str) -> None:
    papers = [set_paper(BUILT_IN[name], COURSE, f"s{number}") for number in range(STUDENTS_TIMED)]
    plots = [plot for paper in papers for plot in {one.plot for one in paper.questions.values()} if plot]
    picture_of(plots[0])  # The first loads the fonts.
    began = time.process_time()
    size = sum(len(picture_of(plot).html()) for plot in plots)
    seconds, scale = time.process_time() - began, LARGE_CLASS / STUDENTS_TIMED
    print(
        f"{name}: plots ({len(plots) / STUDENTS_TIMED:g} a page) add {seconds * scale:.0f} s and "
        f"{size * scale / 1e6:.0f} MB for {LARGE_CLASS} students, scaled from {STUDENTS_TIMED}."
    )


def main() -> int:
    names = slr.homework.assignments()
    for name in names:
        report_plots(name)
    if "--plots" in sys.argv:
        return 0
    models = {name: executed(answered(name, "s0")) for name in names}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "class")
        folder.mkdir()
        for number in range(SUBMISSIONS):
            name = names[number % len(names)]
            nbformat.write(as_another_student(models[name], name, f"s{number}"), folder / f"{number}.ipynb")
        book, roster, feedback = (Path(scratch, name) for name in ("grades.csv", "roster.txt", "feedback"))
        roster.write_text("".join(f"s{number}\n" for number in range(SUBMISSIONS)), encoding="utf-8")
        archive = Path(shutil.make_archive(str(folder), "zip", folder))
        rounds = [
            (
                time_marking(folder, book),
                time_executing(names[:5]),
                time_marking(archive, book, "--roster", roster, "--feedback", feedback),
                time_executing((2 * names)[5:10]),
            )
            for _ in range(ROUNDS)
        ]
        if len(list(feedback.iterdir())) != SUBMISSIONS:
            sys.exit("Feedback pages are missing, so the speed means nothing.")
    marking, five, with_feedback, five_more = map(statistics.median, zip(*rounds, strict=True))
    races = [("Marking", marking, 5, five), ("With feedback", with_feedback, 10, five + five_more)]
    for label, ours, count, theirs in races:
        print(f"{label}, {SUBMISSIONS}: {ours:.1f} s. Executing {count}: {theirs:.1f} s. {theirs / ours:.1f}× as fast.")
    print(f"Medians of {ROUNDS}. Each target is above 1×.")
    return int(any(ours >= theirs for _, ours, _, theirs in races))


if __name__ == "__main__":
    sys.exit(main())
