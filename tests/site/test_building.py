"""A lecturer's own course, built from a small work folder."""

import nbformat
import pytest

from slrteach import DataError
from slrteach.cli import main
from slrteach.site.book import build_book
from slrteach.site.folder import claim, publish
from slrteach.site.markup import Markup

NAME = "<b>x</b> & $y$"
DATA = f'import slrteach as slr\nfit = slr.fit({{"{NAME}": [1, 2, 3, 4, 5, 6], "y": [2, 5, 5, 9, 9, LAST]}}, x=1, y=2)'


def write_chapter(course, *code, name="01_mine.ipynb", words="Some words."):
    cells = [nbformat.v4.new_markdown_cell(f"# 1. Mine\n\n{words}"), *map(nbformat.v4.new_code_cell, code)]
    (course / "notebooks").mkdir(parents=True, exist_ok=True)
    nbformat.write(nbformat.v4.new_notebook(cells=cells), course / "notebooks" / name)


@pytest.mark.slow
def test_an_edited_work_folder_is_built_and_only_changed_explorers_are_recorded_again(tmp_path, capsys):
    course, site = tmp_path / "mon cours é", tmp_path / "my site"

    def build(last, words):
        write_chapter(course, DATA.replace("LAST", last), "slr.explore.origin(fit)", "fit", words=words)
        before = {file: file.read_bytes() for file in course.rglob("*.*")}
        assert main(["site", str(site), "--from", str(course), "--quick"]) == 0
        assert {file: file.read_bytes() for file in course.rglob("*.*")} == before
        return capsys.readouterr().out, [*site.glob("explorers/*")]

    write_chapter(course, "1 / 0", name="01_mine_new.ipynb")
    write_chapter(course / "x", "MY_ANSWER = 42", name="tests.ipynb")
    (course / "x" / "notebooks").rename(course / "notebooks" / "homework")
    said, first = build("13", "First words.")
    assert ("recorded 6 positions" in said, "Sphinx" in said) == (True, False)
    (site / "CNAME").write_text("mine")
    said, second = build("13", "Other words.")
    assert ("reused" in said, second) == (True, first)
    said, third = build("14", "Other words.")
    assert ("reused" in said, len(third), third == first) == (False, 1, False)

    page = (site / "01_mine.html").read_text(encoding="utf-8")
    assert ("Other words." in page, NAME in page, "&lt;b&gt;x" in page) == (True, False, True)
    assert NAME not in (site / "slides/01_mine.html").read_text(encoding="utf-8")
    assert "MY_ANSWER" not in (site / "downloads/notebooks/homework/tests.ipynb").read_text(encoding="utf-8")
    assert (site / "CNAME").read_text() == "mine"


@pytest.mark.parametrize(
    ("code", "said"),
    [
        pytest.param(
            "import slrteach as slr\nslr.load('tolca')", "cell that begins `import slrteach", marks=pytest.mark.slow
        ),
        ("### BEGIN SOLUTION\n1\n### END SOLUTION", "holds homework solutions"),
        ("### begin solution\n1\n### end solution", "holds homework solutions"),
        ("# BEGIN  SOLUTION\n1\n# END SOLUTION", "holds homework solutions"),
        ("### BEGIN HIDDEN TESTS\n1\n### END HIDDEN TESTS", "holds homework solutions"),
        ("x = 1  # BEGIN SOLUTION", "holds homework solutions"),
    ],
)
def test_a_chapter_that_cannot_be_used_is_named(tmp_path, capsys, code, said):
    write_chapter(tmp_path, code)
    assert main(["site", str(tmp_path / "site"), "--from", str(tmp_path)]) == 1
    error = capsys.readouterr().err
    assert ("01_mine.ipynb" in error, said in error, error.count("\n")) == (True, True, 1)


@pytest.mark.parametrize(
    ("folder", "course", "said"),
    [
        (".", ".", "did not make"),
        ("notebooks/01_mine.ipynb/..", ".", "course's own files"),
        ("thesis.txt", ".", "is a file"),
        ("site", "nowhere", "no chapters"),
    ],
)
def test_a_wrong_folder_is_refused_and_nothing_is_written(tmp_path, capsys, folder, course, said):
    write_chapter(tmp_path, "1")
    (tmp_path / "thesis.txt").touch()
    before = sorted(tmp_path.rglob("*"))
    assert main(["site", str(tmp_path / folder), "--from", str(tmp_path / course)]) == 1
    assert said in capsys.readouterr().err
    assert sorted(tmp_path.rglob("*")) == before


def test_sphinxs_warnings_are_passed_on(tmp_path):
    pages = {name: f'<h1 id="a">{name}</h1>' for name in ("index", "listed", "stray")}
    [warning] = build_book(pages, {"Chapters": ["listed"]}, tmp_path, tmp_path / "out")
    assert warning.startswith("stray.page: WARNING: document isn't included")


def test_only_an_earlier_builds_files_are_replaced_or_removed(tmp_path):
    claim(tmp_path)
    publish(tmp_path, {"old.html": b"1", "index.html": b"1"})
    (tmp_path / "mine.html").write_bytes(b"mine")
    with pytest.raises(DataError, match=r"mine\.html' was not made"):
        publish(tmp_path, {"mine.html": b"2", "index.html": b"2"})
    publish(tmp_path, {"index.html": b"3"})
    assert {file.name: file.read_bytes() for file in tmp_path.glob("*.html")} == {
        "index.html": b"3",
        "mine.html": b"mine",
    }


@pytest.mark.parametrize(
    ("markdown", "wanted"),
    [
        ("[a](02_tests.ipynb#cell-id=section-2-3)", '<a href="../02_tests.html#section-2-3">'),
        ("[a](homework/tests.ipynb)", "<a>a</a>"),
        ("[a](https://example.org/x#y)", 'href="https://example.org/x#y"'),
        ("## Box–Cox, again", 'id="boxcox-again"'),
        ("$b_1$", "<math><mrow><msub><mi>b</mi><mn>1</mn></msub>"),
        (r"$\bar{X}$", '<mo class="bar">'),
        (r"$$\bar{X} = 1$$", '<mo class="bar">'),
        (r"$\left( <x>$", r">\left( &lt;x&gt;</code>"),
        ("![a](dot.png)", 'src="data:image/png;base64,AA=="'),
        ("![a](../../outside.png)", 'src="../../outside.png"'),
    ],
)
def test_markdown(tmp_path, markdown, wanted):
    (tmp_path / "course/notebooks").mkdir(parents=True)
    for file in ("course/notebooks/dot.png", "outside.png"):
        (tmp_path / file).write_bytes(b"\0")
    markup = Markup("notebooks/a.ipynb", {"notebooks/02_tests.ipynb": "02_tests.html"}, tmp_path / "course", "../")
    assert wanted in markup.html(markdown)
