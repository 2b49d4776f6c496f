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
    """Test a simpler model against a fuller one, from their error sums of squares alone.

    H₀: the reduced model is right. It must be a special case of the full model, fitted to
    the same Y values.

    Taught in sections 3.2 (Two models) and 3.5 (More examples).

    Parameters
    ----------
    sse_reduced : float
        SSE(R), of the model with fewer parameters. It cannot be below `sse_full`.
    df_reduced : int
        Its error degrees of freedom, which must exceed `df_full`.
    sse_full : float
        SSE(F), of the model with more parameters.
    df_full : int
        Its error degrees of freedom.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    GeneralLinearTest
        `statistic` is F*, on `df` = (`df_reduced` − `df_full`, `df_full`). A large one
        rejects the reduced model. It also has `sse_reduced` and `sse_full`.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    Examples
    --------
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
    """The F test of H₀: the reduced model is right, as `slr.general_linear_test` gives it.

    Attributes
    ----------
    statistic : float
        F*, the drop in SSE for each extra parameter, divided by the full model's MSE. A
        large one rejects.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : pair of int
        (df_reduced − df_full, df_full).
    critical : float
        F(1 − α; df). H₀ is rejected when F* exceeds it.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    sse_reduced, sse_full : float
        The two error sums of squares, as given.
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

    df: tuple[int, int]
    sse_reduced: float
    sse_full: float

    symbol = "F*"
    distribution = "F"
    assumption = "the reduced model"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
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
