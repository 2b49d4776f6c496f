"""The whole site, with the network blocked. It is a quick build, unless SLRTEACH_SITE names a finished one.

These tests are in one file so that one worker builds it once.
"""

import os
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from PIL import Image
from playwright.sync_api import expect

from slrteach.cli import main
from slrteach.problems.catalogue import all_kinds
from slrteach.resources import course_folder

from support.answers import assert_verdicts_agree
from support.cases import RELEASED
from support.firefox import find_firefox, running_firefox
from support.site import CHAPTERS, DESKTOP, EXPLORERS, PHONE, find, in_python, need, offline_page, serious_faults

pytestmark = pytest.mark.slow

# What an explorer shows, and Python's marks as this browser would write them.
SHOWN = """([id, theirs]) => {
    const explorer = document.getElementById(id), python = document.createElement('div');
    python.innerHTML = theirs;
    return [
        explorer.querySelector('.whole .tile > svg').innerHTML === python.firstChild.innerHTML,
        [...explorer.querySelector('[role=status]').children].map(part => part.textContent).join('\\n'),
    ];
}"""
# Each picture's size on the page, as a share of its size in a notebook.
SCALES = """images => images.map(image =>
    image.getBoundingClientRect().width / image.closest('.picture').style.getPropertyValue('--width'))"""
VALUE = "([id, name]) => document.querySelector(`#${id} [name=${name}] + .value`).textContent"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if built := os.environ.get("SLRTEACH_SITE"):
        return Path(built).resolve()
    folder = tmp_path_factory.mktemp("host") / "my course"
    assert main(["site", str(folder), "--quick"]) == 0
    return folder


@pytest.fixture(autouse=True)
def nothing_drawn_ahead(monkeypatch):
    """Python's explorers would take Playwright's event loop for a kernel's, and draw frames that nobody looks at."""
    monkeypatch.setattr("slrteach.explore.engine.explorer.QUICK_SECONDS", 0)


@pytest.fixture
def page(site, chromium):
    with offline_page(chromium, site.as_uri()) as page:
        yield page


def test_every_released_address_has_its_page(site):
    chapters = [f"{folder}{name}.html" for name in RELEASED["site"]["chapters"] for folder in ("", "slides/")]
    assert [page for page in [*RELEASED["site"]["pages"], *chapters] if not (site / page).is_file()] == []


def open_explorer(page, root, call):
    chapter, number, source = find(call) if isinstance(call, str) else call
    page.goto(f"{root}/{chapter}.html#explorer-{number}")
    shown = page.locator(f"#explorer-{number}[data-ready]")
    shown.wait_for()
    return shown, in_python(source)


def assert_same(browser, element_id, explorer):
    assert browser.evaluate(SHOWN, [element_id, explorer._overlay.value]) == [True, explorer.text]


def slide_python_too(browser, element_id, explorer, name):
    widget = explorer.controls[name]
    widget.value = type(widget.value)(browser.evaluate(VALUE, [element_id, name]))


@pytest.mark.parametrize("which", EXPLORERS, ids=lambda which: which[2].removeprefix("slr.explore."))
def test_every_control_gives_pythons_own_marks_and_words(site, page, which):
    shown, explorer = open_explorer(page, site.as_uri(), which)
    element_id = shown.get_attribute("id")
    assert_same(page, element_id, explorer)
    for key in ("End", "Home", "ArrowRight", "PageUp"):
        for name, widget in explorer.controls.items():
            control = shown.get_by_label(widget.description, exact=True)
            before = widget.value
            if hasattr(widget, "step"):
                control.press(key)
                slide_python_too(page, element_id, explorer, name)
                assert widget.value != before or key in ("End", "PageUp")
            elif hasattr(widget, "options"):
                control.press(key.replace("Right", "Down"))
                widget.index = control.evaluate("menu => menu.selectedIndex")
            else:
                control.press("Space")
                widget.value = not before
            assert_same(page, element_id, explorer)
    shown.get_by_role("button", name="Reset").press("Enter")
    explorer.reset()
    assert_same(page, element_id, explorer)


def test_the_drill_keeps_the_score(site, page):
    shown, explorer = open_explorer(page, site.as_uri(), "drill")
    menu = shown.get_by_label("answer")
    menu.select_option(explorer.result.kind)
    shown.get_by_role("button", name="Next plot").click()
    explorer.set(question=2)
    assert menu.input_value() == "choose…"
    menu.select_option("outlier" if explorer.result.kind == "none" else "none")
    menu.select_option(explorer.result.kind)
    expect(shown.get_by_role("status")).to_contain_text("(1 of 2 right first time)")


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
@pytest.mark.parametrize(
    ("call", "target"),
    [("brown_forsythe", {"split": 26}), ("box_cox", {"lam": -2}), ("moved_point", {"x": -40, "y": -150})],
)
def test_dragging_on_the_picture(site, chromium, viewport, call, target):
    with offline_page(chromium, site.as_uri(), viewport) as page:
        shown, explorer = open_explorer(page, site.as_uri(), call)
        ax, values = explorer._canvas().axes[0], [*target.values()]
        x, y = ax.transData.transform((values[0], values[1] if len(values) > 1 else sum(ax.get_ylim()) / 2))
        tile = shown.locator(".tile > svg:visible").first
        on_screen = "(tile, [x, y]) => new DOMPoint(x, y).matrixTransform(tile.getScreenCTM()).toJSON()"
        tile.hover()
        middle = tile.evaluate(on_screen, [ax.bbox.x0 + ax.bbox.width / 2, ax.figure.bbox.height / 2])
        end = tile.evaluate(on_screen, [x, ax.figure.bbox.height - y])
        page.mouse.move(middle["x"], middle["y"])
        page.mouse.down()
        page.mouse.move(end["x"], end["y"], steps=4)
        page.mouse.up()
        page.mouse.move(middle["x"], middle["y"])
        explorer.set(**target)
        expect(shown.get_by_role("status")).to_have_text(explorer.text)


def test_play_link_and_save(site, page):
    shown, explorer = open_explorer(page, site.as_uri(), "box_cox")
    play = shown.get_by_role("button", name="Play λ")
    play.click()
    expect(shown.get_by_role("status")).not_to_contain_text("λ = 1,")
    expect(play).to_have_attribute("aria-pressed", "false")  # at the slider's end

    shown.get_by_role("slider").press("Home")
    shown.get_by_role("button", name="Link").click()
    link = page.url
    assert link.endswith("04_box_cox.html?lam=-2#explorer-2")
    page.goto("about:blank")
    page.goto(link)
    shown.wait_for()
    explorer.set(lam=-2)
    assert_same(page, "explorer-2", explorer)

    with page.expect_download() as download:
        shown.get_by_role("button", name="Save").click()
    saved = Image.open(download.value.path()).convert("RGB")
    assert (download.value.suggested_filename, saved.width) == ("Box–Cox.png", 1800)
    x, y = explorer._canvas().axes[0].transData.transform((-2, sum(explorer._canvas().axes[0].get_ylim()) / 2))
    assert any(red > 200 > 120 > blue for red, _, blue in (saved.getpixel((x + k, 600 - y)) for k in (-1, 0, 1)))


def test_it_works_under_a_subfolder_of_a_host_and_search_finds_a_section(site, chromium):
    class Quiet(SimpleHTTPRequestHandler):
        def do_GET(self):
            if self.path != "/favicon.ico":
                return super().do_GET()
            self.send_response(204)
            return self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            for root in (f"http://127.0.0.1:{server.server_port}/{site.as_uri().rpartition('/')[2]}", site.as_uri()):
                with offline_page(chromium, root) as page:
                    open_explorer(page, root, "box_cox")
                    page.get_by_placeholder("Search").fill("autocorrelation")
                    page.keyboard.press("Enter")
                    expect(page.locator("#search-results")).to_contain_text("Formal tests")
        finally:
            server.shutdown()


def test_every_link_leads_somewhere_and_nothing_comes_from_elsewhere(site):
    pages = {file: BeautifulSoup(file.read_bytes(), "html.parser") for file in site.rglob("*.html")}
    ids = {file: {tag["id"] for tag in soup.find_all(id=True)} | {"", "top"} for file, soup in pages.items()}
    broken, checked = [], 0
    for file, soup in pages.items():
        for tag in soup.select("[href], [src]"):
            address = urlsplit(tag.get("href") or tag["src"])
            target = (file.parent / unquote(address.path)).resolve() if address.path else file
            if address.scheme:
                is_sound = tag.name == "a" or address.scheme == "data"
            else:
                is_sound = target.is_file() and unquote(address.fragment) in ids.get(target, {""})
            checked += 1
            broken += [] if is_sound else [(file.name, address.geturl())]
    assert (broken, checked > 1000) == ([], True)


def test_no_homework_solution_and_no_path_of_this_computer_is_published(site):
    solutions = [nbformat.read(file, 4) for file in (course_folder("notebooks") / "homework").glob("*.ipynb")]
    copies = [*site.glob("downloads/notebooks/homework/*")]
    archive = zipfile.ZipFile(site / "downloads/slrteach-course.zip")
    assert len(copies) == len(solutions)
    for content in [*map(Path.read_bytes, copies), *(archive.read(n) for n in archive.namelist() if "homework" in n)]:
        assert (b"SOLUTION" in content, b"output_type" in content) == (False, False)
    here = str(course_folder("notebooks").parent).encode()
    assert [file for file in site.rglob("*.*") if file.suffix in (".html", ".js") and here in file.read_bytes()] == []


@pytest.mark.parametrize(
    "name", [*CHAPTERS, "index", "practice", "glossary", "downloads", "datasets", "docs/reference"]
)
def test_a_page_fits_a_phone_and_has_no_serious_fault_of_access(site, chromium, name):
    for viewport, theme in ((PHONE, "light"), (DESKTOP, "dark")):
        with offline_page(chromium, site.as_uri(), viewport, color_scheme=theme) as page:
            page.goto(f"{site.as_uri()}/{name}.html")
            page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
            assert serious_faults(page) == []
            assert page.evaluate("document.documentElement.scrollWidth") <= viewport[0]
            assert page.locator("code.unreadable").count() == 0
            scales = page.locator(".tile:visible > img").evaluate_all(SCALES)
            assert scales or name not in [*CHAPTERS, "index"]
            assert min(scales, default=1) > 0.53


def test_code_is_folded_only_above_a_picture_and_chapter_8_says_what_needs_python(site, page):
    page.goto(f"{site.as_uri()}/02_tests.html")
    expect(page.locator("pre", has_text="slr.explore.brown_forsythe(films")).to_be_hidden()
    expect(page.locator("pre", has_text="slr.brown_forsythe(toluca, split=70)").first).to_be_visible()
    assert page.locator("details.steps").count() > 0
    assert page.locator("details[open]").count() == 0
    page.goto(f"{site.as_uri()}/08_your_own_data.html")
    expect(page.get_by_text("The menus need Python")).to_be_visible()


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_handout_has_its_answers_or_not_and_nothing_is_clipped(site, chromium, chapter):
    with offline_page(chromium, site.as_uri(), (658, 900)) as page:  # A4, less the margins
        page.goto(f"{site.as_uri()}/{chapter}.html")
        page.evaluate("window.print = () => { dispatchEvent(new Event('beforeprint')); window.printed = true }; 0")
        for button, is_shown in (("Print with answers", True), ("Print without", False)):
            page.emulate_media(media="screen")
            page.get_by_role("button", name=button).click()
            page.wait_for_function("window.printed")
            page.emulate_media(media="print")
            # What is fixed to the screen would be printed over the text of every page.
            fixed = "all => all.filter(one => getComputedStyle(one).position == 'fixed').map(one => one.innerText)"
            assert not any(page.locator("body :visible").evaluate_all(fixed))
            answers = page.locator("details.answer > blockquote")
            assert {answer.is_visible() for answer in answers.all()} == {is_shown}
            clipped = "all => all.filter(one => one.scrollWidth > one.clientWidth + 1).map(one => one.innerText)"
            assert page.locator("article :is(pre, .scrolls):visible").evaluate_all(clipped) == []
            page.evaluate("window.printed = false; dispatchEvent(new Event('afterprint'))")


WALK = """() => {
    const slide = Reveal.getCurrentSlide(), content = slide.querySelector('.fitted');
    const box = content.getBoundingClientRect();
    return {
        place: [Reveal.getIndices().h, slide.querySelectorAll('.fragment.visible').length],
        inside: box.top >= 0 && box.bottom <= innerHeight && box.left >= 0 && box.right <= innerWidth,
        share: box.width / innerWidth,
        type: parseFloat(content.style.fontSize),
    };
}"""


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_slides_fill_the_screen_and_each_press_is_one_step(site, chromium, chapter):
    cells = nbformat.read(course_folder("notebooks") / f"{chapter}.ipynb", as_version=4).cells
    kinds = [cell.metadata.get("slideshow", {}).get("slide_type") for cell in cells]
    presses = sum(kind in ("slide", "subslide", "fragment") for kind in kinds)
    for viewport, key in (((1920, 1080), "PageDown"), ((1024, 768), "Space")):
        with offline_page(chromium, site.as_uri(), viewport) as page:
            page.goto(f"{site.as_uri()}/slides/{chapter}.html")
            page.wait_for_selector("body[data-ready]", state="attached")
            seen = []
            for _ in range(presses):
                seen.append(page.evaluate(WALK))
                page.keyboard.press(key)
            assert page.evaluate(WALK) == seen[-1]
            assert len({tuple(step["place"]) for step in seen}) == presses
            assert [step for step in seen if not step["inside"] or step["share"] < 0.9 or step["type"] < 16] == []
            assert page.locator("aside.notes").count() > 0
            assert page.locator(".fitted .slrteach-explorer").count() == sum(one[0] == chapter for one in EXPLORERS)


def test_a_slide_is_live_the_clicker_still_works_and_the_speaker_has_notes(site, page):
    page.goto(f"{site.as_uri()}/slides/04_box_cox.html")
    page.wait_for_selector("#explorer-2[data-ready]", state="attached")
    place = page.evaluate("Reveal.getIndices(document.querySelector('section:has(#explorer-2)')).h")
    page.evaluate("place => Reveal.slide(place, 0, 9)", place)
    assert serious_faults(page) == []
    with page.expect_popup() as popup:
        page.keyboard.press("s")
    expect(popup.value.locator(".speaker-controls-notes")).to_contain_text("Go too far")
    popup.value.close()
    for key in ("ArrowRight", "PageDown"):
        page.evaluate("place => Reveal.slide(place, 0, 9)", place)
        page.get_by_role("slider", name="λ").click(position={"x": 2, "y": 10})
        expect(page.locator("#explorer-2 [role=status]")).to_contain_text("λ = -2,")
        page.keyboard.press(key)
        assert page.evaluate("Reveal.getIndices().h") == place + 1


def test_every_kind_of_problem_gives_pythons_verdicts(site, page):
    page.goto(f"{site.as_uri()}/practice.html")
    form = page.locator(".slrteach-practice")
    assert page.locator("[data-kind]").count() == len(all_kinds())
    page.set_viewport_size({"width": PHONE[0], "height": PHONE[1]})
    for kind in all_kinds():
        form.locator(".title").evaluate("title => title.textContent = ''")
        page.locator(f"[data-kind={kind.name}] button").dispatch_event("click")
        expect(form.locator(".title")).to_contain_text(kind.title)
        assert_verdicts_agree(form, kind.version(1), 25)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0], kind.name


def test_each_prediction_that_takes_a_choice_has_its_right_letter(site):
    count = 0
    for chapter in CHAPTERS:
        for form in BeautifulSoup((site / f"{chapter}.html").read_bytes(), "html.parser").select(".slrteach-predict"):
            letters = [option.get_text()[:2] for option in form.select("label")]
            assert form.find_next("details", class_="answer").blockquote.get_text().strip()[:2] in letters, chapter
            count += 1
    assert count >= 25


def test_the_main_explorers_in_firefox(site):
    need(find_firefox(), "Firefox was not found")
    ready = """async ([id, name]) => {
        while (!document.querySelector(`#${id}[data-ready]`)) await new Promise(done => setTimeout(done, 50));
        document.querySelector(`#${id} [name=${name}]`).focus();
    }"""
    with running_firefox() as firefox:
        for call, name in (("brown_forsythe", "split"), ("box_cox", "lam"), ("simultaneous", "alpha")):
            chapter, number, source = find(call)
            element_id, explorer = f"explorer-{number}", in_python(source)
            firefox.goto(f"{site.as_uri()}/{chapter}.html#{element_id}")
            firefox.evaluate(ready, [element_id, name])
            for key in ("ArrowRight", "Home"):
                before = explorer.controls[name].value
                firefox.press(key)
                slide_python_too(firefox, element_id, explorer, name)
                assert explorer.controls[name].value != before
                assert_same(firefox, element_id, explorer)
