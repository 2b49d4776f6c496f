"""The folded answer after each explorer says what the explorer really shows."""

import nbformat
import numpy as np
import pytest

import slrteach as slr
from slrteach.resources import course_folder

films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
logs = films.transform(x="log", y="log")
toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
bank = slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")


def explorer_and_answer(name, chapter="0*"):
    """Run the chapter's own line of code, and return the text that follows it."""
    for path in course_folder("notebooks").glob(f"{chapter}.ipynb"):
        cells = nbformat.read(path, as_version=4).cells
        for index, cell in enumerate(cells):
            if cell.cell_type == "code" and cell.source.startswith(f"slr.explore.{name}("):
                return eval(cell.source), " ".join(cells[index + 1].source.replace("−", "-").split())
    raise LookupError(name)


def at(explorer, **values):
    explorer.set(**values)
    return explorer.result


def positions(explorer, name):
    control = explorer.controls[name]
    return np.round(np.arange(control.min, control.max + control.step / 2, control.step), 10).tolist()


def test_least_squares():
    explorer, answer = explorer_and_answer("least_squares")
    best = min((3.45, 3.5, 3.55, 3.6, 3.65), key=lambda slope: at(explorer, slope=slope).sse)
    assert f"smallest at {best}" in answer


def test_moved_point():
    explorer, answer = explorer_and_answer("moved_point")
    up = at(explorer, y=700)
    assert up.b1 == pytest.approx(toluca.b1)
    assert f"= {up.semistudentized.max():.2f}$ and is caught" in answer
    explorer.reset()
    out = at(explorer, x=180)
    assert f"to {out.b1:.2f}, while" in answer
    assert f"only {out.semistudentized.min():.2f}" in answer


def test_lineup():
    explorer, answer = explorer_and_answer("lineup")
    assert f"plot {explorer.result.real}," in answer


def test_split():
    explorer, answer = explorer_and_answer("brown_forsythe")
    splits = [split for split in positions(explorer, "split") if 5 <= split < 130]
    missed = [split for split in splits if not at(explorer, split=split).reject]
    assert missed == [5, 6, 7, 8, 125, 126, 127, 128, 129]
    assert "at a split of 8 or less" in answer and "again at 125" in answer
    assert not at(explorer, split=12, alpha=0.01).reject


def test_significance():
    explorer, answer = explorer_and_answer("significance")
    assert not at(explorer, alpha=explorer.controls["alpha"].max).reject
    assert f"statistic, {explorer.result.statistic:.2f}," in answer


def test_autocorrelation():
    explorer, answer = explorer_and_answer("autocorrelation")
    decisions = [at(explorer, rho=rho).bounds_decision for rho in (0.3, 0.35, 0.4)]
    assert decisions == ["do not reject", "undecided", "reject"]
    assert r"undecided at $\rho = 0.35$ and rejects from 0.40" in answer


def percent(share):
    """As a reader would round the explorer's figure, which has one decimal."""
    return f"{int(100 * share + 0.5001)}%"


def test_stakes():
    explorer, answer = explorer_and_answer("stakes", "02_tests")
    for kind in ("unequal variance", "dependence", "right skew"):
        small, large = (at(explorer, kind=kind, n=n).table for n in (20, 500))
        shares = small.coverage["slope"], large.coverage["slope"], large.coverage["new Y at high X"]
        assert f"| {kind} | {' | '.join(map(percent, shares))} |" in answer
    for row in (small.loc["slope"], large.loc["new Y at high X"]):
        assert f"{row.below:.1%} below and {row.above:.1%} above" in answer
    small, large = (at(explorer, kind="curvature", n=n).table.coverage for n in (20, 500))
    assert large["slope"] > 0.97 and large["new Y at high X"] < small["new Y at high X"]


def test_stakes_with_remedies():
    explorer, answer = explorer_and_answer("stakes", "05_remedies")
    for kind, n in [("unequal variance", 20), ("unequal variance", 500), ("dependence", 500), ("none", 20)]:
        shares = at(explorer, kind=kind, n=n).table.coverage[["slope", "slope (sandwich)", "slope (bootstrap)"]]
        assert f"| {kind}, n = {n} | {' | '.join(map(percent, shares))} |" in answer


def test_lack_of_fit():
    explorer, answer = explorer_and_answer("lack_of_fit")
    strictest = at(explorer, alpha=explorer.controls["alpha"].min)
    assert strictest.reject
    assert f"critical value is {strictest.critical:.2f}" in answer


def test_lack_of_fit_power():
    explorer, answer = explorer_and_answer("lack_of_fit_power")
    two, three, four, five = (f"{at(explorer, replicates=count).power:.0%}" for count in (2, 3, 4, 5))
    assert f"only {two}; with three, {three}; with four, {four}; with five, {five}" in answer
    assert not explorer.result.test.reject
    assert f"gives {at(explorer, replicates=2, noise=0.75).power:.0%} with two" in answer


def test_ladder():
    explorer, answer = explorer_and_answer("ladder")
    assert all(at(explorer, x_power=power).checks.alarming for power in positions(explorer, "x_power"))
    assert not any(at(explorer, x_power=x, y_power=y).checks.alarming for x, y in [(0, 0), (0.25, 0.25), (0, 0.25)])
    assert "both powers at 0.25, or X at 0 and Y at 0.25" in answer


def test_box_cox():
    explorer, answer = explorer_and_answer("box_cox")
    checks = {lam: at(explorer, lam=lam).checks for lam in positions(explorer, "lam")}
    assert all(check.alarming for check in checks.values())
    content = [lam for lam, check in checks.items() if not check.variance.reject and not check.normality.reject]
    assert f"From {min(content):g} to {max(content):.2f}," in answer


def test_lowess():
    explorer, answer = explorer_and_answer("lowess")
    assert f"only {at(explorer, span=0.15).curve.neighbours} films" in answer


def test_simultaneous():
    explorer, answer = explorer_and_answer("simultaneous")
    three, four, twenty = (at(explorer, g=g) for g in (3, 4, 20))
    assert f"W = {four.working_hotelling:.3f} between $g = 3$ ({three.bonferroni:.3f})" in answer
    assert f"$g = 4$ ({four.bonferroni:.3f})" in answer
    assert f"{twenty.bonferroni:.2f} standard errors, against {twenty.individual:.2f}" in answer
    for alpha in (0.01, 0.1, 0.3):
        assert all(at(explorer, alpha=alpha, g=g).scheffe > explorer.result.bonferroni for g in (2, 3, 20))


def test_coverage():
    explorer, answer = explorer_and_answer("coverage")
    assert f"About {explorer.result.coverage:.0%} for means" in answer
    assert f"Bonferroni delivers about {at(explorer, family=('means', 'bonferroni')).coverage:.0%}" in answer
    assert f"Scheffé delivers about {at(explorer, family=('new observations', 'scheffe')).coverage:.0%}" in answer


def test_origin():
    explorer, answer = explorer_and_answer("origin")
    before, after = explorer.result, at(explorer, shift=100)
    assert f"from {before.b1:.2f} to {after.b1:.2f}" in answer
    assert f"average {after.residuals.mean():.0f}, and the centred $R^2$ is {after.centred_r_squared:.2f}" in answer


def test_measurement_error():
    explorer, answer = explorer_and_answer("measurement_error")
    slopes = {kind: at(explorer, kind=kind, error_sd=1).expected_slope for kind in explorer.controls["kind"].options}
    assert slopes == {"error in Y": 1, "error in X": 0.5, "X set by a dial": 1}
    assert 'Only "error in X"' in answer


def test_inverse_prediction():
    explorer, answer = explorer_and_answer("inverse_prediction")
    narrowest = min((0, 2.75, 2.8, 2.85, 2.9, 2.95, 6), key=lambda y: at(explorer, y=y).se)
    assert f"about {narrowest}," in answer


@pytest.mark.parametrize("levels", [2, 3, 4, 6, 12])
def test_design(levels):
    explorer, answer = explorer_and_answer("design")
    plan = at(explorer, levels=levels, replicates=12 // levels, width=100)
    powers = " | ".join("no test" if p is None else f"{p:.0%}" for p in (plan.power(2), plan.curvature_power(2)))
    cost = explorer.text.partition("cost ")[2].split()[0]
    assert f"| {levels} × {12 // levels} | {plan.sd_b1:.5f} | {powers} | {cost} |" in answer


def test_workbench():
    cells = nbformat.read(course_folder("notebooks") / "08_your_own_data.ipynb", as_version=4).cells
    [answer] = [" ".join(cell.source.split()) for cell in cells if "<summary>Answer" in cell.source]
    bench = slr.workbench()
    bench.controls["transform_y"].value = "log"
    assert bench.result.concerns == ["linearity"]
    assert f'changes to "{bench.result.advice[0].action.partition(":")[0]}"' in answer
    bench.controls["apply"].click()
    assert f"Press **{bench.controls['apply'].description}**" in answer
    assert f"moves to {bench.controls['transform_x'].label}," in answer
    assert f'becomes "{bench.result.advice[0].action.partition(":")[0]}"' in answer
