"""Fill in the HTML report."""

from collections.abc import Sequence
from importlib.metadata import version

from slrteach.diagnosis.findings import Findings
from slrteach.display.tables import table_html
from slrteach.display.text import number
from slrteach.errors import if_possible
from slrteach.reader.notes import FULL_LIST
from slrteach.reporting import panel, views
from slrteach.reporting.flags import FULL_LIST_BY_FLAG
from slrteach.reporting.formulas import as_mathml
from slrteach.reporting.reading import notes_not_given, notes_on_data
from slrteach.reporting.templates import templates_in
from slrteach.stats.fit import Fit
from slrteach.stats.regression import LeastSquares


def as_page(diagnosis: Findings, source: str = "", warnings: Sequence[str] = ()) -> str:
    """`source` is the data file's name, and `warnings` what was guessed or left out on the way."""
    templates = templates_in("slrteach.reporting", ".", mathml=as_mathml, table=table_html, number=number)
    fit = diagnosis.fit
    notes = notes_on_data(diagnosis, warnings)
    anova = if_possible(fit.anova) if isinstance(fit, LeastSquares) else None
    return templates.get_template("page.html").render(
        fit=fit,
        alpha=diagnosis.alpha,
        source=source,
        warnings=[note.removesuffix(FULL_LIST).removesuffix(FULL_LIST_BY_FLAG) for note in notes],
        other_notes=notes_not_given(fit.rows.table, notes) if warnings else [],
        reading=views.file_html(diagnosis),
        advice=views.advice_html(diagnosis),
        picture=panel.picture(diagnosis),
        remedy="" if isinstance(fit, Fit) else fit.name,
        estimates=views.estimates_html(diagnosis),
        anova=None if anova is None else anova.rename(columns={"pvalue": "p-value"}).rename_axis(""),
        checks=views.checks_html(diagnosis),
        working=diagnosis.steps(),
        version=version("slrteach"),
    )
