"""Is the mean of Y a straight line in X, or the curve that was fitted?"""

import numpy as np

from slrteach.diagnosis.check import Check, Inquiry, rejects
from slrteach.diagnosis.sampling import refitted, sample_of
from slrteach.diagnosis.subject import Subject
from slrteach.display.text import percent
from slrteach.errors import DataError, if_possible
from slrteach.stats.general_linear_test import GeneralLinearTest, general_linear_test
from slrteach.stats.lack_of_fit import lack_of_fit
from slrteach.stats.linear_model import Column, checked, regress
from slrteach.stats.plumbing.arrays import centred
from slrteach.stats.plumbing.guards import residuals_to_test, squares_are_noise
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.polynomial_regression import CurvatureTest, curvature_test, quadratic
from slrteach.stats.regression import LeastSquares, Regression

# A departure that accounts for less than this share of SSE is slight.
SLIGHT_SHARE = 0.01
# The search for an S shape is an extra test, so it must clear a higher bar.
CUBIC_SHARE_OF_ALPHA = 0.1


def check_linearity(subject: Subject, alpha: float) -> Check:
    fit, shape = subject.checked, "this curve" if subject.is_curved else "a straight line"
    inquiry = Inquiry("Shape of the curve" if subject.is_curved else "Straight line", ("1.3", "3.4"))
    remedy = "try another scale or another curve." if subject.is_curved else "transform X or fit a curve."
    free, x_name = fit, fit.x_variable.name
    if isinstance(fit, LeastSquares) and not fit.intercept:
        free = refitted(fit, intercept=True)
        if not fit.is_exact and _misses_origin(inquiry, fit, free, alpha):
            inquiry.sections = ("7.1",)
            meaning = "There is evidence that the line does not pass through the origin."
            return inquiry.conclude("concern", meaning, "Fit again with an intercept.")
    levels, bend = 1 + np.count_nonzero(np.diff(np.sort(fit.x))), None
    if levels < 3:
        return inquiry.not_checked(f"'{x_name}' has only two values, and a line passes through any two means.")
    if subject.is_curved:
        inquiry.run("cubic", "Cubic term", lambda: cubic_test(free, alpha))
    elif isinstance(line := free, LeastSquares):
        bend = inquiry.run("curvature", "Quadratic term", lambda: curvature_test(line, alpha=alpha))
        if bend is None and not line.is_exact and is_exact_parabola(line):
            return inquiry.conclude("concern", "The points lie exactly on a curve.", "Transform X or fit a curve.")
    if levels == fit.n:
        inquiry.skip("Lack of fit", f"It needs replicates, and no value of '{x_name}' is repeated.")
    else:
        inquiry.run("lack_of_fit", "Lack of fit", lambda: lack_of_fit(fit, alpha=alpha))
    if not inquiry.tests:
        return inquiry.not_checked()
    if not subject.is_curved and isinstance(free, LeastSquares) and _share_of_sse(inquiry) < SLIGHT_SHARE:
        _look_for_s_shape(inquiry, free, alpha)
    if not rejects(*inquiry.tests.values()):
        return inquiry.nothing_found(f"There is no evidence against {shape}.", remedy)
    if (share := _share_of_sse(inquiry)) < SLIGHT_SHARE:
        return inquiry.slight(f"it accounts for {percent(share)} of SSE")
    meaning = f"There is evidence against {shape}: {_shape(inquiry, bend, subject.is_curved)}."
    if subject.is_curved:
        return inquiry.conclude("concern", meaning, remedy.capitalize())
    return inquiry.conclude("concern", meaning, "Transform X or fit a curve; if the spread changes too, transform Y.")


def is_bent(linearity: Check) -> bool:
    """Was a curve found, and not only level means that stray?"""
    found = [key for key, test in linearity.tests.items() if test.reject]
    return linearity.verdict == "concern" and found != ["lack_of_fit"] and bool(found or not linearity.tests)


def is_exact_parabola(fit: LeastSquares) -> bool:
    parabola = if_possible(quadratic, fit)
    return parabola is not None and parabola.is_exact


def cubic_test(fit: Regression, alpha: float) -> GeneralLinearTest:
    """Does X³ add anything to a quadratic, or a cubic to a nonlinear curve?"""
    residuals_to_test(fit, "A cubic term")
    if len(np.unique(fit.x)) < 4:
        raise DataError(f"It needs four different values of '{fit.x_variable.name}'.")
    u = centred(fit.x) / fit.x.std()
    if isinstance(fit, LeastSquares):
        reduced = fit.solution if fit.solution.has("square") else checked(fit.solution.with_column(Column(u * u)))
        full = reduced.with_column(Column(u * u * u))
        if np.isnan(full.sse):
            raise DataError("The model has one already, so judge its shape from the residual plot.")
        full = checked(full)
        sse, df, df_full = float(reduced.sse), reduced.df, full.df
    else:  # The curve has used up some of what a cubic could add, so this errs towards it.
        full = regress([u, u * u, u * u * u], fit.e)
        sse, df, df_full = fit.sse, fit.df, fit.df - 4
    if squares_are_noise(fit, sse, fit.n) or df_full < 1:
        raise DataError("It would leave no scatter to test against.")
    sse_full = max(float(full.sse), fit.n * fit.rounding_noise**2)
    return general_linear_test(sse_reduced=sse, sse_full=sse_full, df_reduced=df, df_full=df_full, alpha=alpha)


def _look_for_s_shape(inquiry: Inquiry, fit: LeastSquares, alpha: float) -> None:
    sample = sample_of(fit)
    if (cubic := if_possible(cubic_test, sample, alpha * CUBIC_SHARE_OF_ALPHA)) is not None and cubic.reject:
        inquiry.record("cubic", "Cubic term" + ("" if sample is fit else f", in a random {sample.n:,} rows"), cubic)


def _misses_origin(inquiry: Inquiry, fit: Regression, free: Regression, alpha: float) -> bool:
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


def _shape(inquiry: Inquiry, bend: CurvatureTest | None, is_curved: bool) -> str:
    if rejects(inquiry.tests.get("cubic")):
        return f"the {'residuals bend' if is_curved else 'relation bends'} one way and then the other"
    if bend is not None and bend.reject:
        return f"the relation bends {'upward' if bend.b2 > 0 else 'downward'}"
    return "the means at the levels of X stray from it, in no simple bend. An uneven spread can also cause this"
