"""Read one number as people write it: 1,234.5 or 1.234,5 or $12 or 12 %."""

import re
from typing import NamedTuple

_LONGEST = 400
_PLAIN_SIGNS = str.maketrans("−–－＋．，％’\u00a0\u202f\u2009", "---+.,%'   ")
_UNIT = r"%|(?:US|[RACS]|NZ|HK)?\$|[€£¥₹₩₽₺₪¢]|USD|EUR|GBP|CHF|INR|Rs\.?|kr\.?|zł|Kč"
_NUMERAL = re.compile(
    rf"(?P<sign>[-+]?) *(?P<before>{_UNIT})? *(?P<late_sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)(?P<exponent>[eE][-+]?\d+|[dD][-+]\d\d)?"
    rf" *(?P<after>{_UNIT})?"
)
# Thousands come in threes, or in India in twos before the last three.
_WITH_POINT = re.compile(r"(\d*|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?")
_WITH_COMMA = re.compile(r"(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+)?")
_BRACKETED = re.compile(rf"({_UNIT})? *\(([^-+()]{{2,}})\)")
# Accounting programs write 12.50- for a loss. With no decimals, "65-" may be an age group, and "12,-" a price.
_MINUS_LAST = re.compile(r"[\d.,' ]*\d[.,]\d+-")
# Other bare letters may be units or multiples, and 3e or 4R may be a label.
_FOOTNOTE = re.compile(
    r"(?<=[\d%])(?: ?(?:[*#†‡§¶]{1,3}|[ᵃᵇᶜᵈᵉᵖʳ]|\([a-zEPR]\)|\[[a-zEPR\d]\])"
    r"|(?: |(?<=[.,]\d)|(?<=[.,]\d\d))[eprEPR])$"
)
_INFINITY = re.compile(r"(?i)[-+]?inf(inity)?")
_DROP_GROUPS = str.maketrans("", "", ",' ")
_TO_POINT = str.maketrans(",", ".", ".' ")


class Numeral(NamedTuple):
    """The number in Python's spelling under each decimal mark, or None where that mark is impossible."""

    with_point: str | None
    with_comma: str | None
    unit: str = ""
    bracketed: bool = False
    footnote: str = ""

    def under(self, decimal_mark: str) -> str:
        return (self.with_point if decimal_mark == "." else self.with_comma) or ""


def without_footnote(text: str) -> str:
    return _FOOTNOTE.sub("", text)


def read_numeral(text: str) -> Numeral | None:
    """Return the ways to read `text` as a number, if there are any.

    >>> read_numeral("1,234")[:2]
    ('1234', '1.234')
    >>> read_numeral("-1.234,5 €")[:3]
    (None, '-1234.5', '€')
    """
    if len(text) > _LONGEST:
        return None
    if text.isdecimal() and text.isascii():
        return Numeral(text, text)
    if footnote := _FOOTNOTE.search(text):
        numeral = read_numeral(text[: footnote.start()])
        return numeral and numeral._replace(footnote=footnote[0].strip())
    if not text.isascii():
        text = text.translate(_PLAIN_SIGNS)
    if "  " in text:  # Padding may follow a currency sign, but between digits it separates two numbers.
        text = re.sub(r"(?<![\d ]) +| +(?![\d ])", " ", text)
    # Accountants write a loss in brackets.
    loss = _BRACKETED.fullmatch(text) if text.endswith(")") else None
    if loss:
        text = f"-{loss[1] or ''}{loss[2]}"
    elif _MINUS_LAST.fullmatch(text):
        text = "-" + text[:-1]
    match = _NUMERAL.fullmatch(text)
    if not match:
        return Numeral(text, text) if _INFINITY.fullmatch(text) else None
    sign, before, late_sign, digits, exponent, after = match.groups("")
    if (sign and late_sign) or (before and after):
        return None
    sign, exponent = sign or late_sign, exponent and "e" + exponent[1:]
    point = sign + digits.translate(_DROP_GROUPS) + exponent if _WITH_POINT.fullmatch(digits) else None
    comma = sign + digits.translate(_TO_POINT) + exponent if _WITH_COMMA.fullmatch(digits) else None
    if exponent and point and comma and point != comma:  # 1.234E+05 has no thousands.
        point, comma = (point, None) if "." in digits else (None, comma)
    return Numeral(point, comma, before or after, bool(loss)) if point or comma else None
