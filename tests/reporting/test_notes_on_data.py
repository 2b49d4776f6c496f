"""A diagnosis in a notebook repeats what the reader said of the columns that it uses."""

import io

import pytest

import slrteach as slr

NAME = "<b>level</b>"
TEXT = (
    f"day,{NAME},other,when\n1,2.5,4,20211108\n2,-99.9,3,20211122\n3,3.5,7,20211206\n4,4.1,8,20220103\n5,5,9,20220204\n"
)


@pytest.fixture
def table():
    with pytest.warns(slr.DataWarning):
        return slr.read_table(io.StringIO(TEXT))


def test_a_code_is_named_wherever_the_diagnosis_is_shown(table, tmp_path):
    diagnosis = slr.diagnose(slr.fit(table, x="day", y=NAME).transform(x="log"))
    page = diagnosis.save(tmp_path / "report.html").read_text(encoding="utf-8")
    for shown in (repr(diagnosis), diagnosis._repr_html_(), page):
        assert shown.count("give missing=-99.9.") == 1
        assert "may hold dates" not in shown
    assert NAME not in diagnosis._repr_html_() + page


def test_the_time_order_counts_as_a_column_in_use(table):
    assert "may hold dates" in repr(slr.diagnose(slr.fit(table, x="day", y="other"), order="WHEN"))


def test_a_code_that_has_gone_is_not_mentioned(table):
    assert "missing=" not in repr(slr.diagnose(slr.fit(table, x="day", y=NAME).without(2)))
    assert "missing=" not in repr(slr.diagnose(slr.fit(table.replace(-99.9, 3), x="day", y=NAME)))
