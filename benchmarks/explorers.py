"""Key press to new picture in real JupyterLab: each explorer against `interact` and an empty round trip.

Run `python benchmarks/explorers.py [NAME ...]` on a quiet machine. It exits non-zero if a target is missed.
"""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from jupyterlab_browser import opened_notebook, running_chromium, running_jupyterlab

STEPS = ["ArrowRight"] * 3 + ["ArrowLeft"] * 3
# Several steps at once, to a position that cannot have been drawn ahead.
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
    "coverage": ("toluca, at=[30, 65, 100]", "alpha"),
}
MAIN_THREE = ("brown_forsythe", "box_cox", "simultaneous")

SET_UP = """
import io, PIL.Image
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

def empty_trip(pictures=None):
    "The kernel computes and draws nothing: it sends back a label, or one of two ready-made pictures."
    slider, shown = widgets.IntSlider(50), widgets.Image(value=pictures[0]) if pictures else widgets.HTML("0")
    slider.observe(lambda change: setattr(shown, "value", (pictures or "01")[change.new % 2]), "value")
    return widgets.VBox([slider, shown])

def one_pixel(colour):
    file = io.BytesIO()
    PIL.Image.new("RGB", (1, 1), colour).save(file, "png")
    return file.getvalue()

PIXELS = one_pixel("red"), one_pixel("blue")
"""

# From the key's own time stamp to the first animation frame with the new picture decoded, or the new label in place.
WATCH = """output => {
    const look = () => output.querySelector('img')?.src ?? output.querySelector('.widget-html-content')?.textContent;
    const before = look();
    window.timed = new Promise(done => addEventListener('keydown', key => {
        const watcher = new MutationObserver(async () => {
            if (look() === before || look() === undefined) return;
            watcher.disconnect();
            await output.querySelector('img')?.decode();
            requestAnimationFrame(() => done(performance.now() - key.timeStamp));
        });
        watcher.observe(output, {subtree: true, childList: true, attributes: true});
    }, {once: true, capture: true}));
}"""
WATCH_DRAG = """output => {
    output.querySelector('img').addEventListener('load', () => { window.lastPicture = performance.now() });
    addEventListener('mousemove', move => { window.lastMove = move.timeStamp }, true);
}"""


def presses(notebook: Any, cell: int, slider: int, keys: list[str]) -> list[float]:
    output, times = notebook.output(cell), []
    output.get_by_role("slider").nth(slider).focus()
    for key in keys:
        output.evaluate(WATCH)
        notebook.page.keyboard.press(key)
        times.append(notebook.page.evaluate("window.timed"))
        notebook.page.wait_for_timeout(200 + 7 * len(times))  # so that presses do not keep step with the screen
    return times


def lag_after_drag(notebook: Any, cell: int) -> float:
    """Milliseconds from the last movement of a fast drag to the last picture."""
    output, mouse, lags = notebook.output(cell), notebook.page.mouse, []
    output.evaluate(WATCH_DRAG)
    track = output.locator(".noUi-base").first.bounding_box()
    for share in (0.8, 0.2) * 4:
        output.get_by_role("slider").first.hover()
        mouse.down()
        mouse.move(track["x"] + share * track["width"], track["y"], steps=30)
        notebook.page.wait_for_timeout(700)
        lags.append(notebook.page.evaluate("lastPicture - lastMove"))
        mouse.up()
        notebook.wait_until_idle()
    return statistics.median(lags)


def measure(notebook: Any, name: str) -> bool:
    notebook.run_all()
    slider = int(notebook.output(1).inner_text())
    jumps: list[float] = []
    times: dict[int, list[float]] = {cell: [] for cell in ((2, 3, 4, 5) if name in MAIN_THREE else (2, 3))}
    for _ in range(5 if name in MAIN_THREE else 2):  # in turn, so that a busy spell slows them all alike
        for cell, found in times.items():
            found += presses(notebook, cell, slider if cell == 2 else 0, STEPS)
        if name in MAIN_THREE:
            jumps += presses(notebook, 2, slider, JUMPS)
    ours, interact, *trips = map(statistics.median, times.values())
    row = f"{name:20} {ours:8.0f} {interact:9.0f} {interact / ours:8.1f}×"
    met = interact / ours >= 3
    if name in MAIN_THREE:
        jump = statistics.median(jumps)
        frames = lag_after_drag(notebook, 2) / jump
        row += "".join(f" {trip:7.0f} ({ours / trip:.2f}×)" for trip in trips) + f" {jump:5.0f} {frames:6.1f} frames"
        met = interact / ours >= 5 and ours / trips[0] <= 1.5 and frames <= 2
    print(row + ("" if met else "  MISSED"), flush=True)
    return met and not notebook.errors()


def cells_for(name: str) -> list[str]:
    arguments, control = EXPLORERS[name]
    make = f"slr.explore.{name}({arguments})"
    position = f"[name for name, one in {make}.controls.items() if hasattr(one, 'step')].index({control!r})"
    return [
        SET_UP,
        f"print({position})",
        make,
        f"with_interact({make}, {control!r})",
        "empty_trip(PIXELS)",
        "empty_trip()",
    ]


def main() -> int:
    print(f"{'median ms':20} explorer  interact  speed-up  one-pixel trip      label trip  jump  lag after a drag")
    met = []
    with tempfile.TemporaryDirectory() as scratch, running_jupyterlab(scratch) as server, running_chromium() as browser:
        for name in sys.argv[1:] or EXPLORERS:
            with opened_notebook(browser, server, cells_for(name)) as notebook:
                met.append(measure(notebook, name))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
