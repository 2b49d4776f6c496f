"""What a notebook is given for a diagnosis."""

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
