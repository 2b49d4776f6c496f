"""The ladder of transformations: how to go up, how to come back, and what to call the result."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from typing import Any, Literal

import numpy as np

from slrteach.display.text import in_few_words, listed, number
from slrteach.errors import DataError, gathered_warnings, warn
from slrteach.stats.plumbing.arguments import check_choice, check_number
from slrteach.stats.plumbing.arrays import LARGEST_VALUE, Flags, Floats
from slrteach.stats.plumbing.rows import Rows

MOST_VALUES_SHOWN = 4
# As in "log(x + 1)", for values that start at 0.
_SHIFTED_LOG = re.compile(r"(?:log|ln)\([xy]\+(\d*\.?\d+(?:e[+-]?\d\d?)?)\)")
# A name, a power, or a function such as np.log that stands for a name.
How = str | float | Callable[..., Any] | None


@dataclass(frozen=True)
class Transformation:
    pattern: str
    forward: Callable[[Floats], Floats]
    inverse: Callable[[Floats], Floats]
    needs: Literal["positive", "not negative", "not zero", "any"] = "any"
    # Powers are undone for positive values only; logs and exponentials always.
    is_power: bool = False
    gives_positive: bool = False

    def impossible(self, values: Floats) -> Flags:
        if self.needs == "any":
            return np.zeros(len(values), dtype=bool)
        return {"positive": values <= 0, "not negative": values < 0, "not zero": values == 0}[self.needs]


def power(exponent: float) -> Transformation:
    """The ladder's rung for this exponent. The log takes the place of the power 0."""
    if exponent == 0:
        return _LOG
    whole = float(exponent).is_integer()
    pattern = {0.5: "√{}", 2: "{}²", 3: "{}³", -1: "1/{}", -0.5: "1/√{}", -2: "1/{}²"}.get(exponent)
    return Transformation(
        pattern or f"{{}}^{number(exponent)}",
        partial(_raised, exponent=exponent),
        partial(_raised, exponent=1 / exponent),
        ("any" if whole else "not negative") if exponent > 0 else ("not zero" if whole else "positive"),
        is_power=True,
        gives_positive=True,
    )


def _shift(amount: float) -> Transformation:
    return Transformation(f"{{}} + {amount:g}", partial(np.add, amount), partial(np.add, -amount))


def _raised(values: Floats, exponent: float) -> Floats:
    return values**exponent


def _exp_of_minus(values: Floats) -> Floats:
    return np.exp(-values)


def _minus_log(values: Floats) -> Floats:
    return -np.log(values)


_LOG = Transformation("ln({})", np.log, np.exp, "positive")
NAMED = {
    "log": _LOG,
    "log10": Transformation("log10({})", np.log10, partial(np.power, 10.0), "positive"),
    "sqrt": power(0.5),
    "square": power(2),
    "reciprocal": power(-1),
    "exp": Transformation("exp({})", np.exp, np.log, gives_positive=True),
    "negexp": Transformation("exp(−{})", _exp_of_minus, _minus_log, gives_positive=True),
}


def _chosen(how: How) -> Transformation | None:
    if how is None:
        return None
    if callable(how) and (name := getattr(how, "__name__", "")) in NAMED:
        how = name if how in (getattr(np, name, None), getattr(math, name, None)) else how
    if isinstance(how, str):
        return NAMED[check_choice(how, "A transformation that is not a power", NAMED)]
    if not isinstance(how, Real):
        raise DataError(
            f'A transformation cannot be {in_few_words(how)}. Give a name in quotes, such as "log", or a power, such '
            "as 0.5 or slr.box_cox(fit).convenient. For anything else, make a new column and fit that."
        )
    exponent = check_number(how, "A power")
    return None if exponent == 1 else power(exponent)


@dataclass(frozen=True)
class Variable:
    """A column's name and unit, and what has been done to it."""

    column: str
    unit: str = ""
    transformations: tuple[Transformation, ...] = ()
    reversible: bool = True
    # The column of dates from which it counts days, if there is one.
    dates: str = ""

    @property
    def name(self) -> str:
        name = self.column
        for step in self.transformations:
            bare = name.isidentifier() or "({})" in step.pattern
            name = step.pattern.format(name if bare else f"({name})")
        return name

    @property
    def label(self) -> str:
        """For an axis. The unit belongs to the original scale only."""
        return f"{self.name} ({self.unit})" if self.unit and not self.transformations else self.name

    def transformed(self, values: Floats, how: How, rows: Rows) -> tuple[Floats, "Variable"]:
        if isinstance(how, str) and (found := _SHIFTED_LOG.fullmatch(how.replace(" ", "").lower())):
            values, shifted = self._after(_shift(float(found[1])), values, rows)
            return shifted._after(_LOG, values, rows)
        step = _chosen(how)
        return (values, self) if step is None else self._after(step, values, rows)

    def _after(self, step: Transformation, values: Floats, rows: Rows) -> tuple[Floats, "Variable"]:
        reversible = self.reversible and not (step.is_power and values.min() < 0)
        after = replace(self, transformations=(*self.transformations, step), reversible=reversible)
        if (impossible := step.impossible(values)).any():
            fault = {"positive": "zero or negative", "not negative": "negative", "not zero": "zero"}[step.needs]
            raise DataError(cannot_transform(after.name, self.name, fault, values, rows.describe(impossible)))
        with np.errstate(over="ignore"):
            result = step.forward(values)
        if (huge := np.abs(result) > LARGEST_VALUE).any():
            raise DataError(
                f"{after.name} is too large to compute with in {rows.describe(huge)}. "
                f"Divide '{self.name}' by a power of ten first."
            )
        return result, after

    def original(self, values: Floats) -> Floats:
        """Undo the transformations. A value that they could never give goes to the edge of the scale."""
        if not self.reversible:
            raise DataError(
                f"{self.name} cannot be undone, because a power was taken of negative values. "
                "Shift the data so that they are all positive, then transform them."
            )
        for step in reversed(self.transformations):
            if step.gives_positive and (values < 0).any():
                warn(
                    f"A value is below 0 on the scale of {self.name}, where no '{self.column}' can be. "
                    "It is shown as the end of the original scale (0 or ∞); the model is poor there."
                )
                values = np.maximum(values, 0.0)
            with np.errstate(divide="ignore", over="ignore"):
                values = step.inverse(values)
        return values

    def how_read(self, argument: str, values: Floats) -> str:
        """A note for a user who may have meant the original scale, or "" if there is no other."""
        if not self.transformations:
            return ""
        note, shown = f"{argument}= was read on the model's scale", values[:MOST_VALUES_SHOWN]
        with gathered_warnings() as off_the_scale:
            originals = self.original(shown) if self.reversible else None
        if originals is None or off_the_scale:
            return f"{note}, {self.name}."
        given, meant = (listed([*map(number, each)], len(values)) for each in (shown, originals))
        return f"{note}: {self.name} = {given} means {self.column} = {meant}."


def cannot_transform(wanted: str, name: str, fault: str, values: Floats, where: str) -> str:
    shift = number(np.floor(-values.min()) + 1)
    return (
        f"{wanted} cannot be computed, because '{name}' is {fault} in {where}. If those values are right, "
        f"shift the whole column first: adding {shift} makes every value positive."
    )
