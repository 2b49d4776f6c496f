"""Run every check on a line or a remedy, and gather the verdicts and the advice."""

from typing import Any

import numpy as np

from slrteach.diagnosis.advice import plan, point_beneath
from slrteach.diagnosis.check import Check
from slrteach.diagnosis.linearity import is_bent
from slrteach.diagnosis.points import check_influence, check_outliers
from slrteach.diagnosis.remarks import reasoned, with_echo, without_repeats
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import Checks, concerns_of, faults, residual_checks
from slrteach.diagnosis.subject import Subject
from slrteach.display.result import frozen
from slrteach.display.steps import Working
from slrteach.errors import gathered_warnings, warn
from slrteach.hints.helpful import Helpful
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.guards import check_regression
from slrteach.stats.plumbing.model import Model

SMALL_SAMPLE = 30
FEW_REPLICATES = 5
_WHAT_IS_CHECKED = {
    "weights": "The checks are of the weighted residuals √w·e, which should have an even spread.",
    "indicator": "A row with an indicator is fitted exactly on purpose, so the checks leave it out.",
    "sandwich": "The tests are made with the spread evened out, since a funnel would pass for outliers or heavy tails.",
    "robust": "The tests are made with the far points pulled in, as the robust line pulls them.",
    "carry-over": "The checks are of the line through the adjusted data, whose errors should be independent.",
    "curve": "For a curve that is not linear in its coefficients, every test is approximate.",
}


def examine(fit: Fit | Model, order: Any, alpha: float) -> "Findings":
    check_regression(fit)
    subject = Subject(fit)
    order, plain = subject.own_order if order is None else order, subject.plain
    if order is None and plain.x_variable.dates and len(np.unique(plain.x)) == plain.n:
        order = plain.x_variable.dates
    times = order
    if order is not None:
        plain.rows.column(order, "order")  # a misspelt name is a slip to correct, not a check that does not apply
        if plain.n < len(plain.rows.table):  # the values must still fit when more rows are left out
            times = plain.rows.lasting(order, "order")
    with gathered_warnings() as messages:
        alpha = check_alpha(alpha)
        checks = _every_check(subject, alpha, times)
    # The rivals' warnings would be about models that the user has not fitted.
    with gathered_warnings():
        advice, checks = _planned(subject, checks, alpha, times)
        if subject.applied and advice[0].kind != "data":
            mended = _mended(subject, _every_check(Subject(plain), alpha, times), checks, advice[0])
            advice[0] = reasoned(advice[0], mended, advice[0].reason)
    for message in messages:
        warn(message)
    return Findings(fit=fit, alpha=alpha, order=order, checks=checks, advice=advice, notes=_notes(subject, checks))


def _planned(subject: Subject, checks: Checks, alpha: float, order: Any) -> tuple[list[Advice], Checks]:
    planned = plan(subject, checks, alpha, order)
    if (beneath := subject.beneath) is None or planned[0][0].kind in ("data", "intercept"):
        return planned
    advice = point_beneath(subject, planned[0], plan(beneath, _every_check(beneath, alpha, order), alpha, order)[0])
    if advice is None:
        return planned
    echoes = [name for name in concerns_of(checks) if name not in ("outliers", "influence")]
    return advice, without_repeats(with_echo(checks, echoes, "one point"), advice)


def _every_check(subject: Subject, alpha: float, order: Any) -> Checks:
    points = {"outliers": check_outliers(subject, alpha), "influence": check_influence(subject)}
    return residual_checks(subject, alpha, order) | points


def _mended(subject: Subject, before: Checks, after: Checks, first: Advice) -> str:
    """What the remedy has done about the faults of the plain line."""
    found = [name for name in concerns_of(before) if name != "influence"]
    gone = [name for name in found if after[name].verdict in ("no evidence", "slight")]
    sentences = []
    if gone and subject.applied - {"sandwich", "robust"}:  # these two leave the faults, and only allow for them
        sentences.append(f"The plain line had evidence of {faults(before, gone)}. That evidence has gone.")
    if allowed := [name for name in found if name in subject.excuses]:
        sentences.append(f"The remedy is meant to allow for the {faults(before, allowed)}.")
    if "sandwich" in subject.applied and first.kind == "carry on":
        sentences.append("The sandwich gives no prediction intervals.")
    return " ".join(sentences)


def _notes(subject: Subject, checks: Checks) -> list[str]:
    fit, notes = subject.checked, [note for remedy, note in _WHAT_IS_CHECKED.items() if remedy in subject.applied]
    passed = any(check.verdict == "no evidence" and check.tests for check in checks.values())
    if passed and fit.n < SMALL_SAMPLE:
        notes.append(
            f"With only {fit.n} points the tests have little power: where they find no evidence, they may have "
            "missed a real fault. Give the plots as much weight."
        )
    lack = checks["linearity"].tests.get("lack_of_fit")
    if lack is not None and not lack.reject and isinstance(lack.df, tuple) and lack.df[1] < FEW_REPLICATES:
        notes.append(f"The lack-of-fit test has little power here: pure error has only {lack.df[1]} df.")
    if passed and is_bent(checks["linearity"]):
        notes.append(
            f"If the {subject.noun} has the wrong shape, the other tests are unreliable, whichever way they come out."
        )
    if not fit.is_exact:
        notes.append("A predictor that was left out can pass these checks, or show as another fault (section 1.8).")
    return notes


@frozen
class Findings(Helpful):
    """`advice` is in order of priority. `checks` holds the judgement on each assumption, by name."""

    fit: Fit | Model
    alpha: float
    order: Any
    checks: dict[str, Check]
    advice: list[Advice]
    notes: list[str]

    @property
    def concerns(self) -> list[str]:
        """The names of the checks that found something that matters."""
        return concerns_of(self.checks)

    @property
    def conclusion(self) -> str:
        """The first thing to do."""
        return self.advice[0].action

    def steps(self) -> Working:
        """Show the hand calculations: the fit, then every test that was run.

        Returns
        -------
        list of Steps
            Typeset in a notebook, and plain text when printed.
        """
        tests = [test for check in self.checks.values() for test in check.tests.values()]
        return Working([self.fit.steps(), *(test.steps() for test in tests)])
