"""The bootstrap: draw n rows from the data with replacement, refit, and see how much the line varies."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.display.progress import with_progress
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, percent, tex
from slrteach.errors import DataError, if_possible, warn
from slrteach.stats.fit import Fit, fit_to_rows
from slrteach.stats.linear_model import Solution
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import Flags, FloatOrArray, Floats, Positions, centred, read_only, sum_of_squares
from slrteach.stats.plumbing.chance import batch_sizes, stream
from slrteach.stats.plumbing.guards import check_regression, refusal, residuals_to_test
from slrteach.stats.plumbing.model import Model, rows_on_curve
from slrteach.stats.plumbing.rounding import denoised, rounding_error
from slrteach.stats.regression import LeastSquares, Regression, with_terms
from slrteach.stats.robust_regression import RobustLine, huber

# Above this share of resamples with no slope, leaving them out distorts the rest.
MANY_REDRAWN = 0.05
MOST_REDRAWS = 100
NUMBERS_IN_A_PIECE = 25_000


def resamples(random: np.random.RandomState, x: Floats, count: int, intercept: bool = True) -> tuple[Positions, int]:
    """The rows of `count` resamples, and how many had to be drawn again because they had no slope.

    That takes two values of X, or through the origin one that is not 0.
    """
    rows, redrawn = random.randint(len(x), size=(count, len(x))), 0
    noise = min(rounding_error(x), np.ptp(x) / 2)

    def are_flat(drawn: Positions) -> Flags:
        return (np.ptp(x[drawn], axis=-1) if intercept else np.abs(x[drawn]).max(axis=-1)) <= noise

    # The first few rows nearly always show a slope, which saves looking up the rest.
    while are_flat(rows[:, :16]).any() and (flat := are_flat(rows)).any():
        rows[flat], redrawn = random.randint(len(x), size=(flat.sum(), len(x))), redrawn + int(flat.sum())
    return rows, redrawn


def percentile_interval(estimates: Floats, alpha: float) -> tuple[FloatOrArray, FloatOrArray]:
    """The middle 1 − α of the resampled estimates."""
    lower, upper = np.quantile(estimates, [alpha / 2, 1 - alpha / 2], axis=-1)
    return lower, upper


def bootstrap(fit: Regression, *, replications: int = 4000, seed: int = 1) -> "Bootstrap":
    """See how much the line varies, by fitting it to many resamples of the rows.

    It needs neither normal errors nor constant variance. It does need independent rows, and
    its intervals tend to be too short in small samples. A resample with no slope is drawn
    again, with a warning if over 5% are.

    Taught in section 5.7 (Keep the line, mend its standard error).

    Parameters
    ----------
    fit : Fit or Model
        The line from `slr.fit`, or a remedy, which is fitted again to each resample. A row
        keeps its weight, and one with an indicator stays out. The remedies for dependence
        give an error.
    replications : int, default 4000
        The number of resamples, from 10 to 10 million.
    seed : int, default 1
        The same seed gives the same resamples.

    Returns
    -------
    Bootstrap
        `slopes` and `intercepts` have a value for each of the `replications`.
        `coefficients(alpha=0.05)` has the line's own `estimate`, the standard deviation
        `se` of the resampled ones, and their percentile limits `lower` and `upper`.

        Like most results, it has a `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> len(slr.bootstrap(films, replications=500).slopes)
    500
    """
    residuals_to_test(check_regression(fit), "The bootstrap")
    if isinstance(fit, Model) and fit.used is not None:
        why = "The bootstrap draws rows at random, which would break the order in time that this remedy is about."
        raise refusal(fit, why, "{it}.coefficients() gives large-sample intervals.")
    names = [f"b{k + (not fit.intercept)}" for k in range(fit.parameters)]
    if isinstance(fit, LeastSquares):
        solution = _without_indicators(fit.solution)
        names[2:] = [b for b, column in zip(names[2:], fit.solution.added, strict=True) if column.kind != "indicator"]
        x, refit = solution.x, partial(_least_squares_estimates, solution, _rounding_in(solution))
    else:
        x, refit = fit.x, partial(_huber_estimates if isinstance(fit, RobustLine) else _searched_estimates, fit)
    random, drawn, redrawn = stream(seed), [], 0
    for size in with_progress(batch_sizes(replications, fit.n), "Resampling…"):
        estimates, again = _batch(random, x, size, fit.intercept, refit)
        drawn.append(estimates)
        redrawn += again
    table = read_only(np.concatenate(drawn, axis=1))
    if (share := redrawn / (redrawn + table.shape[1])) > MANY_REDRAWN:
        is_line = isinstance(fit, LeastSquares) and fit.solution.straight_line
        fault = f"had only one value of '{fit.x_variable.name}'" if is_line else "could not be fitted"
        warn(
            f"{percent(round(share, 2))} of the resamples {fault}, and were drawn again. "
            f"{'The slope' if is_line else 'The fit'} rests on very few points, so the bootstrap may badly understate "
            "its uncertainty."
        )
    return Bootstrap(fit=fit, _drawn=dict(zip(names, table, strict=True)))


def _batch(
    random: np.random.RandomState, x: Floats, size: int, intercept: bool, refit: Callable[[Positions], Floats]
) -> tuple[Floats, int]:
    """The estimates from `size` resamples, and how many resamples gave none."""
    found, redrawn, wanted = [], 0, size
    for _ in range(MOST_REDRAWS):
        rows, flat = resamples(random, x, wanted, intercept)
        estimates = refit(rows)
        found.append(estimates[:, np.isfinite(estimates).all(axis=0)])
        wanted -= found[-1].shape[1]
        redrawn += flat + wanted
        if not wanted:
            return np.concatenate(found, axis=1), redrawn
    raise DataError("Hardly any resample of these rows can be fitted: there are too few of them for the bootstrap.")


def _without_indicators(solution: Solution) -> Solution:
    """An indicator takes its row out of the fit, and one row says nothing of how its own coefficient varies."""
    if not solution.has("indicator"):
        return solution
    others = tuple(column for column in solution.added if column.kind != "indicator")
    return replace(solution, added=others).of_rows(np.flatnonzero(~solution.set_aside))


def _least_squares_estimates(solution: Solution, noise: Floats, rows: Positions) -> Floats:
    # A few rows of a batch at a time reuse the same memory, which is quicker than asking the system for more.
    pieces = np.array_split(rows, min(len(rows), 1 + rows.size // NUMBERS_IN_A_PIECE))
    return denoised(np.concatenate([solution.of_rows(piece).estimates for piece in pieces], axis=1), noise)


def _rounding_in(solution: Solution) -> Floats:
    """For each coefficient, a size that moves no fitted value by more than rounding does."""
    reaches = [1, np.abs(solution.x).max()][-solution.line.parameters :]
    reaches += [np.abs(column.values).max() for column in solution.added]
    return rounding_error(solution.y) / np.array(reaches)[:, None]


def _huber_estimates(fit: Regression, rows: Positions) -> Floats:
    line = huber(fit.x[rows], fit.y[rows], fit.rounding_noise)[0]
    return np.array([line.b0, line.b1])


def _searched_estimates(fit: Regression, rows: Positions) -> Floats:
    """No formula gives a nonlinear curve, so each resample has a search of its own."""
    assert isinstance(fit, Model)
    estimates = np.full((fit.parameters, len(rows)), np.nan)
    for k, resample in enumerate(rows):
        if refitted := if_possible(fit.refit, fit_to_rows(fit.fit, resample)):
            estimates[:, k] = [estimate for estimate, _ in refitted.estimates_and_errors]
    return estimates


@frozen
class Bootstrap(Result):
    """The lines fitted to resamples of the rows, as `slr.bootstrap` gives them.

    Attributes
    ----------
    slopes, intercepts : array
        b1 and b0 of each resample.
    estimates : DataFrame
        A row for each resample, and a column for each coefficient.
    replications : int
        The number of resamples.
    conclusion : str
        A sentence that sets the slopes' standard deviation beside the usual s{b1}.
    fit : Fit or Model
        What was given.
    followed, formula
        Internal: the coefficient that the text follows, and where its own error came from.

    Methods
    -------
    coefficients(alpha=0.05)
        A table with the columns `estimate`, `se`, and the percentile limits `lower` and
        `upper`.
    steps()
        Show the calculation by hand, with this data's numbers.
    """

    fit: Regression
    _drawn: dict[str, Floats]

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each resample, and a column for each coefficient."""
        return pd.DataFrame(self._drawn)

    @property
    def intercepts(self) -> Floats:
        """b0 of each resample. Through the origin it is 0."""
        return self._drawn.get("b0", read_only(np.zeros(self.replications)))

    @property
    def slopes(self) -> Floats:
        """b1 of each resample."""
        return self._drawn.get("b1", read_only(np.full(self.replications, np.nan)))

    @property
    def followed(self) -> tuple[str, str, Floats]:
        """The coefficient that the text follows: its name, what its values are called, and those values."""
        b = "b1" if "b1" in self._drawn else "b0"
        is_slope = isinstance(self.fit, Fit | RobustLine) or (
            isinstance(self.fit, LeastSquares) and not self.fit.solution.has("square")
        )
        return b, "slopes" if is_slope else f"values of {b}", self._drawn[b]

    @property
    def formula(self) -> str:
        if not isinstance(self.fit, LeastSquares):
            return "large-sample formula"
        return "sandwich" if self.fit.solution.is_sandwich else "usual formula"

    @property
    def replications(self) -> int:
        """The number of resamples."""
        return len(next(iter(self._drawn.values())))

    def coefficients(self, *, alpha: float = 0.05) -> pd.DataFrame:
        """Give the line's own estimates, with bootstrap standard errors and percentile intervals.

        Parameters
        ----------
        alpha : float, default 0.05
            The error rate: 0.05 gives 95% confidence.

        Returns
        -------
        DataFrame
            There is a row for each coefficient. The columns are `estimate`, `se` (the standard
            deviation of the resampled estimates), and `lower` and `upper` (the ends of their
            middle 1 − α).
        """
        own, drawn = self.fit.coefficients()["estimate"][list(self._drawn)], np.array([*self._drawn.values()])
        lower, upper = percentile_interval(drawn, check_alpha(alpha))
        return Table({"estimate": own, "se": drawn.std(axis=-1, ddof=1), "lower": lower, "upper": upper})

    @property
    def conclusion(self) -> str:
        """A sentence that sets the slopes' standard deviation beside the usual s{b1}."""
        b, called, values = self.followed
        se, own = number(values.std(ddof=1)), number(self.fit.coefficients().loc[b, "se"])
        return f"The resampled {called} have a standard deviation of {se}; the {self.formula} gives {own}."

    def _table(self) -> pd.DataFrame:
        table = self.coefficients().rename(columns={"lower": "95% from", "upper": "to"}).rename_axis("")
        return table if isinstance(self.fit, Fit) else with_terms(self.fit, table)

    def _summary(self) -> Summary:
        subject = self.fit.equation if isinstance(self.fit, Fit) else f"'{self.fit.name}'"
        title = f"Bootstrap of {subject}, from {self.replications:,} resamples of the rows"
        note = "Percentile intervals. They need independent rows, and tend to be too short in small samples."
        note += " Each row keeps its weight." * self.fit.is_weighted
        note += " A row with an indicator stays out." * (len(self._drawn) < self.fit.parameters)
        return Summary(title, self.conclusion, table=self._table(), note=note)

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        (b, called, values), n = self.followed, rows_on_curve(self.fit).sum()
        first, b = ", ".join(number(value) for value in values[:5]), f"_{b[1]}"
        model = "line" if isinstance(self.fit, Fit) else "same model"
        spread = rf"\sqrt{{\frac{{{tex(sum_of_squares(centred(values)))}}}{{{self.replications - 1}}}}}"
        steps = [
            Step("One resample", f"Draw {n} of the {n} rows with replacement, and fit the {model}."),
            Step("Repeat", f"Do that R = {self.replications:,} times. The first {called} are {first}."),
            Step(
                "Standard error",
                f"It is the standard deviation of those {called}.",
                rf"s\{{b{b}\}} = \sqrt{{\frac{{\sum (b{b}^* - \bar{{b}}{b}^*)^2}}{{R - 1}}}} = {spread} = "
                + tex(values.std(ddof=1)),
            ),
            Step("Interval", "Put them in order, and cut 2.5% off each end.", table=self._table()),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("The bootstrap, by hand", steps)
