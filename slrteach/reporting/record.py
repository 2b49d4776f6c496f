"""A diagnosis as plain values for JSON. Keys may be added, but never renamed or removed."""

import math
from typing import Any

from slrteach.diagnosis.check import Check
from slrteach.diagnosis.findings import Findings
from slrteach.reporting.reading import notes_on_data, reading_record
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest

_FIGURES = ("b0", "b1", "se_b0", "se_b1", "sse", "ssr", "ssto", "mse", "r_squared")


def as_record(diagnosis: Findings, warnings: list[str]) -> dict[str, Any]:
    fit = diagnosis.fit
    return {
        "x": fit.x_variable.name,
        "y": fit.y_variable.name,
        "n": fit.n,
        "df": fit.df,
        # Only least squares splits SSTO into SSR and SSE.
        **{name: _finite(getattr(fit, name, None)) for name in _FIGURES},
        "model": fit.name,
        "model_note": fit.note,
        "coefficients": {
            str(name): {"term": term, **{key: _finite(value) for key, value in figures.items()}}
            for term, (name, figures) in zip(fit.terms, fit.coefficients().iterrows(), strict=True)
        },
        "alpha": diagnosis.alpha,
        "conclusion": diagnosis.conclusion,
        "concerns": diagnosis.concerns,
        "advice": [
            {
                "kind": advice.kind,
                "action": advice.action,
                "reason": advice.reason,
                "code": advice.code,
                "transformation": advice.transformation,
                "rows": advice.rows,
                "sections": advice.sections,
            }
            for advice in diagnosis.advice
        ],
        "checks": {name: _check(check) for name, check in diagnosis.checks.items()},
        "notes": diagnosis.notes,
        "warnings": notes_on_data(diagnosis, warnings),
        "reading": reading_record(fit),
        "reading_notes": fit.rows.table.attrs.get("notes", []),
    }


def _check(check: Check) -> dict[str, Any]:
    return {
        "verdict": check.verdict,
        "evidence": check.evidence,
        "meaning": check.meaning,
        "remedy": check.remedy,
        "sections": check.sections,
        "tests": {key: _test(test) for key, test in check.tests.items()},
    }


def _test(test: HypothesisTest) -> dict[str, Any]:
    figures = {name: _finite(getattr(test, name)) for name in ("statistic", "pvalue", "critical")}
    return {"name": test.name, **figures, "df": test.df, "alpha": test.alpha, "reject": test.reject}


def _finite(value: float | None) -> float | None:
    """JSON has no NaN or infinity."""
    return float(value) if value is not None and math.isfinite(value) else None
