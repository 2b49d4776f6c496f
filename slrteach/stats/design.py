"""What a choice of X levels can deliver, before any data are collected."""

from dataclasses import replace
from typing import Any

import numpy as np

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.distributions import f_power
from slrteach.stats.lack_of_fit import power_of_test
from slrteach.stats.least_squares import Line, least_squares
from slrteach.stats.plumbing.arguments import check_alpha, check_count, check_number, check_numbers, check_positive
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats
from slrteach.stats.plumbing.levels import find_levels
from slrteach.stats.plumbing.model_steps import line_leverage_formulas
from slrteach.stats.plumbing.rounding import is_constant


def arch(x: Floats, low: float, high: float) -> Floats:
    """A parabola that is 0 at both ends of the range and 1 in the middle."""
    return 4 * (x - low) * (high - x) / (high - low) ** 2


def _places(at: Any) -> FloatOrArray:
    """One X stays one number, and a list becomes an array."""
    return check_numbers(at, "at").reshape(np.shape(at))


def design(levels: Any, *, replicates: int = 1, sigma: float = 1.0) -> "Design":
    """Judge a choice of X levels before you collect any data.

    Taught in section 7.4 (Choosing the X levels).

    Parameters
    ----------
    levels : list of float
        The X values that you plan to use. List a value twice to observe it twice as often.
    replicates : int, default 1
        How many times each entry of `levels` is observed.
    sigma : float, default 1.0
        Your guess at σ, the standard deviation of the errors.

    Returns
    -------
    Design
        It has `n`, `c` (the number of levels), and the standard deviations that the plan
        would give: `sd_b1`, `sd_mean(at)` and `sd_prediction(at)`. `power(bend)` and
        `curvature_power(bend)` are the chances that the lack-of-fit and curvature tests see
        a parabola that rises `bend` above its ends.

        Like most results, it has a `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> round(slr.design([0, 10], replicates=8, sigma=2).sd_b1, 3)
    0.1
    """
    x = np.repeat(check_numbers(levels, "levels"), check_count(replicates, "replicates", 1, 1_000_000))
    if len(x) < 3 or is_constant(x):
        raise DataError("A design needs at least three observations, at two or more different levels.")
    sigma = check_positive(sigma, "sigma")
    # The variances depend only on X and σ², so any Y will do once σ² stands in for MSE.
    line = least_squares(x, x)
    return Design(x=x, sigma=sigma, line=replace(line, sse=sigma**2 * line.df))


@frozen
class Design(Result):
    """What a choice of X levels can deliver, as `slr.design` gives it.

    Attributes
    ----------
    x : array
        The X of each planned observation.
    n : int
        The number of observations.
    c : int
        The number of different levels.
    sigma : float
        The standard deviation of the errors, as given.
    sd_b1 : float
        σ{b1} = σ/√Sxx, the standard deviation of the slope. Smaller is better.
    conclusion : str
        How likely the tests are to see a bend of 2σ, in a sentence.
    line : Line
        Internal: the sums behind the standard deviations.

    Methods
    -------
    sd_mean(at)
        σ{Ŷh}, the standard deviation of the fitted mean at each X.
    sd_prediction(at)
        σ{pred}, that of the error in predicting a new Y there.
    power(bend, alpha=0.05)
        The chance that the lack-of-fit test sees a parabola that rises `bend` above its
        ends, or None with no test.
    curvature_power(bend, alpha=0.05)
        The same for the curvature test.
    steps()
        Show the calculation by hand, with this data's numbers.
    """

    x: Floats
    sigma: float
    line: Line

    @property
    def n(self) -> int:
        """The number of observations."""
        return self.line.n

    @property
    def c(self) -> int:
        """The number of different levels."""
        return len(find_levels(self.x).values)

    @property
    def sd_b1(self) -> float:
        """σ{b1} = σ/√Sxx, the standard deviation of the slope. Smaller is better."""
        return float(self.line.se_b1)

    def sd_mean(self, at: FloatOrArray) -> FloatOrArray:
        """Give σ{Ŷh}, the standard deviation of the fitted mean at an X.

        Parameters
        ----------
        at : float or list of float
            The X, or several.

        Returns
        -------
        float or array
            σ·√(1/n + (Xh − X̄)²/Sxx), for each X.
        """
        return self.line.se_mean(_places(at))

    def sd_prediction(self, at: FloatOrArray) -> FloatOrArray:
        """Give σ{pred}, the standard deviation of the error in predicting a new Y at an X.

        Parameters
        ----------
        at : float or list of float
            The X, or several.

        Returns
        -------
        float or array
            σ·√(1 + 1/n + (Xh − X̄)²/Sxx), for each X.
        """
        return self.line.se_prediction(_places(at))

    def power(self, bend: float, *, alpha: float = 0.05) -> float | None:
        """Give the chance that the lack-of-fit test would see a parabola.

        Parameters
        ----------
        bend : float
            How far the middle of the true parabola rises above the line between its ends, in
            the units of Y.
        alpha : float, default 0.05
            The significance level: the chance of rejecting H₀ when it is true.

        Returns
        -------
        float or None
            The power, from the noncentral F. It is None with fewer than three levels or no
            replicates.
        """
        bend, alpha = check_number(bend, "bend"), check_alpha(alpha)
        if not 3 <= self.c < self.n:
            return None
        return power_of_test(self.x, bend * arch(self.x, self.x.min(), self.x.max()), self.sigma, alpha)

    def curvature_power(self, bend: float, *, alpha: float = 0.05) -> float | None:
        """Give the chance that the curvature test would see a parabola.

        Parameters
        ----------
        bend : float
            How far the middle of the true parabola rises above the line between its ends, in
            the units of Y.
        alpha : float, default 0.05
            The significance level: the chance of rejecting H₀ when it is true.

        Returns
        -------
        float or None
            The power, from the noncentral F. It is None with fewer than three levels or four
            points.
        """
        bend, alpha = check_number(bend, "bend"), check_alpha(alpha)
        if self.c < 3 or self.n < 4:
            return None
        missed_by_line = least_squares(self.x, bend * arch(self.x, self.x.min(), self.x.max())).sse
        return f_power(missed_by_line / self.sigma**2, 1, self.n - 3, alpha)

    @property
    def conclusion(self) -> str:
        """How likely the tests are to see a bend of 2σ, in a sentence."""
        if self.c < 3:
            return "With two levels, curvature can never be seen."
        curvature, lack = self.curvature_power(2 * self.sigma), self.power(2 * self.sigma)
        if curvature is None:
            return "Three points allow no test of curvature."
        seen = f"At α = 0.05 the curvature test would see a parabola that bends by 2σ in {curvature:.0%} of studies"
        if lack is None:
            return f"{seen}. With no replicates there is no lack-of-fit test."
        return f"{seen}, and the lack-of-fit test in {lack:.0%}."

    def _summary(self) -> Summary:
        figures: dict[str, object] = {
            "n": self.n,
            "levels": self.c,
            "Sxx": self.line.sxx,
            "σ{b1}": self.sd_b1,
        }
        figures["σ{pred} at the centre"] = self.sd_prediction(self.line.x_centre)
        figures["at the highest X"] = self.sd_prediction(self.x.max())
        title = f"Design from X = {number(self.x.min())} to {number(self.x.max())}, with σ = {number(self.sigma)}"
        return Summary(title, self.conclusion, figures)

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        top, sxx, sigma = self.x.max(), tex(self.line.sxx), tex(self.sigma)
        symbols, numbers = line_leverage_formulas(self.line, top)
        slope = rf"\sigma\{{b_1\}} = \frac{{\sigma}}{{\sqrt{{S_{{xx}}}}}} = \frac{{{sigma}}}{{\sqrt{{{sxx}}}}}"
        prediction = rf"\sigma\{{\text{{pred}}\}} = \sigma \sqrt{{1 + {symbols}}} = {sigma} \sqrt{{1 + {numbers}}}"
        steps = [
            Step("Spread of the levels", "", rf"S_{{xx}} = \sum (X_i - \bar{{X}})^2 = {sxx}"),
            Step("Precision of the slope", "", f"{slope} = {tex(self.sd_b1)}"),
            Step(
                "Precision of a prediction at the highest X",
                "",
                f"{prediction} = {tex(self.sd_prediction(top))}",
            ),
            Step("Curvature", self.conclusion),
        ]
        return Steps("A design, by hand", steps)
