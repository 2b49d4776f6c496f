"""The judgement on one assumption, and the tests that it rests on."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.text import number, p_equals
from slrteach.errors import DataError
from slrteach.sections import reading
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest

# "slight" is a departure that is significant only because the sample is large.
Verdict = Literal["concern", "slight", "no evidence", "not checked"]
_Test = TypeVar("_Test", bound=HypothesisTest)


@frozen
class Check(Result):
    """The verdict on one assumption, from a diagnosis's `checks`.

    Taught in section 8.2 (Every check at once).

    Attributes
    ----------
    title : str
        What was checked.
    verdict : str
        "concern", "slight" (significant, but small beside the scatter), "no evidence" or
        "not checked". No evidence is not proof that the assumption holds.
    evidence : list of str
        A line for each test or finding, and for a test that could not be run. Empty if
        nothing was checked.
    meaning : str
        What the verdict means for these data, or why the check could not be made.
    remedy : str
        What to try for this fault alone. The diagnosis's `advice` weighs all the checks
        together. It is empty if the advice or an earlier check has already said it.
    tests : dict
        The result of each test that was run, under a name such as "breusch_pagan".
    sections : tuple of str
        The numbers of the course's sections to read.
    smallest_pvalue : float
        Internal: for choosing the advice.

    Methods
    -------
    with_finding(finding)
        Internal: adds what a rival model has shown.
    with_hidden(hidden, row)
        Internal: adds what the same check finds once a row is left out.
    """

    title: str
    verdict: Verdict
    evidence: list[str]
    tests: dict[str, HypothesisTest]
    meaning: str
    remedy: str
    sections: tuple[str, ...]

    @property
    def smallest_pvalue(self) -> float:
        return min((test.pvalue for test in self.tests.values()), default=0.0)

    def with_finding(self, finding: str) -> "Check":
        """The check, once a rival model has shown a fault that its tests are not built to find."""
        check = replace(self, evidence=[*self.evidence, finding])
        if self.verdict == "concern":
            return check
        meaning = "A rival model fits far better than chance would allow, which the usual tests can miss."
        return replace(check, verdict="concern", meaning=meaning, remedy="See the advice, and look at the plots.")

    def with_hidden(self, hidden: "Check", row: str) -> "Check":
        """The check, once it has found a fault with one row left out."""
        evidence = [f"Without {row}: {line}" for line in hidden.evidence if ": not run" not in line]
        meaning = f"One point hides a fault. Without {row}, {hidden.meaning[0].lower()}{hidden.meaning[1:]}"
        return replace(
            self, verdict="concern", evidence=self.evidence + evidence, meaning=meaning, remedy=hidden.remedy
        )

    def _summary(self) -> Summary:
        conclusion = " ".join([*(f"{line.rstrip('.')}." for line in self.evidence), self.meaning])
        return Summary(
            f"{self.title}: {self.verdict}", conclusion, note=f"{self.remedy} {reading(self.sections)}".strip()
        )


@dataclass
class Inquiry:
    """A check while its evidence is being collected."""

    title: str
    sections: tuple[str, ...]
    evidence: list[str] = field(default_factory=list)
    tests: dict[str, HypothesisTest] = field(default_factory=dict)
    obstacles: list[str] = field(default_factory=list)

    def run(self, key: str, label: str, test: Callable[[], _Test]) -> _Test | None:
        """Run a test and record its result, or the reason why these data do not allow it."""
        try:
            result = test()
        except DataError as problem:
            self.skip(label, str(problem))
            return None
        self.record(key, label, result)
        return result

    def record(self, key: str, label: str, test: HypothesisTest) -> None:
        self.tests[key] = test
        self.evidence.append(f"{label}: {test.symbol} = {number(test.statistic, 3)}, {p_equals(test.pvalue)}")

    def skip(self, label: str, reason: str) -> None:
        self.obstacles.append(reason)
        self.evidence.append(f"{label}: not run. {reason}")

    def conclude(self, verdict: Verdict, meaning: str, remedy: str) -> Check:
        return Check(
            title=self.title,
            verdict=verdict,
            evidence=self.evidence,
            tests=self.tests,
            meaning=meaning,
            remedy=remedy,
            sections=self.sections,
        )

    def nothing_found(self, meaning: str, remedy: str) -> Check:
        return self.conclude("no evidence", meaning, f"If the plot suggests otherwise, {remedy}")

    def slight(self, size: str) -> Check:
        meaning = f"So many points reveal even a tiny departure, and on average this one is small: {size}."
        remedy = "Judge by the plot, above all at the ends of X. A small fault can still spoil a very narrow interval."
        return self.conclude("slight", meaning, remedy)

    def not_checked(self, reason: str = "") -> Check:
        self.evidence = []
        return self.conclude("not checked", reason or self.obstacles[0], "")


def rejects(*tests: HypothesisTest | None) -> bool:
    return any(test is not None and test.reject for test in tests)


def disagreement(tests: dict[str, HypothesisTest | None]) -> str:
    """For two tests of one fault, given under the names that a sentence calls them."""
    finders = [name for name, test in tests.items() if rejects(test)]
    agree = len(finders) != 1 or any(test is None for test in tests.values())
    return "" if agree else f" Only {finders[0]} finds this, so see whether the plot agrees."
