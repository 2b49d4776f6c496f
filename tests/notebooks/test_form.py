"""Every chapter has the same form, and Markdown that both JupyterLab and GitHub render."""

import re

import nbformat
import pytest

from slrteach.resources import course_folder
from slrteach.sections import SECTIONS

FOLDER = course_folder("notebooks")
CHAPTERS = sorted(FOLDER.glob("0*.ipynb"))
CLOSING = ["Common mistakes", "Summary", "The same in R and statsmodels", "Exercises", "Mixed practice"]


@pytest.fixture(params=CHAPTERS, ids=lambda path: path.stem)
def cells(request):
    return nbformat.read(request.param, as_version=4).cells


def prose(cells):
    text = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    return re.sub(r"```.*?```|`[^`\n]*`", "", text, flags=re.S)


def test_closes_in_the_usual_way(cells):
    assert re.findall(r"^## (.*)", prose(cells), flags=re.M)[-5:] == CLOSING


def test_there_are_enough_exercises_and_each_has_a_folded_solution(cells):
    exercises = prose(cells).partition("## Exercises")[2]
    numbers = [int(number) for number in re.findall(r"^\*\*(\d+)\.", exercises, flags=re.M)]
    assert numbers == list(range(1, exercises.count("<summary>Solution") + 1))
    assert len(numbers) >= (3 if cells[0].source.startswith(("# 0.", "# 8.")) else 8)


def test_an_unfolded_answer_shows_where_it_ends(cells):
    text = prose(cells)
    assert text.count("<details>") == text.count("</summary><blockquote>") == text.count("</blockquote></details>")


def test_code_cells_are_short(cells):
    assert [cell.source for cell in cells if cell.cell_type == "code" and cell.source.count("\n") >= 8] == []


def test_an_explorer_has_a_prediction_an_answer_and_a_still_picture(cells):
    places = [index for index, cell in enumerate(cells) if cell.cell_type == "code" and "slr.explore" in cell.source]
    assert places or cells[0].source.startswith("# 8.")  # which has the workbench instead
    for index in places:
        assert "**Predict.**" in prose(cells[index - 3 : index])
        assert "<summary>Answer</summary>" in cells[index + 1].source
        assert set(cells[index].outputs[-1].data) == {"image/png", "text/plain"}


def test_every_picture_has_a_text_alternative(cells):
    pictures = [out for cell in cells for out in cell.get("outputs", []) if "image/png" in out.get("data", {})]
    assert pictures
    assert all(len(picture.metadata["image/png"]["alt"]) > 20 for picture in pictures)


def test_formulas_survive_github(cells):
    # GitHub reads Markdown first, which takes \{ for {, * for emphasis and < for a tag.
    formulas = re.findall(r"\$\$.*?\$\$|\$[^$]+\$", prose(cells), flags=re.S)
    assert [formula for formula in formulas if re.search(r"\\[{},;!]|[*<>]", formula)] == []


def test_links_and_section_numbers_lead_somewhere(cells):
    text = prose(cells)
    assert [link for link in re.findall(r"\]\(([^)#:]+)[)#]", text) if not (FOLDER / link).exists()] == []
    course = "".join(path.read_text(encoding="utf-8") for path in CHAPTERS)
    assert [number for number in re.findall(r"[Ss]ections? (\d\.\d+)", text) if f'"## {number} ' not in course] == []


def test_each_section_that_feedback_links_to_has_its_cell_id():
    for number, (name, heading) in SECTIONS.items():
        sources = {cell.id: cell.source for cell in nbformat.read(FOLDER / name, as_version=4).cells}
        assert sources[f"section-{number.replace('.', '-')}"].startswith(f"## {heading}\n")


def test_each_link_in_the_glossary_leads_to_its_section():
    glossary = prose(nbformat.read(FOLDER / "glossary.ipynb", as_version=4).cells)
    links = re.findall(r"\[([\d.]+)\]\((.*?)#cell-id=(.*?)\)", glossary)
    assert len(links) == glossary.count("\n| **") > 0
    for number, name, cell_id in links:
        assert (name, cell_id) == (SECTIONS[number][0], f"section-{number.replace('.', '-')}")
