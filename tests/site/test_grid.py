"""Which positions are recorded."""

import numpy as np
import pytest

import slrteach as slr
from slrteach.site.grid import COARSER, MOST_FRAMES, grid_of, size

from support.site import EXPLORERS, find, in_python

# Read off the chapters' answers and the lecturers' page. Each value must be reachable with all the others.
MENTIONED = {
    "least_squares": {"slope": [3.55, 4.4]},
    "moved_point": {"x": [70, 180], "y": [361, 700]},
    "departures": {"n": [15, 100], "strength": [0, 0.8], "sample": [1, 2, 3, 4, 5]},
    "lineup": {"guess": [14], "sample": [1]},
    "drill": {"question": range(1, 11)},
    "brown_forsythe": {"split": [8, 11, 25, 124, 125], "alpha": [0.01, 0.05]},
    "significance": {"alpha": [0.3]},
    "autocorrelation": {"rho": [0.35, 0.4, -0.8], "sample": [1, 2]},
    "stakes()": {"n": [20, 500], "strength": [0.8]},
    "lack_of_fit(": {"alpha": [0.01]},
    "lack_of_fit_power": {"replicates": [2, 3, 4, 5], "noise": [0.75, 1.5], "curvature": [3], "sample": [1, 2]},
    "ladder": {"x_power": [0, 0.25, 1], "y_power": [0, 0.25, 1]},
    "box_cox": {"lam": [1, 0.25, -0.5, -0.3, 0.3]},
    "lowess": {"span": [0.15, 0.4, 0.65, 0.8, 1]},
    "stakes(remedies": {"n": [20, 500], "strength": [0.8]},
    "joint_region": {"alpha": [0.05, 0.3]},
    "simultaneous": {"g": [1, 3, 4, 20], "alpha": [0.05, 0.1]},
    "coverage": {"alpha": [0.05]},
    "origin": {"shift": [0, 100], "intercept": [False, True]},
    "measurement_error": {"error_sd": [1]},
    "inverse_prediction": {"y": [2.85]},
    "design": {"levels": [2, 3, 4, 6, 12], "replicates": [1, 2, 3, 4, 6], "width": [100], "ends": [0]},
}


@pytest.fixture(scope="module")
def explorers():
    return {which: in_python(which[2]) for which in EXPLORERS}


def grid_for(explorer):
    return grid_of(explorer._scene.kind, explorer.controls, len(explorer._overlay.value))


@pytest.mark.parametrize(("call", "wanted"), MENTIONED.items(), ids=MENTIONED)
def test_every_position_that_the_course_mentions_is_recorded(explorers, call, wanted):
    explorer = explorers[find(call)]
    grid = {control.name: control for control in grid_for(explorer)}
    assert [(name, value) for name in wanted for value in wanted[name] if value not in grid[name].values] == []
    for name, widget in explorer.controls.items():
        assert grid[name].values[grid[name].start] == pytest.approx(widget.value)
        assert hasattr(widget, "step") or len(grid[name].values) == len(getattr(widget, "options", "on"))


def test_no_explorer_and_no_coarser_grid_is_forgotten(explorers):
    assert {find(call) for call in MENTIONED} == set(EXPLORERS)
    kinds = [explorer._scene.kind for explorer in explorers.values()]
    assert [kind for kind in COARSER if kinds.count(kind) != 1] == []


def test_large_data_get_fewer_positions_but_keep_the_ends():
    x = np.linspace(0, 249, 5000)
    explorer = slr.explore.brown_forsythe(slr.fit(x=x, y=np.sin(x * 99)))
    split, _ = grid = grid_for(explorer)
    assert 100 < size(grid) < MOST_FRAMES / 4
    assert (split.values[0], split.values[-1]) == (explorer.controls["split"].min, explorer.controls["split"].max)
