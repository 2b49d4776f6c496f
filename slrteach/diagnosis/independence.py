"""Is each error unrelated to the one before it?"""

from typing import Any

from slrteach.diagnosis.check import Check, Inquiry, rejects
from slrteach.diagnosis.subject import Subject
from slrteach.display.text import number
from slrteach.stats.durbin_watson import durbin_watson

# A correlation between neighbours that is smaller than this changes a standard error by under 5%.
SLIGHT_CORRELATION = 0.05


def check_independence(subject: Subject, alpha: float, order: Any) -> Check:
    inquiry, is_mended = Inquiry("Independent errors", ("1.5", "2.5")), "carry-over" in subject.applied
    if excuse := subject.excuses.get("independence"):
        return inquiry.not_checked(excuse)
    if order is None:
        return inquiry.not_checked(
            "No time order was given. If the rows were collected one after another, name the column that holds "
            "their order (order= or --order). If not, judge independence from how they were collected."
        )
    fit = subject.least_squares
    test = inquiry.run("durbin_watson", "Durbin–Watson", lambda: durbin_watson(fit, order=order, alpha=alpha))
    if test is None:
        return inquiry.not_checked()
    if 1 - test.pvalue <= alpha / 2:  # the usual test is blind to errors that alternate
        test = durbin_watson(fit, alternative="two-sided", order=order, alpha=alpha)
        inquiry.record("durbin_watson_two_sided", "Two-sided Durbin–Watson", test)
    remedy = "some dependence is left." if is_mended else "use first differences or a model with correlated errors."
    if not rejects(test):
        return inquiry.nothing_found(f"There is no evidence against independent errors in {test.order_name}.", remedy)
    correlation = 1 - test.statistic / 2
    if abs(correlation) < SLIGHT_CORRELATION:
        return inquiry.slight(f"neighbouring residuals have a correlation of about {number(correlation, 2)}")
    pattern = "be alike" if correlation > 0 else "have opposite signs"
    meaning = f"There is evidence against independent errors: in {test.order_name}, neighbours tend to {pattern}."
    remedy = "seasons." if is_mended else "fit a model with correlated errors."
    return inquiry.conclude("concern", meaning, f"Look for a trend in time, or {remedy}")
