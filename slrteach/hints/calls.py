"""Rewrite a call whose arguments Python refused.

The better call is shown and not run. `slr.fit(a, b)` means one thing to a user of scikit-learn and the opposite to a
user of statsmodels, so the student should see which was assumed.
"""

import ast
import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from inspect import Parameter
from numbers import Real
from types import FrameType
from typing import Any

from slrteach.hints.other_names import AXES, CONFIDENCE, ELSEWHERE, KEYWORDS, is_among, plain, spelt_like
from slrteach.hints.public import kit
from slrteach.hints.typed import Typed, in_their_words, name_of, running_expression, text_of

Parameters = Mapping[str, Parameter]
# y ~ x, where either side may be log(…) or sqrt(…), and the intercept may be taken out.
_TERM = r"(?:(?:np\.)?(?P<{0}_how>log|log10|sqrt)\()?(?P<{0}>[\w.]+)\)?"
_FORMULA = re.compile(rf"{_TERM.format('y')}~(?P<first>0\+)?{_TERM.format('x')}(?P<last>-1|\+0)?")


def explain_arguments(
    function: Callable[..., Any], name: str, caller: FrameType, given: tuple, named: dict[str, Any]
) -> str:
    """Why `function` refused them, and what to type."""
    name, values, keywords = _as_typed(name, caller, given, named)
    return _Rewrite(function, name, caller).explain(values, keywords)


def _as_typed(
    name: str, caller: FrameType, given: tuple, named: dict[str, Any]
) -> tuple[str, list[Typed], dict[str, Typed]]:
    node = running_expression(caller)
    values = [*given, *named.values()]
    texts = [name_of(value, caller) for value in values]
    if isinstance(node, ast.Call) and text_of(node.func, caller).rpartition(".")[2] == name.rpartition(".")[2]:
        name = text_of(node.func, caller)
        is_unpacked = any(isinstance(argument, ast.Starred) for argument in node.args)
        if not is_unpacked and len(node.args) == len(given) and [word.arg for word in node.keywords] == [*named]:
            texts = [text_of(part, caller) for part in (*node.args, *(word.value for word in node.keywords))]
    typed = [*map(Typed, values, texts)]
    return name, typed[: len(given)], dict(zip(named, typed[len(given) :], strict=True))


class _Rewrite:
    def __init__(self, function: Callable[..., Any], name: str, caller: FrameType) -> None:
        self.name, self.caller = name, caller
        self.parameters: Parameters = inspect.signature(function).parameters
        self.placed: dict[str, Typed] = {}
        self.reasons: list[str] = []
        self.afterwards = ""
        self.notes = ""

    def explain(self, values: list[Typed], keywords: dict[str, Typed]) -> str:
        for (functions, words), advice in ELSEWHERE.items():
            for word in keywords:
                if self.name.rpartition(".")[2] in functions.split() and is_among(word, words):
                    return f"{self.name} has no {word}=. {advice}"
        self.place(values, keywords)
        calls = [self.written(self.placed)]
        if values and self.placed.keys() == {"x"} and "y" in self.parameters and not self._missing():
            calls.append(self.written({"y": self.placed["x"]}))  # A lone value could be for either.
        if missing := self._missing():
            self.reasons.append(f"needs a value for {' and '.join(missing)}")
            table: Any = getattr(self.placed.get("data"), "value", None)
            if "x" in missing and _is_table(table):
                self.notes += f" The columns are {', '.join(repr(name) for name in table.columns[:30])}."
        *first, last = dict.fromkeys(self.reasons or ["cannot take these arguments"])
        reasons = f"{', '.join(first)} and {last}" if first else last
        return f"{self.name} {reasons}. Type: {'  or  '.join(calls)}\n{self.notes.strip()}".strip()

    def place(self, values: list[Typed], keywords: dict[str, Typed]) -> None:
        values, keywords = self._with_a_result(*self._with_a_fit(values, keywords))
        first = next(iter(self._free()), "")
        if values and _is_ours(values[0].value) and first not in keywords and self._is_positional(first):
            self.placed[first], *values = values  # It is where it belongs, whatever the keywords are called.
        formulas = [typed for typed in (*values, *keywords.values()) if _is_formula(typed.value)]
        if formulas and {"x", "y"} <= self.parameters.keys():
            self._place_formula(formulas[0].value)
            values = [typed for typed in values if typed is not formulas[0]]
            keywords = {word: typed for word, typed in keywords.items() if typed is not formulas[0]}
        self.placed |= {word: typed for word, typed in keywords.items() if word in self.parameters}
        unknown = [word for word in keywords if word not in self.parameters]
        unknown = [word for word in unknown if not self._translate(word, keywords[word])]
        self._place_values(values)
        for word in unknown:
            if len(unknown) == len(missing := self._missing()) == 1:
                self.placed[missing[0]] = keywords[word]
            else:
                self._list_options()

    def _with_a_fit(self, values: list[Typed], keywords: dict[str, Typed]) -> tuple[list[Typed], dict[str, Typed]]:
        """Other programs take the data where we take the fitted line."""
        data = [typed for typed in values if _is_data(typed.value) or isinstance(typed.value, str)]
        about_data = {word: keywords[word] for word in keywords if is_among(word, "data x y formula")}
        has_fit = any(_is_ours(typed.value) for typed in (*values, *keywords.values()))
        if "fit" not in self.parameters or has_fit or not (data or about_data):
            return values, keywords
        self.reasons.append("takes the fitted line itself")
        if any(getattr(typed.value, "name", None) in ("residual", "semistudentized", "fitted") for typed in data):
            self.placed["fit"] = Typed(None, "fit")  # These came from a line, and are not data for another.
            self._list_options()
        else:
            self.placed["fit"] = self._inner_call("fit", data, about_data)
        rest = [typed for typed in values if all(typed is not used for used in data)]
        return rest, {word: typed for word, typed in keywords.items() if word not in about_data}

    def _with_a_result(self, values: list[Typed], keywords: dict[str, Typed]) -> tuple[list[Typed], dict[str, Typed]]:
        """slr.plot.lowess draws what slr.lowess returns, and does not take its arguments."""
        first = next(iter(self.parameters), "")
        if not (values and hasattr(type(values[0].value), "residuals") and self._maker(first)):
            return values, keywords
        theirs = {word: typed for word, typed in keywords.items() if word not in self.parameters}
        self.reasons.append(f"draws the result of slr.{self._maker(first)}")
        self.placed[first] = self._inner_call(self._maker(first), values, theirs)
        return [], {word: typed for word, typed in keywords.items() if word not in theirs}

    def _maker(self, parameter: str) -> str:
        """A plot is named after the function whose result it draws."""
        name = self.name.rpartition(".")[2]
        name = "mean_intervals" if name == "intervals" else name
        return name if parameter in ("test", "result") and name in kit().__all__ else ""

    def _inner_call(self, name: str, values: list[Typed], keywords: dict[str, Typed]) -> Typed:
        path = in_their_words(f"slr.{name}", self.caller)
        inner = _Rewrite(getattr(kit(), name), path, self.caller)
        inner.place(values, keywords)
        self.notes += inner.notes
        return Typed(None, inner.written(inner.placed))

    def _place_formula(self, formula: str) -> None:
        self.reasons.append("takes no formula")
        if (parts := _FORMULA.fullmatch(formula.replace(" ", ""))) is None:
            self.notes += " A line has one predictor. For more, see slr.quadratic and slr.add_predictor."
            return
        self.placed |= {axis: Typed(parts[axis], f'"{parts[axis]}"') for axis in "xy"}
        if (parts["first"] or parts["last"]) and "intercept" in self.parameters:
            self.placed["intercept"] = Typed(False, "False")
        if scales := [f'{axis}="{how}"' for axis in "xy" if (how := parts[f"{axis}_how"])]:
            self.afterwards = f".transform({', '.join(scales)})"

    def _translate(self, word: str, typed: Typed) -> bool:
        """Place a keyword that belongs to another program, or is misspelt."""
        self.reasons.append(f"has no {word}=")
        free = self._free()
        if "alpha" in free and is_among(word, CONFIDENCE):
            self.placed["alpha"] = self._as_alpha(typed)
        elif "ax" in free and (ours := next((name for name in AXES if is_among(word, AXES[name])), None)):
            self.afterwards = f"{self.afterwards[:-1] + ', ' if self.afterwards else '.set('}{ours}={typed.text})"
        elif ours := (
            next((name for name in free if plain(name) == plain(word)), None)
            or next((name for name in KEYWORDS if name in free and is_among(word, KEYWORDS[name])), None)
            or spelt_like(word, free, 0.75)
        ):
            self.placed[ours] = typed
        else:
            return False
        return True

    def _as_alpha(self, typed: Typed) -> Typed:
        share = typed.value / 100 if _is_number(typed.value) and typed.value > 1 else typed.value
        if not _is_number(share) or not 0 < share < 1:
            return Typed(None, "…")
        if share >= 0.5:
            self.notes += " α is 1 minus the confidence."
        return Typed(None, f"{min(share, 1 - share):.10g}")

    def _place_values(self, values: list[Typed]) -> None:
        last = ""
        for typed in values:
            suited = [name for name in self._free() if _suits(self.parameters[name], typed.value)]
            needed = [name for name in suited if name in self._missing()]
            level = typed.value / 100 if _is_number(typed.value) and 80 <= typed.value < 100 else typed.value
            is_level = _is_number(level) and (0 < level <= 0.2 or 0.8 <= level < 1)
            suited = [name for name in suited if name != "alpha" or is_level]
            if namesake := next((name for name in suited if plain(name) == plain(typed.text)), None):
                last = namesake  # as in slr.fit(y, x)
            elif needed:
                last = needed[0]
            elif "alpha" in suited and typed.value < 1:
                last = "alpha"
            elif "order" in suited and "against" not in suited and self._is_column(typed.value):
                last = "order"
            elif last and self.parameters[last].annotation is Any and _is_number(typed.value):
                self.reasons.append("takes several values as one list, in square brackets")
                self.placed[last] = Typed(None, f"[{self.placed[last].text.strip('[]')}, {typed.text}]")
                continue
            elif suited:
                last = suited[0]
            elif any(each.kind is each.VAR_POSITIONAL for each in self.parameters.values()):
                self.placed[f"*{len(self.placed)}"] = typed
                continue
            else:
                self.reasons.append(f"has no place for {typed.text}")
                self._list_options()
                continue
            self.placed[last] = self._as_alpha(typed) if last == "alpha" else typed
            if self.parameters[last].kind is Parameter.KEYWORD_ONLY:
                self.reasons.append("needs its arguments' names")
                if last == "y" and "x" in self._required():
                    self.notes += " Check that x is the predictor and y the response."

    def _is_column(self, value: Any) -> bool:
        fit: Any = self.placed["fit"].value if "fit" in self.placed else None
        return isinstance(value, str) and hasattr(fit, "rows") and value in fit.rows.table

    def _is_positional(self, name: str) -> bool:
        return name in self.parameters and self.parameters[name].kind is Parameter.POSITIONAL_OR_KEYWORD

    def _list_options(self) -> None:
        options = [f"{name}=" for name, each in self.parameters.items() if each.default is not each.empty]
        if options and "Its options" not in self.notes:
            self.notes += f" Its options are {', '.join(options)}."

    def _free(self) -> list[str]:
        named = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
        return [name for name, each in self.parameters.items() if each.kind in named and name not in self.placed]

    def _required(self) -> list[str]:
        return [name for name, each in self.parameters.items() if each.default is each.empty]

    def _missing(self) -> list[str]:
        return [name for name in self._free() if name in self._required()]

    def written(self, placed: dict[str, Typed]) -> str:
        texts = {name: typed.text for name, typed in placed.items()}
        texts |= {name: self._stand_in(name) for name in self._missing()}
        parts, by_position = [text for name, text in texts.items() if name.startswith("*")], True
        for name, parameter in self.parameters.items():
            by_position = by_position and name in texts and parameter.kind is not Parameter.KEYWORD_ONLY
            if name in texts:
                parts.append(texts[name] if by_position else f"{name}={texts[name]}")
        return f"{self.name}({', '.join(parts)}){self.afterwards}"

    def _stand_in(self, name: str) -> str:
        if maker := self._maker(name):
            return self._inner_call(maker, [], {}).text
        return "fit" if name == "fit" else "…"


def shortest_call(function: Callable[..., Any], name: str, caller: FrameType, fit: str = "fit") -> str:
    """With "…" for each argument that must be given."""
    rewrite = _Rewrite(function, name, caller)
    rewrite.placed = {"fit": Typed(None, fit)} if "fit" in rewrite.parameters else {}
    return rewrite.written(rewrite.placed)


def _suits(parameter: Parameter, value: Any) -> bool:
    wanted = parameter.annotation
    if parameter.name in ("fit", "test", "result"):
        return _is_ours(value)
    if wanted is Any:
        return not _is_ours(value) and not (_is_table(value) and value.shape[1] > 1)
    try:
        if isinstance(value, bool):
            return wanted is bool or bool in getattr(wanted, "__args__", ())
        return isinstance(value, wanted) or (_is_number(value) and isinstance(0.5, wanted))
    except TypeError:  # An annotation such as Sequence[str] cannot be asked.
        return True


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _is_formula(value: Any) -> bool:
    return isinstance(value, str) and "~" in value[1:]


def _is_data(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _is_table(value: Any) -> bool:
    return hasattr(value, "columns")


def _is_ours(value: Any) -> bool:
    return type(value).__module__.startswith("slrteach") and not _is_data(value)
