"""What was chosen in the menus: the analysis itself, and the code that repeats it."""

import re
from dataclasses import dataclass
from typing import Any

import pandas as pd

from slrteach.diagnosis.remedies import Rung
from slrteach.display.text import listed
from slrteach.errors import DataError, warn
from slrteach.reporting.overview import Diagnosis, diagnose
from slrteach.stats.fit import fit
from slrteach.workbench_ui.sources import Source, Upload, keywords

USUAL_ALPHA = 0.05


def row_numbers(typed: str) -> list[int]:
    words = re.findall(r"[^\s,;]+", typed)
    if not all(word.isdecimal() for word in words):
        raise DataError(f"Give the rows to leave out by number, such as 3, 14. '{typed}' is not understood.")
    return sorted({int(word) for word in words})


@dataclass(frozen=True)
class Recipe:
    source: Source
    reading: dict[str, Any]
    x: str
    y: str
    transformation: dict[str, Rung]
    left_out: list[int]
    order: str | None
    alpha: float

    def follow(self, table: pd.DataFrame) -> Diagnosis:
        line = fit(table, x=self.x, y=self.y)
        if self.left_out:
            line = line.without(self.left_out)
            rows = listed([f"row {row}" for row in self.left_out])
            warn(f"You left out {rows}. Say so when you report this, and give the line with every row too.")
        return diagnose(line.transform(**self.transformation), order=self.order, alpha=self.alpha)

    def code(self) -> str:
        options: dict[str, Any] = {} if self.order is None else {"order": self.order}
        if self.alpha != USUAL_ALPHA:
            options["alpha"] = self.alpha
        lines = [
            "import slrteach as slr",
            "",
            *(["# First drag the file into the same folder as this notebook."] * isinstance(self.source, Upload)),
            f"table = {self.source.code(self.reading)}",
            f"fit = slr.fit(table, {', '.join(keywords({'x': self.x, 'y': self.y}))})",
        ]
        if self.left_out:
            lines.append(f"fit = fit.without({self.left_out})")
        if self.transformation:
            lines.append(f"fit = fit.transform({', '.join(keywords(self.transformation))})")
        return "\n".join([*lines, f"slr.diagnose({', '.join(['fit', *keywords(options)])})"])
