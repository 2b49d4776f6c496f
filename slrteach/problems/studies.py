"""Invented studies in which Y rises with X, for any kind of problem that needs no story of its own."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from slrteach.homework.draws import Draws
from slrteach.homework.standard.common import table
from slrteach.problems.kind import require
from slrteach.stats.fit import Fit, fit


@dataclass(frozen=True)
class Study:
    """X takes whole numbers from `low` to `high`. The true line and σ are in the study's own units."""

    who: str
    item: str
    items: str
    x: str
    x_unit: str
    y: str
    y_unit: str
    low: int
    high: int
    b0: float
    b1: float
    sigma: float

    def opening(self, n: int) -> str:
        return (
            f"{self.who} fits a line to {n} {self.items}, with {self.y} ({self.y_unit}) as Y "
            f"and {self.x} ({self.x_unit}) as X."
        )

    def spread_x(self, draws: Draws, n: int) -> list[int]:
        """Rising values that cover the range about evenly."""
        return [round(self.low + (self.high - self.low) * (k + draws.uniform(0, 1)) / n) for k in range(n)]

    def share(self, x: float) -> float:
        """0 at the lowest X, and 1 at the highest."""
        return (x - self.low) / (self.high - self.low)

    def sample(self, draws: Draws, x: Sequence[float], errors: Sequence[float] | None = None) -> pd.DataFrame:
        """Y to one decimal, about a line near the true one. The errors are in units of σ, and normal by default."""
        errors = [draws.normal() for _ in x] if errors is None else errors
        b0, b1 = self.b0 * draws.uniform(0.85, 1.15), self.b1 * draws.uniform(0.85, 1.15)
        y = [round(b0 + b1 * at + self.sigma * error, 1) for at, error in zip(x, errors, strict=True)]
        require(min(y) > 0, "a measurement is negative")
        return table({self.x: self.x_unit, self.y: self.y_unit}, **{self.x: x, self.y: y})

    def fitted(self, draws: Draws, x: Sequence[float], errors: Sequence[float] | None = None) -> Fit:
        return fit(self.sample(draws, x, errors), x=self.x, y=self.y)


STUDIES = (
    Study("A taxi firm", "trip", "trips", "distance", "km", "journey time", "minutes", 4, 40, 14, 1.5, 3.5),
    Study("A bakery", "batch", "batches", "weight of dough", "kg", "shaping time", "minutes", 10, 60, 16, 1.2, 4),
    Study("A plant nursery", "sapling", "saplings", "age", "months", "height", "cm", 6, 42, 22, 3.1, 7),
    Study("An energy adviser", "flat", "flats", "floor area", "m²", "weekly gas use", "kWh", 30, 110, 45, 2.3, 14),
    Study("A courier", "parcel", "parcels", "weight", "kg", "handling time", "seconds", 2, 32, 35, 2.6, 6),
    Study("A dairy farmer", "cow", "cows", "daily feed", "kg", "milk yield", "litres", 12, 30, 5, 1.1, 1.7),
    Study("A chemist", "run", "runs", "temperature", "°C", "yield", "g", 20, 80, 18, 0.8, 3.2),
    Study("A decorator", "job", "jobs", "wall area", "m²", "painting time", "hours", 40, 200, 6, 0.14, 1.6),
    Study("A forester", "tree", "trees", "trunk diameter", "cm", "height", "m", 15, 65, 7, 0.36, 1.5),
    Study("A café", "day", "days", "temperature", "°C", "cold drinks sold", "litres", 10, 34, 9, 2.4, 4.5),
)
