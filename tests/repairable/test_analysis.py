"""The analysis of a repair history, against direct calculation and simulation."""

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.repairs import renewal_history
from relia_core import LifeData, ReliaError, RepairData, fit_repairs, mean_cumulative_function
from relia_core.repairable import duane_plot, repair_availability, repair_verdict

FLEET = RepairData(
    {"A": [30, 55, 70, 90], "B": [65, 110, 115], "C": []}, {"A": 100, "B": 120, "C": 60}, {"B": 40, "C": 10}
)


def codes(history):
    return [caution.code for caution in fit_repairs(history).cautions]


def test_the_variance_is_that_of_the_table_of_machines_by_ages():
    random = np.random.default_rng(1)
    starts = random.integers(0, 2, 30) * random.integers(0, 10, 30)
    ends = starts + random.integers(1, 20, 30)
    events = [random.integers(s + 1, e + 1, random.poisson(3)) for s, e in zip(starts, ends, strict=True)]
    curve = mean_cumulative_function(RepairData(*(dict(enumerate(part)) for part in (events, ends, starts))))
    own = np.array([[np.sum(ages == age) for age in curve.age] for ages in events])
    at_risk = (starts[:, None] < curve.age) & (curve.age <= ends[:, None])
    rate = own.sum(0) / at_risk.sum(0)
    sums = np.cumsum(at_risk * (own - rate) / at_risk.sum(0), axis=1)
    np.testing.assert_allclose(curve.mcf, np.cumsum(rate))
    np.testing.assert_allclose(curve.standard_error, np.sqrt(np.sum(sums**2, axis=0)))


def test_one_machine_gets_poisson_bounds_and_not_none():
    band = mean_cumulative_function(RepairData([1, 2, 3, 4])).bounds(0.95)
    assert band.upper[-1] == pytest.approx(4 * np.exp(1.959964 / 2))


def log_likelihood(eta, beta):
    expected = np.sum((FLEET.end / eta) ** beta - (FLEET.start / eta) ** beta)
    return np.sum(np.log(beta / eta * (FLEET.age / eta) ** (beta - 1))) - expected


def test_late_starts_give_the_peak_of_the_textbook_likelihood():
    peak = optimize.minimize(lambda x: -log_likelihood(*np.exp(x)), [4, 0], method="Nelder-Mead", tol=1e-10)
    trend = fit_repairs(FLEET)
    assert list(trend.params.values()) == pytest.approx(np.exp(peak.x), rel=1e-5)
    assert trend.log_likelihood == pytest.approx(-peak.fun)


@pytest.mark.parametrize("quantity", ["eta", "present_mtbf"])
def test_likelihood_ratio_bounds_lie_on_the_profiles_cut_off(quantity):
    def eta(value, beta):
        return value if quantity == "eta" else (value * beta * np.mean(FLEET.end ** (beta - 1))) ** (1 / beta)

    trend = fit_repairs(FLEET)
    for bound in trend.bounds(quantity, 0.8):
        best = optimize.minimize_scalar(lambda b, v=bound: -log_likelihood(eta(v, b), b), bounds=(0.2, 8))
        assert 2 * (trend.log_likelihood + best.fun) == pytest.approx(stats.chi2.ppf(0.8, 1), rel=1e-5)


def test_the_constant_rate_has_chi_square_bounds():
    assert list(fit_repairs(FLEET).bounds("cumulative_mtbf")) == pytest.approx(
        [2 * 230 / stats.chi2.ppf(0.95, 16), 2 * 230 / stats.chi2.ppf(0.05, 14)]
    )


def test_the_forecast_expects_the_rise_of_each_machines_curve():
    trend = fit_repairs(FLEET)
    eta, beta = trend.params.values()
    assert trend.forecast(25).expected == pytest.approx(
        np.sum(((FLEET.end + 25) / eta) ** beta - (FLEET.end / eta) ** beta)
    )


def test_prediction_bounds_hold_their_level_where_poisson_bounds_do_not():
    random, held, plain = np.random.default_rng(2), 0, 0
    for _ in range(150):
        trend = fit_repairs(RepairData(random.random(random.poisson(15)) ** (1 / 1.5), ends=1))
        ahead, future = trend.forecast(1), random.poisson(15 * (2**1.5 - 1))
        held += ahead.lower <= future <= ahead.upper
        lower, upper = stats.poisson.interval(0.9, ahead.expected)
        plain += lower <= future <= upper
    assert plain < 0.7 * 150 < 0.86 * 150 < held < 0.98 * 150


@pytest.mark.parametrize(
    ("machines", "span", "shape", "spread"), [(1, 30, 1, 0), (1, 30, 0.5, 0), (40, 1.5, 3, 0), (15, 6, 1, 1)]
)
def test_a_process_with_no_trend_is_seldom_given_one(machines, span, shape, spread):
    random = np.random.default_rng(3)
    found = [
        repair_verdict(renewal_history(random, machines, span, shape, spread)).has_trend for _ in range(400)
    ]
    assert np.mean(found) <= 0.075


def test_a_young_fleet_of_wearing_parts_gets_a_mixed_verdict():
    history = RepairData({place: [80 + place] for place in range(18)}, ends=100)
    assert fit_repairs(history).laplace.p_value < 1e-6
    assert repair_verdict(history).pattern == "unclear"


def test_a_machine_that_stopped_failing_is_improving():
    verdict = repair_verdict(RepairData([8, 21, 30, 44, 50, 63, 70, 84, 91, 100], ends=5000))
    assert verdict.pattern == "improving" and "still being kept" in verdict.reason


def test_a_certain_but_tiny_trend_is_steady():
    verdict = repair_verdict(RepairData.from_gaps(range(1020, 1000, -1)))
    assert verdict.sentence.startswith("Steady: no trend that matters.")


def test_counts_by_period_are_not_all_put_at_its_end():
    monthly = RepairData(np.repeat(np.arange(1, 13), 50), ends=12, period=1)
    assert repair_verdict(monthly).pattern == "steady"
    assert fit_repairs(monthly).params["beta"] == pytest.approx(1, abs=0.005)
    rising = RepairData(np.repeat(np.arange(1, 13), np.arange(1, 13) * 4), ends=12, period=1)
    assert repair_verdict(rising).pattern == "worsening"


def test_the_cautions():
    assert codes(FLEET) == []
    assert codes(RepairData(FLEET.events | {"C": [50]})) == ["no_end"]
    assert codes(RepairData([0, 20, 45, 90], ends=100)) == ["repairs_at_start"]
    unlike = RepairData({"good": [40], "fine": [20, 70], "bad": np.linspace(3, 97, 25)}, ends=100)
    assert "'bad' had 25 repairs" in fit_repairs(unlike).cautions[0].text
    assert "clustered" in codes(RepairData(np.repeat(np.arange(5.0, 100, 7), 5), ends=100))


def test_availability_has_the_textbook_bounds():
    found = repair_availability(RepairData([100, 250, 400], downtimes=[4, 5, 9]))
    assert (found.mttr.estimate, found.availability.estimate) == pytest.approx((6, 400 / 418))
    assert found.availability.lower == pytest.approx(1 / (1 + 18 / 400 * stats.f.ppf(0.95, 6, 6)))


def test_a_history_with_no_repair_has_a_verdict_and_no_fit():
    history = RepairData({"A": []}, ends=50)
    assert repair_verdict(history).pattern == "too_few"
    assert mean_cumulative_function(history).age.size == duane_plot(history).age.size == 0


@pytest.mark.parametrize(
    ("work", "said"),
    [
        (lambda: RepairData({"P1": [90, -4]}), "machine 'P1' is -4"),
        (lambda: RepairData({"P1": [90, None]}), "missing or not a number at position 2"),
        (
            lambda: RepairData({"P1": [90]}, {"P1": 50}),
            "'P1' has a repair at 90, after its observation ends at 50",
        ),
        (lambda: RepairData({"P1": [9]}, 50, 10), "before its observation starts"),
        (lambda: RepairData({"P1": [9], "P2": []}), "'P2' has no repair and no end"),
        (lambda: RepairData({"P1": [9]}, starts={"P7": 1}), "'P7' has a start"),
        (lambda: RepairData([[1, 2], [3, 4]]), "name the machines"),
        (lambda: RepairData({}), "no machine"),
        (lambda: RepairData([0], 0), "observed for any time"),
        (lambda: fit_repairs(RepairData([], 5)), "at least one repair"),
        (lambda: fit_repairs(RepairData([5])), "very end of the record"),
        (lambda: fit_repairs(RepairData([101, 102, 103], 200, 100)), "fall off faster"),
        (lambda: fit_repairs(LifeData.from_times([1, 2])), "A repair history is needed"),
        (lambda: fit_repairs(FLEET).forecast(-1), "horizon is -1"),
        (lambda: fit_repairs(FLEET).bounds("beta", 90), "such as 0.9"),
        (lambda: fit_repairs(FLEET).bounds("eta", kind="exact"), "no exact bounds on eta"),
        (lambda: repair_availability(FLEET), "Give downtimes"),
    ],
)
def test_bad_input_is_refused_with_its_cause(work, said):
    with pytest.raises(ReliaError, match=said):
        work()
