"""The file that a platform imports: its own export, cut down to one column of marks and the students who have one.

An empty cell would erase a mark on the platform, and a column left in would bring back marks as old as the export.
"""

import csv
import io
import re
from collections import defaultdict
from dataclasses import dataclass

from slrteach.display.text import listed
from slrteach.errors import DataError
from slrteach.marking.gradebook import as_text, points
from slrteach.marking.grading import Grades
from slrteach.marking.roster import Roster

# A column that takes marks. Totals and other computed columns do not match.
_MARK_HEADINGS = {
    "Canvas": r".* \(\d+\)",
    "Moodle": r"Grade|(?!.*\btotal \(Real\)).* \(Real\)",
    "Blackboard": r".*\[Total Pts: (?P<points>[\d.,]+) Score\] *\|\d+",
}
# What each importer reads, and the names, by which the lecturer can check the file.
_KEPT_HEADINGS = {
    "Canvas": "Student|LastName|FirstName|ID|SIS User ID|SIS Login ID|Integration ID|Root Account|Section",
    "Moodle": r"Identifier|(Full|First|Last) name|Surname|Username|ID number|Email address|Maximum grade"
    r"|Last modified \(grade\)|Last downloaded from this course",
    "Blackboard": "Last Name|First Name|Username|Student ID",
}


@dataclass(frozen=True)
class Column:
    position: int
    heading: str
    # What the platform marks it out of, if its export says.
    points: float | None


def choose_column(roster: Roster, wanted: str | None) -> Column:
    if not roster.platform:
        raise DataError(
            "--upload needs --roster to be the gradebook export of Canvas, Moodle or Blackboard, with English headings "
            "and a column for this homework. This one is read as a plain list."
        )
    columns = _columns(roster)
    if not columns:
        raise DataError(f"No column of this {roster.platform} export takes marks. Add one there, and export it again.")
    fitting = columns
    if wanted is not None:
        word = wanted.strip().casefold()
        titled = [one for one in columns if word in (one.heading.casefold(), _title(one.heading).casefold())]
        fitting = titled or [one for one in columns if word in one.heading.casefold()]
    if len(fitting) == 1:
        return fitting[0]
    options = ", ".join(f'"{one.heading}"' for one in fitting or columns)
    problem = "Several columns could take the marks" if fitting else f"No column for marks is called '{wanted}'"
    raise DataError(f"{problem}. Which should? Add --column and enough of its name, from: {options}.")


def _title(heading: str) -> str:
    return re.sub(r"^Assignment: | \(\w+\)$| \[Total Pts.*", "", heading)


def _columns(roster: Roster) -> list[Column]:
    columns, headings = [], [heading.casefold() for heading in roster.headings]
    for position, heading in enumerate(roster.headings):
        if not (match := re.fullmatch(_MARK_HEADINGS[roster.platform], heading)):
            continue
        most = match.groupdict().get("points", "")
        if roster.platform == "Canvas" and roster.about:
            most = roster.about[0][position]
        elif "maximum grade" in headings:
            most = roster.people[0].row[headings.index("maximum grade")]
        if re.fullmatch(r"(\d+([.,]\d+)?)?", most):  # Canvas has "(read only)" here for a computed column.
            columns.append(Column(position, heading, float(most.replace(",", ".") or 0) or None))
    return columns


def upload(grades: Grades, roster: Roster, column: Column) -> tuple[bytes, list[str]]:
    """The file, and what the lecturer should know before importing it."""
    if grades.main is None:
        raise DataError("These notebooks answer several assignments. For --upload, mark one assignment at a time.")
    kept = [k for k, name in enumerate(roster.headings) if re.fullmatch(_KEPT_HEADINGS[roster.platform], name, re.I)]
    kept = sorted([*kept, column.position])
    rows = [roster.headings, *roster.about]
    left_out = defaultdict(list)
    for result in grades.marked:
        assert result.person is not None
        assert result.score is not None
        row = result.person.row.copy()
        if result.assignment.name != grades.main:
            left_out[f"as it is not for {result.assignment.name}"].append(result.student)
        elif result.waiting:
            left_out["until you have marked or confirmed them on the marking page"].append(result.student)
        elif row[column.position].upper() == "EX":
            left_out["being excused"].append(result.student)
        else:
            scale = column.points / result.out_of if column.points and result.out_of else 1
            row[column.position] = points(scale * result.score)
            rows.append(row)
    out_of = points(next(result.out_of for result in grades.results if result.assignment.name == grades.main))
    count = len(rows) - 1 - len(roster.about)
    scaling = (
        f"scaled from {out_of} to its {points(column.points)} points"
        if column.points
        else f"out of {out_of}. The export does not give the column's maximum: if it is another, add --points"
    )
    said = [f"Left out of the upload, {why}: {listed(ids[:10], len(ids))}." for why, ids in left_out.items()]
    said.append(f'Marks in the upload: {count}, for "{column.heading}", {scaling}.')
    buffer = io.StringIO()
    is_blackboard = roster.platform == "Blackboard"
    writer = csv.writer(buffer, quoting=csv.QUOTE_ALL if is_blackboard else csv.QUOTE_MINIMAL)
    writer.writerows([as_text(row[k]) for k in kept] for row in rows)
    # Canvas would take a byte-order mark for part of the first heading.
    return buffer.getvalue().encode("utf-8-sig" if is_blackboard else "utf-8", "replace"), said
