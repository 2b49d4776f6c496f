"""Join the pieces of a diagnosis, so that each thing is said once."""

from dataclasses import replace

from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import Checks, faults
from slrteach.display.text import listed

_POINTS = {"outliers": "outlier", "influence": "influential point"}


def reasoned(advice: Advice, *sentences: str) -> Advice:
    return replace(advice, reason=" ".join(filter(None, sentences)))


def opening(words: str, advice: Advice, after: Advice | None = None) -> Advice:
    """The advice as a later piece, without the sentences that came before."""
    action = advice.action.partition(": ")[2] if advice.kind == "transform" else advice.action
    action = action.partition(", but ")[2] if advice.kind in ("skewed", "tails") else action
    sentences = [f"{sentence}." for sentence in advice.reason.removesuffix(".").split(". ")]
    advice = reasoned(advice, *(sentence for sentence in sentences if after is None or sentence not in after.reason))
    return replace(advice, action=f"{words}, {action[0].lower()}{action[1:]}")


def with_echo(checks: Checks, names: list[str], cause: str) -> Checks:
    return remarked(checks, names, f"may only be an echo of {cause}. Follow the advice first.")


def remarked(checks: Checks, names: list[str], remark: str) -> Checks:
    """A remark that holds for several checks takes the place of their remedies, and is made under the first."""
    others = [f"the {_POINTS.get(name) or faults(checks, [name])}" for name in names[1:]]
    remedy = f"This, like {listed(others)} below, {remark}" if others else f"This {remark}"
    return checks | {name: replace(checks[name], remedy=remedy if name == names[0] else "") for name in names}


def without_repeats(checks: Checks, advice: list[Advice]) -> Checks:
    """The advice may already have given a check's remedy, or said what leaving out the influential point does."""
    said, checks = " ".join(f"{each.action} {each.reason}" for each in advice), dict(checks)
    meaning, without, effect = checks["influence"].meaning.partition(" Without it ")
    if without and f"Without it {effect}" in said:
        checks["influence"] = replace(checks["influence"], meaning=meaning)
    for name, check in checks.items():
        if check.remedy in said:
            checks[name] = replace(check, remedy="")
        said += f" {check.remedy}"
    return checks
