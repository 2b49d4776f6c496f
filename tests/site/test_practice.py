"""Practice on a small site, opened from disk. The right answers come from support/solvers."""

import json

import nbformat
import pytest
from playwright.sync_api import expect

import slrteach as slr
from slrteach.cli import main

from support.answers import assert_verdicts_agree
from support.firefox import find_firefox, running_firefox
from support.sheet import Sheet
from support.site import PHONE, need, offline_page, serious_faults
from support.solvers.tests import brown_forsythe

pytestmark = pytest.mark.slow

STORED = "localStorage.getItem('slrteach-practice')"
# The theme's own scripts would log the refusal, so they are spared it.
NO_STORAGE = """Object.defineProperty(window, 'localStorage', {get() {
    if (/record\\.js/.test(Error().stack)) throw new DOMException('refused', 'SecurityError');
    return sessionStorage;
}})"""
# As format 1 was released. Every later release must read it.
FORMAT_1 = (
    '{"format": 1, "kinds": {"brown-forsythe": {"tried": [1, 2], "streak": 0}, "gone": {"tried": [], "streak": 2}}}'
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, text, code = tmp_path_factory.mktemp("course"), nbformat.v4.new_markdown_cell, nbformat.v4.new_code_cell
    cells = [
        text("# 2. Tests"),
        code("import slrteach as slr"),
        text("## 2.3 The Brown–Forsythe test", id="section-2-3"),
        text("**Predict.** Which way?\n\n- **A.** Up.\n- **B.** Down, by $x$."),
        text("<details><summary>Answer</summary><blockquote>\n\n**B.** Down.\n\n</blockquote></details>"),
        *map(code, ['slr.practice("2.3")', 'slr.practice("2.4")', "slr.practice(2, exercise=5)"]),
    ]
    for cell in cells[-3:]:
        cell.metadata.slideshow = {"slide_type": "subslide"}
    (folder / "notebooks").mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "notebooks" / "02_tests.ipynb")
    assert main(["site", str(folder / "site"), "--from", str(folder)]) == 0
    return (folder / "site").as_uri()


@pytest.fixture
def page(site, chromium):
    with offline_page(chromium, site, PHONE) as page:
        yield page


def version(number):
    return slr.practice("2.3", seed=number).problem


def first_problem(page, address):
    page.goto(address)
    return page.locator(".slrteach-practice").first


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def solve(form, number, sign=1):
    expect(form).to_contain_text(version(number).story)
    t, decision = brown_forsythe(Sheet(version(number)))
    form.get_by_label("Work out the test statistic").fill(f"{sign * t:.4g}")
    form.get_by_label(decision, exact=True).check()
    press(form, "Check")
    expect(form.get_by_text("✓ Right.")).to_have_count(2 if sign > 0 else 1)


def test_twenty_versions_load_when_wanted_and_give_pythons_verdicts(site, page):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    form = first_problem(page, f"{site}/02_tests.html")
    assert_verdicts_agree(page.locator(".slrteach-exercise"), slr.practice(2, exercise=5).problem, 50)
    for number in range(1, 21):
        expect(form).to_contain_text(version(number).story)
        assert_verdicts_agree(form, version(number), 50)
        assert sum("/problems/" in address for address in asked) == (number > 1)
        press(form, "Another")


def test_by_keyboard_alone_with_a_slip_a_hint_and_the_working(site, page):
    form = first_problem(page, f"{site}/02_tests.html")
    t, decision = brown_forsythe(Sheet(version(1)))
    said = form.get_by_role("status").first
    form.get_by_role("textbox").focus()
    page.keyboard.type(f"{-t:.2f}".replace(".", ",") + "\n")
    expect(said).to_contain_text("Likely slip: the groups swapped.")
    assert said.get_by_role("link").get_attribute("href") == "02_tests.html#section-2-3"
    for key in ("Tab", "Tab", "Space", "Tab", "Tab", "Enter"):  # past the link, the first option and Check
        page.keyboard.press(key)
    expect(form.get_by_role("radio").first).to_be_checked()
    expect(said).to_contain_text("Hint.")
    expect(form).not_to_contain_text("Answer:")
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(form).to_contain_text(f"Answer: {decision}")
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0]
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(form).to_contain_text(version(2).story)
    expect(form.locator(".title")).to_be_focused()
    expect(form.locator(".note")).to_have_count(0)


def test_a_missed_idea_comes_back_is_mastered_and_can_be_cleared(site, page):
    solve(first_problem(page, f"{site}/02_tests.html"), 1, sign=-1)
    form, row = first_problem(page, f"{site}/practice.html"), page.locator("[data-kind=brown-forsythe]")
    expect(row).to_contain_text("missed")
    expect(form).not_to_contain_text("Brown")
    solve(form, 2)
    expect(row).to_contain_text("right once")
    expect(form).to_contain_text("This one was from section 2.3")

    for sign in (-1, 1):  # seen before, so it counts neither way
        solve(first_problem(page, f"{site}/02_tests.html"), 1, sign)
    expect(form).to_contain_text("You have tried this version before.")
    page.goto(f"{site}/practice.html")
    expect(row).to_contain_text("right once")
    row.get_by_role("button").click()
    expect(form.locator(".title")).to_contain_text("Brown–Forsythe")
    solve(form, next(k for k in (3, 4) if version(k).story in form.inner_text()))
    expect(row).to_contain_text("mastered")
    expect(page.get_by_text("You have mastered 1 of 2 ideas.")).to_be_visible()

    page.once("dialog", lambda dialog: dialog.dismiss())
    press(page, "Clear my record")
    assert json.loads(page.evaluate(STORED))["kinds"]["brown-forsythe"]["streak"] == 2
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Clear my record")
    expect(row).to_contain_text("not tried")
    assert page.evaluate(STORED) is None


def test_a_record_of_format_1_is_read_and_keeps_what_this_site_lacks(site, page):
    page.goto(f"{site}/practice.html")
    page.evaluate("text => localStorage.setItem('slrteach-practice', text)", FORMAT_1)
    solve(first_problem(page, f"{site}/practice.html"), 3)
    kinds = {"brown-forsythe": {"tried": [1, 2, 3], "streak": 1}, "gone": {"tried": [], "streak": 2}}
    assert json.loads(page.evaluate(STORED)) == {"format": 1, "kinds": kinds}


@pytest.mark.parametrize("stored", [None, '{"format": 2, "kinds": {}}', '{"format": 1, "kinds": {"a": 3}}', "{"])
def test_with_no_storage_or_an_unknown_record_it_works_and_overwrites_nothing(site, page, stored):
    if stored is None:
        page.add_init_script(NO_STORAGE)
    else:
        page.add_init_script(f"localStorage.setItem('slrteach-practice', {stored!r})")
    form, row = first_problem(page, f"{site}/practice.html"), page.locator("[data-kind=brown-forsythe]")
    row.get_by_role("button").click()
    solve(form, 1)
    expect(row).to_contain_text("right once")
    expect(page.get_by_text("cannot be saved here")).to_be_visible()
    assert stored is None or page.evaluate(STORED) == stored


@pytest.mark.parametrize(("choice", "said"), [("Up", "✗ You predicted A."), ("Down", "✓ You predicted B")])
def test_a_prediction_is_taken_before_the_answer_shows(site, page, choice, said):
    page.goto(f"{site}/02_tests.html")
    page.get_by_role("group", name="Your prediction").get_by_label(choice).check()
    expect(page.get_by_text(said)).to_be_hidden()
    page.get_by_text("Answer", exact=True).click()
    expect(page.get_by_text(said)).to_be_visible()
    expect(page.get_by_role("radio", name=choice)).to_be_disabled()


def test_a_handout_has_the_working_only_when_it_is_asked_for(site, page):
    form = first_problem(page, f"{site}/02_tests.html")
    press(form, "Working")
    page.evaluate("window.print = () => { dispatchEvent(new Event('beforeprint')); window.printed = true }; 0")
    for button, count in (("Print with answers", 2), ("Print without", 0)):
        press(page, button)
        page.wait_for_function("window.printed")
        page.emulate_media(media="print")
        assert form.inner_text().count("Answer:") == count
        page.evaluate("window.printed = false; dispatchEvent(new Event('afterprint'))")
        page.emulate_media(media="screen")


def test_on_a_slide_a_box_takes_typing_and_the_working_fits(site, page):
    page.set_viewport_size({"width": 1280, "height": 720})
    form = first_problem(page, f"{site}/slides/02_tests.html")
    page.wait_for_selector("body[data-ready]", state="attached")
    page.evaluate("Reveal.slide(Reveal.getIndices(document.querySelector('section:has(.slrteach-practice)')).h)")
    form.get_by_role("textbox").click()
    page.keyboard.type("77.7\n")
    expect(form.get_by_role("textbox")).to_have_value("77.7")
    expect(form.get_by_role("link")).to_have_attribute("target", "_blank")
    press(form, "Working")
    expect(form).to_be_in_viewport(ratio=1)


def test_in_firefox(site):
    need(find_firefox(), "Firefox was not found")
    another_and_answer = """async ([story, typed]) => {
        const form = document.querySelector('.slrteach-practice');
        form.querySelector('[data-action=another]').click();
        while (!form.textContent.includes(story)) await new Promise(done => setTimeout(done, 50));
        form.querySelector('[type=text]').value = typed;
        form.requestSubmit();
        return form.querySelector('.note').textContent.trim();
    }"""
    with running_firefox() as firefox:
        firefox.goto(f"{site}/02_tests.html")
        typed = f"{brown_forsythe(Sheet(version(2)))[0]:.4g}"
        assert firefox.evaluate(another_and_answer, [version(2).story, typed]) == "✓ Right."
