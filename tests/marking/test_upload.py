"""An upload replaces no mark unasked, and counts only what the platform will take.

stored/moodle has what a real Moodle 4.5 wrote for a made-up class. support/platforms.py cites the other formats.
"""

import re
from pathlib import Path

import pytest

from support.filling_in import answered
from support.platforms import Canvas, Moodle, Pupil, rows_of, table

MOODLE = Path(__file__).parent / "stored" / "moodle"
CLASS = [Pupil(f"s{k}", "Zoë", letter, 100 + k) for k, letter in enumerate("ABCD", 1)]
# Wrong answers to the first questions of "tests", each of which costs one of its nine marks.
WRONG = {"q3": 1.734, "q2": 99.0, "q5": 99.0}


def canvas(marks):
    head = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Homework 1 (502)"]]
    rows = [[p.last, p.number, p.id, p.login, "A", mark] for p, mark in zip(CLASS, marks, strict=True)]
    return table([*head, ["    Points Possible", "", "", "", "", "18.00"], *rows])


def blackboard(marks):
    head = [["Last Name", "Username", "HW 1 [Total Pts: 18 Score] |71", "HW 2 [Total Pts: 18 Percentage] |72"]]
    return table([*head, *([p.last, p.id, mark or "Needs Grading", ""] for p, mark in zip(CLASS, marks, strict=True))])


def brightspace(marks):
    head = [["OrgDefinedId", "HW1 Points Grade <Numeric MaxPoints:18>", "End-of-Line Indicator"]]
    return table([*head, *([f"#{p.id}", mark, "#"] for p, mark in zip(CLASS, marks, strict=True))])


def moodle(marks):
    head, *rows = rows_of(Moodle("German").export(CLASS))
    for row, mark in zip(rows, marks, strict=True):
        row[5:7] = mark.replace(".", ","), "18,00"
    return table([head, *rows])


@pytest.fixture
def run(marking):
    """Three pupils have all nine answers right, which is 18 points on the platform. The fourth is missing."""
    for pupil in CLASS[:3]:
        marking.hand_in(f"{pupil.id}.ipynb", answered(pupil.id))
    upload = marking.beside("upload.csv")
    return lambda export, *flags: marking.run(
        "--roster", marking.beside("export.csv", export), "--upload", upload, *flags
    )


EXPORTS = [canvas, blackboard, brightspace, moodle]


@pytest.mark.parametrize("export", EXPORTS)
@pytest.mark.parametrize(
    "marks", [["7.00", "12.50", "18.00", ""], ["18.00", "0.00", "", ""], ["", "", "", "9.00"]], ids=str
)
def test_a_column_with_other_marks_is_replaced_only_once_it_is_named(marking, run, export, marks, capsys):
    assert run(export(marks), "--force") == 1
    assert {path.name for path in marking.book.parent.iterdir()} == {"download", "export.csv"}
    (name,) = re.findall(r'add --column "(.*?)"', capsys.readouterr().err)
    assert run(export(marks), "--column", name) == 0
    changed = re.findall(r"changes a mark: (s\d).*, from (\S+) to 18\.", capsys.readouterr().out)
    assert [(who, was.replace(",", ".")) for who, was in changed] == [
        (pupil.id, mark) for pupil, mark in zip(CLASS[:3], marks, strict=False) if mark not in ("", "18.00")
    ]


@pytest.mark.parametrize("export", EXPORTS)
def test_a_regrading_goes_on_and_lists_what_changes(run, export, capsys):
    assert run(export(["18.00", "16.00", "18.00", ""])) == 0
    (change,) = re.findall("changes a mark: (.*)", capsys.readouterr().out)
    assert re.fullmatch(r"s2\b.*, from 16[.,]00 to 18\.", change)


@pytest.mark.parametrize("export", EXPORTS)
def test_an_empty_column_is_taken_with_no_question(run, export, capsys):
    assert run(export([""] * 4)) == 0
    said = capsys.readouterr().out
    assert ("Marks in the upload: 3," in said, "changes" in said) == (True, False)


@pytest.mark.parametrize(
    ("export", "flags", "reply"),
    [
        (canvas(["7", "7", "7", "7"]), ["--column", "2"], "already holds marks"),
        (canvas(["B+", "A", "C", "A"]), [], "already holds marks"),
        (blackboard(["Needs Grading(7.00)"] * 4), [], "already holds marks"),
        (blackboard(["7"] * 4), ["--column", "HW 2"], "show a score, not a percentage"),
    ],
)
def test_marks_are_seen_however_they_are_written_and_a_chance_likeness_names_no_column(
    run, export, flags, reply, capsys
):
    assert run(export, *flags) == 1
    assert reply in capsys.readouterr().err


def test_canvas_takes_no_mark_where_its_export_has_none_to_give(marking, run, capsys):
    assert run(canvas(["N/A", "", "EX", "N/A"])) == 0
    assert [row[2] for row in rows_of(marking.beside("upload.csv").read_bytes())[2:]] == ["s2"]
    said = capsys.readouterr().out
    assert "anonymous until you post its grades: s1." in said
    assert "Marks in the upload: 1," in said


def test_a_mark_above_the_worksheets_maximum_is_not_counted(run, capsys):
    assert run(moodle([""] * 4), "--points", "20") == 0
    said = capsys.readouterr().out
    assert "takes no mark above 18" in said
    assert "Marks in the upload: 0," in said


@pytest.mark.parametrize("language", ["English", "German"])
def test_a_worksheet_with_a_scale_is_refused(run, language, capsys):
    head, *rows = rows_of(Moodle(language).export(CLASS))
    head[6] = "Scale"
    rows = [[*row[:4], f"{row[4]} -  - ", "", "Poor   Fair   Good", *row[7:]] for row in rows]
    assert run(table([head, *rows])) == 1
    assert "not a scale" in capsys.readouterr().err


def test_a_locked_grade_is_left_out_or_else_the_word_for_it_is_shown(marking, run, capsys):
    assert run(Moodle("German").export(CLASS, locked=CLASS[:1])) == 0
    assert Moodle("German").imported(marking.beside("upload.csv").read_bytes(), CLASS) == {"s2": 100, "s3": 100}
    assert "Marks in the upload: 2," in capsys.readouterr().out
    assert run(Moodle("a made-up language").export(CLASS, locked=CLASS[:1]), "--force") == 0
    assert 'if "辛" says no. It says "酉" for s1, and "申" for the rest in the upload.' in capsys.readouterr().out


def test_no_setting_of_moodles_is_asked_of_canvas(run, capsys):
    assert run(Canvas().export(CLASS), "--column", "502") == 0
    assert "Moodle" not in capsys.readouterr().out


# How many answers each got wrong, which gives the marks that worksheet-after-grading.csv has, but for Cara's.
REAL = {"Ann": (1, 0), "Ben": (2, 3), "Cara": (3, 2), "Fay": (6, 3), "Gus": (7, 1), "Hal": (8, 1)}


def real_run(marking, export, *flags, changes=None):
    """The real zip's names, with the numbers that this export has. Return the marks in the upload, by first name."""
    numbers = {row[1].split()[0]: row[0].split()[-1] for row in rows_of((MOODLE / export).read_bytes()) if row[1]}
    for name in (MOODLE / "zip-names.txt").read_text(encoding="utf-8").splitlines():
        first = name.split()[0]
        student, wrong = REAL[first]
        name = re.sub(r"_\d+_", f"_{numbers[first]}_", name) if first in numbers else name
        answers = dict([*WRONG.items()][:wrong]) | (changes or {})
        marking.hand_in(name, answered(f"s100000{student}", answers))
    upload = marking.beside("upload.csv")
    assert marking.run("--roster", MOODLE / export, "--upload", upload, *flags) == 0
    head, *rows = rows_of(upload.read_bytes())
    at = next(k for k, name in enumerate(head) if name == "Grade" or name.endswith("(Real)"))
    return {row[head.index("Email address")].partition("@")[0]: float(row[at]) for row in rows}


MARKS = {"ann": 100, "ben": 66.67, "cara": 77.78, "fay": 66.67, "gus": 88.89, "hal": 88.89}


@pytest.mark.parametrize(
    ("export", "flags", "setting"),
    [
        ("worksheet-with-idnumber.csv", [], 'tick "Allow updating records that have been modified more recently'),
        ("worksheet-default.csv", ["--by-sender"], 'tick "Allow updating records'),
        ("gradebook-export.csv", ["--column", "Homework 2", "--points", "100"], 'set both "Map from" and "Map to"'),
    ],
)
def test_a_real_moodles_files_give_the_marks_and_its_setting(marking, export, flags, setting, capsys):
    assert real_run(marking, export, *flags) == MARKS
    said = capsys.readouterr().out
    assert setting in said
    assert "Students: 7. Marked: 6. Not marked: 0. Missing: 1." in said


def test_a_real_regrading_lists_its_one_change(marking, capsys):
    assert real_run(marking, "worksheet-after-grading.csv") == MARKS
    assert re.findall("changes a mark: (.*)", capsys.readouterr().out) == ["s1000003 (Cara Núñez), from 0.00 to 77.78."]


def test_after_a_real_gradebook_import_the_worksheet_takes_nothing(marking, capsys):
    assert real_run(marking, "worksheet-after-gradebook-import.csv") == {}
    said = capsys.readouterr().out
    assert 'has "No" under "Grade can be changed"' in said
    assert "Marks in the upload: 0," in said


def test_a_zero_that_moodle_may_skip_is_pointed_out(marking, run, capsys):
    for pupil in CLASS[:2]:
        marking.hand_in(f"{pupil.id}.ipynb", answered(pupil.id, {f"q{k}": ... for k in range(1, 10)}))
    cleared = Moodle().export(CLASS).replace(b"Yes,-,-", b'Yes,-,"Thursday, 24 December 2026, 4:34 PM"', 1)
    assert run(cleared) == 0
    assert "After the import, check: s1.\n" in capsys.readouterr().out


@pytest.mark.parametrize("word", ["tests", "2"])
def test_a_columns_settings_do_not_name_it(run, word, capsys):
    export = brightspace(["7"] * 4).replace(b"MaxPoints:18>", b"MaxPoints:18 Weight:2.5 Category:Tests>")
    assert run(export, "--column", word) == 1
    assert "No column for marks is called" in capsys.readouterr().err


@pytest.mark.parametrize(("agreeing_below_full", "status"), [(0, 1), (3, 0)])
def test_agreement_on_full_marks_alone_does_not_make_a_regrading(marking, agreeing_below_full, status):
    rows = [["OrgDefinedId", "HW1 Points Grade <Numeric MaxPoints:9>", "End-of-Line Indicator"]]
    for k in range(10):
        marking.hand_in(f"{k}.ipynb", answered(f"s{k}", {"q3": WRONG["q3"]} if k < 3 + agreeing_below_full else {}))
        rows.append([f"#s{k}", 8 if 3 <= k < 3 + agreeing_below_full else 9, "#"])
    assert marking.run("--roster", marking.beside("a.csv", table(rows)), "--upload", marking.beside("b.csv")) == status
