"""The example in docs/homework.md, followed as a lecturer would."""

import json
import re
import runpy
from pathlib import Path

import nbformat
import pytest

import slrteach as slr
from slrteach.homework import Choice, Number

from support.filling_in import executed, saved

MANUAL = (Path(__file__).parents[2] / "docs" / "homework.md").read_text(encoding="utf-8")
DEFINITION, START, ANSWER, COPY = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)


@pytest.fixture
def definition(tmp_path):
    (tmp_path / "seedlings.py").write_text(DEFINITION, encoding="utf-8")
    return tmp_path / "seedlings.py"


def started(definition, student="s1"):
    return slr.homework.start(runpy.run_path(str(definition))["ASSIGNMENT"], student=student, course="stat302")


@pytest.mark.slow
def test_it_is_set_answered_and_marked(definition, marking, monkeypatch):
    monkeypatch.chdir(definition.parent)
    sources = [START.replace("YOUR ID", "s1").replace("YOUR COURSE", "stat302"), ANSWER]
    solution = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    nbformat.write(solution, "seedlings_solution.ipynb")
    exec(COPY, {"slr": slr})
    assert nbformat.read("seedlings.ipynb", as_version=4).cells[1].source.startswith("se = ...")
    marking.hand_in("a.ipynb", executed(solution, definition.parent))
    assert marking.run("--assignment", str(definition)) == 0
    row = marking.rows()["a.ipynb"]
    assert (row["assignment"], row["score"], row["out_of"]) == ("seedlings", "1", "2")


def test_its_guide_is_shown_to_the_lecturer_alone(definition, marking):
    hw = started(definition)
    marking.hand_in("a.ipynb", saved(hw, hw.check("q3", "More light, taller plants.")))
    assert marking.run("--assignment", definition, "--feedback", marking.beside("feedback")) == 0
    (page,) = (file.read_text(encoding="utf-8") for file in marking.beside("feedback").iterdir())
    assert "More light, taller plants." in page
    assert ("with standard error" in marking.page(), "with standard error" in page) == (True, False)


@pytest.mark.parametrize(
    ("old", "new", "reply"),
    [
        ("draws.normal(0, 2)", "draws.normal(0, 3)", "the assignment has changed"),
        ("fit.se_b1,", "fit.se_b2,", "seedlings fails for s1: AttributeError"),
        ("import pandas", "import pandaz", "stopped with ModuleNotFoundError"),
        ('"seedlings"', '"tests"', "already an assignment named 'tests'"),
        ("ASSIGNMENT = ", "", "defines no assignment"),
    ],
)
def test_a_changed_or_faulty_definition_is_explained(definition, marking, capsys, old, new, reply):
    marking.hand_in("a.ipynb", saved(started(definition)))
    definition.write_text(DEFINITION.replace(old, new), encoding="utf-8")
    assert marking.run("--assignment", str(definition)) == 1
    assert reply in "".join(capsys.readouterr())


def test_a_question_that_no_one_could_answer_is_refused():
    with pytest.raises(slr.DataError, match="finite key"):
        Number("the slope", float("nan"))
    with pytest.raises(slr.DataError, match="holds its key"):
        Choice("the trend", "up", options=["rises", "falls"])


def test_the_manual_shows_the_fields_that_are_recorded(definition):
    shown = json.loads(re.search(r"```json\n(.*?)```", MANUAL, re.DOTALL)[1])
    record = slr.homework.start("tests", student="s1234567", course="stat302").check("q3", 2.101)._record()
    record["time"] = record["answers"][0]["time"] = shown["time"]
    assert record == shown
