"""What a notebook is given for a diagnosis."""

import pickle
from html import unescape

import pytest
from matplotlib import pyplot

import slrteach as slr
from slrteach.reporting.panel import picture

from support.cases import FILMS


@pytest.fixture(scope="module")
def films():
    return slr.diagnose(FILMS)


def test_advice_shows_by_itself_and_a_users_name_stays_text():
    table = slr.load("bollywood").rename(columns={"gross": "<i>gross"})
    advice = slr.diagnose(slr.fit(table, x="budget", y="<i>gross")).advice[0]
    assert "<b>Transform&#58; try ln(&#60;i&#62;gross) against ln(budget).</b>" in advice._repr_html_()


def test_the_picture_leaves_pyplot_alone_and_plot_returns_axes(films):
    before = pyplot.get_fignums()
    assert "Normal probability plot" in picture(films).description
    assert pyplot.get_fignums() == before
    axes = films.plot()
    pyplot.close(axes[0].figure)
    assert sorted(text.get_text() for ax in axes for text in ax.texts) == ["Kochadaiiyaan", "Yeh Jawani Hai…"]


def test_a_remedy_shows_its_name_its_coefficients_and_its_caution():
    toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    diagnosis = pickle.loads(pickle.dumps(slr.diagnose(slr.sandwich(slr.weighted(toluca, weights=1 / toluca.x)))))
    for view in (repr(diagnosis), unescape(diagnosis._repr_html_())):
        assert "Diagnosis: Weighted least squares of work_hours on lot_size" in view
        assert "3.5082" in view  # b1 and its HC3 error, from R's lm and car
        assert "0.4283" in view
        assert "large-sample figures" in view


@pytest.mark.parametrize("remedy", [slr.lagged, slr.cochrane_orcutt])
def test_a_remedy_in_time_marks_the_right_row_and_shows_the_time(remedy):
    table = slr.simulate.example("learning").iloc[::-1].reset_index(drop=True)
    table.loc[7, "minutes"] += 60
    axes = slr.diagnose(remedy(slr.fit(table, x="items", y="minutes"), order="day")).plot()
    pyplot.close(axes[0].figure)
    [marked] = [line.get_xydata().tolist() for line in axes[0].lines if line.get_zorder() == 4]
    assert table.loc[7, ["items", "minutes"]].tolist() in marked
    assert "row 8" in [text.get_text() for text in axes[1].texts]
    assert (axes[5].get_title(), axes[0].get_legend()) == ("Residuals against time", None)
