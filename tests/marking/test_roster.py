"""Class lists as people save them, and whose each file is."""

import nbformat
import pytest

from support.filling_in import answered, filled_in
from support.platforms import Canvas, Moodle, MoodleGradebook, Pupil
from support.workbooks import workbook

LISTS = {
    "bare": "0071\r\n1200\r\n\r\n",
    "a heading": "Student\n0071\n1200\n0071\n",
    "names first, no headings": "Zoë First,0071\nZoë Second,1200\n",
    "a title and semicolons": "Statistics 302;;\nName;Student number;Group ID\nFirst, Zoë;0071;1\nSecond, Zoë;1200;1\n",
    "Excel's hint": "sep=;\nid;name\n0071;Zoë First\n1200;Zoë Second\n",
    "Western Windows": "Vorname;Nachname;Matrikelnummer\nZoë;First;0071\nZoë;Second;1200\n".encode("cp1252"),
    "UTF-16": "student_id\tname\n0071\tZoë First\n1200\tZoë Second\n".encode("utf-16"),
    "email addresses": "Email\n0071@example.org\n1200@example.org\n",
    "spaces": "0071 Zoë First\n1200 Zoë Second\n",
    "row numbers and marks": "#,Name,Roll No.,Quiz\n1,Zoë First,0071,7.5\n2,Zoë Second,1200,80\n",
    "a workbook": workbook(Sheet=[["Name", "ID"], ["Zoë First", "0071"], ["Zoë Second", 1200]]),
}


@pytest.mark.parametrize("content", LISTS.values(), ids=LISTS)
def test_a_plain_list_is_read_with_its_ids_as_text(marking, content):
    marking.hand_in("a.ipynb", answered("0071"))
    assert marking.run("--roster", marking.beside("list", content)) == 0
    assert (list(marking.students()), list(marking.students("missing"))) == (["0071"], ["1200"])


@pytest.mark.parametrize(("content", "reply"), [("", "is empty"), ("ID\n", "no students"), ("%PDF-1.4", "a PDF")])
def test_a_file_that_is_no_list_is_refused(marking, capsys, content, reply):
    marking.hand_in("a.ipynb", answered("s1"))
    assert marking.run("--roster", marking.beside("list.csv", content)) == 1
    assert reply in capsys.readouterr().err


@pytest.mark.parametrize(
    ("typed", "is_near"),
    [("s1o14", True), ("slo14", True), ("s1041", True), ("s114", True), ("s10144", True), ("1014", True),
     ("s1019", True), ("s1099", False), ("s4101", False), ("s10", False)],
)  # fmt: skip
def test_a_near_miss_is_marked_only_if_the_files_name_agrees(marking, typed, is_near):
    roster = marking.beside("list.txt", "s1014\nt7777\n")
    marking.hand_in("good.ipynb", answered("t7777"))
    marking.hand_in("a.ipynb", answered(typed))
    assert marking.run("--roster", roster) == 0
    assert list(marking.students("missing")) == ["s1014"]
    assert ("near miss for s1014" in marking.students("not marked")[typed]["note"]) == is_near
    # As `nbgrader collect` lays it out.
    marking.hand_in("s1014/tests/tests.ipynb", answered(typed))
    marking.hand_in("s1014/tests/timestamp.txt", b"2027-02-11 09:00:00")
    assert marking.run("--roster", roster, "--force") == 0
    assert ("s1014" in marking.students()) == is_near
    assert marking.students("missing") == {}


TWINS = [Pupil("s1014", "Same", "Name", 11), Pupil("s2077", "Same", "Name", 12)]


@pytest.mark.parametrize(
    "roster", [None, "s1014\ns2077\nt7777\n", MoodleGradebook().export([*TWINS, Pupil("t7777", "A", "B", 13)])]
)
def test_one_id_from_two_senders_is_marked_for_neither(marking, roster):
    marking.hand_in("good.ipynb", answered("t7777"))
    for pupil in TWINS:
        marking.hand_in(Moodle().file(pupil, "tests.ipynb"), answered("s1014"))
    assert marking.run(*(["--roster", marking.beside("list.csv", roster)] if roster else [])) == 0
    assert list(marking.students()) == ["t7777"]
    assert [reason[:29] for reason in marking.reasons().values()] == ["The ID s1014 is in files from"] * 2


def test_namesakes_are_told_apart_by_the_ids_that_they_typed(marking):
    for pupil in TWINS:
        marking.hand_in(Moodle().file(pupil, "tests.ipynb"), answered(pupil.id))
    assert marking.run("--roster", marking.beside("export.csv", MoodleGradebook().export(TWINS))) == 0
    assert list(marking.students()) == ["s1014", "s2077"]


def test_a_list_with_names_catches_a_borrowed_id_in_a_platforms_download(marking):
    first, second = Pupil("s1014", "Zoë", "O'First", 11), Pupil("s2077", "Zoë", "Second", 12)
    marking.hand_in(Canvas().file(first, "tests.ipynb"), answered("s2077"))
    marking.hand_in(Canvas().file(second, "tests.ipynb"), answered("s2077"))
    assert marking.run("--roster", marking.beside("list.csv", "s1014,Zoe O'First\ns2077,Zoë Second\n")) == 0
    assert list(marking.students()) == ["s2077"]
    assert "disagree" in marking.students("not marked")["s1014"]["note"]


def test_a_row_that_is_not_marked_names_its_student_with_no_roster(marking):
    marking.hand_in("good.ipynb", answered("s1"))
    marking.hand_in("course.ipynb", answered("s2", course="stat203"))
    marking.hand_in("never run.ipynb", nbformat.writes(filled_in("tests", "S3", {})).encode())
    marking.hand_in(Moodle().file(TWINS[0], "tests.pdf"), b"%PDF")
    assert marking.run() == 0
    assert list(marking.students("not marked")) == ["Same Name", "s2", "s3"]


@pytest.mark.parametrize(
    ("file", "typed"),
    [("Zoe Stranger_77_assignsubmission_file/a.ipynb", "2027"), ("linmay_77_1_a.ipynb", "2028"),
     ("hw 2027.ipynb", "2028"), ("Zoe Second.ipynb", "2027")],
)  # fmt: skip
def test_no_mark_is_given_on_a_likeness(marking, file, typed):
    known = "secondzoe_5_1_a.ipynb" if file.startswith("lin") else "Zoe Second_5_assignsubmission_file/a.ipynb"
    marking.hand_in(known, answered("s9000"))
    marking.hand_in(file, answered(typed))
    assert marking.run("--roster", marking.beside("list.csv", "ID,Name\n2027,Amy Lin\ns9000,Zoe Second\n")) == 0
    assert (list(marking.students()), list(marking.reasons())) == (["s9000"], [file])


def test_the_lecturer_is_told_what_the_roster_gave_and_what_it_could_not_check(marking, capsys):
    marking.hand_in(Canvas().file(TWINS[0], "tests.ipynb"), answered("s1014"))
    assert marking.run("--roster", marking.beside("list.csv", "Row,Student #\n1,s1014\n2,s2077\n")) == 0
    said = capsys.readouterr().out
    assert "Students: 2. Their IDs are from: Student #." in said
    assert "leads to no one on the roster: 1." in said
