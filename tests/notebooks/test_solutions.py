"""nbval cannot see code in Markdown. Here the solutions and statsmodels recipes run after their chapter.

A number in the comment on an expression must be in that expression's value, rounded as in the comment.
"""

import ast
import re
import warnings

import nbformat
import pandas as pd
import pytest
from matplotlib import pyplot

from slrteach import DataWarning
from slrteach.resources import course_folder

CHAPTERS = sorted(course_folder("notebooks").glob("0*.ipynb"))
NUMBER = r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"


def unmatched(comment, value):
    with pd.option_context("display.max_columns", None):
        shown = [float(number) for number in re.findall(NUMBER, repr(value))]
    return [
        quoted
        for quoted in re.findall(NUMBER, comment)
        if not any(abs(number - float(quoted)) <= 0.5001 * 10 ** -len(quoted.partition(".")[2]) for number in shown)
    ]


def wrong_comments(block, names):
    for statement in ast.parse(block).body:
        if not isinstance(statement, ast.Expr):
            exec(ast.unparse(statement), names)
            continue
        value = eval(ast.unparse(statement), names)
        line = block.splitlines()[statement.end_lineno - 1]
        if unmatched(line.partition("  # ")[2], value):
            yield f"{line}\n{value!r}"


def test_a_wrong_comment_is_noticed():
    assert list(wrong_comments("x = 2 / 3\nx  # 0.67\nx  # 0.66", {})) == ["x  # 0.66\n0.6666666666666666"]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:More than 20 figures")
@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_code_in_the_text_runs_and_gives_what_its_comments_say(chapter, monkeypatch):
    monkeypatch.chdir(chapter.parent)
    cells, names = nbformat.read(chapter, as_version=4).cells, {}
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    blocks = re.findall(r"```python\n(.*?)```", text, flags=re.S)
    try:
        for cell in cells:
            if cell.cell_type == "code" and not re.search(r"slr\.(explore|practice)", cell.source):
                exec(cell.source, names)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)  # one exercise is about reading a warning
            wrong = [line for block in blocks for line in wrong_comments(block, names)]
    finally:
        pyplot.close("all")
    assert len(blocks) >= 3
    assert not wrong, "\n\n".join(wrong)
