"""Stand-ins for three learning platforms: what each downloads and exports, and what it makes of a file sent back.

No live platform was used, and nothing here uses slrteach. The rules are taken from:

- Canvas, github.com/instructure/canvas-lms: lib/gradebook_exporter.rb (csv_data); lib/gradebook_importer.rb (header?,
  update_column_count, process_student); get_filename, where submissions are zipped; and the assignment's
  infer_comment_context_from_filename, for returned files.
- Moodle, github.com/moodle/moodle: mod/assign/feedback/offline/importgradeslib.php (the worksheet);
  grade/import/csv/classes/load_data.php (the gradebook); mod/assign/feedback/file/importziplib.php
  (is_valid_filename_for_import, for the names of files both ways).
- Blackboard's help page "Uploading or Downloading Grade Center Items for Working Offline": students go by username,
  columns by the number in the heading, commas need quotes, and tabs come as .xls. That page gives neither the
  headings nor the names of files. The headings follow exports in public repositories. The names follow real ones
  quoted there, and the example in github.com/jupyter/nbgrader, nbgrader/plugins/zipcollect.py.
"""

import csv
import io
import re
import zipfile
from dataclasses import dataclass


@dataclass(frozen=True)
class Pupil:
    id: str
    first: str
    last: str
    number: int

    @property
    def login(self):
        return f"u_{self.number}x"


def zip_of(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def table(rows, encoding="utf-8-sig", **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, **dialect).writerows(rows)
    return buffer.getvalue().encode(encoding)


def rows_of(content, encoding="utf-8-sig"):
    return list(csv.reader(io.StringIO(content.decode(encoding))))


class Canvas:
    flags, points, tells_late = ("--column", "formal"), 20, True

    def __init__(self, *, continental=False):
        self.continental = continental

    def file(self, pupil, name, attempt=1, late=False):
        who = re.sub(r"\W", "", f"{pupil.last}{pupil.first}").lower()
        return f"{who}_{'LATE_' * late}{pupil.number}_{pupil.number}0{attempt}_{name}"

    def export(self, pupils, late=()):
        decimal = ",00" if self.continental else ".00"
        who = ["LastName", "FirstName"] if self.continental else ["Student"]
        columns = ["Notes", "Residuals (501)", "Formal tests (502)", "Current Score", "Final Score (2027)"]
        blank = [""] * (len(who) + 4)
        rows = [
            [*who, "ID", "SIS User ID", "SIS Login ID", "Section", *columns],
            [*blank, "", "", "Manual Posting", "", ""],
            ["    Points Possible", *blank[1:], "", f"8{decimal}", f"20{decimal}", "(read only)", "(read only)"],
        ]
        for one in [*pupils, Pupil("", "Test", "Student", 99)]:
            name = [one.last, one.first] if self.continental else [f"{one.last}, {one.first}"]
            rows.append([*name, one.number, one.id, one.login, "STAT 302", "", f"7{decimal}", "", "", ""])
        return table(rows, delimiter=";" if self.continental else ",")

    def imported(self, content, pupils):
        header, *rows = rows_of(content, "utf-8")
        at = 2 if header[:2] == ["LastName", "FirstName"] else 1
        assert at == 2 or "Student" in header[0]
        assert header[at:] == ["ID", "SIS User ID", "SIS Login ID", "Section", "Formal tests (502)"]
        assert [row[-1][:2] for row in rows if "Points Possible" in row[0]] == ["20"]
        ids = {str(one.number): one.id for one in pupils}
        return {ids[row[at]]: float(row[-1]) for row in rows if "Points Possible" not in row[0]}

    def receiver(self, name, pupils, sent):
        user, attachment = [part for part in name.split("_") if part.isdigit()][:2]
        assert any(f"_{user}_{attachment}_" in file for file in sent)
        return next(one.id for one in pupils if one.number == int(user))


class Moodle:
    flags, points, tells_late = (), 100, True

    def file(self, pupil, name, attempt=1, late=False):
        return f"{pupil.first} {pupil.last}_{pupil.number}_assignsubmission_file/{'again ' * (attempt - 1)}{name}"

    def export(self, pupils, late=()):
        header = "Identifier,Full name,ID number,Email address,Status,Grade,Maximum Grade,Grade can be changed"
        rows = [[*header.split(","), "Last modified (submission)", "Last modified (grade)", "Feedback comments"]]
        for one in pupils:
            status = "Submitted for grading" + " - 2 hours 5 mins late" * (one in late)
            who = [f"Participant {one.number}", f"{one.first} {one.last}", one.id, f"{one.login}@example.org"]
            rows.append([*who, status, "", "100.00", "Yes", "-", "-", "An older comment."])
        return table(rows)

    def imported(self, content, pupils):
        header, *rows = rows_of(content)
        assert "Last modified (grade)" in header
        assert "Feedback comments" not in header  # It would replace whatever was written since the export.
        ids = {f"Participant {one.number}": one.id for one in pupils}
        return {ids[row[header.index("Identifier")]]: float(row[header.index("Grade")]) for row in rows}

    def receiver(self, name, pupils, sent):
        _, participant, kind, plugin, rest = name.split("_", 4)
        assert (kind, plugin) == ("assignsubmission", "file")
        assert rest.endswith(".html")
        return next(one.id for one in pupils if one.number == int(participant))


class MoodleGradebook(Moodle):
    flags, tells_late = ("--column", "Formal tests", "--points", "100"), False

    def export(self, pupils, late=()):
        header = ["First name", "Last name", "ID number", "Institution", "Department", "Email address"]
        header += ["Assignment: Formal tests (Real)", "Assignment: Formal tests again (Real)", "Course total (Real)"]
        rows = [[*header, "Last downloaded from this course"]]
        rows += [
            [p.first, p.last, p.id, "", "", f"{p.login}@example.org", "-", "5.00", "-", 1800000000] for p in pupils
        ]
        return table(rows, "utf-8")

    def imported(self, content, pupils):
        header, *rows = rows_of(content)
        assert [name for name in header if "(Real)" in name] == ["Assignment: Formal tests (Real)"]
        ids = {f"{one.login}@example.org": one.id for one in pupils}
        who, mark = header.index("Email address"), header.index("Assignment: Formal tests (Real)")
        return {ids[row[who]]: float(row[mark]) for row in rows}


class Blackboard:
    flags, points, tells_late = (), 18, False
    column = "Formal tests [Total Pts: 18 Score] |70231"

    def __init__(self, *, tabs=False):
        self.tabs = tabs

    def file(self, pupil, name, attempt=1, late=False):
        return f"HW_2_{pupil.login}_attempt_2027-02-{10 + attempt + 7 * late}-09-30-00_{name}"

    def export(self, pupils, late=()):
        total = "Total [Total Pts: up to 18 Score] |70001"
        rows = [
            ["Last Name", "First Name", "Username", "Student ID", "Last Access", "Availability", total, self.column]
        ]
        rows += [[p.last, p.first, p.login, p.id, "2027-02-11 09:00:00", "Yes", "", "Needs Grading"] for p in pupils]
        how = {"encoding": "utf-16", "delimiter": "\t"} if self.tabs else {}
        return table(rows, quoting=csv.QUOTE_ALL, **how)

    def imported(self, content, pupils):
        header, *rows = rows_of(content)
        assert content == table([header, *rows], quoting=csv.QUOTE_ALL)
        assert [name for name in header if "|" in name] == [self.column]
        ids = {one.login: one.id for one in pupils}
        return {ids[row[header.index("Username")]]: float(row[header.index(self.column)]) for row in rows}

    def receiver(self, name, pupils, sent):
        return name.partition("_")[0]
