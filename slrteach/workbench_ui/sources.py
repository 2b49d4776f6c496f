"""Where a workbench's table comes from, and the line of code that fetches it again."""

import io
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from slrteach.catalogue import datasets, load
from slrteach.reader.read_table import read_table

DATA_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".data", ".tab", ".prn", ".xlsx", ".xlsm", ".xls", ".ods"}
DATA_SUFFIXES |= {".dta", ".sav", ".zsav", ".rds", ".rda", ".rdata"}
MOST_FILES_LISTED = 200


def literal(value: object) -> str:
    """Python source for a value. Text gets the double quotes that the course uses, where that is safe."""
    source = repr(value)
    return f'"{source[1:-1]}"' if isinstance(value, str) and '"' not in value and "'" not in value else source


def keywords(options: dict[str, Any]) -> list[str]:
    return [f"{name}={literal(value)}" for name, value in options.items()]


@dataclass(frozen=True)
class Example:
    name: str

    @property
    def label(self) -> str:
        return f"example: {self.name}"

    @property
    def usual_columns(self) -> dict[str, str]:
        return datasets().loc[self.name, ["x", "y"]].to_dict()

    def read(self, options: dict[str, Any]) -> pd.DataFrame:
        return load(self.name)

    def code(self, options: dict[str, Any]) -> str:
        return f"slr.load({literal(self.name)})"


@dataclass(frozen=True)
class File:
    path: Path  # as seen from `folder`
    folder: Path

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def label(self) -> str:
        return f"file: {self.path.as_posix()}"

    @property
    def location(self) -> Path:
        return self.folder / self.path

    def read(self, options: dict[str, Any]) -> pd.DataFrame:
        return read_table(self.location, **options)

    def code(self, options: dict[str, Any]) -> str:
        return f"slr.read_table({', '.join([literal(self.path.as_posix()), *keywords(options)])})"


@dataclass(frozen=True, eq=False)
class Upload:
    """It stays in memory: nothing is written to the user's folder."""

    name: str
    content: bytes = field(repr=False)

    @property
    def label(self) -> str:
        return f"uploaded: {self.name}"

    def read(self, options: dict[str, Any]) -> pd.DataFrame:
        stream = io.BytesIO(self.content)
        stream.name = self.name
        return read_table(stream, **options)

    def code(self, options: dict[str, Any]) -> str:
        return File(Path(self.name), Path()).code(options)


Source = Example | File | Upload


def examples() -> list[Example]:
    return [Example(name) for name in datasets().index]


def files_near(folder: Path) -> list[File]:
    """Data files beside the notebook and one folder up, which is where a student's drag-and-drop lands."""
    found: list[File] = []
    for place in (Path(), Path("..")):
        with suppress(OSError):
            names = sorted((entry.name for entry in (folder / place).iterdir() if _is_data(entry)), key=str.casefold)
            found += [File(place / name, folder) for name in names[:MOST_FILES_LISTED]]
    return found


def _is_data(entry: Path) -> bool:
    return entry.suffix.lower() in DATA_SUFFIXES and not entry.name.startswith((".", "~$")) and entry.is_file()
