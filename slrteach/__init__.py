"""Teach and learn what comes after fitting a line.

    import slrteach as slr
    fit = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    slr.diagnose(fit)

Most functions take that fit first. Pictures are in `slr.plot`, sliders in `slr.explore`,
and simulations in `slr.simulate`. Each function explains itself: try `help(slr.fit)`, or
press Shift-Tab after its name. To see how a statistic is computed, open its topic in the
folder `stats`.
"""

import inspect
import sys
from typing import Any

import lazy_loader

from slrteach.hints import helpful

# The public names are listed in __init__.pyi. Each is loaded on first use, so that a sum does not wait for matplotlib,
# and a Jupyter server never loads pandas.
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
