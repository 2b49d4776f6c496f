"""What the student typed, so that a hint can answer in their own names."""

import ast
import linecache
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from types import CodeType, FrameType, ModuleType, TracebackType
from typing import Any

from slrteach.errors import is_ours, no_warnings
from slrteach.hints.public import kit, path_of

LONGEST_VALUE_SHOWN = 40


@dataclass(frozen=True)
class Typed:
    value: Any
    text: str


def running_expression(where: FrameType | TracebackType) -> Any:
    """The call, attribute or subscript that is being evaluated, with its `.parent`. None if there is no source."""
    frame, instruction = (where, where.f_lasti) if isinstance(where, FrameType) else (where.tb_frame, where.tb_lasti)
    return _expression_at(frame.f_code.co_filename, frame.f_code, instruction)


@lru_cache(maxsize=1024)  # A student's loop may come here a million times.
def _expression_at(filename: str, code: CodeType, instruction: int) -> Any:
    # Python keeps the place in the source of each two-byte instruction, for its tracebacks.
    _, line, _, column = next(islice(code.co_positions(), max(instruction, 0) // 2, None))
    return _by_end(_source(filename)).get((line, column))


@lru_cache(maxsize=16)
def _by_end(source: str) -> dict[tuple[int | None, int | None], Any]:
    """Each of these ends on a name or a bracket of its own, so no two end in the same place."""
    found = {}
    with suppress(SyntaxError, ValueError), no_warnings():  # Python has already warned of what is in it.
        for parent in ast.walk(ast.parse(source)):
            for node in ast.iter_child_nodes(parent):
                if isinstance(node, ast.expr):
                    vars(node)["parent"] = parent
                if isinstance(node, ast.Call | ast.Attribute | ast.Subscript):
                    found[node.end_lineno, node.end_col_offset] = node
    return found


def _source(filename: str) -> str:
    return "".join(linecache.getlines(filename))


def text_of(node: ast.expr, frame: FrameType) -> str:
    typed = ast.get_source_segment(_source(frame.f_code.co_filename), node) or "…"
    return " ".join(line.strip() for line in typed.splitlines())


def name_of(value: Any, frame: FrameType, otherwise: str = "…") -> str:
    """A short value as one would type it, or else the student's variable that holds it."""
    if isinstance(value, str | int | float | list | tuple | None) and len(repr(value)) <= LONGEST_VALUE_SHOWN:
        return repr(value) if '"' in repr(value) else repr(value).replace("'", '"')
    variables = [*frame.f_locals.items(), *frame.f_globals.items()]
    return next((name for name, held in variables if held is value and name[:1].isalpha()), otherwise)


def students_word(value: Any, otherwise: str) -> str:
    """The variable that holds `value` where the kit was called, so that a message can give a call to copy."""
    frame = sys._getframe()
    while is_ours(frame) and frame.f_back is not None:
        frame = frame.f_back
    return name_of(value, frame, otherwise)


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
