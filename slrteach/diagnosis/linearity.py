"""Is the mean of Y a straight line in X?"""

from itertools import accumulate
from operator import mul

import numpy as np

from slrteach.diagnosis.check import Check, Inquiry, rejects
from slrteach.diagnosis.sampling import sample_of
from slrteach.display.text import percent
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.general_linear_test import GeneralLinearTest, general_linear_test
from slrteach.stats.lack_of_fit import lack_of_fit
from slrteach.stats.plumbing.arrays import centred
from slrteach.stats.plumbing.guards import is_noise
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.model import Solution, regress
from slrteach.stats.polynomial_regression import CurvatureTest, curvature_test, quadratic

# A departure that accounts for less than this share of SSE is slight.
SLIGHT_SHARE = 0.01
# The search for an S shape is an extra test, so it must clear a higher bar.
CUBIC_SHARE_OF_ALPHA = 0.1
_REMEDY = "transform X or fit a curve."


def check_linearity(fit: Fit, alpha: float) -> Check:
    inquiry, x_name = Inquiry("Straight line", ("1.3", "3.4")), fit.x_variable.name
    free = fit if fit.intercept else fit.with_values(intercept=True)
    levels = 1 + np.count_nonzero(np.diff(np.sort(fit.x)))
    if not fit.intercept and not fit.is_exact and _misses_origin(inquiry, fit, free, alpha):
        inquiry.sections = ("7.1",)
        meaning = "There is evidence that the line does not pass through the origin."
        return inquiry.conclude("concern", meaning, "Fit again with an intercept.")
    if levels < 3:
        return inquiry.not_checked(f"'{x_name}' has only two values, and a line passes through any two means.")
    bend = inquiry.run("curvature", "Quadratic term", lambda: curvature_test(free, alpha=alpha))
    if bend is None and not free.is_exact and is_exact_parabola(free):
        return inquiry.conclude("concern", "The points lie exactly on a curve.", _REMEDY.capitalize())
    if levels == fit.n:
        inquiry.skip("Lack of fit", f"It needs replicates, and no value of '{x_name}' is repeated.")
    else:
        inquiry.run("lack_of_fit", "Lack of fit", lambda: lack_of_fit(fit, alpha=alpha))
    if not inquiry.tests:
        return inquiry.not_checked()
    if _share_of_sse(inquiry) < SLIGHT_SHARE:
        _look_for_s_shape(inquiry, free, alpha)
    if not rejects(*inquiry.tests.values()):
        return inquiry.nothing_found("There is no evidence against a straight line.", _REMEDY)
    if (share := _share_of_sse(inquiry)) < SLIGHT_SHARE:
        return inquiry.slight(f"it accounts for {percent(share)} of SSE")
    meaning = f"There is evidence against a straight line: {_shape(inquiry, bend)}."
    return inquiry.conclude("concern", meaning, "Transform X or fit a curve; if the spread changes too, transform Y.")


def is_bent(linearity: Check) -> bool:
    """Was a curve found, and not only level means that stray?"""
    found = [key for key, test in linearity.tests.items() if test.reject]
    return linearity.verdict == "concern" and found != ["lack_of_fit"] and bool(found or not linearity.tests)


def is_exact_parabola(fit: Fit) -> bool:
    parabola = if_possible(quadratic, fit)
    return parabola is not None and parabola.is_exact


def cubic_test(fit: Fit, alpha: float) -> GeneralLinearTest | None:
    """Does X³ add anything to a quadratic? None if these data cannot say."""
    reduced, full = (if_possible(_polynomial, fit, degree) for degree in (2, 3))
    if reduced is None or full is None or is_noise(fit, abs(reduced.residuals).max()):
        return None
    sums = {"sse_reduced": reduced.sse, "sse_full": max(full.sse, fit.n * fit.rounding_noise**2)}
    return if_possible(general_linear_test, **sums, df_reduced=reduced.df, df_full=full.df, alpha=alpha)


def _polynomial(fit: Fit, degree: int) -> Solution:
    u = centred(fit.x) / fit.x.std()
    return regress(list(accumulate([u] * degree, mul)), fit.y)


def _look_for_s_shape(inquiry: Inquiry, fit: Fit, alpha: float) -> None:
    sample = sample_of(fit)
    if (cubic := cubic_test(sample, alpha * CUBIC_SHARE_OF_ALPHA)) is not None and cubic.reject:
        inquiry.record("cubic", "Cubic term" + ("" if sample is fit else f", in a random {sample.n:,} rows"), cubic)


def _misses_origin(inquiry: Inquiry, fit: Fit, free: Fit, alpha: float) -> bool:
    sums = {"sse_reduced": fit.sse, "sse_full": free.sse}
    if free.is_exact:
        return True
    return rejects(
        inquiry.run(
            "intercept",
            "Intercept",
            lambda: general_linear_test(**sums, df_reduced=fit.df, df_full=free.df, alpha=alpha),
        )
    )


def _share_of_sse(inquiry: Inquiry) -> float:
    """The most that a rejecting test's fuller model explains, beyond what chance would give it."""
    return max((_share(test) for test in inquiry.tests.values() if test.reject), default=0.0)


def _share(test: HypothesisTest) -> float:
    if isinstance(test.df, tuple):
        f, (extra, left) = test.statistic, test.df
    else:
        f, extra, left = test.statistic**2, 1, test.df or 0
    return max(extra * (f - 1) / (extra * f + left), 0.0)


def _shape(inquiry: Inquiry, bend: CurvatureTest | None) -> str:
    if "cubic" in inquiry.tests:
        return "the relation bends one way and then the other"
    if bend is not None and bend.reject:
        return f"the relation bends {'upward' if bend.b2 > 0 else 'downward'}"
    return "the means at the levels of X stray from it, in no simple bend. An uneven spread can also cause this"
