"""Keep memory flat: ipywidgets holds every widget until it is closed, and a canvas costs over 10 MB."""

import gc
from collections import OrderedDict
from collections.abc import Callable

import ipywidgets as widgets
from IPython import get_ipython

from slrteach.explore.engine.canvas import Canvas

# More than any chapter has explorers. An older one rebuilds its canvas when it is next moved.
MOST_CANVASES = 8

_canvases: OrderedDict[int, Canvas] = OrderedDict()
_made_by_cell: dict[str, tuple[str, list[widgets.Widget]]] = {}


def canvas_of(owner: widgets.Widget, build: Callable[[], Canvas]) -> Canvas:
    key = id(owner)
    if key not in _canvases:
        if len(_canvases) >= MOST_CANVASES:
            _canvases.popitem(last=False)
            gc.collect()  # a figure is full of cycles, and the collector cannot see how large its pixels are
        _canvases[key] = build()
    _canvases.move_to_end(key)
    return _canvases[key]


def drop_canvas(owner: widgets.Widget) -> None:
    _canvases.pop(id(owner), None)


def close_parts(widget: widgets.Widget) -> None:
    """Close a widget's children, layout and style, which closing the widget alone would leave open."""
    for child in getattr(widget, "children", ()):
        close_parts(child)
        child.close()
    for part in (getattr(widget, "layout", None), getattr(widget, "style", None)):
        if part is not None:
            part.close()


def replace_earlier_run(widget: widgets.Widget, *, is_large: bool = True) -> None:
    """Close what this cell made when it last ran, since that output is gone."""
    shell = get_ipython()
    if not hasattr(shell, "kernel"):
        return
    request = shell.get_parent() or {}
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return
    run = request["header"]["msg_id"]
    last_run, made = _made_by_cell.get(cell, (run, []))
    if last_run != run:
        for earlier in made:
            earlier.close()
        made = []
        if is_large:  # or collecting would cost more time than it is worth
            gc.collect()
    _made_by_cell[cell] = (run, [*made, widget])
