"""Are the errors close to normal?"""

import numpy as np

from slrteach.diagnosis.check import Check, Inquiry, disagreement, rejects
from slrteach.diagnosis.subject import Subject
from slrteach.display.text import number
from slrteach.stats.influence import largest
from slrteach.stats.least_squares import least_squares
from slrteach.stats.normality import (
    LARGEST_SHAPIRO_N,
    correlation_pvalue,
    correlation_test,
    normal_correlation,
    shapiro_wilk,
)
from slrteach.stats.plumbing.arrays import Floats, centred
from slrteach.stats.plumbing.guards import is_noise
from slrteach.stats.regression import Regression

# A normal probability plot with a correlation above this looks straight.
SLIGHT_CORRELATION = 0.995
CLEAR_SKEWNESS = 0.5
UNREMARKABLE_P = 0.2


def check_normality(subject: Subject, alpha: float) -> Check:
    inquiry, fit = Inquiry("Normal errors", ("1.7", "2.1")), subject.checked
    if excuse := subject.excuses.get("normality"):
        return inquiry.not_checked(excuse)
    correlation = inquiry.run("correlation", "Correlation test", lambda: correlation_test(fit, alpha=alpha))
    if correlation is None:
        return inquiry.not_checked()
    shapiro = None
    if fit.n > LARGEST_SHAPIRO_N:
        inquiry.skip("Shapiro–Wilk", f"Its p-value is known only for up to {LARGEST_SHAPIRO_N:,} points.")
    else:
        shapiro = inquiry.run("shapiro_wilk", "Shapiro–Wilk", lambda: shapiro_wilk(fit, alpha=alpha))
    if not rejects(correlation, shapiro):
        return inquiry.nothing_found("There is no evidence against normal errors.", "try transforming Y.")
    if correlation.statistic > SLIGHT_CORRELATION:
        return inquiry.slight(f"the normal probability plot is nearly straight (r = {number(correlation.statistic)})")
    meaning = f"There is evidence against normal errors: the residuals {_shape(fit)}."
    remedy = "Mend any curve or funnel first. For skewness transform Y; for heavy tails try a robust fit."
    if subject.applied:
        remedy = (
            "A remedy for the shape or the spread does not make errors normal. For skewness, a new scale for Y may."
        )
    meaning += disagreement({"the correlation test": correlation, "Shapiro–Wilk": shapiro})
    return inquiry.conclude("concern", meaning, remedy)


def _shape(fit: Regression) -> str:
    """One point can tilt the line and reverse a skewness, so the shape is judged without the extremes."""
    furthest = largest(np.abs(fit.e))
    others = least_squares(np.delete(fit.x, furthest), np.delete(fit.e, furthest), fit.intercept).residuals
    if is_noise(fit, np.ptp(others)) or correlation_pvalue(normal_correlation(others), fit.n - 1) > UNREMARKABLE_P:
        return f"look normal enough but for {fit.rows.name(furthest)}"
    inner = np.delete(others, others.argmin() if fit.e[furthest] > 0 else others.argmax())
    if not is_noise(fit, np.ptp(inner)):
        skewness, kurtosis = _moments(inner)
        # One long tail raises the kurtosis too, so heavy tails show as more of it than the skewness explains.
        is_skewed = abs(skewness) > min(CLEAR_SKEWNESS, 2 * np.sqrt(6 / fit.n))
        if is_skewed and kurtosis - 3 < 4 * skewness**2 + np.sqrt(24 / fit.n):
            return f"have a long {'upper' if skewness > 0 else 'lower'} tail"
    return "have heavy tails" if _moments(fit.e)[1] > 3 else "have short tails, or fall into clusters"


def _moments(values: Floats) -> tuple[float, float]:
    z = centred(values) / values.std()
    return float(np.mean(z * z * z)), float(np.mean(np.square(z * z)))
