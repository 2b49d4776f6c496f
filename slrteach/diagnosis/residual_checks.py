"""The three checks that are run again on what a remedy leaves."""

from slrteach.diagnosis.check import Check
from slrteach.diagnosis.linearity import check_linearity, is_bent
from slrteach.diagnosis.normality import check_normality
from slrteach.diagnosis.variance import check_variance
from slrteach.display.text import listed
from slrteach.stats.fit import Fit

FAULTS = {"linearity": "curvature", "variance": "unequal variance", "normality": "non-normality"}


def residual_checks(fit: Fit, alpha: float) -> dict[str, Check]:
    normality = check_normality(fit, alpha)
    return {
        "linearity": check_linearity(fit, alpha),
        "variance": check_variance(fit, alpha, looks_normal=normality.verdict == "no evidence"),
        "normality": normality,
    }


def concerns_of(checks: dict[str, Check]) -> list[str]:
    return [name for name, check in checks.items() if check.verdict == "concern"]


def faults(checks: dict[str, Check]) -> str:
    """'curvature and unequal variance'."""
    names = FAULTS | {"independence": "dependence", "outliers": "outliers"}
    if not is_bent(checks["linearity"]):
        names["linearity"] = "lack of fit"
    return listed([names[name] for name in concerns_of(checks) if name in names])
