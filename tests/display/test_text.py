"""Rounding, tables and the progress bar."""

import io
import itertools
import math
import sys
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from slrteach.display import progress
from slrteach.display.tables import table_text
from slrteach.display.text import listed, number, p_equals, percent, term, tex


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (number(3.570202), "3.5702"),
        (number(54825.459), "54825.46"),
        (number(0.00123456), "0.001235"),
        (number(1.3709e-08), "1.371e-08"),
        (number(2.5e13), "2.5e+13"),
        (number(100.0), "100"),
        (number(-0.0), "0"),
        (number(math.nan), "undefined"),
        (number(-math.inf), "-∞"),
        (number(1700000000.12345, detail=0.5), "1700000000.1235"),
        (tex(-1.5e-7), r"-1.5 \times 10^{-7}"),
        (tex(math.inf), r"\infty"),
        (term(-2), "(-2)"),
        (term(2e-9), r"(2 \times 10^{-9})"),
        (percent(0.975), "97.5%"),
        (percent(0.99999), "99.999%"),
        (p_equals(0.08079), "p = 0.0808"),
        (p_equals(0), "p < 0.0001"),
        (listed(["a"]), "a"),
        (listed(["a", "b"], 9), "a, b and 7 more"),
    ],
)
def test_formatting(shown, expected):
    assert shown == expected


def test_a_number_keeps_four_significant_digits_at_any_size():
    random = np.random.RandomState(1)
    values = random.choice([-1, 1], 2000) * 10 ** random.uniform(-20, 20, 2000)
    np.testing.assert_allclose([float(number(value)) for value in values], values, rtol=5e-4)


@pytest.mark.parametrize("tie", [0.03125, 2.00005, 1234.125, 0.1, 0.0001, 1000.0])
def test_the_last_bit_of_a_number_never_changes_how_it_is_shown(tie):
    assert number(math.nextafter(tie, 0)) == number(tie) == number(math.nextafter(tie, math.inf))


def test_a_table_is_aligned_and_leaves_gaps_empty():
    table = pd.DataFrame({"df": [1, 23], "F": [105.87571, math.nan]}, index=pd.Index(["Line", "Error"], name="source"))
    assert table_text(table).splitlines() == ["source  df         F", "  Line   1  105.8757", " Error  23"]


def test_a_long_table_keeps_its_ends():
    lines = table_text(pd.DataFrame({"k": range(1, 101)})).split()
    assert lines == ["k", *map(str, range(1, 13)), "…", *map(str, range(89, 101))]


class TestProgress:
    def count_to_four(self, monkeypatch, seconds_a_tick):
        clock = itertools.count(0, seconds_a_tick)
        monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: next(clock)))
        assert list(progress.with_progress(range(4), "Working")) == [0, 1, 2, 3]

    @pytest.mark.parametrize(("seconds_a_tick", "texts"), [(0, [""]), (1, ["", "0%", "25%", "50%", "75%", ""])])
    def test_a_notebook_sees_slow_work_and_is_left_blank(self, monkeypatch, seconds_a_tick, texts):
        shown = []

        def display(bundle, **options):
            shown.append(bundle["text/plain"].removeprefix("Working "))
            return SimpleNamespace(update=display)

        monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=1)))
        monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=display))
        self.count_to_four(monkeypatch, seconds_a_tick)
        assert shown == texts

    @pytest.mark.parametrize("is_terminal", [True, False])
    def test_a_terminal_sees_slow_work_and_a_log_file_does_not(self, monkeypatch, is_terminal):
        stderr = io.StringIO()
        stderr.isatty = lambda: is_terminal
        monkeypatch.delitem(sys.modules, "IPython", raising=False)
        monkeypatch.setattr(sys, "stderr", stderr)
        self.count_to_four(monkeypatch, 1)
        assert stderr.getvalue().endswith("\rWorking 75%\r           \r") if is_terminal else not stderr.getvalue()
