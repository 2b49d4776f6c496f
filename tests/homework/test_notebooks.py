"""The solution notebooks, the copies made from them, and the sections that feedback cites."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import slrteach as slr
from slrteach.homework import Written
from slrteach.resources import course_folder
from slrteach.sections import SECTIONS

from support.filling_in import executed, handed_out

FOLDER = course_folder("notebooks")
each_assignment = pytest.mark.parametrize("name", slr.homework.assignments())


def text_of(notebook, kind):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


@each_assignment
def test_each_question_is_asked_with_its_options_and_cites_a_section(name):
    questions = slr.homework.start(name, student="s", course="c")._paper.questions
    notebook = handed_out(name)
    assert re.findall(r'hw\.check\("(\w+)"', text_of(notebook, "code")) == list(questions)
    _, *asked = re.split(r"\*\*Question (\d+)\.\*\*", text_of(notebook, "markdown"))
    wording = {f"q{number}": words for number, words in zip(asked[::2], asked[1::2], strict=True)}
    assert list(wording) == list(questions)
    for q, question in questions.items():
        assert all(f'`"{option}"`' in wording[q] for option in getattr(question, "options", ()))
        assert isinstance(question, Written) or question.section in SECTIONS


@each_assignment
def test_the_worked_solution_gets_full_marks(name):
    # nbval checks that this saved output is what the notebook gives today.
    last = nbformat.read(FOLDER / "homework" / f"{name}.ipynb", as_version=4).cells[-1]
    assert "All done" in last.outputs[0].data["text/plain"]


@each_assignment
def test_the_student_copy_has_only_blanks_where_the_solutions_were(name):
    notebook = handed_out(name)
    nbformat.validate(notebook)
    for cell in notebook.cells:
        if "hw.check" in cell.source:
            assert re.fullmatch(r'(\w+) = (\.\.\.  # your answer|r"""\n\n""")\nhw\.check\("q\d+", \1\)', cell.source)


def copied(folder, *cells):
    nbformat.write(new_notebook(cells=list(cells)), folder / "solution.ipynb")
    slr.homework.student_copy(folder / "solution.ipynb", folder / "copy.ipynb")
    return [cell.source for cell in nbformat.read(folder / "copy.ipynb", as_version=4).cells]


def test_every_kind_of_marked_block_is_removed(tmp_path):
    assert copied(
        tmp_path,
        new_code_cell("def f():\n    ### BEGIN SOLUTION\n    return 1\n    ### END SOLUTION"),
        new_code_cell(
            "#begin solution\na = 1\nb = a\n# END SOLUTION\nb\n### BEGIN HIDDEN TESTS\nc\n### END HIDDEN TESTS"
        ),
        new_markdown_cell("Why?\n### BEGIN SOLUTION\nBecause.\n### END SOLUTION"),
        new_markdown_cell("### BEGIN SOLUTION\nA remark.\n### END SOLUTION"),
    ) == ["def f():\n    ...  # your code", "b = ...  # your answer\nb", "Why?"]


@pytest.mark.parametrize("source", ["### BEGIN SOLUTION\na = 1", "a = 1\n### END SOLUTION"])
def test_an_unmatched_marker_is_refused_so_that_no_solution_leaks(tmp_path, source):
    with pytest.raises(slr.DataError, match=r"Cell 1 of 'solution\.ipynb'"):
        copied(tmp_path, new_code_cell(source))
    assert not (tmp_path / "copy.ipynb").exists()


def test_a_copy_never_replaces_a_file(tmp_path):
    (tmp_path / "copy.ipynb").write_bytes(b"mine")
    with pytest.raises(slr.DataError, match="exists already"):
        copied(tmp_path, new_code_cell("1"))
    assert (tmp_path / "copy.ipynb").read_bytes() == b"mine"
    with pytest.raises(slr.DataError, match="not a Jupyter notebook"):
        slr.homework.student_copy(tmp_path / "copy.ipynb", tmp_path / "other.ipynb")
    with pytest.raises(slr.DataError, match="Cannot use"):
        slr.homework.student_copy(tmp_path / "missing.ipynb", tmp_path / "other.ipynb")


@each_assignment
@pytest.mark.slow
def test_a_student_copy_runs_to_the_end_unanswered(name):
    notebook = executed(handed_out(name))
    assert [out for cell in notebook.cells for out in cell.get("outputs", []) if out.get("name") == "stderr"] == []
    (progress,) = (output.data["text/plain"] for output in notebook.cells[-1].outputs)
    assert progress.count("not answered yet") == len(slr.homework.start(name, student="s", course="c").questions)
