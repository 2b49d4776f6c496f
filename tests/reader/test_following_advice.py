"""Every option that a message of the reader suggests gives the right table when it is followed."""

import ast
import io
import random
import re
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

import pytest

import slrteach as slr
from slrteach import reader
from slrteach.errors import gathered_warnings

from support.doubtful_files import random_file
from support.random_tables import awkward_file, found_in
from support.workbooks import workbook

OPTION = re.compile(r"\b(sep|decimal|encoding|header|sheet|dayfirst|missing|dates)=")
VALUE = re.compile(r"True|False|'[^']*'|-?\d+(?:\.\d+)?|\[[^]]*\]|\{[^}]*\}")
SECOND_TABLE = re.compile("Table 2|Second trial|Yearly figures")
FILES = Path(__file__).with_name("files")
R_FILE = (FILES / "odd-frames.RData").read_bytes()
XY = {"x": [1, 2, 3], "y": [5, 4, 9]}
ROWS = "1,5\n2,4\n3,9\n"
CSV = "x,y\n" + ROWS
UNNAMED = {"column 1": [1, 2, 3], "column 2": [5, 4, 9]}
APRIL, MARCH = [datetime(2024, 4, 3), datetime(2024, 4, 5)], [datetime(2024, 3, 4), datetime(2024, 5, 4)]
CODED = "x,y\n1,5\n2,-999\n3,9\n4,7\n"
PACKED = "day,y\n20240403,1\n20240405,2\n"


SHEET = [["x", "y"], [1, 5], [2, 4], [3, 9]]
TWO_SHEETS = workbook(spring=SHEET, autumn=[["u", "v"], [1, 2], [3, 4], [5, 7]])


@dataclass
class Case:
    """`words` finds the advice in a message. It ends with the option, whose value is taken from the message."""

    content: str | bytes
    words: str
    table: dict  # all the columns, or some of them if `in_part`
    given: dict = field(default_factory=dict)  # the options that drew the message
    own: object = None  # the value, where the message leaves it to the student
    in_part: bool = False


CASES = [
    Case("site:y\nplot 1 2 a:5\nplot 2 b:4\nplot 3 c:9\n", "give sep=", {"y": [5, 4, 9]}, own=":", in_part=True),
    Case(CSV, "Give one character", XY, {"sep": ",,"}, {"sep": ","}),
    Case("x;y\n1;1,234\n2;2,500\n", "Give decimal=", {"x": [1, 2], "y": [1234, 2500]}),
    Case("x;y\n1;1,234\n2;2,500\n", "first, or decimal=", {"x": [1, 2], "y": [1.234, 2.5]}),
    Case("x\ty\n1\t1.234\n2\t2.500\n", "If it means 1234, give decimal=", {"x": [1, 2], "y": [1234, 2500]}),
    Case("x;y\n1;2,5\n", "give the other decimal mark", {"x": [1], "y": [2.5]}, {"decimal": "."}, {"decimal": ","}),
    Case(CSV, "Give decimal=", XY, {"decimal": ";"}),
    Case("x,y\nŁódź,1\n".encode("cp1250"), "such as encoding=", {"x": ["Łódź"], "y": [1]}),
    Case("x,y\nŁódź,1\n", "Try encoding=", {"x": ["Łódź"], "y": [1]}, {"encoding": "polish"}),
    Case("x,y\né,1\n".encode("cp1252"), "another encoding=", {"x": ["é"], "y": [1]}, {"encoding": "utf-8"}, "cp1252"),
    Case(R_FILE, "such as encoding=", {"odd": ["Łódź", "b", "c"]}, {"sheet": "unmarked"}, in_part=True),
    Case("u,v\n7,8\n9,6\n5,5\n\nSecond trial\n" + CSV, "To read that table, give header=", XY),
    Case("u,v,,,\n7,8,,x,y\n9,6,,1,5\n5,5,,2,4\n8,1,,3,9\n2,2,,,\n", "To read it, give header=", XY),
    Case("first,second\nx,y\n" + ROWS, "give header=", XY, {"header": 1}),
    Case("x,y\nfirst,second\n" + ROWS, "If that is wrong, give header=", XY, own=1),
    Case(
        "place,before,after\n,2000,2010\nAlder,3.5,4.1\nBirch,2.5,3.9\nCedar,1.5,2.2\n",
        "If it holds column names, give header=",
        {"2000": [3.5, 2.5, 1.5], "2010": [4.1, 3.9, 2.2]},
    ),
    Case("2019,2020\n1,5\n", "has none, give header=", {"column 1": [2019, 1], "column 2": [2020, 5]}),
    Case(
        "Site,12,17\nNorth,14,19\nEast,11,23\nWest,15,16\n",
        "are the column names, give header=",
        {"Site": ["North", "East", "West"], "12": [14, 11, 15], "17": [19, 23, 16]},
    ),
    Case(
        "Spring trial\n1 5 7\n2 4 6\n3 9 8\n", "only a title, give header=", UNNAMED | {"column 3": [7, 6, 8]}
    ),
    Case(
        "Spring,trial\n1,5,7\n2,4,6\n3,9,8\n", "its number, or header=", UNNAMED | {"column 3": [7, 6, 8]}
    ),
    Case("a,b,c\n" + CSV, "on another line, give header=", XY, {"header": 1}, 2),
    Case(
        "1,5\n2,a\n" * 3,
        "or give header=",
        {"column 1": [1, 2] * 3, "column 2": ["5", "a"] * 3},
        own=False,
    ),
    Case("\n" + CSV, "With header=", XY, {"header": 1}, 2),
    Case(CSV, "Check header=", XY, {"header": 9}, 1),
    Case(CSV, "Give header=", XY, {"header": 0}),
    Case(TWO_SHEETS, "for example with sheet=", XY),
    Case(TWO_SHEETS, "give sheet=", XY, {"sheet": "winter"}, "spring"),
    Case(workbook(short=SHEET[:3], long=SHEET), "sheet, give sheet=", {"x": [1, 2], "y": [5, 4]}, own="short"),
    Case((FILES / "workspace.RData").read_bytes(), "with sheet=", {"depth": [10, 20, 30, 40]}, in_part=True),
    Case("day,y\n03/04/2024,1\n05/04/2024,2\n", "Give dayfirst=", {"day": APRIL, "y": [1, 2]}),
    Case("day,y\n03/04/2024,1\n05/04/2024,2\n", "or dayfirst=", {"day": MARCH, "y": [1, 2]}),
    Case(
        "day,y\n24/01/30,1\n24/02/01,2\n",
        "Give dayfirst=",
        {"day": [datetime(2030, 1, 24), datetime(2001, 2, 24)], "y": [1, 2]},
    ),
    Case("day,y\n03/04/2024,1\n05/04/2024,2\n", "Give dayfirst=", {"day": APRIL, "y": [1, 2]}, {"dayfirst": "yes"}),
    Case(CODED, "missing value, give missing=", {"x": [1, 2, 3, 4], "y": [5, None, 9, 7]}),
    Case(CODED, "true value, give missing=", {"x": [1, 2, 3, 4], "y": [5, -999, 9, 7]}),
    Case(CODED, "as in missing=", {"x": [1, 2, 3, 4], "y": [5, None, 9, 7]}, {"missing": "code"}),
    Case(
        "x,y\n98,5\n99,99\n100,9\n101,7\n",
        "true value, give missing=",
        {"x": [98, 99, 100, 101], "y": [5, None, 9, 7]},
        {"missing": 99},
    ),
    Case(PACKED, "are dates, give dates=", {"day": APRIL, "y": [1, 2]}),
    Case(PACKED, "are numbers, give dates=", {"day": [20240403, 20240405], "y": [1, 2]}),
    Case(PACKED, "as in dates=", {"day": APRIL, "y": [1, 2]}, {"dates": True}),
    Case("day,y\n03042024,1\n05042024,2\n", "Give dayfirst=", {"day": APRIL, "y": [1, 2]}, {"dates": "day"}),
]  # fmt: skip

# These name an option, but only to say what it does or did.
NO_ADVICE = [
    "sheet= was ignored",
    " with dayfirst=",
    "dayfirst= helps only",
    "missing= is for columns of numbers",
    "dates= is for numbers",
    "dates= reads numbers",
]


def reading(content, options):
    """The table, or None if the file is refused, and every message."""
    with gathered_warnings() as messages:
        try:
            frame = slr.read_table(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)
        except slr.DataError as problem:
            return None, [*messages, str(problem)]
    return frame, messages


def spelt_options(text):
    """Each option in `text` that comes with a value."""
    values = ((option[1], VALUE.match(text, option.end())) for option in OPTION.finditer(text))
    return [{name: ast.literal_eval(value[0])} for name, value in values if value]


def message_of(case):
    (message,) = [message for message in reading(case.content, case.given)[1] if case.words in message]
    return message


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.words)
def test_the_suggested_option_gives_the_right_table(case):
    message = message_of(case)
    if case.own is None:
        option = spelt_options(message[message.index(case.words) :])[0]
    else:
        option = case.own if isinstance(case.own, dict) else {OPTION.search(case.words)[1]: case.own}
    frame, messages = reading(case.content, case.given | option)
    assert frame is not None, messages
    found = dict(zip(frame, found_in(frame), strict=True))
    assert ({name: found[name] for name in case.table} if case.in_part else found) == case.table
    assert message not in messages


def texts_with_options(path):
    """The fixed parts of strings in a module that name an option. Docstrings and patterns are no messages."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    skipped = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    skipped |= {
        node.args[0] for node in ast.walk(tree) if isinstance(node, ast.Call) and ast.unparse(node.func) == "re.compile"
    }
    strings = (node for node in ast.walk(tree) if isinstance(node, ast.Constant) and node not in skipped)
    return [node.value for node in strings if isinstance(node.value, str) and OPTION.search(node.value)]


def test_every_message_that_names_an_option_has_a_case():
    drawn = "\n".join(map(message_of, CASES))
    texts = [text for path in Path(reader.__file__).parent.glob("*.py") for text in texts_with_options(path)]
    assert len(texts) > len(CASES) / 2  # The search still finds the messages.
    assert [text for text in texts if text not in drawn and not any(part in text for part in NO_ADVICE)] == []


def dead_ends(content):
    """The suggestions for this file that end in the same message, or turn a table into a refusal."""
    frame, messages = reading(content, {})
    for message in messages:
        for option in spelt_options(message):
            again, later = reading(content, option)
            # Only its names tell a second table from the first, so without them the file is rightly refused.
            refused = frame is not None and again is None and not SECOND_TABLE.search(str(content))
            if refused or message in later:
                yield option, message, later[-1]


@pytest.mark.parametrize("seed", range(5))
def test_no_suggestion_for_a_random_file_is_a_dead_end(seed):
    rng = random.Random(seed)
    contents = [make(rng)[0] for make in (awkward_file, random_file) for _ in range(30)]
    assert [(content, end) for content in contents for end in dead_ends(content)] == []
