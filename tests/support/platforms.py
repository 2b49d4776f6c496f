"""Stand-ins for four learning platforms: what each downloads and exports, and what it makes of a file sent back.

Nothing here uses slrteach. The rules are taken from:

- Canvas, github.com/instructure/canvas-lms: lib/gradebook_exporter.rb (csv_data); lib/gradebook_importer.rb (header?,
  update_column_count, process_student, gradeable?); lib/content_zipper.rb (get_filename); and the assignment's
  infer_comment_context_from_filename, for returned files.
- Moodle, github.com/moodle/moodle: mod/assign/gradingtable.php and mod/assign/feedback/offline/importgradeslib.php
  (the worksheet); grade/import/csv/classes/load_data.php (the gradebook); mod/assign/classes/downloader.php and
  mod/assign/feedback/file/importziplib.php (the names of files both ways). tests/marking/stored/moodle has what a
  real Moodle 4.5 wrote.
- Blackboard's help pages "Uploading or Downloading Grade Center Items for Working Offline" and, for Ultra, "Work
  Offline With Grade Data": students go by username, columns by the number in the heading, commas need quotes, and
  tabs come as .xls. They do not give the names of files, or a column's heading. The headings follow exports in public
  repositories. The names follow real ones quoted there, and the example in github.com/jupyter/nbgrader,
  nbgrader/plugins/zipcollect.py.
- Brightspace's help page "Importing grades": students go by OrgDefinedId or Username, a column ends in Points Grade,
  and names are not to be imported. The rest of its export, and the names of files, follow real ones quoted in public
  repositories.
"""

import csv
import io
import re
import zipfile
from dataclasses import dataclass

import nbformat
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from pypdf import PdfReader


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
        user, attachment = self._numbers(name)
        assert any(self._numbers(file) == [user, attachment] for file in sent)
        return next((one.id for one in pupils if self._number(one) == user), "a stranger")

    def name_given(self, name, sent):
        """A returned file takes the name of the one that was handed in."""
        user, attachment = self._numbers(name)
        return next(file.partition(f"_{user}_{attachment}_")[2] for file in sent if f"_{user}_{attachment}_" in file)

    def _number(self, pupil):
        return str(pupil.number)

    def _numbers(self, name):
        return [part for part in name.split("_") if part.isdigit()][:2]


class AnonymousCanvas(Canvas):
    def file(self, pupil, name, attempt=1, late=False):
        return f"{'LATE_' * late}anon_{self._number(pupil)}_{pupil.number}0{attempt}_{name}"

    def _number(self, pupil):
        """Five letters or digits, which may all be digits."""
        return f"{pupil.number:04}{'7x'[pupil.number % 2]}"

    def _numbers(self, name):
        first, *numbers = [part for part in name.split("_") if part != "LATE"]
        assert first == "anon"
        return numbers[:2]


# Worksheet's headings; then the word before a participant's number, submitted, draft, late, yes, no, 100, and a time.
LANGUAGES = {
    "English": (
        "Identifier|Full name|ID number|Email address|Status|Grade|Maximum Grade|Grade can be changed"
        "|Last modified (submission)|Last modified (grade)|Feedback comments",
        "Participant |Submitted for grading|Draft (not submitted)|2 hours 5 mins late|Yes|No|100.00|-",
    ),
    "German": (
        "ID|Vollständiger Name|ID-Nummer|E-Mail-Adresse|Status|Bewertung|Bestwertung|Bewertung kann geändert werden"
        "|Zuletzt geändert (Abgabe)|Zuletzt geändert (Bewertung)|Feedback als Kommentar",
        "Teilnehmer/in|Zur Bewertung abgegeben|Entwurf (nicht abgegeben)|2 Stunden zu spät|Ja|Nein|100,00"
        "|Donnerstag, 24. Dezember 2026, 15:34",
    ),
    # So that no list of translations could pass.
    "a made-up language": (
        "甲|乙|丙|丁|戊|己|庚|辛|壬|癸|子",
        "丑|寅卯|辰（巳）|午2未|申|酉|100۔00|2026年12月24日 15:34",
    ),
}


class Moodle:
    flags, points, tells_late = (), 100, True

    def __init__(self, language="English", *, without=(), is_blind=False):
        """`without` names the columns that the site does not show, in English."""
        headings, words = (part.split("|") for part in LANGUAGES[language])
        without = ("Full name", "ID number", "Email address") if is_blind else without
        english = LANGUAGES["English"][0].split("|")
        self.headings = {name: own for name, own in zip(english, headings, strict=True) if name not in without}
        self.participant, self.submitted, self.draft, self.late, self.yes, self.no, self.most, self.time = words
        self.is_blind = is_blind

    def file(self, pupil, name, attempt=1, late=False):
        who = re.sub(r"\W", "", self.participant) if self.is_blind else f"{pupil.first} {pupil.last}"
        return f"{who}_{pupil.number}_assignsubmission_file/{'again ' * (attempt - 1)}{name}"

    def export(self, pupils, late=(), drafts=(), locked=(), groups=None):
        rows = [{**self.headings, "Group": "Group" if self.yes == "Yes" else "Team"}]
        for one in pupils:
            status = (self.draft if one in drafts else self.submitted) + f" - {self.late}" * (one in late)
            who = [f"{self.participant}{one.number}", f"{one.first} {one.last}", one.id, f"{one.login}@example.org"]
            state = [status, "", self.most, self.no if one in locked else self.yes, self.time, "-", "An older comment."]
            rows.append(dict(zip(LANGUAGES["English"][0].split("|"), [*who, *state], strict=True)))
            if groups:
                rows[-1] |= {"Status": f"{status} -  - ", "Group": groups[one]}
        names = list(self.headings)
        if groups:
            names.insert(names.index("Grade"), "Group")
        return table([row[name] for name in names] for row in rows)

    def imported(self, content, pupils):
        header, *rows = rows_of(content)
        assert self.headings["Last modified (grade)"] in header
        assert self.headings["Feedback comments"] not in header  # It would replace whatever was written since.
        ids = {f"{self.participant}{one.number}": one.id for one in pupils}
        who, mark = (header.index(self.headings[name]) for name in ("Identifier", "Grade"))
        return {ids[row[who]]: float(row[mark]) for row in rows}

    def receiver(self, name, pupils, sent):
        _, participant, kind, plugin, rest = name.split("_", 4)
        assert (kind, plugin) == ("assignsubmission", "file")
        assert rest.endswith(".html")
        return next((one.id for one in pupils if one.number == int(participant)), "a stranger")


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
        return next((one.id for one in pupils if name.startswith(f"{one.id}_")), "a stranger")


class Brightspace:
    flags, points, tells_late = ("--column", "HW2"), 10, False
    column = "HW2 Points Grade <Numeric MaxPoints:10 Weight:5 Category:Homework CategoryWeight:20>"

    def __init__(self, *, in_folders=True, has_names=True):
        self.joint, self.has_names = "/" if in_folders else " - ", has_names

    def file(self, pupil, name, attempt=1, late=False):
        return f"{pupil.number}-80551 - {pupil.first} {pupil.last} - Feb {10 + attempt}, 2027 930 AM{self.joint}{name}"

    def export(self, pupils, late=()):
        others = ["HW1 Points Grade <Numeric MaxPoints:8>", "Homework Subtotal Numerator", "End-of-Line Indicator"]
        rows = [["OrgDefinedId", "Username", "Last Name", "First Name", self.column, *others]]
        rows += [[f"#{p.id}", f"#{p.login}", p.last, p.first, "", "7.5", "7.5", "#"] for p in pupils]
        return table(row if self.has_names else row[:2] + row[4:] for row in rows)

    def imported(self, content, pupils):
        header, *rows = rows_of(content)
        assert header == ["OrgDefinedId", "Username", self.column, "End-of-Line Indicator"]
        assert all(row[-1] == "#" for row in rows)
        ids = {f"#{one.id}": one.id for one in pupils}
        return {ids[row[0]]: float(row[2]) for row in rows}

    def receiver(self, name, pupils, sent):
        start = name.rpartition(self.joint)[0]
        assert any(file.startswith(start + self.joint) for file in sent)
        return next((one.id for one in pupils if start.startswith(f"{one.number}-")), "a stranger")


def words_in(content, name):
    """A returned file's text, as the program for its name would show it. That fails if it is of another kind."""
    if name.endswith(".zip"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return "".join(words_in(archive.read(one), one) for one in archive.namelist())
    if name.endswith(".pdf"):
        return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())
    if name.endswith(".ipynb"):
        nbformat.validate(notebook := nbformat.reads(content.decode(), as_version=4))
        assert {cell.cell_type for cell in notebook.cells} == {"markdown"}
        content = "".join(
            MarkdownIt("js-default", {"html": True}).render(cell.source) for cell in notebook.cells
        ).encode()
    elif name.endswith(".html"):
        assert content.startswith(b"<!doctype html>")
    else:
        assert b"<html" not in content
        return content.decode()
    return BeautifulSoup(content.decode(), "html.parser").text


def returned(platform, feedback, pupils, sent):
    """What each pupil reads once the zip of feedback has gone back through the platform."""
    pages = {}
    with zipfile.ZipFile(feedback) as archive:
        for name in archive.namelist():
            receiver = platform.receiver(name, pupils, sent)
            assert receiver not in pages
            given = platform.name_given(name, sent) if isinstance(platform, Canvas) else name
            pages[receiver] = words_in(archive.read(name), given)
    return pages
