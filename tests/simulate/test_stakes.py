"""What a broken assumption costs, against theory, within four Monte Carlo standard errors."""

import numpy as np
import pytest
import scipy.integrate
import scipy.linalg
import scipy.stats

import slrteach as slr
from slrteach.simulate.broken_assumptions import KINDS, resampling_weights

stakes = slr.simulate.stakes
MANY = 20_000
NEW = {"new Y at low X": 1, "new Y at high X": 9}


def near(probability, replications=MANY):
    return pytest.approx(probability, abs=4 * np.sqrt(probability * (1 - probability) / replications) + 1e-4)


def funnel(x, strength):
    return 1 + strength * (x - 5) / 5.5


def covariance(kind, x, strength):
    if kind == "dependence":
        return scipy.linalg.toeplitz((0.95 * strength) ** np.arange(len(x)))
    return np.diag(funnel(x, strength * (kind == "unequal variance")) ** 2)


def chance_below_0(form, covariance):
    """P(ε'Aε ≤ 0) for normal ε, by Imhof's (1961) integral."""
    root = np.linalg.cholesky(covariance)
    roots = np.linalg.eigvalsh(root.T @ form @ root)
    roots /= np.abs(roots).max()

    def integrand(u):
        return np.sin(np.arctan(roots * u).sum() / 2) / u * np.exp(-np.log1p((roots * u) ** 2).sum() / 4)

    return 0.5 - scipy.integrate.quad(integrand, 0, np.inf, limit=200)[0] / np.pi


def exact(kind, x, strength, alpha):
    """Each interval covers when (its miss)² − t²·(its estimated variance) ≤ 0, and that is a quadratic form."""
    n, design, sigma = len(x), np.vander(x, 2), covariance(kind, x, strength)
    solver, t2 = np.linalg.pinv(design), scipy.stats.t.isf(alpha / 2, n - 2) ** 2
    k, rest = solver[0], np.eye(n) - design @ solver
    coverage = {
        "slope": chance_below_0(np.outer(k, k) - t2 * (k @ k) * rest / (n - 2), sigma),
        "slope (sandwich)": chance_below_0(
            np.outer(k, k) - t2 * rest @ np.diag((k / np.diag(rest)) ** 2) @ rest, sigma
        ),
    }
    for name, at in NEW.items():
        miss = np.append([at, 1] @ solver, -1)
        form = np.outer(miss, miss) - t2 * (miss @ miss) * scipy.linalg.block_diag(rest, 0) / (n - 2)
        coverage[name] = chance_below_0(
            form, scipy.linalg.block_diag(sigma, covariance(kind, np.array([at]), strength))
        )
    return coverage, np.sqrt(k @ sigma @ k), np.sqrt((k @ k) * np.trace(rest @ sigma) / (n - 2))


@pytest.mark.parametrize(
    ("kind", "strength", "n", "design", "alpha"),
    [
        ("none", 1, 10, "skewed", 0.05),
        ("unequal variance", 1, 20, "skewed", 0.05),
        ("unequal variance", 0.6, 30, "even", 0.2),
        ("dependence", 0.8, 30, "even", 0.05),
        ("dependence", 1, 20, "shuffled", 0.1),
    ],
)
def test_exact_coverage_and_variance_under_normal_errors(kind, strength, n, design, alpha):
    options = {"strength": strength, "n": n, "design": design, "alpha": alpha}
    lab, mended = stakes(kind, replications=MANY, **options), stakes(kind, remedies=True, **options)
    coverage, true_sd, claimed_se = exact(kind, lab.x, strength, alpha)
    assert mended.table.loc["slope (sandwich)", "coverage"] == near(coverage.pop("slope (sandwich)"), 4000)
    assert lab.table["coverage"].to_dict() == {name: near(share) for name, share in coverage.items()}
    assert [lab.true_sd, lab.claimed_se] == pytest.approx([true_sd, claimed_se], rel=4 / np.sqrt(2 * MANY))
    assert lab.true_slope == pytest.approx(2)
    assert lab.slopes.mean() == pytest.approx(2, abs=4 * true_sd / np.sqrt(MANY))


@pytest.mark.parametrize("kind", KINDS)
def test_with_no_departure_each_tail_gets_its_share(kind):
    lab = stakes(kind, strength=0, n=8, replications=MANY)
    assert lab.table[["below", "above"]].to_numpy().ravel().tolist() == [near(0.025)] * 6
    assert lab.table["mc_error"].tolist() == pytest.approx([np.sqrt(0.05 * 0.95 / MANY)] * 3, rel=0.1)
    assert lab.conclusion == "No interval is clearly off its promise of 95%."


def test_curvature_inflates_mse_by_a_noncentral_chi_square():
    lab = stakes("curvature", strength=0.3, n=20, replications=MANY)
    means = 2 * lab.x + 7 * 0.3 * lab.x * (10 - lab.x) / 25
    (slope, _), (missed,), *_ = np.polyfit(lab.x, means, 1, full=True)
    # The slope misses when SSE/(a χ² on 1 df) is small, which is a noncentral F.
    expected = scipy.stats.ncf.sf(1 / scipy.stats.t.isf(0.025, 18) ** 2, 18, 1, missed)
    assert lab.true_slope == pytest.approx(slope)
    assert lab.table.loc["slope", "coverage"] == near(expected)


@pytest.mark.slow
class TestLargeSamples:
    """What does and does not wash out, against the limits as n grows."""

    z = scipy.stats.norm.isf(0.025)

    def within(self, ratio):
        return near(2 * scipy.stats.norm.cdf(self.z * ratio) - 1, 2000)

    def test_a_funnel_stays_unless_the_standard_error_is_mended(self):
        lab = stakes("unequal variance", n=1000, remedies=True, replications=2000)
        sd, coverage = funnel(lab.x, 1), lab.table["coverage"]
        pooled = np.sqrt(np.mean(sd**2))
        assert coverage["slope"] == self.within(pooled / np.sqrt(np.average(sd**2, weights=(lab.x - 2.5) ** 2)))
        assert coverage[list(NEW)].tolist() == [self.within(pooled / funnel(at, 1)) for at in NEW.values()]
        assert coverage[["slope (sandwich)", "slope (bootstrap)"]].tolist() == [self.within(1)] * 2
        assert lab.conclusion == "Covers too seldom: slope, new Y at high X. Covers too often: new Y at low X."

    def test_dependence_stays_and_neither_remedy_mends_it(self):
        table = stakes("dependence", strength=0.5, n=1000, design="even", remedies=True, replications=2000).table
        rho = 0.95 * 0.5
        assert table["coverage"].iloc[:3].tolist() == [self.within(np.sqrt((1 - rho) / (1 + rho)))] * 3

    @pytest.mark.parametrize(
        ("kind", "long", "short"), [("right skew", "above", "below"), ("left skew", "below", "above")]
    )
    def test_skewness_washes_out_for_the_slope_but_not_for_a_new_y(self, kind, long, short):
        lab, errors = stakes(kind, n=2000, replications=2000), scipy.stats.lognorm(0.8)
        assert lab.table.loc["slope", "coverage"] == self.within(1)
        assert (
            lab.table.loc[list(NEW), long].tolist()
            == [near(errors.sf(errors.mean() + self.z * errors.std()), 2000)] * 2
        )
        assert lab.table.loc[list(NEW), short].tolist() == [0, 0]
        assert [name for name in lab.table.index if name in lab.conclusion] == list(NEW)


def test_one_product_gives_the_slopes_of_refitted_resamples():
    random = np.random.RandomState(1)
    x, y, rows = random.rand(12), random.rand(12), random.randint(12, size=(30, 12))
    assert y @ resampling_weights(x, rows) == pytest.approx([np.polyfit(x[one], y[one], 1)[0] for one in rows])


@pytest.mark.slow
def test_in_a_small_study_the_bootstraps_coverage_varies_by_about_its_monte_carlo_error():
    labs = (stakes("unequal variance", n=10, remedies=True, replications=2000, seed=seed) for seed in range(20))
    coverage, error = np.array([lab.table.loc["slope (bootstrap)", ["coverage", "mc_error"]] for lab in labs]).T
    assert np.sum(((coverage - coverage.mean()) / error) ** 2) < scipy.stats.chi2.isf(0.001, 19)


def test_the_seed_alone_decides_the_studies():
    plain, mended, other = (
        stakes("heavy tails", replications=50, **options) for options in ({}, {"remedies": True}, {"seed": 2})
    )
    assert plain.slopes.tolist() == mended.slopes.tolist() != other.slopes.tolist()
    assert np.polyfit(plain.x, plain.y, 1)[0] == pytest.approx(plain.slopes[0])


@pytest.mark.parametrize("field", ["x", "y", "slopes"])
def test_a_result_cannot_be_changed(field):
    with pytest.raises(ValueError, match="read-only"):
        getattr(stakes("none", replications=10), field)[0] = 0
