"""Which positions of an explorer are recorded. Some have too many, and get a coarser grid."""

import math
from dataclasses import dataclass, replace
from typing import Any

from slrteach.display.text import number
from slrteach.explore.engine.controls import tidied

# By a scene's kind: the values of a slider, or k for every k-th step from where it starts.
# tests/site/test_grid.py lists the positions that the course mentions, which must stay.
COARSER: dict[str, dict[str, int | tuple[float, ...]]] = {
    "moved_point": {"x": 2, "y": 2},
    "departures": {"strength": 4, "n": (10, 15, 30, 60, 100, 200), "sample": (*range(1, 9),)},
    "lineup": {"sample": (*range(1, 21),)},
    "autocorrelation": {"sample": (*range(1, 21),)},
    "stakes": {"strength": 2, "n": (10, 20, 30, 50, 100, 200, 300, 500)},
    "remedies": {"strength": (0, 0.4, 0.8, 1), "n": (20, 50, 100, 200, 500)},
    "lack_of_fit_power": {"curvature": 4, "noise": (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4), "sample": (*range(1, 7),)},
    "measurement_error": {"error_sd": 2, "sample": (*range(1, 16),)},
    "design": {"width": 2, "ends": (0, 0.2, 0.4, 0.6, 0.9)},
}
# A lecturer's own data may give more steps or more marks. Beyond either limit the longest slider is thinned.
MOST_FRAMES = 8000
MOST_CHARACTERS = 100_000_000


@dataclass(frozen=True)
class Control:
    name: str
    label: str
    kind: str  # "slider", "menu" or "box"
    values: tuple[Any, ...]
    labels: tuple[str, ...]
    start: int
    step: float = 0

    def only(self, places: set[int]) -> "Control":
        kept = sorted(places | {self.start})
        values, labels = (tuple(each[place] for place in kept) for each in (self.values, self.labels))
        return replace(self, values=values, labels=labels, start=kept.index(self.start))

    def every(self, k: int) -> "Control":
        return self.only({0, len(self.values) - 1, *range(self.start % k, len(self.values), k)})


def grid_of(kind: str, widgets: dict[str, Any], frame_size: int, *, quick: bool = False) -> list[Control]:
    chosen = COARSER.get(kind, {})
    grid = [_coarser(_control(name, widget), chosen.get(name, 1)) for name, widget in widgets.items()]
    if quick:
        return [c.only({0, c.start + 1 if c.start + 1 < len(c.values) else 0}) if c.step else c for c in grid]
    while size(grid) > min(MOST_FRAMES, MOST_CHARACTERS / max(frame_size, 1)):
        longest = max(grid, key=lambda control: len(control.values) if control.step else 0)
        if not longest.step or len(longest.values) <= 4:
            break
        grid = [control.every(2) if control is longest else control for control in grid]
    return grid


def size(grid: list[Control]) -> int:
    return math.prod(len(control.values) for control in grid)


def _control(name: str, widget: Any) -> Control:
    if hasattr(widget, "options"):
        pairs = [option if isinstance(option, tuple) else (option, option) for option in widget.options]
        values, labels = tuple(value for _, value in pairs), tuple(str(label) for label, _ in pairs)
        return Control(name, widget.description, "menu", values, labels, widget.index)
    if not hasattr(widget, "step"):
        return Control(name, widget.description, "box", (False, True), ("no", "yes"), int(widget.value))
    steps = [widget.min + k * widget.step for k in range(round((widget.max - widget.min) / widget.step) + 1)]
    start = round((widget.value - widget.min) / widget.step)
    steps[start] = widget.value  # It may lie between two steps.
    values = tuple(tidied(value, widget.step) + 0 for value in steps)
    labels = tuple(number(value, detail=widget.step) for value in values)
    return Control(name, widget.description, "slider", values, labels, start, widget.step)


def _coarser(control: Control, chosen: int | tuple[float, ...]) -> Control:
    if isinstance(chosen, int):
        return control.every(chosen)
    return control.only({place for place, value in enumerate(control.values) if value in chosen})
