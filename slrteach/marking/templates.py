"""Fill in the templates in pages/, with every value escaped."""

from typing import Any

from slrteach.reporting.templates import templates_in
from slrteach.sections import section_text

_TEMPLATES = templates_in("slrteach.marking", "pages", section=section_text)


def render(template: str, **values: Any) -> bytes:
    return _TEMPLATES.get_template(template).render(values).encode("utf-8", "replace")
