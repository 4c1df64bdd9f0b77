"""Plotting positions, rank regression, Kaplan-Meier, Turnbull and histograms."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core import Exponential, LifeData, ReliaError, Weibull, fit
from relia_core.fitting import (
    POSITIONS,
    histogram,
    kaplan_meier,
    median_rank,
    plotting_positions,
    simulate_life_data,
    smooth_histogram,
    turnbull,
)
from tests.fitting import oracle

INF = math.inf
CENSORED = LifeData.from_times([5, 8, 8, 13, 21], [3, 8, 15, 30])
TIMES = np.array([16.0, 34, 53, 75, 93, 120])


def test_johnson_ranks_put_failures_first_at_a_tie():
    expected, rank = [], 0
    for at_risk in (8, 7, 6, 4, 2):
        rank += (10 - rank) / (1 + at_risk)
        expected.append(rank)
    assert plotting_positions(CENSORED).rank == approx(expected)
    assert plotting_positions(CENSORED, ties="highest").rank == approx(np.delete(expected, 1))


@pytest.mark.parametrize(
    ("positions", "first"),
    [
        ("exact", 1 - 0.5 ** (1 / 6)),
        ("benard", 0.7 / 6.4),
        ("hazen", 0.5 / 6),
        ("mean", 1 / 7),
        ("kaplan_meier", 1 / 6),
    ],
)
def test_positions(positions, first):
    assert plotting_positions(LifeData.from_times(TIMES), positions).unreliability[0] == approx(first)


@pytest.mark.parametrize("positions", POSITIONS)
def test_positions_under_late_entry_follow_the_truth(positions):
    random = np.random.default_rng(1)
    life, entry = random.weibull(2, 4000), random.uniform(0, 1.5, 4000) * (random.random(4000) < 0.7)
    points = plotting_positions(LifeData.from_times(life[life > entry], entry=entry[life > entry]), positions)
    assert points.unreliability == approx(1 - np.exp(-(points.time**2)), abs=0.04)
    assert points.unreliability.max() <= 1


def test_median_ranks_of_a_large_sample():
    rank = np.array([1, 4999, 5001.5, 30_000, 97_000, 100_000])
    assert median_rank(rank, 100_000) == approx(stats.beta.median(rank, 100_001 - rank), rel=1e-10)


def test_large_counts_regress_as_if_expanded():
    time, count = np.array([10.0, 20, 40]), [3, 40_000, 9000]
    result = fit(LifeData(time, time, count), "weibull", "rry", positions="benard")
    share = (np.arange(1, sum(count) + 1) - 0.3) / (sum(count) + 0.4)
    assert result.params["beta"] == approx(
        np.polyfit(np.log(np.repeat(time, count)), np.log(-np.log1p(-share)), 1)[0], rel=1e-9
    )
    assert len(plotting_positions(LifeData(time, time, 1e14)).time) < 20_000


@pytest.mark.parametrize("method", ["rrx", "rry"])
def test_regression_with_a_fixed_parameter(method):
    x, y = np.log(TIMES), np.log(-np.log1p(-np.arange(1, 7) / 7))
    data = LifeData.from_times(TIMES)
    assert fit(data, "weibull", method, {"beta": 3}, "mean").params == approx(
        {"eta": np.exp(np.mean(x - y / 3)), "beta": 3}
    )
    x -= np.log(80)
    beta = x @ y / (x @ x) if method == "rry" else y @ y / (x @ y)
    assert fit(data, "weibull", method, {"eta": 80}, "mean").params == approx({"eta": 80, "beta": beta})


@pytest.mark.parametrize("fixed", [{}, {"beta": 1.7}, {"eta": 50}])
def test_regression_recovers_a_guaranteed_life(fixed):
    truth = Weibull(eta=50, beta=1.7, location=200)
    result = fit(LifeData.from_times(truth.quantile(np.arange(1, 10) / 10)), "weibull3", "rrx", fixed, "mean")
    assert result.params == approx(truth.params, rel=1e-5)
    assert result.correlation == approx(1)


def test_a_line_that_starts_after_a_failure_says_so():
    result = fit(
        LifeData.from_times([5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 90, 100]), "exponential2", "rry"
    )
    assert result.log_likelihood == -INF
    assert any("impossible" in note for note in result.notes)


def test_kaplan_meier_matches_scipy():
    expected = stats.ecdf(stats.CensoredData([5, 8, 8, 13, 21], right=[3, 8, 15, 30])).sf
    steps = kaplan_meier(CENSORED)
    with np.errstate(all="ignore"), pytest.warns(RuntimeWarning):
        bounds = expected.confidence_interval(0.9, method="log-log")
    assert steps.reliability == approx(expected.evaluate(steps.time))
    assert steps.lower == approx(bounds.low.evaluate(steps.time))
    assert steps.upper == approx(bounds.high.evaluate(steps.time))


def test_kaplan_meier_with_late_entry():
    steps = kaplan_meier(LifeData([2, 4, 6, 9], [2, 4, 6, INF], entry=[0, 1, 2, 5]))
    assert steps.reliability == approx([1 / 2, 1 / 4, 1 / 8])


@pytest.mark.parametrize("entry", [False, True])
def test_turnbull_is_kaplan_meier_on_exact_data(entry):
    data = oracle.mixed_data(3, 60, entry, (0.6, 0.4, 0, 0))
    assert turnbull(data).reliability == approx(kaplan_meier(data).reliability, abs=1e-7)


def test_turnbull_is_isotonic_regression_on_current_status_data():
    checks, failed = np.array([1.0, 2, 3, 4, 5]), np.array([1, 4, 2, 7, 9])
    data = LifeData([0] * 5 + [*checks], [*checks] + [INF] * 5, [*failed, *(10 - failed)])
    assert 1 - turnbull(data).at(checks) == approx([0.1, 0.3, 0.3, 0.7, 0.9], abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_turnbull_meets_the_conditions_for_a_maximum(seed):
    """No time can take more probability to advantage (Gentleman and Geyer, 1994)."""
    data = oracle.mixed_data(seed, 150, kinds=(0.1, 0.2, 0.2, 0.5))
    steps, times = turnbull(data), np.unique(np.append(data.upper, data.lower + 1e-9))
    lower = np.where(data.failed, data.lower - 1e-9, data.lower)
    chance = steps.at(lower) - np.where(data.right_censored, 0, steps.at(data.upper))
    inside = (lower < times[:, None]) & (times[:, None] <= data.upper)
    assert (inside @ (data.count / chance)).max() == approx(data.units, rel=1e-5)


def test_turnbull_groups_very_many_times():
    data = oracle.mixed_data(1, 3000, kinds=(0.5, 0.2, 0.1, 0.2))
    steps = turnbull(data)
    assert steps.at(100) == approx(fit(data).distribution.reliability(100), abs=0.03)
    assert steps.notes == ("Times were grouped into 2,000 classes.",)


def test_histogram_by_hand():
    bars = histogram(LifeData.from_times([0, 1, 2, 3, 6]), bins=[0, 2, 4, 6, 8])
    assert bars.share == approx([0.6, 0.2, 0.2, 0])
    assert bars.reliability == approx([1, 0.4, 0.2, 0, 0])
    assert bars.hazard == approx([3 / 7, 1 / 3, 1 / 2, math.nan], nan_ok=True)


@pytest.mark.parametrize("censoring", [{"withdrawal": Exponential(mean=150)}, {"check_every": 25}])
def test_histogram_allows_for_censoring(censoring):
    truth = Exponential(mean=100)
    bars = histogram(simulate_life_data(truth, 50_000, 1, **censoring), bins=[0, 50, 100, 150])
    assert bars.hazard == approx([0.01] * 3, rel=0.04)
    assert bars.share == approx(-np.diff(truth.reliability(bars.edges)), rel=0.04)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e9])
def test_usual_bins_hold_every_failure(unit):
    bars = histogram(LifeData.from_times(TIMES * unit))
    assert bars.edges == approx(unit * np.arange(0, 121, 20))
    assert bars.share.sum() == approx(1)


def test_polynomial_smoothing():
    bars = histogram(LifeData.from_times(np.arange(1, 101)), bins=5)
    curves = smooth_histogram(bars, 1)
    assert curves["reliability"].latex == r"R(t) \approx 1 - 0.01\,t"
    assert curves["hazard"].polynomial(30) == approx(np.polyval(np.polyfit(bars.middles, bars.hazard, 1), 30))
    with pytest.raises(ReliaError, match="Lower the degree"):
        smooth_histogram(bars, 5)
