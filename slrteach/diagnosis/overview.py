"""`diagnose`, and the overview that it returns."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from slrteach.diagnosis import views
from slrteach.diagnosis.advice import Plan, plan
from slrteach.diagnosis.check import Check
from slrteach.diagnosis.independence import check_independence
from slrteach.diagnosis.linearity import is_bent
from slrteach.diagnosis.notices import gathered_warnings
from slrteach.diagnosis.points import check_influence, check_outliers
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import concerns_of, residual_checks
from slrteach.display.result import frozen
from slrteach.display.steps import Steps
from slrteach.errors import warn
from slrteach.stats.arguments import check_alpha
from slrteach.stats.fit import Fit, check_fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SMALL_SAMPLE = 30
FEW_REPLICATES = 5


def diagnose(fit: Fit, *, order: Any = None, alpha: float = 0.05) -> "Diagnosis":
    """Check every assumption that these data allow, and say what to do first.

    `order` is the column, or the values, that give the time order. Independence is tested only if it is given.

    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.diagnose(films).conclusion
    'Transform: try ln(gross) against ln(budget).'
    """
    check_fit(fit)
    if order is not None:
        fit.rows.column(order, "order")  # a misspelt name is a slip to correct, not a check that does not apply
    with gathered_warnings() as messages:
        alpha = check_alpha(alpha)
        checks = residual_checks(fit, alpha) | {
            "independence": check_independence(fit, alpha, order),
            "outliers": check_outliers(fit, alpha),
            "influence": check_influence(fit),
        }
        chosen = plan(fit, checks, alpha, order)
    for message in messages:
        warn(message)
    return Diagnosis(
        fit=fit,
        alpha=alpha,
        order=order,
        checks=_with_echoes(checks, chosen),
        advice=chosen.advice,
        notes=_notes(fit, checks),
    )


def _with_echoes(checks: dict[str, Check], chosen: Plan) -> dict[str, Check]:
    remedy = f"This may only be an echo of {chosen.cause}. Mend that first."
    return {name: replace(check, remedy=remedy) if name in chosen.echoes else check for name, check in checks.items()}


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
        notes.append("While the line has the wrong shape, the other tests are unreliable, whichever way they come out.")
    if not fit.is_exact:
        notes.append("None of these checks can see a predictor that was left out (section 1.8).")
    return notes


@frozen
class Diagnosis:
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

    def plot(self) -> "list[Axes]":
        """Draw the panel of plots on a new figure, and return its Axes."""
        from slrteach.diagnosis import panel

        return panel.in_new_figure(self)

    def steps(self) -> "Working":
        """The hand calculations: the line, then every test that was run."""
        tests = [test for check in self.checks.values() for test in check.tests.values()]
        return Working([self.fit.steps(), *(test.steps() for test in tests)])

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> Path:
        """Write the report as one HTML page. An existing report is replaced only with `force=True`."""
        from slrteach.report.saving import save_report

        return save_report(self, path, force=force)

    def __repr__(self) -> str:
        return views.as_text(self)

    def _repr_html_(self) -> str:
        return views.opening_html(self) + views.checks_html(self)

    def _ipython_display_(self) -> None:
        # The picture is an output of its own, since GitHub drops images that are embedded in HTML.
        from IPython.display import display

        from slrteach.diagnosis import panel

        display({"text/plain": views.opening_text(self), "text/html": views.opening_html(self)}, raw=True)
        data, metadata = panel.picture(self).bundle()
        display(data, metadata=metadata, raw=True)
        display({"text/plain": views.checks_text(self), "text/html": views.checks_html(self)}, raw=True)


class Working(list[Steps]):
    """Several hand calculations, shown one after another."""

    def __repr__(self) -> str:
        return "\n\n\n".join(map(repr, self))

    def _repr_markdown_(self) -> str:
        return "\n\n---\n\n".join(steps._repr_markdown_() for steps in self)
