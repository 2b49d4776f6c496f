"""One piece of advice, and what its words have in common."""

from dataclasses import dataclass, field, replace

from slrteach.diagnosis.calls import Call
from slrteach.diagnosis.subject import Subject
from slrteach.hints.helpful import Helpful
from slrteach.sections import reading

Rung = str | float


@dataclass(frozen=True, repr=False)
class Advice(Helpful):
    """One thing to do, and why. `transformation` and `rows` are arguments for `fit.transform` and `fit.without`."""

    action: str
    reason: str
    sections: tuple[str, ...] = ()
    code: str = ""
    transformation: dict[str, Rung] = field(default_factory=dict)
    kind: str = field(default="", kw_only=True)
    rows: tuple[int, ...] = field(default=(), kw_only=True)
    # Takes what was diagnosed, and returns what `code` would. None if the code only draws, or there is none.
    remedy: Call | None = field(default=None, kw_only=True, compare=False)

    def __repr__(self) -> str:
        code = self.code and f"In Python: {self.code}."
        return " ".join(filter(None, [self.action, self.reason, code, reading(self.sections)]))


def doing(call: Call | None, advice: Advice) -> Advice:
    return advice if call is None else replace(advice, code=call.code, remedy=call)


def share_of_sse(subject: Subject, left: float) -> str:
    share = 1 - left / subject.line.sse
    return "nearly all of SSE" if share > 0.99 else f"about {share:.0%} of SSE"


def look_at_shape(subject: Subject) -> str:
    return "slr.plot.residuals(fit)" if subject.applied else "slr.plot.lowess(slr.lowess(fit))"
