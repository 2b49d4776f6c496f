"""Finding rows, and fits that stay as they were made."""

import dataclasses

import numpy as np
import pandas as pd
import pytest

import slrteach as slr

from support.cases import FILMS, TOLUCA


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
