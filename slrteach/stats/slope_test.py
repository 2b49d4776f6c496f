"""The t test of the slope against any value: t* = (b1 − β10)/s{b1}."""

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, term, tex
from slrteach.stats.distributions import t_above, t_two_sided
from slrteach.stats.nonlinear_regression import Curve
from slrteach.stats.plumbing.arguments import check_alpha, check_choice, check_number
from slrteach.stats.plumbing.guards import check_regression, refusal
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.rounding import denoised
from slrteach.stats.regression import LeastSquares, Regression

# For each alternative: the side that rejects, the signs in H0 and Ha, and H0 in words.
_ALTERNATIVES = {
    "two-sided": (0, "=", r"\ne", ""),
    "greater": (1, r"\le", ">", " or less"),
    "less": (-1, r"\ge", "<", " or more"),
}


def slope_test(fit: Regression, *, null: float = 0, alternative: str = "two-sided", alpha: float = 0.05) -> "SlopeTest":
    """Test whether the slope is 0, or any other value that you name.

    H₀: β1 = `null`. With the defaults, and a line with an intercept, this is also the test
    of whether X and Y are correlated. After a remedy it uses the remedy's slope and standard
    error, with any added predictor held fixed.

    Taught in section 0.7 (Other questions for a line).

    Parameters
    ----------
    fit : Fit or Model
        The line from `slr.fit`, or a remedy that is still straight in X.
    null : float, default 0
        The slope that H₀ claims.
    alternative : str, default "two-sided"
        What Hₐ claims: "two-sided" (β1 ≠ `null`), "greater" (β1 > `null`) or "less"
        (β1 < `null`).
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    SlopeTest
        `statistic` is t* = (b1 − `null`)/s{b1}, on the fit's `df`. It is positive when b1
        is above `null`. For "less", `critical` is the lower quantile. It also has `b1`,
        `se_b1`, `null` and `alternative`.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    See Also
    --------
    correlation_test : Despite its name, a test of whether the errors are normal.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> round(slr.slope_test(toluca, null=3, alternative="greater").pvalue, 4)
    0.057
    """
    b1, se = _slope_and_error(fit)
    null, alternative = check_number(null, "null"), check_choice(alternative, "alternative", _ALTERNATIVES)
    t, side = float(denoised((b1 - null) / se, 1e-12)), _ALTERNATIVES[alternative][0]
    pvalue = float(t_above(side * t, fit.df) if side else t_two_sided(t, fit.df))
    return SlopeTest(
        statistic=t,
        pvalue=pvalue,
        df=fit.df,
        alpha=check_alpha(alpha),
        fit=fit,
        b1=b1,
        se_b1=se,
        null=null,
        alternative=alternative,
    )


@frozen
class SlopeTest(HypothesisTest):
    """The t test of H₀: β1 = `null`, as `slr.slope_test` gives it.

    Attributes
    ----------
    statistic : float
        t* = (b1 − null)/s{b1}. It is positive when b1 is above `null`.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : int
        The fit's error degrees of freedom.
    critical : float
        H₀ is rejected when |t*| exceeds it ("two-sided"), t* exceeds it ("greater"), or t*
        is below it ("less").
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    b1, se_b1 : float
        The estimated slope and its standard error.
    null : float
        The slope that H₀ claims.
    alternative : str
        "two-sided", "greater" or "less".
    fit : Fit or Model
        The line that was tested.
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

    fit: Regression
    b1: float
    se_b1: float
    null: float
    alternative: str

    symbol = "t*"
    distribution = "t"

    @property
    def side(self) -> int:
        """Internal: the tail of t that rejects, 1 for the upper, -1 for the lower, and 0 for both."""
        return _ALTERNATIVES[self.alternative][0]

    @property
    def assumption(self) -> str:  # type: ignore[override]
        """Internal: H₀ in words, for the conclusion."""
        return f"a slope of {self._null_shown}{_ALTERNATIVES[self.alternative][3]}"

    @property
    def _null_shown(self) -> str:
        return number(self.null, detail=self.se_b1)

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        return f"{'One' if self.side else 'Two'}-sided t test of the slope against {self._null_shown}"

    def _finding(self) -> str:
        where = "above" if self.statistic > 0 else "below"
        return f"the estimate, {number(self.b1, detail=self.se_b1)}, is too far {where} it"

    def _note(self) -> str:
        if not isinstance(self.fit, Model):
            return ""
        return f"The slope and its standard error are from: {self.fit.name}. {self.fit.note}".strip()

    def _figures(self) -> dict[str, object]:
        return {"b1": self.b1, "se": self.se_b1} | super()._figures()

    def _working(self) -> list[Step]:
        _, same, other, _ = _ALTERNATIVES[self.alternative]
        gap = self.statistic * self.se_b1
        null = tex(self.null, detail=gap)
        return [
            Step("Hypotheses", "", rf"H_0: \beta_1 {same} {null} \qquad H_a: \beta_1 {other} {null}"),
            Step(
                "Test statistic",
                "Count the standard errors from the value in H₀ to the estimate.",
                r"t^* = \frac{b_1 - \beta_{10}}{s\{b_1\}} = "
                rf"\frac{{{tex(self.b1, detail=gap)} - {term(self.null, detail=gap)}}}{{{tex(self.se_b1)}}} = "
                + tex(self.statistic),
            ),
        ]


def _slope_and_error(fit: Regression) -> tuple[float, float]:
    is_curved = isinstance(fit, Curve) or (isinstance(fit, LeastSquares) and fit.solution.has("square"))
    if is_curved:
        why = f"A curve has no one slope to test, and this is a curve: {fit.name}."
        raise refusal(fit, why, "{it}.coefficients() gives an interval for each coefficient.")
    check_regression(fit).require_scatter("A test of the slope")
    return fit.b1, fit.se_b1
