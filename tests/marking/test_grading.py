"""`slrteach grade` on what students and learning platforms really send."""

import copy
import json
import os

import nbformat
import pytest

import slrteach as slr
from slrteach.cli import main
from slrteach.homework.record import MIME_TYPE
from slrteach.marking import submissions

from support.filling_in import saved

pytestmark = pytest.mark.usefixtures("ticking_clock")
# t(0.975; 18) and t(0.95; 18) from Kutner's Table B.2: the answer to q3 of "tests", and a slip.
RIGHT, SLIP = 2.101, 1.734


def start(student="s1", course="stat302", name="tests"):
    return slr.homework.start(name, student=student, course=course)


def one_right(student="s1", course="stat302"):
    hw = start(student, course)
    return saved(hw, hw.check("q3", RIGHT))


def altered(notebook, **fields):
    notebook = copy.deepcopy(notebook)
    for cell in notebook.cells:
        cell.outputs[0].data[MIME_TYPE].update(fields)
    return notebook


def test_the_last_answer_counts_wherever_it_is_and_across_restarts(marking):
    before = start()
    slip, progress = before.check("q3", SLIP), before.progress()
    after = start()
    marking.hand_in("a.ipynb", saved(after, after.check("q3", RIGHT), after.check("q3", ...), slip, progress))
    assert marking.run() == 0
    assert marking.rows()["a.ipynb"]["q3"] == "1"


def test_the_progress_table_keeps_an_answer_whose_cell_was_deleted(marking):
    hw = start()
    hw.check("q3", RIGHT)
    marking.hand_in("a.ipynb", saved(hw.progress()))
    marking.run()
    assert marking.rows()["a.ipynb"]["score"] == "1"


def test_answers_from_before_a_change_of_id_are_not_counted_and_are_pointed_out(marking):
    early = start("YOUR ID").check("q3", RIGHT)
    hw = start("s2")
    marking.hand_in("a.ipynb", saved(hw, hw.check("q10", "Words."), early))
    marking.run()
    row = marking.rows()["a.ipynb"]
    assert (row["student"], row["score"]) == ("s2", "0")
    assert "another ID or course: q3" in row["note"]


def test_a_look_at_a_friends_data_does_not_give_the_work_away(marking):
    answer = start("s1").check("q3", RIGHT)
    marking.hand_in("a.ipynb", saved(start("s2"), answer))
    marking.run()
    row = marking.rows()["a.ipynb"]
    assert (row["student"], row["score"]) == ("s1", "1")
    assert "then started as s2" in row["note"]


def test_cells_that_were_not_run_are_pointed_out(marking):
    notebook = one_right()
    notebook.cells.append(nbformat.v4.new_code_cell('hw.check("q2", 1.5)'))
    marking.hand_in("a.ipynb", notebook)
    marking.run()
    assert "without being run: 1" in marking.rows()["a.ipynb"]["note"]


def test_of_duplicates_the_one_answered_last_is_marked(marking):
    first = one_right()
    hw = start(" S1")
    marking.hand_in("a.ipynb", saved(hw.check("q3", SLIP)))
    marking.hand_in("b.ipynb", first)
    marking.hand_in("c.ipynb", saved(start()))
    marking.hand_in("other assignment.ipynb", saved(start(name="box_cox")))
    marking.run()
    assert list(marking.rows()) == ["a.ipynb", "other assignment.ipynb"]
    assert "b.ipynb has the same ID, and 1 of 9 right" in marking.rows()["a.ipynb"]["note"]
    assert [reason[:18] for reason in marking.reasons().values()] == ["Duplicate: a.ipynb"] * 2


def test_a_platforms_download_is_searched_whatever_the_names(marking):
    names = ["Zoë_123_assignsubmission_file_/tests (1).ipynb", "TESTS.IPYNB", "x.ipynb.json", "x.txt", "no ending"]
    for number, name in enumerate(names):
        marking.hand_in(name, one_right(f"s{number}"))
    for name in (".ipynb_checkpoints/a-checkpoint.ipynb", "__MACOSX/a.ipynb", "._a.ipynb", ".DS_Store"):
        marking.hand_in(name, one_right("s0"))
    marking.hand_in("receipt.txt", b"Name: ...")
    marking.hand_in("notepad.ipynb", nbformat.writes(one_right("s9")).encode("utf-8-sig"))
    assert marking.run(course="STAT 302") == 0
    assert list(marking.rows()) == [*names, "notepad.ipynb"]
    assert marking.reasons() == {}


def test_each_bad_file_is_listed_with_its_reason_and_stops_nothing(marking, capsys, monkeypatch):
    monkeypatch.setattr(submissions, "LARGEST_FILE", 300_000)
    good = one_right()
    cleared = copy.deepcopy(good)
    for cell in cleared.cells:
        cell.outputs = []
    bad = {
        "empty.ipynb": (b"", "empty"),
        "cut.ipynb": (nbformat.writes(good).encode()[:300], "damaged"),
        "binary.ipynb": (bytes(range(256)), "damaged"),
        "list.ipynb": (b"[1]", "damaged"),
        "deep.ipynb": (b"[" * 200_000, "damaged"),
        "huge.ipynb": (b" " * 300_001, "It is over"),
        "cells.ipynb": (b'{"cells": [3]}', "cells are damaged"),
        "cleared.ipynb": (cleared, "outputs were cleared"),
        "work.pdf": (b"%PDF", "not a notebook"),
        "work.zip": (b"PK", "Unzip it"),
        "no id.ipynb": (one_right("YOUR ID"), "No student ID was typed"),
        "no course.ipynb": (one_right("s2", "YOUR COURSE"), "s2 typed no course name"),
        "course.ipynb": (one_right("s3", "stat203"), "stat203, not stat302. On those data it has 1 of 9 right"),
        "format.ipynb": (altered(good, format=2), "Update slrteach"),
        "version.ipynb": (altered(good, version=2), "version 2"),
        "unknown.ipynb": (altered(good, assignment="rainfall"), "--assignment"),
        "borrowed.ipynb": (altered(good, student="s4"), "other data than those of s4"),
        "answers.ipynb": (altered(good, answers=[{"question": "q3", "value": [1], "time": 1}]), "'value'"),
    }
    for name, (content, _) in bad.items():
        marking.hand_in(name, content)
    marking.hand_in("good.ipynb", good)
    assert marking.run() == 0
    assert list(marking.rows()) == ["good.ipynb"]
    printed, reasons, page = capsys.readouterr().out, marking.reasons(), marking.page()
    for name, (_, reason) in bad.items():
        assert reason in reasons[name]
        assert f"{name}: {reasons[name]}" in printed
        assert name in page


def test_the_search_for_an_id_in_a_notebook_with_no_answers_is_bounded(marking):
    marking.hand_in("good.ipynb", one_right())
    first = {"cell_type": "code", "source": "slr.homework.start('tests', student='s2')"}
    marking.hand_in("early.ipynb", json.dumps({"cells": [{}] * 20 + [first]}).encode())
    marking.hand_in("late.ipynb", json.dumps({"cells": [{}] * 20_000 + [first]}).encode())
    assert marking.run() == 0
    assert [row["student"] for row in marking.rows("not marked").values()] == ["s2", ""]


@pytest.mark.skipif(os.name == "nt", reason="links need special rights on Windows")
def test_a_broken_link_is_listed(marking):
    marking.hand_in("good.ipynb", one_right())
    (marking.folder / "gone.ipynb").symlink_to(marking.folder / "nowhere")
    assert marking.run() == 0
    assert "not an ordinary file" in marking.reasons()["gone.ipynb"]


def test_students_text_stays_text(marking):
    hw = start("=1+1;@sum(a1)")
    marking.hand_in("-x.ipynb", saved(hw.check("q10", "<script>alert(1)</script> & {{ 7 * 7 }}")))
    marking.hand_in("b.ipynb", one_right("<i>zoë"))
    marking.run()
    assert marking.rows()["'-x.ipynb"]["student"] == "'=1+1;'@sum(a1)"
    assert "&lt;script&gt;alert(1)&lt;/script&gt; &amp; {{ 7 * 7 }}" in marking.page()
    assert "<i>" not in marking.page()
    assert marking.book.read_bytes().startswith(b"\xef\xbb\xbf")  # by which Excel knows that ë is UTF-8


def test_slips_are_counted_and_the_commonest_comes_first(marking):
    for number, answer in enumerate([1.96, SLIP, SLIP, RIGHT]):
        marking.hand_in(f"{number}.ipynb", saved(start(f"s{number}").check("q3", answer)))
    marking.run()
    assert marking.page().index(">2</td><td>α for α/2") < marking.page().index(">1</td><td>z for t")


@pytest.mark.parametrize("existing", ["grades.csv", "grades.html"])
def test_nothing_is_replaced_without_force(marking, existing, capsys):
    marking.hand_in("a.ipynb", one_right())
    mine = marking.book.with_name(existing)
    mine.write_bytes(b"my marks")
    assert marking.run() == 1
    assert "--force" in capsys.readouterr().err
    assert marking.run("--force", course="misspelt") == 1
    assert "Wrong course" in capsys.readouterr().out
    assert mine.read_bytes() == b"my marks"
    assert marking.run("--force") == 0
    assert b"s1" in mine.read_bytes()


def test_the_results_may_be_kept_among_the_submissions(marking):
    marking.book = marking.folder / "grades.csv"
    marking.hand_in("a.ipynb", one_right())
    assert (marking.run(), marking.run("--force")) == (0, 0)
    assert marking.reasons() == {}


@pytest.mark.parametrize(
    ("words", "reply"),
    [
        ("missing --course c", "There is no folder"),
        ("class.zip --course c", "Unzip it"),
        ("download --course c", "no notebooks"),
        ("download --course c --out grades.xlsx", "must end in .csv"),
        ("download --course c --assignment missing.py", "not a Python file"),
        ("download", "--course"),
    ],
)
def test_a_bad_command_gets_one_clear_line(marking, monkeypatch, capsys, words, reply):
    monkeypatch.chdir(marking.folder.parent)
    marking.folder.with_name("class.zip").touch()
    assert main(["grade", *words.split()]) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert reply in line
