"""Everything that a student is given."""

from collections.abc import Iterator
from pathlib import PurePosixPath

from slrteach.homework.solutions import without_solutions
from slrteach.resources import PARTS, course_folder

FIRST_NOTEBOOK = PurePosixPath("notebooks/00_start.ipynb")
SOLUTIONS = PurePosixPath("notebooks/homework")


def handout() -> Iterator[tuple[PurePosixPath, bytes]]:
    """Yield each file's path in the work folder, and its content.

    The layout is the repository's, so that relative links and paths work in both. Homework comes without
    its solutions.
    """
    for name in PARTS:
        source = course_folder(name)
        for file in sorted(source.rglob("*")):
            path = PurePosixPath(name, *file.relative_to(source).parts)
            is_stray = any(part.startswith((".", "__pycache__")) for part in path.parts)
            if is_stray or not file.is_file():
                continue
            if not path.is_relative_to(SOLUTIONS):
                yield path, file.read_bytes()
            elif path.suffix == ".ipynb":
                yield path, without_solutions(file.read_bytes(), file.name)
