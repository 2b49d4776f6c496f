"""`diagnose`, and the overview that it returns: the findings, with every way to show them."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from slrteach.diagnosis import remedies
from slrteach.diagnosis.findings import Findings, examine
from slrteach.display.result import frozen
from slrteach.reporting import views
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.model import Model

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def diagnose(fit: Fit | Model, *, order: Any = None, alpha: float = 0.05) -> "Diagnosis":
    """Check every assumption that your data allow, and find out what to do first.

    On the last line of a cell it shows the advice, six plots and the checks. One fault can
    set off several tests, so the advice comes from fitting rivals to the line, and not from
    the p-values alone. The manual's page docs/report.md has the details.

    Give it a remedy to see whether that worked. The checks then judge the residuals that
    should now look sound, such as the weighted ones, and the advice says what is left.

    Taught in sections 8.2 (Every check at once) and 8.3 (What to mend first).

    Parameters
    ----------
    fit : Fit or Model
        A line from `slr.fit`, or any remedy, such as `slr.weighted(fit)`.
    order : str or list, optional
        The column, or the values, that give the time order. Without it, independence is not
        tested, unless X is a column of distinct dates.
    alpha : float, default 0.05
        The level of each test, with no allowance for the others. So a sound model can get a
        concern by chance.

    Returns
    -------
    Diagnosis
        `conclusion` is the first thing to do, and `advice` has all of it with reasons and
        code. `concerns` names the checks that found a fault, and `checks` has each by name.
        `save("report.html")` writes it all as one page.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.diagnose(films).conclusion
    'Transform: try ln(gross) against ln(budget).'
    """
    findings = examine(fit, order, alpha)
    return replace(Diagnosis(**vars(findings)), advice=[Advice(**vars(advice)) for advice in findings.advice])


class Advice(remedies.Advice):
    """One thing to do about a fit, and why, from a diagnosis's `advice`.

    Taught in section 8.3 (What to mend first).

    Attributes
    ----------
    action : str
        What to do.
    reason : str
        The evidence for it.
    code : str
        Python to try next, in which the line or remedy that you diagnosed is called `fit`.
        It may be empty.
    remedy : function or None
        It does what `code` says, so `slr.diagnose(advice.remedy(fit))` checks the result.
        None if there is no code, or if the code only draws.
    kind : str
        The explanation behind it: "carry on", "weights", "transform", "curve", "points",
        "dependence", "skewed", "tails", "shift", "clusters", "sandwich", "plain", "unclear",
        "intercept" or "data". The manual's page docs/report.md says what each
        means.
    transformation : dict
        The advised scales, for `fit.transform(**advice.transformation)`. It may be empty.
    rows : tuple of int
        The points in question, counted from 1, for `fit.without(advice.rows)`. It may be
        empty.
    sections : tuple of str
        The numbers of the course's sections to read.
    """

    # To a user it is a plain function.
    remedy: Callable[[Any], Any] | None  # type: ignore[assignment]

    def _repr_html_(self) -> str:
        return views.action_html(self)


@frozen
class Diagnosis(Findings):
    """What is wrong with a line or a remedy, if anything, and what to do first, from `slr.diagnose`.

    Taught in section 8.2 (Every check at once).

    Attributes
    ----------
    conclusion : str
        The first thing to do.
    advice : list of Advice
        All the advice, most urgent first. Each has an `action`, a `reason` and `code` to
        try.
    concerns : list of str
        The names of the checks whose verdict is "concern".
    checks : dict of Check
        By name: "linearity", "variance", "normality", "independence", "outliers" and
        "influence". Each has a `verdict`, its `evidence` and its `tests`.
    notes : list of str
        Cautions, such as that the tests have little power with so few points.
    fit : Fit or Model
        The line or remedy that was diagnosed.
    alpha : float
        The level of each test.
    order : str, list or None
        The time order: what you gave, or X's own dates, or None.

    Methods
    -------
    plot()
        Draw the plots on a new figure.
    steps()
        The hand calculation of the fit and of each test.
    save(path, *, force=False)
        Write the report as one HTML page.
    """

    # The methods import what draws, so that a diagnosis in words alone does not wait for matplotlib.

    def plot(self) -> "list[Axes]":
        """Draw the diagnosis's plots on a new figure.

        Returns
        -------
        list of Axes
            The six matplotlib panels, row by row; or just one if the fit passes through every
            point.
        """
        from slrteach.reporting import panel

        return panel.in_new_figure(self)

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> Path:
        """Write the advice, plots, checks and hand calculations as one HTML page, to read or print in a browser.

        Taught in section 8.6 (Save it and write it up).

        Parameters
        ----------
        path : str or path
            The file to write, such as "report.html".
        force : bool, default False
            True replaces an existing HTML page of that name. A file of another kind is not
            replaced even then.

        Returns
        -------
        Path
            Where the report was written.
        """
        from slrteach.reporting.saving import save_report

        return save_report(self, path, force=force)

    def __repr__(self) -> str:
        return f"{views.opening_text(self)}\n\n{views.checks_text(self)}"

    def _repr_html_(self) -> str:
        return views.opening_html(self) + views.checks_html(self)

    def _ipython_display_(self) -> None:
        # The picture is an output of its own, since GitHub drops images that are embedded in HTML.
        from IPython.display import display

        from slrteach.reporting import panel

        display({"text/plain": views.opening_text(self), "text/html": views.opening_html(self)}, raw=True)
        data, metadata = panel.picture(self).bundle()
        display(data, metadata=metadata, raw=True)
        display({"text/plain": views.checks_text(self), "text/html": views.checks_html(self)}, raw=True)
