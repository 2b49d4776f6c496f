"""The order of the files, and fixtures for the browser. A test that uses one gets the markers `browser` and `slow`."""

import asyncio
import gc
import os
from collections import Counter
from contextlib import ExitStack, contextmanager

import pytest

from support.browser import find_chromium, opened_notebook, running_chromium, running_jupyterlab
from support.kept_page import KeptPage


def pytest_configure(config):
    config.option.loadscopereorder = False  # xdist would begin with the files of many tests, which are the quick ones.


@pytest.hookimpl(tryfirst=True)  # Before `-m` selects by marker.
def pytest_collection_modifyitems(items):
    for item in items:
        if "chromium" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)
        if item.get_closest_marker("browser") or item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.slow)
    # Long files first, so that no worker is left to finish one alone.
    marked = Counter((item.path, mark.name) for item in items for mark in item.iter_markers())
    items.sort(key=lambda item: (-marked[item.path, "browser"], -marked[item.path, "slow"]))


@pytest.fixture(autouse=True, scope="module")
def _less_to_collect():
    """Making an explorer collects garbage, which would walk through every library and every test each time."""
    gc.collect()
    gc.freeze()


@contextmanager
def as_running(loop):
    """Playwright leaves its event loop marked as running, and other tests' explorers and kernels would find it."""
    asyncio._set_running_loop(loop)
    try:
        yield
    finally:
        asyncio._set_running_loop(None)


@pytest.fixture(scope="session")
def browser_and_loop():
    if find_chromium() is None:
        reason = "Chromium was not found: put it on PATH, or name it in SLRTEACH_CHROMIUM"
        if os.environ.get("SLRTEACH_REQUIRE_BROWSER") == "1":
            pytest.fail(reason, pytrace=False)
        pytest.skip(reason)
    stack = ExitStack()
    with as_running(None):
        browser, loop = stack.enter_context(running_chromium()), asyncio.get_running_loop()
    yield browser, loop
    with as_running(loop):
        stack.close()


@pytest.fixture(scope="module")
def chromium(browser_and_loop):
    browser, loop = browser_and_loop
    with as_running(loop):
        yield browser


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    """A server started by `slrteach lab`. Many tests share it, so one that changes the course takes `fresh_lab`."""
    with running_jupyterlab(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture
def fresh_lab(chromium, tmp_path):
    with running_jupyterlab(tmp_path) as server:
        yield server


@pytest.fixture(scope="module")
def plain_lab(chromium, tmp_path_factory):
    """A server started by `jupyter lab`, with its default settings."""
    with running_jupyterlab(tmp_path_factory.mktemp("plain_lab"), plain=True) as server:
        yield server


@pytest.fixture(scope="session")
def kept_page(browser_and_loop, lab):
    return KeptPage(browser_and_loop[0], lab)


@pytest.fixture
def open_notebook(chromium, request):
    """`open_notebook(notebook, plain=False, server=, viewport=, scale=, theme=)`; see `opened_notebook`.

    With no option but `viewport`, it uses a page that is loaded already. Opening a second notebook closes the first.
    """
    with ExitStack() as stack:

        def open_it(notebook=None, *, plain=False, server=None, **options):
            stack.close()
            if notebook is not None and not (plain or server or options.keys() - {"viewport"}):
                return stack.enter_context(request.getfixturevalue("kept_page").opened(notebook, **options))
            server = server or request.getfixturevalue("plain_lab" if plain else "lab")
            return stack.enter_context(opened_notebook(chromium, server, notebook, **options))

        yield open_it
