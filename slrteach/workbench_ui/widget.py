"""The workbench: menus above, the first piece of advice, and the rest in tabs."""

import os
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import pandas as pd

from slrteach.errors import DataError, gathered_warnings
from slrteach.explore.engine import lifetime
from slrteach.explore.engine.still import WithStillPicture
from slrteach.explore.engine.threads import spare_running_cells
from slrteach.reader import READING_OPTIONS
from slrteach.reporting import panel, views
from slrteach.reporting.overview import Diagnosis
from slrteach.reporting.reading import notes_not_given, notes_on_data
from slrteach.reporting.saving import save_report
from slrteach.reporting.treatment import Treatment
from slrteach.workbench_ui import menus, panes, treatment_menus
from slrteach.workbench_ui.recipe import Recipe
from slrteach.workbench_ui.sources import Example, File, Source, Upload, examples, files_near

TABS = ("Plots", "Advice", "Checks", "Estimates", "Table", "Code", "Save")
_PANES = ("status", "refusal", "notes", "plots", "advice", "checks", "estimates", "table", "code", "saved")


class Workbench(WithStillPicture):
    """The menus, plots and advice that `slr.workbench` makes.

    Taught in section 8.5 (The workbench).

    Attributes
    ----------
    result : Diagnosis or None
        The diagnosis on show, as `slr.diagnose` gives it. None while there is none, as
        before X and Y are chosen.
    code : str
        The lines of Python that repeat your choices, as in the Code tab.
    text : str
        The headline above the tabs, and the lines under it.
    controls : dict
        Each menu, box and button, by name. Choose by setting a value, as in
        `controls["transform_y"].value = "log"`.

        - The data: "data", "upload" and "refresh".
        - The analysis: "x", "y", "transform_x", "transform_y", "order", "alpha", "without"
          and "remedy".
        - The advice: "apply" and "undo". Press one as in `controls["apply"].click()`.
        - The options of `slr.read_table`: "sep", "decimal", "header", "dayfirst", "sheet",
          "encoding", "missing" and "dates".
        - Saving: "report" (the file's name), "replace" and "save".
    """

    _kind = "workbench"

    def __init__(self, first: Source, folder: Path) -> None:
        self.controls = menus.new_controls()
        self._treatment = treatment_menus.TreatmentMenus(self.controls)
        self.result: Diagnosis | None = None
        self.code = self.text = ""
        self._folder, self._own_sources = folder, [first]
        self._table: pd.DataFrame | None = None
        self._reading_notes: list[str] = []
        self._notes: list[str] = []
        self._said = ""
        self._lock, self._busy = threading.RLock(), False
        self._problem, self._awaiting_columns = "", False
        self._panes = {name: widgets.HTML() for name in _PANES}
        super().__init__(self._arranged(), layout={"max_width": "940px"})
        self.add_class("slrteach-workbench")
        spare_running_cells(self)
        lifetime.replace_earlier_run(self)
        self._guarded(lambda: self._open(first))()
        self._connect()

    def _arranged(self) -> list[widgets.Widget]:
        def row(*names: str) -> widgets.HBox:
            return menus.row(*(self.controls[name] for name in names))

        pane, say = self._panes, widgets.HTML
        self._reading_box = widgets.VBox([say("If a note asks for an option, set it here."), row(*READING_OPTIONS)])
        pages = [
            pane["plots"],
            pane["advice"],
            pane["checks"],
            pane["estimates"],
            widgets.VBox([pane["table"], self._reading_box]),
            pane["code"],
            widgets.VBox([row("report", "save", "replace"), pane["saved"]]),
        ]
        self._tabs = widgets.Tab(pages, layout={"margin": "0"})
        for place, title in enumerate(TABS):
            self._tabs.set_title(place, title)
        pane["status"].layout.flex = "1 1 0"
        buttons = widgets.HBox([self.controls["apply"], self.controls["undo"]], layout={"flex": "none"})
        return [
            row("data", "upload", "refresh"),
            say(f'{panes.STYLE}<div style="opacity:0.8;font-size:0.9em">{panes.UPLOAD_HINT}</div>'),
            row("x", "transform_x", "y", "transform_y"),
            row("order", "alpha", "without", "remedy"),
            widgets.HBox([pane["status"], buttons], layout={"align_items": "center"}),
            pane["refusal"],
            pane["notes"],
            self._tabs,
        ]

    def _connect(self) -> None:
        controls = self.controls
        controls["data"].observe(self._guarded(lambda: self._open(controls["data"].value)), "value")
        controls["upload"].observe(self._guarded(self._take_upload), "value")
        for name in READING_OPTIONS:
            controls[name].observe(self._guarded(self._read), "value")
        for name in ("x", "y"):
            controls[name].observe(self._guarded(self._change_columns), "value")
        for name in treatment_menus.NAMES:
            controls[name].observe(self._guarded(partial(self._change_treatment, name)), "value")
        controls["alpha"].observe(self._guarded(self._analyse), "value")
        controls["apply"].on_click(self._guarded(self._apply_advice))
        controls["undo"].on_click(self._guarded(self._undo))
        controls["refresh"].on_click(self._guarded(self._look_for_files))
        controls["save"].on_click(self._guarded(self._save))

    def _guarded(self, action: Callable[[], None]) -> Callable[..., None]:
        """A callback that ignores the changes that it makes itself, and shows its errors where they can be seen."""

        def callback(_event: object = None) -> None:
            with self._lock:
                if self._busy:
                    return
                self._busy = True
                try:
                    action()
                except DataError as problem:
                    self._show_nothing("No diagnosis yet", str(problem), alarming=True)
                except Exception as problem:
                    self._show_nothing("Something went wrong", f"{type(problem).__name__}: {problem}", alarming=True)
                finally:
                    self._busy = False

        return callback

    @property
    def _source(self) -> Source:
        return self.controls["data"].value

    def _list_sources(self, chosen: Source) -> None:
        sources = dict.fromkeys([*files_near(self._folder), *self._own_sources, chosen])
        listed = [*(source for source in sources if not isinstance(source, Example)), *examples()]
        menus.offer(self.controls["data"], [(source.label, source) for source in listed], chosen)

    def _look_for_files(self) -> None:
        self._list_sources(self._source)
        self._read()

    def _take_upload(self) -> None:
        for name, content in menus.uploaded(self.controls["upload"]):
            upload = Upload(Path(name).name, content)
            self._own_sources = [upload, *(other for other in self._own_sources if other.label != upload.label)]
            self._open(upload)

    def _open(self, source: Source) -> None:
        """Start afresh: options that suited the last file could misread this one."""
        self._list_sources(source)
        self._table = None
        for name in (*READING_OPTIONS, "x", "y", *treatment_menus.NAMES):
            control = self.controls[name]
            if isinstance(control, widgets.Text):
                control.value = ""
            elif control.options:
                control.index = 0
        if source is not self._own_sources[0]:
            menus.forget_uploads(self.controls["upload"])
        self.controls["report"].value = f"{Path(source.name).stem} report.html"
        self._reading_box.layout.display = "none" if isinstance(source, Example) else None
        self._read(source.usual_columns if isinstance(source, Example) else {})

    def _reading_options(self) -> dict[str, Any]:
        values = {name: menus.option_value(name, self.controls[name]) for name in READING_OPTIONS}
        return {name: value for name, value in values.items() if value is not None}

    def _read(self, usual_columns: dict[str, str] | None = None) -> None:
        earlier, self._table, self._reading_notes, self._problem = self._table, None, [], ""
        try:
            with gathered_warnings() as self._reading_notes:
                self._table = self._source.read(self._reading_options())
        except DataError as problem:
            self._problem = str(problem)
        finally:
            self._panes["table"].value = "" if self._table is None else panes.preview(self._table)
            columns = [] if self._table is None else [(str(name), name) for name in self._table.columns]
            for name, blank in (("x", "choose…"), ("y", "choose…"), ("order", "none")):
                menu = self.controls[name]
                menus.offer(menu, [(blank, None), *columns], (usual_columns or {}).get(name, menu.value))
            if earlier is None or not earlier.equals(self._table):
                self._treatment.start_again()
        self._awaiting_columns = None in (self.controls["x"].value, self.controls["y"].value)
        if self._awaiting_columns or usual_columns:
            self._tabs.selected_index = TABS.index("Table" if self._awaiting_columns else "Plots")
        self._analyse()

    def _change_columns(self) -> None:
        self._treatment.start_again()
        self._analyse()

    def _change_treatment(self, name: str) -> None:
        self._treatment.changed(name)
        if self.controls["remedy"].value is None:
            self._analyse()
        else:
            self._attempt()

    def _apply_advice(self) -> None:
        if self.result and (advised := self._treatment.read().after(self.result.advice[0], self.result)):
            self._treatment.set(advised)
            self._treatment.has_taken_advice |= self._attempt()

    def _attempt(self) -> bool:
        """If the data refuse a remedy, the menus go back to what is still on show."""
        try:
            self._analyse()
        except DataError as problem:
            message = treatment_menus.for_the_menu(str(problem))
            if self.result is None:
                raise DataError(message) from None
            self._treatment.set(self._treatment.history[-1])
            self._refuse("That cannot be applied, so nothing has changed", message)
            return False
        return True

    def _undo(self) -> None:
        if self._earlier():
            self._treatment.history = self._earlier()
            self._treatment.set(self._treatment.history[-1])
            self._analyse()

    def _earlier(self) -> list[Treatment]:
        """A choice that gave no diagnosis is not in the history."""
        return self._treatment.history[: None if self.result is None else -1]

    def _recipe(self) -> Recipe:
        x, y, alpha = (self.controls[name].value for name in ("x", "y", "alpha"))
        return Recipe(self._source, self._reading_options(), x, y, self._treatment.read(), alpha)

    def _analyse(self) -> None:
        if self._table is None:
            return self._show_nothing("The file could not be read", self._problem, alarming=True)
        recipe = self._recipe()
        if recipe.x is None or recipe.y is None:
            return self._show_nothing("Choose X and Y", "X is the predictor. Y is the response that it should explain.")
        with gathered_warnings() as notes:
            diagnosis = recipe.follow(self._table)
        self._plots = panel.picture(diagnosis)
        self._panes["plots"].value = panes.picture(self._plots)
        self._treatment.remember(recipe.treatment)
        self._show(diagnosis, recipe.code(), notes)
        details = filter(None, [views.title(diagnosis), self._treatment.applied(recipe.treatment)])
        self._say(diagnosis.conclusion, *details, alarming=bool(diagnosis.concerns))
        if self._awaiting_columns:
            self._tabs.selected_index, self._awaiting_columns = TABS.index("Plots"), False

    def _show(self, diagnosis: Diagnosis | None, code: str, notes: list[str]) -> None:
        notes = [*self._reading_notes, *notes]
        self.result, self.code = diagnosis, code
        self._notes = notes if diagnosis is None else notes_on_data(diagnosis, notes)
        others = [] if self._table is None else notes_not_given(self._table, self._notes)
        how_read = "" if diagnosis is None else views.file_html(diagnosis)
        self._panes["notes"].value = how_read + panes.notices(self._notes, others)
        self._panes["advice"].value = "" if diagnosis is None else views.advice_html(diagnosis)
        self._panes["checks"].value = "" if diagnosis is None else views.checks_html(diagnosis)
        self._panes["estimates"].value = "" if diagnosis is None else views.estimates_html(diagnosis)
        self._panes["code"].value = code and panes.code(code)
        self._panes["saved"].value = self._panes["refusal"].value = ""
        self.controls["save"].disabled = diagnosis is None
        self.controls["apply"].disabled = diagnosis is None or diagnosis.advice[0].remedy is None
        self.controls["undo"].disabled = not self._earlier()

    def _show_nothing(self, headline: str, detail: str, *, alarming: bool = False) -> None:
        """An old picture must not stay beside new choices."""
        self._panes["plots"].value = ""
        self._show(None, "", [])
        self._say(headline, detail, alarming=alarming)

    def _say(self, *lines: str, alarming: bool) -> None:
        self.text = self._said = "\n".join(lines)
        self._kept_still = None
        self._panes["status"].value = panes.status(*lines, alarming=alarming)

    def _refuse(self, headline: str, reason: str) -> None:
        self.text, self._kept_still = f"{self._said}\n{headline}. {reason}", None
        self._panes["refusal"].value = panes.status(headline, reason, alarming=True)

    def _save(self) -> None:
        if self.result is None:
            return
        name, source = self.controls["report"].value.strip(), self._source
        if name and not name.lower().endswith((".html", ".htm")):
            name += ".html"
        try:
            save_report(
                self.result,
                name and self._folder / name,
                force=self.controls["replace"].value,
                how_to_force="tick the box",
                data_file=source.location if isinstance(source, File) else None,
                source=source.name,
                warnings=self._notes,
            )
        except DataError as problem:
            message = panes.status("Not saved", str(problem).replace(f"{self._folder}{os.sep}", ""), alarming=True)
        else:
            where = "Find it in JupyterLab's file list. To print it, download it and open it in your browser."
            message = panes.status(f"Saved {name}", where)
        self.controls["replace"].value = False  # permission to replace is for one save only
        self._panes["saved"].value = message

    def __repr__(self) -> str:
        return f"Workbench ({self._source.label})\n{self.text}" if self.comm else "A closed workbench"

    def _still(self) -> tuple[bytes, int, list[str]] | None:
        with self._lock:
            words = [*self.text.splitlines(), "This is a still picture."]
            return None if self.result is None else (self._plots.png, self._plots.width, words)

    def close(self) -> None:
        if self.comm is not None:
            lifetime.close_parts(self)
            super().close()
            # IPython's Out[] may still hold this workbench, so let go of the data.
            self.children, self.controls, self.result, self._table, self._own_sources = (), {}, None, None, []
            self._kept_still = None
            del self._reading_box, self._tabs, self._panes, self._treatment
