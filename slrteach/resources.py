"""Where the course's own files are, in a checkout or in an installed wheel."""

from pathlib import Path
from typing import Literal, get_args

_PACKAGE = Path(__file__).resolve().parent
Part = Literal["notebooks", "datasets", "docs"]
PARTS: tuple[Part, ...] = get_args(Part)


def course_folder(name: Part) -> Path:
    in_wheel = _PACKAGE / "_course" / name
    return in_wheel if in_wheel.is_dir() else _PACKAGE.parent / name
