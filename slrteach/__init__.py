"""Teach and learn what comes after fitting a line.

The library that the notebooks teach with is `stats`, `display`, `simulate`, `plot` and `explore`; the other folders
are tools built on it. To see how something is computed, open its topic in `stats`.

The public interface is the names in `__init__.pyi` here, and in `__all__` of `plot`, `explore`, `simulate` and
`homework`.
"""

import inspect
import sys
from typing import Any

import lazy_loader

from slrteach.hints import helpful

# Each name is loaded on first use. So a sum does not wait for matplotlib, and a Jupyter server never loads pandas.
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    kit = sys.modules[__name__]
    if name not in __all__:
        raise helpful.no_such_name(kit, name, sys._getframe(1))
    found = _load(name)
    globals()[name] = helpful.function_with_hints(found, kit) if inspect.isfunction(found) else found
    return globals()[name]


helpful.make_helpful(__name__, also_search=("plot", "explore", "simulate"))
helpful.explain_failed_cells()
