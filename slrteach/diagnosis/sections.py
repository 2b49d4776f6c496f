"""The sections of the course that a diagnosis points to."""

from slrteach.sections import TITLES


def reading(numbers: tuple[str, ...]) -> str:
    """'Read section 1.3 (Curvature).'"""
    if not numbers:
        return ""
    by_title: dict[str, list[str]] = {}
    for number in numbers:
        by_title.setdefault(TITLES[number], []).append(number)
    named = " and ".join(f"{' and '.join(same)} ({title})" for title, same in by_title.items())
    return f"Read section{'s' if len(numbers) > 1 else ''} {named}."
