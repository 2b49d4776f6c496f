"""The few kinds of mark that every plot is made of. They are cheap enough to remake at each move of a slider."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Annotation, Text
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from slrteach.plot.style import BLUE, GREY, INK, font_size, moving_marks, shortened, type_scale
from slrteach.stats.plumbing.arrays import Floats, Positions
from slrteach.stats.plumbing.residuals import HasResiduals

MOST_POINTS = 2000
_EXTREMES = 25


def _add(ax: Axes, artist: Line2D | Polygon | Text, *, sets_limits: bool = True) -> None:
    if ax in moving_marks:
        # A mark that lasts one frame needs only a place to be drawn, which is far cheaper than joining the Axes.
        artist.set_figure(ax.figure)
        artist.set_clip_box(ax.bbox)
        if not artist.is_transform_set():
            artist.set_transform(ax.transData)
        moving_marks[ax].append(artist)
    elif isinstance(artist, Text) or not sets_limits:
        ax.add_artist(artist)
    else:
        ax.add_line(artist) if isinstance(artist, Line2D) else ax.add_patch(artist)
        ax.autoscale_view()


@lru_cache(maxsize=4)
def _sample_of(n: int) -> Positions:
    return np.random.RandomState(0).choice(n, MOST_POINTS - 2 * _EXTREMES - 2, replace=False)


def thinned(ax: Axes, x: Floats, y: Floats) -> Positions:
    """Which points to draw: all, or else a fixed random sample and the extremes, with a note that says so."""
    n = len(x)
    if n <= MOST_POINTS:
        return np.arange(n)
    by_height = np.argpartition(y, [_EXTREMES, n - _EXTREMES])
    extremes = [by_height[:_EXTREMES], by_height[-_EXTREMES:], [x.argmin(), x.argmax()]]
    if not any(mark.get_gid() == "thinned" for mark in (*ax.texts, *moving_marks.get(ax, ()))):
        corner(ax, f"about {MOST_POINTS:,} of {n:,} shown", "lower right", size=0.75).set_gid("thinned")
    return np.unique(np.concatenate([_sample_of(n), *extremes]))


def points(
    ax: Axes, x: ArrayLike, y: ArrayLike, colour: str = BLUE, marker: str = "o", size: float = 5.5, **options: Any
) -> None:
    x, y = np.atleast_1d(np.asarray(x, dtype=float)), np.atleast_1d(np.asarray(y, dtype=float))
    shown = thinned(ax, x, y)
    x, y = x[shown], y[shown]
    crowded = len(x) > 300
    look = {"ls": "", "color": colour, "ms": size * type_scale() ** 0.7 * (0.5 if crowded else 1), "zorder": 3}
    look |= {"mec": "white", "mew": 0 if crowded else 0.35} | options
    if ax in moving_marks:
        # The scale stays still, so a point that has left it waits at the edge as an arrowhead.
        low, high = ax.get_ylim()
        for outside, edge, arrow in ((y < low, low, "v"), (y > high, high, "^")):
            if outside.any():
                head = Line2D(x[outside], np.full(outside.sum(), edge), marker=arrow, clip_on=False, **look)
                head.set_markersize(head.get_markersize() * 1.4)
                _add(ax, head)
    _add(ax, Line2D(x, y, marker=marker, **look))


def line(
    ax: Axes, x: ArrayLike, y: ArrayLike, colour: str = INK, style: str = "-", width: float = 1.8, **options: Any
) -> None:
    look = {"color": colour, "ls": style, "lw": width * type_scale() ** 0.7, "zorder": 2} | options
    _add(ax, Line2D(np.asarray(x), np.asarray(y), **look))


def uprights(
    ax: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str = GREY, width: float = 1, **options: Any
) -> None:
    """Vertical strokes, drawn as one broken line."""
    x, low, high = np.broadcast_arrays(np.atleast_1d(x), low, high)
    heights = np.column_stack([low, high, np.full(len(x), np.nan)]).ravel()
    line(ax, np.repeat(x, 3), heights, colour, width=width, solid_capstyle="butt", **options)


def level(ax: Axes, y: float, colour: str = GREY, style: str = "-", width: float = 1, **options: Any) -> None:
    """A horizontal rule across the Axes."""
    look = {"color": colour, "ls": style, "lw": width * type_scale() ** 0.7, "zorder": 1.5} | options
    if ax not in moving_marks:
        ax.update_datalim([(0, y)], updatex=False)
    _add(ax, Line2D([0, 1], [y, y], transform=ax.get_yaxis_transform(), **look), sets_limits=False)


def divider(ax: Axes, x: float, colour: str = INK, style: str = "--", width: float = 1.3, **options: Any) -> None:
    """A vertical rule up the Axes."""
    look = {"color": colour, "ls": style, "lw": width * type_scale() ** 0.7, "zorder": 2} | options
    _add(ax, Line2D([x, x], [0, 1], transform=ax.get_xaxis_transform(), **look), sets_limits=False)


def band(
    ax: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str = BLUE, alpha: float = 0.18, **options: Any
) -> None:
    x, low, high = np.broadcast_arrays(x, low, high)
    outline = np.column_stack([np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]])])
    _add(ax, Polygon(outline, facecolor=colour, edgecolor="none", alpha=alpha, zorder=1, **options))


def stripe(ax: Axes, left: float, right: float, colour: str = BLUE, **options: Any) -> None:
    """Shade a range of x from top to bottom."""
    outline = [(left, 0), (right, 0), (right, 1), (left, 1)]
    look: dict[str, Any] = {"facecolor": colour, "edgecolor": "none", "alpha": 0.18, "zorder": 1} | options
    _add(ax, Polygon(outline, transform=ax.get_xaxis_transform(), **look), sets_limits=False)


def _write(ax: Axes, text: Text, size: float) -> Text:
    """Add words as they were typed: a dollar sign in a name starts no formula."""
    text.set_parse_math(False)
    text.set_usetex(False)
    text.set_fontsize(font_size(size))
    text.set_zorder(5)
    _add(ax, text)
    text.set_clip_on(False)
    text.set_in_layout(False)
    return text


def _more_room_on_right(ax: Axes, x: float) -> bool:
    left, right = ax.get_xlim()
    return x < (left + right) / 2


def tag(ax: Axes, x: float, y: float, words: str, colour: str = INK, *, rise: float = 0) -> None:
    """Name a point, on the side with more room. `rise` is in lines of text."""
    (left, right), (low, high) = ax.get_xlim(), ax.get_ylim()
    on_right = _more_room_on_right(ax, x)
    nudge = ScaledTranslation((0.08 if on_right else -0.08), rise * font_size() / 72, ax.figure.dpi_scale_trans)
    place = np.clip(x, left, right), np.clip(y, low, high)
    align: dict[str, Any] = {"ha": "left" if on_right else "right", "va": "center"}
    _write(ax, Text(*place, words, color=colour, transform=ax.transData + nudge, **align), 0.85)


def _tag_with_leader(ax: Axes, x: float, y: float, words: str, rise: float) -> None:
    """A name that stands off from its point, joined to it by a thin line."""
    on_right = _more_room_on_right(ax, x)
    leader = {"arrowstyle": "-", "color": GREY, "lw": 0.8, "relpos": (0 if on_right else 1, 0.5), "shrinkA": 0}
    look: dict[str, Any] = {"ha": "left" if on_right else "right", "va": "center", "color": INK}
    offset = (0.6 if on_right else -0.6) * font_size(), rise * font_size()
    _write(ax, Annotation(words, (x, y), offset, textcoords="offset points", arrowprops=leader, **look), 0.85)


def _rise_that_clears(ax: Axes, x: Floats, y: Floats, position: int, letters: int, outwards: float) -> float:
    """How many lines to raise or lower a point's name so that it covers the fewest other points.

    `outwards` is 1 or -1: the direction away from the fitted line, which is tried first.
    """
    across, up = (ax.transData.transform(np.column_stack([x, y])) * 72 / ax.figure.dpi).T
    side = 1 if _more_room_on_right(ax, x[position]) else -1
    along, above = side * (across - across[position]) / font_size(), (up - up[position]) / font_size()
    # A point just past the end of the name would seem to own it.
    in_the_way = above[(along > 0.2) & (along < 2.5 + 0.55 * letters)]
    bottom, top = (ax.bbox.intervaly * 72 / ax.figure.dpi - up[position]) / font_size()
    rises = [rise for rise in outwards * np.array([0.8, 1.4, 2, -0.8, -1.4]) if bottom + 0.5 < rise < top - 0.5]
    return min([0, *rises], key=lambda rise: np.sum(np.abs(in_the_way - rise) < 0.7))


def corner(ax: Axes, words: str, place: str = "upper left", colour: str = INK, size: float = 0.9) -> Text:
    upper, left = "upper" in place, "left" in place
    align: dict[str, Any] = {"ha": "left" if left else "right", "va": "top" if upper else "bottom"}
    x, y = 0.02 if left else 0.99, 0.99 if upper else 0.01
    return _write(ax, Text(x, y, words, color=colour, transform=ax.transAxes, **align), size)


def name_far_points(ax: Axes, fit: HasResiduals, x: Floats, y: Floats) -> None:
    """Name the furthest point above the line and the furthest below, if they are beyond 3√MSE."""
    if fit.is_exact or fit.n > MOST_POINTS or ax in moving_marks:
        return
    e = fit.e
    for position in (int(e.argmax()), int(e.argmin())):
        if abs(e[position]) > 3 * fit.s:
            name = fit.rows.name(position)
            name = shortened(name.split(" (")[0] if len(name) > 24 else name, 24)
            ax.autoscale_view()
            if rise := _rise_that_clears(ax, x, y, position, len(name), np.sign(e[position])):
                _tag_with_leader(ax, x[position], y[position], name, rise)
            else:
                tag(ax, x[position], y[position], name)


def across(fit: HasResiduals, count: int = 80) -> Floats:
    """Evenly spaced X values over the data, for drawing a curve."""
    return np.linspace(fit.x.min(), fit.x.max(), count)
