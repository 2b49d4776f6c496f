"""The menus that treat the line, kept in step with what is applied, and the way back to what was on show before."""

import re

import ipywidgets as widgets

from slrteach.display.text import listed
from slrteach.reporting.remedy_list import ADVISED, OWN_WEIGHTS, OWN_WEIGHTS_NAME, USUAL, Remedy
from slrteach.reporting.treatment import Treatment, row_numbers
from slrteach.workbench_ui import menus

NAMES = ("transform_x", "transform_y", "without", "order", "remedy")


class TreatmentMenus:
    def __init__(self, controls: dict[str, widgets.ValueWidget]) -> None:
        self._controls = controls
        self._remedies: tuple[Remedy, ...] = ()
        # Each treatment that has been on show for these data and columns. The last is the latest.
        self.history: list[Treatment] = []
        self.has_taken_advice = False

    def read(self) -> Treatment:
        value = {name: self._controls[name].value for name in NAMES}
        scales = {axis: how for axis in "xy" if (how := value[f"transform_{axis}"]) is not None}
        return Treatment(row_numbers(value["without"]), scales, self._remedies, value["order"])

    def set(self, treatment: Treatment) -> None:
        for axis in "xy":
            how = treatment.transformation.get(axis)
            menus.offer(self._controls[f"transform_{axis}"], menus.scales(axis.upper(), how), how)
        self._controls["without"].value = ", ".join(map(str, treatment.left_out))
        order = self._controls["order"]
        menus.offer(order, list(order.options), treatment.order)
        self._set_remedies(treatment.remedies)

    def _set_remedies(self, remedies: tuple[Remedy, ...]) -> None:
        self._remedies = remedies
        chosen = None if not remedies else remedies[0].name if len(remedies) == 1 else ADVISED
        own = [(" + ".join(remedy.label for remedy in remedies), ADVISED)] if chosen == ADVISED else []
        menus.offer(self._controls["remedy"], [*menus.REMEDIES, *own], chosen)

    def changed(self, name: str) -> None:
        """The user has moved one menu. What the advice spelt out was for the old scale and the old time order."""
        if name == "remedy":
            chosen = self._controls["remedy"].value
            self._set_remedies((USUAL[chosen],) if chosen in USUAL else ())
        elif name != "without":
            is_timeless = self._controls["order"].value is None
            kept = (each for each in self._remedies if each.name != ADVISED and not (each.is_in_time and is_timeless))
            self._set_remedies(tuple(kept))

    def start_again(self) -> None:
        """For other data or columns. Scales and rows stay only if they are the user's own choice."""
        if self.has_taken_advice:
            self.set(Treatment(order=self._controls["order"].value))
        self._set_remedies(())
        self.history, self.has_taken_advice = [], False

    def remember(self, treatment: Treatment) -> None:
        if [treatment] != self.history[-1:]:
            self.history.append(treatment)

    def applied(self, treatment: Treatment) -> str:
        """In words, or nothing for the plain line."""
        rows = treatment.left_out
        parts = [f"{'row' if len(rows) == 1 else 'rows'} {listed([*map(str, rows)])} left out"] if rows else []
        parts += [self._controls[f"transform_{axis}"].label for axis in treatment.transformation]
        parts += [remedy.label for remedy in treatment.remedies]
        return f"Applied so far: {'; '.join(parts)}." if parts else ""


def for_the_menu(message: str) -> str:
    return re.sub(OWN_WEIGHTS, f"“{USUAL[OWN_WEIGHTS_NAME].label}” in the Remedy menu", message)
