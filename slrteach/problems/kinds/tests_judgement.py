"""Chapter 2's problems with nothing to work out: which test, what it shows, and what a departure costs."""

from dataclasses import dataclass

import scipy

from slrteach.display.text import number, percent
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Slip
from slrteach.homework.standard.common import against, yes_or_no
from slrteach.homework.standard.slips import misread
from slrteach.problems.kind import kind, one_of, require, require_clear, shown
from slrteach.problems.kinds.tests_samples import ALPHAS, TIMED_STUDIES, skewed_errors
from slrteach.problems.problem import Problem
from slrteach.problems.studies import STUDIES

_NOT_NORMAL = "W is small enough to reject, and the evidence points to errors that are not normal."
_NOT_ENOUGH = "W is not small enough to reject, so there is not enough evidence against normal errors."
_FUNNEL_FIRST = "W is small enough to reject, but that evidence could come from unequal variance."

# Each mistake, what puts it right, and remarks that are true (first) or that make the mistake (the rest).
_REMARKS = {
    "the meaning of p mistaken": (
        "A p-value supposes that H₀ is true. It is the share of studies that would then give a statistic at least as "
        "extreme as ours, and for W the extreme values are the small ones.",
        "If all the model's assumptions held, about {p} of such studies would give a W this small or smaller.",
        "If all the model's assumptions held, about {p} of such studies would give a W this large or larger.",
        "Given these residuals, the chance that the errors are normal is about {p}.",
    ),
    "the rule backwards": (
        "W is near 1 when the normal probability plot is straight, and falls as the plot bends.",
        "A smaller W would have counted more strongly against normal errors.",
        "A larger W would have counted more strongly against normal errors.",
    ),
    "not rejecting confused with proof": (
        "The test can miss a departure, above all in a small sample. Not rejecting H₀ does not show that it is true.",
        "Errors that are not normal can still give a p-value above α.",
        "A p-value above α is what shows that errors are normal.",
    ),
    "W judged by how near 1 it looks": (
        "Even skewed errors often give a W above 0.9. What counts as small depends on n, and p allows for that.",
        "A W above 0.9 can be small enough to reject normal errors.",
        "A W above 0.9 is too close to 1 to reject normal errors.",
    ),
}


@kind("2.2", "What Shapiro–Wilk shows", cases=[_NOT_NORMAL, _NOT_ENOUGH, _FUNNEL_FIRST], judgement=True)
def normality_conclusion(draws: Draws, key: str) -> Problem:
    study, n, alpha, reject = draws.choice(STUDIES), draws.integer(25, 70), draws.choice(ALPHAS), key != _NOT_ENOUGH
    w, p = scipy.stats.shapiro(skewed_errors(draws, n, 0.5 if reject else 0.2))
    p = shown(p, 2)
    require((p <= alpha) == reject and 0.001 < p < 0.4, "the verdict is not the one wanted")
    require_clear(p, alpha, 0.4)
    has_funnel = key == _FUNNEL_FIRST if reject else draws.choice([True, False])
    shape = "open like a funnel" if has_funnel else "form a level band of even width"
    by_p = "Whether W is small enough is settled by its p-value: reject when p ≤ α."
    slips = [
        Slip("p and α compared wrongly", one, by_p)
        for one in ([_NOT_ENOUGH] if reject else [_NOT_NORMAL, _FUNNEL_FIRST])
    ]
    if key == _NOT_NORMAL:
        slips.append(Slip("a fault that is not seen", _FUNNEL_FIRST, "See again what the plot against X looks like."))
    elif key == _FUNNEL_FIRST:
        slips.append(Slip("the plot against X ignored", _NOT_NORMAL, "This test makes an assumption of its own."))
    meaning = {
        _NOT_NORMAL: f"The spread is even, so the evidence is against normal errors in {study.y}.",
        _NOT_ENOUGH: f"The errors in {study.y} may still not be normal, but this test has not shown it.",
        _FUNNEL_FIRST: "But the test assumes a constant variance, and a funnel alone can make it reject. Remove the "
        "funnel, and test again.",
    }[key]
    return Problem(
        f"{study.opening(n)} Against X, the residuals {shape}. "
        f"Software tests them for normality, and prints W = {w:.3f} and p = {number(p)}.",
        [
            one_of(
                draws,
                "the conclusion on normality",
                key,
                slips,
                prompt=f"At α = {alpha}, which is the honest conclusion?",
                hint="Compare p with α first. Then think about what else could make the normal probability plot bend.",
                section="2.2",
                working=f"Here p = {against(p, alpha)}, so W is {'' if reject else 'not '}small enough to reject. "
                + meaning,
            ),
            _remark(draws, p),
        ],
    )


def _remark(draws: Draws, p: float) -> Choice:
    mistake, is_true = draws.choice(list(_REMARKS)), draws.choice([True, False])
    reason, true, *false = _REMARKS[mistake]
    remark = (true if is_true else draws.choice(false)).format(p=percent(p))
    return yes_or_no(
        "a remark on the test",
        is_true,
        prompt=f"A classmate says: “{remark}” Is that right?",
        slips=[Slip(mistake, "no" if is_true else "yes", reason)],
        hint="Think of the values of W that many samples of normal errors would give. Which of them lead to rejecting?",
        section="2.2",
        working=f"{reason} So the classmate is {'right' if is_true else 'wrong'}.",
    )


_SHAPIRO, _BROWN, _BREUSCH, _DURBIN = "Shapiro–Wilk", "Brown–Forsythe", "Breusch–Pagan, textbook form", "Durbin–Watson"
_NO_TEST = "none of these tests"
_WRONG_TEST = {
    _SHAPIRO: ("a test of normality", "Shapiro–Wilk looks at the errors' shape, and ignores both X and time."),
    _BROWN: (
        "a test of two groups' spreads",
        "Brown–Forsythe needs a split, and asks only whether the spread differs on its two sides.",
    ),
    _BREUSCH: (
        "a test of a slope in e²",
        "The textbook's Breusch–Pagan looks for a steady rise or fall in the variance, and it needs normal errors.",
    ),
    _DURBIN: (
        "a test of neighbours in time",
        "Durbin–Watson asks whether each error is like the one before, and it needs the rows' order in time.",
    ),
    _NO_TEST: ("giving up too soon", "Name the assumption that is in doubt, and see what each of its tests needs."),
}
_IN_TIME = "The rows are in time order."
_SORTED = "The rows have been sorted by X, and nobody knows their order in time."
_NORMAL = "Long experience shows that such errors are close to normal."
_HEAVY = "Such errors are known to have heavy tails: now and then one is wild."
_FOLLOWING = "The worry is that each error may be like the one just before it in time."
_STEADY = "The worry is that the scatter may grow steadily with X."


@dataclass(frozen=True)
class _Worry:
    """One of the `orders` and one of the `tails` are told, so the facts that matter stand among others."""

    words: str
    reason: str
    orders: tuple[str, ...] = (_IN_TIME, _SORTED)
    tails: tuple[str, ...] = (_NORMAL,)


_WORRIES = {
    _SHAPIRO: [
        _Worry(
            f"The worry is that {sign}.",
            "That is about the errors' shape, so test normality. Shapiro–Wilk needs no split and no time order.",
            tails=("Against X, the residuals form a level band of even width.",),
        )
        for sign in ("the errors may be skewed", "very large errors may be more common than a bell curve allows")
    ],
    _BROWN: [
        _Worry(
            f"{_STEADY} The test must not raise more false alarms than α promises.",
            "That calls for a test of constant variance. With heavy tails the textbook's Breusch–Pagan rejects far too "
            "often when the variance is constant. Brown–Forsythe does not need normal errors.",
            tails=(_HEAVY,),
        )
    ],
    _BREUSCH: [
        _Worry(
            f"{_STEADY} The test should have as much power as possible, and need no split.",
            "That calls for a test of constant variance. With normal errors both such tests keep their promise, but "
            "Breusch–Pagan has more power against a steady rise, and it needs no split.",
        )
    ],
    _DURBIN: [
        _Worry(
            _FOLLOWING,
            "That is positive autocorrelation. The rows are in time order, so Durbin–Watson can test for it.",
            orders=(_IN_TIME,),
        )
    ],
    _NO_TEST: [
        _Worry(
            _FOLLOWING,
            "Durbin–Watson is the test for that, but it needs the order in time. On these rows it would compare "
            "neighbours in X. The other three do not look at time at all.",
            orders=(_SORTED,),
        ),
        _Worry(
            "The worry is that the scatter may be wide in the middle of X, and equally narrow at both ends.",
            "Both tests of constant variance look for a spread that rises or falls, and this one does each in turn. "
            "They are apt to miss it, so look at the plot of the residuals against X.",
            tails=(_NORMAL, _HEAVY),
        ),
    ],
}


@kind("2.6", "Which test?", cases=list(_WORRIES), judgement=True)
def choose_a_test(draws: Draws, key: str) -> Problem:
    study, worry = draws.choice(TIMED_STUDIES), draws.choice(_WORRIES[key])
    facts = draws.shuffled([draws.choice(worry.orders), draws.choice(worry.tails)])
    question = Choice(
        "choosing a test",
        key,
        options=list(_WRONG_TEST),
        prompt="Which test, in its usual form, suits this worry and these data?",
        slips=misread(key, _WRONG_TEST),
        hint="First name the assumption that is in doubt. Then ask what each test of it needs, and what it can miss.",
        section="2.6",
        working=worry.reason,
    )
    return Problem(f"{study.opening(draws.integer(40, 120))} {' '.join(facts)}\n\n{worry.words}", [question])


_FAIR = "It keeps its promise, near enough, with misses on both sides."
_NARROW = "It is too narrow, and misses too often on both sides."
_WIDE = "It is wider than it need be, and hardly ever misses."
_LOPSIDED = "Its misses fall nearly all on the same side."


@dataclass(frozen=True)
class _Departure:
    words: str
    slope: str
    slope_reason: str
    new_y_reason: str


_FUNNEL = _Departure(
    "Most of the {items} have a low X, and a few have a high one. The errors are normal and independent, but their "
    "standard deviation grows with X, until it is several times as large.",
    _NARROW,
    "The few {items} at high X have the most say in the slope, and they are the noisiest. MSE averages their noise "
    "with that of the many quiet ones, so s{{b1}} is too small. More data do not cure that.",
    "The interval uses one MSE at every X. That overstates the scatter at low X, and understates it at high X.",
)
_SKEW = _Departure(
    "The values of X are evenly spread. The errors are independent and have a constant variance, but they are "
    "strongly skewed to the right.",
    _FAIR,
    "The slope averages over hundreds of errors, so their skewness washes out.",
    "A new Y has just one error, so the skewness does not wash out. The limits lie equally far on each side of the "
    "line, but the errors reach much further above it than below.",
)
_DRIFTING = "The errors are normal and have a constant variance, but each is much like the one before it in time."
_DRIFT_AND_NEW_Y = (
    "With hundreds of {items}, the line and MSE are both close to the truth. The interval's width is nearly all for "
    "the new error, which is normal and has that same variance."
)
_DRIFT_WITH_X = _Departure(
    f"{_DRIFTING} X rose steadily as the study went on.",
    _NARROW,
    "X rises with time, so a slow drift in the errors looks like a slope. The slope varies much more than s{{b1}} "
    "says, and more data do not cure that.",
    _DRIFT_AND_NEW_Y,
)
_DRIFT_SHUFFLED = _Departure(
    f"{_DRIFTING} The values of X came in random order.",
    _FAIR,
    "With X in random order, a slow drift in the errors falls on high and low X alike, and does the slope little harm.",
    _DRIFT_AND_NEW_Y,
)
# Some are repeated, so that each answer is right about as often as any other.
_COSTS = [
    *2 * [(_FUNNEL, _NARROW), (_FUNNEL, _WIDE), (_DRIFT_SHUFFLED, _FAIR)],
    *3 * [(_SKEW, _LOPSIDED)],
    (_DRIFT_WITH_X, _FAIR),
]
_SLOPE_SLIPS = [
    Slip(
        "trusting a large sample",
        _FAIR,
        "More data shrink the slope's true error and its claimed one alike. Ask whether the claim is right.",
    ),
    Slip(
        "every departure taken to harm the slope",
        _NARROW,
        "The slope averages over many errors. Ask whether this departure, with these values of X, survives that.",
    ),
]
_NEW_Y_SLIPS = [
    Slip("trusting a large sample", _FAIR, "A new Y has just one error, however many points the line was fitted to."),
    Slip("MSE taken to be too small", _NARROW, "Compare the errors' variance at this X with their average variance."),
    Slip("MSE taken to be too large", _WIDE, "Compare the errors' variance at this X with their average variance."),
    Slip("skewness assumed", _LOPSIDED, "Errors that are symmetric about the line miss about equally on each side."),
]


@kind("2.7", "What a departure costs", cases=_COSTS, judgement=True)
def cost_of_a_departure(draws: Draws, case: tuple[_Departure, str]) -> Problem:
    (departure, new_y), study = case, draws.choice(TIMED_STUDIES)
    end = {_NARROW: "high", _WIDE: "low"}.get(new_y) or draws.choice(["high", "low"])
    return Problem(
        f"{study.opening(draws.integer(400, 900))} The true relation is straight. "
        f"{departure.words.format(items=study.items)}\n\nThink of the usual 95% intervals, over many such studies.",
        [
            one_of(
                draws,
                "the slope's interval",
                departure.slope,
                _SLOPE_SLIPS,
                prompt="How does the interval for the slope behave?",
                hint="The slope averages over many errors. With these X values, does this departure wash out?",
                section="2.7",
                working=departure.slope_reason.format(items=study.items),
            ),
            one_of(
                draws,
                "the prediction interval",
                new_y,
                _NEW_Y_SLIPS,
                prompt=f"How does the prediction interval behave for one new {study.item}, long after the study, "
                f"with X near the {end} end of its range?",
                hint="The interval expects a normal error whose variance is about MSE. Is the new error like that?",
                section="2.7",
                working=departure.new_y_reason.format(items=study.items),
            ),
        ],
    )
