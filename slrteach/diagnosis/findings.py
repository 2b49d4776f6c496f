"""Run every check on a fitted line, and gather the verdicts and the advice."""

from typing import Any

import numpy as np

from slrteach.diagnosis.advice import plan
from slrteach.diagnosis.check import Check
from slrteach.diagnosis.independence import check_independence
from slrteach.diagnosis.linearity import is_bent
from slrteach.diagnosis.points import check_influence, check_outliers
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import concerns_of, residual_checks
from slrteach.display.result import frozen
from slrteach.display.steps import Working
from slrteach.errors import gathered_warnings, warn
from slrteach.hints.helpful import Helpful
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.guards import check_fit

SMALL_SAMPLE = 30
FEW_REPLICATES = 5


def examine(fit: Fit, order: Any, alpha: float) -> "Findings":
    check_fit(fit)
    if order is None and fit.x_variable.dates and len(np.unique(fit.x)) == fit.n:
        order = fit.x_variable.dates
    if order is not None:
        fit.rows.column(order, "order")  # a misspelt name is a slip to correct, not a check that does not apply
    with gathered_warnings() as messages:
        alpha = check_alpha(alpha)
        checks = residual_checks(fit, alpha) | {
            "independence": check_independence(fit, alpha, order),
            "outliers": check_outliers(fit, alpha),
            "influence": check_influence(fit),
        }
        advice, checks = plan(fit, checks, alpha, order)
    for message in messages:
        warn(message)
    return Findings(fit=fit, alpha=alpha, order=order, checks=checks, advice=advice, notes=_notes(fit, checks))


def _notes(fit: Fit, checks: dict[str, Check]) -> list[str]:
    notes = []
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
        notes.append("If the line has the wrong shape, the other tests are unreliable, whichever way they come out.")
    if not fit.is_exact:
        notes.append("A predictor that was left out can pass these checks, or show as another fault (section 1.8).")
    return notes


@frozen
class Findings(Helpful):
    """`advice` is in order of priority. `checks` holds the judgement on each assumption, by name."""

    fit: Fit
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
        """Show the hand calculations: the line, then every test that was run.

        Returns
        -------
        list of Steps
            Typeset in a notebook, and plain text when printed.
        """
        tests = [test for check in self.checks.values() for test in check.tests.values()]
        return Working([self.fit.steps(), *(test.steps() for test in tests)])
