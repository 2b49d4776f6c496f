"""Rewrite the entries of docs/reference.md from the docstrings.

The page is written by hand, except between `<!-- docstrings: NAME … -->` and `<!-- end -->`. A function's name, such as
`slr.fit` or `fit.without`, gives its entry. A class's, such as `slrteach.stats.design.Design`, gives a table of its
fields and methods.
"""

import argparse
import inspect
import pkgutil
import re
from collections.abc import Callable
from itertools import groupby
from pathlib import Path
from typing import Any

from numpydoc.docscrape import NumpyDocString

PAGE = Path(__file__).resolve().parent.parent / "docs" / "reference.md"
REGION = re.compile(r"(?P<start><!-- docstrings: (?P<names>[^>]*?) -->).*?(?P<end><!-- end -->)", re.DOTALL)
FULL_NAMES = {"slr": "slrteach:", "fit": "slrteach:Fit."}
# The page explains these once, and not under each entry.
SHARED_ARGUMENTS = {"fit", "alpha", "replications", "seed"}
SHARED_FIELDS = {"fit", "alpha", "conclusion", "steps()"}
# A paragraph that opens like this repeats, for Shift-Tab, what the page says once.
REPEATS = ("Like every ", "Like most ")


def parsed(thing: object) -> NumpyDocString:
    return NumpyDocString(inspect.getdoc(thing))


def markdown(text: str) -> str:
    """Plain text, in which only backticks mean anything: the star of t* must not start italics."""
    return re.sub(r"(`[^`]*`)|[*_<]", lambda found: found[1] or f"\\{found[0]}", text)


def prose(lines: list[str]) -> str:
    """A docstring's paragraphs as one. A list keeps its items, indented to lie under an entry's own bullet."""
    paragraphs = (
        " ".join(re.sub(r"^- ", "\n  - ", line.strip()) for line in group)
        for has_text, group in groupby(lines, key=bool)
        if has_text
    )
    text = " ".join(paragraph for paragraph in paragraphs if not paragraph.startswith(REPEATS))
    return markdown(text.replace(" \n", "\n"))


def signature(function: Callable[..., Any]) -> str:
    """With no annotations, and with each default as its docstring spells it: 2/3, and not 0.6666666666666666."""
    spelled = {one.name: one.type.partition(", default ")[2] for one in parsed(function)["Parameters"]}
    parts: list[str] = []
    for name, parameter in inspect.signature(function).parameters.items():
        if name == "self":
            continue
        if parameter.kind is parameter.KEYWORD_ONLY and not any(part.startswith("*") for part in parts):
            parts.append("*")
        star = "*" if parameter.kind is parameter.VAR_POSITIONAL else ""
        default = "" if parameter.default is parameter.empty else f"={spelled.get(name) or repr(parameter.default)}"
        parts.append(f"{star}{name}{default}")
    return ", ".join(parts)


def function_entry(name: str, function: Callable[..., Any]) -> str:
    doc = parsed(function)
    purpose = prose([*doc["Summary"], "", *doc["Extended Summary"]])
    purpose = re.sub(r"Taught in .*?\)\.", lambda taught: re.sub(r" \(.*?\)", "", taught[0]), purpose)  # numbers only
    items = [f"- `{one.name}`: {prose(one.desc)}" for one in doc["Parameters"] if one.name not in SHARED_ARGUMENTS]
    items += [f"- Returns `{one.type}`: {prose(one.desc)}" for one in doc["Returns"]]
    return "\n".join([f"**`{name}({signature(function)})`**<br>", purpose, "", *items])


def class_table(cls: type) -> str:
    doc = parsed(cls)
    rows = [f"| `{cls.__name__}` has | meaning |", "|---|---|"]
    for one in doc["Attributes"] + doc["Methods"]:
        meaning = prose(one.desc).replace("|", r"\|")
        if one.name in SHARED_FIELDS or meaning.startswith("Internal"):
            continue
        name, is_method, _ = one.name.partition("(")
        shown = f"{name}({signature(getattr(cls, name))})" if is_method else name.replace(", ", "`, `")
        rows.append(f"| `{shown}` | {meaning} |")
    return "\n".join(rows)


def entry(name: str) -> str:
    first, rest = name.split(".", 1)
    thing = pkgutil.resolve_name(FULL_NAMES.get(first, f"{first}.") + rest)
    return class_table(thing) if inspect.isclass(thing) else function_entry(name, thing)


def refreshed(page: str) -> str:
    def region(found: re.Match[str]) -> str:
        return "\n\n".join([found["start"], *map(entry, found["names"].split()), found["end"]])

    return REGION.sub(region, page)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
