"""Data files of R, SPSS and Stata. R 4.2 wrote them: with saveRDS and save, and with haven for the other two."""

import gzip
from datetime import datetime

import pandas as pd
import pytest

import slrteach as slr
from slrteach.reader import limits

# As typed into R. In the SPSS file the missing moisture is -99, declared as a missing value.
PLOTS = {
    "depth": [10, 20, 30, 40],
    "moisture": [31.5, None, 26.2, 22.9],
    "soil": ["clay", "sand", None, "clay"],
    "day": [datetime(2024, 3, 4), datetime(2024, 3, 6), None, datetime(2024, 4, 1)],
    "note": ["dry", "Größe", None, "wet"],
}


def test_an_r_data_frame(columns, files):
    assert columns((files / "plots.rds").read_bytes()) == PLOTS


@pytest.mark.parametrize("name", ["plots.sav", "plots.dta"])
def test_labelled_values_are_read_as_their_codes(columns, files, name):
    assert columns((files / name).read_bytes()) == PLOTS | {"soil": [1, 2, None, 1]}


def test_a_workspace_with_two_tables_and_a_function(files, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # The function would make a file here.
    with pytest.raises(slr.DataError, match=r"'plots', 'named'.*sheet='plots'"):
        slr.read_table(files / "workspace.RData")
    table = slr.read_table(files / "workspace.RData", sheet="named")
    assert table["y"].to_dict() == {"Alder": 2.5, "Birch": 4.25, "Cedar": 7}
    assert not list(tmp_path.iterdir())


def test_an_r_file_with_no_table(files):
    with pytest.raises(slr.DataError, match="holds no data frame"):
        slr.read_table(files / "vector.rds")


def test_statas_small_types_come_back_as_typed(tmp_path):
    stored = pd.DataFrame({"x": pd.array([100, 90], dtype="int8"), "y": pd.array([6.4, 0.1], dtype="float32")})
    stored.to_stata(tmp_path / "small.dta", write_index=False)
    table = slr.read_table(tmp_path / "small.dta")
    assert (list(table["x"] ** 2), list(table["y"])) == ([10_000, 8_100], [6.4, 0.1])


@pytest.mark.parametrize("name", ["plots.rds", "plots.sav", "plots.dta"])
def test_the_limits_hold(files, monkeypatch, name):
    monkeypatch.setattr(limits, "MOST_ROWS", 3)
    with pytest.raises(slr.DataError, match="more than 3 rows"):
        slr.read_table(files / name)


def test_a_small_file_cannot_unpack_without_end(read, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(slr.DataError, match="when unpacked"):
        read(gzip.compress(b"RDX3\n" + bytes(2_000_000)))


@pytest.mark.parametrize("name", ["plots.rds", "workspace.RData", "plots.sav", "plots.dta", "merged.ods"])
def test_a_download_that_was_cut_short(read, files, name):
    content = (files / name).read_bytes()
    with pytest.raises(slr.DataError):
        read(content[: len(content) // 2])
