"""The lecturer's marks: given on the marking page in a real browser, and kept through every regrading."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from support.filling_in import answered
from support.platforms import Canvas, Pupil
from support.site import offline_page, serious_faults

STORED = Path(__file__).parent / "stored" / "marks-stat302.json"
CLASS = [Pupil(f"s{k}", "Pupil", letter, 100 + k) for k, letter in enumerate("ABCDE", 1)]
HOSTILE = "</script></textarea><img src=x onerror=alert(1)> {{ 7 * 7 }}"
WRITTEN = {"s1": "The spread is steady.", "s2": HOSTILE, "s3": "Nothing rejects.", "s4": ""}


def hand_in(marking, pupil, words):
    marking.hand_in(Canvas().file(pupil, "tests.ipynb"), answered(pupil.id, {"q10": words}))


@pytest.fixture
def flags(marking):
    """Four pupils hand in, of whom s4 wrote nothing. s5 is missing."""
    for pupil in CLASS[:4]:
        hand_in(marking, pupil, WRITTEN[pupil.id])
    roster = marking.beside("export.csv", Canvas().export(CLASS))
    outputs = ["--upload", marking.beside("upload.csv"), "--feedback", marking.beside("feedback")]
    return ["--force", "--roster", roster, "--column", "502", *outputs]


def totals(marking):
    return {student: f"{row['score']}/{row['out_of']}" for student, row in marking.students().items()}


def uploaded(marking):
    return Canvas().imported(marking.beside("upload.csv").read_bytes(), CLASS)


def feedback(marking, number):
    return next(marking.beside("feedback").glob(f"*_{100 + number}_*")).read_text(encoding="utf-8")


def save(page, marking):
    with page.expect_download() as download:
        page.keyboard.press("Control+s")
    download.value.save_as(marking.beside(download.value.suggested_filename))


def test_written_answers_are_marked_by_keyboard_and_the_marks_last(marking, flags, chromium):
    assert marking.run(*flags) == 0
    address = marking.beside("grades.html").as_uri()
    with offline_page(chromium, address) as page:
        page.goto(address)
        card = page.locator(".card:visible")
        page.get_by_label("Out of").fill("3")
        card.get_by_label("Mark").focus()
        page.keyboard.type("2,5")
        page.keyboard.press("Tab")
        page.keyboard.type(f"{HOSTILE}\n")
        expect(card.locator(".answer").first).to_have_text(HOSTILE)
        page.keyboard.type("15\n")
        expect(card).to_contain_text("Give a mark from 0 to 3.")
        expect(page.get_by_role("status")).to_contain_text("not saved: the mark for s2")
        page.keyboard.type("1a\n")
        expect(page.locator(".progress")).to_have_text("Answer 3 of 3. Marked: 2.")
        page.get_by_label("Your total for s5").fill("6")
        page.get_by_label("Comment for s5").fill("Marked on paper.")
        assert page.locator("img").count() == 0
        assert serious_faults(page) == []

        # The tab is closed with nothing saved, and the class is marked again.
        context = page.context
        page.close()
        assert marking.run(*flags) == 0
        page = context.new_page()
        page.goto(address)
        expect(page.locator(".progress")).to_have_text("Answer 3 of 3. Marked: 2.")
        expect(page.get_by_role("status")).to_contain_text("not yet in the gradebook: 3")
        save(page, marking)
        assert marking.run(*flags) == 0
        assert totals(marking) == {"s1": "11.5/12", "s2": "10/12", "s3": "9/12", "s4": "9/12", "s5": "6/12"}
        assert page.locator(".score").all_inner_texts() == ["11.5", "10", "9 so far", "9", "missing"]
        assert uploaded(marking) == {"s1": 19.17, "s2": 16.67, "s4": 15, "s5": 10}
        assert feedback(marking, 2).count("&lt;img src=x") == 2

        hand_in(marking, CLASS[0], "On second thoughts, it grows.")
        assert marking.run(*flags) == 0
        page.reload()
        card = page.locator(".card:visible")
        expect(page.get_by_role("status")).to_have_text("The gradebook has all your marks.")
        expect(card).to_contain_text("The answer has changed since you marked it.")
        card.get_by_label("Mark").press("Enter")
        save(page, marking)
        assert marking.run(*flags) == 0
        assert (totals(marking)["s1"], marking.students()["s1"]["note"]) == ("11.5/12", "")
    # Away from Canvas, the same feedback is a web page.
    next(marking.folder.glob("*_102_*")).rename(marking.folder / "s2.ipynb")
    assert marking.run(*flags) == 0
    with offline_page(chromium, marking.beside("feedback").as_uri()) as page:
        page.goto((marking.beside("feedback") / "s2_tests-feedback.html").as_uri())
        assert page.content().count("&lt;img src=x") == 2
        assert serious_faults(page) == []


def test_a_marks_file_of_format_1_still_counts(marking, flags):
    # Saved by the marking page: q10 out of 3, with 2.5 for s1 and 1 for s2, and a total of 6 for s5. Never edit it.
    mine = marking.beside(STORED.name, STORED.read_bytes())
    for _ in range(2):
        assert marking.run(*flags) == 0
    assert totals(marking) == {"s1": "11.5/12", "s2": "10/12", "s3": "9/12", "s4": "9/12", "s5": "6/12"}
    assert [row["q10"] for row in marking.students().values()] == ["2.5", "1", "written", "", ""]
    assert "q10 is not marked yet" in marking.students()["s3"]["note"]
    assert "Marked on paper." in (marking.beside("feedback") / "s5_tests-feedback.html").read_text(encoding="utf-8")
    assert mine.read_bytes() == STORED.read_bytes()


def test_a_mark_whose_answer_has_changed_is_flagged_and_waits(marking, flags, capsys):
    marking.beside(STORED.name, STORED.read_bytes())
    hand_in(marking, CLASS[0], "Other words.")
    hand_in(marking, CLASS[1], "")
    hand_in(marking, CLASS[4], "Better late.")
    assert marking.run(*flags) == 0
    for student in ("s1", "s2", "s5"):
        assert "has changed since" in marking.students()[student]["note"]
        assert totals(marking)[student] == "9/12"
    assert capsys.readouterr().out.count("has changed since") == 3
    assert list(uploaded(marking)) == ["s4"]
    assert "From your lecturer" not in feedback(marking, 1)


def test_marks_from_several_files_are_merged_by_time_and_then_stay(marking, flags, capsys):
    saved = json.loads(STORED.read_bytes())
    first = saved["marks"][0]

    def with_mark(mark, later):
        return json.dumps(saved | {"marks": [first | {"mark": mark, "time": first["time"] + later}]})

    marking.beside("marks-stat302 (1).json", with_mark(3, later=1))
    marking.beside("marks-stat302-27.json", json.dumps(saved | {"course": "stat302-27"}))
    colleague = marking.beside("colleague.json", with_mark(0, later=-1))
    assert marking.run(*flags, "--marks", STORED, "--marks", colleague) == 0
    assert marking.run(*flags) == 0
    assert [totals(marking)[student] for student in ("s1", "s2")] == ["12/12", "10/12"]

    mine = {file: file.read_bytes() for file in marking.book.parent.glob("marks-*")}
    colleague.write_text(with_mark(None, later=2), encoding="utf-8")
    assert marking.run(*flags, "--marks", colleague) == 0
    assert "s1 (q10), from 3 to no mark" in capsys.readouterr().out
    assert {file: file.read_bytes() for file in mine} == mine


def test_a_mark_that_matches_no_work_is_pointed_out(marking, flags, capsys):
    marking.beside(STORED.name, STORED.read_bytes())
    next(marking.folder.glob("*_102_*")).unlink()
    assert marking.run("--force") == 0
    assert "do not count: s2 (q10) and s5 (total)." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("old", "new", "reply"),
    [('"format": 1', '"format": 2', "later release"), ('"stat302"', '"other"', "course other"), ("]", "", "damaged"),
     ("2.5", "25", "damaged"), ("2.5", "NaN", "damaged"), ("2.5", '"2.5"', "damaged")],
)  # fmt: skip
def test_a_marks_file_that_cannot_be_used_stops_the_marking(marking, flags, capsys, old, new, reply):
    marking.beside(STORED.name, STORED.read_text(encoding="utf-8").replace(old, new))
    assert marking.run(*flags) == 1
    assert reply in capsys.readouterr().err
    assert not marking.book.exists()


def test_the_manual_shows_the_fields_that_are_saved():
    manual = (Path(__file__).parents[2] / "docs" / "marking.md").read_text(encoding="utf-8")
    shown, saved = json.loads(re.search(r"```json\n(.*?)```", manual, re.DOTALL)[1]), json.loads(STORED.read_bytes())
    assert (shown.keys(), shown["marks"][0].keys()) == (saved.keys(), saved["marks"][0].keys())
