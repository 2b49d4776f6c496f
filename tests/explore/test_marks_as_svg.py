"""Chromium's drawing of an explorer's SVG marks, against the same artists drawn by matplotlib's Agg backend."""

import base64
import io

import numpy as np
import pytest
from PIL import Image, ImageFilter

import slrteach as slr
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks

films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
crowd = slr.fit(x=np.arange(6000) % 50 + 1, y=np.random.RandomState(1).gamma(9, size=6000))
WITHOUT_DATA = ["autocorrelation", "departures", "design", "lack_of_fit_power", "measurement_error", "stakes"]
EXPLORERS = {name: lambda name=name: getattr(slr.explore, name)(films) for name in slr.explore.__all__}
EXPLORERS |= {name: getattr(slr.explore, name) for name in WITHOUT_DATA} | {
    "drill": lambda: slr.explore.drill(seed=1),
    "significance": lambda: slr.explore.significance(slr.brown_forsythe(films)),
    "coverage": lambda: slr.explore.coverage(films, at=[20, 50]),
    "crowded": lambda: slr.explore.brown_forsythe(crowd),
}
# Of 255, after a blur that forgives a pixel's shift. A missing point or line differs by over 100.
TOLERANCE = 60


@pytest.fixture(scope="module")
def page(chromium):
    page = chromium.new_page(device_scale_factor=2)
    yield page
    page.close()


def blurred(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB").filter(ImageFilter.BoxBlur(3)), dtype=int)


def largest_difference(page, explorer, overlay):
    background = explorer._background
    size = f"width:{background.width}px;height:{background.height}px"
    image = f'<img style="{size}" src="data:image/png;base64,{base64.b64encode(background.value).decode()}">'
    page.set_content(f'<div style="position:fixed;top:0;left:0;{size}">{image}{overlay}</div>')
    return np.abs(blurred(page.locator("div").screenshot()) - blurred(explorer.picture.value)).max()


@pytest.mark.parametrize("name", EXPLORERS)
def test_the_browser_draws_what_matplotlib_draws(page, name):
    explorer = EXPLORERS[name]()
    assert largest_difference(page, explorer, explorer._overlay.value) < TOLERANCE
    sliders = {name: control for name, control in explorer.controls.items() if hasattr(control, "step")}
    explorer.set(**{name: 0.1 * slider.min + 0.9 * slider.max for name, slider in sliders.items()})
    assert largest_difference(page, explorer, explorer._overlay.value) < TOLERANCE


def test_the_comparison_sees_one_step_of_a_slider(page):
    explorer = slr.explore.brown_forsythe(films, split=26)
    before = explorer._overlay.value
    explorer.set(split=27)
    assert largest_difference(page, explorer, before) > TOLERANCE


def test_a_users_words_stay_words(page):
    words = r'</text><b>"a"</b> &amp; $\x$'
    scene = Scene(
        "", 1, lambda k: k, lambda axes, k: marks.corner(axes[0], words), lambda axes: None, lambda k: Verdict("", "")
    )
    page.set_content(Explorer(scene, {"k": controls.count("k", 1, 0, 3)})._overlay.value)
    assert page.locator("text").text_content() == words
