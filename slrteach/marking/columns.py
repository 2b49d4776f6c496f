"""Find the column of a platform's export that is to take the marks."""

import re
from dataclasses import dataclass

from slrteach.errors import DataError
from slrteach.marking.roster import Roster

# A column that takes marks. Totals and other computed columns do not match.
_MARK_HEADINGS = {
    "Canvas": r".* \(\d+\)",
    "Moodle": r"Grade|(?!.*\btotal \(Real\)).* \(Real\)",
    "Blackboard": r".*\[Total Pts: (?P<points>[\d.,]+) (?:Score|Points)\] *\|\d+",
    "Brightspace": r".* Points Grade(?: <Numeric MaxPoints:(?P<points>[\d.,]+).*>)?",
}
_HOW_TO_SHOW_POINTS = {
    "Canvas": "publish the assignment there",
    "Moodle": "give the assignment a grade of the type Point, not a scale",
    "Blackboard": "set its column to show a score, not a percentage or a letter",
    "Brightspace": "give it a numeric grade item",
}
_SETTINGS = re.compile(r" <Numeric .*>| \[Total Pts.*\]")
_ADDED_TO_TITLE = re.compile(r"^Assignment: | \(\w+\)$| \[Total Pts.*| Points Grade.*")


@dataclass(frozen=True)
class Column:
    position: int
    heading: str
    # What the platform marks it out of, if its export says.
    points: float | None
    # Whether the lecturer named it. Otherwise it is our choice, and its marks may be another assignment's.
    is_named: bool

    @property
    def title(self) -> str:
        return _ADDED_TO_TITLE.sub("", self.heading)


def choose_column(roster: Roster, wanted: str | None) -> Column:
    if not roster.platform:
        raise DataError(
            "--upload needs --roster to be Moodle's grading worksheet, or a gradebook export of Canvas, Moodle, "
            "Blackboard or Brightspace with English headings. This one is read as a plain list."
        )
    word = (wanted or "").strip().casefold()
    columns = _columns(roster, word)
    if not columns:
        raise DataError(f"No column of this {roster.platform} export takes marks. {if_not_listed(roster)}")
    fitting = (
        [one for one in columns if word in (one.heading.casefold(), one.title.casefold())]
        or [one for one in columns if one.is_named]
        or [one for one in columns if word in _SETTINGS.sub(" ", one.heading).casefold()]
    )
    if len(fitting) == 1:
        return fitting[0]
    options = ", ".join(f'"{one.heading}"' for one in fitting or columns)
    problem = "Several columns could take the marks" if fitting else f"No column for marks is called '{wanted}'"
    advice = "" if fitting else f" {if_not_listed(roster)}"
    raise DataError(f"{problem}. Which should? Add --column and enough of its name, from: {options}.{advice}")


def if_not_listed(roster: Roster) -> str:
    return f"If the homework has no such column yet, {_HOW_TO_SHOW_POINTS[roster.platform]}, and export again."


def _columns(roster: Roster, word: str) -> list[Column]:
    most_at = roster.position("Maximum grade")
    if most_at is None and roster.position("Grade can be changed") is not None:
        return []  # A worksheet with no maximum has a scale, or no grade.
    columns = []
    for position, (heading, meaning) in enumerate(zip(roster.headings, roster.meanings, strict=True)):
        if not (match := re.fullmatch(_MARK_HEADINGS[roster.platform], meaning)):
            continue
        most = match.groupdict("").get("points", "")
        if roster.platform == "Canvas" and roster.about:
            most = roster.about[0][position]
        elif most_at is not None:
            most = roster.people[0].row[most_at]
        # The 2 in Canvas's number for Homework 1 does not name it, nor does HW 1 name HW 10.
        is_whole_word = re.search(rf"(?<![\w.]){re.escape(word)}(?!\.?\w)", _SETTINGS.sub(" ", heading).casefold())
        is_named = bool(word and (is_whole_word or word == heading.casefold()))
        if (points := number_in(most)) is not None or not most:  # Canvas has "(read only)" for a computed column.
            columns.append(Column(position, heading, points or None, is_named))
    return columns


def number_in(cell: str) -> float | None:
    """With any language's decimal mark, and in such as Blackboard's "Needs Grading(7.00)"."""
    found = re.search(r"(-?\d+)(?:[^\w\s](\d+))?", cell)
    return float(f"{found[1]}.{found[2] or 0}") if found else None
