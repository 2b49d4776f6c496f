"""The HTML report: saving it, and what a browser makes of it."""

import errno
from pathlib import Path

import pandas as pd
import pytest

import slrteach as slr
from slrteach.reporting.formulas import as_mathml

X_NAME, Y_NAME, ROW_NAME = "<b>x</b> a_b%", r"cost $ per $ \frac{", "<script>document.title='run'</script>"
PRINTED_WIDTH = 673  # A4 less the margins, in CSS pixels


@pytest.fixture(scope="module")
def toluca():
    return slr.diagnose(slr.fit(slr.load("toluca"), x="lot_size", y="work_hours"), order="run")


@pytest.fixture
def shown(chromium, tmp_path):
    """Open a diagnosis's report with the network off, and return the page and all that it asked for."""
    context = chromium.new_context(offline=True, viewport={"width": PRINTED_WIDTH, "height": 900})

    def show(diagnosis):
        page, requests = context.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(diagnosis.save(tmp_path / "report.html").as_uri())
        return page, requests

    yield show
    context.close()


def test_a_formula_breaks_only_outside_brackets():
    statements = as_mathml(r"a = \frac{b = c}{(d = e)} = s\{b_1\} \qquad n = 3")
    assert [len(pieces) for pieces in statements] == [3, 2]


def test_save_replaces_only_with_force(toluca, tmp_path):
    page = tmp_path / "report.html"
    page.write_text("mine")
    with pytest.raises(slr.DataError, match="force=True"):
        toluca.save(page)
    assert page.read_text() == "mine"
    assert toluca.save(page, force=True).read_text(encoding="utf-8").startswith("<!DOCTYPE html>")


def test_a_failed_save_keeps_the_old_report(toluca, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EACCES, "Permission denied")

    page = tmp_path / "report.html"
    page.write_text("mine")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(slr.DataError, match="Permission denied"):
        toluca.save(page, force=True)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(page, "mine")]


def test_it_needs_nothing_else_and_fits_the_paper(shown, toluca):
    page, requests = shown(toluca)
    page.emulate_media(media="print")
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert page.locator("img").evaluate("picture => picture.naturalWidth") > 1000
    assert page.evaluate("document.documentElement.scrollWidth") <= PRINTED_WIDTH
    top, bottom = (part.bounding_box() for part in page.locator("mfrac").first.locator("> *").all())
    assert top["y"] + top["height"] <= bottom["y"]
    assert "\\" not in page.inner_text("body")
    assert "1.4318" in page.inner_text(".working")  # Durbin–Watson, from R


def test_names_stay_text(shown):
    y = [3.1, 4.9, 7, 9.2, 40, 13, 14.8, 17.1, 19, 21]
    table = pd.DataFrame({"name": [f"{ROW_NAME}{k}" for k in range(10)], X_NAME: range(10), Y_NAME: y})
    page, _ = shown(slr.diagnose(slr.fit(table, x=X_NAME, y=Y_NAME)))
    assert page.inner_text("h1") == f"{Y_NAME} against {X_NAME}"
    assert f"Check {ROW_NAME}4" in page.inner_text("ol")
    assert X_NAME in page.locator("img").get_attribute("alt")
    assert page.locator("script").count() == page.locator("b", has_text="x").get_by_text("x", exact=True).count() == 0
