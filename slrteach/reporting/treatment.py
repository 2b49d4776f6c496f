"""What is done to a line before it is diagnosed, as menus or flags give it, and how a piece of advice changes that."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from types import SimpleNamespace

from slrteach.diagnosis.calls import IT, PLAIN_LINE, Call, method
from slrteach.diagnosis.findings import Findings
from slrteach.diagnosis.remedies import Advice, Rung
from slrteach.display.text import listed
from slrteach.errors import DataError, warn
from slrteach.reporting.remedy_list import ADVISED, USUAL, Remedy
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.model import ApproximateModel, Model


def row_numbers(typed: str) -> list[int]:
    words = typed.replace(",", " ").replace(";", " ").split()
    if not all(word.isdecimal() for word in words):
        raise DataError(f"Give the rows to leave out by number, such as 3, 14. '{typed}' is not understood.")
    return sorted({int(word) for word in words})


@dataclass(frozen=True)
class Treatment:
    """Rows are left out first, then the scales change, and then the remedies go on in turn."""

    left_out: list[int] = field(default_factory=list)
    transformation: dict[str, Rung] = field(default_factory=dict)
    remedies: tuple[Remedy, ...] = ()
    order: str | None = None

    def _line_calls(self) -> Iterator[Call]:
        if self.left_out:
            yield method("without", self.left_out)
        if self.transformation:
            yield method("transform", **self.transformation)

    def code(self) -> list[str]:
        calls = [*self._line_calls(), *(remedy.call(self.order) for remedy in self.remedies)]
        return [f"fit = {call.code}" for call in calls]

    def apply(self, line: Fit) -> Fit | Model:
        fit: Fit | Model = line
        for call in self._line_calls():
            fit = call(fit)
        for earlier, remedy in zip((None, *self.remedies), self.remedies, strict=False):
            clashes = isinstance(fit, ApproximateModel) or (isinstance(fit, Model) and not remedy.stacks)
            if earlier and clashes and remedy.name != ADVISED:
                raise DataError(f"You cannot add {remedy.label} to {earlier.label}. Choose one or the other.")
            fit = remedy.call(self.order)(fit)
        return fit

    def warn_of_rows(self) -> None:
        if rows := sorted({*self.left_out, *(row for remedy in self.remedies for row in remedy.rows)}):
            named = listed([f"row {row}" for row in rows])
            warn(f"You left out {named}. Say so when you report this, and give the line with every row too.")

    def after(self, advice: Advice, diagnosis: Findings) -> "Treatment | None":
        """The treatment once the advice is taken, or None if it gives nothing to apply.

        Its call is unwrapped from the inside, each layer as a choice that the user could have made. If a layer is no
        such choice, the whole call goes on top as it is.
        """
        if (call := advice.remedy) is None:
            return None
        start = self
        if self._has_its_own_line and _unwraps(PLAIN_LINE.pattern, call.pattern):
            start, call = replace(self, remedies=()), _from_the_line(call)
        pattern, taken = call.pattern, start
        while pattern != IT:
            choices = taken._choices(advice, diagnosis)
            found = next((choice for choice in choices if _unwraps(choice[0], pattern)), None)
            if found is None:
                return replace(start, remedies=(*start.remedies, _as_advised(advice, call)))
            pattern, taken = pattern.replace(found[0], IT), found[1]
        return taken

    @property
    def _has_its_own_line(self) -> bool:
        return not any(remedy.is_new_line for remedy in self.remedies)

    def _choices(self, advice: Advice, diagnosis: Findings) -> Iterator[tuple[str, "Treatment"]]:
        """Each single change that the advice might be making: the pattern of its call, and its outcome."""
        order = diagnosis.order  # X's own dates, if no other was chosen
        for remedy in USUAL.values():
            if order is not None or not remedy.is_in_time:
                needed = order if remedy.is_in_time else self.order
                yield remedy.call(order).pattern, replace(self, remedies=(*self.remedies, remedy), order=needed)
        if not self._has_its_own_line:
            return
        for rows in (list(each.rows) for each in diagnosis.advice if each.rows):
            without = method("without", rows[0] if len(rows) == 1 else rows)
            yield without.pattern, replace(self, left_out=sorted({*self.left_out, *rows}))
        how = advice.transformation
        if how and not how.keys() & self.transformation and not any(each.uses_x for each in self.remedies):
            both = dict(sorted((self.transformation | how).items()))
            yield method("transform", **how).pattern, replace(self, transformation=both)


def _unwraps(inner: str, pattern: str) -> bool:
    """Does the call use the fit only by way of `inner`?"""
    return IT not in pattern.replace(inner, "")


def _from_the_line(call: Call) -> Call:
    """A call that begins by taking a remedy's plain line, as a call on that line."""
    return Call(call.pattern.replace(PLAIN_LINE.pattern, IT), lambda line: call(SimpleNamespace(fit=line)))


def _as_advised(advice: Advice, call: Call) -> Remedy:
    label, is_new_line = f"“{advice.action.removesuffix('.')}”", advice.kind in ("transform", "intercept")
    return Remedy(ADVISED, label, call, is_new_line=is_new_line, uses_x=True, rows=advice.rows)
