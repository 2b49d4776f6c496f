"""Brackets that are missing, or too many.

A float cannot explain `fit.mse()`, nor a method `fit.anova["SS"]`, and both should stay what they are. So the student's
line is read: as a result gives out one of its parts, or else, in a notebook, once the cell has failed.
"""

import ast
import inspect
import sys
from collections.abc import Callable
from types import FrameType, ModuleType
from typing import Any

from slrteach.errors import without_traceback
from slrteach.hints.calls import shortest_call
from slrteach.hints.names import advice_for, public_names
from slrteach.hints.public import is_public, kit
from slrteach.hints.typed import running_expression, text_of


class Notice(str):
    """Shown for a method without its brackets, where Python would print the whole result."""

    def __repr__(self) -> str:
        return str(self)


def needs_brackets(function: Callable[..., Any], typed: str) -> str:
    return f"{typed} does nothing without its brackets. Type: {shortest_call(function, typed, sys._getframe())}"


def checked(part: Any, name: str, caller: FrameType) -> Any:
    """A result's part, unless the line that asks for it is about to misuse it."""
    node = running_expression(caller)
    if not (isinstance(node, ast.Attribute) and node.attr == name):
        return part
    if slip := _slip(part, node, caller):
        raise without_traceback(slip)
    return Notice(needs_brackets(part, text_of(node, caller))) if _has_hints(part) and _is_shown(node) else part


def explain_failed_cell(cell: Any) -> None:
    """For IPython's `post_run_cell`. Python has given its own error for `slr.plot(fit)`, and the hint goes under it."""
    error = getattr(cell, "error_in_exec", None)
    if not isinstance(error, TypeError | AttributeError) or (last := error.__traceback__) is None:
        return
    while last.tb_next is not None:
        last = last.tb_next
    failed = running_expression(last)
    if isinstance(failed, ast.Call | ast.Subscript | ast.Attribute):
        node = failed.func if isinstance(failed, ast.Call) else failed.value
        value = _looked_up(node, last.tb_frame)
        if (_is_our_module(value) or _has_hints(value)) and (slip := _slip(value, node, last.tb_frame)):
            sys.stderr.write(f"{slip}\n")


def _slip(value: Any, node: Any, caller: FrameType) -> Exception | None:
    """What is wrong with that which follows `node`, whose value this is."""
    match node.parent:
        case ast.Call(func=called) if called is node and not callable(value):
            return TypeError(_not_a_function(value, node, caller))
        case ast.Subscript(value=indexed) if indexed is node and _has_hints(value):
            return TypeError(needs_brackets(value, text_of(node, caller)))
        case ast.Attribute(attr=name) if _has_hints(value) and not name.startswith("_"):
            return AttributeError(f"{needs_brackets(value, text_of(node, caller))}.{name}", name=name)
    return None


def _not_a_function(value: Any, node: Any, caller: FrameType) -> str:
    typed = text_of(node, caller)
    if not _is_our_module(value):
        return f"{typed} is a value, so it takes no brackets. Type: {typed}"
    if is_public(value):
        return f"{typed} is not a function. After it, put a dot and one of: {', '.join(public_names(value))}."
    above, _, name = value.__name__.rpartition(".")  # An internal module, such as slr.diagnosis.
    return f"{typed} is not a function. {advice_for(sys.modules[above], typed.rpartition('.')[0], name, caller)}"


def _is_shown(node: Any) -> bool:
    match node.parent:
        case ast.Expr() | ast.FormattedValue() | ast.Call(func=ast.Name(id="print" | "str" | "display")):
            return True
    return False


def _looked_up(node: ast.expr, frame: FrameType) -> Any:
    """The value of a variable, or of a name in a module. Nothing is run."""
    match node:
        case ast.Name(id=name):
            return frame.f_locals.get(name, frame.f_globals.get(name))
        case ast.Attribute(value=owner, attr=name) if isinstance(module := _looked_up(owner, frame), ModuleType):
            return vars(module).get(name)
    return None


def _has_hints(value: Any) -> bool:
    return inspect.isroutine(value) and hasattr(value, "_with_hints")


def _is_our_module(value: Any) -> bool:
    return isinstance(value, ModuleType) and value.__name__.partition(".")[0] == kit().__name__
