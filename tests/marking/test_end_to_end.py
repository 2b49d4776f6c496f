"""Students' copies, run by a real kernel, saved and marked."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from slrteach.homework.record import MIME_TYPE

from support.filling_in import executed, filled_in, worked

pytestmark = pytest.mark.slow


def said(cell):
    return [output.data["text/plain"] for output in cell.outputs]


def test_a_class_is_marked(marking, tmp_path):
    right, _ = worked("lack_of_fit", "s1")
    marking.hand_in("right.ipynb", executed(filled_in("lack_of_fit", "S1 ", right | {"q8": "A line will do."})))

    answers, slips = worked("lack_of_fit", "s2")
    answers |= {"q5": slips["q5"]["MSE for MSPE"], "q6": slips["q6"]["swapped degrees of freedom"]}
    with_slips = executed(filled_in("lack_of_fit", "s2", answers))
    marking.hand_in("slips.ipynb", with_slips)
    marking.hand_in("damaged.ipynb", nbformat.writes(with_slips).encode()[:-500])
    marking.hand_in("blank.ipynb", executed(filled_in("lack_of_fit", "s3", {})))
    marking.hand_in("unsaved.ipynb", filled_in("lack_of_fit", "s4", worked("lack_of_fit", "s4")[0]))

    forged = executed(filled_in("lack_of_fit", "s5", {"q3": -1, "q5": -1}))
    for output in (out for cell in forged.cells for out in cell.get("outputs", []) if MIME_TYPE in out.get("data", {})):
        output.data.update({"text/plain": "✓ right.", "text/html": "✓ right."})
        output.data[MIME_TYPE].update(score=7, correct=True)
        for answer in output.data[MIME_TYPE]["answers"]:
            answer.update(correct=True, outcome="right", key=-1)
    forged.cells.append(new_code_cell(f"open({str(tmp_path / 'ran')!r}, 'w')"))
    marking.hand_in("forged.ipynb", forged)

    assert marking.run() == 0
    marks = {
        file: (row["student"], row["score"], row["percent"], *(row[f"q{k}"] for k in range(1, 9)))
        for file, row in marking.rows().items()
    }
    assert marks == {
        "right.ipynb": ("s1", "7", "100.0", "1", "1", "1", "1", "1", "1", "1", "written"),
        "slips.ipynb": ("s2", "5", "71.4", "1", "1", "1", "1", "0", "0", "1", ""),
        "blank.ipynb": ("s3", "0", "0.0", "", "", "", "", "", "", "", ""),
        "forged.ipynb": ("s5", "0", "0.0", "", "", "0", "", "0", "", "", ""),
    }
    assert list(marking.reasons()) == ["damaged.ipynb", "unsaved.ipynb"]
    assert all(words in marking.page() for words in ("A line will do.", "MSE for MSPE", "swapped degrees of freedom"))
    assert not (tmp_path / "ran").exists()


def test_an_answer_is_recorded_however_it_is_checked(marking):
    right, _ = worked("tests", "s1")
    sources = [
        f"import slrteach as slr\nhw = slr.homework.start('tests', student='s1', course='stat302')\nright = {right}",
        "hw.check('q1', right['q1'])\nhw.check('q2', right['q2'])",
        "for guess in range(1000, 3000):\n    if hw.check('q3', guess / 1000).correct:\n        break",
        "hw.check('q4', right['q4']);",
        "for q in ['q5', 'q6']:\n    kept = hw.check(q, right[q])",
        "hw.check('q7', right['q7'])\n1 / 0",
        "kept",
    ]
    cells = [new_code_cell(source, metadata={"tags": ["raises-exception"]}) for source in sources]
    notebook = executed(new_notebook(cells=cells))
    assert [[line[:4] for line in said(notebook.cells[k])] for k in (1, 2, 3, 4, 6)] == [
        ["✓ q1", "✓ q2"], ["✓ q3"], ["✓ q4"], ["✓ q5", "✓ q6"], ["✓ q6"],
    ]  # fmt: skip
    marking.hand_in("a.ipynb", notebook)
    marking.run()
    assert marking.rows()["a.ipynb"]["score"] == "7"


def test_jupyterlab_shows_the_feedback_and_saves_the_record(open_notebook, lab, marking):
    answers, slips = worked("tests", "s1234567")
    answers |= {"q3": slips["q3"]["α for α/2"], "q10": "Nothing puts her promises in doubt."}
    del answers["q8"]
    notebook = open_notebook(filled_in("tests", "s1234567", answers).cells)
    notebook.run_all()
    assert notebook.errors() == []
    assert "Likely slip: α for α/2" in notebook.output('"q3"').inner_text()
    assert "7 of 9 right" in notebook.output("hw.progress()").inner_text()
    notebook.command("docmanager:save")
    marking.hand_in("a.ipynb", (lab.folder / notebook.path).read_bytes())
    assert marking.run() == 0
    assert marking.rows()["a.ipynb"]["score"] == "7"


def test_a_broken_cell_costs_its_own_answer_and_says_so(open_notebook, lab, marking):
    answers, _ = worked("tests", "s1234567")
    cells = filled_in("tests", "s1234567", answers).cells
    first = next(cell for cell in cells if '"q1"' in cell.source)
    first.source = first.source.replace("'", "")
    # A cell of the student's own has no tag, so Run All stops there.
    cells.append(new_code_cell("1 / 0"))
    notebook = open_notebook(cells)
    notebook.run_all()
    said = notebook.output('"q1"').inner_text()
    assert "q1: not recorded" in said
    assert "A choice needs quotes" in said
    assert "not recorded: its cell has an error" in notebook.output("hw.progress()").inner_text()
    assert "no answer below has been recorded" in notebook.output("1 / 0").inner_text()
    notebook.command("docmanager:save")
    marking.hand_in("a.ipynb", (lab.folder / notebook.path).read_bytes())
    assert marking.run() == 0
    assert marking.rows()["a.ipynb"]["score"] == "8"
    assert "Cells saved with an error: 2" in marking.rows()["a.ipynb"]["note"]
