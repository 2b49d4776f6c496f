"""One rival to what is being diagnosed, and the scale on which all rivals are compared.

    score = (n − coefficients − ½) · ln(the subject's SSE / the rival's SSE) − price

The first part is twice the log-likelihood ratio, corrected for small samples. The price is a gain that chance alone
would seldom give. The subject scores 0.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from slrteach.diagnosis.check import Check
from slrteach.diagnosis.remedies import Advice, Rung
from slrteach.diagnosis.sampling import sample_of
from slrteach.diagnosis.subject import Subject
from slrteach.stats.distributions import chi2_beyond
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.model import Model

# Several rivals have a go, so each gets only this share of α.
SHARE_OF_ALPHA = 0.2
# Beyond this n a price grows in proportion, so that a rival must still take more than 1% off SSE.
LARGE_N = 500
_Option = TypeVar("_Option")


@dataclass(frozen=True, eq=False, kw_only=True)
class Explanation:
    # As in "This may only be an echo of ...".
    cause: str
    # In the units of the subject's `line`. With other errors, the SSE at which normal ones would be as likely.
    sse: float
    advise: Callable[[], Advice]
    # It counts only if one of these checks has a concern, or if it has a finding of its own for the first of them.
    answers: tuple[str, ...]
    finding: str = ""
    transformation: dict[str, Rung] = field(default_factory=dict)
    # A check that was not made, and that this rival shows to be needed.
    check: Callable[[], Check] | None = None
    # Does it change the shape or the spread smoothly along X?
    is_smooth: bool = False
    # A run of outliers at one end of X, or waves, can mimic almost any smooth fault, so they must leave nothing amiss.
    is_mimic: bool = False
    # The price allows for the parameters that it adds, and for the number of ways in which it could have been chosen.
    parameters: int = 1
    ways: float = 1
    # Among those that beat the subject, this is taken off its score: simple remedies come first.
    awkwardness: float = 0
    # The errors' spread at a point (x, y), as a multiple of its geometric mean, where that is not always 1.
    spread: Callable[[float, float], float] | None = None
    # A model whose residuals are what the explanation leaves unexplained, and how to bring it up.
    after: Callable[[], Fit | Model] | None = None
    remedied: str = "On the new scale"

    def shown_in(self, checks: dict[str, Check]) -> dict[str, Check]:
        """The checks, with what this rival has found and they had not."""
        name = self.answers[0]
        if self.check is not None:
            return checks | {name: self.check()}
        return checks | {name: checks[name].with_finding(self.finding)} if self.finding else checks

    def price(self, n: int, alpha: float) -> float:
        growth = 1 if self.answers == ("outliers",) else max(1, n / LARGE_N)  # a slip is as wrong among a million
        return chi2_beyond(SHARE_OF_ALPHA * alpha / self.ways, self.parameters) * growth

    def score(self, subject: Subject, alpha: float) -> float:
        line = subject.line
        ratio = line.sse / max(self.sse, line.n * line.rounding_noise**2)
        return max(subject.checked.df - self.parameters - 0.5, 1) * math.log(ratio) - self.price(line.n, alpha)


def best_of(options: Iterable[_Option], sse: Callable[[Fit, _Option], float], fit: Fit) -> tuple[_Option, float]:
    """The option with the least SSE in a sample of the rows, and its SSE in all of them."""
    sample = sample_of(fit)
    best = min(options, key=lambda option: sse(sample, option))
    return best, sse(fit, best)
