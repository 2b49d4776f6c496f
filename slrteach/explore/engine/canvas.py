"""A lasting figure whose background is drawn once, so that a frame is only its marks.

Nothing here touches pyplot, mathtext or rcParams: JupyterLab may call it on another thread while a cell draws.
"""

import html
import io
import itertools
import textwrap
import zlib
from collections.abc import Callable
from functools import cache
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from PIL import Image

from slrteach.explore.engine.svg import Box, SvgWriter
from slrteach.plot.style import COLOURS, INK, PIXELS_PER_INCH, font_size, moving_marks

# Two picture pixels for each screen pixel keep the picture sharp on fine screens.
SHARPNESS = 2
Painter = Callable[[list[Axes]], object]


@cache
def _palette() -> Image.Image:
    """The course's colours, their tints and their blends. A palette keeps the notebooks' pictures small."""
    white, colours = np.ones(3), [np.array(to_rgb(colour)) for colour in COLOURS]
    tints = [white + share * (colour - white) for colour in colours for share in np.linspace(0.1, 1, 20)]
    pairs = list(itertools.permutations(colours, 2))
    blends = [a + share * (0.82 * white + 0.18 * b - a) for a, b in pairs for share in (0.35, 0.6, 0.85)]
    blends += [a + 0.35 * (b - a) for a, b in pairs]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.round(255 * np.array([white, *tints, *blends])).astype(np.uint8).tobytes())
    return palette


def encode(picture: Image.Image) -> bytes:
    file = io.BytesIO()
    indexed = picture.quantize(palette=_palette(), dither=Image.Dither.NONE)
    indexed.save(file, "png", compress_level=1, compress_type=zlib.Z_RLE)
    return file.getvalue()


def image_of(canvas: FigureCanvasAgg) -> Image.Image:
    return Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba(), "raw", "RGBA", 0, 1).convert("RGB")


def blank_canvas(size: tuple[float, float], layout: Literal["constrained"] | None) -> FigureCanvasAgg:
    return FigureCanvasAgg(Figure(size, dpi=SHARPNESS * PIXELS_PER_INCH, layout=layout, facecolor="white"))


class Canvas:
    def __init__(self, size: tuple[float, float], grid: tuple[int, int], first: Painter, stage: Painter) -> None:
        """`first` draws one frame, which leaves its labels behind; `stage` sets limits and adds what never moves."""
        self._agg = blank_canvas(size, "constrained")
        figure = self._agg.figure
        self.axes: list[Axes] = list(figure.subplots(*grid, squeeze=False).flat)
        first(self.axes)
        for mark in [mark for ax in self.axes for mark in (*ax.patches, *ax.lines, *ax.texts)]:
            mark.remove()
        stage(self.axes)
        for ax in self.axes:
            ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
            moving_marks[ax] = []
        self._agg.draw()
        figure.set_layout_engine("none")
        self._background = self._agg.copy_from_bbox(figure.bbox)
        self._writer = SvgWriter(self._agg.get_renderer())

    def _marks(self, paint: Painter) -> list[Artist]:
        try:
            paint(self.axes)
            return sorted((mark for ax in self.axes for mark in moving_marks[ax]), key=Artist.get_zorder)
        finally:
            for ax in self.axes:
                moving_marks[ax].clear()

    def elements(self, paint: Painter) -> list[tuple[Box, str]]:
        return self._writer.elements(self._marks(paint))

    @property
    def description(self) -> str:
        return " ".join(str(ax.get_label()) for ax in self.axes[:3])

    def overlay(self, paint: Painter) -> str:
        """The marks alone, as SVG that fills its parent, to lay over the background."""
        width, height = self._agg.get_width_height()
        place = "position:absolute;top:0;left:0;width:100%;height:100%"
        name = html.escape(self.description)
        opening = f'<svg role="img" aria-label="{name}" viewBox="0 0 {width} {height}" style="{place}">'
        return f"{opening}{self._writer.write(self._marks(paint))}</svg>"

    def png(self, paint: Painter) -> bytes:
        """The background with the marks on it."""
        self._agg.restore_region(self._background)
        for mark in self._marks(paint):
            mark.draw(self._agg.get_renderer())
        return encode(image_of(self._agg))


def captioned(png: bytes, paragraphs: list[str]) -> bytes:
    """The picture with its words beneath, for places that show a single image and no widgets."""
    top = Image.open(io.BytesIO(png))
    inches, size = top.width / SHARPNESS / PIXELS_PER_INCH, font_size(0.9)
    lines = [line for text in paragraphs for line in textwrap.wrap(text, int(inches * 72 / (0.56 * size)))]
    strip = blank_canvas((inches, 0.1 + len(lines) * 1.45 * size / 72), None)
    text = {"fontsize": size, "color": INK, "va": "center", "linespacing": 1.4, "parse_math": False, "usetex": False}
    strip.figure.text(0.01, 0.5, "\n".join(lines), text)
    strip.draw()
    bottom = image_of(strip)
    whole = Image.new("RGB", (top.width, top.height + bottom.height), "white")
    whole.paste(top, (0, 0))
    whole.paste(bottom, (0, top.height))
    return encode(whole)
