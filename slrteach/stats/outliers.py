"""Points that lie far from the line."""

import numpy as np
import pandas as pd

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import listed, number, tex
from slrteach.stats.distributions import beta_above
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arguments import check_positive
from slrteach.stats.plumbing.arrays import Floats, Positions
from slrteach.stats.plumbing.guards import check_regression
from slrteach.stats.regression import LeastSquares, Regression


def _room(fit: Regression) -> Floats:
    """df·(1 − h), the most that e*² can be. Where no formula gives h, its average stands in."""
    h = fit.solution.leverages if isinstance(fit, LeastSquares) else np.full(fit.n, fit.parameters / fit.n)
    return fit.df * (1 - h)


def expected_beyond(fit: Regression, limit: float) -> float:
    """How many |e*| normal errors would put beyond the limit. e* is bounded: e*²/(df·(1 − h)) is beta, not F."""
    # In a large sample every h is tiny, so some of them speak for all.
    room = _room(fit)[:: 1 + fit.n // 10_000]
    return float(fit.n * beta_above(limit**2 / np.maximum(room, limit**2), 1 / 2, (fit.df - 1) / 2).mean())


def outliers(fit: Regression, *, limit: float = 3) -> "Outliers":
    """List the points that lie far from the line.

    This is a list to check, and not a test. Its note says how many points normal errors
    would put so far out, which it works out from the beta distribution of e*²/(df·(1 − h)),
    with h the leverage.

    Taught in section 1.6 (Outliers).

    Parameters
    ----------
    fit : Fit or Model
        The line from `slr.fit`, or any remedy. With weights, e is the weighted residual
        √w·(Y − Ŷ).
    limit : float, default 3
        A point is listed if its semistudentized residual e* = e/√MSE is beyond ±`limit`.

    Returns
    -------
    Outliers
        The points, furthest first: their `names`, their `positions` among the fit's rows
        (from 0), and a `table` with the columns `x`, `y`, `residual` and `semistudentized`.
        A negative residual is below the line.

        Like most results, it has a `conclusion`, and `steps()` shows the working.

    See Also
    --------
    influence : How much each point moves the line, which is another matter.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.outliers(films).table["semistudentized"].round(3).tolist()
    [-3.597, 3.43]
    """
    sizes, limit = check_regression(fit).semistudentized.abs().to_numpy(), check_positive(limit, "limit")
    beyond = np.flatnonzero(sizes > limit)
    return Outliers(fit=fit, limit=limit, positions=beyond[np.argsort(-sizes[beyond], kind="stable")])


@frozen
class Outliers(Result):
    """The points far from the line, furthest first, as `slr.outliers` gives them.

    Attributes
    ----------
    names : list of str
        Their names, or "row 3" and so on where the data have none. It is empty if no point
        is beyond the limit.
    positions : array of int
        Their places among the fit's rows, counted from 0.
    table : DataFrame
        A row for each, with the columns `x`, `y`, `residual` and `semistudentized`
        (e/√MSE).
    limit : float
        The size of e/√MSE beyond which a point is listed.
    conclusion : str
        What the result says, in a sentence.
    fit : Fit or Model
        What was given.

    Methods
    -------
    steps()
        Show the calculation by hand, with this data's numbers.
    """

    fit: Regression
    limit: float
    positions: Positions

    @property
    def names(self) -> list[str]:
        """Their names, or "row 3" and so on where the data have none. It is empty if no point is beyond the limit."""
        return [self.fit.rows.name(position) for position in self.positions]

    @property
    def table(self) -> pd.DataFrame:
        """A row for each, with the columns `x`, `y`, `residual` and `semistudentized` (e/√MSE)."""
        fit, rows = self.fit, self.positions
        columns = {
            "x": fit.x[rows],
            "y": fit.y[rows],
            "residual": fit.residuals.to_numpy()[rows],
            "semistudentized": fit.e[rows] / fit.s,
        }
        return pd.DataFrame(columns, index=self.names)

    @property
    def conclusion(self) -> str:
        """What the result says, in a sentence."""
        if not self.positions.size:
            model = "line" if isinstance(self.fit, Fit) else "fit"
            return f"No residual is more than {number(self.limit)} √MSE from the {model}."
        names = listed([self.fit.rows.name(position) for position in self.positions[:4]], len(self.positions))
        return f"Check {names} for a mistake or a special cause, but never drop a point only for being far out."

    def _summary(self) -> Summary:
        fit = self.fit
        most = np.sqrt(_room(fit).max())
        if self.limit >= most or fit.df == 1:
            note = (
                f"With only {fit.n} points no |e*| can pass {number(np.ceil(100 * most) / 100)}, so look at the plot."
            )
        else:
            by_chance = number(expected_beyond(fit, self.limit), 2)
            note = f"Normal errors would put {by_chance} of {fit.n} points this far out, on average."
        table = self.table.rename_axis("") if self.positions.size else None
        title = f"Semistudentized residuals beyond ±{number(self.limit)}"
        return Summary(title, self.conclusion, table=table, note=note + self._weighted)

    @property
    def _weighted(self) -> str:
        return " The e in e* is the weighted residual √w·(Y − Ŷ)." * self.fit.is_weighted

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        fit = self.fit
        furthest = int(np.abs(fit.e).argmax())
        e = fit.e[furthest]
        steps = [
            Step("The yardstick", "", rf"\sqrt{{MSE}} = \sqrt{{{tex(fit.mse)}}} = {tex(fit.s)}"),
            Step(
                "Divide each residual by it",
                f"The furthest point is {fit.rows.name(furthest)}.{self._weighted}",
                rf"e^* = \frac{{e}}{{\sqrt{{MSE}}}} = \frac{{{tex(e)}}}{{{tex(fit.s)}}} = {tex(e / fit.s)}",
            ),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("Outliers, by hand", steps)
