"""Say what to type in place of a name that a result or a module does not have."""

import inspect
import re
from contextlib import suppress
from types import FrameType, ModuleType
from typing import Any

from slrteach.hints.calls import shortest_call
from slrteach.hints.other_names import NAMES, is_among, plain, spelt_like
from slrteach.hints.public import kit, path_of, searched
from slrteach.hints.typed import in_their_words

MOST_NAMES_LISTED = 32


def advice_for(owner: Any, it: str, name: str, caller: FrameType) -> str:
    """`it` is the student's own word for `owner`."""
    own = public_names(owner)
    for find in (_translated, _own, _column, _function, _plots, _data_set, _misspelt):
        if found := find(owner, it, name, own, caller):
            forms = dict.fromkeys(in_their_words(form, caller) for form in found)
            return f"Type: {'  or  '.join(forms)}"
    if 0 < len(own) <= MOST_NAMES_LISTED:
        return f"It has {', '.join(own)}."
    return f"To see what it has, type {it}. and press Tab."


def public_names(owner: Any) -> list[str]:
    if isinstance(owner, ModuleType):
        return list(vars(owner).get("__all__", []))
    ours = [kind for kind in type(owner).__mro__ if kind.__module__.startswith("slrteach")]
    return sorted({name for holder in (owner, *ours) for name in vars(holder) if not name.startswith("_")})


def _is_for_fits(owner: Any) -> bool:
    """A module's functions are suggested for "fit", and for a result only if it is one."""
    return isinstance(owner, ModuleType) or hasattr(type(owner), "residuals")


def _fits_names(module: ModuleType) -> list[str]:
    """`slr.anova` is a slip for `fit.anova`, but `slr.plot.residual` is not one for `fit.residuals`."""
    return dir(module.Fit) if module is kit() else []


def _translated(owner: Any, it: str, name: str, own: list[str], caller: FrameType) -> list[str]:
    is_module = isinstance(owner, ModuleType)
    if is_module and plain(name) in map(plain, own):
        return []
    available = _fits_names(owner) if is_module else own

    def can_take(form: str) -> bool:
        if attribute := re.match(r"\{it\}\.(\w+)", form):
            return attribute[1] in available
        if not form.startswith("slr."):  # the result itself
            return bool(available) and (form != "{it}" or _is_for_fits(owner))
        return _is_for_fits(owner) if "{it}" in form else is_module

    for names, forms in NAMES.items():
        if is_among(name, names) and (possible := [*filter(can_take, forms)]):
            return [form.format(it="fit" if is_module else it) for form in possible]
    return []


def _own(owner: Any, it: str, name: str, own: list[str], caller: FrameType, likeness: float = 1) -> list[str]:
    ours = spelt_like(name, own, likeness)
    if ours is None:
        return []
    is_function = inspect.isroutine(getattr(owner if isinstance(owner, ModuleType) else type(owner), ours, None))
    return [shortest_call(getattr(owner, ours), f"{it}.{ours}", caller) if is_function else f"{it}.{ours}"]


def _column(owner: Any, it: str, name: str, own: list[str], caller: FrameType) -> list[str]:
    with suppress(AttributeError):
        if "table" in own and (column := spelt_like(name, map(str, owner.table.columns), 1)):
            return [f'{it}.table["{column}"]']
    return []


def _function(owner: Any, it: str, name: str, own: list[str], caller: FrameType) -> list[str]:
    """It is ours, but lives somewhere else."""
    is_module = isinstance(owner, ModuleType)
    if is_module and name in _fits_names(owner):
        return [f"fit.{name}{'(…)' if inspect.isfunction(getattr(owner.Fit, name)) else ''}"]
    for module in searched() if _is_for_fits(owner) else ():
        ours = spelt_like(plain(name).removesuffix("test"), module.__all__, 1) or spelt_like(name, module.__all__, 1)
        if ours and inspect.isfunction(function := getattr(module, ours)):
            return [shortest_call(function, f"{path_of(module)}.{ours}", caller, "fit" if is_module else it)]
    return []


def _plots(owner: Any, it: str, name: str, own: list[str], caller: FrameType) -> list[str]:
    if name != "plot":
        return []
    plot = kit().plot
    draws = {each: next(iter(getattr(plot, each).__annotations__.values())) for each in plot.__all__}
    return [f"slr.plot.{each}({it})" for each, kind in draws.items() if kind in type(owner).__mro__]


def _data_set(owner: Any, it: str, name: str, own: list[str], caller: FrameType) -> list[str]:
    return [f'slr.load("{name}")'] if "load" in own and name in owner.datasets().index else []


def _misspelt(owner: Any, it: str, name: str, own: list[str], caller: FrameType) -> list[str]:
    # Short names such as b1 and b2, or sse and mse, are close in spelling but not in meaning.
    # Nor is rsquared_adj a misspelling of r_squared.
    alike = [ours for ours in own if abs(len(plain(ours)) - len(plain(name))) <= 2]
    return _own(owner, it, name, alike, caller, 0.8) if len(name) > 3 else []
