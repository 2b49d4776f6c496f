"""The course's data sets, finding columns and rows, and results that stay as they were made."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from stats.cases import FILMS, TOLUCA

import slrteach as slr
from slrteach.stats.plumbing.columns import find_column


class TestCatalogue:
    def test_the_seven_data_sets_have_their_published_sizes(self):
        sizes = {"bollywood": 55, "toluca": 25, "bank": 11, "airfreight": 10, "transit": 8}
        assert slr.datasets()["n"].to_dict() == sizes | {"replicates": 12, "heights": 15}

    @pytest.mark.parametrize("name", slr.datasets().index)
    def test_each_is_complete_and_carries_its_credit_and_units(self, name):
        table, entry = slr.load(name), slr.datasets().loc[name]
        assert table.notna().all(axis=None)
        assert table.attrs["credit"] == entry["credit"] != ""
        assert set(table.attrs["units"]) <= {entry["x"], entry["y"]} <= set(table.columns)

    def test_each_load_is_a_fresh_copy(self):
        first = slr.load("toluca")
        first["lot_size"] = 0
        first.attrs["units"].clear()
        again = slr.load(" Toluca ")
        assert (again.loc[0, "lot_size"], again.attrs["units"]["lot_size"]) == (80, "parts")

    def test_an_unknown_name_gets_the_nearest(self):
        with pytest.raises(slr.DataError, match=r"Did you mean 'bollywood'\? Choose from .*slr.read_table"):
            slr.load("hollywood")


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


class TestFit:
    @pytest.mark.parametrize(
        "container", [list, tuple, np.array, pd.Series, pd.DataFrame, lambda values: [str(v) for v in values]]
    )
    def test_any_container_will_do(self, container):
        fit = slr.fit(x=container([1, 2, 3]), y=container([2, 4, 7]))
        assert [fit.b0, fit.b1] == pytest.approx(np.polyfit([1, 2, 3], [2, 4, 7], 1)[::-1])

    def test_labels_have_units_until_a_transformation(self):
        assert FILMS.y_variable.label == "gross (crore rupees)"
        labels = [FILMS.transform(y=how).y_variable.label for how in ("log", "sqrt", -1, 0.25)]
        assert labels == ["ln(gross)", "√gross", "1/gross", "gross^0.25"]
        assert FILMS.transform(x="log").transform(x="square").x_variable.label == "(ln(budget))²"

    def test_rows_are_found_by_name_by_its_start_or_by_number(self):
        assert FILMS.without("holiday").sse == FILMS.without("Holi").sse == FILMS.without([3]).sse != FILMS.sse

    def test_label_chooses_the_column_that_names_the_rows(self):
        table = slr.load("toluca").assign(code=lambda table: 100 + table["run"])
        # Run 21 has the largest residual in Kutner et al., Table 1.2.
        assert slr.outliers(slr.fit(table, x=2, y=3, label="code"), limit=2).names == ["121"]

    def test_later_edits_to_the_data_do_not_reach_the_fit(self):
        table = slr.load("toluca").astype(float)
        fit = slr.fit(table, x="lot_size", y="work_hours")
        table.iloc[:] = 0.0
        residuals = fit.residuals
        residuals.iloc[:] = 0.0
        assert repr(slr.durbin_watson(fit, order="run")) == repr(slr.durbin_watson(TOLUCA, order="run"))

    def test_the_callers_arrays_stay_their_own(self):
        y = TOLUCA.y.copy()
        fits = [slr.fit(x=TOLUCA.x, y=y), TOLUCA.with_values(y=y)]
        y[:] = 0
        assert [fit.y[0] for fit in fits] == [399, 399]

    def test_results_cannot_be_changed(self):
        with pytest.raises(dataclasses.FrozenInstanceError):
            slr.breusch_pagan(TOLUCA).alpha = 0.5
        with pytest.raises(ValueError, match="read-only"):
            TOLUCA.x[0] = 0


class TestStemAndLeaf:
    def test_toluca_has_a_stem_for_each_ten_and_a_leaf_for_each_lot(self):
        lots = slr.load("toluca")["lot_size"].value_counts().sort_index()
        assert slr.stem_and_leaf(TOLUCA).lines == [(str(size // 10), "0" * count) for size, count in lots.items()]

    def test_negative_values_have_a_stem_of_minus_zero(self):
        assert repr(slr.stem_and_leaf([-1.2, -0.3, 0.4, 1.5])) == "-1 | 2\n-0 | 3\n 0 | 4\n 1 | 5\nKey: 1 | 5 means 1.5"
