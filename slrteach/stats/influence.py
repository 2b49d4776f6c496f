"""What one point does to the line (Kutner et al., chapter 10).

A point drags the line towards itself and inflates MSE, so its semistudentized residual can hide it.
"""

from functools import cached_property

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, term, tex
from slrteach.stats.linear_model import FULL_LEVERAGE
from slrteach.stats.plumbing.arrays import Flags, FloatOrArray, Floats
from slrteach.stats.plumbing.guards import adjusted, check_least_squares, residuals_to_test, squares_are_noise
from slrteach.stats.plumbing.model import ApproximateModel
from slrteach.stats.plumbing.model_steps import ADDED_COLUMNS, leverage_formulas
from slrteach.stats.regression import LeastSquares, Regression

# Where the other points have less than this share of SSE, subtracting one point's part loses the digits.
TINY_SHARE = 1e-6


def leverages(fit: LeastSquares) -> Floats:
    """h: the weight that each point's own y has in its fitted value."""
    return fit.solution.leverages


def studentized(fit: LeastSquares) -> Floats:
    """e/√(MSE(1 − h)). A point with full leverage has no residual to judge, and gets 0."""
    h = leverages(fit)
    return fit.e / np.sqrt(fit.mse * np.where(h < FULL_LEVERAGE, 1 - h, np.inf))


def deleted_t(e: FloatOrArray, h: FloatOrArray, mse_without: FloatOrArray) -> FloatOrArray:
    """The studentized residual, with an MSE that the point itself has had no part in."""
    with np.errstate(divide="ignore"):  # endless, if the other points lie exactly on a line
        return e / np.sqrt(mse_without * (1 - h))


def cooks_distances(fit: LeastSquares) -> Floats:
    """How far all the fitted values move when each point is left out."""
    h = np.minimum(leverages(fit), FULL_LEVERAGE)
    return studentized(fit) ** 2 * h / (fit.parameters * (1 - h))


def largest(values: Floats) -> int:
    """The position of the largest value. Of several that differ only by rounding, it is the first."""
    return int(np.argmax(values >= values.max() * (1 - 1e-10)))


def judged_by_point(fit: Regression, what: str) -> LeastSquares:
    """The least-squares model in which each point can be left out by formula."""
    fit, row = adjusted(fit), 0
    if isinstance(fit, ApproximateModel):
        row = fit.rows.kept[np.abs(fit.e).argmax()] + 1
    instead = f"slr.outliers({{it}}) lists the far points, and {{it}}.without({row}) shows what the furthest does."
    residuals_to_test(model := check_least_squares(fit, what, instead), what)
    return model


def influence(fit: Regression) -> "Influence":
    """Measure how much each point moves the line.

    Each figure leaves out one point at a time, so outliers that lie together can hide each
    other.

    Taught in section 5.8 (Influence).

    Parameters
    ----------
    fit : Fit or Model
        The line from `slr.fit`, or a least-squares remedy such as `slr.weighted(fit)`, whose
        weights then stay as they are. After `slr.cochrane_orcutt`, the adjusted rows are
        judged.

    Returns
    -------
    Influence
        It shows the five points with the largest Cook's distance. Its `table` has every
        row, in the data's order, with the columns `leverage` (h, which is large for an
        unusual X), `studentized` (e/√(MSE·(1 − h))), `deleted_t` (the same, with the MSE of
        the other points) and `cooks_distance` (how far the fitted values move without the
        point). A point with leverage 1 has NaN in the other three columns.

        Like most results, it has a `conclusion`, and `steps()` shows the working.

    See Also
    --------
    outliers : The points far from the line, whether or not they move it.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.influence(films).table["cooks_distance"].round(4).max().item()
    1.0088
    """
    return Influence(fit=judged_by_point(fit, "Leaving out each point in turn"))


@frozen
class Influence(Result):
    """What each point does to the line, as `slr.influence` gives it.

    Attributes
    ----------
    table : DataFrame
        Every row, with the data's order and index. `leverage` is h, from 0 to 1, and is
        large for an unusual X. `studentized` is e/√(MSE·(1 − h)), and `deleted_t` is the
        same with the MSE of the other points; both are negative below the line.
        `cooks_distance` is how far the fitted values move without the point. A point with
        leverage 1 has NaN in those three.
    conclusion : str
        A sentence that names the most influential point.
    fit : Fit or LinearModel
        What was judged.

    Methods
    -------
    steps()
        Show the calculation by hand for the point with the largest Cook's distance.
    """

    fit: LeastSquares

    @cached_property
    def _mse_without(self) -> Floats:
        fit = self.fit
        share_left = 1 - studentized(fit) ** 2 / fit.df
        mse = fit.sse * share_left / (fit.df - 1)
        for position in np.flatnonzero(share_left < TINY_SHARE):
            mse[position] = mse_by_refitting(fit, position)
        return mse

    @cached_property
    def _columns(self) -> dict[str, Floats]:
        fit, h = self.fit, leverages(self.fit)
        judged = {
            "studentized": studentized(fit),
            "deleted_t": deleted_t(fit.e, np.where(h < FULL_LEVERAGE, h, np.nan), self._mse_without),
            "cooks_distance": cooks_distances(fit),
        }
        on_line = np.abs(fit.e) <= fit.rounding_noise
        return {"leverage": h} | {
            name: np.select([h >= FULL_LEVERAGE, on_line], [np.nan, 0.0], values) for name, values in judged.items()
        }

    @property
    def table(self) -> pd.DataFrame:
        """Each row's `leverage`, `studentized`, `deleted_t` and `cooks_distance`, with the data's index."""
        return Table(self._columns, index=self.fit.rows.index, copy=True)

    @property
    def conclusion(self) -> str:
        """A sentence that names the most influential point."""
        fit, distances = self.fit, cooks_distances(self.fit)
        model, rests = ("line", "the slope") if fit.solution.straight_line else ("fit", "a coefficient")
        if self._decisive.any():
            name = fit.rows.name(self._decisive.argmax())
            return f"The {model} passes through {name} whatever its y: {rests} rests on it."
        name = fit.rows.name(largest(distances))
        return f"Leaving out {name} would move the {model} most (Cook's distance {number(distances.max(), 2)})."

    @property
    def _decisive(self) -> Flags:
        return (self._columns["leverage"] >= FULL_LEVERAGE) & ~self.fit.solution.set_aside

    def _summary(self) -> Summary:
        distances = cooks_distances(self.fit)
        first = np.where(self._decisive, 2 * distances.max(), distances)
        note = "Each figure leaves out one point, so outliers that lie together can hide each other. Look at the plot."
        note += " A row with an indicator is fitted exactly, and is not judged." * self.fit.solution.has("indicator")
        table = self.fit.rows.largest(self._columns, first)
        title = f"The {len(table)} most influential of {self.fit.n:,} points (.table has them all)"
        return Summary(title, self.conclusion, table=table, note=note)

    def steps(self) -> Steps:
        """Show the calculation by hand for the point with the largest Cook's distance."""
        fit, i = self.fit, largest(np.nan_to_num(self._columns["cooks_distance"], nan=-1))
        h, r, t, distance = (values[i] for values in self._columns.values())
        e, mse, p, rest = fit.e[i], self._mse_without[i], fit.parameters, tex(1 - h)
        parts = np.array([np.broadcast_to(part.values, fit.n)[i] for part in fit.solution.parts])
        symbols, numbers = leverage_formulas(fit.solution, fit.x[i], parts, "X_i")
        take = f"Take {fit.rows.name(i)}, with e = {number(e)}."
        if fit.weights is not None:
            symbols, numbers = rf"w_i \left({symbols}\right)", rf"{tex(fit.weights[i])} \left({numbers}\right)"
            take += " Here e stands for the weighted residual √w·(Y − Ŷ)."
        take += f" {ADDED_COLUMNS}" * bool(fit.solution.added)
        left, model = mse * (fit.df - 1), "line through" if fit.solution.straight_line else "fit to"
        difference = f"{tex(fit.sse, detail=left)} - {tex(e**2 / (1 - h), detail=left)}"
        without = rf"\frac{{{tex(left) if left < TINY_SHARE * fit.sse else difference}}}{{{fit.df - 1}}}"
        scaled = (rf"\frac{{{tex(e)}}}{{\sqrt{{{tex(variance)} \times {rest}}}}}" for variance in (fit.mse, mse))
        steps = [
            Step("Leverage", take, rf"h = {symbols} = {numbers} = {tex(h)}"),
            Step(
                "Studentized residual",
                "A residual has the variance σ²(1 − h).",
                rf"r = \frac{{e}}{{\sqrt{{MSE (1 - h)}}}} = {next(scaled)} = {tex(r)}",
            ),
            Step(
                "Studentized deleted residual",
                f"Use the MSE of the {model} all the other points.",
                rf"MSE_{{(i)}} = \frac{{SSE - e^2/(1 - h)}}{{n - {p + 1}}} = {without} = {tex(mse)}",
                rf"t = \frac{{e}}{{\sqrt{{MSE_{{(i)}} (1 - h)}}}} = {next(scaled)} = {tex(t)}",
            ),
            Step(
                "Cook's distance",
                "It is large when a large residual meets a high leverage.",
                rf"D = \frac{{r^2}}{{{p}}} \times \frac{{h}}{{1 - h}} = "
                rf"\frac{{{term(r)}^2}}{{{p}}} \times \frac{{{tex(h)}}}{{{rest}}} = {tex(distance)}",
            ),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("Influence, by hand", steps)


def mse_by_refitting(fit: LeastSquares, position: int | np.integer) -> float:
    """The MSE without one point. Refitting keeps the digits that SSE − e²/(1 − h) would lose to a gross outlier."""
    others = fit.solution.of_rows(np.delete(np.arange(fit.n), position))
    return 0.0 if squares_are_noise(fit, others.sse, fit.n - 1) else float(others.mse)
