"""Doubts about the data reach every form of `slrteach report`, and the flags that they suggest work as printed."""

import json
import re
import shlex
from pathlib import Path

import pytest

from slrteach.cli import main

FILES = Path(__file__).parents[1] / "reader" / "files"
XY = ["--x", "1", "--y", "2"]


@pytest.fixture
def report(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        return main(["report", *map(str, words)]), *capsys.readouterr()

    return run


def suggested(err):
    return [shlex.split(flags) for flags in re.findall(r"give (--.+?)\.(?:\s|$)", err)]


@pytest.mark.parametrize(
    ("name", "figures"),  # from R's lm
    [
        ("decimal-code.csv", [9, 11.79189189, 0.53945946]),
        ("small-code.csv", [9, -55.058, 0.027666667]),
        ("packed-dates.csv", [10, 20.13272727, 0.14138528]),
    ],
)
def test_either_answer_to_the_warning_settles_it(report, name, figures):
    yes, no = suggested(report(FILES / name, *XY)[2])
    assert report(FILES / name, *XY, *no)[::2] == (0, "")
    _, out, err = report(FILES / name, *XY, *yes, "--json")
    assert [json.loads(out)[key] for key in ("n", "b0", "b1")] == pytest.approx(figures)
    assert suggested(err) == []


def test_a_code_is_named_once_in_text_json_and_html(report):
    said = "give --missing -9999.9."
    _, out, err = report(FILES / "decimal-code.csv", *XY, "--html", "out.html")
    record = json.loads(report(FILES / "decimal-code.csv", *XY, "--json")[1])
    places = [out, err, Path("out.html").read_text(encoding="utf-8"), " ".join(record["warnings"])]
    assert [place.count(said) for place in places] == [1, 1, 1, 1]


@pytest.mark.parametrize("name", ["my score", "a=b", 'it\'s "$5"', "no", "-x"])
@pytest.mark.parametrize("start", [[], ["--missing", "99"]])
def test_a_code_for_one_column_works_whatever_the_columns_are_called(report, name, start):
    rows = "85\t1\t2.5\n99\t3\t-9.99e+33\n91\t99\t3.5\n102\t7\t4.1\n78\t4\t3.9\n"
    Path("survey.txt").write_text(f"age\t{name}\tz\n{rows}", encoding="utf-8")
    flags = start
    for _ in range(2):
        flags = [*suggested(report("survey.txt", *XY, *flags)[2]), flags][0]
    _, out, err = report("survey.txt", *XY, *flags, "--json")
    assert suggested(err) == []
    assert json.loads(out)["b1"] == pytest.approx(43 / 390)  # R's lm on the four whole rows


def test_two_columns_of_dates_and_an_open_order(report):
    Path("visits.csv").write_text("first seen,y,left\n03042024,1,20240501\n05042024,3,20240612\n06052024,4,20240720\n")
    err = report("visits.csv", *XY)[2]
    flags = re.search(r"give (--dates .*) with (--dayfirst \w+)", err).groups()
    _, out, err = report("visits.csv", *XY, *shlex.split(" ".join(flags)), "--json")
    assert (json.loads(out)["reading"]["x"]["values"], err) == ([0, 2, 33], "")


def test_a_column_that_the_warning_only_counts_is_named_if_the_fit_uses_it(report):
    rows = [[f"c{k}" for k in range(9)], [1] * 9, [2] * 9, [-999] * 9, [4] * 8 + [5]]
    Path("wide.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    _, out, err = report("wide.csv", "--x", "c0", "--y", "c8", "--json", "--html", "out.html")
    assert "'c8'" not in err
    assert any(note.startswith("The column 'c8' has -999") for note in json.loads(out)["warnings"])
    assert len(json.loads(out)["reading_notes"]) == 9
    assert Path("out.html").read_text(encoding="utf-8").count("has -999") == 9


@pytest.mark.parametrize(
    ("flags", "status", "said"),
    [
        ("--missing NA", 2, "give a number such as -99.9"),
        ("--missing -9999,9", 2, "give a number such as -99.9"),
        ("--missing no --missing 9", 1, "cannot go with another --missing"),
        ("--missing nan", 1, "as in --missing -999,"),
        ("--dates levle", 1, "Did you mean 'level'"),
    ],
)
def test_a_bad_flag_is_explained(report, flags, status, said):
    found, _, err = report(FILES / "decimal-code.csv", *XY, *flags.split())
    assert (found, said in err) == (status, True)
