"""Numbers rounded for reading, and users' text made safe for HTML and Markdown."""

import difflib
import math
import re
from collections.abc import Mapping
from numbers import Integral, Real
from types import ModuleType
from typing import Any

# Markup in HTML or Markdown. Entities show the same character and do nothing.
_ESCAPES = {ord(mark): f"&#{ord(mark)};" for mark in "&<>\"'*_`[]|#~!@:"}
# MathJax looks for $…$ and \(…\) after entities are decoded, but never across an element.
_ESCAPES |= {ord(mark): f"<span>&#{ord(mark)};</span>" for mark in "$\\"}
_ESCAPES |= {ord(mark): " " for mark in "\r\n"}

MOST_DIGITS = 15


def escape(text: object) -> str:
    """Text that shows as itself in HTML or Markdown, even where MathJax runs."""
    return str(text).translate(_ESCAPES)


def escape_figures(text: str) -> str:
    """Like `escape`, and "p = 0.05" stays on one line."""
    return re.sub(" (=|&#60;) ", r"&nbsp;\1&nbsp;", escape(text))


def number(value: float, decimals: int = 4, *, detail: float = 0) -> str:
    """Round as one would on the board: four decimals, fewer for large numbers, more for small ones.

    Where a small difference between large numbers matters, give its size as `detail`: enough digits are then
    kept for that difference to have `decimals` significant digits.
    """
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    significant = decimals
    if 0 < abs(detail) < abs(value):
        significant = min(decimals + _magnitude(value) - _magnitude(detail), MOST_DIGITS)
    # Dropping the last digits first makes ties such as 0.03125 round alike on every machine.
    value = float(f"{value:.{max(13, significant)}g}")
    size = abs(value)
    if size < 1e-4 or size >= 1e13:
        return f"{value:.{significant}g}"
    if size >= 1000:
        decimals = min(decimals, 2)
    digits = f"{value:.{max(decimals, significant - _magnitude(size) - 1)}f}"
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


def _magnitude(value: float) -> int:
    """The power of ten of the first digit. 0.09999999999999998 counts as 0.1."""
    return math.floor(math.log10(abs(value)) + 1e-13)


def tex(value: float, *, detail: float = 0) -> str:
    """A number for a formula."""
    digits = number(value, detail=detail)
    if not math.isfinite(value):
        return r"\text{undefined}" if math.isnan(value) else digits.replace("∞", r"\infty")
    mantissa, _, exponent = digits.partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else digits


def term(value: float, *, detail: float = 0) -> str:
    """A number that follows an operator or takes a power, in brackets where it needs them."""
    digits = tex(value, detail=detail)
    return f"({digits})" if digits.startswith("-") or "times" in digits else digits


def product(a: float, b: float, *, detail: float = 0) -> str:
    """a × b for a formula, with `detail` on the scale of the product."""
    share = detail / abs(a * b) if a * b else 0
    return rf"{term(a, detail=share * a)} \times {term(b, detail=share * b)}"


def percent(share: float) -> str:
    # 99.999% must not become a promise of 100%.
    nearly_all = 0.9999 < share < 1 - 1e-12
    return f"{number(100 * share, 2, detail=100 * (1 - share) if nearly_all else 0)}%"


def p_equals(pvalue: float) -> str:
    return "p < 0.0001" if pvalue < 0.0001 else f"p = {number(pvalue, 3)}"


def cell(value: Any) -> str:
    """One entry of a table."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, tuple):
        return ", ".join(cell(part) for part in value)
    if isinstance(value, Real) and not isinstance(value, Integral):
        return number(float(value))
    return str(value)


def listed(items: list[str], total: int | None = None) -> str:
    """'a, b and c', or 'a, b and 7 more' when items are the first few of total."""
    if total is not None and total > len(items):
        items = [*items, f"{total - len(items)} more"]
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def in_few_words(value: object) -> str:
    """A wrong argument, for an error: itself if that is short, and otherwise what kind of thing it is."""
    if callable(value) and not isinstance(value, ModuleType):
        return "a function"
    shown = repr(value)
    return shown if isinstance(value, str) or (len(shown) <= 60 and "\n" not in shown) else f"a {type(value).__name__}"


def did_you_mean(typed: str, names: Mapping[str, object], *, likeness: float = 0.6) -> str:
    """A sentence to follow an error, or "" if nothing is close. `names` maps each spelling to the name to show."""
    nearest = difflib.get_close_matches(typed, names, n=1, cutoff=likeness)
    return f" Did you mean '{names[nearest[0]]}'?" if nearest else ""
