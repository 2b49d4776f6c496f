"""One picture has one scale on each axis, so a second model is brought on to it, or refused."""

from dataclasses import replace

import numpy as np

from slrteach.errors import DataError
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.transformations import NAMED, Variable

# What values are called when they were given with no name.
NAMELESS = ("x", "y")


def untransformed(variable: Variable) -> Variable:
    return replace(variable, transformations=(), reversible=True)


def same_scale(one: Variable, other: Variable) -> bool:
    return [step.pattern for step in one.transformations] == [step.pattern for step in other.transformations]


def rescaled(values: Floats, old: Variable, new: Variable) -> Floats:
    """From one scale of a column to another, with NaN for a value that has no place on the way."""
    if same_scale(old, new):
        return values
    if not old.reversible:
        raise DataError(f"{old.name} cannot be turned into {new.name}, because a power was taken of negative values.")
    with np.errstate(all="ignore"):
        for step in reversed(old.transformations):
            values = step.inverse(np.where(step.gives_positive & (values < 0), np.nan, values))
        for step in new.transformations:
            values = step.forward(values)
    return np.where(np.isfinite(values), values, np.nan)


def are_alike(one: Floats, other: Floats) -> bool:
    return len(one) == len(other) and bool(np.allclose(one, other, rtol=0, atol=1e-9 * np.ptp(other)))


def _is_worked_out(values: Floats, source: Floats) -> bool:
    with np.errstate(all="ignore"):
        return any(are_alike(step.forward(source), values) for step in NAMED.values())


def carried_over(values: Floats, old: Variable, own: Floats, new: Variable, drawn: Floats) -> Floats:
    """A second model's `values`, on the scale `new` of the points that are `drawn`. Its `own` data are on `old`."""
    if are_alike(own, drawn):
        return values
    if old.reversible and are_alike(rescaled(own, old, new), drawn):
        return rescaled(values, old, new)
    # Arithmetic on a column keeps its name, so the name alone cannot vouch for the scale.
    if not (old.transformations or new.transformations) and (_is_worked_out(own, drawn) or _is_worked_out(drawn, own)):
        raise DataError(f"The two have '{new.name}' on different scales, and only fit.transform records a scale.")
    if old.column == new.column and (old.unit == new.unit or not (old.unit and new.unit)):
        return rescaled(values, old, new)
    if {old.column, new.column} & {*NAMELESS} and not (old.transformations or new.transformations):
        return values
    raise DataError(f"The plot shows {new.label}, but compare= was fitted to {old.label}.")
