"""Record an explorer's frames from its own Scene, for static/player.js to play back.

A recording is JSON, compressed, inside a script, since a page opened from disk can load nothing else:

    frames    for each position, the last control changing fastest: [figures, sentence, alarming, piece, piece, …]
    words     the texts to which `figures` and `sentence` point
    pieces    each distinct SVG element: [window, shape, "x y,x y,…"]
    shapes    an element with GAP for each point, so that a cloud of points costs only its coordinates
    windows   the boxes that clip elements
    background  the still part of the picture, as a data URL
"""

import base64
import gzip
import hashlib
import itertools
import json
import re
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import asdict
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from slrteach.errors import DataError
from slrteach.explore.engine.canvas import Canvas
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.scene import Scene, Verdict, no_answer
from slrteach.explore.engine.svg import Box
from slrteach.files import write_whole
from slrteach.site.grid import Control, grid_of, size
from slrteach.site.pictures import panel_boxes, store_picture

GAP = "\x00"
_POINT = re.compile(r"(?<=[ML])-?\d+\.\d -?\d+\.\d")
Frame = tuple[Verdict, list[tuple[Box, str]]]
Positions = list[dict[str, Any]]


def record(explorer: Explorer, site: Path, quick: bool, tell: Callable[[str], None]) -> dict[str, Any]:
    """Write the recording unless it is there already, and return what a page needs to know of it."""
    scene, canvas = explorer._drawing()
    start = {name: control.value for name, control in explorer.controls.items()}
    first = scene.compute(**start)
    marks = canvas.overlay(lambda axes: scene.draw(axes, first))
    grid = grid_of(scene.kind, explorer.controls, len(marks), quick=quick)
    names = [control.name for control in grid]
    positions = [dict(zip(names, values, strict=True)) for values in itertools.product(*(c.values for c in grid))]
    background = canvas.png(lambda axes: None)

    # The data and the arguments are hidden inside the scene, but they show in its frames.
    probes = [_frame(scene, canvas, position) for position in positions[:: max(len(positions) // 4, 1)]]
    key = hashlib.sha256(repr((_code(), grid, marks, probes)).encode() + background).hexdigest()[:16]
    file = site / "explorers" / f"{key}.js"
    if file.exists():
        tell(f"{scene.title}: reused")
    else:
        frames = (_frame(scene, canvas, position) for position in _counted(positions, scene.title, tell))
        recording = _packed(frames) | {"background": f"data:image/png;base64,{base64.b64encode(background).decode()}"}
        write_whole(file, as_script(key, recording))
        tell(f"{scene.title}: recorded {size(grid):,} positions")

    about = {
        "key": key,
        "title": scene.title,
        "kind": scene.kind,
        "controls": [_for_player(control) for control in grid],
        "quiz": scene.quiz and asdict(scene.quiz),
        "drags": [_drag(canvas, *drag) for drag in scene.drags],
        "picture": store_picture(background, site, canvas.description, panel_boxes(canvas.axes)),
        "marks": marks.partition(">")[2].removesuffix("</svg>"),
        "verdict": asdict(scene.describe(first)),
    }
    return json.loads(json.dumps(about, default=lambda numpy_value: numpy_value.item()))


def as_script(key: str, recording: object) -> bytes:
    """For static/recordings.js."""
    packed = gzip.compress(json.dumps(recording, separators=(",", ":")).encode(), mtime=0)
    return f'slrteachRecorded("{key}", "{base64.b64encode(packed).decode()}");\n'.encode()


@cache
def _code() -> str:
    """Changes with whatever draws a frame."""
    files = sorted(Path(__file__).parents[1].rglob("*.py"))
    drawing = [file for file in files if {"display", "explore", "plot", "simulate", "stats"} & set(file.parts[-3:-1])]
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in (*drawing, Path(__file__))))
    return " ".join([digest.hexdigest(), *map(version, ("matplotlib", "numpy", "scipy"))])


def _frame(scene: Scene, canvas: Canvas, position: dict[str, Any]) -> Frame:
    try:
        result = scene.compute(**position)
        return scene.describe(result), canvas.elements(lambda axes: scene.draw(axes, result))
    except DataError as problem:
        return no_answer(problem), []


def _counted(positions: Positions, title: str, tell: Callable[[str], None]) -> Iterable[dict[str, Any]]:
    last_told = time.monotonic()
    for done, position in enumerate(positions):
        if time.monotonic() - last_told > 10:
            last_told = time.monotonic()
            tell(f"{title}: {done / len(positions):.0%}")
        yield position


def _packed(frames: Iterable[Frame]) -> dict[str, Any]:
    # Each table numbers its entries as they first appear.
    words, pieces, shapes, windows = (defaultdict[Any, int](itertools.count().__next__) for _ in range(4))
    packed = [
        [
            words[verdict.figures],
            words[verdict.sentence],
            int(verdict.alarming),
            *(
                pieces[windows[box], shapes[_POINT.sub(GAP, element)], ",".join(_POINT.findall(element))]
                for box, element in elements
            ),
        ]
        for verdict, elements in frames
    ]
    return {"frames": packed, "words": [*words], "pieces": [*pieces], "shapes": [*shapes], "windows": [*windows]}


def _for_player(control: Control) -> dict[str, Any]:
    # A menu's values may be any objects, and the player needs only their places.
    return asdict(control) | ({} if control.step else {"values": list(range(len(control.values)))})


def _drag(canvas: Canvas, control: str, panel: int, axis: str) -> dict[str, Any]:
    """The panel's box in the picture's pixels, and the values at its left and right, or its top and bottom."""
    ax = canvas.axes[panel]
    left, bottom, width, height = ax.bbox.bounds
    box = [left, ax.figure.bbox.height - bottom - height, width, height]
    ends = ax.get_xlim() if axis == "x" else ax.get_ylim()[::-1]
    return {"control": control, "axis": axis, "box": box, "ends": ends}
