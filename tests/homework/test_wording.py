"""An assignment's wording is in its definition, and its notebook says the same."""

import re

import nbformat
import pytest

from slrteach.homework.assignment import set_paper
from slrteach.homework.catalogue import BUILT_IN
from slrteach.homework.pictures import picture_of
from slrteach.resources import course_folder

every_assignment = pytest.mark.parametrize("name", BUILT_IN)


def says(markdown, text):
    """Whether the Markdown begins with this text. A formula stands for any few characters."""
    pieces = re.split(r"(\$[^$]+\$|(?<=[.?])(?= ))", " ".join(re.sub(r"\*\*|`", "", markdown).split()))
    pattern = ""
    for piece in pieces:
        pattern += ".{1,45}?" if piece.startswith("$") else re.escape(piece)
        if re.fullmatch(pattern, text):
            return True
    return False


def test_other_words_are_noticed():
    assert says("Find **the** $t^*$. Use `np.sum`.", "Find the t*.")
    assert not says("Find a $t^*$.", "Find the t*.")


@every_assignment
def test_the_notebook_tells_the_story_and_asks_each_prompt(name):
    cells = nbformat.read(course_folder("notebooks") / "homework" / f"{name}.ipynb", as_version=4).cells
    assert says(cells[0].source.partition("\n")[2], BUILT_IN[name].story)
    found = (re.search(r"\*\*Question (\d+)\.\*\*(.*)", cell.source, re.S) for cell in cells)
    in_notebook = {f"q{one[1]}": one[2] for one in found if one}
    for student in ("s1", "s2"):
        questions = set_paper(BUILT_IN[name], "course", student).questions
        assert list(in_notebook) == list(questions)
        assert [key for key, question in questions.items() if not says(in_notebook[key], question.prompt)] == []


@every_assignment
def test_a_prompt_needs_no_python_and_a_question_on_a_plot_has_it(name):
    questions = set_paper(BUILT_IN[name], "course", "s1").questions.values()
    assert [one.prompt for one in questions if re.search(r"Python|np\.|slr\.|stats\.|\bcell\b", one.prompt)] == []
    on_plots = [one for one in questions if one.topic.startswith("reading")]
    assert on_plots
    assert all(len(picture_of(one.plot).alt) > 20 for one in on_plots)
