"""The workbench's controls."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from slrteach.diagnosis.scales import LADDER
from slrteach.explore.engine.controls import menu as plain_menu
from slrteach.stats.transformations import power
from slrteach.workbench.recipe import USUAL_ALPHA

READING = ("sep", "decimal", "encoding", "header", "sheet", "dayfirst")
_AUTOMATIC = ("automatic", None)


def _look(width: int) -> dict[str, Any]:
    return {"style": {"description_width": "initial"}, "layout": {"width": f"{width}px", "margin": "2px 14px 2px 0"}}


def _menu(label: str, options: Sequence[Any], width: int) -> widgets.Dropdown:
    dropdown = plain_menu(label, options)
    for name, value in _look(width)["layout"].items():
        setattr(dropdown.layout, name, value)
    return dropdown


def _box(label: str, hint: str, width: int) -> widgets.Text:
    return widgets.Text(description=label, placeholder=hint, continuous_update=False, **_look(width))


def _scales(letter: str) -> list[tuple[str, Any]]:
    rungs = [(power(exponent).pattern.format(letter), rung) for exponent, rung in LADDER.items() if exponent != 1]
    return [("as it is", None), *rungs, (f"log10({letter})", "log10")]


def new_controls() -> dict[str, widgets.ValueWidget]:
    separators = [("comma", ","), ("semicolon", ";"), ("tab", "tab"), ("spaces", "space"), ("|", "|")]
    headers = [("True: it has names", True), ("False: it has none", False)]
    controls = {
        "data": _menu("Data", [], 320),
        "upload": widgets.FileUpload(description="Upload", layout={"width": "130px"}),
        "x": _menu("X", [], 200),
        "transform_x": _menu("X scale", _scales("X"), 145),
        "y": _menu("Y", [], 200),
        "transform_y": _menu("Y scale", _scales("Y"), 145),
        "order": _menu("Time order", [], 200),
        "alpha": _menu("α", [0.1, USUAL_ALPHA, 0.01], 85),
        "without": _box("Leave out rows", "such as 3, 14", 220),
        "sep": _menu("sep=", [_AUTOMATIC, *separators], 200),
        "decimal": _menu("decimal=", [_AUTOMATIC, ("point: 2.5", "."), ("comma: 2,5", ",")], 200),
        "header": _menu("header=", [_AUTOMATIC, *headers, *((f"names on line {k}", k) for k in range(1, 51))], 220),
        "dayfirst": _menu("dayfirst=", [_AUTOMATIC, ("True: 31/01", True), ("False: 01/31", False)], 200),
        "sheet": _box("sheet=", "automatic", 200),
        "encoding": _box("encoding=", "automatic", 220),
        "report": widgets.Text("report.html", description="File name", **_look(300)),
        "replace": widgets.Checkbox(description="Replace it if it exists", indent=False, layout={"width": "auto"}),
        "refresh": button("Look for files", "refresh"),
        "save": button("Save report", "save"),
    }
    controls["alpha"].value = USUAL_ALPHA
    return controls


def button(label: str, icon: str) -> widgets.Button:
    return widgets.Button(description=label, icon=icon, layout={"width": "max-content"})


def row(*children: widgets.Widget) -> widgets.HBox:
    return widgets.HBox(children, layout={"flex_flow": "row wrap"})


def offer(menu: widgets.Dropdown, options: list[tuple[str, Any]], wanted: Any) -> None:
    """Refill a menu, and choose `wanted` if it is there, or else the first entry."""
    values = [value for _, value in options]
    menu.options = options
    menu.index = values.index(wanted) if wanted in values else 0
