"""`diagnose`, and the overview that it returns: the findings, with every way to show them."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from slrteach.diagnosis import remedies
from slrteach.diagnosis.findings import Findings, examine
from slrteach.display.result import frozen
from slrteach.report import views
from slrteach.stats.fit import Fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def diagnose(fit: Fit, *, order: Any = None, alpha: float = 0.05) -> "Diagnosis":
    """Check every assumption that these data allow, and say what to do first.

    `order` is the column, or the values, that give the time order. Independence is tested only if it is given, or
    if X is a column of distinct dates.

    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.diagnose(films).conclusion
    'Transform: try ln(gross) against ln(budget).'
    """
    findings = examine(fit, order, alpha)
    return replace(Diagnosis(**vars(findings)), advice=[Advice(**vars(advice)) for advice in findings.advice])


class Advice(remedies.Advice):
    """One thing to do, and why. `transformation` and `rows` are arguments for `fit.transform` and `fit.without`."""

    def _repr_html_(self) -> str:
        return views.action_html(self)


@frozen
class Diagnosis(Findings):
    """`advice` is in order of priority. `checks` holds the judgement on each assumption, by name."""

    # The methods import what draws, so that a diagnosis in words alone does not wait for matplotlib.

    def plot(self) -> "list[Axes]":
        """Draw the panel of plots on a new figure, and return its Axes."""
        from slrteach.report import panel

        return panel.in_new_figure(self)

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> Path:
        """Write the report as one HTML page. An existing report is replaced only with `force=True`."""
        from slrteach.report.saving import save_report

        return save_report(self, path, force=force)

    def __repr__(self) -> str:
        return f"{views.opening_text(self)}\n\n{views.checks_text(self)}"

    def _repr_html_(self) -> str:
        return views.opening_html(self) + views.checks_html(self)

    def _ipython_display_(self) -> None:
        # The picture is an output of its own, since GitHub drops images that are embedded in HTML.
        from IPython.display import display

        from slrteach.report import panel

        display({"text/plain": views.opening_text(self), "text/html": views.opening_html(self)}, raw=True)
        data, metadata = panel.picture(self).bundle()
        display(data, metadata=metadata, raw=True)
        display({"text/plain": views.checks_text(self), "text/html": views.checks_html(self)}, raw=True)
