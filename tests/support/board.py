"""Redo the arithmetic of a worked line from the numbers that it shows, as a student with a calculator would."""

import math
import re
from itertools import pairwise

import scipy.stats

TABLES = {
    "t": scipy.stats.t.ppf,
    "F": scipy.stats.f.ppf,
    "chi": scipy.stats.chi2.ppf,
    "sqrt": math.sqrt,
    "exp": math.exp,
}
SPELLINGS = {
    r"\left": "", r"\right": "", r"\times": "*", r"\div": "/", r"\chi^2": "chi", r"\exp": "exp", r"\sqrt": "sqrt",
    r"\,": " ", "\\ ": " ", ";": ",", "^": "**",
}  # fmt: skip


def evaluate(latex):
    """The value of an expression that has only numbers in it, or else None."""
    code = latex.strip()
    for old, new in SPELLINGS.items():
        code = code.replace(old, new)
    while (start := code.rfind(r"\frac")) >= 0:
        top, rest = _argument(code[start + len(r"\frac") :])
        bottom, rest = _argument(rest)
        code = f"{code[:start]}(({top})/({bottom})){rest}"
    code = code.replace("{", "(").replace("}", ")")
    if not re.search(r"\d", code) or re.search(r"[^-+*/().,\d ]", re.sub(r"\b(sqrt|exp|chi|t|F)\(", "(", code)):
        return None
    side_by_side = r"(?<=[\d)]) +(?=[(a-zA-Z])"
    return float(eval(re.sub(side_by_side, "*", code), dict(TABLES)))


def _argument(text):
    depth = 0
    for end, character in enumerate(text):
        depth += {"{": 1, "}": -1}.get(character, 0)
        if depth == 0:
            return text[1:end], text[end + 1 :]
    raise ValueError(f"Unbalanced braces in {text}")


def claims(formula):
    """Each (worked value, relation, shown value, size of what matters) that the formula asserts."""
    for statement in formula.split(r"\qquad"):
        if interval := re.search(r"= ([^=]+) \\pm ([^=]+) = (.+) \\ \\text\{to\} \\ (.+)", statement):
            centre, margin, lower, upper = map(evaluate, interval.groups())
            yield centre - margin, "=", lower, margin
            yield centre + margin, "=", upper, margin
            continue
        parts = re.split(r"(=|<|>|\\le\b|\\ge\b)", statement)
        values = [(relation, evaluate(side)) for relation, side in zip(["", *parts[1::2]], parts[::2], strict=True)]
        for (_, left), (relation, right) in pairwise(values):
            if left is not None and right is not None:
                yield left, relation, right, abs(right)


def holds(worked, relation, shown, size):
    """Four significant digits in each of a few numbers can move a result by two parts in a thousand."""
    if relation == "=":
        return abs(worked - shown) <= 0.002 * size
    return worked <= shown if relation in ("<", r"\le") else worked >= shown
