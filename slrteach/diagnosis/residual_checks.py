"""Run the checks, and sum up what they found."""

from collections.abc import Sequence
from typing import Any

from slrteach.diagnosis.check import Check
from slrteach.diagnosis.independence import check_independence
from slrteach.diagnosis.linearity import check_linearity, is_bent
from slrteach.diagnosis.normality import check_normality
from slrteach.diagnosis.subject import Subject
from slrteach.diagnosis.variance import check_variance
from slrteach.display.text import listed

FAULTS = {"linearity": "curvature", "variance": "unequal variance", "normality": "non-normality"}
# Several tests seldom throw up a p-value below this share of α by chance.
STRONG = 0.1

Checks = dict[str, Check]


def residual_checks(subject: Subject, alpha: float, order: Any = None) -> Checks:
    """The checks that are run again on what a remedy would leave."""
    normality = check_normality(subject, alpha)
    return {
        "linearity": check_linearity(subject, alpha),
        "variance": check_variance(subject, alpha, looks_normal=normality.verdict == "no evidence"),
        "normality": normality,
        "independence": check_independence(subject, alpha, order),
    }


def concerns_of(checks: Checks) -> list[str]:
    return [name for name, check in checks.items() if check.verdict == "concern"]


def is_strong(check: Check, alpha: float) -> bool:
    return check.verdict == "concern" and check.smallest_pvalue < STRONG * alpha


def is_borderline(checks: Checks, alpha: float) -> bool:
    """Could a sound model well have failed these tests by chance?"""
    doubts = [checks[name] for name in concerns_of(checks) if name != "influence"]
    return len(doubts) < 3 and not any(is_strong(check, alpha) for check in doubts)


def faults(checks: Checks, among: Sequence[str] | None = None) -> str:
    """'curvature and unequal variance'."""
    names = FAULTS | {"independence": "dependence", "outliers": "outliers"}
    shape = checks["linearity"]
    if not is_bent(shape) or ("cubic" in shape.tests and "curvature" not in shape.tests):  # or it is a curve already
        names["linearity"] = "lack of fit"
    if shape.tests and not any(test.reject for test in shape.tests.values()):  # only a rival has shown it
        names["linearity"] = "a wrong shape"
    return listed([names[name] for name in (among or concerns_of(checks)) if name in names])
