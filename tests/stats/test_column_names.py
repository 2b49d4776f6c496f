"""Column names match however another program has joined their words."""

import pandas as pd
import pytest

import slrteach as slr


@pytest.mark.parametrize("given", ["high_GPA", "High.Gpa", "high  gpa"])
def test_spaces_dots_and_underscores_are_alike(given):
    table = pd.DataFrame({"High GPA": [1, 2, 3], "y": [2, 4, 7]})
    assert slr.fit(table, x=given, y="y").b1 == pytest.approx(2.5)  # (7 − 2)/(3 − 1), for evenly spaced x


def test_an_exact_name_wins():
    table = pd.DataFrame({"a b": [1, 2, 3], "a_b": [2, 4, 6], "y": [2, 4, 7]})
    assert slr.fit(table, x="a_b", y="y").b1 == pytest.approx(1.25)
