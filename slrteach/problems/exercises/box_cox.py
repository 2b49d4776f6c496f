"""Chapter 4's exercises."""

import math
from dataclasses import replace

import numpy as np

from slrteach.homework.questions import Choice, Keyed, Number, Slip
from slrteach.homework.standard.box_cox import (
    back_from_the_log,
    geometric_mean,
    k1_of,
    log10_for_ln,
    mean_stays_mean,
    standardized_w,
)
from slrteach.homework.standard.common import asked, yes_or_no
from slrteach.homework.standard.slips import not_transformed_back, other_limit, usual
from slrteach.problems.exercises.common import films_on_logs, plainly, toluca_line
from slrteach.problems.problem import Exercises
from slrteach.simulate.examples import example
from slrteach.stats.box_cox import BoxCox, box_cox
from slrteach.stats.breusch_pagan import breusch_pagan
from slrteach.stats.fit import fit
from slrteach.stats.intervals import Intervals, mean_intervals, prediction_intervals


def _best_power(search: BoxCox) -> Number:
    return Number("the best λ", search.lambda_hat, prompt="The best λ", tolerance=0.006, section="4.4")


def _upper_limit(interval: Intervals, prompt: str, tolerance: float) -> Number:
    before, after = interval.table.iloc[0], interval.back_transformed().table.iloc[0]
    slips = [
        other_limit(after["lower"]),
        not_transformed_back(before["upper"], "the units of Y", "still on the line's own scale"),
    ]
    return Number("an upper limit", after["upper"], prompt=prompt, tolerance=tolerance, slips=slips, section="4.5")


def _toluca() -> list[Keyed]:
    search = box_cox(toluca_line())
    slip = Slip("the best λ taken at its word", "yes", "The best λ is only an estimate. Look at its interval.")
    prompt = "Does work_hours need a transformation?"
    return [
        _best_power(search),
        yes_or_no("is a power needed", search.convenient != 1, prompt=prompt, slips=[slip], section="4.4"),
    ]


def _three_responses() -> list[Keyed]:
    k2 = geometric_mean(np.array([1, 4, 16]))
    w, k1 = standardized_w(16, k2.key, 0.5), k1_of(k2.key, 0.5)
    return [asked(k2, "K2"), Number("the constant K1", k1, prompt="K1", section="4.4"), plainly(w, "W for Y = 16")]


def _spending() -> list[Keyed]:
    spending = fit(example("spending"), x="salary", y="spending")
    search = box_cox(spending)
    return [
        _best_power(search),
        yes_or_no(
            "is the variance constant",
            not breusch_pagan(spending.transform(y=search.convenient)).reject,
            prompt="With the convenient λ that slr.box_cox suggests, does the variance become constant?",
            slips=[Slip("no second look", "yes", "The best power need not be good enough. Plot the new residuals.")],
            section="4.5",
        ),
    ]


def _film_at_20_crore() -> list[Keyed]:
    gross = back_from_the_log(-1.9038 + 1.4645 * math.log(20), "−1.9038 + 1.4645 × ln 20", "crore")
    common_log = log10_for_ln(math.exp(-1.9038 + 1.4645 * math.log10(20)))
    return [asked(gross, "The right prediction, in crore", more_slips=[common_log])]


def _culture() -> list[Keyed]:
    natural = usual("base e for base 10", "This line uses log10, which a power of 10 undoes.")
    factor = Number("a factor", 10**0.1, prompt="The factor for each hour", section="4.6")
    doubling = Number("a time", math.log10(2) / 0.1, prompt="The hours to double", tolerance=0.015, section="4.6")
    return [replace(factor, slips=[natural(math.exp(0.1))]), replace(doubling, slips=[natural(math.log(2) / 0.1)])]


def _average_gross() -> list[Keyed]:
    interval = mean_intervals(films_on_logs(), at=math.log(50), method="individual")
    slip = mean_stays_mean("yes")
    return [
        _upper_limit(interval, "The analyst's upper limit, in crore", 0.06),
        yes_or_no("what it estimates", False, prompt="Is it what the studio needs?", slips=[slip], section="4.5"),
    ]


def _falling() -> list[Keyed]:
    closes, same, opens = "It closes it", "It leaves it as it was", "It opens it further"
    advice = "The log squeezes the large values of Y. Are those the noisy ones here?"
    return [
        Choice(
            "the funnel after a log",
            opens,
            options=[closes, opens, same],
            prompt="What does the log do to the funnel?",
            slips=[
                Slip("a log for every funnel", closes, advice),
                Slip("a log taken for a change of units", same, advice),
            ],
            section="4.2",
        )
    ]


def _cyclists() -> list[Keyed]:
    degrees = np.repeat(np.arange(2, 27, 2), 5)
    cyclists = fit(x=degrees, y=np.random.RandomState(3).poisson((2 + 0.4 * degrees) ** 2))
    lam = box_cox(cyclists).convenient
    interval = prediction_intervals(cyclists.transform(y=lam), at=20, method="individual")
    count = interval.back_transformed().table.iloc[0]["estimate"]
    return [
        Number("a convenient power", lam, prompt="A convenient power λ for the count", tolerance=0, section="4.4"),
        Number("a prediction", count, prompt="The predicted count at 20 degrees", tolerance=0.5, section="4.5"),
        _upper_limit(interval, "The upper limit of its 95% prediction interval", 0.5),
    ]


EXERCISES: Exercises = {
    1: _toluca,
    2: _three_responses,
    3: _spending,
    4: _film_at_20_crore,
    5: _culture,
    6: _average_gross,
    7: _falling,
    8: _cyclists,
}
