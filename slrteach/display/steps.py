"""A hand calculation, line by line."""

import re
import textwrap
from dataclasses import dataclass

import pandas as pd

from slrteach.display.tables import table_html, table_text
from slrteach.display.text import escape
from slrteach.hints.helpful import Helpful


class Step:
    """One stage of a calculation by hand.

    Attributes
    ----------
    heading : str
        What this stage finds.
    text : str
        Its explanation, as plain text. It may hold the names of your columns.
    formulas : tuple of str
        Its formulas, in LaTeX. They never hold your names.
    table : DataFrame or None
        The figures that it works from, if there are many.
    """

    def __init__(self, heading: str, text: str, *formulas: str, table: pd.DataFrame | None = None) -> None:
        self.heading, self.text, self.formulas, self.table = heading, text, formulas, table


@dataclass(frozen=True, repr=False)
class Steps(Helpful):
    """A calculation by hand, as `result.steps()` gives it: typeset in a notebook, and plain when printed.

    Attributes
    ----------
    title : str
        What is being worked out.
    steps : list of Step
        The stages in order, each with its `heading`, `text`, `formulas` and `table`.
    """

    title: str
    steps: list[Step]

    def _repr_markdown_(self) -> str:
        blocks = [f"**{escape(self.title).strip()}**"]
        for count, step in enumerate(self.steps, start=1):
            blocks.append(f"**{count}. {escape(step.heading)}.** {escape(step.text)}".rstrip())
            blocks += [f"$${formula}$$" for formula in step.formulas]
            if step.table is not None:
                blocks.append(table_html(step.table))
        return "\n\n".join(blocks)

    def __repr__(self) -> str:
        blocks = [self.title]
        for count, step in enumerate(self.steps, start=1):
            lines = textwrap.wrap(f"{count}. {step.heading}. {step.text}", 100, subsequent_indent="   ")
            lines += [f"     {plain_formula(formula)}" for formula in step.formulas]
            if step.table is not None:
                lines.append(textwrap.indent(table_text(step.table), "     "))
            blocks.append("\n".join(lines))
        return "\n\n".join(blocks)


_SYMBOLS = {
    "alpha": "α", "beta": "β", "gamma": "γ", "lambda": "λ", "sigma": "σ", "rho": "ρ", "chi": "χ", "mu": "μ",
    "phi": "φ", "varepsilon": "ε", "sum": "Σ", "times": "×", "pm": "±", "le": "≤", "ge": "≥", "ne": "≠",
    "approx": "≈", "infty": "∞", "div": "÷", "quad": "  ", "qquad": "    ", "left": "", "right": "",
    "ldots": "…",
}  # fmt: skip
_WRAPPERS = {"sqrt": "√({})", "text": "{}", "bar": "{}\u0304", "hat": "{}\u0302", "tilde": "{}\u0303"}


def plain_formula(formula: str) -> str:
    """Spell out the small part of LaTeX that the steps use."""
    text = formula.replace(r"\{", "⟦").replace(r"\}", "⟧").replace(r"\,", " ").replace(r"\ ", " ")
    previous = None
    while text != previous:  # innermost braces first
        previous = text
        text = re.sub(r"\\(sqrt|text|bar|hat|tilde)\{([^{}]*)\}", lambda m: _WRAPPERS[m[1]].format(m[2]), text)
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: f"{_grouped(m[1])}/{_grouped(m[2])}", text)
        text = re.sub(r"([_^])\{([^{}]*)\}", lambda m: m[1] + _grouped(m[2]), text)
    text = re.sub(r"\\([a-zA-Z]+)", lambda m: _SYMBOLS.get(m[1], m[1]), text)
    text = re.sub(r"\^2(?![\d.])", "²", text)
    return text.replace("^*", "*").replace("⟦", "{").replace("⟧", "}")


def _grouped(part: str) -> str:
    return part if re.fullmatch(r"[\w.*\\]+|\(\w\)", part) else f"({part})"


class Working(list[Steps]):
    """Several hand calculations, shown one after another."""

    def __repr__(self) -> str:
        return "\n\n\n".join(map(repr, self))

    def _repr_markdown_(self) -> str:
        return "\n\n---\n\n".join(steps._repr_markdown_() for steps in self)
