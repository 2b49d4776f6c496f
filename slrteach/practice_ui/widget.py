"""The widgets of a practice problem, and of an exercise's box."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from slrteach.display.text import escape
from slrteach.explore.engine import lifetime
from slrteach.explore.engine.controls import button
from slrteach.explore.engine.still import INVITATION, WithStillPicture
from slrteach.explore.engine.threads import one_at_a_time, spare_running_cells
from slrteach.plot.style import BLUE, GREEN, GREY, ORANGE, type_scale
from slrteach.practice_ui.parts import Part, point_to, reading_list
from slrteach.problems.catalogue import Topic
from slrteach.problems.problem import Problem
from slrteach.problems.views import DIGITS, has_numbers, problem_text, questions_html, statement_html
from slrteach.sections import section_text

# ipywidgets gives its text and its options the height of one line.
_STYLE = f"""<style>
.slrteach-practice {{ border-left: 4px solid {BLUE}; padding: 0.3em 0 0.5em 0.8em; max-width: 68em; }}
.slrteach-practice :is(.widget-html-content, .widget-radio-box label) {{
    font-size: calc(14px * var(--scale, 1)); line-height: 1.45; height: auto; min-width: 0; }}
.slrteach-practice.large {{ --scale: 1.45; --jp-widgets-font-size: 19px; --jp-widgets-inline-height: 38px; }}
.slrteach-practice .widget-radio-box {{ margin: 0; }}
.slrteach-practice .widget-radio-box label {{ position: relative; padding: 0.15em 0 0.15em 1.7em; }}
.slrteach-practice .widget-radio-box input {{ position: absolute; left: 0.1em; top: 0.45em; height: auto; margin: 0; }}
.slrteach-practice p {{ margin: 0.4em 0; }}
.slrteach-practice table {{ border-collapse: collapse; }}
.slrteach-practice tr {{ border-bottom: 1px solid {GREY}55; }}
.slrteach-practice :is(th, td) {{ padding: 0.15em 0.6em; }}
.slrteach-practice .note {{ border-left: 4px solid {GREY}; padding: 0.1em 0.6em; margin: 0.3em 0; }}
.slrteach-practice .right {{ border-color: {GREEN}; }}
.slrteach-practice :is(.wrong, .unreadable) {{ border-color: {ORANGE}; }}
.slrteach-practice .jp-OutputPrompt {{ display: none; }}
.slrteach-practice .jp-RenderedHTMLCommon {{ padding: 0; }}
</style>"""


class Exercise(WithStillPicture):
    """The box that checks a chapter's closing exercise.

    Attributes
    ----------
    problem : Problem
        Its questions. The exercise itself is in the chapter.
    """

    _kind = "practice"

    def __init__(self, title: str, problem: Problem) -> None:
        self._statement, self._answers = widgets.HTML(), widgets.VBox()
        self._reading, self._footer = reading_list(), widgets.HTML()
        buttons = widgets.HBox([*map(self._button, self._actions().items())], layout={"flex_flow": "row wrap"})
        super().__init__([self._statement, self._answers, buttons, self._reading, self._footer])
        self.add_class("slrteach-practice")
        if type_scale() > 1:
            self.add_class("large")
        spare_running_cells(self)
        with one_at_a_time:
            lifetime.replace_earlier_run(self, is_large=False)
            self._show(title, problem)

    def _actions(self) -> dict[tuple[str, str], Callable[[], None]]:
        return {("Check", "check"): self._check}

    def _button(self, action: tuple[tuple[str, str], Callable[[], None]]) -> widgets.Button:
        made = button(*action[0])
        made.on_click(lambda _: self._act(action[1]))
        return made

    def _act(self, action: Callable[[], None]) -> None:
        with one_at_a_time:
            action()

    def _show(self, title: str, problem: Problem) -> None:
        self._title, self.problem, self._kept_still = title, problem, None
        self._html = f"<p><b>{escape(title)}</b></p>{statement_html(problem)}"
        earlier = self._answers.children
        self._parts = [Part(problem, k, lambda: self._act(self._check)) for k in range(len(problem.questions))]
        self._statement.value, self._answers.children = _STYLE + self._html, self._parts
        spare_running_cells(self._answers)
        point_to(self._reading, [])
        for part in earlier:
            lifetime.close_parts(part)
            part.close()

    def _check(self) -> None:
        # A part that is left for later is not scolded.
        for part in [part for part in self._parts if not part.is_blank] or self._parts[:1]:
            part.check()
        point_to(self._reading, [part.question.section for part in self._parts if part.outcome == "wrong"])

    def __repr__(self) -> str:
        return f"{self._title}\n\n{problem_text(self.problem)}"

    def _still_output(self) -> tuple[dict[str, Any], dict[str, Any]]:
        html = f"{self._html}{questions_html(self.problem)}<p><i>{INVITATION}</i></p>"
        look = f"border-left:4px solid {BLUE};padding-left:0.8em;max-width:68em"
        return {"text/plain": repr(self), "text/html": f'<div style="{look}">{html}</div>'}, {}

    def close(self) -> None:
        if self.comm is not None:
            lifetime.close_parts(self)
            super().close()


class Practice(Exercise):
    """A practice problem with its buttons, from `slr.practice`.

    Attributes
    ----------
    problem : Problem
        The problem on show. Another replaces it.
    seed : int
        Its number. The same topic and seed give it again.
    """

    def __init__(self, topic: Topic, seed: int) -> None:
        self._topic, self.seed = topic, seed
        # For each problem that was tried: whether every part was right first time, with no help.
        self._clean: dict[int, bool] = {}
        self._is_over = False
        super().__init__(*self._dealt())
        self._write_footer()

    def _dealt(self) -> tuple[str, Problem]:
        self._now, version = self._topic.deal(self.seed)
        return self._topic.title(self._now), self._now.version(version)

    def _actions(self) -> dict[tuple[str, str], Callable[[], None]]:
        more = {("Hint", "lightbulb-o"): self._hint, ("Working", "list-ol"): self._working}
        return super()._actions() | more | {("Another", "refresh"): self._another}

    def _check(self) -> None:
        super()._check()
        outcomes = {part.outcome for part in self._parts}
        if "wrong" in outcomes or outcomes == {"right"}:
            self._settle("wrong" not in outcomes, is_over=outcomes == {"right"})

    def _hint(self) -> None:
        unhinted = [part for part in self._parts if not part.is_hinted]
        for part in ([part for part in unhinted if part.outcome != "right"] or unhinted)[:1]:
            part.show_hint()
        self._settle(False, is_over=False)

    def _working(self) -> None:
        for part in self._parts:
            part.show_working()
        self._settle(False, is_over=True)

    def _another(self) -> None:
        self.seed, self._is_over = self.seed + 1, False
        self._show(*self._dealt())
        self._write_footer()

    def _settle(self, is_clean: bool, *, is_over: bool) -> None:
        self._clean.setdefault(self.seed, is_clean)
        self._is_over |= is_over
        self._write_footer()

    def _write_footer(self) -> None:
        words = [f"Problem {self.seed}."]
        if self._is_over and self._topic.is_mixed:
            words.append(f"This one was from {section_text(self._now.section)}.")
        elif not self._is_over and has_numbers(self.problem):
            words.append(DIGITS)
        if self._clean:
            words.append(f"Right first time, unaided: {sum(self._clean.values())} of {len(self._clean)}.")
        self._footer.value = f'<span style="opacity:0.8">{escape(" ".join(words))}</span>'
