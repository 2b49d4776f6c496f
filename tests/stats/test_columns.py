"""Finding a column by name or by position, however another program has joined its words."""

import numpy as np
import pandas as pd
import pytest

import slrteach as slr
from slrteach.stats.plumbing.columns import find_column


@pytest.mark.parametrize("given", ["high_GPA", "High.Gpa", "high  gpa"])
def test_spaces_dots_and_underscores_are_alike(given):
    table = pd.DataFrame({"High GPA": [1, 2, 3], "y": [2, 4, 7]})
    assert slr.fit(table, x=given, y="y").b1 == pytest.approx(2.5)  # (7 − 2)/(3 − 1), for evenly spaced x


def test_an_exact_name_wins():
    table = pd.DataFrame({"a b": [1, 2, 3], "a_b": [2, 4, 6], "y": [2, 4, 7]})
    assert slr.fit(table, x="a_b", y="y").b1 == pytest.approx(1.25)


class TestColumns:
    table = pd.DataFrame(columns=["Age", " Weight ", "1", "AGE"])

    @pytest.mark.parametrize(
        ("wanted", "found"), [("AGE", "AGE"), ("weight", " Weight "), (2, " Weight "), ("2", " Weight "), (1, "1")]
    )
    def test_the_exact_name_comes_first_then_any_case_then_the_position(self, wanted, found):
        assert find_column(self.table, wanted) == found

    @pytest.mark.parametrize(
        ("wanted", "message"),
        [("age", "More than one column"), (0, "run from 1 to 4"), (5, "run from 1 to 4"), (["Age"], "not a list")],
    )
    def test_refusals(self, wanted, message):
        with pytest.raises(slr.DataError, match=message):
            find_column(self.table, wanted)

    def test_columns_that_pandas_numbered_go_by_those_numbers_alone(self):
        numbered = pd.DataFrame(np.eye(3))
        assert find_column(numbered, 1) == 1
        with pytest.raises(slr.DataError, match="no column '3'"):
            find_column(numbered, 3)

    def test_a_long_list_is_cut_short(self):
        with pytest.raises(slr.DataError, match=r"'c29' and 70 more\.$"):
            find_column(pd.DataFrame(columns=[f"c{k}" for k in range(100)]), "height")
