"""Parts of the widget: a question with its box and its feedback, and the sections to reread."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from slrteach.homework.answers import is_blank
from slrteach.homework.questions import Choice
from slrteach.problems.problem import Problem
from slrteach.problems.views import hint_html, letter, prompt_html, verdict_html, working_html
from slrteach.sections import SECTIONS, section_html


def _note(kind: str, html: str) -> str:
    return f'<div class="note {kind}">{html}</div>'


class Part(widgets.VBox):
    def __init__(self, problem: Problem, place: int, on_enter: Callable[[], None]) -> None:
        question, label = problem.questions[place], f"Answer {letter(problem, place)}".strip()
        self.question, self.outcome = question, "blank"
        if isinstance(question, Choice):
            self.box = widgets.RadioButtons(options=question.options, layout={"width": "auto"})
            self.box.index = None  # ipywidgets 7 would choose the first
        else:
            self.box = widgets.Text(description=label, style={"description_width": "initial"})
            self.box.on_msg(lambda _, content, __: on_enter() if content.get("event") == "submit" else None)
        self.box.observe(self._forget_verdict, "value")
        self._said = widgets.HTML()
        self._notes = dict.fromkeys(["verdict", "hint", "working"], "")
        self._say()
        super().__init__([widgets.HTML(prompt_html(problem, place)), self.box, self._said])

    @property
    def is_blank(self) -> bool:
        return is_blank(self.box.value)

    @property
    def is_hinted(self) -> bool:
        return bool(self._notes["hint"])

    def check(self) -> None:
        verdict = self.question.judge(self.box.value)
        self.outcome = verdict.outcome
        self._say(verdict=_note(verdict.outcome, verdict_html(self.question, verdict)))

    def show_hint(self) -> None:
        self._say(hint=_note("hint", hint_html(self.question)))

    def show_working(self) -> None:
        self._say(working=_note("working", working_html(self.question)))

    def _forget_verdict(self, _: Any) -> None:
        self.outcome = "blank"
        self._say(verdict="")

    def _say(self, **notes: str) -> None:
        self._notes |= notes
        self._said.value = f'<div role="status">{"".join(self._notes.values())}</div>'


def reading_list() -> widgets.Output | widgets.HTML:
    """JupyterLab follows only an output's links. With ipywidgets 7, an Output can hide the whole problem."""
    return widgets.HTML() if widgets.__version__.startswith("7.") else widgets.Output()


def point_to(reading: widgets.Output | widgets.HTML, sections: list[str]) -> None:
    links = " and ".join(section_html(section, _folder_of(section)) for section in dict.fromkeys(sections))
    html = links and f"Reread {links}."
    if isinstance(reading, widgets.HTML):
        reading.value = html.replace("<a ", '<a target="_blank" ')
    else:
        reading.outputs = ({"output_type": "display_data", "data": {"text/html": html}, "metadata": {}},) * bool(html)


def _folder_of(section: str) -> str:
    """The way from this notebook to the chapters."""
    notebook = SECTIONS[section][0]
    return next((folder for folder in ("", "../", "notebooks/") if Path(folder + notebook).is_file()), "")
