"""The figures that the model answers and marking guides quote, worked again with statsmodels and scipy."""

import nbformat
import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

import slrteach as slr
from slrteach.resources import course_folder


def practice(name):
    """The data of the worked solution, and its model answer on one line."""
    cells = nbformat.read(course_folder("notebooks") / "homework" / f"{name}.ipynb", as_version=4).cells
    (answer,) = (cell.source for cell in cells if "A model answer" in cell.source)
    return slr.homework.start(name, student="YOUR ID", course="YOUR COURSE").data, " ".join(answer.split())


def test_the_fertiliser_trial_would_usually_miss_a_bend_of_4_kg():
    beds, answer = practice("lack_of_fit")
    pure_error = smf.ols("crop ~ C(dose)", beds).fit().scale
    arch = smf.ols("I(4 * dose * (50 - dose) / 25**2) ~ dose", beds).fit().ssr
    assert stats.ncf.sf(stats.f.ppf(0.95, 4, 10), 4, 10, arch / pure_error) < 0.5
    assert "usually miss a bend of 3 or 4 kg" in answer


def five_predictions_hold(visits):
    """Their errors over s{pred} follow a multivariate t."""
    line = smf.ols("minutes ~ radiators", visits).fit()
    booked = np.column_stack([np.ones(5), [4, 6, 7, 9, 11]])
    shape = np.eye(5) + booked @ line.normalized_cov_params.to_numpy() @ booked.T
    limits = stats.t.ppf(0.95, line.df_resid) * np.sqrt(np.diag(shape))
    errors = stats.multivariate_t(shape=shape, df=line.df_resid).rvs(200_000, random_state=np.random.RandomState(1))
    return np.mean(np.all(np.abs(errors) <= limits, axis=1))


def test_five_separate_predictions_hold_more_often_than_bonferronis_bound():
    visits, answer = practice("simultaneous_inference")
    assert f"about {five_predictions_hold(visits):.0%} of the time" in answer
    for student in range(10):
        hw = slr.homework.start("simultaneous_inference", student=student, course="stat302")
        assert 0.6 < five_predictions_hold(hw.data) < 0.66
        assert "a little over 60%" in hw._paper.questions["q10"].guide


def test_the_origin_sharpens_the_meters_slope_but_hardly_the_rivers_estimate():
    standards, answer = practice("further_topics")
    free, forced = (smf.ols(formula, standards).fit() for formula in ("reading ~ nitrate", "reading ~ nitrate - 1"))
    assert f"from {free.bse['nitrate']:.3f} to {forced.bse['nitrate']:.3f}" in answer
    assert free.conf_int().loc["Intercept", 1] > 2
    river = pd.DataFrame({"nitrate": [(60 - free.params["Intercept"]) / free.params["nitrate"]]})
    before, after = (line.get_prediction(river).se_obs[0] / line.params["nitrate"] for line in (free, forced))
    assert after == pytest.approx(before, rel=0.05)


def test_the_brochure_promises_too_much_with_or_without_the_barn():
    roofs, answer = practice("remedies")
    everyone = smf.ols("energy ~ panels", roofs).fit(cov_type="HC3", use_t=True)
    houses = smf.ols("energy ~ panels", roofs.head(19)).fit()
    assert f"{everyone.params['panels']:.1f} kWh with the barn and {houses.params['panels']:.1f} without" in answer
    assert f"about {houses.predict(roofs)[20] - roofs['energy'][20]:.0f} kWh less" in answer
    assert max(line.conf_int().loc["panels", 1] for line in (everyone, houses)) < 12
