"""Errors, threads and memory."""

import asyncio
import gc
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import ipywidgets as widgets
import matplotlib
import nbformat
import numpy as np
import pytest
from matplotlib import pyplot
from nbclient import NotebookClient

import slrteach as slr
from slrteach.explore.engine import controls, explorer as engine, lifetime
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.scene import Scene, Verdict

films = slr.fit(slr.load("bollywood"), x="budget", y="gross")


def drawing(explorer):
    return explorer._overlay.value, bytes(explorer.picture.value)


def test_a_failure_shows_in_the_widget_and_the_next_position_works():
    scene = Scene("Test", 1, lambda k: 6 // k, lambda axes, now: None, lambda axes: None, lambda k: Verdict(str(k), ""))
    explorer = Explorer(scene, {"k": controls.count("k", 1, 0, 3)})
    explorer.controls["k"].value = 0
    assert explorer.result is None
    assert "ZeroDivisionError" in explorer.readout.value
    explorer.controls["k"].value = 3
    assert explorer.result == 2


def test_explorers_leave_pyplot_and_its_settings_alone():
    matplotlib.get_backend()
    before = dict(matplotlib.rcParams), pyplot.get_fignums()
    slr.explore.box_cox(films).set(lam=0)
    assert (dict(matplotlib.rcParams), pyplot.get_fignums()) == before


@pytest.mark.slow
def test_an_explorer_whose_canvas_was_dropped_draws_the_same_picture():
    explorer = slr.explore.box_cox(films)
    explorer.set(lam=0)
    before = drawing(explorer)
    for _ in range(lifetime.MOST_CANVASES):
        slr.explore.significance(slr.shapiro_wilk(films))
    explorer.set(lam=0)
    assert drawing(explorer) == before


def test_a_canvas_rebuilt_in_large_type_brings_its_own_background():
    explorer = slr.explore.box_cox(films)
    before = bytes(explorer._background.value)
    lifetime.drop_canvas(explorer)
    slr.large_type()
    try:
        explorer.set(lam=0)
    finally:
        slr.large_type(False)
    assert before != bytes(explorer._background.value) == explorer._canvas().png(lambda axes: None)


@pytest.mark.slow
def test_pictures_drawn_while_another_thread_uses_pyplot_are_unharmed():
    explorer, lams = slr.explore.box_cox(films), np.linspace(-1, 1, 21).tolist()

    def frames():
        return [explorer.set(lam=lam) or drawing(explorer) for lam in lams]

    expected, drawn = frames(), []
    thread = threading.Thread(target=lambda: drawn.extend(frames()))
    thread.start()
    while thread.is_alive():
        figure = slr.plot.scatter(films).figure
        figure.suptitle(r"$\sqrt{\beta_1}$")
        figure.canvas.draw()
        pyplot.close(figure)
    assert drawn == expected


@pytest.mark.slow
def test_memory_is_flat_over_1000_moves():
    explorer = slr.explore.brown_forsythe(films)
    splits = np.random.RandomState(1).uniform(4, 150, 1000).tolist()

    def in_use_after(moves):
        for split in moves:
            explorer.controls["split"].value = split
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    in_use_after(splits[:700])  # matplotlib's own caches fill up first; tracing is too slow to start sooner
    tracemalloc.start()
    try:
        before, after = in_use_after(splits[700:850]), in_use_after(splits[850:])
    finally:
        tracemalloc.stop()
    # One leaked frame a move would be nearly 2 MB here, and one leaked line 1.5 MB.
    assert after - before < 500_000


COUNT = """
import gc, ipywidgets, matplotlib.figure, psutil
gc.collect()
figures = sum(isinstance(thing, matplotlib.figure.Figure) for thing in gc.get_objects())
print(figures, len(ipywidgets.widgets.widget._instances), psutil.Process().memory_info().rss // 2**20)
"""


@pytest.mark.slow
def test_memory_is_flat_over_100_runs_of_a_cell():
    start = 'import slrteach as slr\nfilms = slr.fit(slr.load("bollywood"), x="budget", y="gross")'
    start += "\nslr.explore.box_cox(films).close()\nimport gc; gc.collect(); gc.freeze()"  # Each run collects garbage.
    sources = [start, *["slr.explore.box_cox(films)"] * 10, COUNT, *["slr.explore.box_cox(films)"] * 90, COUNT]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    NotebookClient(notebook, store_widget_state=False).execute()
    early, late = ([int(word) for word in notebook.cells[k].outputs[0].text.split()] for k in (11, -1))
    assert late[:2] == early[:2]
    assert late[2] - early[2] < 40  # megabytes; 90 leaked canvases would be over 1,000


@pytest.mark.parametrize("name", ["box_cox", "simultaneous"])
@pytest.mark.slow
def test_large_type_enlarges_the_words_and_can_be_undone(name):
    usual = getattr(slr.explore, name)(films)
    slr.large_type()
    try:
        large = getattr(slr.explore, name)(films)
    finally:
        slr.large_type(False)
    assert "font-size:14px" in usual.readout.value and "font-size:20px" in large.readout.value
    assert int(large.picture.width) > int(usual.picture.width)
    assert getattr(slr.explore, name)(films).picture.value == usual.picture.value


def test_a_pause_draws_the_neighbours_and_they_are_the_right_pictures(monkeypatch):
    explorer, twin, drawn = slr.explore.box_cox(films), slr.explore.box_cox(films), []
    monkeypatch.setattr(engine, "QUICK_SECONDS", 1000)
    frame_at = explorer._frame_at
    explorer._frame_at = lambda position: drawn.append(position["lam"]) or frame_at(position)

    async def step_pause_step():
        explorer.controls["lam"].value = 0.95
        while len(drawn) < 3:
            await asyncio.sleep(0.01)
        assert explorer.result.lam == 0.95
        explorer.controls["lam"].value = 0.9000000000000001  # as the browser sends it

    with ThreadPoolExecutor() as pool:  # Another test's event loop may occupy this thread.
        pool.submit(asyncio.run, asyncio.wait_for(step_pause_step(), 120)).result()
    twin.set(lam=0.9)
    assert drawn == [0.95, 0.9, 1.0]
    assert (drawing(explorer), explorer.text) == (drawing(twin), twin.text)


def test_the_marks_are_never_gone_without_the_reason():
    # Marks and words travel in separate messages, and the browser may draw a frame between them.
    explorer, seen = slr.explore.brown_forsythe(films), []

    def look(_):
        seen.append(("<path" in explorer._overlay.value, "No answer" in explorer.readout.value))

    explorer._overlay.observe(look, "value")
    explorer.readout.observe(look, "value")
    explorer.set(split=explorer.controls["split"].max)
    explorer.reset()
    assert (False, True) in seen
    assert (False, False) not in seen


def test_an_explorer_works_if_ipywidgets_renames_what_is_private(monkeypatch):
    monkeypatch.setattr(widgets.Widget, "_handle_msg", None)
    explorer = slr.explore.origin(films)
    assert "handle_msg" not in vars(explorer.comm)
    explorer.set(shift=100)
    # Least squares through the origin: Kutner et al., formula 4.14.
    assert explorer.result.b1 == pytest.approx(films.x @ (films.y + 100) / (films.x @ films.x))


def test_save_writes_the_picture_beside_the_notebook_and_overwrites_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Box–Cox 1.png").write_bytes(b"mine")
    explorer = slr.explore.box_cox(films)
    text = explorer.text
    next(child for child in explorer.children[0].children if child.description == "Save").click()
    assert (tmp_path / "Box–Cox 1.png").read_bytes() == b"mine"
    assert pyplot.imread(tmp_path / "Box–Cox 2.png").shape[1] == 1800
    assert ("Box–Cox 2.png" in explorer.readout.value, explorer.text) == (True, text)
