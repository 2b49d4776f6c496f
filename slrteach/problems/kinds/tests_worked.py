"""A classmate's test of constant variance, in five lines, of which one may hold a slip."""

from dataclasses import dataclass
from itertools import product

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Number
from slrteach.homework.standard.common import against, decided
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.tests import EITHER_WAY, breusch_pagan_x2, brown_forsythe_t
from slrteach.problems.kind import kind, require, require_clear, shown
from slrteach.problems.kinds.common import first_wrong_line
from slrteach.problems.kinds.tests_samples import ALPHAS, two_groups, two_regressions
from slrteach.problems.printed_tables import chi2_table, rows_around, t_table
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import STUDIES, Study
from slrteach.stats.brown_forsythe import pooled_sd

_NO_SLIP = "no line is wrong"
_CHECKS = {
    "line 1": "H₀ should say that the assumption in question holds.",
    "line 2": "Write down the statistic's formula, and see where each of its figures comes from.",
    "line 3": "Check the area and the degrees of freedom, and then the entry in the table.",
    "line 4": "For this test, a statistic far from 0 rejects H₀.",
    "line 5": "A conclusion should be about H₀, and claim no more than the decision allows.",
}


@dataclass(frozen=True)
class _Line:
    """As the classmate wrote it. `mend` says what is wrong with it, if anything is."""

    text: str
    value: float = 0
    mend: str = ""


@dataclass(frozen=True)
class _Calculation:
    """The statistic and the critical value, each done rightly first and then with the usual slips."""

    story: str
    symbol: str
    statistics: list[_Line]
    criticals: list[_Line]
    tables: list[Table]


def _statistics(question: Number, right: str, wrong: dict[str, str]) -> list[_Line]:
    """`wrong` has the formula that each of the question's slips leads to, by the slip's name."""
    slips, line = {slip.name: slip for slip in question.slips}, f"{right} = {number(shown(question.key, 3))}."
    lines = [_Line(line, shown(question.key, 3))]
    for name, formula in wrong.items():
        value = shown(slips[name].answer, 3)
        require(value != lines[0].value, "a slip is lost in the rounding")
        lines.append(_Line(f"{formula} = {number(value)}.", value, f"The slip is “{name}”. It should read: {line}"))
    return lines


def _critical(name: str, area: float, df: int, mend: str = "") -> _Line:
    value = (PRINTED.t if name == "t" else PRINTED.chi2)(area, df)
    return _Line(f"The critical value is {name}({number(area)}; {df}) = {value:.3f}.", value, mend)


def _by_two_groups(draws: Draws, study: Study, alpha: float) -> _Calculation:
    groups = two_groups(draws, study, draws.uniform(1, 4))
    low, high, df = groups.low, groups.high, groups.n - 2
    s = pooled_sd(low, high)
    require(abs(s - 1) > 0.2, "s and s² look alike")

    def formula(divisor: int, power: float) -> str:
        variance = s**2 * df / divisor
        return (
            f"s² = ({number(low.sum_of_squares)} + {number(high.sum_of_squares)})/{divisor} = "
            f"{number(shown(variance))}, and t* = ({number(low.mean_deviation)} − {number(high.mean_deviation)})/"
            f"({number(shown(variance**power))} × √(1/{low.n} + 1/{high.n}))"
        )

    wrong = {"n − 1 for n − 2": formula(df + 1, 0.5), "a variance for a standard error": formula(df, 1)}
    right = _critical("t", 1 - alpha / 2, df)
    return _Calculation(
        f"{study.opening(groups.n)} {groups.described(study)}",
        "|t*|",
        _statistics(brown_forsythe_t(low, high), formula(df, 0.5), wrong),
        [
            right,
            _critical("t", 1 - alpha, df, f"{EITHER_WAY}, so α has two tails. {right.text}"),
            _critical("t", 1 - alpha / 2, df + 1, f"The test has n − 2 degrees of freedom. {right.text}"),
        ],
        [groups.table(), t_table(rows_around(draws, df))],
    )


def _by_two_regressions(draws: Draws, study: Study, alpha: float) -> _Calculation:
    sums = two_regressions(draws, study, draws.uniform(0.5, 1.7))
    ssr_star, sse, n = number(sums.ssr_star), number(sums.sse), sums.n
    wrong = {
        "MSE for SSE/n": f"X² = ({ssr_star}/2)/({sse}/{n - 2})²",
        "SSR* not halved": f"X² = {ssr_star}/({sse}/{n})²",
        "SSE/n not squared": f"X² = ({ssr_star}/2)/({sse}/{n})",
    }
    right = _critical("χ²", 1 - alpha, 1)
    return _Calculation(
        f"{study.opening(n)} The errors can be taken as normal.",
        "X²",
        _statistics(breusch_pagan_x2(sums.ssr_star, sums.sse, n), f"X² = ({ssr_star}/2)/({sse}/{n})²", wrong),
        [
            right,
            _critical("χ²", 1 - alpha / 2, 1, f"Only a large X² rejects, so all of α is in one tail. {right.text}"),
            _critical("χ²", 1 - alpha, 2, f"One slope is tested, so there is one degree of freedom. {right.text}"),
        ],
        [sums.table(), chi2_table(areas=(0.95, 0.975, 0.99, 0.995))],
    )


def _conclusion(hypothesis: str, reject: bool, is_wrong: bool) -> _Line:
    fair = f"There is {'' if reject else 'not enough '}evidence against the claim that {hypothesis}."
    if not is_wrong:
        return _Line(fair)
    if reject:
        mend = f"The test is of the variance, and is no test of normality. It should read: {fair}"
        return _Line("There is evidence against the claim that the errors are normal.", mend=mend)
    mend = f"Not rejecting H₀ does not show that it is true, as the test may lack power. It should read: {fair}"
    return _Line(f"The test has confirmed the claim that {hypothesis}.", mend=mend)


@kind("2.8", "Find the slip in a test", cases=list(product([*_CHECKS, _NO_SLIP], ALPHAS)), judgement=True)
def slip_in_a_test(draws: Draws, case: tuple[str, float]) -> Problem:
    key, alpha = case
    work = draws.choice([_by_two_groups, _by_two_regressions])(draws, draws.choice(STUDIES), alpha)
    statistic = draws.choice(work.statistics[1:]) if key == "line 2" else work.statistics[0]
    critical = draws.choice(work.criticals[1:]) if key == "line 3" else work.criticals[0]
    size = abs(statistic.value)
    require(size > 0.5, "the statistic is near 0")
    require_clear(size, critical.value)
    reject = (size > critical.value) != (key == "line 4")
    constant = "the variance is constant"
    hypothesis = draws.choice(["the variance changes with X", "the errors are normal"]) if key == "line 1" else constant
    lines = [
        _Line(f"H₀: {hypothesis}.", mend=f"{_CHECKS['line 1']} Here that is: {constant}."),
        statistic,
        critical,
        _Line(
            f"{work.symbol} = {against(size, critical.value)}, so I {decided(reject)} H₀.",
            mend=f"{_CHECKS['line 4']} The decision should be “{decided(not reject)}”.",
        ),
        _conclusion(hypothesis, reject, key == "line 5"),
    ]
    if key == _NO_SLIP:
        working = f"H₀, the statistic, the critical value and the decision are all right. {lines[-1].text}"
    else:
        working = f"The first fault is in {key}. {dict(zip(_CHECKS, lines, strict=True))[key].mend}"
    question = first_wrong_line(
        "the first wrong line",
        key,
        _CHECKS,
        _NO_SLIP,
        prompt="Which line, if any, is the first to go wrong?",
        hint="The arithmetic is sound. Write down your own H₀ and formula before you read the classmate's.",
        section="2.8",
        working=working,
    )
    written = "\n".join(f"{place}. {line.text}" for place, line in enumerate(lines, 1))
    return Problem(
        f"{work.story} A classmate uses the tables to test for constant variance at α = {alpha}, and writes:"
        f"\n\n{written}",
        [question],
        tables=work.tables,
    )
