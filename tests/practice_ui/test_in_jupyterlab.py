"""A student answers problems in real JupyterLab. The right answers come from support/solvers."""

import re

import nbformat
from playwright.sync_api import expect

import slrteach as slr
from slrteach.resources import course_folder

from support.sheet import Sheet
from support.solvers.tests import brown_forsythe


def press(output, name):
    output.get_by_role("button", name=name).click()


def test_wrong_then_right_then_another_and_the_text_after_reopening(open_notebook, lab):
    cells = ['import slrteach as slr\nslr.practice("2.3", seed=7)', 'slr.practice("1.4", seed=2)']
    notebook = open_notebook(cells)
    notebook.run_all()
    output = notebook.output(0)
    box, (first, second) = output.get_by_role("textbox"), (output.get_by_role("status").nth(k) for k in (0, 1))
    t, decision = brown_forsythe(Sheet(slr.practice("2.3", seed=7).problem))

    box.fill("about two")
    box.press("Enter")
    expect(first).to_contain_text("That is not a number.")
    box.fill(f"{-t:.3f}")
    press(output, "Check")
    expect(first).to_contain_text("Likely slip: the groups swapped.")
    expect(output.get_by_role("link", name="section 2.3")).to_be_visible()
    expect(second).to_be_empty()
    press(output, "Hint")
    expect(first).to_contain_text("Hint.")
    expect(output).not_to_contain_text("Answer:")

    box.fill(f"{t:.3f}".replace(".", ","))
    output.get_by_label(decision, exact=True).check()
    press(output, "Check")
    for said in (first, second):
        expect(said).to_contain_text("✓ Right.")
    press(output, "Working")
    expect(second).to_contain_text(f"Answer: {decision}")

    press(output, "Another")
    story = slr.practice("2.3", seed=8).problem.story
    expect(output).to_contain_text(story)
    expect(box).to_have_value("")
    assert notebook.errors() == []

    notebook.command("docmanager:save")
    saved = nbformat.read(lab.folder / notebook.path, as_version=4)
    assert story in saved.cells[0].outputs[0].data["text/plain"]
    reopened = open_notebook(written(saved, lab.folder.parent / "the next day.ipynb"))
    expect(reopened.output(0)).to_contain_text(story)
    expect(reopened.output(0).get_by_role("button")).to_have_count(0)
    picture = reopened.output(1).get_by_role("img").first
    expect(picture).to_have_attribute("alt", re.compile("from left to right"))
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0


def written(notebook, path):
    nbformat.write(notebook, path)
    return path


def test_a_wrong_answers_link_opens_its_section(open_notebook, lab):
    chapter = lab.folder / "02_tests.ipynb"
    chapter.write_bytes((course_folder("notebooks") / chapter.name).read_bytes())
    try:
        notebook = open_notebook(["import slrteach as slr\nslr.practice(2, exercise=5)"])
        notebook.run_all()
        output = notebook.output(0)
        output.get_by_role("textbox").first.fill("2.5")
        press(output, "Check")
        output.get_by_role("link", name="section 2.3").click()
        expect(notebook.page.get_by_role("heading", name="2.3 The Brown–Forsythe test")).to_be_in_viewport()
    finally:
        chapter.unlink()
