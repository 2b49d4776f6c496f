"""`slrteach report`, as a student runs it."""

import json
from pathlib import Path

import pytest

import slrteach as slr
from slrteach.cli import main
from slrteach.reporting.remedy_list import USUAL
from slrteach.resources import course_folder

FILMS = [str(course_folder("datasets") / "bollywood.csv"), "--x", "budget", "--y", "gross"]
TOLUCA = [str(course_folder("datasets") / "toluca.csv"), "--x", "LOT_SIZE", "--y", "work_hours"]
XY = ["--x", "x", "--y", "y"]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def report(capsys):
    def run(*words):
        status = main(["report", *words])
        return status, *capsys.readouterr()

    return run


def record(out):
    return json.loads(out, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def test_json_has_the_figures_of_r(report):
    status, out, err = report(*TOLUCA, "--order", "run", "--alpha", "0.1", "--json")
    found = record(out)
    assert (status, err) == (0, "")
    assert [found[key] for key in ("n", "b0", "b1", "mse")] == pytest.approx([25, 62.366, 3.5702, 2383.72], rel=1e-5)
    assert found["checks"]["independence"]["tests"]["durbin_watson"]["statistic"] == pytest.approx(1.4318, abs=5e-5)
    assert found["concerns"] == ["independence"]


def test_every_json_key_is_in_the_manual(report):
    manual = (Path(__file__).parents[2] / "docs" / "report.md").read_text(encoding="utf-8")
    found = record(report(*FILMS, "--json")[1])
    check = found["checks"]["variance"]
    tests = [key for each in found["checks"].values() for key in each["tests"]]
    keys = [*found, *found["advice"][0], *found["checks"], *check, *tests, *check["tests"]["breusch_pagan"]]
    keys += found["coefficients"]["b1"]
    assert [key for key in keys if f"`{key}`" not in manual] == []


def test_json_has_null_for_what_is_undefined(report):
    Path("flat.csv").write_text("x,y\n1,7\n2,7\n3,7\n4,7\n")
    assert record(report("flat.csv", *XY, "--json")[1])["r_squared"] is None


def test_the_flags_that_the_text_suggests_work(report):
    text = report(*FILMS)[1]
    assert "Breusch–Pagan: X² = 32.228" in text  # the course notes print 32.2279
    flags = text.partition("here, add: ")[2].splitlines()[0].split()
    found = record(report(*FILMS, *flags, "--json")[1])
    assert (found["b0"], found["b1"]) == pytest.approx((-1.9038, 1.4645), abs=5e-5)  # as printed there too
    assert record(report(*FILMS, "--transform-y", "-0.5", "--json")[1])["y"] == "1/√gross"


def test_weights_from_a_column_have_the_figures_of_r(report):
    slr.load("toluca").eval("w = 1 / lot_size").to_csv("lots.csv", index=False)
    words = ["lots.csv", *TOLUCA[1:], "--weights", "w", "--remedy", "sandwich", "--json", "--html", "lots.html"]
    found = record(report(*words)[1])
    slope = found["coefficients"]["b1"]
    assert (slope["term"], found["model"][:8]) == ("lot_size", "Weighted")
    assert [slope["estimate"], slope["se"]] == pytest.approx([3.508233, 0.428349], abs=1e-6)  # lm, and car's hccm
    assert "<h2>The remedy</h2>" in Path("lots.html").read_text(encoding="utf-8")


def test_a_remedy_in_time_still_reports_the_top_of_the_file(report):
    found = record(report(*TOLUCA, "--order", "run", "--remedy", "cochrane-orcutt", "--json")[1])
    assert (found["n"], found["r_squared"], found["reading"]["x"]["values"]) == (24, None, [80, 30, 50])


def kinked(table):
    return table.assign(
        spending=5 * (table.salary - 100).clip(0) + table.spending - table.spending.mean() + table.index % 9
    )


@pytest.mark.parametrize(
    ("changed", "flags", "model"),
    [
        (lambda table: table, "--remedy weighted", "Weighted least squares"),
        (lambda table: table.assign(spending=table.spending + 40 * (table.index == 4)), "--without 5", "Line"),
        (kinked, "--remedy advised", "Regression"),
    ],
)
def test_other_advice_can_be_followed_with_flags(report, changed, flags, model):
    changed(slr.simulate.example("spending")).to_csv("mine.csv", index=False)
    words = ["mine.csv", "--x", "salary", "--y", "spending"]
    assert f"To try advice 1 here, add: {flags}\n" in report(*words)[1]
    found = record(report(*words, *flags.split(), "--json")[1])
    assert found["model"].startswith(f"{model} of spending")
    assert ("You left out row 5" in str(found["warnings"])) == (found["n"] == 69) == ("--without" in flags)


def test_advice_to_start_again_says_which_flag_must_go(report):
    text = report(*FILMS, "--remedy", "weights-1/x2")[1]
    assert "take away --remedy, and add: --transform-x log --transform-y log" in text


def test_a_wrong_remedy_is_told_every_right_one(report):
    listed = report(*FILMS, "--remedy", "huber")[2].partition("Choose from ")[2]
    assert listed.partition(", or advised")[0].split(", ") == list(USUAL)


def test_warnings_stay_out_of_the_json_and_go_into_the_page(report):
    Path("gap.csv").write_text("x,y\n1,3\n2,5\n3,\n4,9\n5,12\n6,12\n")
    _, out, err = report("gap.csv", *XY, "--json", "--html", "gap.html")
    [warning] = record(out)["warnings"]
    assert "row 3" in warning
    assert err.count(warning) == 1
    assert "Left out 1 of 6 rows" in Path("gap.html").read_text(encoding="utf-8")


def test_a_refusal_names_a_flag_that_settles_it(report):
    Path("unclear.txt").write_text("x\ty\n1\t1,250\n2\t2,500\n3\t3,750\n4\t5,000\n")
    status, _, err = report("unclear.txt", *XY)
    assert (status, '--decimal ","' in err, "decimal=" in err) == (1, True, False)
    assert record(report("unclear.txt", *XY, "--decimal", ",", "--json")[1])["b1"] == pytest.approx(1.25)
    assert record(report("unclear.txt", *XY, "--decimal", ".", "--json")[1])["b1"] == pytest.approx(1250)


def test_header_can_be_no_or_a_line_number(report):
    Path("years.csv").write_text("2001,2002\n1,2\n2,4\n3,7\n")
    counts = [record(report("years.csv", "--x", "1", "--y", "2", "--header", h, "--json")[1])["n"] for h in ("no", "1")]
    assert counts == [4, 3]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["nowhere.csv", *XY], "no file 'nowhere.csv'"),
        (["empty.csv", *XY], "empty"),
        (["picture.csv", *XY], "picture.csv"),
        ([*FILMS, "--y", "gros"], "Did you mean 'gross'"),
        ([*FILMS, "--order", "week"], "no column 'week'"),
        ([*FILMS, "--alpha", "5"], "--alpha 0.05"),
        ([*FILMS, "--alpha", "nan"], "alpha"),
        ([*FILMS, "--transform-y", "lgo"], "Choose from"),
        ([*FILMS, "--without", "last"], "by number"),
        ([*FILMS, "--weights", "wieght"], "no column 'wieght'"),
        ([*FILMS, "--weights", "budget", "--remedy", "weights-1/x"], "both give the weights"),
        ([*FILMS, "--remedy", "lagged"], "Add --order"),
        ([*FILMS, "--remedy", "quadratic", "--remedy", "robust"], "cannot add a robust line to a quadratic"),
        ([*TOLUCA, "--remedy", "advised"], "nothing to apply"),
        ([*FILMS, "--header", "maybe"], "yes or no"),
        ([*FILMS, "--html", "."], "is a folder"),
        ([*FILMS, "--html", ""], "needs a file name"),
        ([*FILMS, "--html", "no/such.html"], "no folder"),
        ([*FILMS, "--html", "n" * 300], "cannot be saved"),
    ],
)
def test_bad_input_is_one_line(report, words, said):
    Path("empty.csv").touch()
    Path("picture.csv").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 4)
    status, out, err = report(*words)
    assert (status != 0, out, len(err.splitlines())) == (True, "", 1)
    assert said in err


def test_a_report_is_replaced_only_with_force(report):
    page = Path("out.html")
    page.write_text("my earlier report")
    status, _, err = report(*TOLUCA, "--html", "out.html")
    assert (status, "--force" in err, page.read_text()) == (1, True, "my earlier report")
    assert report(*TOLUCA, "--y", "nothing", "--html", "out.html", "--force")[0] == 1
    assert page.read_text() == "my earlier report"
    assert report(*TOLUCA, "--html", "out.html", "--force")[0] == 0
    assert "work_hours against lot_size" in page.read_text(encoding="utf-8")
    assert list(Path().iterdir()) == [page]


@pytest.mark.parametrize("target", ["data.html", "./data.html", "same.html", "other.csv"])
def test_not_even_force_replaces_data(report, target):
    content = "x,y\n1,3\n2,5\n3,8\n4,9\n"
    Path("data.html").write_text(content)
    Path("other.csv").write_text(content)
    Path("same.html").hardlink_to("data.html")
    status, _, err = report("data.html", *XY, "--html", target, "--force")
    assert (status, "never replaced" in err, Path(target).read_text()) == (1, True, content)


TITLED = "Trial two\n\n<i>dose</i>,gain\n1,3\n2,NA\n3,7.5\n4,8\n5,12\n6,13\n"


def test_every_form_of_the_report_says_how_the_file_was_read(report):
    Path("trial.csv").write_text(TITLED)
    words = ["trial.csv", "--x", "1", "--y", "2", "--transform-y", "log"]
    text = " ".join(report(*words, "--html", "trial.html")[1].split())
    assert "names on line 3, data on lines 4 to 9. The fit uses 5 of the 6 rows" in text
    assert "<i>dose</i> = 1, 3, 4 and gain = 3, 7.5, 8." in text
    page = Path("trial.html").read_text(encoding="utf-8")
    assert "names on line 3" in page
    assert "<i>dose" not in page
    assert record(report(*words, "--json")[1])["reading"] == {
        **{"format": "text", "header": 3, "first": 4, "last": 9, "rows": 6, "used": 5},
        "x": {"name": "<i>dose</i>", "values": [1, 3, 4]},
        "y": {"name": "gain", "values": [3, 7.5, 8]},
    }


def test_dates_as_x_are_days_since_the_earliest(report):
    Path("days.csv").write_text("x,y\n25/03/2024,9\n28/02/2024,1\n01/03/2024,4\n13/03/2024,5\n02/04/2024,11\n")
    found = record(report("days.csv", *XY, "--json")[1])
    assert (found["x"], found["reading"]["x"]["values"]) == ("days since 2024-02-28", [26, 0, 2])
    assert [found["b0"], found["b1"]] == pytest.approx([2.012774, 0.2623175], rel=1e-6)  # R's lm, on days from as.Date
