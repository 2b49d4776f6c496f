"""The general linear test: does a full model fit so much better than a reduced one that chance will not do?"""

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.distributions import f_above
from slrteach.stats.plumbing.arguments import check_alpha, check_count, check_number, check_positive
from slrteach.stats.plumbing.arrays import FloatOrArray
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest


def f_ratio(sse_reduced: FloatOrArray, df_reduced: int, sse_full: FloatOrArray, df_full: int) -> FloatOrArray:
    return ((sse_reduced - sse_full) / (df_reduced - df_full)) / (sse_full / df_full)


def general_linear_test(
    *, sse_reduced: float, df_reduced: int, sse_full: float, df_full: int, alpha: float = 0.05
) -> "GeneralLinearTest":
    """Compare two nested models from their error sums of squares alone.

    >>> import slrteach as slr
    >>> houses = slr.general_linear_test(sse_reduced=117028, df_reduced=91, sse_full=112733, df_full=88)
    >>> round(houses.statistic, 2)
    1.12
    """
    sse_reduced, sse_full = check_number(sse_reduced, "sse_reduced"), check_positive(sse_full, "sse_full")
    df_reduced, df_full = check_count(df_reduced, "df_reduced", 1), check_count(df_full, "df_full", 1)
    if df_reduced <= df_full:
        raise DataError(
            f"df_reduced ({df_reduced}) must exceed df_full ({df_full}): the reduced model has fewer "
            "parameters, so more error degrees of freedom. Are the two models swapped?"
        )
    if sse_reduced < sse_full * (1 - 1e-12):
        raise DataError(
            f"sse_reduced ({number(sse_reduced)}) is below sse_full ({number(sse_full)}), but a full model "
            "never fits worse than its reduced model. Are the two swapped?"
        )
    f = max(f_ratio(sse_reduced, df_reduced, sse_full, df_full), 0.0)
    df = (df_reduced - df_full, df_full)
    return GeneralLinearTest(
        statistic=f,
        pvalue=float(f_above(f, *df)),
        df=df,
        alpha=check_alpha(alpha),
        sse_reduced=sse_reduced,
        sse_full=sse_full,
    )


@frozen
class GeneralLinearTest(HypothesisTest):
    df: tuple[int, int]
    sse_reduced: float
    sse_full: float

    symbol = "F*"
    distribution = "F"
    assumption = "the reduced model"

    @property
    def name(self) -> str:
        return "General linear test"

    def _finding(self) -> str:
        return "the full model fits better than chance explains"

    def _working(self) -> list[Step]:
        extra, full = self.df
        drop = self.sse_reduced - self.sse_full
        difference = f"{tex(self.sse_reduced, detail=drop)} - {tex(self.sse_full, detail=drop)}"
        return [
            Step("Hypotheses", "H₀: the reduced model (R) is right. Hₐ: the full model (F) is needed."),
            Step(
                "Test statistic",
                "The drop in SSE for each extra parameter, against the full model's own noise.",
                r"F^* = \frac{SSE(R) - SSE(F)}{df_R - df_F} \div \frac{SSE(F)}{df_F} = "
                rf"\frac{{{difference}}}{{{extra + full} - {full}}} \div "
                rf"\frac{{{tex(self.sse_full)}}}{{{full}}} = {tex(self.statistic)}",
            ),
        ]
