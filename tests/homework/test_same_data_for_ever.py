"""An ID's data are a promise. If a test here fails, mend the code, never the stored file."""

import ast
import hashlib
import inspect
import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import slrteach as slr
from slrteach.homework.builtin import screening
from slrteach.homework.draws import Draws

STORED = Path(__file__).parent / "stored"
# Written down from each assignment's first release: they pin the data, and by_hand.py checks the answers.
GOLDEN = json.loads((STORED / "golden.json").read_text(encoding="utf-8"))


def columns(name, student, course="stat302"):
    return slr.homework.start(name, student=student, course=course).data.to_dict("list")


def digest_of_class(name):
    everyone = [columns(name, f"s{number}") for number in range(100)]
    return hashlib.sha256(json.dumps(everyone).encode("ascii")).hexdigest()


@pytest.mark.parametrize("name", slr.homework.assignments())
def test_golden_values(name):
    assert {student: columns(name, student) for student in GOLDEN[name]["students"]} == GOLDEN[name]["students"]
    assert digest_of_class(name) == GOLDEN[name]["s0 to s99"]


def test_draws_follow_sha256():
    # From coreutils: printf '["slrteach homework", "a", 1]\0\0\0\0\0\0\0\0' | sha256sum
    digest = "dfec01722eff55b695654d1e80f5b553f112f1160c689ebf615de04d9d464f0c"
    assert Draws("a", 1).uniform(0, 1) == int(digest[:12], 16) / 16**12
    assert Draws("a", 1).integer(0, 255) == int(digest[-2:], 16)


def test_draws_have_the_distributions_that_they_claim():
    draws = Draws("distributions")
    assert stats.kstest([draws.normal(3, 2) for _ in range(5000)], stats.norm(3, 2).cdf).pvalue > 0.01
    assert stats.kstest([draws.uniform(3, 5) for _ in range(5000)], stats.uniform(3, 2).cdf).pvalue > 0.01
    assert {draws.integer(1, 6) for _ in range(200)} == {1, 2, 3, 4, 5, 6}
    assert len({tuple(draws.shuffled("abc")) for _ in range(200)}) == 6


def test_screening_uses_only_exactly_rounded_arithmetic():
    nodes = list(ast.walk(ast.parse(inspect.getsource(screening))))
    imported = {alias.name for node in nodes if isinstance(node, ast.Import | ast.ImportFrom) for alias in node.names}
    assert imported == {"Iterable", "Sequence", "ROUND_HALF_EVEN", "Context", "Decimal", "fsum", "sqrt"}
    assert not any(isinstance(node, ast.Pow) or getattr(node, "id", "") in ("sum", "pow") for node in nodes)


@pytest.mark.parametrize(
    "spelling", ["S1234567", " s 123 4567\t", "s1234567\u200b", "\u00a0s1234567", "ｓ１２３４５６７"]
)
def test_case_and_stray_spaces_do_not_matter(spelling):
    assert columns("tests", spelling, " STAT 302") == columns("tests", "s1234567")


def test_an_id_typed_without_quotes_or_with_a_loose_accent_is_the_same():
    assert columns("tests", 1234567) == columns("tests", np.int64(1234567)) == columns("tests", "1234567")
    assert columns("tests", "zoe\u0308") == columns("tests", "ZOË")


def test_the_course_matters_and_does_not_run_into_the_id():
    assert columns("tests", "23", "stat1") != columns("tests", "23", "stat2")
    assert columns("tests", "23", "stat1") != columns("tests", "3", "stat12")
