"""The bootstrap: draw n rows from the data with replacement, refit, and see how much the line varies."""

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.display.progress import with_progress
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, percent, tex
from slrteach.errors import warn
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, Positions, centred, read_only, sum_of_squares
from slrteach.stats.plumbing.chance import batch_sizes, stream
from slrteach.stats.plumbing.guards import require_residuals
from slrteach.stats.plumbing.rounding import denoised, rounding_error

# Above this share of resamples with no slope, leaving them out distorts the rest.
MANY_REDRAWN = 0.05


def resamples(random: np.random.RandomState, x: Floats, count: int, intercept: bool = True) -> tuple[Positions, int]:
    """The rows of `count` resamples, and how many had to be drawn again because they had no slope.

    That takes two values of X, or through the origin one that is not 0.
    """
    rows, redrawn = random.randint(len(x), size=(count, len(x))), 0
    noise = min(rounding_error(x), np.ptp(x) / 2)
    while (flat := (np.ptp(x[rows], axis=-1) if intercept else np.abs(x[rows]).max(axis=-1)) <= noise).any():
        rows[flat], redrawn = random.randint(len(x), size=(flat.sum(), len(x))), redrawn + int(flat.sum())
    return rows, redrawn


def percentile_interval(estimates: Floats, alpha: float) -> tuple[FloatOrArray, FloatOrArray]:
    """The middle 1 − α of the resampled estimates."""
    lower, upper = np.quantile(estimates, [alpha / 2, 1 - alpha / 2], axis=-1)
    return lower, upper


def bootstrap(fit: Fit, *, replications: int = 4000, seed: int = 1) -> "Bootstrap":
    """See how much the line varies, by fitting it to many resamples of the rows.

    It needs neither normal errors nor constant variance. It does need independent rows, and
    its intervals tend to be too short in small samples. A resample with no slope is drawn
    again, with a warning if over 5% are.

    Taught in section 5.7 (Keep the line, mend its standard error).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`.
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
    require_residuals(fit, "The bootstrap")
    random, drawn, redrawn, noise = stream(seed), [], 0, rounding_error(fit.y)
    for size in with_progress(batch_sizes(replications, fit.n), "Resampling…"):
        rows, again = resamples(random, fit.x, size, fit.intercept)
        lines = least_squares(fit.x[rows], fit.y[rows], fit.intercept)
        drawn.append(np.array([denoised(lines.b0, noise), denoised(lines.b1, noise / np.abs(fit.x).max())]))
        redrawn += again
    intercepts, slopes = read_only(np.concatenate(drawn, axis=1))
    if (share := redrawn / (redrawn + len(slopes))) > MANY_REDRAWN:
        warn(
            f"{percent(round(share, 2))} of the resamples had only one value of '{fit.x_variable.name}', and were "
            "drawn again. The slope rests on very few points, so the bootstrap may badly understate its uncertainty."
        )
    return Bootstrap(fit=fit, intercepts=intercepts, slopes=slopes)


@frozen
class Bootstrap(Result):
    """The lines fitted to resamples of the rows, as `slr.bootstrap` gives them.

    Attributes
    ----------
    slopes, intercepts : array
        b1 and b0 of each resample.
    replications : int
        The number of resamples.
    conclusion : str
        A sentence that sets the slopes' standard deviation beside the usual s{b1}.
    fit : Fit
        The line that was given.

    Methods
    -------
    coefficients(alpha=0.05)
        A table with the columns `estimate`, `se`, and the percentile limits `lower` and
        `upper`.
    steps()
        Show the calculation by hand, with this data's numbers.
    """

    fit: Fit
    intercepts: Floats
    slopes: Floats

    @property
    def replications(self) -> int:
        """The number of resamples."""
        return len(self.slopes)

    def coefficients(self, *, alpha: float = 0.05) -> pd.DataFrame:
        """Give the line's own estimates, with bootstrap standard errors and percentile intervals.

        Parameters
        ----------
        alpha : float, default 0.05
            The error rate: 0.05 gives 95% confidence.

        Returns
        -------
        DataFrame
            The rows are `b0` and `b1`, or `b1` alone through the origin. The columns are
            `estimate`, `se` (the standard deviation of the resampled estimates), and `lower`
            and `upper` (the ends of their middle 1 − α).
        """
        own = self.fit.coefficients()["estimate"]
        drawn = np.array([self.intercepts, self.slopes])[-len(own) :]
        lower, upper = percentile_interval(drawn, check_alpha(alpha))
        return Table({"estimate": own, "se": drawn.std(axis=-1, ddof=1), "lower": lower, "upper": upper})

    @property
    def conclusion(self) -> str:
        """A sentence that sets the slopes' standard deviation beside the usual s{b1}."""
        se, usual = number(self.slopes.std(ddof=1)), number(self.fit.se_b1)
        return f"The resampled slopes have a standard deviation of {se}; the usual formula gives {usual}."

    def _table(self) -> pd.DataFrame:
        return self.coefficients().rename(columns={"lower": "95% from", "upper": "to"}).rename_axis("")

    def _summary(self) -> Summary:
        title = f"Bootstrap of {self.fit.equation}, from {self.replications:,} resamples of the rows"
        note = "Percentile intervals. They need independent rows, and tend to be too short in small samples."
        return Summary(title, self.conclusion, table=self._table(), note=note)

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        first = ", ".join(number(slope) for slope in self.slopes[:5])
        spread = rf"\sqrt{{\frac{{{tex(sum_of_squares(centred(self.slopes)))}}}{{{self.replications - 1}}}}}"
        steps = [
            Step("One resample", f"Draw {self.fit.n} of the {self.fit.n} rows with replacement, and fit the line."),
            Step("Repeat", f"Do that R = {self.replications:,} times. The first slopes are {first}."),
            Step(
                "Standard error",
                "It is the standard deviation of those slopes.",
                rf"s\{{b_1\}} = \sqrt{{\frac{{\sum (b_1^* - \bar{{b}}_1^*)^2}}{{R - 1}}}} = {spread} = "
                + tex(self.slopes.std(ddof=1)),
            ),
            Step("Interval", "Put them in order, and cut 2.5% off each end.", table=self._table()),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("The bootstrap, by hand", steps)
