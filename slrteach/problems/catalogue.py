"""Every kind of problem and every exercise, and which of them a topic means."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from numbers import Real

from slrteach.display.text import did_you_mean, in_few_words, listed
from slrteach.errors import DataError
from slrteach.problems.kind import Kind, dealt
from slrteach.problems.problem import Exercises, Problem
from slrteach.problems.views import title_of

# A chapter's modules are named after its notebook. Chapter 8 has exercises, but no kinds of its own.
CHAPTERS = (
    "start", "residuals", "tests", "lack_of_fit", "box_cox", "remedies", "simultaneous_inference", "further_topics",
    "your_own_data",
)  # fmt: skip
_EXAMPLES = 'as in slr.practice("2.3") for a section, slr.practice(2) for a chapter, or slr.practice() for the course'


@cache
def kinds_of(chapter: int) -> list[Kind]:
    found = vars(import_module(f"slrteach.problems.kinds.{CHAPTERS[chapter]}")).values()
    kinds = [one for one in found if isinstance(one, Kind)]
    return sorted(kinds, key=lambda one: (int(one.section.partition(".")[2]), one.asks_for_judgement))


def all_kinds() -> list[Kind]:
    return [one for chapter in range(len(CHAPTERS) - 1) for one in kinds_of(chapter)]


@dataclass(frozen=True)
class Topic:
    """A mixed topic keeps each problem's title and section back until it has been tried."""

    name: str
    kinds: Sequence[Kind]
    is_mixed: bool

    def title(self, now: Kind) -> str:
        return f"Mixed practice from {self.name}" if self.is_mixed else title_of(now)

    def deal(self, seed: int) -> tuple[Kind, int]:
        """A kind and its version. Seeds in a row meet every kind before any comes back."""
        if self.is_mixed:
            return dealt(self.kinds, seed, self.name), seed + 1  # Version 1 stands in its own section.
        version, place = divmod(seed - 1, len(self.kinds))
        return self.kinds[place], version + 1


def find_topic(topic: object) -> Topic:
    if topic is None:
        return Topic("the course", all_kinds(), is_mixed=True)
    if isinstance(topic, bool) or not isinstance(topic, str | Real):
        raise DataError(f"The topic cannot be {in_few_words(topic)}. Name one {_EXAMPLES}.")
    name = str(topic).strip().casefold().replace(",", ".").removeprefix("section ").removeprefix("chapter ")
    chapter = name.partition(".")[0]
    if chapter not in map(str, range(len(CHAPTERS) - 1)):
        named = {one.name: one for one in all_kinds()}
        if name in named:
            return Topic(name, [named[name]], is_mixed=False)
        guess = did_you_mean(name, {one: one for one in named})
        raise DataError(f"There are no problems on {in_few_words(topic)}.{guess} Name a topic {_EXAMPLES}.")
    kinds = kinds_of(int(chapter))
    if name == chapter:
        return Topic(f"chapter {name}", kinds, is_mixed=True)
    if not (its_own := [one for one in kinds if one.section == name]):
        sections = listed([f'"{section}"' for section in dict.fromkeys(one.section for one in kinds)])
        raise DataError(f"Section {name} has no problems. In chapter {chapter} there are some on {sections}.")
    return Topic(f"section {name}", its_own, is_mixed=False)


def exercises_of(chapter: int) -> Exercises:
    return import_module(f"slrteach.problems.exercises.{CHAPTERS[chapter]}").EXERCISES


def find_exercise(chapter: object, number: int) -> Problem:
    if str(chapter) not in map(str, range(len(CHAPTERS))):
        raise DataError("An exercise needs its chapter's number first, as in slr.practice(2, exercise=5).")
    if number not in (exercises := exercises_of(int(str(chapter)))):
        checked = listed([*map(str, exercises)])
        raise DataError(f"There is no box for exercise {number}. In chapter {chapter} there are boxes for {checked}.")
    return Problem("", exercises[number]())
