"""Time `slrteach grade` against running the notebooks: python benchmarks/grading.py

The target is that 300 submissions are marked in less time than five are executed. The 300 are full-sized files,
pictures included, each with its own ID, spread over all the assignments. The marking is a whole command, from
starting Python to the written gradebook. Exits with 1 if the target is missed.
"""

import copy
import csv
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

import slrteach as slr
from slrteach.homework.record import MIME_TYPE

from support.filling_in import COURSE, executed, filled_in, worked

SUBMISSIONS = 300
EXECUTED = 5
ROUNDS = 3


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


def time_marking(folder: Path, book: Path) -> float:
    command = [
        sys.executable,
        "-m",
        "slrteach",
        "grade",
        str(folder),
        "--course",
        COURSE,
        "--out",
        str(book),
        "--force",
    ]
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    seconds = time.perf_counter() - began
    with book.open(encoding="utf-8", newline="") as file:
        if [row["percent"] for row in csv.DictReader(file)] != ["100.0"] * SUBMISSIONS:
            sys.exit("The gradebook is wrong, so its speed means nothing.")
    return seconds


def time_executing(names: list[str]) -> float:
    notebooks = [answered(name, "s0") for name in names]
    began = time.perf_counter()
    for notebook in notebooks:
        executed(notebook)
    return time.perf_counter() - began


def main() -> int:
    names = slr.homework.assignments()
    models = {name: executed(answered(name, "s0")) for name in names}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "class")
        folder.mkdir()
        for number in range(SUBMISSIONS):
            name = names[number % len(names)]
            nbformat.write(as_another_student(models[name], name, f"s{number}"), folder / f"{number}.ipynb")
        rounds = [
            (time_marking(folder, Path(scratch, "grades.csv")), time_executing(names[:EXECUTED])) for _ in range(ROUNDS)
        ]
    marking, executing = map(statistics.median, zip(*rounds, strict=True))
    print(f"Marking {SUBMISSIONS}: {marking:.1f} s. Executing {EXECUTED}: {executing:.1f} s. (Medians of {ROUNDS}.)")
    print(f"Marking is {executing / marking:.1f}× as fast; the target is above 1×.")
    return int(marking >= executing)


if __name__ == "__main__":
    sys.exit(main())
