"""Ranking, goodness of fit, the hazard's trend, groups, modes and test planning."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from relia_core import Exponential, LifeData, Lognormal, ReliaError, Weibull, fit
from relia_core.fitting import (
    MODELS,
    chance_of_passing,
    check_constant_hazard,
    demonstrated_reliability,
    extrapolation,
    fit_groups,
    fit_modes,
    goodness_of_fit,
    hours_to_demonstrate,
    kaplan_meier,
    missions_to_demonstrate,
    rank_fits,
    simulate_life_data,
    units_to_demonstrate,
    verdict,
)

INF = math.inf
WEARING = Weibull(eta=100, beta=3)


def test_information_criteria():
    result = fit(LifeData.from_times([10, 20, 30, 40, 50]))
    assert (result.aicc, result.bic) == approx(
        (2 * 20.18401926 + 4 + 12 / 2, 2 * 20.18401926 + 2 * math.log(5))
    )


def test_ranking_finds_the_truth_and_reports_progress():
    shares = []
    ranking = rank_fits(simulate_life_data(Lognormal(mu=3, sigma=1), 2000, 1), progress=shares.append)
    assert ranking.close == ("lognormal",)
    assert [c.delta for c in ranking.candidates] == sorted(c.delta for c in ranking.candidates)
    assert shares[-1] == 1


def test_one_refusal_does_not_stop_the_rest():
    ranking = rank_fits(LifeData.from_times([0, 4, 9, 15, 22, 40]))
    assert {c.result.name for c in ranking.candidates} == {"exponential", "exponential2", "normal"}
    assert len(ranking.refused) == len(MODELS) - 3
    assert rank_fits(LifeData.from_times([], [5])).best is None


def test_small_samples_cannot_tell_the_leaders_apart():
    assert "cannot tell" in rank_fits(simulate_life_data(WEARING, 12, 1)).sentence


def test_a_guaranteed_life_wins_only_when_it_is_real():
    names = ["exponential", "exponential2", "weibull", "lognormal"]
    winners = [
        rank_fits(simulate_life_data(Exponential(mean=9), 20, seed), names).best.name for seed in range(100)
    ]
    assert winners.count("exponential2") <= 5
    assert (
        rank_fits(simulate_life_data(Exponential(mean=9, location=20), 80, 1), names).best.name
        == "exponential2"
    )


def test_statistics_match_scipy_on_complete_data():
    times = WEARING.sample(25, 1)
    found = goodness_of_fit(fit(LifeData.from_times(times), "weibull"))
    options = {"known_params": {"loc": 0}, "n_mc_samples": 1, "rng": 1}
    for ours, name in ((found.anderson_darling, "ad"), (found.kolmogorov_smirnov, "ks")):
        assert ours.value == approx(
            stats.goodness_of_fit(stats.weibull_min, times, statistic=name, **options).statistic, rel=1e-3
        )


def test_anderson_darling_under_censoring_is_its_integral():
    result = fit(LifeData.from_times([5, 8, 8, 13, 21], [3, 8, 15, 30]))
    life, steps = result.distribution, kaplan_meier(result.data)

    def integrand(t):
        return (steps.at(t) - life.reliability(t)) ** 2 * life.hazard(t) / life.unreliability(t)

    expected = 9 * integrate.quad(integrand, 0, 30, points=steps.time)[0]
    assert goodness_of_fit(result, 0).anderson_darling.value == approx(expected)


def test_p_value_allows_for_estimated_parameters():
    """Against the approximation of D'Agostino and Stephens (1986) for the normal."""
    times = Lognormal(mu=3, sigma=0.25).sample(60, 1)
    a = stats.anderson(times, method="interpolate").statistic * (1 + 0.75 / 60 + 2.25 / 3600)
    expected = (
        math.exp(1.2937 - 5.709 * a + 0.0186 * a * a)
        if a > 0.6
        else math.exp(0.9177 - 4.279 * a - 1.38 * a * a)
    )
    assert a > 0.34
    assert goodness_of_fit(fit(LifeData.from_times(times), "normal")).anderson_darling.p_value == approx(
        expected, abs=0.04
    )


@pytest.mark.parametrize("censoring", [{"stop_failures": 12}, {"stop_time": 90}, {"withdrawal": WEARING}])
def test_p_values_are_uniform_under_the_truth(censoring):
    fits = (fit(simulate_life_data(WEARING, 30, seed, **censoring)) for seed in range(100))
    p_values = [goodness_of_fit(result, 9, seed).anderson_darling.p_value for seed, result in enumerate(fits)]
    assert np.mean(p_values) == approx(0.55, abs=0.08)


def test_a_wrong_family_is_rejected_without_expanding_suspensions():
    failures = Lognormal(mu=3, sigma=0.1).sample(40, 1)
    data = LifeData([*failures, 60], [*failures, INF], [1] * 40 + [1e9])
    assert goodness_of_fit(fit(data), 99).anderson_darling.p_value == 0.01


@pytest.mark.parametrize(
    ("beta", "units", "pattern"),
    [(3, 30, "wear-out"), (0.5, 30, "early failures"), (1, 300, "random"), (1, 4, "too few failures")],
)
@pytest.mark.parametrize("name", ["weibull", "lognormal"])
def test_verdict(beta, units, pattern, name):
    assert verdict(fit(simulate_life_data(Weibull(eta=9, beta=beta), units, 1), name)).pattern == pattern


def test_a_fixed_shape_is_an_assumption_not_a_finding():
    assert verdict(fit(LifeData.from_times([3, 5]), fixed={"beta": 3})).pattern == "assumed"


def test_extrapolation():
    result = fit(LifeData.from_times([3, 5], [10]))
    assert extrapolation(result, [1, 12]) is None
    assert "far past" in extrapolation(result, 40)


def test_constant_hazard_checks():
    data = LifeData.from_times([1, 3, 6], [2, 8])
    check = check_constant_hazard(data)
    assert np.array(check.total_time_on_test) == approx(
        np.array([[0, 1 / 3, 2 / 3, 1], [0, 5 / 18, 12 / 18, 1]])
    )
    assert check.coefficient_of_variation is None
    gain = fit(data).log_likelihood - (3 * math.log(3 / 20) - 3)
    assert check.p_value > stats.chi2.sf(2 * gain, 1)
    assert fit(data).bounds("beta", level=1 - check.p_value).lower == approx(1)
    assert check_constant_hazard(simulate_life_data(WEARING, 30, 1)).p_value < 0.001


def test_groups():
    times = [1, 2, 3, 40, 50, 60, 7]
    groups = fit_groups(LifeData(times, times, group=[*"aaabbb", None]), "lognormal")
    logs = np.log(times[:6])
    variances = np.array([logs[:3].var(), logs[3:].var()])
    assert groups.test.statistic == approx(6 * math.log(logs.var()) - 3 * np.log(variances).sum())
    assert groups.shape_test.statistic == approx(6 * math.log(variances.mean()) - 3 * np.log(variances).sum())
    assert (groups.test.degrees, groups.shape_test.degrees) == (2, 1)
    assert "row 7" in str(groups.refused["(not given)"])


def test_modes_are_fitted_with_the_others_as_suspensions():
    data = LifeData(
        [2, 3, 5, 7, 11, 13], [2, 3, 5, 7, 11, INF], mode=["seal", "shaft", "seal", "shaft", "seal", ""]
    )
    modes = fit_modes(data, {"shaft": "exponential"})
    seal = fit(LifeData.from_times([2, 5, 11], [3, 7, 13])).distribution
    assert modes.failures == {"seal": 3, "shaft": 2}
    assert modes.combined.reliability(6) == approx(seal.reliability(6) * math.exp(-6 * 2 / 41))


def test_a_mode_without_a_fit_leaves_no_combined_life():
    modes = fit_modes(LifeData([2, 3, 9], [2, 3, 9], mode=["seal", "seal", "shaft"]))
    assert list(modes.refused) == ["shaft"]
    assert modes.combined is None


@pytest.mark.parametrize("failures", [0, 1, 4])
def test_planning(failures):
    hours, units = hours_to_demonstrate(500, 0.8, failures), units_to_demonstrate(0.95, 0.8, failures)
    assert stats.poisson.cdf(failures, hours / 500) == approx(0.2)
    assert chance_of_passing(900, hours, failures) == approx(stats.poisson.cdf(failures, hours / 900))
    assert stats.binom.cdf(failures, units, 0.05) <= 0.2 < stats.binom.cdf(failures, units - 1, 0.05)
    assert stats.binom.cdf(failures, 30, 1 - demonstrated_reliability(30, 0.8, failures)) == approx(0.2)
    missions = missions_to_demonstrate(0.95, 10, 0.8, failures, beta=2)
    assert stats.binom.cdf(failures, 10, 1 - 0.95 ** (missions**2)) == approx(0.2)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: hours_to_demonstrate(100, 90), "write 0.9"),
        (lambda: units_to_demonstrate(0.9, failures=1.5), "whole number"),
        (lambda: demonstrated_reliability(3, failures=3), "more units"),
        (lambda: fit_groups(LifeData.from_times([1, 2])), "no group column"),
        (lambda: fit_groups(LifeData(range(1, 99), range(1, 99), group=range(98))), "limit is 50"),
        (lambda: goodness_of_fit(fit(LifeData([1, 3], [2, 4]))), "probability plot"),
        (lambda: simulate_life_data(WEARING, 5, stop_failures=6), "from 1 to 5"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(ReliaError, match=words):
        call()
