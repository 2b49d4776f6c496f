"""The one widget behind every explorer: controls above, a picture, and the verdict in words below."""

import time
from dataclasses import dataclass, replace
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes

from slrteach.display.text import cell, escape_figures
from slrteach.errors import DataError
from slrteach.explore.engine import lifetime
from slrteach.explore.engine.ahead import DrawnAhead, Position
from slrteach.explore.engine.canvas import Canvas, Painter, captioned
from slrteach.explore.engine.controls import button, tidied
from slrteach.explore.engine.scene import Scene, Verdict, no_answer
from slrteach.explore.engine.still import WithStillPicture
from slrteach.explore.engine.threads import one_at_a_time, spare_running_cells
from slrteach.files import write_new
from slrteach.plot.style import GREY, ORANGE, PIXELS_PER_INCH, figure_size, type_scale

# Four lines, or more in a narrow window. It depends on the width alone, never on the words.
ROOM_FOR_WORDS = "clamp(5.7em, 14em - 15cqw, 12em)"
QUICK_SECONDS = 0.15


@dataclass(frozen=True)
class _Frame:
    result: Any
    verdict: Verdict
    paint: Painter
    overlay: str


def _nothing(axes: list[Axes]) -> None:
    """Leave the background bare."""


class Explorer(WithStillPicture):
    """A picture with controls and a verdict in words, as each function in `slr.explore` makes.

    Put it on the last line of a cell to show it. Its Save button writes the picture and its
    words to a new PNG file beside the notebook. The manual's page docs/plots.md lists the
    explorers.

    Attributes
    ----------
    controls : dict
        Each slider, menu or tick box, by name. Read or move one by its value, as in
        `controls["alpha"].value = 0.1`.
    result : object or None
        What it shows now; the function that made the explorer says what that holds. None at
        a position with no answer.
    text : str
        The figures and the verdict that stand under the picture.
    picture : Image widget
        Its `.value` is the panels as the bytes of a PNG file, and follows the controls.
        Asking for it makes each later move slower.
    readout : HTML widget
        Internal: what shows `text`.

    Methods
    -------
    set(**values)
        Move several controls at once, as in `set(split=40, alpha=0.01)`.
    reset()
        Put every control back where it started.
    """

    _kind = "explorer"

    def __init__(self, scene: Scene, controls: dict[str, widgets.ValueWidget]) -> None:
        self._scene, self.controls, self._paused = scene, controls, False
        self._start = self._values()
        self._ahead: DrawnAhead[_Frame] = DrawnAhead()
        self.result = self._first = scene.compute(**self._start)
        width, height = figure_size(2 if scene.wide else scene.panels)
        self._size = width, height * scene.height
        pixels = [round(side * PIXELS_PER_INCH) for side in self._size]
        # A fixed shape and a fixed height for the words keep the page from jumping during a drag.
        shape = {"width": "100%", "max_width": f"{pixels[0]}px", "height": "auto", "margin": "2px 0"}
        self._image_options = {"format": "png", "width": pixels[0], "height": pixels[1], "layout": shape}
        self._picture: widgets.Image | None = None
        stacked = {"grid_area": "1 / 1", "margin": "0", "width": "100%", "height": "auto"}
        self._background = widgets.Image(**self._image_options | {"layout": stacked})
        self._overlay = widgets.HTML(layout=stacked)
        one_column = shape | {"grid_template_columns": "minmax(0,1fr)"}
        layers = widgets.GridBox([self._background, self._overlay], layout=one_column)
        self.readout = widgets.HTML(layout={"max_width": f"{max(pixels[0], 900)}px", "margin": "0"})
        self._type_scale = type_scale()
        self._first_answers: dict[Any, bool] = {}
        row = {"flex_flow": "row wrap", "grid_gap": "0 8px", "max_width": f"{max(pixels[0], 900)}px"}
        super().__init__([widgets.HBox([*controls.values(), *self._buttons()], layout=row), layers, self.readout])
        self.add_class("slrteach-explorer")
        spare_running_cells(self)
        with one_at_a_time:
            lifetime.replace_earlier_run(self)
            self._show(self._frame_of(self.result))
        if quiz := scene.quiz:
            # Observers run in order, so the old answer is gone before the new question is drawn.
            controls[quiz.question].observe(lambda _: setattr(controls[quiz.answer], "value", None), "value")
        for control in controls.values():
            control.observe(self._refresh, "value")

    def _buttons(self) -> list[widgets.Button]:
        buttons = [button("Reset", "undo"), button("Save", "camera")]
        buttons[0].on_click(lambda _: self.reset())
        buttons[1].on_click(lambda _: self._save())
        if (quiz := self._scene.quiz) and quiz.scored:
            question = self.controls[quiz.question]
            buttons.insert(0, button("Next plot", "arrow-right"))
            buttons[0].on_click(lambda _: setattr(question, "value", question.value % question.max + 1))
        return buttons

    def _save(self) -> None:
        """Put the picture and its words in a new file beside the notebook."""
        with one_at_a_time:
            verdict = self._verdict
            png = captioned(self._canvas().png(self._paint), [self._settings(), verdict.figures, verdict.sentence])
            try:
                said = f"Saved as '{write_new(self._scene.title, '.png', png)}', beside this notebook."
            except OSError as problem:
                said = f"The picture was not saved: {problem.strerror}."
            self._write(replace(verdict, sentence=f"{said} {verdict.sentence}"))

    @property
    def picture(self) -> widgets.Image:
        """The panels as one PNG, in `.value`, which follows the controls. Asking for it makes each move slower."""
        with one_at_a_time:
            if self._picture is None:
                self._picture = widgets.Image(value=self._canvas().png(self._paint), **self._image_options)
            return self._picture

    def reset(self) -> None:
        """Put every control back where it started."""
        self.set(**self._start)

    def set(self, **values: Any) -> None:
        """Move several controls at once, and draw the picture once.

        Parameters
        ----------
        **values : number, str or bool
            The new value of each control to move, by its name in `controls`, as in
            `set(split=40, alpha=0.01)`. A slider that is sent past its end stops there.
        """
        if unknown := set(values) - set(self.controls):
            raise DataError(f"There is no control '{unknown.pop()}'. Choose from: {', '.join(self.controls)}.")
        with one_at_a_time:
            self._paused = True
            try:
                for name, value in values.items():
                    self.controls[name].value = value
            finally:
                self._paused = False
            self._refresh()

    def _values(self, **changed: Any) -> Position:
        values = {name: control.value for name, control in self.controls.items()} | changed
        # The browser's steps add up to values such as 0.30000000000000004.
        return {name: float(f"{v:.15g}") + 0.0 if isinstance(v, float) else v for name, v in values.items()}

    def _neighbours(self, change: Any) -> list[Position]:
        """One step on in the direction of this move, and one step back."""
        slider = change.owner
        if not hasattr(slider, "step"):
            return []
        name = next(name for name, control in self.controls.items() if control is slider)
        step = slider.step if change.new > change.old else -slider.step
        values = (tidied(slider.value + move, slider.step) for move in (step, -step))
        return [self._values(**{name: value}) for value in values if slider.min <= value <= slider.max]

    def _drawing(self) -> tuple[Scene, Canvas]:
        """All that is needed to draw frames with no widget, as the website does."""
        return self._scene, self._canvas()

    def _canvas(self) -> Canvas:
        return lifetime.canvas_of(self, self._new_canvas)

    def _new_canvas(self) -> Canvas:
        scene = self._scene
        canvas = Canvas(self._size, (scene.rows, scene.panels), lambda axes: scene.draw(axes, self._first), scene.stage)
        # Marks fit only their own canvas's background, and the type may have changed since the last one.
        self._background.value = canvas.png(_nothing)
        return canvas

    def _refresh(self, change: Any = None) -> None:
        with one_at_a_time:
            if self._paused:
                return
            began = time.monotonic()
            try:
                ready = self._ahead.take(self._values())
                self._show(ready or self._frame_at(self._values()))
            except DataError as problem:
                self._show_problem(no_answer(problem))
            except Exception as problem:  # otherwise it would go to a log that nobody reads
                self._show_problem(Verdict("Something went wrong", f"{type(problem).__name__}: {problem}", True))
            # With very large data, a frame that nobody asked for would keep the next move waiting.
            if change is not None and time.monotonic() - began < QUICK_SECONDS:
                self._ahead.plan(self._neighbours(change), self._frame_at)

    def _frame_at(self, position: Position) -> _Frame:
        with one_at_a_time:
            return self._frame_of(self._scene.compute(**position))

    def _frame_of(self, result: Any) -> _Frame:
        def paint(axes: list[Axes]) -> None:
            self._scene.draw(axes, result)

        return _Frame(result, self._scene.describe(result), paint, self._canvas().overlay(paint))

    def _show(self, frame: _Frame) -> None:
        self._overlay.value, self._paint, self.result = frame.overlay, frame.paint, frame.result
        self._say(self._with_score(frame.verdict))
        if self._picture is not None:
            self._picture.value = self._canvas().png(frame.paint)

    def _with_score(self, verdict: Verdict) -> Verdict:
        if not ((quiz := self._scene.quiz) and quiz.scored):
            return verdict
        now, answers = self._values(), self._first_answers
        if now[quiz.answer] is not None:
            answers.setdefault(now[quiz.question], not verdict.alarming)
        elif now == self._start:
            answers.clear()
        score = f" ({sum(answers.values())} of {len(answers)} right first time)" if answers else ""
        return replace(verdict, figures=verdict.figures + score)

    def _show_problem(self, verdict: Verdict) -> None:
        self._say(verdict)  # first, or the browser could draw a frame with neither marks nor the reason
        self._show(_Frame(None, verdict, _nothing, self._canvas().overlay(_nothing)))

    def _say(self, verdict: Verdict) -> None:
        self._verdict, self.text = verdict, f"{verdict.figures}\n{verdict.sentence}"
        self._kept_still = None
        self._write(verdict)

    def _write(self, verdict: Verdict) -> None:
        style = (
            f"font-size:{14 * self._type_scale:.0f}px;line-height:1.4;overflow-y:auto;padding-left:0.6em;"
            f"height:{ROOM_FOR_WORDS};border-left:5px solid {ORANGE if verdict.alarming else GREY}"
        )
        words = f"<b>{escape_figures(verdict.figures)}</b><br>{escape_figures(verdict.sentence)}"
        status = f'<div role="status" style="{style}">{words}</div>'
        self.readout.value = f'<div style="container-type:inline-size">{status}</div>'

    def _settings(self) -> str:
        shown = ((c.description, getattr(c, "label", None) or cell(c.value)) for c in self.controls.values())
        return ", ".join(f"{name} = {value}" for name, value in shown if name)

    def __repr__(self) -> str:
        return f"{self._scene.title} ({self._settings()})\n{self.text}" if self.comm else "A closed explorer"

    def _still(self) -> tuple[bytes, int, list[str]]:
        with one_at_a_time:
            words = [self._verdict.figures, self._verdict.sentence, f"A still picture at {self._settings()}."]
            return self._canvas().png(self._paint), round(self._size[0] * PIXELS_PER_INCH), words

    def close(self) -> None:
        if self.comm is not None:
            self._ahead.take({})
            lifetime.drop_canvas(self)
            lifetime.close_parts(self)
            if self._picture is not None:
                lifetime.close_parts(self._picture)
                self._picture.close()
            super().close()
            # IPython's Out[] may still hold this explorer, so let go of everything large.
            self.children, self.controls, self.result, self._kept_still = (), {}, None, None
            del self._scene, self._first, self._paint, self._picture, self._background, self._overlay, self.readout
