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
    """Refit the line to many resamples of the rows. It needs neither normal errors nor constant variance.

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
    fit: Fit
    intercepts: Floats
    slopes: Floats

    @property
    def replications(self) -> int:
        return len(self.slopes)

    def coefficients(self, *, alpha: float = 0.05) -> pd.DataFrame:
        """The line's own estimates, with the standard deviation and the middle 1 − α of the resampled ones."""
        own = self.fit.coefficients()["estimate"]
        drawn = np.array([self.intercepts, self.slopes])[-len(own) :]
        lower, upper = percentile_interval(drawn, check_alpha(alpha))
        return Table({"estimate": own, "se": drawn.std(axis=-1, ddof=1), "lower": lower, "upper": upper})

    @property
    def conclusion(self) -> str:
        se, usual = number(self.slopes.std(ddof=1)), number(self.fit.se_b1)
        return f"The resampled slopes have a standard deviation of {se}; the usual formula gives {usual}."

    def _table(self) -> pd.DataFrame:
        return self.coefficients().rename(columns={"lower": "95% from", "upper": "to"}).rename_axis("")

    def _summary(self) -> Summary:
        title = f"Bootstrap of {self.fit.equation}, from {self.replications:,} resamples of the rows"
        note = "Percentile intervals. They need independent rows, and tend to be too short in small samples."
        return Summary(title, self.conclusion, table=self._table(), note=note)

    def steps(self) -> Steps:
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
