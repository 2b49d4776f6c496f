"""Box–Cox: the power of Y that a straight line fits best."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd
import scipy

from slrteach.display.frame import Table
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, percent, term, tex
from slrteach.errors import DataError, warn
from slrteach.stats.distributions import chi2_quantile
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_alpha, check_number
from slrteach.stats.plumbing.arrays import Flags, FloatOrArray, Floats, centred
from slrteach.stats.plumbing.guards import require_intercept, require_residuals
from slrteach.stats.transformations import cannot_transform, power

GRID = np.linspace(-2, 2, 17)
# Stands in for the SSE of an exact fit, which is 0 and has no logarithm.
SMALLEST_SSE = 1e-282
# Easiest to explain first.
_CONVENIENT = ((1.0,), (0.0, 0.5, -0.5, -1.0, 2.0, -2.0), (0.25, -0.25, 0.75, -0.75, 1.5, -1.5, 1.25, 1.75))


def standardized_power(y: Floats, lam: float) -> Floats:
    """W = K1(Y^λ − 1), or K2 ln Y at λ = 0, less a constant that the intercept absorbs.

    Written as K2((Y/K2)^λ − 1)/λ, it neither overflows nor loses digits when Y is large.
    """
    logs = np.log(y)
    k2 = np.exp(logs.mean())
    return k2 * centred(logs) if lam == 0 else k2 * np.expm1(lam * centred(logs)) / lam


def sse_at(fit: Fit, lam: float) -> float:
    with np.errstate(over="ignore", invalid="ignore"):
        sse = float(least_squares(fit.x, standardized_power(fit.y, lam)).sse)
    return sse if math.isfinite(sse) else math.inf


def log_likelihood(sse: FloatOrArray, n: int) -> FloatOrArray:
    return -n / 2 * (np.log(2 * np.pi * np.maximum(sse, SMALLEST_SSE) / n) + 1)


def box_cox(fit: Fit, *, alpha: float = 0.05) -> "BoxCox":
    """Find the power of Y that a straight line fits best.

    It searches from −2 to 2 for the maximum-likelihood power λ, given X. Y must be
    positive. A best power at either end gives a warning, and the interval stops at the ends
    too. To use the power, write `fit.transform(y=result.convenient)`.

    Taught in section 4.4 (The Box–Cox method).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    alpha : float, default 0.05
        The error rate: 0.05 gives 95% confidence.

    Returns
    -------
    BoxCox
        `lambda_hat` is the best λ: 1 leaves Y alone, 0.5 is its square root and 0 its log.
        `interval` has the 1 − α limits for λ, and `convenient` is the simplest power
        between them.

        Like most results, it has a `conclusion`, and `steps()` shows the working. `table`
        has the SSE over a grid of powers, `sse(lam)` and `log_likelihood(lam)` try one
        power, `geometric_mean` is K2, and `cutoff` is the largest SSE that the interval
        allows.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> result = slr.box_cox(films)
    >>> round(result.lambda_hat, 4), result.convenient
    (0.2325, 0.25)
    """
    require_intercept(fit, "Box–Cox")
    require_residuals(fit, "Box–Cox")
    alpha = check_alpha(alpha)
    if (impossible := fit.y <= 0).any():
        where = fit.rows.describe(impossible)
        raise DataError(cannot_transform("Box–Cox", fit.y_variable.name, "zero or negative", fit.y, where))
    on_grid = np.array([sse_at(fit, lam) for lam in GRID])
    best, smallest = _minimum(lambda lam: sse_at(fit, lam), on_grid)
    # The log-likelihood is within χ²(1 − α; 1)/2 of its peak wherever SSE is below this.
    cutoff = smallest * math.exp(chi2_quantile(1 - alpha, 1) / fit.n)
    lower, upper = (_crossing(lambda lam: sse_at(fit, lam) - cutoff, best, side, on_grid > cutoff) for side in (-1, 1))
    if abs(best) == GRID[-1]:
        warn(
            f"The best λ lies at the edge of the range −2 to 2 (λ = {best:g}), so the search stopped there. "
            "An outlier may dominate, y may vary little compared with its size, or the right power may lie beyond."
        )
    return BoxCox(fit=fit, alpha=alpha, lambda_hat=best, interval=(lower, upper), cutoff=cutoff, on_grid=on_grid)


def _minimum(sse: Callable[[float], float], on_grid: Floats) -> tuple[float, float]:
    k = int(on_grid.argmin())
    neighbours = GRID[max(k - 1, 0)], GRID[min(k + 1, len(GRID) - 1)]
    found = scipy.optimize.minimize_scalar(sse, bounds=neighbours, method="bounded", options={"xatol": 1e-8})
    # A gain that is only rounding must not move λ off the edge of the range, where it earns a warning.
    is_better = found.fun < on_grid[k] * (1 - 1e-13)
    return (float(found.x), found.fun) if is_better else (float(GRID[k]), on_grid[k])


def _crossing(excess: Callable[[float], float], best: float, side: int, outside: Flags) -> float:
    """Where the SSE climbs past the cut-off on this side of its minimum, or else the end of the grid."""
    beyond = GRID[outside & (side * (GRID - best) > 0)]
    if beyond.size == 0:
        return float(side * GRID[-1])
    return scipy.optimize.brentq(excess, best, beyond[0 if side > 0 else -1], xtol=1e-9)


@frozen
class BoxCox(Result):
    """The search for the best power of Y, as `slr.box_cox` gives it.

    Attributes
    ----------
    lambda_hat : float
        The maximum-likelihood λ, from −2 to 2.
    interval : pair of float
        Its 1 − α likelihood-ratio interval. If it holds 1, no power is clearly better than
        Y itself.
    convenient : float
        The simplest power in the interval: 1 if possible, then 0, ±0.5, ±1 or ±2, then a
        quarter, then `lambda_hat` rounded.
    table : DataFrame
        The columns `sse` and `log_likelihood`, for λ from −2 to 2 in steps of 0.25.
    geometric_mean : float
        K2, the geometric mean of Y.
    cutoff : float
        The interval holds the powers whose SSE is below this.
    alpha : float
        The interval's error rate.
    conclusion : str
        What the result says, in a sentence.
    fit : Fit
        The line that was given.
    on_grid : array
        Internal: the `sse` column of `table`.

    Methods
    -------
    sse(lam)
        The SSE of the standardized W = K1·(Y^λ − 1), or K2·ln Y at λ = 0. `sse(1)` is the
        fit's own SSE.
    log_likelihood(lam)
        The log-likelihood of that power, which is greatest where the SSE is smallest.
    steps()
        Show the calculation by hand, with this data's numbers.
    """

    fit: Fit
    alpha: float
    lambda_hat: float
    interval: tuple[float, float]
    cutoff: float
    on_grid: Floats

    def sse(self, lam: float) -> float:
        """Give the SSE of the line through the standardized W at this power.

        W = K1·(Y^λ − 1), or K2·ln Y at λ = 0. It has the units of Y, so SSEs at different
        powers can be compared.

        Parameters
        ----------
        lam : float
            The power λ. 0 stands for the log.

        Returns
        -------
        float
            The smaller, the better the power. At λ = 1 it is the fit's own SSE.
        """
        return sse_at(self.fit, check_number(lam, "lam"))

    def log_likelihood(self, lam: float) -> float:
        """Give the log-likelihood of this power.

        Parameters
        ----------
        lam : float
            The power λ. 0 stands for the log.

        Returns
        -------
        float
            −(n/2)·(ln(2π·SSE/n) + 1), with the SSE of `sse(lam)`. The larger, the better the
            power.
        """
        return float(log_likelihood(self.sse(lam), self.fit.n))

    @property
    def table(self) -> pd.DataFrame:
        """The columns `sse` and `log_likelihood`, for λ from −2 to 2 in steps of 0.25."""
        columns = {"sse": self.on_grid, "log_likelihood": log_likelihood(self.on_grid, self.fit.n)}
        return Table(columns, index=pd.Index(GRID, name="lam"))

    @cached_property
    def geometric_mean(self) -> float:
        """K2, the geometric mean of Y."""
        return float(np.exp(np.log(self.fit.y).mean()))

    @property
    def convenient(self) -> float:
        """The simplest power inside the interval: 1 if possible, then a half or whole power, then a quarter."""
        lower, upper = self.interval
        for powers in _CONVENIENT:
            if inside := [lam for lam in powers if lower <= lam <= upper]:
                return min(inside, key=lambda lam: abs(lam - self.lambda_hat))
        rounded = (round(self.lambda_hat, digits) for digits in range(1, 9))
        return next((lam for lam in rounded if lower <= lam <= upper), self.lambda_hat)

    @property
    def conclusion(self) -> str:
        """What the result says, in a sentence."""
        name, level = self.fit.y_variable.name, percent(1 - self.alpha)
        if self.convenient == 1:
            return f"The {level} interval includes λ = 1, so no power is clearly better than {name} itself."
        advice = power(self.convenient).pattern.format(name if name.isidentifier() else f"({name})")
        return (
            f"The {level} interval excludes λ = 1: try {advice} (λ = {number(self.convenient)}), "
            "then check the residuals again."
        )

    def _summary(self) -> Summary:
        figures: dict[str, object] = {
            "best λ": self.lambda_hat,
            f"{percent(1 - self.alpha)} from": self.interval[0],
            "to": self.interval[1],
            "convenient λ": self.convenient,
        }
        at_edge = any(abs(limit) == GRID[-1] for limit in self.interval)
        note = "The search covers −2 to 2, and the interval may go on beyond that." if at_edge else ""
        title = f"Box–Cox power of {self.fit.y_variable.name}, by maximum likelihood given {self.fit.x_variable.name}"
        return Summary(title, self.conclusion, figures, note=note)

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        n, k2, smallest = self.fit.n, self.geometric_mean, self.sse(self.lambda_hat)
        example = self.convenient or 0.5
        steps = [
            Step(
                "Geometric mean",
                "",
                rf"K_2 = \exp\left(\frac{{1}}{{n}} \sum \ln Y_i\right) = \exp({tex(math.log(k2))}) = {tex(k2)}",
            ),
            Step(
                "Standardize each power",
                f"This keeps W in the units of Y, so that SSEs can be compared. Here is K₁ for λ = {number(example)}.",
                r"W_i = K_1 (Y_i^\lambda - 1) \quad \text{or, at } \lambda = 0, \quad W_i = K_2 \ln Y_i",
                r"K_1 = \frac{1}{\lambda K_2^{\lambda - 1}} = "
                rf"\frac{{1}}{{{term(example)} \times {term(k2)}^{{{tex(example - 1)}}}}} = "
                rf"{tex(1 / (example * k2 ** (example - 1)))}",
            ),
            Step(
                "Regress W on X for each λ",
                "The smallest SSE has the greatest likelihood. A finer search near the best row gives:",
                rf"\hat{{\lambda}} = {tex(self.lambda_hat)} \qquad SSE(\hat{{\lambda}}) = {tex(smallest)}",
                table=pd.DataFrame({"λ": GRID, "SSE": [float(f"{sse:.8g}") for sse in self.on_grid]}),
            ),
            Step(
                "Interval",
                "Keep every λ whose SSE is below this cut-off.",
                r"SSE(\hat{\lambda}) \exp\left(\frac{\chi^2(1 - \alpha;\ 1)}{n}\right) = "
                rf"{tex(smallest)} \exp\left(\frac{{{tex(chi2_quantile(1 - self.alpha, 1))}}}{{{n}}}\right) = "
                rf"{tex(self.cutoff)}",
                rf"{tex(self.interval[0])} \le \lambda \le {tex(self.interval[1])}",
            ),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("Box–Cox transformation, by hand", steps)
