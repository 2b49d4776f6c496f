"""Fill in the templates in pages/, with every value escaped."""

from functools import cache
from typing import Any

import jinja2

from slrteach.display.text import cell
from slrteach.marking.gradebook import points
from slrteach.sections import section_text


@cache
def _engine() -> jinja2.Environment:
    engine = jinja2.Environment(
        loader=jinja2.PackageLoader("slrteach.marking", "pages"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    engine.filters.update(cell=cell, points=points, section=section_text)
    return engine


def render(template: str, **values: Any) -> bytes:
    return _engine().get_template(template).render(values).encode("utf-8", "replace")
