"""Missing, empty, binary and oversized files, and options that make no sense."""

import gzip
import io
import random
import zipfile

import pytest

import slrteach as slr
from slrteach.reader import limits

CSV = "x,y\n1,2\n3,4\n"


def zipped(text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("data.csv", text)
    return content.getvalue()


def test_a_path_a_name_and_an_open_file_all_work(tmp_path):
    path = tmp_path / "données (copy 2).XLSX"  # The content decides, not the ending.
    path.write_text(CSV, encoding="utf-8")
    with path.open("rb") as stream:
        for source in (path, str(path), stream, stream):
            assert slr.read_table(source).to_dict("list") == {"x": [1, 3], "y": [2, 4]}


def test_a_missing_file_suggests_the_nearest(tmp_path):
    (tmp_path / "heights.csv.txt").touch()
    with pytest.raises(slr.DataError, match=r"no file 'heights\.csv'.*Did you mean 'heights\.csv\.txt'"):
        slr.read_table(tmp_path / "heights.csv")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (".", "is a folder"),
        ("https://example.invalid/data.csv", "Download the file first"),
        ("C:\new\table.csv", "Windows path"),
        ([1, 2], "needs the name of a file"),
    ],
)
def test_what_is_not_a_file(source, cause):
    with pytest.raises(slr.DataError, match=cause):
        slr.read_table(source)


NOT_TABLES = {
    "no bytes": (b"", "is empty"),
    "only a mark": (b"\xef\xbb\xbf", "is empty"),
    "blank lines": (b" \r\n\t\r\n", "is empty"),
    "only separators": (b",,\n,,\n", "is empty"),
    "only a header": (b"x,y\n", "no rows of data"),
    "noise": (random.Random(1).randbytes(5000), "binary file"),
    "zeros": (bytes(5000), "binary file"),
    "PDF": (b"%PDF-1.7\n1 0 obj\n", "PDF"),
    "picture": (b"\x89PNG\r\n\x1a\n", "picture"),
    "gzip": (gzip.compress(CSV.encode()), "compressed"),
    "zip": (zipped(CSV), "zip archive"),
    "SPSS": (b"$FL2@(#) SPSS DATA FILE", "SPSS: it is damaged"),
    "Stata": (b"<stata_dta><header>", "Stata: it is damaged"),
    "R": (gzip.compress(b"RDX3\nX\n\0\0"), "R: it is damaged"),
    "records padded with zero bytes": (b"".join(b"name %d" % k + bytes(6) for k in range(50)), "binary file"),
    "web page": (b"\n<!DOCTYPE html>\n<html>1,2", "web page"),
    "notebook": (b'{\n "cells": []}', "JSON"),
}


@pytest.mark.parametrize(("content", "cause"), NOT_TABLES.values(), ids=NOT_TABLES)
def test_what_is_not_a_table(read, content, cause):
    with pytest.raises(slr.DataError, match=cause):
        read(content)


def test_a_file_over_200_mb(tmp_path):
    with (tmp_path / "large.csv").open("wb") as stream:
        stream.truncate(200_000_001)
    with pytest.raises(slr.DataError, match="more than 200 MB"):
        slr.read_table(tmp_path / "large.csv")


def test_an_open_file_is_not_read_far_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 100)
    stream = io.BytesIO(b"1,2\n" * 1000)
    with pytest.raises(slr.DataError, match="too large"):
        slr.read_table(stream)
    assert stream.tell() == 101


@pytest.mark.parametrize(
    ("piece", "times", "limit"),
    [("1\n", 5_000_002, "5,000,000 rows"), ("1,", 16_385, "16,384 columns"), ("1", 1_000_001, "1,000,000 characters")],
)
def test_the_limits_on_text(read, piece, times, limit):
    with pytest.raises(slr.DataError, match=f"more than {limit}"):
        read(piece * times)


@pytest.mark.parametrize("sep", [",", " "])
def test_the_limit_on_cells(read, monkeypatch, sep):
    monkeypatch.setattr(limits, "MOST_CELLS", 10)
    assert read(f"1{sep}2\n" * 5).shape == (5, 2)
    with pytest.raises(slr.DataError, match="more than 10 cells"):
        read(f"1{sep}2\n" * 6)


@pytest.mark.parametrize(
    ("option", "value"),
    [("sep", ",,"), ("decimal", ";"), ("encoding", "plain"), ("header", 0), ("header", 9), ("dayfirst", "yes")],
)
def test_a_bad_option_is_named(read, option, value):
    with pytest.raises(slr.DataError, match=f"{option}="):
        read(CSV, **{option: value})


def test_running_out_of_memory_gives_one_line(read, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr("pandas.read_csv", exhausted)
    with pytest.raises(slr.DataError, match=r"^The computer ran out of memory[^\n]*$"):
        read("x,y\n" + "1,2\n" * 50_000)
