"""Chapter 2's exercises."""

import numpy as np

from slrteach.catalogue import load
from slrteach.display.text import number
from slrteach.homework.questions import Choice, Keyed, Number, Slip
from slrteach.homework.standard.common import asked, decided, decision, yes_or_no
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.slips import percentage_for_share
from slrteach.homework.standard.tests import (
    EITHER_WAY,
    breusch_pagan_decision,
    breusch_pagan_x2,
    brown_forsythe_decision,
    brown_forsythe_t,
    correlation_decision,
    durbin_watson_decision,
    durbin_watson_statistic,
    studentized_form,
)
from slrteach.problems.problem import Exercises
from slrteach.simulate.broken_assumptions import stakes
from slrteach.simulate.examples import example
from slrteach.stats.breusch_pagan import breusch_pagan
from slrteach.stats.brown_forsythe import Group, brown_forsythe
from slrteach.stats.distributions import t_two_sided
from slrteach.stats.durbin_watson import durbin_watson, durbin_watson_d
from slrteach.stats.fit import fit
from slrteach.stats.normality import correlation_critical, shapiro_wilk

_DECIDE = "At α = 0.05, what do you do with H₀?"


def _two_sums_of_squares() -> list[Keyed]:
    x2 = breusch_pagan_x2(4000, 600, 30)
    return [asked(x2, "The statistic X²"), asked(breusch_pagan_decision(x2.key, PRINTED.chi2(0.95, 1), 0.05), _DECIDE)]


def _holiday_spending() -> list[Keyed]:
    spending = fit(example("spending"), x="salary", y="spending")
    groups = brown_forsythe(spending)
    x2 = breusch_pagan_x2(breusch_pagan(spending).ssr_star, spending.sse, spending.n)
    studentized = studentized_form(breusch_pagan(spending, studentize=True).statistic)
    return [
        asked(brown_forsythe_t(groups.low, groups.high), "Brown–Forsythe's t*, split at the median, as low minus high"),
        asked(x2, "Breusch–Pagan's X², in its textbook form", more_slips=[studentized]),
        asked(breusch_pagan_decision(x2.key, PRINTED.chi2(0.95, 1), 0.05), _DECIDE),
    ]


def _sorted_heights() -> list[Keyed]:
    women = fit(load("heights"), x="height", y="weight")
    advice = "Plot the residuals against height. What else makes neighbouring rows alike?"
    return [
        asked(
            durbin_watson_statistic(float(durbin_watson_d(women.e)) * women.sse, women.sse, women.n), "The statistic D"
        ),
        yes_or_no(
            "dependence in sorted rows",
            yes=False,
            prompt="Is this good evidence that the errors are dependent?",
            slips=[Slip("the order of X taken for time", "yes", advice)],
            hint="What does “the row before” mean in these data?",
            section="2.5",
            working="The rows have no time order. The relation curves, so in order of height neighbours are alike.",
        ),
    ]


def _three_values_of_d() -> list[Keyed]:
    return [asked(durbin_watson_decision(d, 1.201, 1.411), f"D = {d:.2f}") for d in (1.05, 1.30, 1.90)]


def _two_groups_of_ten() -> list[Keyed]:
    t = brown_forsythe_t(Group(10, 0, 2.1, 18), Group(10, 0, 4.6, 72))
    p = float(t_two_sided(t.key, 18))
    return [
        asked(t, "t*, as the first group minus the second"),
        Number(
            "Brown–Forsythe p-value",
            p,
            prompt="Its p-value",
            tolerance=0.0005,
            slips=[Slip("one tail only", p / 2, f"{EITHER_WAY}, so count both tails.")],
            hint="Find the share of the t distribution that lies further from 0 than t* does.",
            section="2.8",
            working=f"On 18 degrees of freedom, the area above {number(abs(t.key))} is {number(p / 2)}. Both tails "
            f"count, so p = {number(p)}.",
        ),
        asked(brown_forsythe_decision(t.key, PRINTED.t(0.975, 18)), _DECIDE),
    ]


def _nearly_one() -> list[Keyed]:
    return [
        asked(
            correlation_decision(0.951, round(correlation_critical(25, alpha=alpha), 3), 25),
            f"At α = {alpha}, what do you do with H₀?",
        )
        for alpha in (0.05, 0.01)
    ]


def _coverage(departure: str, design: str, prompt: str) -> Number:
    coverage = stakes(departure, strength=0.8, n=100, design=design).table["coverage"]["slope"].item()
    return Number(
        "the slope's coverage",
        coverage,
        prompt=prompt,
        tolerance=0.005,
        slips=[
            percentage_for_share(100 * coverage),
            Slip("the share of misses", 1 - coverage, "Coverage is the share of intervals that hold the truth."),
        ],
        hint="Read the coverage in the table's row for the slope.",
        section="2.7",
        working=f'With "{departure}" and design="{design}", the row for the slope gives {number(coverage, 3)}.',
    )


def _three_designs() -> list[Keyed]:
    return [
        _coverage("unequal variance", "even", "The slope's coverage, from 0 to 1, under a funnel with even X"),
        _coverage("dependence", "even", "Under dependence with even X"),
        _coverage("dependence", "shuffled", "Under dependence with shuffled X"),
    ]


def _bulge() -> list[Keyed]:
    x = np.linspace(-1, 1, 100)
    bulge = fit(x=x, y=np.random.RandomState(1).normal(5 * x, 4 - 3 * abs(x)))
    tests = {"Brown–Forsythe": brown_forsythe(bulge), "Breusch–Pagan": breusch_pagan(bulge)}
    verdicts = [
        decision(
            f"{name} decision",
            test.reject,
            prompt=f"At α = 0.05, what does {name} do with H₀?",
            slips=[
                Slip("the plot's verdict for the test's", decided(not test.reject), "Run the test, and read its p.")
            ],
            hint="Compare the test's p-value with α.",
            section=section,
            working=f"Its p-value is {test.pvalue:.2f}.",
        )
        for (name, test), section in zip(tests.items(), ("2.3", "2.4"), strict=True)
    ]
    is_constant = yes_or_no(
        "the spread in the plot",
        yes=False,
        prompt="Is the variance constant?",
        slips=[Slip("a test trusted over the plot", "yes", "Ask what pattern these tests were built to find.")],
        hint="Compare the height of the band in the middle and at the ends.",
        section="2.3",
        working="The band is much wider in the middle. Both tests look only for a spread that rises or falls.",
    )
    return [*verdicts, is_constant]


def _the_packer() -> list[Keyed]:
    packing = fit(example("learning"), x="items", y="minutes")
    pvalues = {
        "Shapiro–Wilk": shapiro_wilk(packing).pvalue,
        "Brown–Forsythe": brown_forsythe(packing).pvalue,
        "Durbin–Watson": durbin_watson(packing, order="day").pvalue,
    }
    quiet, advice = max(pvalues, key=pvalues.__getitem__), "Ask what that test assumes about the errors."
    return [
        Choice(
            "the test that finds nothing",
            quiet,
            options=list(pvalues),
            prompt="Which test does not reject at α = 0.05?",
            slips=[Slip("p misread", name, "A test rejects when p ≤ α.") for name in pvalues if name != quiet],
            hint="Compare each p-value with α.",
            section="2.2",
            working=f"{quiet} has p = {pvalues[quiet]:.2f}. The other two p-values are below 0.05.",
        ),
        Choice(
            "the finding to act on",
            "Durbin–Watson",
            options=list(pvalues),
            prompt="Which test's finding would you act on first?",
            slips=[Slip("a test trusted too soon", name, advice) for name in ("Shapiro–Wilk", "Brown–Forsythe")],
            hint="Which of these faults can upset the other tests?",
            section="2.5",
            working="The evidence against independence is very strong, and the other two tests assume independence.",
        ),
    ]


EXERCISES: Exercises = {
    1: _two_sums_of_squares,
    2: _holiday_spending,
    3: _sorted_heights,
    4: _three_values_of_d,
    5: _two_groups_of_ten,
    6: _nearly_one,
    7: _three_designs,
    8: _bulge,
    9: _the_packer,
}
