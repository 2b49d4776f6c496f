"""The t test of the slope against any value: t* = (b1 − β10)/s{b1}."""

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, term, tex
from slrteach.errors import DataError
from slrteach.stats.distributions import t_above, t_two_sided
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arguments import check_alpha, check_choice, check_number
from slrteach.stats.plumbing.guards import check_fit
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.rounding import denoised

# For each alternative: the side that rejects, the signs in H0 and Ha, and H0 in words.
_ALTERNATIVES = {
    "two-sided": (0, "=", r"\ne", ""),
    "greater": (1, r"\le", ">", " or less"),
    "less": (-1, r"\ge", "<", " or more"),
}


def slope_test(
    fit: Fit | Model, *, null: float = 0, alternative: str = "two-sided", alpha: float = 0.05
) -> "SlopeTest":
    """Test whether the slope is `null`, against "two-sided", "greater" or "less".

    `fit` may be a remedy that is still a straight line, such as slr.sandwich(fit).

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
    fit: Fit | Model
    b1: float
    se_b1: float
    null: float
    alternative: str

    symbol = "t*"
    distribution = "t"

    @property
    def side(self) -> int:
        return _ALTERNATIVES[self.alternative][0]

    @property
    def assumption(self) -> str:  # type: ignore[override]
        return f"a slope of {self._null_shown}{_ALTERNATIVES[self.alternative][3]}"

    @property
    def _null_shown(self) -> str:
        return number(self.null, detail=self.se_b1)

    @property
    def name(self) -> str:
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


def _slope_and_error(fit: Fit | Model) -> tuple[float, float]:
    if not isinstance(fit, Model):
        check_fit(fit)
    elif not fit.is_linear or len(fit.terms) > 2:
        raise DataError(
            f"This test is for a straight line in X alone, and '{fit.name}' was not fitted as one. "
            "Its .coefficients() gives an interval for each coefficient."
        )
    fit.require_scatter("A test of the slope")
    b1, se = fit.coefficients().loc["b1", ["estimate", "se"]]
    return float(b1), float(se)
