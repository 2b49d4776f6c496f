"""What was chosen in the menus: the analysis itself, and the code that repeats it."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from slrteach.reporting.overview import Diagnosis, diagnose
from slrteach.reporting.treatment import Treatment
from slrteach.stats.fit import fit
from slrteach.workbench_ui.sources import Source, Upload, keywords

USUAL_ALPHA = 0.05


@dataclass(frozen=True)
class Recipe:
    source: Source
    reading: dict[str, Any]
    x: str
    y: str
    treatment: Treatment
    alpha: float

    def follow(self, table: pd.DataFrame) -> Diagnosis:
        treated = self.treatment.apply(fit(table, x=self.x, y=self.y))
        self.treatment.warn_of_rows()
        return diagnose(treated, order=self.treatment.order, alpha=self.alpha)

    def code(self) -> str:
        options: dict[str, Any] = {} if self.treatment.order is None else {"order": self.treatment.order}
        if self.alpha != USUAL_ALPHA:
            options["alpha"] = self.alpha
        lines = [
            "import slrteach as slr",
            "",
            *(["# First drag the file into the same folder as this notebook."] * isinstance(self.source, Upload)),
            f"table = {self.source.code(self.reading)}",
            f"fit = slr.fit(table, {', '.join(keywords({'x': self.x, 'y': self.y}))})",
            *self.treatment.code(),
            f"slr.diagnose({', '.join(['fit', *keywords(options)])})",
        ]
        return "\n".join(lines)
