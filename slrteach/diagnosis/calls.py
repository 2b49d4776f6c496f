"""A remedy is written once, and gives both the Python that the reader sees and the function that a button runs."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any

from slrteach.errors import if_possible

# Stands for the fit in a call's pattern. A column's name could hold any printable mark.
IT = "\0"


@dataclass(frozen=True)
class Call:
    pattern: str
    run: Callable[[Any], Any]

    @property
    def code(self) -> str:
        return self.pattern.replace(IT, "fit")

    def __call__(self, fit: Any) -> Any:
        return self.run(fit)

    def then(self, step: "Call") -> "Call":
        return Call(step.pattern.replace(IT, self.pattern), partial(_in_turn, self.run, step.run))


def _same(fit: Any) -> Any:
    return fit


ITSELF, PLAIN_LINE = Call(IT, _same), Call(f"{IT}.fit", attrgetter("fit"))


def first_that_works(fit: Any, *calls: Call) -> Call | None:
    return next((call for call in calls if if_possible(call, fit) is not None), None)


def function(remedy: Callable[..., Any], *given: Any, **named: Any) -> Call:
    """slr.remedy(fit, …)."""
    pattern = f"slr.{remedy.__name__}({', '.join([IT, *_spelt(given, named)])})"
    return Call(pattern, partial(_call_function, remedy, given, named))


def method(name: str, *given: Any, **named: Any) -> Call:
    """fit.name(…)."""
    return Call(f"{IT}.{name}({', '.join(_spelt(given, named))})", partial(_call_method, name, given, named))


def _spelt(given: tuple[Any, ...], named: dict[str, Any]) -> list[str]:
    return [*map(_literal, given), *(f"{name}={_literal(value)}" for name, value in named.items())]


def _literal(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else str(value)


def _in_turn(first: Callable[[Any], Any], second: Callable[[Any], Any], fit: Any) -> Any:
    return second(first(fit))


def _call_function(remedy: Callable[..., Any], given: tuple[Any, ...], named: dict[str, Any], fit: Any) -> Any:
    return remedy(fit, *given, **named)


def _call_method(name: str, given: tuple[Any, ...], named: dict[str, Any], fit: Any) -> Any:
    return getattr(fit, name)(*given, **named)
