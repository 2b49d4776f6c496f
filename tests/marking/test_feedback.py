"""Each student's page, and marks for following through."""

import base64
import io
import pickle
import runpy
import zipfile
from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from PIL import Image
from pypdf import PdfReader

import slrteach as slr
from slrteach.homework import Assignment, Number
from slrteach.homework.assignment import set_paper
from slrteach.homework.catalogue import BUILT_IN
from slrteach.homework.pictures import Picture
from slrteach.marking.feedback_forms import LINES_ON_A_PAGE, _paged

from support.by_hand import f, work
from support.filling_in import answered, filled_in, saved, worked
from support.platforms import Canvas, Pupil, returned, words_in


def read(marking, student, name="tests"):
    page = marking.beside("feedback") / f"{student}_{name}-feedback.html"
    return BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")


@pytest.mark.parametrize("name", slr.homework.assignments())
def test_the_page_has_each_answer_the_slip_and_the_solution_on_the_students_data(marking, name):
    data = slr.homework.start(name, student="s1", course="stat302").data
    right, slips = work(name, data)
    q, named = next(iter(slips.items()))
    slip, value = next(iter(named.items()))
    marking.hand_in("a.ipynb", answered("s1", {q: value}, name))
    assert marking.run("--feedback", marking.beside("feedback")) == 0
    page = read(marking, "s1", name)
    assert page.h1.text.endswith(f"{len(right) - 1} of {len(right)}")
    for (question, answer), section in zip(right.items(), page.select("section"), strict=False):
        assert (f"Likely slip: {slip}." in section.text, "✓" in section.text) == (question == q, question != q)
        shown = section.b.text.removeprefix("Answer: ")
        assert shown == answer or float(shown) == pytest.approx(answer, rel=0.001)
    assert [float(cell.text) for cell in page.select("td")] == data.to_numpy().ravel().tolist()


def test_a_students_text_stays_text_on_their_page(marking):
    words = "</p><script>alert(1)</script> & {{ 7 * 7 }}"
    marking.hand_in("a.ipynb", answered("<b>", {"q10": words}))
    marking.hand_in("b.ipynb", answered(">b<"))
    assert marking.run("--feedback", marking.beside("feedback")) == 0
    page = read(marking, "-b-")
    assert page.script is None
    assert words in page.text
    assert "Feedback for <b>," in page.text
    assert len(list(marking.beside("feedback").iterdir())) == 2


def test_a_page_is_not_replaced_without_force_and_an_outdated_one_is_pointed_out(marking, capsys):
    marking.hand_in("a.ipynb", answered("s1"))
    marking.beside("feedback").mkdir()
    mine, older = (marking.beside("feedback") / f"{student}_tests-feedback.html" for student in ("s1", "s2"))
    for file in (mine, older):
        file.write_bytes(b"mine")
    assert marking.run("--feedback", mine.parent) == 1
    assert (mine.read_bytes(), marking.book.exists()) == (b"mine", False)
    assert marking.run("--feedback", mine.parent, "--force") == 0
    assert f"not renewed: {older.name}" in capsys.readouterr().out
    assert older.read_bytes() == b"mine"


PUPIL = Pupil("s1", "Zoë", "First", 11)
MARKDOWN = "**a** _b_ [c](d) <img src=x onerror=alert(1)> $e$ \\\\(f\\\\) &amp; `g`"


@pytest.mark.parametrize("name", slr.homework.assignments())
def test_a_notebook_of_feedback_says_all_that_the_page_does(marking, name):
    work = answered("s1", name=name)
    marking.hand_in("a.ipynb", work)
    assert marking.run("--feedback", marking.beside("feedback")) == 0
    (marking.folder / "a.ipynb").rename(marking.folder / Canvas().file(PUPIL, "a.ipynb"))
    assert marking.run("--feedback", marking.beside("feedback"), "--force") == 0
    (notebook,) = marking.beside("feedback").glob("*.ipynb")
    assert (
        words_in(notebook.read_bytes(), notebook.name).split() == read(marking, "s1", name).main.get_text(" ").split()
    )


@pytest.mark.parametrize("own_name", ["a.IPYNB", "a.ipynb.json", "a.ipynb.txt", "a.html", "a.pdf", "a"])
def test_canvas_returns_feedback_of_the_kind_that_its_name_promises(marking, own_name):
    sent = [Canvas().file(PUPIL, own_name)]
    marking.hand_in(sent[0], answered("s1", {"q10": MARKDOWN}))
    assert marking.run("--feedback", marking.folder) == 0
    (file,) = marking.folder.glob("*-feedback*")
    assert Canvas().receiver(file.name, [PUPIL], sent) == "s1"
    words = words_in(file.read_bytes(), own_name.lower().removesuffix(".json"))
    assert ("9 of 9" in words, MARKDOWN in words) == (True, True)
    assert (marking.run("--force"), marking.reasons()) == (0, {})


def test_feedback_on_a_zip_that_the_lecturer_unpacked_is_still_a_zip(marking):
    marking.hand_in(Canvas().file(PUPIL, "work/a.ipynb"), answered("s1"))
    assert marking.run("--feedback", marking.beside("feedback.zip")) == 0
    pages = returned(Canvas(), marking.beside("feedback.zip"), [PUPIL], [Canvas().file(PUPIL, "work.zip")])
    assert "9 of 9" in pages["s1"]


def test_a_page_that_canvas_cannot_return_is_named_by_its_student(marking, capsys):
    marking.hand_in(Canvas().file(PUPIL, "a.ipynb"), answered("s1"))
    marking.hand_in("secondzoe_12_1201_a.docx", b"PK")
    marking.hand_in("thirdzoe_13_text.html", b"<p>It is on paper.")
    assert marking.run("--feedback", marking.beside("feedback")) == 0
    assert "send them yourself: secondzoe and thirdzoe." in capsys.readouterr().out
    assert "It is not a notebook." in read(marking, "secondzoe").text


def test_jupyterlab_shows_a_students_text_as_text(marking, open_notebook):
    odd_id = "$a$*b*<i>\\\\(c\\\\)"
    sent = [Canvas().file(PUPIL, "a.ipynb")]
    marking.hand_in(sent[0], answered(odd_id, {"q10": f"{MARKDOWN}\n```\n# h\n\n$$x$$"}))
    assert marking.run("--feedback", marking.beside("feedback")) == 0
    (file,) = marking.beside("feedback").iterdir()
    cells = nbformat.read(file, as_version=4).cells
    page = open_notebook([cells[0], cells[-2], nbformat.v4.new_markdown_cell("$1 + 1$")]).page
    page.locator(".jp-RenderedMarkdown mjx-container").first.wait_for()
    shown = page.locator(".jp-RenderedMarkdown:visible")
    assert f"Feedback for {odd_id}," in shown.nth(0).inner_text()
    assert f"{MARKDOWN}\n```\n# h\n\n$$x$$" in shown.nth(1).inner_text()
    assert shown.locator("mjx-container, img, em, i").count() == 1


def test_a_student_whose_file_was_not_marked_is_told_why_and_nothing_meant_for_the_lecturer(marking):
    pupils = [Pupil(f"s{k}", "Zoë", letter, 10 + k) for k, letter in enumerate("ABCD", 1)]
    contents = [answered("s1"), answered("s2", course="stat203"), answered("YOUR ID"), filled_in("tests", "s4", {})]
    sent = {Canvas().file(pupil, "a.ipynb"): content for pupil, content in zip(pupils, contents, strict=True)}
    sent[Canvas().file(pupils[0], "spare.pdf", attempt=2)] = b"%PDF"
    for name, content in sent.items():
        marking.hand_in(name, content)
    assert marking.run("--feedback", marking.beside("feedback.zip")) == 0
    pages = returned(Canvas(), marking.beside("feedback.zip"), pupils, sent)
    told = ["9 of 9", "It has the course stat203, not stat302.", "No student ID was typed", "not run and saved"]
    assert [words in pages[pupil.id] for pupil, words in zip(pupils, told, strict=True)] == [True] * 4
    assert [pupil for pupil, page in pages.items() if "of 9" in page or "Ask the student" in page] == ["s1"]


@pytest.mark.parametrize("name", slr.homework.assignments())
def test_the_page_has_the_story_and_each_question_as_it_was_asked(marking, capsys, name):
    marking.hand_in("a.ipynb", answered("s1", name=name))
    assert marking.run("--feedback", marking.beside("feedback")) == 0
    assert "could not be drawn" not in capsys.readouterr().out
    page, paper = read(marking, "s1", name), set_paper(BUILT_IN[name], "stat302", "s1")
    assert paper.assignment.story in page.text
    for question, section in zip(paper.questions.values(), page.select("section"), strict=True):
        assert all(words in section.text for words in (question.prompt, question.facts))
        assert bool(section.img or "See the plot under" in section.text) == bool(question.plot)
    sources = [picture["src"] for picture in page.select("img")]
    assert len(sources) == len(set(sources))


OWN = """
import pandas as pd
from slrteach.homework import Assignment, Choice, Number, Written

WORDS = {words!r}


def questions(data):
    def plot(ax):
        print("Drawing.")
        {drawing}

    return [
        Number("the total", data["x"].sum(), prompt=WORDS and "Add. " + WORDS, facts=WORDS and "Given. " + WORDS{plot}),
        Choice("the trend", "up", options=["up", "down"], prompt=WORDS and "Which way?"{plot}),
        Written("why"),
    ]


def sample(draws):
    return pd.DataFrame({{"x": [draws.integer(1, 9) for _ in range(5)]}})


ASSIGNMENT = Assignment("own", title="Own", sample=sample, questions=questions, story=WORDS and "Once. " + WORDS)
"""
DRAWING = 'ax.plot(data["x"], "o"); ax.set_label(\'A "plot" <b>\\n\\n $x$\')'


def mark_own(marking, *, words=MARKDOWN, drawing=DRAWING, names=("a.ipynb",), feedback=True):
    """The files of feedback on a lecturer's assignment, whose first two questions share a plot."""
    source = OWN.format(words=words, drawing=drawing, plot=", plot=plot" * bool(drawing))
    definition = marking.beside("own.py", source)
    for k, name in enumerate(names, 1):
        hw = slr.homework.start(runpy.run_path(str(definition))["ASSIGNMENT"], student=f"s{k}", course="stat302")
        marking.hand_in(name, saved(hw, hw.check("q2", "up")))
    assert marking.run("--assignment", definition, *["--feedback", marking.beside("feedback")] * feedback) == 0
    return [file.read_bytes() for file in sorted(marking.beside("feedback").glob("*"))]


def pictures_in(content, name):
    if name.endswith(".pdf"):
        return [one.image for page in PdfReader(io.BytesIO(content)).pages for one in page.images]
    if name.endswith(".zip"):
        content = zipfile.ZipFile(io.BytesIO(content)).read("your-feedback.html")
    text = content.decode()
    if name.endswith(".ipynb"):
        sources = [cell.source for cell in nbformat.reads(text, as_version=4).cells]
        assert not any("$" in source for source in sources)
        text = "".join(map(MarkdownIt("js-default", {"html": True}).render, sources))
    found = BeautifulSoup(text, "html.parser").select("img")
    assert all(one["alt"].startswith('A "plot" <b> $x$') for one in found)
    return [
        Image.open(io.BytesIO(base64.b64decode(one["src"].removeprefix("data:image/png;base64,")))) for one in found
    ]


@pytest.mark.parametrize("own_name", ["a.ipynb", "a.html", "a.pdf", "a.txt", "work/a.ipynb"])
def test_every_form_has_a_lecturers_words_as_text_and_a_shared_plot_once(marking, capsys, own_name):
    (content,) = mark_own(marking, names=[Canvas().file(PUPIL, own_name)])
    form = "a.zip" if "/" in own_name else own_name
    words = words_in(content, form)
    said = [f"Once. {MARKDOWN}", f"Add. {MARKDOWN}", f"Given. {MARKDOWN}", "Answer:", "Which way?", '"up" and "down"']
    places = [words.index(one) for one in [*said, "See the plot under question 1."]]
    assert places == sorted(places)
    assert capsys.readouterr().out.count("Drawing.") == 1
    if form == "a.txt":
        assert words.count('The plot, in words: A "plot"') == 1
    else:
        assert [picture.size for picture in pictures_in(content, form)] == [(780, 600)]


def test_a_page_may_load_its_own_pictures_and_nothing_else(marking):
    (page,) = mark_own(marking, drawing="ax.bar([1, 2], [3, 4])")
    page = BeautifulSoup(page, "html.parser")
    assert page.select_one("[http-equiv]")["content"] == "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
    assert page.img["alt"] == "The plot for question 1."


def test_no_plot_is_drawn_unless_feedback_is_asked_for(marking, capsys):
    assert mark_own(marking, feedback=False) == []
    assert "Drawing." not in capsys.readouterr().out


def test_an_assignment_with_no_wording_has_nothing_added(marking):
    (page,) = mark_own(marking, words="", drawing="")
    assert b"img" not in page
    assert [one.text.split()[0] for one in BeautifulSoup(page, "html.parser").select("p")] == [
        "Feedback",
        "○",
        "Answer:",
        "✓",
        "Answer:",
        "○",
    ]


FAULTY_PLOTS = {
    'ax.plot(data["y"])': "KeyError: 'y'",
    'ax.plot([1]); ax.set_title("$x^$")': "ValueError",
    "pass": "It drew nothing on the axes",
}


@pytest.mark.parametrize("drawing", FAULTY_PLOTS)
def test_a_plot_that_fails_is_left_out_and_everyone_is_marked(marking, capsys, drawing):
    pages = mark_own(marking, drawing=drawing, names=["a.ipynb", "b.ipynb"])
    assert [(b"Which way?" in page, b'<img src="data' in page, b"See the plot" in page) for page in pages] == [
        (True, False, False)
    ] * 2
    assert [row["score"] for row in marking.rows().values()] == ["1", "1"]
    (said,) = [line for line in capsys.readouterr().out.splitlines() if "could not be drawn" in line]
    assert all(words in said for words in ("question 1 of own", "2 of the feedback files", FAULTY_PLOTS[drawing]))


def test_a_terminal_shows_how_far_slow_feedback_has_got(marking, capsys, monkeypatch):
    monkeypatch.setattr("slrteach.display.progress.QUIET_SECONDS", -1)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    mark_own(marking, names=["a.ipynb", "b.ipynb"])
    assert "Writing feedback: 50%" in capsys.readouterr().err


def test_a_picture_that_would_cross_the_foot_of_a_pdfs_page_starts_the_next():
    picture = Picture(b"", 390, "")
    first, second = _paged([*["line"] * (LINES_ON_A_PAGE - 3), picture, "after"])
    assert (list(first), list(second.values())) == ([0], [picture, "after"])


def test_what_was_pickled_before_there_were_prompts_has_none():
    question, assignment = Number("a sum", 1), Assignment("own", title="Own", sample=repr, questions=repr)
    for name in ("prompt", "facts", "plot"):
        del vars(question)[name]
    del vars(assignment)["story"]
    question, assignment = pickle.loads(pickle.dumps((question, assignment)))
    assert (question.prompt, question.facts, question.plot, assignment.story) == ("", "", None, "")


def test_a_submission_from_before_there_were_prompts_gets_them(marking):
    marking.hand_in("old.ipynb", (Path(__file__).parent / "stored" / "format_1.ipynb.json").read_bytes())
    assert marking.run("--feedback", marking.beside("feedback")) == 0
    assert "Work out the Brown–Forsythe t*" in read(marking, "s1234567").text


def sse(student):
    right, _ = worked("lack_of_fit", student)
    return right["q3"] + right["q4"]


def test_follow_through_is_an_option_and_rewards_only_what_follows(marking):
    right, _ = worked("lack_of_fit", "s1")
    data = slr.homework.start("lack_of_fit", student="s1", course="stat302").data
    n, c = len(data), data["dose"].nunique()
    # Kutner (3.25), carried on by hand from an SSPE that is half of what it should be.
    sspe, sslf = right["q3"] / 2, right["q4"] + right["q3"] / 2
    carried = {"q3": sspe, "q4": sslf, "q5": (sslf / (c - 2)) / (sspe / (n - c)), "q6": 1.1 * f(0.95, c - 2, n - c)}
    carried["q7"] = "reject" if carried["q5"] > carried["q6"] else "do not reject"
    marking.hand_in("a.ipynb", answered("s1", carried, "lack_of_fit"))
    marking.hand_in("zeros.ipynb", answered("s2", {"q4": 0, "q5": 0}, "lack_of_fit"))
    marking.hand_in("impossible.ipynb", answered("s4", {"q3": 9000, "q4": sse("s4") - 9000}, "lack_of_fit"))
    marking.hand_in("negative.ipynb", answered("s3", {"q2": -4, "q3": 0.5, "q4": 0.5}, "residuals"))

    def marks(file, questions):
        return "".join(marking.rows()[file][f"q{k}"] for k in questions)

    assert marking.run() == 0
    assert marks("a.ipynb", "3456") == "0000"
    assert marking.run("--force", "--follow-through", "--feedback", marking.beside("feedback")) == 0
    assert (marks("a.ipynb", "34567"), marks("zeros.ipynb", "45"), marks("negative.ipynb", "234")) == (
        "01101",
        "00",
        "000",
    )
    assert marks("impossible.ipynb", "34") == "00"
    assert "Follow-through: q4, q5" in marking.rows()["a.ipynb"]["note"]
    assert "follows from your answer to question 3 and question 4" in read(marking, "s1", "lack_of_fit").text
