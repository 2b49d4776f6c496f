"""A question's plot as a PNG with a text alternative. It never touches pyplot, so a widget's thread may call it."""

import base64
import html
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import listed
from slrteach.explore.engine.canvas import blank_canvas, encode, image_of
from slrteach.homework.questions import Plot
from slrteach.plot.style import PIXELS_PER_INCH, type_scale

# Two fit side by side, and one is legible on a phone.
INCHES = (3.9, 3.0)
# Fixed margins cost half as much as a fitted layout. They leave room for five characters at a tick.
_PANEL = (0.19, 0.17, 0.78, 0.71)
_STRIPS = 5


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int
    alt: str

    def html(self) -> str:
        source = f"data:image/png;base64,{base64.b64encode(self.png).decode('ascii')}"
        alt = html.escape(self.alt)
        size = f'width="{self.width}" height="{round(self.width * INCHES[1] / INCHES[0])}"'
        return f'<img src="{source}" {size} alt="{alt}" style="max-width:100%;height:auto">'


def picture_of(plot: Plot) -> Picture:
    width, height = (side * type_scale() for side in INCHES)
    canvas = blank_canvas((width, height), None)
    ax = canvas.figure.add_axes(_PANEL)
    plot(ax)
    canvas.draw()
    return Picture(encode(image_of(canvas)), round(width * PIXELS_PER_INCH), " ".join(_described(ax).split()))


def _described(ax: Axes) -> str:
    """Enough for someone who cannot see the plot to judge its shape, without naming the shape."""
    sentences = [str(ax.get_label())]
    clouds = [line for line in ax.lines if line.get_marker() not in ("", "None") and np.size(line.get_xdata()) >= 4]
    for cloud in clouds:
        x, y = np.asarray(cloud.get_xydata()).T
        strips = np.array_split(y[np.argsort(x, kind="stable")], min(_STRIPS, len(x) // 2))
        spans = listed([f"{float(f'{strip.min():.3g}'):zg} to {float(f'{strip.max():.3g}'):zg}" for strip in strips])
        name = "the points" if str(cloud.get_label()).startswith("_") else f"the points marked {cloud.get_label()}"
        sentences.append(f"In {len(strips)} groups from left to right, {name} run from {spans}.")
    return " ".join(sentences)
