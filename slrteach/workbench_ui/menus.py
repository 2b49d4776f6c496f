"""The workbench's controls."""

import ast
import re
from typing import Any

import ipywidgets as widgets

from slrteach.diagnosis.remedies import Rung
from slrteach.diagnosis.rival_scales import LADDER
from slrteach.errors import DataError
from slrteach.explore.engine.controls import button
from slrteach.reporting.remedy_list import USUAL
from slrteach.stats.transformations import power
from slrteach.workbench_ui.recipe import USUAL_ALPHA

REMEDIES = [("none", None), *((remedy.label, name) for name, remedy in USUAL.items())]
_AUTOMATIC = ("automatic", None)
_TYPED_AS_IN_PYTHON = ("header", "missing", "dates")
_WORDS = {"true": True, "yes": True, "false": False, "no": False}


class _Box(widgets.Text):
    """Code may set its value to 3, True or None, as it would a menu's."""

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "value":
            value = "" if value is None else str(value)
        super().__setattr__(name, value)


class _Menu(widgets.Dropdown):
    """A first entry such as "none" has the value None, which ipywidgets would show as a blank."""

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, 0 if name == "index" and value is None and self.options else value)


def _menu(label: str, options: list[Any], pixels: int, **chosen: Any) -> widgets.Dropdown:
    style = {"description_width": "initial"}
    return _Menu(options=options, description=label, style=style, layout=_wide(pixels), **chosen)


def _wide(pixels: int) -> dict[str, str]:
    return {"width": f"{pixels}px", "margin": "2px 14px 2px 0"}


def _box(label: str, pixels: int, **options: Any) -> widgets.Text:
    return _Box(description=label, style={"description_width": "initial"}, layout=_wide(pixels), **options)


def scales(letter: str, advised: Rung | None = None) -> list[tuple[str, Any]]:
    further = [advised] if isinstance(advised, int | float) else []
    exponents = sorted({*LADDER, 3, 0.25, *further} - {1}, reverse=True)
    rungs = [(power(exponent).pattern.format(letter), LADDER.get(exponent, exponent)) for exponent in exponents]
    return [("as it is", None), *rungs, (f"log10({letter})", "log10")]


def new_controls() -> dict[str, widgets.ValueWidget]:
    separators = [("comma", ","), ("semicolon", ";"), ("tab", "tab"), ("spaces", "space"), ("|", "|")]
    return {
        "data": _menu("Data", [], 320),
        "upload": widgets.FileUpload(description="Upload", layout={"width": "130px"}),
        "x": _menu("X", [], 200),
        "transform_x": _menu("X scale", scales("X"), 145),
        "y": _menu("Y", [], 200),
        "transform_y": _menu("Y scale", scales("Y"), 145),
        "order": _menu("Time order", [], 200),
        "alpha": _menu("α", [0.1, USUAL_ALPHA, 0.01], 85, value=USUAL_ALPHA),
        "without": _box("Leave out rows", 220, placeholder="such as 3, 14", continuous_update=False),
        "remedy": _menu("Remedy", REMEDIES, 300),
        "apply": button("Apply this advice", "check"),
        "undo": button("Undo", "undo"),
        "sep": _menu("sep=", [_AUTOMATIC, *separators], 200),
        "decimal": _menu("decimal=", [_AUTOMATIC, ("point: 2.5", "."), ("comma: 2,5", ",")], 200),
        "header": _box("header=", 220, placeholder="True, False or a line", continuous_update=False),
        "dayfirst": _menu("dayfirst=", [_AUTOMATIC, ("True: 31/01", True), ("False: 01/31", False)], 200),
        "sheet": _box("sheet=", 200, placeholder="automatic", continuous_update=False),
        "encoding": _box("encoding=", 220, placeholder="automatic", continuous_update=False),
        "missing": _box("missing=", 200, placeholder="such as -999", continuous_update=False),
        "dates": _box("dates=", 200, placeholder="a column's name", continuous_update=False),
        "report": _box("File name", 300, value="report.html"),
        "replace": widgets.Checkbox(description="Replace it if it exists", indent=False, layout={"width": "auto"}),
        "refresh": button("Look for files", "refresh"),
        "save": button("Save report", "save"),
    }


def option_value(name: str, control: widgets.ValueWidget) -> Any:
    """A reading option, or None if it is not set. A box takes whatever a message shows after its "=" sign."""
    if name not in _TYPED_AS_IN_PYTHON:
        return None if control.value == "" else control.value
    typed = control.value.strip().removeprefix(f"{name}=")
    if name == "missing" and re.search(r"\d,\d", typed):
        raise DataError(f"missing={typed} is not clear. Write decimals with a point, and put a space after each comma.")
    try:
        return ast.literal_eval(typed)
    except (ValueError, SyntaxError, TypeError):
        return _WORDS.get(typed.casefold(), typed or None)


def row(*children: widgets.Widget) -> widgets.HBox:
    return widgets.HBox(children, layout={"flex_flow": "row wrap"})


def offer(dropdown: widgets.Dropdown, options: list[tuple[str, Any]], wanted: Any) -> None:
    """Refill a menu, and choose `wanted` if it is there, or else the first entry."""
    values = [value for _, value in options]
    # Unless they go together, the browser hears that new options reset the choice, and not that its own still stands.
    with dropdown.hold_sync():
        if list(dropdown.options) != options:
            dropdown.options = options
        dropdown.index = values.index(wanted) if wanted in values else 0


def uploaded(upload: widgets.FileUpload) -> list[tuple[str, bytes]]:
    """Each file's name and content. ipywidgets 7, which Colab has, keeps them in a dict."""
    if isinstance(upload.value, dict):
        return [(name, bytes(file["content"])) for name, file in upload.value.items()]
    return [(file["name"], bytes(file["content"])) for file in upload.value]


def forget_uploads(upload: widgets.FileUpload) -> None:
    """So that uploading the same file again is noticed."""
    if isinstance(upload.value, dict):
        upload.value.clear()
    else:
        upload.value = ()
