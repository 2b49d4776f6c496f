"""Least squares on X and any further columns, with any weights: the one model behind a line and its remedies.

Start from the line. Strip each further column of what the columns before it can explain, and call the rest its part u.
The parts 1, X − X̄, u₂, u₃, … then have nothing in common, so each is fitted on its own, as X − X̄ is in a line:

    size = Σw·u²      slope = Σw·u·Y / size      Ŷ = Σ slope·u      leverage h = w·Σ u²/size

Each slope has the variance σ²/size. A plain line is the case with no further column and equal weights.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from slrteach.errors import DataError
from slrteach.stats.least_squares import Line, least_squares, without_rounding
from slrteach.stats.plumbing.arrays import (
    Flags,
    FloatOrArray,
    Floats,
    Positions,
    centred,
    read_only,
    sum_of_products,
    sum_of_squares,
    weighed,
)
from slrteach.stats.plumbing.rounding import EPSILON, denoised, rounding_error

# From this leverage up, the model passes through the point whatever its y.
FULL_LEVERAGE = 1 - 1e-9
# A column with less than this share of its sum of squares left only repeats the others.
NOTHING_NEW = 1e-20


@dataclass(frozen=True, eq=False)
class Column:
    """A column that is added to X."""

    values: Floats
    term: str = ""
    kind: Literal["square", "indicator", "predictor"] = "predictor"
    # A square is taken about this, since X and X² are nearly the same column when X is far from 0.
    centre: float = 0
    # The predictor that it comes from and, if that is text, the category that it marks and the one without a column.
    source: str = ""
    category: str | None = None
    baseline: str | None = None


@dataclass(frozen=True, eq=False)
class Part:
    values: FloatOrArray
    size: FloatOrArray
    slope: FloatOrArray
    # The column is this part plus so much of each earlier part.
    shares: Sequence[FloatOrArray] = ()


def new_part(column: Floats, earlier: Sequence[Part], y: Floats, weights: Floats | None, whole: Floats) -> Part:
    """What `column` adds to the earlier parts. Its size is NaN if that is nothing beside the `whole` column."""
    values, shares = column, [0.0] * len(earlier)
    for _ in range(2):  # the second pass takes out what rounding left
        for k, part in enumerate(earlier):
            share = sum_of_products(weighed(values, weights), part.values) / part.size
            values, shares[k] = values - share[..., None] * part.values, shares[k] + share
    size = sum_of_squares(values, weights)
    least = NOTHING_NEW * sum_of_squares(centred(whole), weights) + sum_of_squares(16 * EPSILON * whole, weights)
    size = np.where(size > least, size, np.nan)[()]
    return Part(values, size, sum_of_products(weighed(values, weights), y) / size, shares)


def deleted_residuals(e: Floats, h: Floats) -> Floats:
    """e/(1 − h): how far each point is from the fit to all the others."""
    return e / (1 - h)


def sandwich_covariance(k: Floats, other_k: Floats, misses: Floats) -> FloatOrArray:
    """Of two sums ΣkY, when each point's deleted residual speaks for its σ. With one k twice, it is a variance."""
    return sum_of_products(k * other_k, misses**2)


@dataclass(frozen=True, eq=False)
class Solution:
    """Given many samples at once it has their estimates; leverages and variances are for one sample."""

    x: Floats
    y: Floats
    weights: Floats | None
    line: Line  # of Y on X alone
    residuals: Floats  # Y − Ŷ, not weighted
    sse: FloatOrArray
    added: tuple[Column, ...] = ()
    added_parts: tuple[Part, ...] = ()
    is_sandwich: bool = False

    def with_column(self, column: Column) -> "Solution":
        part = new_part(column.values, self.parts, self.residuals, self.weights, column.values)
        residuals = self.residuals - part.slope[..., None] * part.values
        added, parts = (*self.added, column), (*self.added_parts, part)
        sse = sum_of_squares(residuals, self.weights)
        return replace(self, residuals=residuals, sse=sse, added=added, added_parts=parts)

    def of_rows(self, rows: Positions) -> "Solution":
        """The same model, fitted to these rows. Each keeps its weight."""
        added = [replace(column, values=column.values.take(rows)) for column in self.added]
        weights = None if self.weights is None else self.weights.take(rows)
        return solve(self.x.take(rows), self.y.take(rows), added, weights, self.line.intercept)

    def residuals_of(self, y: Floats) -> Floats:
        """What the same columns leave of another Y."""
        for part, k in zip(self.parts, self.multipliers, strict=True):
            y = y - sum_of_products(k, y) * part.values
        return y

    @cached_property
    def parts(self) -> list[Part]:
        line = self.line
        if not line.intercept:
            return [Part(self.x, line.sxx, line.b1), *self.added_parts]
        # Centring twice removes the rounding in the mean of time stamps, which would hide a leverage of 1.
        dx = centred(self.x - np.expand_dims(line.x_centre, -1), self.weights)
        return [Part(1.0, line.total_weight, line.y_centre), Part(dx, line.sxx, line.b1), *self.added_parts]

    @property
    def df(self) -> int:
        return self.line.df - len(self.added)

    @property
    def mse(self) -> FloatOrArray:
        return self.sse / self.df

    @cached_property
    def leverages(self) -> Floats:
        """h: the weight that each point's own y has in its fitted value."""
        h = weighed(sum(part.values**2 / part.size for part in self.parts), self.weights)
        return read_only(np.minimum(h, 1.0))

    @cached_property
    def set_aside(self) -> Flags:
        """The rows that have an indicator, and so are fitted exactly on purpose."""
        marked = (column.values == 1 for column in self.added if column.kind == "indicator")
        return np.any([np.zeros(len(self.x), dtype=bool), *marked], axis=0)

    @cached_property
    def misses(self) -> Floats:
        """Each row's deleted residual. One that was set aside has none, and gets the size that MSE gives an error."""
        misses = deleted_residuals(self.residuals, np.where(self.set_aside, 0, self.leverages))
        own_weights = 1 if self.weights is None else self.weights[self.set_aside]
        misses[self.set_aside] = np.sqrt(self.mse / own_weights)
        return misses

    @cached_property
    def multipliers(self) -> list[Floats]:
        """For each part, the k that makes its slope ΣkY."""
        return [weighed(part.values / part.size, self.weights) for part in self.parts]

    @cached_property
    def unit_covariance(self) -> Floats:
        """The covariance of the parts' slopes, as a multiple of MSE."""
        if not self.is_sandwich:
            return np.diag([1 / part.size for part in self.parts])
        ks = self.multipliers
        return np.array([[sandwich_covariance(k, other, self.misses) for k in ks] for other in ks]) / self.mse

    def coefficients_from(self, slopes: Sequence[FloatOrArray]) -> Floats:
        """b0, b1, … from the parts' slopes, by giving back what was stripped from each column."""
        b, first = list(slopes), self.line.parameters
        for k, part in reversed(list(enumerate(self.added_parts, start=first))):
            for j, share in enumerate(part.shares):
                b[j] = b[j] - share * b[k]
        if self.line.intercept:
            b[0] = b[0] - self.line.x_centre * b[1]
        for k, column in enumerate(self.added, start=first):
            if column.centre:
                b[0], b[1] = b[0] + column.centre**2 * b[k], b[1] - 2 * column.centre * b[k]
        return np.array(np.broadcast_arrays(*b))

    @property
    def slopes(self) -> list[FloatOrArray]:
        own = [self.line.y_centre, self.line.b1][-self.line.parameters :]
        return [*own, *(part.slope for part in self.added_parts)]

    @property
    def estimates(self) -> Floats:
        return self.coefficients_from(self.slopes)

    @property
    def errors(self) -> Floats:
        """The estimates' standard errors. Each estimate is a sum of multiples of the parts' slopes."""
        multiples = self.coefficients_from(list(np.eye(len(self.slopes))))
        return np.sqrt(self.mse) * np.sqrt(self.unit_variance(multiples.T))

    def parts_at(self, at: FloatOrArray, predictors: Sequence[FloatOrArray] = ()) -> Floats:
        """The parts of new rows, which have no indicator. `predictors` has a value for each column of that kind."""
        parts, given = [1.0, at - self.line.x_centre][-self.line.parameters :], iter(predictors)
        for column, part in zip(self.added, self.added_parts, strict=True):
            own = (at - column.centre) ** 2 if column.kind == "square" else 0.0
            own = next(given) if column.kind == "predictor" else own
            parts.append(own - sum(share * earlier for share, earlier in zip(part.shares, parts, strict=True)))
        return np.array(np.broadcast_arrays(*parts))

    def height(self, parts: Floats) -> FloatOrArray:
        """Ŷh."""
        return sum(slope * part for slope, part in zip(self.slopes, parts, strict=True))

    def unit_variance(self, parts: Floats) -> FloatOrArray:
        """s²{Ŷh} as a multiple of MSE."""
        return np.einsum("i...,ij,j...->...", parts, self.unit_covariance, parts)

    def has(self, kind: str) -> bool:
        return any(column.kind == kind for column in self.added)

    @cached_property
    def straight_line(self) -> Line | None:
        """The Line with this model's heights and standard errors, or None if its mean is not a line in X alone."""
        line = self.line
        if self.has("square") or self.has("predictor"):
            return None
        if not (self.added or self.is_sandwich):
            return line
        run = np.sqrt(line.sxx / line.total_weight)
        rise = (self.parts_at(line.x_centre + run) - (middle := self.parts_at(line.x_centre))) / run
        b1, sxx = self.height(rise), 1 / self.unit_variance(rise)
        # A Line is centred where its height is best known.
        shift = -sxx * (middle @ self.unit_covariance @ rise)
        x_centre, y_centre = line.x_centre + shift, self.height(middle + shift * rise)
        total_weight = 1 / self.unit_variance(middle + shift * rise) if line.intercept else line.total_weight
        n, b0 = self.df + line.parameters, y_centre - b1 * x_centre
        return Line(
            n, total_weight, line.intercept, x_centre, y_centre, sxx, b1 * sxx, b0, b1, self.residuals, self.sse
        )


def solution_of(line: Line, x: Floats, y: Floats, weights: Floats | None = None) -> Solution:
    return Solution(x, y, weights, line, line.residuals, line.sse)


def solve(
    x: Floats, y: Floats, added: Sequence[Column] = (), weights: Floats | None = None, intercept: bool = True
) -> Solution:
    solution = solution_of(least_squares(x, y, intercept, weights), x, y, weights)
    for column in added:
        solution = solution.with_column(column)
    return solution


def checked(solution: Solution) -> Solution:
    """One sample's solution, if its data allow the model, with 0 for what would be 0 by hand."""
    if solution.df < 1:
        raise DataError(f"This model has {len(solution.slopes)} coefficients, so it needs more points than that.")
    if np.isnan(solution.sse):
        raise DataError(
            "The predictors repeat each other: one is constant, or can be worked out from the rest, "
            "so their effects cannot be told apart."
        )
    noise = rounding_error(solution.y)
    parts = [replace(u, slope=denoised(u.slope, noise / np.abs(u.values).max())) for u in solution.added_parts]
    # Plots and intervals would pass an exact fit's rounding errors off as scatter.
    is_exact = solution.set_aside | (np.abs(solution.residuals).max() <= noise)
    residuals = read_only(np.where(is_exact, 0.0, solution.residuals))
    return replace(
        solution,
        line=without_rounding(solution.line, solution.x, noise),
        added_parts=tuple(parts),
        residuals=residuals,
        sse=sum_of_squares(residuals, solution.weights),
    )


def regress(predictors: list[Floats], y: Floats, weights: Floats | None = None) -> Solution:
    """Least squares on an intercept and several predictors."""
    with np.errstate(invalid="ignore"):  # a constant first predictor, which is then refused
        return checked(solve(predictors[0], y, [*map(Column, predictors[1:])], weights))
