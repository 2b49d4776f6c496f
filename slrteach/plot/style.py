"""One look for every figure, set on each artist so that matplotlib's global settings stay untouched."""

import textwrap
from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from slrteach.errors import DataError
from slrteach.stats.plumbing.arguments import check_count, check_flag

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#B85C96"
INK, GREY = "#222222", "#8C8C8C"
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, INK, GREY)
MARKERS = ("o", "s", "D", "P", "X", "*")
PIXELS_PER_INCH = 100

_large = False
# Axes that belong to an explorer are listed here, each with the marks of the frame that is being drawn. A plot adds its
# marks to that list and not to the axes, and leaves the limits and labels alone, so that only the marks are sent.
moving_marks: WeakKeyDictionary[Axes, list[Artist]] = WeakKeyDictionary()
_chosen_titles: WeakKeyDictionary[Axes, str] = WeakKeyDictionary()


def large_type(on: bool = True) -> None:
    """Draw every later figure and explorer in large type, for a lecture room.

    Those already on the page change when their cells are run again. matplotlib's own
    settings are left alone. The manual's page docs/lecturers.md says how to present a
    chapter.

    Parameters
    ----------
    on : bool, default True
        False goes back to the usual size.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.large_type()
    >>> slr.large_type(False)
    """
    global _large
    _large = check_flag(on, "on") if isinstance(on, str) else bool(on)


def type_scale() -> float:
    return 1.45 if _large else 1.0


def font_size(relative: float = 1.0) -> float:
    return 10.5 * relative * type_scale()


def figure_size(columns: int, rows: int = 1) -> tuple[float, float]:
    """In inches. Large type gets a little more room, but less than it grows, so it stays larger when shrunk."""
    width, height = {1: (6.2, 3.5), 2: (9.0, 3.3)}.get(columns, (9.0, 3.0))
    room = 1.25 if _large else 1.0
    return width * room, height * room * (1 if rows == 1 else 0.8 * rows)


class DescribedFigure(Figure):
    """A figure whose text form and alternative text say what it shows."""

    def __repr__(self) -> str:
        return "Figure. " + " ".join(str(ax.get_label()) for ax in self.axes if ax.get_label())

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict, dict]:
        # The picture has more pixels than its stated width, so it stays sharp on fine screens.
        return {}, {"image/png": {"alt": repr(self), "width": round(self.get_figwidth() * PIXELS_PER_INCH)}}


def panels(columns: int = 2, *, rows: int = 1, titles: Sequence[str] | None = None) -> list[Axes]:
    """Make a figure of empty panels, to put plots side by side.

    Give each panel to a plot as its `ax=`.

    Taught in section 1.1 (Look at the predictor first).

    Parameters
    ----------
    columns : int, default 2
        The number of panels across, from 1 to 6.
    rows : int, default 1
        The number of panels down, from 1 to 12.
    titles : list of str, optional
        A title for each panel, in place of the plot's own.

    Returns
    -------
    list of Axes
        The matplotlib panels, row by row. `left.figure.savefig("plot.png")` saves the whole
        figure that holds `left`.

    Examples
    --------
    >>> import slrteach as slr
    >>> left, right = slr.plot.panels(2)
    >>> left.figure is right.figure
    True
    """
    from matplotlib import pyplot  # explorers and reports never need it

    columns, rows = check_count(columns, "columns", 1, 6), check_count(rows, "rows", 1, 12)
    if titles is not None and (isinstance(titles, str) or len(titles) != columns * rows):
        raise DataError(f"titles must be a list with one title for each of the {columns * rows} panels.")
    size = figure_size(columns, rows)
    figure = pyplot.figure(FigureClass=DescribedFigure, figsize=size, dpi=150, layout="constrained", facecolor="white")
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    if titles is not None:
        _chosen_titles.update(zip(axes, map(str, titles), strict=True))
    return axes


def shortened(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def model_label(name: str) -> str:
    """Models' names often differ only at the end."""
    return name if len(name) <= 45 else shortened(name, 25) + name[-20:]


def _fitted_to(text: str, inches: float, relative: float = 1.0) -> str:
    """Wrap the text onto at most two lines of about this length."""
    letters = max(int(inches * 72 / (0.56 * font_size(relative))), 12)
    return "\n".join(textwrap.wrap(shortened(text, 2 * letters - 4), letters))


def labelled(ax: Axes | None, title: str, x_label: str, y_label: str) -> Axes:
    """The Axes to draw on, dressed in the course's style. Users' names are never read as mathematics."""
    ax = panels(1)[0] if ax is None else ax
    if not isinstance(ax, Axes):
        raise DataError("ax= takes one panel, as in left, right = slr.plot.panels(2), and then ax=left.")
    if ax in moving_marks:
        return ax
    place = ax.get_subplotspec()
    rows, columns = (1, 1) if place is None else place.get_gridspec().get_geometry()
    width, height = np.array(ax.figure.bbox.size) / ax.figure.dpi / (columns, rows)
    text: dict[str, Any] = {"parse_math": False, "usetex": False, "color": INK}
    chosen = _chosen_titles.get(ax)
    ax.set_title(_fitted_to(chosen or title, width - 0.5, 1.05), fontsize=font_size(1.05), **text)
    ax.set_xlabel(_fitted_to(x_label, width - 0.5), fontsize=font_size(), **text)
    ax.set_ylabel(_fitted_to(y_label, height - 0.5), fontsize=font_size(), **text)
    shown = f"{y_label} against {x_label}" if y_label and x_label else x_label or y_label
    ax.set_label(f"{chosen}. {title}: {shown}." if chosen else f"{title}: {shown}.")
    ax.set_facecolor("white")
    ax.tick_params(labelsize=font_size(0.9), color=GREY, labelcolor=INK)
    for axis, most in ((ax.xaxis, int(np.clip(1.8 * width / type_scale(), 3, 8))), (ax.yaxis, 7)):
        axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], min_n_ticks=3))
        axis.get_offset_text().set_fontsize(font_size(0.9))
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)
    ax.margins(0.06, 0.1)
    return ax


def retitle(ax: Axes, title: str) -> None:
    labelled_x, labelled_y = (label.replace("\n", " ") for label in (ax.get_xlabel(), ax.get_ylabel()))
    locators = ax.xaxis.get_major_locator(), ax.yaxis.get_major_locator()
    labelled(ax, title, labelled_x, labelled_y)
    ax.xaxis.set_major_locator(locators[0])
    ax.yaxis.set_major_locator(locators[1])


def legend(ax: Axes, place: str = "best", columns: int = 1) -> None:
    if ax in moving_marks:
        return
    options: dict[str, Any] = {"handlelength": 1.6, "labelspacing": 0.25, "borderaxespad": 0.2, "columnspacing": 1}
    options["edgecolor"] = "none"
    if place == "above":  # in rows, in a strip of its own, so that it covers no point
        entries, (low, high) = len(ax.get_legend_handles_labels()[0]), ax.get_ylim()
        place, columns = "upper center", min(entries, 3)
        options |= {"handlelength": 1, "handletextpad": 0.4, "columnspacing": 0.8}
        options |= {"edgecolor": GREY, "borderpad": 0.25}  # the frame keeps its samples from passing for data
        ax.set_ylim(low, high + 0.1 * type_scale() * -(-entries // columns) * (high - low))
    options["loc"] = place
    box = ax.legend(fontsize=font_size(0.88), ncols=columns, facecolor="white", **options)
    for sample in box.get_lines():  # a long dash or bar would run into the words
        sample.set_markersize(min(sample.get_markersize(), font_size(0.88)))
    for entry in box.get_texts():
        entry.set(parse_math=False, usetex=False, color=INK)


def limits(ax: Axes, *, x: tuple[float, float] | None = None, y: tuple[float, float] | None = None) -> None:
    if ax in moving_marks:
        return
    if x is not None:
        ax.set_xlim(*x)
    if y is not None:
        ax.set_ylim(*y)


def bare_y(ax: Axes) -> None:
    """For plots whose height has no scale worth reading."""
    if ax not in moving_marks:
        ax.set_yticks([])
        ax.spines["left"].set_visible(False)


def padded(low: float, high: float, share: float = 0.08) -> tuple[float, float]:
    margin = share * (high - low) or 1.0
    return float(low - margin), float(high + margin)


def expect(given: object, kind: type, maker: str) -> None:
    if not isinstance(given, kind):
        raise DataError(
            f"This plot draws the result of {maker}, but was given a {type(given).__name__}. Give it that result."
        )
