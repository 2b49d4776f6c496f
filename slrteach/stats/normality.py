"""Two tests of whether the normal probability plot is straight enough."""

from functools import lru_cache

import numpy as np
import pandas as pd
import scipy

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, p_equals, tex
from slrteach.errors import DataError
from slrteach.stats.distributions import z_below, z_quantile
from slrteach.stats.normal_scores import z_scores_of_ranks
from slrteach.stats.plumbing.arguments import check_alpha, check_count
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, centred, sum_of_products, sum_of_squares
from slrteach.stats.plumbing.guards import residuals_to_test, without_noise
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.residuals import HasResiduals

# Royston's formula is least accurate for small samples, where simulating is quick.
LARGEST_SIMULATED_N = 20
SIMULATED_SAMPLES = 100_000
LARGEST_SHAPIRO_N = 5000


def normal_correlation(residuals: Floats) -> FloatOrArray:
    """The correlation between the ordered residuals and their expected values under normality."""
    ordered = centred(np.sort(residuals, axis=-1))
    z = z_scores_of_ranks(residuals.shape[-1])
    return sum_of_products(ordered, z) / np.sqrt(sum_of_squares(ordered) * sum_of_squares(z))


@lru_cache
def _simulated_correlations(n: int) -> Floats:
    # RandomState's stream is promised never to change, so neither do the critical values.
    return np.sort(normal_correlation(np.random.RandomState(n).standard_normal((SIMULATED_SAMPLES, n))))


def _royston(n: int) -> tuple[float, float]:
    """Royston (1993): ln(1 − r²) is close to normal, with this mean and standard deviation."""
    u, v = np.log(n), np.log(np.log(n))
    return -1.2725 + 1.0521 * (v - u), 1.0308 - 0.26758 * (v + 2 / u)


def correlation_pvalue(r: FloatOrArray, n: int) -> FloatOrArray:
    if n <= LARGEST_SIMULATED_N:
        return (np.searchsorted(_simulated_correlations(n), r, side="right") + 1) / (SIMULATED_SAMPLES + 1)
    mean, sd = _royston(n)
    return z_below(-(np.log(np.maximum(1 - r**2, 1e-300)) - mean) / sd)


def correlation_critical(n: int, *, alpha: float = 0.05) -> float:
    """Give the correlation test's critical value, in place of a printed table.

    It is within 0.002 of Looney and Gulledge's table at the entries tested: n = 10, 25, 50,
    60 and 100, and α = 0.10, 0.05 and 0.01.

    Taught in section 2.1 (The correlation test).

    Parameters
    ----------
    n : int
        The number of residuals, at least 3.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    float
        Reject normality if r is below this. A normal sample of size n has a smaller r with
        probability α.

    Examples
    --------
    >>> import slrteach as slr
    >>> round(slr.correlation_critical(60), 3)
    0.98
    """
    return _critical(check_count(n, "n", 3), check_alpha(alpha))


def _critical(n: int, alpha: float) -> float:
    if n <= LARGEST_SIMULATED_N:
        rank = int(alpha * (SIMULATED_SAMPLES + 1))
        # No simulated p-value is below 1/100,001, so at a smaller α no r rejects.
        return float(_simulated_correlations(n)[rank - 1]) if rank else 0.0
    mean, sd = _royston(n)
    return float(np.sqrt(1 - np.exp(mean + sd * z_quantile(1 - alpha))))


def correlation_test(fit: HasResiduals, *, alpha: float = 0.05) -> "CorrelationTest":
    """Test whether the errors are normal, by how straight the normal probability plot is.

    H₀: the errors are normally distributed. This is not a test of the correlation between X
    and Y.

    Up to n = 20 the critical value and p-value come from 100,000 seeded normal samples, so
    they are the same on every run and no p-value is below 1/100,001. Above that they come
    from Royston's approximation.

    Taught in section 2.1 (The correlation test).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        The line from `slr.fit`, a remedy such as `slr.weighted(fit)`, or
        `slr.given_residuals(…)`.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    CorrelationTest
        `statistic` is r, the correlation between the ordered residuals and their expected
        values under normality. It is near 1 for normal errors, and an r below `critical`
        rejects. `df` is None.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    See Also
    --------
    slope_test : The test of whether X and Y are correlated.
    shapiro_wilk : Another test of normal errors.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> round(slr.correlation_test(films).statistic, 4)
    0.922
    """
    r = float(normal_correlation(_varying_residuals(fit, "The correlation test")))
    pvalue = float(correlation_pvalue(r, fit.n))
    return CorrelationTest(statistic=r, pvalue=pvalue, df=None, alpha=check_alpha(alpha), fit=fit)


def shapiro_wilk(fit: HasResiduals, *, alpha: float = 0.05) -> "ShapiroWilk":
    """Test whether the errors are normal, with Shapiro and Wilk's W.

    H₀: the errors are normally distributed. It takes up to 5,000 points.

    Taught in section 2.2 (The Shapiro–Wilk test).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        The line from `slr.fit`, a remedy such as `slr.weighted(fit)`, or
        `slr.given_residuals(…)`.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    ShapiroWilk
        `statistic` is W, which is at most 1. It is near 1 for normal errors, and a small
        one rejects. `critical` and `df` are None, so judge by the p-value.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> round(slr.shapiro_wilk(films).statistic, 4)
    0.87
    """
    residuals = _varying_residuals(fit, "The Shapiro–Wilk test")
    if fit.n > LARGEST_SHAPIRO_N:
        raise DataError(
            f"The Shapiro–Wilk p-value is known for up to {LARGEST_SHAPIRO_N:,} points, and there are "
            f"{fit.n:,}. Use slr.correlation_test, and trust the normal probability plot more than either."
        )
    w, pvalue = scipy.stats.shapiro(residuals / fit.s)
    return ShapiroWilk(statistic=float(w), pvalue=float(pvalue), df=None, alpha=check_alpha(alpha), fit=fit)


_HYPOTHESES = Step("Hypotheses", "H₀: the errors are normally distributed. Hₐ: they are not.")


@frozen
class CorrelationTest(HypothesisTest):
    """The correlation test of H₀: the errors are normal, as `slr.correlation_test` gives it.

    Attributes
    ----------
    statistic : float
        r, the correlation between the ordered residuals and their expected values under
        normality. A small one rejects.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : None
        This test has no degrees of freedom.
    critical : float
        H₀ is rejected when r is below this value.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    fit : Fit, Model or GivenResiduals
        What was tested.
    symbol, distribution, assumption, side
        Internal: how the statistic, its distribution, H₀ and the tail that rejects are
        worded and drawn.

    Methods
    -------
    steps()
        Show the calculation by hand, with this data's numbers.
    at_alpha(alpha)
        Judge the same test at another significance level.
    """

    fit: HasResiduals

    symbol = "r"
    assumption = "normal errors"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        return "Correlation test for normality (Looney–Gulledge)"

    @property
    def critical(self) -> float:
        """H₀ is rejected when r is below this value."""
        return _critical(self.fit.n, self.alpha)

    def _finding(self) -> str:
        return "the normal probability plot bends more than chance explains"

    def _note(self) -> str:
        simulated = self.fit.n <= LARGEST_SIMULATED_N
        source = f"{SIMULATED_SAMPLES:,} simulated normal samples" if simulated else "Royston's approximation"
        return (
            f"A small r rejects. The critical value and p-value come from {source}. This r is between the residuals "
            "and their normal scores: to test whether X and Y are correlated, use slr.slope_test."
        )

    def _working(self) -> list[Step]:
        ordered = without_noise(self.fit, np.sort(self.fit.e))
        z = z_scores_of_ranks(self.fit.n)
        expected = self.fit.s * z
        table = pd.DataFrame({"k": np.arange(1, self.fit.n + 1), "residual": ordered, "z": z, "E": expected})
        return [
            _HYPOTHESES,
            Step(
                "Expected values",
                "Put the residuals in order. Under normality the k-th smallest should be near:",
                r"E_k = \sqrt{MSE} \ z\left(\frac{k - 0.375}{n + 0.25}\right) = "
                rf"{tex(self.fit.s)} \ z\left(\frac{{k - 0.375}}{{{self.fit.n}.25}}\right)",
                table=table,
            ),
            Step(
                "Test statistic",
                "The ordinary correlation between the residuals and their expected values.",
                r"r = \frac{\sum e_{(k)} E_k}{\sqrt{\sum (e_i - \bar{e})^2 \sum E_k^2}} = "
                rf"\frac{{{tex(sum_of_products(ordered, expected))}}}"
                rf"{{\sqrt{{{tex(sum_of_squares(centred(ordered)))} \times {tex(sum_of_squares(expected))}}}}} = "
                rf"{tex(self.statistic)}",
            ),
        ]

    def _rule(self) -> Step:
        relation = "<" if self.reject else r"\ge"
        return Step(
            "Decision rule",
            f"Reject H₀ if r is below the critical value for n = {self.fit.n} and α = {number(self.alpha)}.",
            rf"r = {tex(self.statistic)} {relation} {tex(self.critical)}",
        )


@frozen
class ShapiroWilk(HypothesisTest):
    """The Shapiro–Wilk test of H₀: the errors are normal, as `slr.shapiro_wilk` gives it.

    Attributes
    ----------
    statistic : float
        W, which is at most 1. It is near 1 for normal errors, and a small one rejects.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : None
        This test has no degrees of freedom.
    critical : None
        There is no critical value: judge by `pvalue`.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    fit : Fit, Model or GivenResiduals
        What was tested.
    symbol, distribution, assumption, side
        Internal: how the statistic, its distribution, H₀ and the tail that rejects are
        worded and drawn.

    Methods
    -------
    steps()
        Show the calculation by hand, with this data's numbers.
    at_alpha(alpha)
        Judge the same test at another significance level.
    """

    fit: HasResiduals

    symbol = "W"
    assumption = "normal errors"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        return "Shapiro–Wilk test for normality (Royston's algorithm)"

    def _working(self) -> list[Step]:
        total = sum_of_squares(centred(self.fit.e))
        return [
            _HYPOTHESES,
            Step(
                "Test statistic",
                "The weights aₖ are close to rescaled normal scores and come from software, "
                "so W is close to the square of the correlation test's r.",
                r"W = \frac{\left(\sum a_k e_{(k)}\right)^2}{\sum (e_i - \bar{e})^2} = "
                rf"\frac{{{tex(self.statistic * total)}}}{{{tex(total)}}} = {tex(self.statistic)}",
            ),
        ]

    def _rule(self) -> Step:
        return Step(
            "Decision rule",
            f"A small W gives a small p-value. Reject H₀ if p ≤ {number(self.alpha)}. Here {p_equals(self.pvalue)}.",
        )


def _varying_residuals(fit: HasResiduals, what: str) -> Floats:
    residuals = residuals_to_test(fit, what)
    if np.ptp(residuals) <= 2 * fit.rounding_noise:
        cause = ", because the points lie exactly on a line that misses the origin. Fit again without intercept=False"
        raise DataError(f"{what} cannot be used here: every residual is the same{'' if fit.intercept else cause}.")
    return residuals
