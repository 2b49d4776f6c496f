import csv
import itertools
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest

from slrteach.cli import main


@dataclass
class Marking:
    """A folder of submissions, and what `slrteach grade` makes of it."""

    folder: Path
    book: Path

    def hand_in(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else nbformat.writes(content).encode("utf-8"))

    def beside(self, name, content=None):
        """A path beside the gradebook, which is written if there is `content`."""
        path = self.book.with_name(name)
        if content is not None:
            path.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        return path

    def run(self, *options, course="stat302"):
        return main(["grade", *map(str, [self.folder, "--course", course, "--out", self.book, *options])])

    def students(self, status="marked"):
        with self.book.open(encoding="utf-8-sig", newline="") as file:
            return {row["student"]: row for row in csv.DictReader(file) if row["status"] == status}

    def rows(self, status="marked"):
        with self.book.open(encoding="utf-8-sig", newline="") as file:
            return {row["file"]: row for row in csv.DictReader(file) if row["status"] == status}

    def reasons(self):
        return {file: row["note"] for file, row in self.rows("not marked").items()}

    def page(self):
        return self.book.with_suffix(".html").read_text(encoding="utf-8")


@pytest.fixture
def marking(tmp_path):
    (tmp_path / "download").mkdir()
    return Marking(tmp_path / "download", tmp_path / "grades.csv")


@pytest.fixture
def ticking_clock(monkeypatch):
    """A second passes between one action and the next, as it would for a person."""
    seconds = itertools.count(1_700_000_000)
    monkeypatch.setattr("slrteach.homework.session.time", SimpleNamespace(time_ns=lambda: next(seconds) * 10**9))
