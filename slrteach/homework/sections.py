"""The sections of the course to which feedback sends a student."""

from slrteach.display.text import escape
from slrteach.sections import SECTIONS


def section_text(section: str) -> str:
    """A lecturer's own reference, such as "the notes of week 3", stays as it is."""
    return f"section {SECTIONS[section][1]}" if section in SECTIONS else section


def section_html(section: str) -> str:
    if section not in SECTIONS:
        return escape(section)
    # By the cell's id, since JupyterLab does not find a heading that has a dash in it.
    address = f"../{SECTIONS[section][0]}#cell-id=section-{section.replace('.', '-')}"
    return f'<a href="{address}">{escape(section_text(section))}</a>'
