"""Drive every explorer to the ends of every control, on the course's data and on awkward data."""

import io
import itertools
from xml.etree import ElementTree

import ipywidgets as widgets
import numpy as np
import pandas as pd
import pytest
from PIL import Image

import slrteach as slr

WITHOUT_DATA = ["autocorrelation", "departures", "design", "drill", "lack_of_fit_power", "measurement_error", "stakes"]
WITH_DATA = sorted(set(slr.explore.__all__) - set(WITHOUT_DATA))
X = np.repeat(np.arange(1.0, 8), 2)
Y = np.array([3, 4.1, 5, 7.2, 7, 6.5, 9, 11.3, 11, 9.8, 13, 16.4, 15, 13.1])
FITS = {
    "films": lambda: slr.fit(slr.load("bollywood"), x="budget", y="gross"),
    "origin": lambda: slr.fit(x=X, y=Y, intercept=False),
    "time stamps, falling, tiny": lambda: slr.fit(x=X + 1.7e9, y=(20 - Y) * 1e-7),
    "negative": lambda: slr.fit(x=X - 4, y=Y - 9),
    "markup": lambda: slr.fit(pd.DataFrame({"<b>x</b>": X, r"$\a_b%$": Y}), x="<b>x</b>", y=r"$\a_b%$"),
    "large": lambda: slr.fit(x=np.arange(6000) % 50 + 1, y=np.random.RandomState(1).gamma(9, size=6000)),
}
AWKWARD = [data for data in FITS if data != "films"]
SHAPES = {"svg", "g", "path", "text"}
REFUSED = {("box_cox", "origin"), ("joint_region", "origin"), ("box_cox", "negative")}


def build(name, fit):
    if name == "significance":
        return slr.explore.significance(slr.breusch_pagan(fit))
    if name == "coverage":
        return slr.explore.coverage(fit, at=np.quantile(fit.x, [0.2, 0.8]))
    return getattr(slr.explore, name)(fit)


def ends(control):
    if isinstance(control, widgets.Dropdown):
        values = [option[1] if isinstance(option, tuple) else option for option in control.options]
        return values if len(values) < 12 else [values[0], values[-1]]
    return [False, True] if isinstance(control, widgets.Checkbox) else [control.min, control.max]


def shown(explorer):
    return bytes(explorer.picture.value), explorer._overlay.value, explorer.text


def drive(explorer):
    first = shown(explorer)
    size = Image.open(io.BytesIO(first[0])).size
    for control in explorer.controls.values():
        states = {first}
        for value in ends(control):
            control.value = value
            states.add(shown(explorer))
            assert "Something went wrong" not in explorer.text
            assert (explorer.result is None) == explorer.text.startswith("No answer")
            assert "<b>x</b>" not in explorer.readout.value
            assert {part.tag for part in ElementTree.fromstring(explorer._overlay.value).iter()} <= SHAPES
            assert Image.open(io.BytesIO(explorer.picture.value)).size == size
        assert len(states) > 1, f"{control.description} changes nothing"
        explorer.reset()
        assert shown(explorer) == first


@pytest.mark.filterwarnings("ignore:.*(edge|λ).*:slrteach.DataWarning")
@pytest.mark.parametrize("data", ["films", *(pytest.param(data, marks=pytest.mark.slow) for data in AWKWARD)])
@pytest.mark.parametrize("name", WITH_DATA)
def test_on_any_fit(name, data):
    if (name, data) in REFUSED:
        with pytest.raises(slr.DataError, match=r"intercept|shift"):
            build(name, FITS[data]())
    else:
        drive(build(name, FITS[data]()))


@pytest.mark.parametrize("name", WITHOUT_DATA)
@pytest.mark.slow
def test_simulated_at_each_end_and_each_corner(name):
    explorer = getattr(slr.explore, name)()
    drive(explorer)
    for corner in itertools.product(*map(ends, explorer.controls.values())):
        explorer.set(**dict(zip(explorer.controls, corner, strict=True)))
        assert explorer.result is not None or "at least three observations" in explorer.text


@pytest.mark.parametrize("name", WITH_DATA)
def test_a_table_in_place_of_a_fit_is_explained(name):
    with pytest.raises(slr.DataError, match="needs a"):
        getattr(slr.explore, name)(slr.load("bank"), **({"at": [1]} if name == "coverage" else {}))
