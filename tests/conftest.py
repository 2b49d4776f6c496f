"""Fixtures for tests in the browser. A test that uses one gets the markers `browser` and `slow`."""

import os
from contextlib import ExitStack

import pytest

from support.browser import find_chromium, opened_notebook, running_chromium, running_jupyterlab


@pytest.hookimpl(tryfirst=True)  # Before `-m` selects by marker.
def pytest_collection_modifyitems(items):
    for item in items:
        if "chromium" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)
        if item.get_closest_marker("browser") or item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.slow)


# Module scope: Playwright occupies the thread's event loop, which other tests need for kernels.
@pytest.fixture(scope="module")
def chromium():
    if find_chromium() is None:
        reason = "Chromium was not found: put it on PATH, or name it in SLRTEACH_CHROMIUM"
        if os.environ.get("SLRTEACH_REQUIRE_BROWSER") == "1":
            pytest.fail(reason, pytrace=False)
        pytest.skip(reason)
    with running_chromium() as browser:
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


@pytest.fixture
def open_notebook(chromium, request):
    """`open_notebook(notebook, plain=False, server=, viewport=, scale=, theme=)`; see `opened_notebook`.

    Opening a second notebook closes the first.
    """
    with ExitStack() as stack:

        def open_it(notebook=None, *, plain=False, server=None, **options):
            stack.close()
            server = server or request.getfixturevalue("plain_lab" if plain else "lab")
            return stack.enter_context(opened_notebook(chromium, server, notebook, **options))

        yield open_it
