"""Tables are real DataFrames that read like a book's."""

import pandas as pd
import pytest

import slrteach as slr

bank = slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")


def test_an_anova_table_is_rounded_and_has_blanks():
    # R 4.2.2: anova(lm(new_accounts ~ min_deposit)).
    assert [line.split() for line in repr(bank.anova()).splitlines()] == [
        ["SS", "df", "MS", "F", "pvalue"],
        ["Regression", "5141.34", "1", "5141.34", "3.1389", "0.1102"],
        ["Error", "14741.57", "9", "1637.95"],
        ["Total", "19882.91", "10"],
    ]


def test_its_values_keep_their_digits_and_what_is_computed_from_it_is_plain():
    assert bank.anova().loc["Error", "SS"] == pytest.approx(14741.570681, abs=1e-6)
    assert type(bank.anova().round(6)) is pd.DataFrame


def test_row_names_stay_text_also_in_the_first_rows():
    named = pd.DataFrame({"name": ["<b>$a$</b>", "b", "c", "d"], "x": [1, 2, 3, 4], "y": [1, -5, 4, 5]})
    page = slr.normal_scores(slr.fit(named, x="x", y="y")).tail(4)._repr_html_()
    assert "&#60;b&#62;" in page and "<b>" not in page and "$" not in page
