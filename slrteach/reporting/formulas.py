"""LaTeX as MathML, which browsers typeset by themselves, with no script and no network."""

import re

from latex2mathml.converter import convert

_OPENING, _CLOSING = ("{", "(", "["), ("}", ")", "]")
_TOKENS = re.compile(r"\\[a-zA-Z]+|\\.|.", re.S)


def as_mathml(formula: str) -> list[list[str]]:
    """Each statement of the formula, in pieces. Browsers never break a line within one piece of MathML."""
    return [[_typeset(piece) for piece in _split(statement, "=")] for statement in _statements(formula)]


def _statements(formula: str) -> list[str]:
    return [statement.removeprefix(r"\qquad") for statement in _split(formula, r"\qquad")]


def _split(formula: str, sign: str) -> list[str]:
    """Cut before each `sign` that is outside all brackets."""
    pieces, depth = [""], 0
    for token in _TOKENS.findall(formula):
        depth += (token in _OPENING) - (token in _CLOSING)
        if token == sign and depth == 0:
            pieces.append("")
        pieces[-1] += token
    return [piece for piece in pieces if piece.strip()]


def _typeset(piece: str) -> str:
    piece = piece.replace(r"\bar{", r"\overline{")  # in some fonts the short bar prints like a dot
    # Without something before it, a leading = would lose its spacing.
    markup = convert("{}" + piece if piece.startswith("=") else piece)
    return re.sub(r"^<math[^>]*>", '<math displaystyle="true">', markup)
