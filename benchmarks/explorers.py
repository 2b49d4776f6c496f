"""Key press to new picture in real JupyterLab: each explorer against `interact` and an empty round trip.

Run `python benchmarks/explorers.py [NAME ...]` on a quiet machine. It exits non-zero if a target is missed.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from support.browser import opened_notebook, running_chromium, running_jupyterlab

STEPS = ["ArrowRight"] * 3 + ["ArrowLeft"] * 3
# Several steps at once, to a position that cannot have been drawn ahead. Every frame of a drag is like this.
JUMPS = ["PageUp", "PageDown"] * 2
# Name → its arguments, and the slider to move.
EXPLORERS = {
    "brown_forsythe": ("films", "split"),
    "box_cox": ("films", "lam"),
    "simultaneous": ("toluca", "alpha"),
    "autocorrelation": ("", "rho"),
    "departures": ("", "strength"),
    "design": ("", "width"),
    "drill": ("seed=1", "question"),
    "inverse_prediction": ("logs", "y"),
    "joint_region": ("toluca", "alpha"),
    "lack_of_fit": ("toluca", "alpha"),
    "lack_of_fit_power": ("", "curvature"),
    "ladder": ("films", "y_power"),
    "least_squares": ("toluca", "slope"),
    "lineup": ("films", "sample"),
    "lowess": ("logs", "span"),
    "measurement_error": ("", "error_sd"),
    "moved_point": ("toluca", "y"),
    "origin": ("films", "shift"),
    "significance": ("slr.breusch_pagan(toluca)", "alpha"),
    "stakes": ("remedies=True", "n"),
    "coverage": ("toluca, at=[30, 65, 100]", "alpha"),
}
MAIN_THREE = ("brown_forsythe", "box_cox", "simultaneous")

SET_UP = """
import ipywidgets as widgets
from matplotlib import pyplot
import slrteach as slr
films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
logs = films.transform(x="log", y="log")
toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")

def with_interact(explorer, name):
    "The same computation and panels, on a new pyplot figure at the default 100 dots an inch."
    scene, values, like = explorer._scene, explorer._values(), explorer.controls[name]
    def redraw(value):
        result = scene.compute(**values | {name: value})
        _, grid = pyplot.subplots(scene.rows, scene.panels, figsize=explorer._size, layout="constrained", squeeze=False)
        scene.draw(list(grid.flat), result)
        scene.stage(list(grid.flat))
        pyplot.show()
        print(scene.describe(result).figures)
    widgets.interact(redraw, value=type(like)(like.value, min=like.min, max=like.max, step=like.step))

def empty_trip():
    "The kernel computes and draws nothing: it sends back one character."
    slider, shown = widgets.IntSlider(50), widgets.HTML("0")
    slider.observe(lambda change: setattr(shown, "value", str(change.new % 2)), "value")
    return widgets.VBox([slider, shown])
"""

# Two times from the key's own time stamp: to the first animation frame that has the new picture, and to the moment that
# Chromium says this frame reached the screen. It says so only of marked text, so a speck of text joins the frame.
WATCH = """output => {
    const shown = () => output.querySelector('svg[role=img]') ?? output.querySelector('img, .widget-html-content');
    const look = () => shown()?.src ?? shown()?.innerHTML;
    const before = look();
    const speck = Object.assign(document.createElement('div'), {textContent: '.', elementTiming: 'speck'});
    speck.style = 'position:fixed;top:0;left:0;contain:strict;width:9px;height:20px';
    window.timed = new Promise((done, fail) => addEventListener('keydown', key => {
        setTimeout(() => fail(Error('The key changed nothing')), 20000);
        const watcher = new MutationObserver(async () => {
            if (look() === before || look() === undefined) return;
            watcher.disconnect();
            await shown().decode?.();
            await new Promise(requestAnimationFrame);
            const ready = performance.now() - key.timeStamp;
            document.body.append(speck);
            new PerformanceObserver((entries, observer) => {
                observer.disconnect();
                speck.remove();
                done([ready, entries.getEntries()[0].renderTime - key.timeStamp]);
            }).observe({type: 'element'});
        });
        watcher.observe(output, {subtree: true, childList: true, attributes: true});
    }, {once: true, capture: true}));
}"""
WATCH_DRAG = """output => {
    const note = () => requestAnimationFrame(() => { window.lastPicture = performance.now() });
    new MutationObserver(note).observe(output.querySelector('svg[role=img]').parentNode, {childList: true});
    addEventListener('mousemove', move => { window.lastMove = move.timeStamp }, true);
}"""


def presses(notebook: Any, cell: int, slider: int, keys: list[str]) -> list[list[float]]:
    output, times = notebook.output(cell), []
    output.get_by_role("slider").nth(slider).focus()
    for count, key in enumerate(keys):
        output.evaluate(WATCH)
        notebook.page.wait_for_timeout(200 + 3 * count)  # so that presses do not keep step with the screen
        notebook.page.keyboard.press(key)
        times.append(notebook.page.evaluate("window.timed"))
    return times


def lag_after_drag(notebook: Any, cell: int) -> float:
    """Milliseconds from the last movement of a fast drag to the animation frame of the last picture."""
    output, mouse, lags = notebook.output(cell), notebook.page.mouse, []
    output.evaluate(WATCH_DRAG)
    track = output.locator(".noUi-base").first.bounding_box()
    for share in (0.85, 0.15) * 8:
        output.get_by_role("slider").first.hover()
        mouse.down()
        mouse.move(track["x"] + share * track["width"], track["y"], steps=15)
        notebook.page.wait_for_timeout(500)
        lags.append(notebook.page.evaluate("lastPicture - lastMove"))
        mouse.up()
        notebook.wait_until_idle()
    return float(np.median(lags))


def measure(notebook: Any, name: str) -> bool:
    notebook.run_all()
    slider = int(notebook.output(1).inner_text())
    jumps: list[list[float]] = []
    times: dict[int, list[list[float]]] = {cell: [] for cell in ((2, 3, 4) if name in MAIN_THREE else (2, 3))}
    for _ in range(8 if name in MAIN_THREE else 2):  # in turn, so that a busy spell slows them all alike
        for cell, found in times.items():
            found += presses(notebook, cell, slider if cell == 2 else 0, STEPS)
        if name in MAIN_THREE:
            jumps += presses(notebook, 2, slider, JUMPS)
    ours, interact, *trip = (np.median(found, axis=0) for found in times.values())
    row = f"{name:20}{_pair(ours, '.0f')}{_pair(interact, '.0f')}{_pair(interact / ours, '.1f')}"
    met = all(interact / ours >= 3)
    if trip:
        jump, lag = np.median(jumps, axis=0), lag_after_drag(notebook, 2)
        frames = lag / jump[0]
        row += f"{_pair(trip[0], '.0f')}{_pair(ours / trip[0], '.2f')}{_pair(jump, '.0f')}{lag:8.0f} = {frames:.1f}"
        met = all(interact / ours >= 5) and all(ours / trip[0] <= 1.5) and frames <= 2
    print(row + ("" if met else "  MISSED"), flush=True)
    return met and not notebook.errors()


def _pair(values: Any, style: str) -> str:
    return " | ".join(format(value, style) for value in values).rjust(14)


def cells_for(name: str) -> list[str]:
    arguments, control = EXPLORERS[name]
    make = f"slr.explore.{name}({arguments})"
    position = f"[name for name, one in {make}.controls.items() if hasattr(one, 'step')].index({control!r})"
    return [SET_UP, f"print({position})", make, f"with_interact({make}, {control!r})", "empty_trip()"]


def main() -> int:
    headings = "explorer", "interact", "speed-up", "empty trip", "÷ trip", "jump", "drag lag"
    print("Median milliseconds, to the animation frame | to the screen. The lag is also given in jumps.")
    print(" " * 20 + "".join(heading.rjust(14) for heading in headings))
    met = []
    with tempfile.TemporaryDirectory() as scratch, running_jupyterlab(scratch) as server, running_chromium() as browser:
        for name in sys.argv[1:] or EXPLORERS:
            with opened_notebook(browser, server, cells_for(name)) as notebook:
                met.append(measure(notebook, name))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
