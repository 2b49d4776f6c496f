"""From each platform's download to its import. support/platforms.py cites the formats."""

import pytest

from support.filling_in import answered
from support.platforms import Blackboard, Brightspace, Canvas, Moodle, MoodleGradebook, Pupil, returned, rows_of, zip_of

pytestmark = pytest.mark.usefixtures("ticking_clock")
PLATFORMS = {
    "Canvas": Canvas(),
    "Canvas with semicolons": Canvas(continental=True),
    "Moodle's worksheet": Moodle(),
    "Moodle's worksheet in German": Moodle("German"),
    "Moodle's worksheet in a made-up language": Moodle("a made-up language"),
    "Moodle's gradebook": MoodleGradebook(),
    "Blackboard": Blackboard(),
    "Blackboard with tabs": Blackboard(tabs=True),
    "Brightspace": Brightspace(),
    "Brightspace with no folders": Brightspace(in_folders=False),
}
# Each pupil is named for what they do.
ROLES = ["right", "slip", "mistyped", "twice", "late", "missing", "borrower", "unknown", "pdf", "zipped", "by login"]
PUPILS = {role: Pupil(f"00{710 + k}", "Zoë", role.title(), 4100 + k) for k, role in enumerate(ROLES)}
CLASS = list(PUPILS.values())
# t(0.95; 18), from Kutner's Table B.2, where q3 of "tests" asks for t(0.975; 18).
SLIP = {"q3": 1.734}


def download(platform):
    def name(role, file="tests.ipynb", **how):
        return platform.file(PUPILS[role], file, **how)

    def own(role, changes=None):
        return answered(PUPILS[role].id, {"q10": f"Words of {role}."} | (changes or {}))

    return {
        name("right"): own("right"),
        name("slip"): own("slip", SLIP),
        name("mistyped"): answered("oo712"),
        name("twice"): own("twice", SLIP),
        name("twice", attempt=2): own("twice"),
        name("late", late=True): own("late"),
        name("borrower"): answered(PUPILS["right"].id, SLIP),
        name("unknown"): answered("x99"),
        name("pdf", "tests.pdf"): b"%PDF",
        name("zipped", "work.zip"): zip_of({"work/tests.ipynb": own("zipped"), "__MACOSX/._tests.ipynb": b""}),
        name("by login"): answered(PUPILS["by login"].login.upper()),
        platform.file(Pupil("", "Not", "Enrolled", 7), "tests.ipynb"): answered(PUPILS["missing"].id),
    }


@pytest.mark.parametrize("platform", PLATFORMS.values(), ids=PLATFORMS)
def test_a_class_goes_from_the_download_to_the_import(marking, platform, capsys):
    sent = download(platform)
    marking.folder = marking.beside("submissions.zip", zip_of(sent | {"index.html": b"<html>"}))
    roster = marking.beside("export.xls", platform.export(CLASS, late=[PUPILS["late"]]))
    upload, feedback = marking.beside("upload.csv"), marking.beside("feedback.zip")
    assert marking.run("--roster", roster, "--upload", upload, "--feedback", feedback, *platform.flags) == 0

    right = {"right": 9, "slip": 8, "mistyped": 9, "twice": 9, "late": 9, "zipped": 9, "by login": 9}
    scores = {PUPILS[role].id: score for role, score in right.items()}
    marked = marking.students()
    assert {student: int(row["score"]) for student, row in marked.items()} == scores
    scaled = {student: platform.points * score / 9 for student, score in scores.items()}
    assert platform.imported(upload.read_bytes(), CLASS) == pytest.approx(scaled, abs=0.005)

    assert "Near miss: oo712 was typed" in marked[PUPILS["mistyped"].id]["note"]
    assert ("late" in marked[PUPILS["late"].id]["note"]) == platform.tells_late
    held = marking.students("not marked")
    for role, reason in {
        "twice": "Duplicate",
        "borrower": "disagree",
        "unknown": "Unknown ID: x99",
        "pdf": "not a",
    }.items():
        assert reason in held[PUPILS[role].id]["note"]
    assert "who is not on the roster" in held[PUPILS["missing"].id]["note"]
    assert list(marking.students("missing")) == [PUPILS["missing"].id]
    assert (
        "Students: 11. Marked: 7. Not marked: 3. Missing: 1. Files that were not marked: 5." in capsys.readouterr().out
    )

    pages = returned(platform, feedback, CLASS, sent)
    told = {
        PUPILS["borrower"].id: "not the one that the class list has for you",
        PUPILS["unknown"].id: "not on the class list",
        PUPILS["pdf"].id: "It is not a notebook",
        "a stranger": "not the one that the class list has for you",
    }
    assert pages.keys() == {*scores, *told}
    for student, page in pages.items():
        assert told.get(student, f"Feedback for {student}") in page
        for role, other in PUPILS.items():
            if other.id != student:
                assert [word for word in (f" {other.id}", other.login, other.last, f"of {role}.") if word in page] == []
    written = {"download", "submissions.zip", "export.xls", "grades.csv", "grades.html", "upload.csv", "feedback.zip"}
    assert {path.name for path in marking.book.parent.rglob("*")} == written


@pytest.fixture
def canvas(marking):
    """Two pupils' work, and the flags that ask for an upload."""
    for pupil in CLASS[:2]:
        marking.hand_in(Canvas().file(pupil, "tests.ipynb"), answered(pupil.id))
    return "--roster", marking.beside("export.csv", Canvas().export(CLASS)), "--upload", marking.beside("upload.csv")


@pytest.mark.parametrize(
    ("flags", "reply"),
    [
        ([], 'Which should? Add --column and enough of its name, from: "Residuals (501)", "Formal tests (502)".'),
        (["--column", "s"], "Several columns"),
        (["--column", "Final Score"], "No column for marks is called"),
        (["--column", "502", "--points", "0"], "above 0"),
        (["--column", "502", "--force", "--upload", "export.csv"], "named twice"),
        (["--column", "502", "--upload", "grades.csv"], "named twice"),
        (["--column", "502", "--feedback", "export.csv"], "is a file, not a folder"),
        (["--column", "502", "--upload", "upload.xlsx"], "must end in .csv"),
        (["--roster", "list.txt"], "read as a plain list"),
    ],
)
def test_an_upload_that_is_in_doubt_writes_nothing(marking, canvas, monkeypatch, capsys, flags, reply):
    monkeypatch.chdir(marking.book.parent)
    marking.beside("list.txt", CLASS[0].id)
    assert marking.run(*canvas, *flags) == 1
    assert reply in capsys.readouterr().err
    assert {path.name for path in marking.book.parent.iterdir()} == {"download", "export.csv", "list.txt"}
    assert canvas[1].read_bytes() == Canvas().export(CLASS)


def test_the_upload_leaves_out_another_assignment_and_an_excused_student(marking, canvas, capsys):
    marking.hand_in(Canvas().file(CLASS[2], "box_cox.ipynb"), answered(CLASS[2].id, name="box_cox"))
    canvas[1].write_bytes(canvas[1].read_bytes().replace(b"7.00,,", b"7.00,EX,", 1))
    assert marking.run(*canvas, "--column", "502") == 0
    assert Canvas().imported(canvas[3].read_bytes(), CLASS) == {CLASS[1].id: 20}
    assert capsys.readouterr().out.count("Left out of the upload") == 2
    marking.hand_in(Canvas().file(CLASS[3], "box_cox.ipynb"), answered(CLASS[3].id, name="box_cox"))
    assert marking.run(*canvas, "--column", "502", "--force") == 1
    assert "one assignment at a time" in capsys.readouterr().err


def test_a_name_from_the_roster_stays_text(marking, canvas):
    canvas[1].write_bytes(canvas[1].read_bytes().replace(b"Right,", b"=1+1 <script>,"))
    assert marking.run(*canvas, "--column", "502") == 0
    assert rows_of(canvas[3].read_bytes())[2][0] == "'=1+1 <script>, Zoë"
    assert "=1+1 &lt;script&gt;" in marking.page()
