"""The course's data sets."""

import pytest

import slrteach as slr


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
