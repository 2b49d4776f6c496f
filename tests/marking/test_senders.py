"""Whose a file is when the platform hides names, or the roster lacks the IDs that students typed."""

import json

import pytest
from bs4 import BeautifulSoup

from support.filling_in import answered, filled_in
from support.platforms import AnonymousCanvas, Brightspace, Canvas, Moodle, MoodleGradebook, Pupil, returned, table

pytestmark = pytest.mark.usefixtures("ticking_clock")
CLASS = [Pupil(f"s71{k}", "Zoë", name, 10 + k) for k, name in enumerate(["Owner", "Copier", "Other", "Fourth"])]
OWNER, COPIER, OTHER, FOURTH = CLASS
# t(0.95; 18), from Kutner's Table B.2, where q3 of "tests" asks for t(0.975; 18).
SLIP = {"q3": 1.734}
BLIND, DEFAULT = Moodle(is_blind=True), Moodle(without=["ID number"])


def hand_in(marking, files):
    for name, content in files.items():
        marking.hand_in(name, content)
    return files


def with_a_copier(marking, platform):
    """The copier answers later, so by time alone theirs would be marked."""
    return hand_in(
        marking,
        {
            platform.file(OWNER, "tests.ipynb"): answered(OWNER.id),
            platform.file(COPIER, "tests.ipynb", late=True): answered(OWNER.id, SLIP),
            platform.file(OTHER, "tests.ipynb", late=True): answered(OTHER.id, SLIP),
        },
    )


UNSETTLED = {
    "anonymous Canvas": (AnonymousCanvas(), None, []),
    "anonymous Canvas and its export": (AnonymousCanvas(), Canvas(), []),
    "anonymous Canvas, by sender": (AnonymousCanvas(), Canvas(), ["--by-sender"]),
    "blind Moodle": (BLIND, None, []),
    "blind Moodle and its gradebook": (BLIND, MoodleGradebook(), []),
    "blind Moodle and its worksheet": (BLIND, BLIND, ["--by-sender"]),
    "blind Moodle in German": (Moodle("German", is_blind=True), Moodle("German", is_blind=True), ["--by-sender"]),
    "Moodle's default worksheet": (DEFAULT, DEFAULT, ["--by-sender"]),
    "Brightspace with no names in its export": (Brightspace(), Brightspace(has_names=False), []),
}


@pytest.mark.parametrize(("platform", "exporter", "flags"), UNSETTLED.values(), ids=UNSETTLED)
def test_one_id_from_two_senders_earns_no_mark_and_both_are_told(marking, platform, exporter, flags):
    sent = with_a_copier(marking, platform)
    roster = ["--roster", marking.beside("export.csv", exporter.export(CLASS))] if exporter else []
    assert marking.run(*roster, *flags, "--feedback", marking.beside("feedback.zip")) == 0
    owners, copiers, others = sent
    assert {file: row["score"] for file, row in marking.rows().items()} == {others: "8"}
    assert marking.reasons().keys() == {owners, copiers}
    assert all(f"The ID {OWNER.id} is in files from" in why and " and " in why for why in marking.reasons().values())
    pages = returned(platform, marking.beside("feedback.zip"), CLASS, sent)
    assert {pupil: "someone else handed in" in page for pupil, page in pages.items()} == {
        OWNER.id: True,
        COPIER.id: True,
        OTHER.id: False,
    }
    assert "8 of 9" in pages[OTHER.id]
    assert "not typed as expected" not in pages[OTHER.id]


@pytest.mark.parametrize("was_run", [True, False])
def test_a_copy_does_not_stand_in_for_its_owners_file_that_cannot_be_marked(marking, was_run):
    sent = with_a_copier(marking, AnonymousCanvas())
    marking.hand_in(
        next(iter(sent)), answered(OWNER.id, course="stat203") if was_run else filled_in("tests", OWNER.id, {})
    )
    assert marking.run() == 0
    assert list(marking.students()) == [OTHER.id]


def test_an_anonymous_senders_last_try_is_marked_and_lateness_is_noted(marking):
    marking.hand_in(AnonymousCanvas().file(OWNER, "tests.ipynb", late=True), answered(OWNER.id, SLIP))
    marking.hand_in(AnonymousCanvas().file(OWNER, "tests.ipynb", attempt=2, late=True), answered(OWNER.id))
    assert marking.run("--roster", marking.beside("export.csv", Canvas().export(CLASS))) == 0
    assert marking.students()[OWNER.id]["score"] == "9"
    assert "Handed in late." in marking.students()[OWNER.id]["note"]


@pytest.mark.parametrize("flags", [[], ["--by-sender"]])
def test_names_under_headings_in_any_language_settle_whose_an_id_is(marking, flags):
    with_a_copier(marking, Moodle())
    rows = [["Nom complet", "Matricule"], *([f"{one.first} {one.last}", one.id] for one in CLASS)]
    assert marking.run("--roster", marking.beside("liste.csv", table(rows)), *flags) == 0
    assert {student: row["score"] for student, row in marking.students().items()} == {OWNER.id: "9", OTHER.id: "8"}


@pytest.mark.parametrize("platform", [DEFAULT, BLIND, Moodle("a made-up language", without=["ID number"])])
def test_a_roster_without_the_typed_ids_names_the_flag_that_marks_the_class(marking, platform, capsys):
    marking.hand_in(platform.file(OWNER, "tests.ipynb"), answered(OWNER.id))
    marking.hand_in(platform.file(OTHER, "tests.ipynb"), answered(OTHER.id, SLIP))
    flags = ["--roster", marking.beside("sheet.csv", platform.export(CLASS)), "--upload", marking.beside("upload.csv")]
    assert marking.run(*flags) == 1
    said = capsys.readouterr().err
    assert "The roster lacks the kind of ID that students typed" in said
    (flag,) = (word.strip(".") for word in said.split() if word.startswith("--"))
    assert marking.run(*flags, flag) == 0
    assert platform.imported(flags[-1].read_bytes(), CLASS) == {OWNER.id: 100, OTHER.id: 88.89}
    assert f"Credited to its sender, who typed {OWNER.id}." in [row["note"] for row in marking.rows().values()]
    assert "lacks" not in capsys.readouterr().out


def test_the_flag_is_offered_for_the_few_who_typed_another_kind_of_id(marking, capsys):
    for pupil, typed in zip(CLASS, [OWNER.login, COPIER.login, OTHER.id], strict=False):
        marking.hand_in(DEFAULT.file(pupil, "tests.ipynb"), answered(typed))
    assert marking.run("--roster", marking.beside("sheet.csv", DEFAULT.export(CLASS))) == 0
    said = capsys.readouterr().out
    assert ("add --by-sender" in said, "add --by-sender" in marking.page(), "lacks" in said) == (True, True, False)


def test_the_flag_is_not_offered_where_it_cannot_help(marking, capsys):
    marking.hand_in(AnonymousCanvas().file(OWNER, "tests.ipynb"), answered("p-4711"))
    assert marking.run("--roster", marking.beside("export.csv", Canvas().export(CLASS))) == 1
    said = capsys.readouterr().err
    assert "such as p-4711: it has only SIS User ID and SIS Login ID" in said
    assert "--by-sender" not in said
    assert marking.run("--by-sender") == 1
    assert "needs --roster" in capsys.readouterr().err


GROUPS = {OWNER: "Team_A", COPIER: "Team_A", OTHER: "Team: B", FOURTH: "Default group"}


@pytest.mark.parametrize("language", ["English", "German"])
def test_a_groups_folder_counts_for_the_member_who_typed_their_id_or_by_sender_for_all(marking, language, capsys):
    platform = Moodle(language)
    # Each group's number is also that of a participant outside it.
    marking.hand_in(f"Team A_{OTHER.number}_assignsubmission_file/tests.ipynb", answered(OWNER.id))
    marking.hand_in(f"Team B_{OWNER.number}_assignsubmission_file/tests.ipynb", answered(OTHER.id, SLIP))
    marking.hand_in("Default group_assignsubmission_file/tests.ipynb", answered(FOURTH.id))
    roster, upload = marking.beside("sheet.csv", platform.export(CLASS, groups=GROUPS)), marking.beside("upload.csv")
    flags = ["--roster", roster, "--upload", upload, "--feedback", marking.beside("feedback.zip"), "--force"]
    assert marking.run(*flags) == 0
    assert platform.imported(upload.read_bytes(), CLASS) == {OWNER.id: 100, OTHER.id: 88.89, FOURTH.id: 100}
    said = capsys.readouterr().out
    assert "add --by-sender. A group's file then counts for each member." in said
    assert "see each other's marks" in said
    assert f"send them yourself: {FOURTH.id}." in said
    assert marking.run(*flags, "--by-sender") == 0
    assert platform.imported(upload.read_bytes(), CLASS)[COPIER.id] == 100


def test_members_who_each_did_their_own_work_keep_their_own_marks(marking):
    marking.hand_in("Team A_1_assignsubmission_file/a.ipynb", answered(OWNER.id))
    marking.hand_in("Team A_1_assignsubmission_file/b.ipynb", answered(COPIER.id, SLIP))
    marking.hand_in("Team B_2_assignsubmission_file/c.ipynb", answered(FOURTH.id))
    assert marking.run("--roster", marking.beside("a.csv", Moodle().export(CLASS, groups=GROUPS)), "--by-sender") == 0
    assert {student: row["score"] for student, row in marking.students().items()} == {OWNER.id: "9", COPIER.id: "8"}
    assert "disagree" in marking.students("not marked")[OTHER.id]["note"]


@pytest.mark.parametrize("language", ["English", "German", "a made-up language"])
def test_a_draft_and_a_blank_notebook_are_marked_with_a_note(marking, language):
    platform = Moodle(language)
    marking.hand_in(platform.file(OWNER, "tests.ipynb"), answered(OWNER.id))
    marking.hand_in(platform.file(COPIER, "tests.ipynb"), answered(COPIER.id))
    marking.hand_in(platform.file(OTHER, "tests.ipynb"), answered(OTHER.id, {f"q{k}": ... for k in range(1, 10)}))
    assert marking.run("--roster", marking.beside("sheet.csv", platform.export(CLASS, drafts=[COPIER]))) == 0
    assert [(row["score"], row["note"]) for row in marking.students().values()] == [
        ("9", ""),
        ("9", f'Its status in Moodle is "{platform.draft}".'),
        ("0", "It has no answers at all."),
    ]


@pytest.mark.parametrize(("ending", "group"), [("", "Team A"), ("", "Übung 1 - A"), (" -  - ", "Übung 1 - A")])
def test_a_group_is_found_whether_or_not_dashes_tell_it_from_the_status(marking, ending, group):
    platform = Moodle("German", without=["ID number"])
    groups = {OWNER: group, COPIER: group, OTHER: group.replace(" ", "."), FOURTH: "Z"}
    roster = marking.beside("a.csv", platform.export(CLASS, groups=groups).replace(b" -  - ", ending.encode()))
    marking.hand_in(f"{group}_{OTHER.number}_assignsubmission_file/a.ipynb", answered("s1"))
    marking.hand_in("Z_1_assignsubmission_file/a.ipynb", answered("s2"))
    assert marking.run("--roster", roster, "--by-sender") == 0
    assert list(marking.students()) == [OWNER.login, COPIER.login, FOURTH.login]
    assert [row["note"] for row in marking.students().values() if "status" in row["note"]] == []


def test_the_members_of_a_group_whose_file_cannot_be_marked_are_not_missing(marking):
    marking.hand_in("Team A_1_assignsubmission_file/a.pdf", b"%PDF")
    marking.hand_in("Team B_2_assignsubmission_file/a.ipynb", answered(OTHER.id))
    assert marking.run("--roster", marking.beside("a.csv", Moodle().export(CLASS, groups=GROUPS))) == 0
    assert (list(marking.students("not marked")), list(marking.students("missing"))) == (
        [OWNER.id, COPIER.id],
        [FOURTH.id],
    )


def test_by_sender_prefers_a_students_own_id_and_points_out_a_name_that_only_resembles_theirs(marking):
    platform = Brightspace()
    marking.hand_in(platform.file(OWNER, "a.ipynb"), answered(OWNER.id, SLIP))
    marking.hand_in(platform.file(OWNER, "a.ipynb", attempt=2), answered("outsider"))
    marking.hand_in(platform.file(Pupil("", "Zoë Marie", "Other", 77), "a.ipynb"), answered("stranger"))
    assert marking.run("--roster", marking.beside("a.csv", platform.export(CLASS)), "--by-sender") == 0
    assert marking.students()[OWNER.id]["score"] == "8"
    assert "has the ID outsider" in marking.students()[OWNER.id]["note"]
    assert "Zoë Marie Other, was taken for" in marking.students()[OTHER.id]["note"]


def test_one_anonymous_sender_with_two_students_ids_is_pointed_out(marking):
    for attempt, pupil in enumerate([OWNER, COPIER]):
        marking.hand_in(AnonymousCanvas().file(COPIER, "a.ipynb", attempt), answered(pupil.id))
    assert marking.run() == 0
    assert [f"count for {OWNER.id} and {COPIER.id}" in row["note"] for row in marking.rows().values()] == [True] * 2


def test_a_total_given_under_blind_marking_stands_once_the_names_are_shown(marking):
    marking.hand_in(BLIND.file(OWNER, "a.ipynb"), answered(OWNER.id))
    assert marking.run("--roster", marking.beside("a.csv", BLIND.export(CLASS)), "--by-sender") == 0
    row = BeautifulSoup(marking.page(), "html.parser").select_one("tr[data-score]")
    total = {"assignment": "tests", "question": "total", "student": json.loads(row["data-ids"])[0], "mark": 4}
    total |= {"out_of": 9, "comment": "Late.", "answer": row["data-answer"], "time": 1}
    marking.beside("marks-stat302.json", json.dumps({"format": 1, "course": "stat302", "marks": [total]}))
    assert marking.run("--roster", marking.beside("a.csv", Moodle().export(CLASS)), "--force") == 0
    assert marking.students()[OWNER.id]["score"] == "4"


def test_a_folder_named_for_the_year_is_not_brightspaces(marking):
    marking.hand_in("2026-27 - STAT302 - Homework 2 Spring 2027/a.ipynb", answered("s1"))
    assert marking.run("--feedback", marking.beside("feedback")) == 0
    assert [file.name for file in marking.beside("feedback").iterdir()] == ["s1_tests-feedback.html"]


def test_a_long_comment_does_not_hide_that_a_roster_is_a_worksheet(marking, capsys):
    marking.hand_in(Moodle().file(OWNER, "a.ipynb"), answered(OWNER.id))
    export = Moodle().export(CLASS).replace(b"An older comment.", b'"' + b"Good.&nbsp;So\n" * 8 + b'"', 1)
    assert marking.run("--roster", marking.beside("a.csv", export)) == 0
    assert "a Moodle export. Students: 4." in capsys.readouterr().out
