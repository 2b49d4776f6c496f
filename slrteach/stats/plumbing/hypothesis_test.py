"""What every test has in common."""

from dataclasses import replace
from typing import ClassVar, Literal, Self

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, p_equals, tex
from slrteach.stats.distributions import chi2_quantile, f_quantile, t_quantile
from slrteach.stats.plumbing.arguments import check_alpha


@frozen
class HypothesisTest(Result):
    """What every test gives.

    Attributes
    ----------
    statistic : float
        The test statistic, such as t* or F*. Each test says what its sign or size means.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : int, pair of int or None
        Its degrees of freedom: a pair for F, and None if it has none.
    critical : float or None
        The value beyond which the statistic rejects H₀, or None if the test has none.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    symbol, distribution, assumption, side
        Internal: how the statistic, its distribution, H₀ and the tail that rejects are
        worded and drawn.

    Methods
    -------
    steps()
        Show the calculation by hand, with this data's numbers.
    at_alpha(alpha)
        Judge the same test at another significance level.
    """

    statistic: float
    pvalue: float
    df: int | tuple[int, int] | None
    alpha: float

    symbol: ClassVar[str]
    distribution: ClassVar[Literal["t", "F", "χ²"] | None] = None
    # What H0 says, worded to follow "evidence against".
    assumption: ClassVar[str]

    @property
    def name(self) -> str:
        """The test and its variant."""
        raise NotImplementedError

    @property
    def side(self) -> int:
        """The tail of t, F or χ² that rejects: 1 for the upper, -1 for the lower, and 0 for both."""
        return 0 if self.distribution == "t" else 1

    @property
    def _level(self) -> float:
        """The share of the distribution below the critical value."""
        return {1: 1 - self.alpha, -1: self.alpha, 0: 1 - self.alpha / 2}[self.side]

    @property
    def critical(self) -> float | None:
        """The value beyond which the statistic rejects H₀ at this α, or None if the test has none."""
        if isinstance(self.df, tuple):
            return float(f_quantile(self._level, *self.df))
        if self.df is None:
            return None
        if self.distribution == "t":
            return float(t_quantile(self._level, self.df))
        return float(chi2_quantile(self._level, self.df))

    @property
    def reject(self) -> bool:
        """True if `pvalue` ≤ `alpha`. False does not prove H₀."""
        return bool(self.pvalue <= self.alpha)

    @property
    def conclusion(self) -> str:
        """The verdict in a sentence."""
        evidence = f"At α = {number(self.alpha)} there is {'' if self.reject else 'no '}evidence"
        finding = f": {self._finding()}" if self.reject and self._finding() else ""
        return f"{evidence} against {self.assumption} ({p_equals(self.pvalue)}){finding}."

    def at_alpha(self, alpha: float) -> Self:
        """Judge the same test at another significance level.

        Parameters
        ----------
        alpha : float
            The new level, such as 0.01.

        Returns
        -------
        HypothesisTest
            A test of the same kind, with the same `statistic` and `pvalue`. Its `critical`,
            `reject` and `conclusion` follow the new level.
        """
        return replace(self, alpha=check_alpha(alpha))

    def steps(self) -> Steps:
        """Show the calculation by hand: hypotheses, formulas with this data's numbers, rule and conclusion."""
        verdict = "Reject H₀." if self.reject else "Do not reject H₀."
        return Steps(self.name, [*self._working(), self._rule(), Step("Conclusion", f"{verdict} {self.conclusion}")])

    def _finding(self) -> str:
        """What a rejection points to."""
        return ""

    def _note(self) -> str:
        return ""

    def _working(self) -> list[Step]:
        raise NotImplementedError

    def _rule(self) -> Step:
        assert self.critical is not None
        df = r",\ ".join(map(str, self.df)) if isinstance(self.df, tuple) else self.df
        observed, table = {"F": ("F^*", "F"), "t": ("t^*", "t")}.get(str(self.distribution), ("X^2", r"\chi^2"))
        name, value = self.symbol, self.statistic
        if self.side == 0:
            observed, name, value = f"|{observed}|", f"|{name}|", abs(value)
        rule, beyond, within = ("is below", "<", r"\ge") if self.side < 0 else ("exceeds", ">", r"\le")
        return Step(
            "Decision rule",
            f"Reject H₀ if {name} {rule} the critical value for α = {number(self.alpha)}.",
            rf"{observed} = {tex(value)} {beyond if self.reject else within} "
            rf"{table}({tex(self._level, detail=self.alpha)};\ {df}) = {tex(self.critical)}",
        )

    def _figures(self) -> dict[str, object]:
        figures = {self.symbol: self.statistic, "df": self.df, "critical value": self.critical}
        return {name: value for name, value in figures.items() if value is not None} | {"p-value": self.pvalue}

    def _summary(self) -> Summary:
        return Summary(self.name, self.conclusion, self._figures(), note=self._note())
