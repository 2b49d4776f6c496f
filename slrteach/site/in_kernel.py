"""Runs in a chapter's kernel: explorers and figures show themselves as files of the site."""

import io
from pathlib import Path
from typing import Any

from IPython import get_ipython
from IPython.display import display, publish_display_data
from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

from slrteach.display.steps import Steps, Working
from slrteach.explore.engine.canvas import SHARPNESS
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.model_departures import shuffler
from slrteach.plot.style import PIXELS_PER_INCH, DescribedFigure
from slrteach.practice_ui.widget import Exercise, Practice
from slrteach.reporting import panel, views
from slrteach.reporting.overview import Diagnosis
from slrteach.site.pictures import panel_boxes, store_picture
from slrteach.site.problems import exercise_element, practice_element
from slrteach.site.recording import record

EXPLORER, FIGURE, PROBLEM, PROGRESS, STEPS = (
    f"application/x-slrteach-{kind}+json" for kind in ("explorer", "figure", "problem", "progress", "steps")
)
DRILL_SEED = 1


def prepare(site: str, quick: bool) -> None:
    shuffler.seed(DRILL_SEED)
    formatter = get_ipython().display_formatter
    bundles = formatter.mimebundle_formatter
    bundles.for_type(Explorer, lambda explorer: {EXPLORER: record(explorer, Path(site), quick, _tell)})
    bundles.for_type(DescribedFigure, lambda figure: {FIGURE: _stored(figure, Path(site))})
    bundles.for_type(Exercise, lambda box: {PROBLEM: exercise_element(box._title, box.problem)})
    bundles.for_type(Practice, lambda widget: {PROBLEM: practice_element(widget._topic, widget.seed)})
    for worked in (Steps, Working):
        bundles.for_type(worked, lambda _: {STEPS: {}})
    formatter.ipython_display_formatter.for_type(Diagnosis, _show_diagnosis)


def _tell(line: str) -> None:
    publish_display_data({PROGRESS: {"line": line}})


def _stored(figure: Figure, site: Path) -> dict[str, Any]:
    figure.set_dpi(SHARPNESS * PIXELS_PER_INCH)
    drawn, small = io.BytesIO(), io.BytesIO()
    figure.savefig(drawn, format="png", dpi=figure.dpi)
    Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(small, "png")
    return store_picture(small.getvalue(), site, repr(figure), panel_boxes(figure.axes))


def _show_diagnosis(diagnosis: Diagnosis) -> None:
    """As a notebook shows it, but with a figure in place of a finished picture."""
    figure: Any = panel.in_new_figure(diagnosis)[0].figure
    display({"text/html": views.opening_html(diagnosis)}, raw=True)
    display(figure)
    pyplot.close(figure)
    display({"text/html": views.checks_html(diagnosis)}, raw=True)
