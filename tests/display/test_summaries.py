"""What a result shows as the last line of a cell, and what it says."""

import html
import re
from xml.etree import ElementTree

import numpy as np
import pytest

import slrteach as slr

from support.cases import BANK, CARTONS, FILMS, KINK_X, LOGS, TOLUCA, course_fit, random_table
from support.gallery import SOURCES, formulas, results_for, results_from

each_source = pytest.mark.parametrize("source", SOURCES)
OUR_TAGS = {"div", "b", "span", "table", "thead", "tbody", "tr", "th", "td"}


@each_source
def test_html_and_plain_text_say_the_same(source):
    for result in results_from(source).values():
        shown = " ".join(ElementTree.fromstring(result._repr_html_()).itertext())
        assert shown.split() == repr(result).split()


@each_source
def test_a_summary_is_short_and_shows_no_python(source):
    for result in results_from(source).values():
        assert len(repr(result).splitlines()) < 20
        assert not re.findall(r"\b(?:nan|inf|None|float64|array)\b|-0(?![.\d])", repr(result))


@each_source
def test_no_conclusion_claims_that_an_assumption_holds(source):
    for result in results_from(source).values():
        assert not re.findall(r"\b(?:accept\w*|prove\w*|holds|OK|confirm\w*|satisfied)\b", repr(result))
        if hasattr(result, "reject"):
            assert result.conclusion.startswith(f"At α = {result.alpha} there is")
            assert ("no evidence against" in result.conclusion) != result.reject


@pytest.mark.parametrize(
    "name", ["<b>x</b>", "cost $ per $", "a_b%", r"\(x\) {0} {}", "**a** [b](c) `d`", "<script>&amp;"]
)
def test_names_stay_text(name):
    table = random_table(0).rename(columns={"x": name, "y": f"{name}y", "time": f"{name}t"})
    table["who"] = [f"{name}{row}" for row in table.index]
    table["kind"] = name + table["kind"]
    fit = slr.fit(table, x=name, y=f"{name}y")
    results = [
        *results_for(fit).values(),
        *results_for(fit.transform(x="sqrt", y="log")).values(),
        slr.durbin_watson(fit, order=f"{name}t"),
        slr.add_predictor(fit, "kind"),
    ]
    for result in results:
        page = ElementTree.fromstring(result._repr_html_())
        assert {element.tag for element in page.iter()} <= OUR_TAGS
        assert "".join("".join(page.itertext()).split()) == "".join(repr(result).split())
        # MathJax pairs delimiters only within one run of text.
        assert all(len(text) == 1 for text in page.itertext() if "$" in text or "\\" in text)
        assert not any(name in formula for formula in formulas(result))
        prose = re.sub(r"^\$\$.+\$\$$", "", result.steps()._repr_markdown_(), flags=re.MULTILINE)
        assert name not in prose
        assert set(re.findall(r"</?(\w+)", prose)) <= OUR_TAGS
    assert name in html.unescape(re.sub("</?span>", "", fit.steps()._repr_markdown_()))


SYMMETRIC = slr.fit(
    x=np.repeat([0.1, 0.2, 0.3, 0.4], 3), y=[0.1, 0.3, 0.8, 0.3, 0.4, 0.5, 0.3, 0.4, 0.5, 0.1, 0.3, 0.8]
)


@pytest.mark.parametrize(
    "result",
    [
        slr.fit(x=KINK_X / 10, y=0.3 * KINK_X),
        SYMMETRIC,
        slr.lack_of_fit(SYMMETRIC),
        slr.breusch_pagan(SYMMETRIC),
        slr.brown_forsythe(SYMMETRIC),
        slr.correlation_test(SYMMETRIC),
        slr.joint_intervals(SYMMETRIC),
        slr.weighted(SYMMETRIC),
        slr.sandwich(SYMMETRIC),
        slr.influence(SYMMETRIC),
        slr.slope_test(SYMMETRIC),
        slr.bootstrap(SYMMETRIC, replications=50),
    ],
    ids=lambda result: type(result).__name__,
)
def test_a_figure_that_is_0_by_hand_is_not_shown_as_a_rounding_error(result):
    assert not re.findall(r"\de-\d|10\^\(-", f"{result} {result.steps()}")


SHRINKING = slr.fit(x=-FILMS.x, y=FILMS.y)
ZIGZAG = slr.fit(x=range(12), y=np.arange(12) + np.resize([1, -1], 12))
SENTENCES = [
    (slr.brown_forsythe(TOLUCA, split=70), "At α = 0.05 there is no evidence against constant variance (p = 0.201)."),
    (slr.brown_forsythe(FILMS, split=25), "the residuals spread more where budget is high."),
    (slr.brown_forsythe(SHRINKING), "the residuals spread more where x is low."),
    (slr.breusch_pagan(FILMS), "against constant variance (p < 0.0001): the spread grows as budget rises."),
    (slr.breusch_pagan(SHRINKING), "the spread shrinks as x rises."),
    (slr.shapiro_wilk(FILMS), "At α = 0.05 there is evidence against normal errors (p < 0.0001)."),
    (slr.correlation_test(FILMS), "the normal probability plot bends more than chance explains."),
    (slr.durbin_watson(TOLUCA, alpha=0.1), "independent errors (p = 0.0808): neighbouring residuals tend to be alike."),
    (slr.durbin_watson(ZIGZAG, alternative="negative"), "neighbouring residuals tend to have opposite signs."),
    (slr.durbin_watson(ZIGZAG, alternative="two-sided"), "neighbouring residuals tend to have opposite signs."),
    (slr.lack_of_fit(BANK), "the level means lie further from the line than pure error explains."),
    (slr.curvature_test(BANK), "the relation bends downward."),
    (slr.curvature_test(course_fit("heights")), "the relation bends upward."),
    (slr.box_cox(FILMS), "excludes λ = 1: try gross^0.25 (λ = 0.25), then check the residuals again."),
    (slr.box_cox(TOLUCA), "includes λ = 1, so no power is clearly better than work_hours itself."),
    (slr.outliers(TOLUCA), "No residual is more than 3 √MSE from the line."),
    (slr.outliers(FILMS), "never drop a point only for being far out."),
    (slr.joint_intervals(CARTONS), "With at least 95% confidence, both intervals cover their coefficients at once."),
    (slr.mean_intervals(CARTONS, at=[1, 2], method="individual"), "for all 2 together only 90% is promised."),
    (slr.prediction_intervals(CARTONS, at=2), "With 95% confidence, this interval covers one new observation."),
    (slr.inverse_prediction(LOGS, y=np.log(30)).back_transformed(), "budget was between 10.5 and 133.34."),
    (slr.design([0, 10], replicates=3), "With two levels, curvature can never be seen."),
    (slr.design([0, 5, 10]), "Three points allow no test of curvature."),
    (slr.design(range(12)), "in 58% of studies. With no replicates there is no lack-of-fit test."),
    (slr.design(range(6), replicates=2), "bends by 2σ in 69% of studies, and the lack-of-fit test in 30%."),
    (slr.slope_test(TOLUCA, null=3, alternative="greater"), "no evidence against a slope of 3 or less (p = 0.057)."),
    (slr.slope_test(TOLUCA, null=5, alternative="less"), "the estimate, 3.5702, is too far below it."),
    (slr.prediction_intervals(TOLUCA, at=100, mean_of=3), "this interval covers the mean of 3 new observations."),
    (slr.mean_intervals(LOGS, at=3, method="individual").back_transformed(), "this interval covers the median."),
    (slr.influence(FILMS), "would move the line most (Cook's distance 1.01)."),
    (slr.simulate.lack_of_fit_power(bends=1, replications=10), "so each figure is a power."),
]


@pytest.mark.parametrize(("result", "ending"), SENTENCES, ids=[type(result).__name__ for result, _ in SENTENCES])
def test_wording_of_conclusions(result, ending):
    assert result.conclusion.endswith(ending)


@pytest.mark.parametrize(
    ("result", "variant"),
    [
        (slr.breusch_pagan(FILMS), "not studentized"),
        (slr.breusch_pagan(FILMS, studentize=True), "studentized, Koenker"),
        (slr.brown_forsythe(FILMS, split=25), "split at budget ≤ 25"),
        (slr.durbin_watson(TOLUCA, order="run"), "positive autocorrelation, in the order of 'run'"),
        (slr.durbin_watson(TOLUCA), "exact (Imhof's integral)"),
        (slr.correlation_test(BANK), "100,000 simulated normal samples"),
        (slr.correlation_test(TOLUCA), "Royston's approximation"),
        (slr.mean_intervals(LOGS, at=3).back_transformed(), "comes back as a median"),
        (slr.outliers(CARTONS), "With only 10 points no |e*| can pass 2.69"),  # √(8 × (1 − 1/10)), rounded up
        (slr.lack_of_fit(FILMS), "levels hold one point, so the test leans hard on normal errors"),
        (slr.weighted(TOLUCA), "treat the estimated weights as known"),
        (slr.slope_test(slr.weighted(TOLUCA)), "treat the estimated weights as known"),
        (slr.compare(slr.robust(CARTONS)).steps(), "is fitted again for each row"),
        (slr.mean_intervals(slr.sandwich(FILMS), at=30), "large-sample figures"),
        (slr.compare(FILMS, LOGS), "brought back by undoing the transformation"),
        (slr.compare(TOLUCA, slr.weighted(TOLUCA)), "weights are not estimated again"),
        (slr.prediction_intervals(LOGS, at=3, mean_of=2).back_transformed(), "not for the average gross"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_result_names_its_variant_and_its_limits(result, variant):
    assert variant in " ".join(repr(result).split())
