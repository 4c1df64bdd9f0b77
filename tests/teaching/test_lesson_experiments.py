"""The experiments that are the lessons' pictures: their answers and claims, against textbook formulas and SciPy."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from relia_core.scenes import Area, Line, Points
from relia_core.teaching.lab import (
    EXPERIMENTS,
    acceleration,
    burn_in,
    by_hand,
    common_cause,
    cut_sets,
    life_table,
    product_limit,
    trend,
)
from tests.teaching.test_lab import answer, follows
from tests.teaching.test_lab_claims import says, scene, shown, values


def fraction(name, label, /, **changed):
    """Read a tally such as "3 of 8"."""
    (readout,) = (readout for readout in scene(name, **changed).readouts if label in readout.label)
    some, every = map(int, readout.value.replace(",", "").split(" of "))
    return some, every


def agrees(tally, chance):
    return stats.binomtest(*tally, chance).pvalue > 0.001


def test_a_cohorts_counts_become_its_functions():
    law = stats.weibull_min(2.5, scale=5)
    working, density, hazard = life_table.yearly(life_table.simulate(values("cohort", n=200_000)), 7)
    middle = np.arange(7) + 0.5
    assert working == approx(law.sf(range(8)), abs=0.004) and density == approx(law.pdf(middle), abs=0.004)
    assert hazard == approx(law.pdf(middle) / law.sf(middle), abs=0.035)
    for year in (5, 8):
        start, lost = 200 * law.sf(year - 1), 200 * (law.sf(year - 1) - law.sf(year))
        assert f" {lost:.0f} " in EXPERIMENTS["cohort"].question
        assert says("cohort", f"About {start:.0f} start", f"{lost / start:.0%}")
    assert "eighth" in answer("cohort")


def test_a_shift_leaves_the_spread_alone():
    assert shown("shift", "deviation") == shown("shift", "deviation", location=1500) == approx(1000, rel=0.06)
    assert says("shift", f"{stats.expon.ppf(0.1, 0, 1000):.0f} to {stats.expon.ppf(0.1, 500, 1000):.0f}")
    assert "not change" in answer("shift")


def test_burn_in_halves_the_early_risk():
    def hazard(t):
        return (t / 200_000) ** 0.4 + 3e-5 * t + (t / 10_000) ** 6

    def risk(age):
        return 1 - math.exp(hazard(age) - hazard(age + 1000))

    assert follows(hazard(burn_in.simulate(values("bathtub"))), stats.expon)
    assert risk(500) / risk(0) == approx(0.5, abs=0.06) and "half" in answer("bathtub")
    assert f"{risk(500):.1%}" in scene("bathtub").headline and agrees(
        fraction("bathtub", "with burn"), risk(500)
    )
    assert says("bathtub", f"{1 - math.exp(-hazard(500)):.0%}") and risk(7000) > risk(0)
    assert min(range(0, 8000, 500), key=risk) == 3000


def test_interference_is_not_the_overlap():
    chance = stats.norm.cdf(-200 / math.hypot(60, 80))
    assert answer("interference") == f"About 1 in {1 / chance:.0f}"
    assert agrees(fraction("interference", "Simulated", n=50_000), chance)
    area = integrate.quad(lambda x: min(stats.norm.pdf(x, 400, 60), stats.norm.pdf(x, 600, 80)), 200, 800)[0]
    narrower = f"{stats.norm.cdf(-200 / math.hypot(60, 40)):.2%}"
    assert (
        says("interference", f"{area:.0%}", narrower)
        and narrower in scene("interference", scatter=40).headline
    )


def test_the_timelines_are_those_of_the_question():
    data = product_limit.simulate(values("kaplan_meier"))
    order = np.argsort(data.lower)[: (data.lower <= product_limit.ASKED_AT).sum()]
    assert data.failed[order].tolist() == [True, True, False, False, False, False, True]
    assert scene("kaplan_meier").headline.endswith(f"0.8 × 3/4 = {answer('kaplan_meier')}.")


def test_the_steps_are_scipys_and_follow_the_truth():
    data = product_limit.simulate(values("kaplan_meier", n=500))
    outside = stats.ecdf(stats.CensoredData.right_censored(data.lower, ~data.failed)).sf
    steps = scene("kaplan_meier", n=500).charts[1].marks[1]
    assert steps.y == approx(outside.evaluate(steps.x)) and data.failed.mean() == approx(0.5, abs=0.06)
    assert steps.y == approx(stats.weibull_min(1.5, scale=1000).sf(steps.x), abs=0.06)


@pytest.mark.parametrize(("bend", "straight"), [(0, [0, 0, 0]), (1, [0, 0, 0]), (2, [1, 1, 0])])
def test_only_the_weibulls_end_straight(bend, straight):
    lines = [mark for mark in scene("paper", bend=bend).charts[0].marks if isinstance(mark, Line)]
    seen = [(line.x[keep], line.y[keep]) for line in lines for keep in [(line.y > 0) & (line.y < 1)]]
    assert [stats.linregress(x, y).rvalue > 1 - 1e-9 for x, y in seen] == straight


def test_a_line_by_hand_is_read_rightly_and_cannot_beat_the_regression():
    law = stats.weibull_min(1.7, scale=800)
    early, late = law.ppf([0.1, 0.9])
    assert "η = 800 hours, and its slope is β = 1.7." in scene("by_hand", early=early, late=late).headline
    lives = by_hand.simulate(values("by_hand"))
    y = np.log(-np.log(stats.beta.isf(0.5, np.arange(10, 0, -1), np.arange(1, 11))))
    (slope, intercept), (least,), *_ = np.polyfit(y, np.log(lives), 1, full=True)
    assert shown("by_hand", "Its β", compare=1) == approx(1 / slope, abs=0.005)
    assert shown("by_hand", "Its η", compare=1) == approx(math.exp(intercept), abs=0.5)
    assert shown("by_hand", "regression's", compare=1) == approx(least, rel=0.005)
    assert shown("by_hand", "Your") > least and len(scene("by_hand").readouts) == 1
    assert "must rise" in scene("by_hand", early=900, late=300).headline


@pytest.mark.parametrize("copies", [1, 10])
def test_the_likelihood_and_its_interval(copies):
    def log_l(mean):
        return copies * (
            stats.expon.logpdf([200, 500, 800], 0, mean).sum() + 2 * stats.expon.logsf(1000, 0, mean)
        )

    peak = optimize.minimize_scalar(lambda mean: -log_l(mean), bounds=(200, 8000)).x
    drop, found = stats.chi2.ppf(0.9, 1) / 2, scene("likelihood", copies=copies)
    ends = [optimize.brentq(lambda m: log_l(peak) - log_l(m) - drop, peak, far) for far in (10, 1e5)]
    assert answer("likelihood") == f"{peak:,.0f} hours" and "right" in found.headline
    assert found.readouts[2].value == "{:,.0f} to {:,.0f}".format(*ends)
    assert shown("likelihood", "Log-", copies=copies) == approx(log_l(500), rel=1e-3)
    assert "at the top" in scene("likelihood", mean=peak, copies=copies).headline


@pytest.mark.parametrize(("n", "k"), [(2, 1), (3, 2), (3, 3), (6, 1)])
def test_what_redundancy_buys(n, k):
    mttf = sum(1000 / working for working in range(k, n + 1))
    assert f"{float(f'{mttf:.4g}'):,g} hours" in scene("redundancy", n=n, k=k).headline
    assert shown("redundancy", "Simulated", n=n, k=k) == approx(mttf, rel=0.06)
    risk = stats.binom.cdf(k - 1, n, math.exp(-0.1))
    assert shown("redundancy", "System fails", n=n, k=k) == approx(100 * risk, rel=0.03)


@pytest.mark.parametrize(("mission", "likeliest"), [(100, "the supply"), (1000, "all 3 fans")])
def test_which_cut_set_stops_the_system(mission, likeliest):
    cuts = [(1, 4000), (2, 1000), (3, 500)]

    def first(t, size, mean):
        complete = {cut: (1 - math.exp(-t / cut[1])) ** cut[0] for cut in cuts}
        density = size * (1 - math.exp(-t / mean)) ** (size - 1) * math.exp(-t / mean) / mean
        return density * math.prod(1 - p for cut, p in complete.items() if cut != (size, mean))

    exact = [integrate.quad(first, 0, mission, cut)[0] for cut in cuts]
    assert cut_sets.stopped_by(mission) == approx(exact, rel=1e-4)
    assert likeliest in scene("cut_sets", mission=mission).headline
    assert agrees(fraction("cut_sets", "Simulated", mission=mission), sum(exact))


def test_blocks_fail_one_by_one_until_a_cut_set_is_complete():
    def colours(failures):
        marks = scene("cut_sets", failures=failures).charts[0].marks
        return [mark.colour for mark in marks if isinstance(mark, Area)]

    assert colours(0) == ["green"] * 6 and colours(1).count("green") == 5
    assert [place for place, colour in enumerate(colours(6)) if colour == "orange"] in (
        [0],
        [1, 2],
        [3, 4, 5],
    )


def test_standby_wins_on_mttf_and_loses_the_short_mission():
    def failing(t):
        return 1 - math.exp(-t / 1000) * (1 + 0.8 * t / 1000), (1 - math.exp(-t / 1000)) ** 2

    assert (shown("standby", "Standby: MTTF"), shown("standby", "Parallel: MTTF")) == (1800, 1500)
    assert "{:.1%} of standby pairs fail, and {:.2%}".format(*failing(100)) in scene("standby").headline
    for name, chance in zip(("Standby", "Parallel"), failing(900), strict=True):
        assert agrees(fraction("standby", f"{name}: simulated", mission=900), chance)
    assert says("standby", f"{optimize.brentq(lambda t: np.subtract(*failing(t)), 100, 2000):.0f} hours")
    assert (
        shown("standby", "Standby: MTTF", switch=0.5) == 1500 and answer("standby") == "Standby only on MTTF"
    )


def test_a_common_cause_is_a_block_in_series():
    def failing(n, beta):
        return 1 - np.exp(-0.1 * beta) * (1 - (1 - np.exp(-0.1 * (1 - beta))) ** n)

    assert common_cause.unreliabilities(0.3) == approx(failing(np.arange(1, 6), 0.3))
    assert answer("common_cause") == f"1 mission in {1 / failing(4, 0.1):.0f}"
    assert agrees(fraction("common_cause", "Simulated", n=2), failing(2, 0.1))
    assert failing(5, 0.1) > 5 * failing(3, 0.01)


def test_availability_depends_on_the_ratio_alone():
    assert scene("availability").headline.count(f"{200 / 210:.1%}") == 2 and "equally" in answer(
        "availability"
    )
    for label, exact in (("Today", 100 / 110), ("MTTF", 200 / 210), ("MTTR", 100 / 105)):
        assert shown("availability", label) == approx(100 * exact, abs=0.8)
    today = scene("availability", cycles=3, mttf=20).charts[0].marks[0]
    up = np.diff(today.x)[today.y[:-1] > 0].sum()
    assert 100 * up / today.x[-1] == approx(shown("availability", "Today", cycles=3, mttf=20), abs=0.05)


def test_the_cheapest_replacement_age():
    law = stats.weibull_min(3, scale=1000)

    def cost(age):
        return (100 + 900 * law.cdf(age)) / integrate.quad(lambda t: math.exp(-((t / 1000) ** 3)), 0, age)[0]

    best = optimize.minimize_scalar(cost, bounds=(50, 2000))
    assert f"{best.fun:.3f}, at {best.x:.0f} hours" in scene("replacement").headline
    assert f"{round(best.x, -2):.0f}" in answer("replacement") and says(
        "replacement", f"{law.cdf(best.x):.0%}"
    )
    dots = next(mark for mark in scene("replacement", n=20_000).charts[0].marks if isinstance(mark, Points))
    assert dots.y == approx([cost(age) for age in dots.x], rel=0.04)
    assert "No replacement age" in scene("replacement", beta=1).headline


def test_order_changes_the_trend_and_not_the_weibull():
    machines, found = trend.simulate(values("trend")), scene("trend")
    assert found.headline.count(f"{stats.weibull_min.fit(machines['A'], floc=0)[0]:.2f}") == 3
    laplace = []
    for gaps, readout in zip(machines.values(), found.readouts, strict=True):
        ages = gaps.cumsum()[:-1]
        laplace.append((ages.mean() - 600) / (1200 / math.sqrt(12 * 11)))
        assert sorted(gaps) == approx(machines["A"]) and f"{laplace[-1]:.2g}" in readout.unit
        assert float(readout.value) == approx(12 / np.log(1200 / ages).sum(), rel=0.04)
    assert laplace[0] < -1.96 < laplace[1] < 1.96 < laplace[2]
    few = trend.simulate(values("trend", n=5))["C"].cumsum()[:-1]
    assert (few.mean() - 600) / (1200 / math.sqrt(12 * 4)) < 1.96


def test_parallel_lines_reach_the_life_in_use():
    def median(celsius):
        return 300 * math.log(2) ** 0.4 * math.exp(0.7 / 8.617333e-5 * (1 / (celsius + 273.15) - 1 / 393.15))

    for celsius, digits in ((120, -1), (100, -1), (80, -2)):
        assert (
            f"{round(median(celsius), digits):,.0f} hours at {celsius}"
            in EXPERIMENTS["acceleration"].question
        )
    assert answer("acceleration") == f"{round(median(40), -4):,.0f} hours"
    test = acceleration.fitted(acceleration.simulate(values("acceleration", n=5000)))
    assert test.at(celsius=40).median == approx(median(40), rel=0.05)
    lower, upper = map(float, scene("acceleration").readouts[0].value.replace(",", "").split(" to "))
    assert lower < median(40) < upper


def test_a_good_design_often_fails_its_demonstration():
    assert f"{0.95**22:.0%} of tests of 22" in scene("demonstration").headline
    assert answer("demonstration") == f"1 time in {1 / 0.95**22:.0f}"
    size = next(n for n in range(6, 200) if stats.binom.cdf(5, n, 0.1) <= 0.1)
    chance = stats.binom.cdf(5, size, 0.05)
    assert says("demonstration", f"{size} valves", f"{chance:.0%}")
    assert agrees(fraction("demonstration", "Simulated", allowed=5, tests=2000), chance)
