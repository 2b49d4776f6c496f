"""The panel of plots that goes with a diagnosis."""

import base64
import io
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from slrteach import plot
from slrteach.diagnosis.findings import Findings
from slrteach.errors import gathered_warnings
from slrteach.plot import marks
from slrteach.plot.style import ORANGE, PIXELS_PER_INCH, DescribedFigure, figure_size, shortened
from slrteach.stats.plumbing.guards import adjusted
from slrteach.stats.plumbing.model import Model, curve_of

SHARPNESS = 2
LONGEST_NAME = 15


@dataclass(frozen=True)
class Picture:
    png: bytes
    description: str
    width: int
    height: int

    @property
    def base64(self) -> str:
        return base64.b64encode(self.png).decode("ascii")

    def bundle(self) -> tuple[dict, dict]:
        """What a notebook saves: the data, and their metadata."""
        data = {"image/png": self.base64, "text/plain": self.description}
        return data, {"image/png": {"alt": self.description, "width": self.width}}


def _grid(diagnosis: Findings) -> tuple[int, int]:
    """Columns and rows. An exact fit has no residuals to draw."""
    return (1, 1) if diagnosis.fit.is_exact else (3, 2)


def in_new_figure(diagnosis: Findings) -> list[Axes]:
    columns, rows = _grid(diagnosis)
    axes = plot.panels(columns, rows=rows)
    _draw(diagnosis, axes)
    return axes


def picture(diagnosis: Findings) -> Picture:
    """The panel as a PNG. This uses neither pyplot nor mathtext, so a widget may call it from any thread."""
    columns, rows = _grid(diagnosis)
    size = figure_size(columns, rows)
    figure = DescribedFigure(size, dpi=SHARPNESS * PIXELS_PER_INCH, layout="constrained", facecolor="white")
    canvas = FigureCanvasAgg(figure)
    _draw(diagnosis, list(figure.subplots(rows, columns, squeeze=False).flat))
    for ax in figure.axes:
        ax.ticklabel_format(useMathText=False)
    canvas.draw()
    file = io.BytesIO()
    Image.frombytes("RGBA", canvas.get_width_height(), bytes(canvas.buffer_rgba())).convert("RGB").save(file, "png")
    return Picture(file.getvalue(), repr(figure), *(round(side * PIXELS_PER_INCH) for side in size))


def _draw(diagnosis: Findings, axes: list[Axes]) -> None:
    fit = diagnosis.fit
    plot.scatter(fit, ax=axes[0])
    if key := axes[0].get_legend():  # in so small a panel it would hide points
        key.remove()
        axes[0].title.set_text("Data; ◆ fitted values" if curve_of(fit) is None else "Data; ○ has an indicator")
    if fit.is_exact:
        return
    # After Cochrane–Orcutt, the tests set the residuals against the adjusted X.
    plot.residuals(adjusted(fit), ax=axes[1])
    plot.absolute_residuals(adjusted(fit), ax=axes[2])
    plot.normal_probability(fit, ax=axes[3])
    plot.histogram(fit, ax=axes[4])
    # With a lagged Y there is no test of independence, so the plot is all that there is.
    if diagnosis.checks["independence"].tests or (isinstance(fit, Model) and fit.used is not None):
        with gathered_warnings():  # diagnose has already warned of tied times
            plot.residuals(fit, against="time", order=diagnosis.order, ax=axes[5])
    else:
        plot.semistudentized(fit, ax=axes[5])
    _name_points(diagnosis, axes)


def _name_points(diagnosis: Findings, axes: list[Axes]) -> None:
    """The panels are too small for a name on each, so only the residual plot has them."""
    fit, across, e = diagnosis.fit, adjusted(diagnosis.fit).x, diagnosis.fit.e
    rows = next((advice.rows for advice in diagnosis.advice if advice.rows), ())
    suspects = np.flatnonzero(np.isin(fit.rows.kept + 1, rows))
    for text in [text for ax in axes for text in ax.texts if text.get_gid() != "thinned"]:
        text.remove()
    if suspects.size:
        marks.points(axes[0], fit.x[suspects], fit.y[suspects], ORANGE, "D", 6, zorder=4)
        marks.points(axes[1], across[suspects], e[suspects], ORANGE, "D", 6, zorder=4)
    furthest = [int(p) for p in (e.argmax(), e.argmin()) if abs(e[p]) > 3 * fit.s and fit.n <= marks.MOST_POINTS]
    # The names of a group would print over each other, and the advice lists them.
    for position in {*furthest, *(suspects.tolist() if suspects.size == 1 else [])}:
        name = shortened(fit.rows.name(position).split(" (")[0], LONGEST_NAME)
        marks.tag(axes[1], across[position], e[position], name, rise=0 if position in furthest else 0.6)
