"""What a student's feedback says, whatever form it then takes. It never shows notes, which may name other students."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from matplotlib.axes import Axes

from slrteach.display.text import cell, listed
from slrteach.errors import DataError
from slrteach.homework.catalogue import BUILT_IN
from slrteach.homework.pictures import Picture, picture_of
from slrteach.homework.questions import Choice, Keyed, Plot, Question, Written
from slrteach.marking.gradebook import points
from slrteach.marking.own_marks import TOTAL
from slrteach.marking.results import Result
from slrteach.marking.work import Work
from slrteach.sections import section_text


@dataclass(frozen=True)
class Paragraph:
    """In order: a `label` in bold, the `text`, and an `ending` in bold on its own line. `style` is a CSS class."""

    text: str
    label: str = ""
    ending: str = ""
    style: str = ""
    # A person typed it, so its lines and spaces are kept.
    is_typed: bool = False


@dataclass(eq=False)
class Illustration:
    """A question's plot. It is drawn when its picture is first wanted, and `fault` then says why there is none."""

    plot: Plot
    assignment: str
    question: str
    fault: str = ""

    @cached_property
    def picture(self) -> Picture | None:
        try:
            picture = picture_of(self._draw)
        except Exception as error:  # A lecturer's own plot may fail; the feedback must still be written.
            self.fault = " ".join(f"{type(error).__name__}: {error}".split())
            return None
        return replace(picture, alt=picture.alt or f"The plot for {self.question}.")

    def _draw(self, ax: Axes) -> None:
        self.plot(ax)
        if not any(one.has_data() or one.texts or one.tables for one in ax.figure.axes):
            raise DataError("It drew nothing on the axes that it was given. Pass them on, with ax=ax.")


@dataclass(frozen=True)
class Section:
    """In order: what was `asked`, its picture, and the `paragraphs` on the answer."""

    title: str
    style: str
    paragraphs: list[Paragraph]
    asked: list[Paragraph] = field(default_factory=list)
    illustration: Illustration | None = None
    # Whether an earlier section has the same plot, and so shows it.
    is_repeat: bool = False

    @property
    def picture(self) -> Picture | None:
        return self.illustration.picture if self.illustration and not self.is_repeat else None

    @property
    def before_picture(self) -> list[Paragraph]:
        if self.is_repeat and self.illustration and self.illustration.picture:
            return [*self.asked, Paragraph(f"See the plot under {self.illustration.question}.", style="quiet")]
        return self.asked


@dataclass(frozen=True)
class Feedback:
    title: str
    opening: list[Paragraph]
    sections: list[Section] = field(default_factory=list)
    # The student's data, under the columns' names.
    table: list[list[str]] = field(default_factory=list)

    @property
    def has_pictures(self) -> bool:
        return any(section.picture for section in self.sections)


def on_result(result: Result, course: str) -> Feedback:
    title = f"{result.assignment.title}: {points(result.score or 0)} of {points(result.out_of)}"
    title += " so far" * bool(result.waiting)
    address = f"Feedback for {result.student}, course {course}."
    if result.given(TOTAL) is not None:
        address += " Your lecturer set this total, so it may differ from the sum of the marks for each question."
    opening = [Paragraph(address), *_comment(result.comment(TOTAL), "box")]
    if (work := result.work) is None:
        return Feedback(title, opening)
    is_own_id = result.is_credited or work.paper.student in (result.person.ids if result.person else [result.student])
    if not is_own_id or work.paper.course != course:
        mistyped = "The ID or the course name in your notebook was not typed as expected."
        opening.append(Paragraph(f"{mistyped} The solutions below are for the data that you had."))
    if story := result.assignment.story:
        opening.append(Paragraph(str(story)))
    sections: list[Section] = []
    for name, question in work.paper.questions.items():
        if isinstance(question, Written):
            style, paragraphs = "written", _on_written(result, work, name, question)
        else:
            assert isinstance(question, Keyed)
            style, paragraphs = "right" if work.earns(name) else "wrong", _on_keyed(work, name, question)
        section = Section(f"Question {name[1:]}: {question.topic}", style, [*paragraphs], [*_asked(question)])
        if question.plot is not None:
            earlier = [one.illustration for one in sections if one.illustration]
            shared = next((one for one in earlier if one.plot == question.plot), None)
            own = Illustration(question.plot, result.assignment.name, f"question {name[1:]}")
            section = replace(section, illustration=shared or own, is_repeat=shared is not None)
        sections.append(section)
    data = work.paper.data
    table = [[*map(str, data.columns)], *([*map(cell, row)] for row in data.itertuples(index=False, name=None))]
    return Feedback(title, opening, sections, table)


def on_unmarked(reasons: list[str], comment: str, course: str) -> Feedback:
    what = "a file" if len(reasons) == 1 else "files"
    return Feedback(
        "Your homework was not marked",
        [
            Paragraph(f"You handed in {what} for the course {course} that could not be marked."),
            *(Paragraph(reason, "Why:", style="box") for reason in reasons),
            *_comment(comment, "box"),
            Paragraph(
                "Ask your lecturer whether you may hand it in again. If so, check your student ID and the course name "
                "in the notebook's first cell, run all cells, save, and hand in the .ipynb file."
            ),
        ],
    )


def about_failed_plots(feedbacks: Iterable[Feedback]) -> list[str]:
    """For the lecturer, once the files are made: a line for each plot that failed, however many students it failed."""
    faults: dict[tuple[str, str], list[str]] = {}
    for feedback in feedbacks:
        for section in feedback.sections:
            if (one := section.illustration) and one.fault and not section.is_repeat:
                faults.setdefault((one.question, one.assignment), []).append(one.fault)
    return [
        f"The plot for {question} of {assignment} could not be drawn, and is left out of {len(found)} of the feedback "
        f"files. The marks are not affected. It stopped with {found[0]}"
        for (question, assignment), found in faults.items()
    ]


def _asked(question: Question) -> Iterator[Paragraph]:
    if question.prompt:
        yield Paragraph(str(question.prompt))
    if question.prompt and isinstance(question, Choice):
        quoted = [f'"{option}"' for option in question.options]
        yield Paragraph(f"The choices were {listed(quoted)}.", style="quiet")
    if question.facts:
        yield Paragraph(str(question.facts), style="quiet")


def _comment(words: str, style: str = "") -> list[Paragraph]:
    return [Paragraph(words, "From your lecturer:", style=style, is_typed=True)] if words else []


def _on_keyed(work: Work, name: str, question: Keyed) -> Iterator[Paragraph]:
    verdict = work.verdicts[name]
    if verdict.answer is None:
        counts = "An answer counts once its cell has run without an error and the notebook is saved."
        yield Paragraph(f"○ No answer was recorded. {counts}")
    elif verdict.outcome == "right":
        yield Paragraph(f"✓ Your answer, {verdict.shown}, is right.")
    elif name in work.followed:
        earlier = " and ".join(f"question {one[1:]}" for one in work.followed[name])
        follows = f"but it follows from your answer to {earlier}. It earns the mark."
        yield Paragraph(f"✓ Your answer, {verdict.shown}, is not the right one, {follows}")
    else:
        yield from map(Paragraph, [f"✗ Your answer, {verdict.shown}, is not right.", *verdict.explanation])
    yield Paragraph(question.working, ending=f"Answer: {cell(question.key)}", style="box")
    if question.section and not work.earns(name):
        yield Paragraph(f"Reread {section_text(question.section)}.", style="quiet")


def _on_written(result: Result, work: Work, name: str, question: Written) -> Iterator[Paragraph]:
    if answer := work.verdicts[name].answer:
        yield Paragraph(str(answer), "You wrote:", is_typed=True)
        if (given := result.given(name)) is not None:
            yield Paragraph(f"{points(given)} of {points(result.worth(name))}.", "Mark:")
        elif result.given(TOTAL) is None:
            yield Paragraph("Not marked yet." if result.worth(name) else "This answer is not part of the total above.")
        yield from _comment(result.comment(name))
    else:
        yield Paragraph("○ No answer was recorded.")
    # A lecturer's own guide to a written question was written for their eyes alone.
    if question.guide and result.assignment.name in BUILT_IN:
        yield Paragraph(question.guide, "What your data show:", style="box")
