"""Are the errors close to normal?"""

import numpy as np

from slrteach.diagnosis.check import Check, Inquiry, disagreement, rejects
from slrteach.display.text import number
from slrteach.stats.fit import Fit
from slrteach.stats.normality import LARGEST_SHAPIRO_N, correlation_test, shapiro_wilk
from slrteach.stats.plumbing.arrays import centred

# A normal probability plot with a correlation above this looks straight.
SLIGHT_CORRELATION = 0.995
CLEAR_SKEWNESS = 0.5


def check_normality(fit: Fit, alpha: float) -> Check:
    inquiry = Inquiry("Normal errors", ("1.7", "2.1"))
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
    return inquiry.conclude("concern", meaning + disagreement(correlation, shapiro), remedy)


def _shape(fit: Fit) -> str:
    z = centred(fit.line.residuals) / fit.line.residuals.std()
    skewness, kurtosis = np.mean(z * z * z), np.mean(np.square(z * z))
    # One long tail raises the kurtosis too, so heavy tails show as more of it than the skewness explains.
    if abs(skewness) > CLEAR_SKEWNESS and kurtosis - 3 < 4 * skewness**2:
        return f"have a long {'upper' if skewness > 0 else 'lower'} tail"
    return "have heavy tails" if kurtosis > 3 else "have short tails, or fall into clusters"
