"""Whatever was done to a file is said in a few lines."""

import io

import slrteach as slr
from slrteach.errors import gathered_warnings


def noted(columns, title=""):
    rows = [columns, *zip(*columns.values(), strict=True)]
    with gathered_warnings() as notes:
        table = slr.read_table(io.StringIO(title + "".join("\t".join(map(str, row)) + "\n" for row in rows)))
    return table, notes


def test_a_note_on_nineteen_columns_is_given_once():
    # Laid out like NASA's GISTEMP table, whose last year is unfinished.
    months = {f"M{k}": [-0.19, -0.25, 0.09, 0.14, "***"] for k in range(1, 20)}
    table, notes = noted({"Year": range(2020, 2025), **months}, "Land-Ocean: Global Means\n")
    assert len(notes) == 2
    assert "'M1' has '***'" in notes[1]
    assert "'M2', 'M3', 'M4' and 15 more" in notes[1]
    assert len(table.attrs["notes"]) == 20
    assert "'M19' has '***'" in table.attrs["notes"][-1]


def test_a_column_that_differs_is_named_before_those_that_repeat():
    _, [note] = noted({f"c{k}": [1.5, 2.5, "-" if k == 9 else "***"] for k in range(12)})
    assert "The same goes for 'c9' ('-'), 'c1', 'c2' and 8 more" in note


def test_many_kinds_of_note_do_not_crowd_out_a_doubt():
    kinds = {
        "share": ["1%", "2%", "4%", "5%"],
        "loss": ["(1.5)", 2, 3, 5],
        "gap": [1, "-", 3, 5],
        "word": [1, "two", 3, 5],
        "money": ["$1", "€2", "$3", "$5"],
        "short": ["1/25/68", "1/25/69", "1/25/70", "1/25/71"],
        "code": [1, 2, -99.9, 4],
        "day": [20211108, 20211122, 20211206, 20220103],
    }
    table, notes = noted({f"{name}{k}": cells for k in range(5) for name, cells in kinds.items()})
    assert len(notes) == 5
    assert "give missing=-99.9." in notes[0]
    assert "give dates=" in notes[1]
    assert notes[-1] == "There is more to say of 'gap0', 'gap1', 'gap2' and 17 more. " + (
        'table.attrs["notes"] has every note.'
    )
    assert len(table.attrs["notes"]) == 40


def test_a_wide_survey_gets_a_short_suggestion():
    questions = {f"q{k}": [1, 2, 99, 3] for k in range(200)}
    _, [note] = noted(questions | {"age": [85, 99, 91, 102]})
    assert "give missing={'q0': 99}." in note
    assert len(note) < 400


def test_notes_are_grouped_by_what_happened_and_not_by_their_words():
    # The names read like the ends of notes.
    table, [note] = noted({"a' has": ["1%", "2%", "4%"], "a' holds 3": ["1%", "3%", "5%"]})
    assert note.endswith("The same goes for 'a' holds 3'.")
    assert list(table.attrs["noted_columns"].values()) == ["a' has", "a' holds 3"]
