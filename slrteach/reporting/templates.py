"""How every page that holds users' text is filled in: each value is escaped, and an unknown name is an error."""

from collections.abc import Callable
from typing import Any

import jinja2


def templates_in(package: str, folder: str, **filters: Callable[..., Any]) -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(package, folder),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= filters
    return templates
