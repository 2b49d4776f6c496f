"""Box–Cox: the power of Y that a straight line fits best."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import scipy

from slrteach.display.frame import Table
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import listed, number, percent, term, tex
from slrteach.errors import DataError, warn
from slrteach.hints.typed import students_word
from slrteach.stats.distributions import chi2_quantile
from slrteach.stats.plumbing.arguments import check_alpha, check_number, check_numbers
from slrteach.stats.plumbing.arrays import Flags, FloatOrArray, Floats, centred, sum_of_squares
from slrteach.stats.plumbing.guards import check_least_squares, refusal, require_intercept, residuals_to_test
from slrteach.stats.regression import LeastSquares
from slrteach.stats.transformations import cannot_transform, power

STEP = 0.25
# Beyond this a power is no use as a remedy, and soon overflows.
LARGEST_POWER = 10
# Stands in for the SSE of an exact fit, which is 0 and has no logarithm.
SMALLEST_SSE = 1e-282
# Easiest to explain first.
_WHOLE = [float(sign * size) for size in range(2, LARGEST_POWER + 1) for sign in (1, -1)]
_CONVENIENT = ((1.0,), (0.0, 0.5, -0.5, -1.0, *_WHOLE), (0.25, -0.25, 0.75, -0.75, 1.5, -1.5, 1.25, 1.75))


def standardized_power(y: Floats, lam: float) -> Floats:
    """W = K1(Y^λ − 1), or K2 ln Y at λ = 0, less a constant that the intercept absorbs.

    Written as K2((Y/K2)^λ − 1)/λ, it neither overflows nor loses digits when Y is large.
    """
    return _from_logs(*_logs_of(y), lam)


def _logs_of(y: Floats) -> tuple[float, Floats]:
    """K2 and ln(Y/K2), which every power shares."""
    logs = np.log(y)
    return np.exp(logs.mean()), centred(logs)


def _from_logs(k2: float, logs: Floats, lam: float) -> Floats:
    return k2 * logs if lam == 0 else k2 * np.expm1(lam * logs) / lam


def sse_by_power(fit: LeastSquares) -> Callable[[float], float]:
    """The SSE of the standardized W on the fit's own columns, as a function of λ."""
    solution, (k2, logs) = fit.solution, _logs_of(fit.y)

    def sse_at(lam: float) -> float:
        with np.errstate(over="ignore", invalid="ignore"):
            sse = float(sum_of_squares(solution.residuals_of(_from_logs(k2, logs, lam))))
        return sse if math.isfinite(sse) else math.inf

    return sse_at


def log_likelihood(sse: FloatOrArray, n: int) -> FloatOrArray:
    return -n / 2 * (np.log(2 * np.pi * np.maximum(sse, SMALLEST_SSE) / n) + 1)


def box_cox(fit: LeastSquares, *, alpha: float = 0.05, limits: tuple | list = (-2, 2)) -> "BoxCox":
    """Find the power of Y that a straight line fits best.

    It searches between the `limits` for the maximum-likelihood power λ, given X. Y must be
    positive. A best power at either limit gives a warning, and an interval that reaches one
    is shown as cut short. To use the power, write `fit.transform(y=result.convenient)`.

    Taught in section 4.4 (The Box–Cox method).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a remedy that adds a column, such as
        `slr.quadratic(fit)`. It must have an intercept.
    alpha : float, default 0.05
        The error rate: 0.05 gives 95% confidence.
    limits : pair of float, default (-2, 2)
        The smallest and the largest power to try, each between −10 and 10.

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
    afresh = "To try a power in place of the remedy, use slr.box_cox({it}.fit)."
    require_intercept(check_least_squares(fit, "Box–Cox", afresh), "Box–Cox")
    if fit.is_weighted or getattr(fit, "used", None) is not None:
        made = "These weights describe the spread" if fit.is_weighted else "The previous Y is a predictor"
        raise refusal(fit, f"{made} on Y's present scale, which Box–Cox would change.", afresh)
    residuals_to_test(fit, "Box–Cox")
    alpha, grid = check_alpha(alpha), _grid_between(limits)
    if (impossible := fit.y <= 0).any():
        where = fit.rows.describe(impossible)
        raise DataError(cannot_transform("Box–Cox", fit.y_variable.name, "zero or negative", fit.y, where))
    sse_at = sse_by_power(fit)
    on_grid = np.array([sse_at(lam) for lam in grid])
    best, smallest = _minimum(sse_at, grid, on_grid)
    # The log-likelihood is within χ²(1 − α; 1)/2 of its peak wherever SSE is below this.
    cutoff = smallest * math.exp(chi2_quantile(1 - alpha, 1) / fit.n)
    lower, upper = (
        _crossing(lambda lam: sse_at(lam) - cutoff, best, grid[::side], (on_grid > cutoff)[::side]) for side in (-1, 1)
    )
    if best in grid[[0, -1]]:
        warn(
            f"The best λ lies at the edge of the range {_range(grid)} (λ = {best:g}), so the search stopped there. "
            "An outlier may dominate, y may vary little compared with its size, or the right power may lie beyond. "
            + _further(grid, (best == grid[0], best == grid[-1]), students_word(fit, "fit"))
        )
    return BoxCox(
        fit=fit, alpha=alpha, lambda_hat=best, interval=(lower, upper), cutoff=cutoff, grid=grid, on_grid=on_grid
    )


def _grid_between(limits: Any) -> Floats:
    """The limits, and every multiple of the step between them."""
    ends = check_numbers(limits, "limits")
    if len(ends) != 2 or not -LARGEST_POWER <= ends[0] < ends[1] <= LARGEST_POWER:
        raise DataError(
            f"limits must be two powers between −{LARGEST_POWER} and {LARGEST_POWER}, the smaller first, "
            "such as limits=(-2, 4)."
        )
    return np.unique([*ends, *STEP * np.arange(math.ceil(ends[0] / STEP), math.floor(ends[1] / STEP) + 1)])


def _range(grid: Floats) -> str:
    return f"{grid[0]:g} to {grid[-1]:g}".replace("-", "−")


def _further(grid: Floats, sides: tuple[bool, bool], name: str = "") -> str:
    """How to widen the search on these sides."""
    width = max(2, math.ceil(np.ptp(grid) / 2))
    low, high = np.clip([grid[0] - width * sides[0], grid[-1] + width * sides[1]], -LARGEST_POWER, LARGEST_POWER)
    if (low, high) == (grid[0], grid[-1]):
        return "A power beyond that is no use as a remedy."
    limits = f"limits=({low:g}, {high:g})"
    return f"To search further, {f'use slr.box_cox({name}, {limits})' if name else f'add {limits}'}."


def _minimum(sse: Callable[[float], float], grid: Floats, on_grid: Floats) -> tuple[float, float]:
    k = int(on_grid.argmin())
    neighbours = grid[max(k - 1, 0)], grid[min(k + 1, len(grid) - 1)]
    found = scipy.optimize.minimize_scalar(sse, bounds=neighbours, method="bounded", options={"xatol": 1e-8})
    # A gain that is only rounding must not move λ off the edge of the range, where it earns a warning.
    is_better = found.fun < on_grid[k] * (1 - 1e-13)
    return (float(found.x), found.fun) if is_better else (float(grid[k]), on_grid[k])


def _crossing(excess: Callable[[float], float], best: float, outward: Floats, outside: Flags) -> float:
    """Where the SSE climbs past the cut-off, going from its minimum the way the grid runs, or else the grid's end."""
    beyond = outward[outside & ((outward - best) * (outward[-1] - outward[0]) > 0)]
    return scipy.optimize.brentq(excess, best, beyond[0], xtol=1e-9) if beyond.size else float(outward[-1])


@frozen
class BoxCox(Result):
    """The search for the best power of Y, as `slr.box_cox` gives it.

    Attributes
    ----------
    lambda_hat : float
        The maximum-likelihood λ within the limits of the search.
    interval : pair of float
        Its 1 − α likelihood-ratio interval. If it holds 1, no power is clearly better than
        Y itself. It stops at the limits of the search.
    cut_short : pair of bool
        Whether its lower and its upper end are only where the search stopped.
    convenient : float
        The simplest power in the interval: 1 if possible, then ±0.5 or a whole number, then
        a quarter, then `lambda_hat` rounded.
    table : DataFrame
        The columns `sse` and `log_likelihood`, for λ between the limits in steps of 0.25.
    geometric_mean : float
        K2, the geometric mean of Y.
    cutoff : float
        The interval holds the powers whose SSE is below this.
    alpha : float
        The interval's error rate.
    conclusion : str
        What the result says, in a sentence.
    fit : Fit or LinearModel
        What was given.
    grid, on_grid : array
        Internal: the index and the `sse` column of `table`.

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

    fit: LeastSquares
    alpha: float
    lambda_hat: float
    interval: tuple[float, float]
    cutoff: float
    grid: Floats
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
        return sse_by_power(self.fit)(check_number(lam, "lam"))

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
        """The columns `sse` and `log_likelihood`, for λ between the limits in steps of 0.25."""
        columns = {"sse": self.on_grid, "log_likelihood": log_likelihood(self.on_grid, self.fit.n)}
        return Table(columns, index=pd.Index(self.grid, name="lam"))

    @cached_property
    def geometric_mean(self) -> float:
        """K2, the geometric mean of Y."""
        return float(np.exp(np.log(self.fit.y).mean()))

    @property
    def convenient(self) -> float:
        """The simplest power inside the interval: 1 if possible, then a half or whole power, then a quarter."""
        lower, upper = self.interval
        if any(self.cut_short) and self.lambda_hat not in self.grid[[0, -1]] and self.sse(1) <= self.cutoff:
            return 1.0  # The whole interval holds it, though the search did not go so far.
        for powers in _CONVENIENT:
            if inside := [lam for lam in powers if lower <= lam <= upper]:
                return min(inside, key=lambda lam: abs(lam - self.lambda_hat))
        rounded = (round(self.lambda_hat, digits) for digits in range(1, 9))
        return next((lam for lam in rounded if lower <= lam <= upper), self.lambda_hat)

    @property
    def conclusion(self) -> str:
        """What the result says, in a sentence."""
        name, level = self.fit.y_variable.name, percent(1 - self.alpha)
        if self.lambda_hat in self.grid[[0, -1]]:
            return (
                f"The search stopped at λ = {number(self.lambda_hat)} with the fit still improving, so it has found "
                "neither the best power nor its interval."
            )
        if self.convenient == 1:
            return f"The {level} interval includes λ = 1, so no power is clearly better than {name} itself."
        advice = power(self.convenient).pattern.format(name if name.isidentifier() else f"({name})")
        return (
            f"The {level} interval excludes λ = 1: try {advice} (λ = {number(self.convenient)}), "
            "then check the residuals again."
        )

    @property
    def cut_short(self) -> tuple[bool, bool]:
        """Whether the interval's lower and upper end are only where the search stopped."""
        return bool(self.interval[0] == self.grid[0]), bool(self.interval[1] == self.grid[-1])

    @property
    def _cut_note(self) -> str:
        return f"The search covers {_range(self.grid)}, and the interval may go on beyond that."

    def _summary(self) -> Summary:
        lower, upper = self.interval
        figures: dict[str, object] = {
            "best λ": self.lambda_hat,
            f"{percent(1 - self.alpha)} from": f"below {number(lower)}" if self.cut_short[0] else lower,
            "to": f"above {number(upper)}" if self.cut_short[1] else upper,
            "convenient λ": self.convenient,
        }
        if self.lambda_hat in self.grid[[0, -1]]:
            figures = {
                "best λ": f"{number(self.lambda_hat)} or {'less' if self.lambda_hat == self.grid[0] else 'more'}"
            }
        note = f"{self._cut_note} {_further(self.grid, self.cut_short)}" if any(self.cut_short) else ""
        title = f"Box–Cox power of {self.fit.y_variable.name}, by maximum likelihood given {listed(self.fit.terms[1:])}"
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
                f"Regress W on {'the same columns' if self.fit.solution.added else 'X'} for each λ",
                "The smallest SSE has the greatest likelihood. A finer search near the best row gives:",
                rf"\hat{{\lambda}} = {tex(self.lambda_hat)} \qquad SSE(\hat{{\lambda}}) = {tex(smallest)}",
                table=pd.DataFrame({"λ": self.grid, "SSE": [float(f"{sse:.8g}") for sse in self.on_grid]}),
            ),
            Step(
                "Interval",
                "Keep every λ whose SSE is below this cut-off." + f" {self._cut_note}" * any(self.cut_short),
                r"SSE(\hat{\lambda}) \exp\left(\frac{\chi^2(1 - \alpha;\ 1)}{n}\right) = "
                rf"{tex(smallest)} \exp\left(\frac{{{tex(chi2_quantile(1 - self.alpha, 1))}}}{{{n}}}\right) = "
                rf"{tex(self.cutoff)}",
                r" \le \lambda \le ".join(
                    rf"{tex(end)} \ \text{{(cut short)}}" if is_cut else tex(end)
                    for end, is_cut in zip(self.interval, self.cut_short, strict=True)
                ),
            ),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("Box–Cox transformation, by hand", steps)
