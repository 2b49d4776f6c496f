"""Teach and learn what comes after fitting a line.

    import slrteach as slr
    fit = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    slr.diagnose(fit)

Most functions take that fit first. Pictures are in `slr.plot`, sliders in `slr.explore`,
and simulations in `slr.simulate`. Each function explains itself: try `help(slr.fit)`, or
press Shift-Tab after its name. To see how a statistic is computed, open its topic in the
folder `stats`.
"""

import ast
import inspect
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from slrteach.hints import helpful

# The public names are listed in __init__.pyi, where editors can see them. Each is loaded on first use, so that a sum
# does not wait for matplotlib, and a Jupyter server never loads pandas.
_imports = ast.parse(Path(__file__).with_suffix(".pyi").read_bytes()).body
_HOMES = {alias.name: line.module for line in _imports if isinstance(line, ast.ImportFrom) for alias in line.names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    kit = sys.modules[__name__]
    if name not in _HOMES:
        raise helpful.no_such_name(kit, name, sys._getframe(1))
    if _HOMES[name] is None:
        return import_module(f"slrteach.{name}")
    found = getattr(import_module(f"slrteach.{_HOMES[name]}"), name)
    globals()[name] = helpful.function_with_hints(found, kit) if inspect.isfunction(found) else found
    return globals()[name]


def __dir__() -> list[str]:
    return __all__


helpful.make_helpful(__name__, also_search=("plot", "explore", "simulate"))
helpful.explain_failed_cells()
