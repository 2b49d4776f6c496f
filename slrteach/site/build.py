"""Run the chapters, and put the book, the slides and the downloads together."""

import html
import os
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from slrteach.errors import DataError
from slrteach.files import zipped
from slrteach.lab.handout import SOLUTIONS, handout
from slrteach.problems.catalogue import Topic, all_kinds
from slrteach.problems.kind import Kind
from slrteach.resources import PARTS, course_folder
from slrteach.site.assets import assets
from slrteach.site.book import build_book, title_of
from slrteach.site.cells import Cells, explorer_html, problem_html, templates
from slrteach.site.chapters import GLOSSARY, find_chapters, read_notebook, run_chapter
from slrteach.site.folder import claim, publish
from slrteach.site.in_kernel import EXPLORER, PROBLEM
from slrteach.site.markup import Markup
from slrteach.site.problems import practice_element, recording_of, section_of
from slrteach.site.slides import slides_html

KIT = course_folder("notebooks").parent
ARCHIVE = "slrteach-course.zip"
MANUAL_FIRST = (
    "students",
    "practice",
    "lecturers",
    "website",
    "install",
    "homework",
    "marking",
    "report",
    "files",
    "reference",
    "plots",
)
MOST_KERNELS = 4


def build(folder: Path, course: Path | None, *, quick: bool, tell: Callable[[str], None]) -> None:
    course, site = (course or KIT).resolve(), folder.resolve()
    chapters = find_chapters(course)
    if any(site.is_relative_to(source / part) for source in (course, KIT) for part in PARTS):
        raise DataError(f"'{folder}' is inside the course's own files. Name a folder elsewhere.")
    claim(folder)
    notebooks = _run_all(chapters, site, quick, tell)
    tell("Writing the pages")
    glossary = course if (course / "notebooks" / GLOSSARY).is_file() else KIT
    downloads = _downloads(course, [*chapters, glossary / "notebooks" / GLOSSARY])
    manual = sorted((KIT / "docs").glob("*.md"), key=lambda page: (*MANUAL_FIRST, page.stem).index(page.stem))
    texts = {f"docs/{page.stem}": page for page in manual} | {"datasets": KIT / "datasets" / "README.md"}
    links = {path: f"downloads/{path}" for path in downloads if not path.startswith(str(SOLUTIONS))}
    links |= {f"notebooks/{name}.ipynb": f"{name}.html" for name in (*notebooks, "glossary")}
    links |= {page.relative_to(KIT).as_posix(): f"{name}.html" for name, page in texts.items()}

    def cells(name: str, *, on_slides: bool = False) -> Cells:
        return Cells(Markup(f"notebooks/{name}.ipynb", links, course, "../" * on_slides), site, on_slides)

    pages = {name: _chapter(name, notebook, cells(name)) for name, notebook in notebooks.items()}
    titles = {name: title_of(pages[name], name) for name in notebooks}
    pages["glossary"] = "".join(map(cells("glossary").html, read_notebook(glossary / "notebooks" / GLOSSARY).cells))
    for name, page in texts.items():
        markup = Markup(page.relative_to(KIT).as_posix(), links, KIT, "../" * name.count("/"))
        pages[name] = markup.html(page.read_text(encoding="utf-8"))
    pages["downloads"] = _downloads_page(downloads)
    pages["slides/index"] = templates.get_template("slides_index.html").render(chapters=titles)
    used = {name for _, element in _outputs(notebooks, PROBLEM) for name in element["kinds"]}
    if kinds := [kind for kind in all_kinds() if kind.name in used]:
        pages["practice"] = _practice_page(kinds, titles, site)
    pages["index"] = _home(notebooks, titles, has_practice=bool(kinds))
    contents = {
        "Chapters": [*notebooks],
        "More": [*["practice"] * bool(kinds), "glossary", "slides/index", "datasets", "downloads"],
        "Manual": [name for name in texts if name.startswith("docs/")],
    }

    files = _book(pages, contents, tell) | {f"downloads/{path}": content for path, content in downloads.items()}
    for name, notebook in notebooks.items():
        deck = slides_html(notebook, cells(name, on_slides=True), titles[name], f"{name}.html")
        files[f"slides/{name}.html"] = deck.encode()
    for kind in kinds:
        tell(f"Recording problems: {kind.section} {kind.title}")
        files |= [recording_of(kind, quick=quick)]
    formulas = "".join(re.findall("<math.*?</math>", "".join(pages.values()), re.S))
    files |= dict(assets(sorted(set(html.unescape(formulas)))))
    # Without .nojekyll, GitHub Pages leaves out folders whose names start with _.
    publish(folder, files | {f"downloads/{ARCHIVE}": zipped(downloads), ".nojekyll": b""})


def _run_all(chapters: list[Path], site: Path, quick: bool, tell: Callable[[str], None]) -> dict[str, Any]:
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS))
    try:
        notebooks = pool.map(lambda path: run_chapter(path, site, quick, tell), chapters)
        return {path.stem: notebook for path, notebook in zip(chapters, notebooks, strict=True)}
    finally:
        pool.shutdown(cancel_futures=True)


def _chapter(name: str, notebook: Any, cells: Cells) -> str:
    bar = templates.get_template("chapter_bar.html").render(name=name)
    opening, end_of_title, rest = "".join(map(cells.html, notebook.cells)).partition("</h1>")
    return f"{opening}{end_of_title}{bar}{rest}"


def _outputs(notebooks: dict[str, Any], media_type: str) -> Iterator[tuple[str, Any]]:
    """Each output of this type, after its notebook's name."""
    for name, notebook in notebooks.items():
        outputs = (output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", []))
        yield from ((name, data[media_type]) for data in outputs if media_type in data)


def _home(notebooks: dict[str, Any], titles: dict[str, str], *, has_practice: bool) -> str:
    shown = {explorer["kind"]: (f"{name}.html", explorer) for name, explorer in _outputs(notebooks, EXPLORER)}
    page, explorer = shown.get("box_cox", ("", None))
    explorer = explorer and explorer_html(explorer, 1, "", "index.html")
    parts = {"explorer": explorer, "explorer_page": page, "has_practice": has_practice}
    return templates.get_template("home.html").render(parts, chapters=titles)


def _practice_page(kinds: list[Kind], titles: dict[str, str], site: Path) -> str:
    pages = {f"{name}.html": title for name, title in titles.items()}
    chapters = defaultdict(list)
    for kind in kinds:
        section = section_of(kind.section)
        address = "{page}#{id}".format(**section) if section["page"] in pages else ""
        chapters[pages.get(section["page"], "Other ideas")].append((kind, address))
    problem = problem_html(practice_element(Topic("the course", kinds, is_mixed=True), 1), site, "", pages)
    return templates.get_template("practice.html").render(problem=problem, chapters=chapters)


def _downloads(course: Path, notebooks: list[Path]) -> dict[str, bytes]:
    """The homework is the kit's student copies, since a work folder's may have been filled in."""
    files = {f"notebooks/{path.name}": path.read_bytes() for path in notebooks}
    files |= {str(path): content for path, content in handout() if path.is_relative_to(SOLUTIONS)}
    for source in (KIT, course):
        data = (file for file in sorted((source / "datasets").glob("[!.~]*")) if file.is_file())
        files |= {f"datasets/{file.name}": file.read_bytes() for file in data}
    return files


def _downloads_page(downloads: dict[str, bytes]) -> str:
    folders = {"Data": "datasets", "Chapters": "notebooks", "Homework": str(SOLUTIONS)}
    groups = {name: [path for path in downloads if path.rpartition("/")[0] == at] for name, at in folders.items()}
    return templates.get_template("downloads.html").render(groups=groups, archive=ARCHIVE)


def _book(pages: dict[str, str], contents: dict[str, list[str]], tell: Callable[[str], None]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as name:
        out = Path(name) / "out"
        for warning in build_book(pages, contents, Path(name), out):
            tell(f"Sphinx, which lays out the pages, says: {warning}")
        built = (file for file in out.rglob("[!.]*") if file.is_file())
        return {file.relative_to(out).as_posix(): file.read_bytes() for file in built}
