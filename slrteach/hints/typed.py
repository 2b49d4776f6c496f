"""What the student typed, so that a hint can answer in their own names."""

import ast
from dataclasses import dataclass
from types import FrameType, ModuleType, TracebackType
from typing import Any

from executing import Source

from slrteach.hints.public import kit, path_of

LONGEST_VALUE_SHOWN = 40


@dataclass(frozen=True)
class Typed:
    value: Any
    text: str


def running_expression(where: FrameType | TracebackType) -> Any:
    """The part of the syntax tree that is being evaluated, with its `.parent`. None if the source is not to hand."""
    return Source.executing(where).node


def text_of(node: ast.expr, frame: FrameType) -> str:
    typed = ast.get_source_segment(Source.for_frame(frame).text, node) or "…"
    return " ".join(line.strip() for line in typed.splitlines())


def name_of(value: Any, frame: FrameType, otherwise: str = "…") -> str:
    """A short value as one would type it, or else the student's variable that holds it."""
    if isinstance(value, str | int | float | list | tuple | None) and len(repr(value)) <= LONGEST_VALUE_SHOWN:
        return repr(value) if '"' in repr(value) else repr(value).replace("'", '"')
    variables = [*frame.f_locals.items(), *frame.f_globals.items()]
    return next((name for name, held in variables if held is value and name[:1].isalpha()), otherwise)


def in_their_words(code: str, frame: FrameType) -> str:
    """They may have imported the kit under another name."""
    return name_of(kit(), frame, "slr") + code.removeprefix("slr") if code.partition(".")[0] == "slr" else code


def usual_word(result: Any) -> str:
    return "fit" if hasattr(type(result), "residuals") else "result"


def word_for(owner: Any, caller: FrameType, attribute: str = "") -> str:
    """What the student calls a module or a result, whose `attribute` they may be asking for."""
    if isinstance(owner, ModuleType):
        return in_their_words(path_of(owner), caller)
    node = running_expression(caller)
    if isinstance(node, ast.Attribute) and node.attr == attribute:
        return text_of(node.value, caller)
    return name_of(owner, caller, usual_word(owner))
