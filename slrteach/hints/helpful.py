"""Attach the hints: `Helpful` to a class, and `make_helpful` to a module. The kit's own code never meets them."""

import functools
import html
import inspect
import sys
from collections.abc import Callable
from types import FrameType, MethodType, ModuleType
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from slrteach.errors import is_ours, without_traceback
from slrteach.hints import public
from slrteach.hints.brackets import checked, explain_failed_cell, needs_brackets
from slrteach.hints.calls import explain_arguments
from slrteach.hints.names import advice_for, public_names
from slrteach.hints.typed import in_their_words, usual_word, word_for
from slrteach.shell import running_shell

_Class = TypeVar("_Class", bound=type)


class Helpful:
    """Explains unknown attributes, wrong arguments to methods, and brackets that are missing or too many."""

    if not TYPE_CHECKING:  # mypy must go on refusing unknown names

        def __getattribute__(self, name: str) -> Any:
            if not _is_typed(name, caller := sys._getframe(1)):
                return object.__getattribute__(self, name)
            try:
                part = object.__getattribute__(self, name)
            except AttributeError:
                if hasattr(type(self), name):
                    raise  # It is there, but failed.
            else:
                if inspect.ismethod(part) and part.__self__ is self and _is_from_kit(part):
                    part = MethodType(_method_with_hints(part.__func__, usual_word(self)), self)
                return checked(part, name, caller)
            raise no_such_name(self, name, caller)

        def __getitem__(self, key: Any) -> NoReturn:
            # Python also comes here for `statistic, p = test`.
            caller = sys._getframe(1)
            it = word_for(self, caller)
            if isinstance(key, str) and key in public_names(self):
                advice = f"Type: {it}.{key}"
            else:
                advice = advice_for(self, it, str(key), caller)
            raise without_traceback(TypeError(f"{it} is not a list or a table. Its parts follow a dot. {advice}"))

        def _as_number(self, other: Any = None) -> NoReturn:
            caller = sys._getframe(1)
            it = word_for(self, caller)
            advice = advice_for(self, it, "pval", caller)
            raise without_traceback(TypeError(f"{it} is not one number. Its parts follow a dot. {advice}"))

        __lt__ = __le__ = __gt__ = __ge__ = __round__ = _as_number


def _is_typed(name: str, caller: FrameType) -> bool:
    """Not so for the kit's own code, nor for a tool that goes through names with getattr, as a debugger does."""
    return name[:1] != "_" and not is_ours(caller) and name in caller.f_code.co_names


def _is_from_kit(method: MethodType) -> bool:
    return str(method.__module__).startswith("slrteach.")


def no_such_name(owner: Any, name: str, caller: FrameType) -> AttributeError:
    if not _is_typed(name, caller):
        return AttributeError(f"{getattr(owner, '__name__', type(owner).__name__)} has no '{name}'")
    it = word_for(owner, caller, name)
    # Giving the name keeps Python from adding a guess of its own.
    message = f"{it} has no '{name}'. {advice_for(owner, it, name, caller)}"
    return without_traceback(AttributeError(message, name=name))


def make_helpful(module_name: str, *, also_search: tuple[str, ...] = ()) -> None:
    """Wrap the functions in a module's `__all__`, and explain the names that it lacks. Call it last.

    `also_search` names its public modules whose functions a hint may suggest, the likeliest first.
    """
    module = sys.modules[module_name]
    public.tell(module, also_search)

    def __getattr__(name: str) -> NoReturn:
        raise no_such_name(module, name, sys._getframe(1))

    names = vars(module)
    names.setdefault("__getattr__", __getattr__)
    for name in module.__all__:
        if inspect.isfunction(names.get(name)):
            names[name] = function_with_hints(names[name], module)


def function_with_hints(function: Callable[..., Any], module: ModuleType) -> Callable[..., Any]:
    wrapper = _with_hints(function, f"{public.path_of(module)}.{function.__name__}")
    wrapper.__module__ = module.__name__  # where pickle will look for it
    return wrapper


@functools.cache  # so that fit.anova == fit.anova
def _method_with_hints(function: Callable[..., Any], owner: str) -> Callable[..., Any]:
    return _with_hints(function, f"{owner}.{function.__name__}", is_method=True)


def _with_hints(function: Callable[..., Any], name: str, *, is_method: bool = False) -> Callable[..., Any]:
    """`name` is what a hint calls the function if the student's own line cannot be read."""
    as_seen = MethodType(function, object()) if is_method else function  # Its signature has no `self`.

    @functools.wraps(function)
    def wrapper(*given: Any, **named: Any) -> Any:
        try:
            return function(*given, **named)
        except TypeError as error:
            if _was_inside_the_call(error):
                raise
        message = explain_arguments(as_seen, name, sys._getframe(1), given[is_method:], named)
        raise without_traceback(TypeError(message))

    # A notebook shows _repr_html_ for the function itself.
    vars(wrapper).update(_with_hints=True, _repr_html_=lambda: html.escape(needs_brackets(as_seen, name)))
    return wrapper


def _was_inside_the_call(error: TypeError) -> bool:
    """Then the arguments were taken, and the fault came later."""
    return error.__traceback__ is not None and error.__traceback__.tb_next is not None


def made_by(function: str) -> Callable[[_Class], _Class]:
    """For a class that is easily typed in place of the function that returns it, as slr.Fit is for slr.fit."""

    def decorate(kind: Any) -> Any:
        make = kind.__init__

        @functools.wraps(make)
        def __init__(self: Any, *given: Any, **named: Any) -> None:
            try:
                return make(self, *given, **named)
            except TypeError:
                # dataclasses.replace comes here too, but not by this name.
                if not _is_typed(kind.__name__, caller := sys._getframe(1)):
                    raise
            typed, meant = (in_their_words(f"slr.{name}", caller) for name in (kind.__name__, function))
            raise without_traceback(TypeError(f"{typed} is the name of the result. Type: {meant}(…)"))

        kind.__init__ = __init__
        return kind

    return decorate


def explain_failed_cells() -> None:
    """In IPython, add a hint under the errors that only Python itself can raise. Elsewhere this does nothing."""
    shell = running_shell()
    if shell is not None and explain_failed_cell not in shell.events.callbacks["post_run_cell"]:
        shell.events.register("post_run_cell", explain_failed_cell)
