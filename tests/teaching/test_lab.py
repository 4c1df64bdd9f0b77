"""Each experiment's simulation against its theory, and its stated answer against an outside calculation."""

import math
import re
from collections import Counter
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core import LifeData, fit
from relia_core.scenes import Line, Points, Rule
from relia_core.teaching.lab import (
    EXPERIMENTS,
    burn_in,
    chi_square,
    cohort,
    common_cause,
    cut_sets,
    demonstration,
    gaps,
    intervals,
    minimum,
    ranks,
    redundancy,
    renewal,
    replacement_age,
    sampling,
    scaling,
    service_life,
    shift,
    standby,
    straightness,
    stress_strength,
    suspensions,
    units,
    up_and_down,
    variation,
    weibull_paper,
)
from relia_core.teaching.lab.shape_bounds import shape_bounds
from relia_ui.live.payload import scene_payload

# These are played or dragged on one sample, and count no draws.
ONE_SAMPLE = {"cohort", "kaplan_meier", "paper", "by_hand", "likelihood", "trend", "acceleration"}
COUNTING = [name for name in EXPERIMENTS if name not in ONE_SAMPLE]


def values(name, **changed):
    return EXPERIMENTS[name].values(**changed)


def headline(name, **changed):
    return EXPERIMENTS[name].reveal(values(name, **changed)).headline


def answer(name):
    return EXPERIMENTS[name].options[EXPERIMENTS[name].answer]


def follows(draws, law):
    return stats.kstest(draws, law.cdf).pvalue > 0.001


def said(scene):
    return " ".join([scene.headline, *(r.value for r in scene.readouts), *(c.title for c in scene.charts)])


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_sound_at_every_corner_of_the_limits(name):
    experiment = EXPERIMENTS[name]
    for corner in product(*(control.limits for control in experiment.controls)):
        chosen = {c.name: c.read(repr(value)) for c, value in zip(experiment.controls, corner, strict=True)}
        scene = experiment.reveal(experiment.values(**chosen))
        assert not re.search("nan|undefined|inf", said(scene)), chosen
        assert scene_payload(scene, large=False)["charts"]


@pytest.mark.parametrize("name", [name for name in EXPERIMENTS if name != "likelihood"])
def test_the_seed_fixes_the_picture(name):
    first, again, other = (
        scene_payload(EXPERIMENTS[name].reveal(values(name, seed=seed)), False) for seed in (5, 5, 6)
    )
    assert first == again != other


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_the_set_up_states_no_result(name):
    experiment = EXPERIMENTS[name]
    scene = experiment.set_up(experiment.values())
    assert scene.charts and not scene.headline and not scene.readouts
    assert answer(name).lower() not in f"{experiment.title} {experiment.question} {said(scene)}".lower()
    assert all(c.limits[0] <= c.span[0] <= c.default <= c.span[1] <= c.limits[1] for c in experiment.controls)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_one_slider_moves_the_set_up(name):
    experiment = EXPERIMENTS[name]
    (slider,) = experiment.set_up_controls
    first, last = (
        scene_payload(experiment.set_up(values(name, **{slider.name: end})), False) for end in slider.span
    )
    assert first != last and slider.plays and slider.name not in [c.name for c in experiment.controls]


@pytest.mark.parametrize("name", COUNTING)
def test_every_count_of_draws_gives_a_new_and_sound_scene(name):
    experiment = EXPERIMENTS[name]
    (counter,) = (control for control in experiment.controls if control.draws)
    assert counter.opens_playing and counter.span[0] == 1
    counts = 1, 2, 3, 4, 5, counter.default, counter.default + 1
    scenes = [experiment.reveal(values(name, **{counter.name: count})) for count in counts]
    assert len({str(scene_payload(scene, False)["charts"]) for scene in scenes}) == len(counts)
    for scene in scenes:
        assert not re.search("nan|undefined|inf", said(scene))
    assert not any("Correlation" in r.label or "Middle 90% of CVs" in r.label for r in scenes[0].readouts)


SIMULATIONS = {
    "scaling": lambda chosen: np.column_stack(list(scaling.simulate(chosen).values())),
    "hazard": cohort.simulate,
    "mttf": service_life.simulate,
    "minimum": minimum.simulate,
    "gaps": gaps.simulate,
    "renewal": renewal.simulate,
    "sampling": lambda chosen: sampling.simulate(chosen)[1],
    "variation": lambda chosen: variation.simulate(variation.CONSTANT, chosen),
    "chi_square": chi_square.simulate,
    "suspensions": lambda chosen: suspensions.simulate(chosen).lower,
    "intervals": lambda chosen: intervals.reports(chosen)["fisher"].T,
    "ranks": ranks.simulate,
    "crooked": lambda chosen: weibull_paper.simulate(weibull_paper.WEIBULL, chosen["samples"], chosen),
    "r_squared": lambda chosen: weibull_paper.simulate(straightness.LOGNORMAL, chosen["samples"], chosen),
    "shift": shift.simulate,
    "bathtub": burn_in.simulate,
    "interference": stress_strength.simulate,
    "redundancy": redundancy.simulate,
    "cut_sets": cut_sets.simulate,
    "standby": standby.simulate,
    "common_cause": common_cause.simulate,
    "availability": up_and_down.simulate,
    "replacement": replacement_age.simulate,
    "demonstration": demonstration.simulate,
}


@pytest.mark.parametrize("name", COUNTING)
def test_more_draws_leave_the_earlier_ones_as_they_were(name):
    (counter,) = (control for control in EXPERIMENTS[name].controls if control.draws)
    most = SIMULATIONS[name](values(name, **{counter.name: counter.default + 1}))
    for count in (1, 7, counter.default):
        np.testing.assert_allclose(
            SIMULATIONS[name](values(name, **{counter.name: count})), most[:count], rtol=1e-6
        )


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_a_lab_stays_simple_and_its_handles_move_its_own_sliders(name):
    experiment = EXPERIMENTS[name]
    chosen, names = experiment.values(), {control.name for control in experiment.controls}
    assert len(experiment.reveal(chosen).charts) <= 3 >= sum(not c.advanced for c in experiment.controls)
    assert experiment.formula and ": " in experiment.title and set(experiment.stated) <= names
    for draw, sliders in (
        (experiment.reveal, experiment.controls),
        (experiment.set_up, experiment.set_up_controls),
    ):
        for mark in (mark for chart in draw(chosen).charts for mark in chart.marks):
            if isinstance(mark, Rule) and mark.drags:
                assert mark.drags in [c.name for c in sliders] and mark.x == chosen[mark.drags]


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_symbols_and_logarithmic_axes_are_explained(name):
    experiment = EXPERIMENTS[name]
    assert experiment.symbols or not re.sub(r"\\text\{.*?\}|\\frac|[{}=1 ]", "", experiment.formula)
    for draw in (experiment.set_up, experiment.reveal):
        for axis in (axis for chart in draw(experiment.values()).charts for axis in (chart.x, chart.y)):
            assert axis.log == ("log scale" in axis.title)


@pytest.mark.parametrize("name", ["crooked", "r_squared"])
def test_no_point_falls_off_the_probability_paper(name):
    for seed in range(8):
        for chart in EXPERIMENTS[name].reveal(values(name, seed=seed)).charts:
            for mark in chart.marks:
                if chart.x.log and isinstance(mark, Points):
                    assert chart.x.range[0] < min(mark.x) and max(mark.x) < chart.x.range[1]


def test_a_pump_is_grey_until_it_stops():
    experiment = EXPERIMENTS["minimum"]
    for draw in (experiment.set_up, experiment.reveal):
        marks = draw(experiment.values(elapsed=500, time=500)).charts[0].marks
        ends = {(mark.symbol, mark.colour) for mark in marks if isinstance(mark, Points) and len(mark.x)}
        assert ends == {("x", "blue"), ("x", "green"), ("triangle-right", "grey")}


def test_the_small_samples_of_the_set_ups_point_to_the_right_answers():
    def failures(name, colour):
        marks = EXPERIMENTS[name].set_up(values(name, elapsed=3000)).charts[0].marks
        return next(m.x for m in marks if isinstance(m, Points) and (m.symbol, m.colour) == ("x", colour))

    assert (failures("scaling", "blue") > 500).mean() == approx(math.exp(-1), abs=0.05)
    assert min((500, 800, 1000), key=lambda mean: abs(failures("minimum", "green").mean() - mean)) == 800


def test_the_right_answers_stand_in_no_favoured_place():
    places = Counter(list(each.options).index(each.answer) for each in EXPERIMENTS.values())
    assert set(places) == {0, 1, 2, 3} and max(places.values()) <= math.ceil(len(EXPERIMENTS) / 4)


def test_a_lifeline_ends_in_a_cross_only_once_its_unit_has_failed():
    chart = units.lifelines("", units.age_axis(10), [units.UnitGroup(np.array([2.0, 7, 30]))], now=5)
    ends = {mark.symbol: (list(mark.x), list(mark.y)) for mark in chart.marks if isinstance(mark, Points)}
    assert ends == {"x": ([2], [1]), "triangle-right": ([5, 5], [2, 3])}


def test_scaled_lives_are_unit_exponentials():
    lives = scaling.simulate(values("scaling", n=5000))
    assert follows(lives["fuse"] / 500, stats.expon) and follows(lives["relay"] / 4000, stats.expon)
    assert "36.8%" in headline("scaling") and "37%" in answer("scaling")


@pytest.mark.parametrize("beta", [0.5, 3])
def test_sampling_through_the_cumulative_hazard(beta):
    cum_hazards, lives = sampling.simulate(values("sampling", beta=beta))
    assert follows(lives, stats.weibull_min(beta, scale=1000)) and follows(cum_hazards, stats.expon)
    assert (lives / 1000) ** beta == approx(cum_hazards)


def test_the_first_cause_has_the_summed_rate_whichever_it_is():
    seal, motor = minimum.by_cause(minimum.simulate(values("minimum")))
    assert follows(seal.lives, stats.expon(scale=800)) and follows(motor.lives, stats.expon(scale=800))
    assert stats.binomtest(motor.lives.size, 20_000, 0.2).pvalue > 0.001
    assert answer("minimum") in headline("minimum")


@pytest.mark.parametrize("n", [1, 5, 40])
def test_the_sum_is_chi_square(n):
    assert follows(
        chi_square.statistics(chi_square.simulate(values("chi_square", n=n, mean=37)), 37), stats.chi2(2 * n)
    )


def test_the_interval_from_five_failures():
    lower, upper = 10_000 / stats.chi2(10).ppf([0.95, 0.05])
    assert f"{lower:,.1f} to {upper:,.0f}" in headline("chi_square")
    assert answer("chi_square") == f"{round(lower, -1):,.0f} to {round(upper, -1):,.0f} hours"
    assert np.mean(chi_square.SHOWN_LIVES) == 1000


def test_gaps_are_independent_exponentials():
    waits = gaps.simulate(values("gaps"))
    assert all(follows(waits[:, i], stats.expon(scale=1000 / (10 - i))) for i in range(10))
    assert np.abs(np.corrcoef(waits.T) - np.eye(10)).max() < 4 / math.sqrt(len(waits))
    assert waits[:, :5].sum(axis=1).mean() < waits[:, -1].mean() and "last" in answer("gaps")
    assert "646 hours" in headline("gaps")


def test_the_sample_cv():
    def simulated(n):
        return variation.coefficients(variation.simulate(variation.CONSTANT, values("variation", n=n)))

    # For two exponential lives, |a - b| / (a + b) is uniform, and the CV is root 2 times that.
    assert follows(simulated(2), stats.uniform(0, 2**0.5))
    assert simulated(300).mean() == approx(1, abs=0.01)
    outside = stats.variation(stats.expon.rvs(size=(10, 50_000), random_state=7), ddof=1)
    assert (outside < 0.8).mean() == approx(1 / 3, abs=0.04) and answer("variation") == "1 time in 3"
    assert stats.ks_2samp(outside, simulated(10)).pvalue > 0.001


@pytest.mark.parametrize("beta", [1, 4, 12])
def test_renewals_follow_the_renewal_equation_and_settle(beta):
    chosen = values("renewal", beta=beta)
    times, t = renewal.simulate(chosen), np.linspace(0, 40, 4001)
    exact = renewal.exact_rate(chosen, t)
    counts = np.histogram(times[times < 40], 20, (0, 40))[0]
    expected = len(times) * 2 * exact[:-1].reshape(20, -1).mean(axis=1)
    assert (np.abs(counts - expected) < 4 * np.sqrt(expected) + 2).all()
    assert exact[-1500:].mean() == approx(sum(40 / (4 * 1.5 ** (k / 4)) for k in range(5)), rel=0.01)


def test_the_limit_on_large_machines_is_stated():
    scene = EXPERIMENTS["renewal"].reveal(values("renewal", parts=2000, machines=50))
    assert (scene.readouts[-1].label, scene.readouts[-1].value) == (
        "Machines of this size are limited to",
        "12",
    )


def test_with_no_wear_the_renewal_rate_is_constant_from_the_start():
    chosen = values("renewal", beta=1, variety=1)
    assert renewal.exact_rate(chosen, np.linspace(0, 40, 50)) == approx(200 / 4, rel=1e-3)


def test_waits_are_exponential_with_many_parts_and_not_with_one():
    def cv(parts):
        return float(
            EXPERIMENTS["renewal"]
            .reveal(values("renewal", parts=parts, machines=2000 // parts))
            .readouts[1]
            .value
        )

    one = stats.weibull_min(4)
    assert cv(200) == approx(1, abs=0.04) and cv(1) == approx(one.std() / one.mean(), abs=0.02)


def test_the_mttf_gives_the_rate_in_useful_life_and_not_the_life():
    lives = service_life.simulate(values("mttf"))
    assert stats.poisson(100_000 * 29 / 38_025.7).cdf(((lives > 1) & (lives < 30)).sum()) == approx(
        0.5, abs=0.499
    )
    assert np.median(lives) == approx(30 + 12 * math.log(2) ** (1 / 3), abs=0.1)
    assert not (lives > 60).any() and "38,000 years" in headline("mttf")


def test_the_cohort():
    law = stats.weibull_min(3, scale=3)
    assert follows(cohort.simulate(values("hazard")), law)
    assert law.pdf(4) / law.sf(4) == approx(1.8, abs=0.05)
    assert round(1000 * (law.sf(4) - law.sf(5)), -1) == 80 and answer("hazard") == "About 80"
    assert "8.4% of all" in headline("hazard") and "90% of those" in headline("hazard")


def test_only_suspensions_kept_as_such_find_the_truth():
    for tested, near in ((60, 0.2), (20_000, 0.02)):
        fits = suspensions.three_fits(suspensions.simulate(values("suspensions", n=tested)))
        dropped, counted, kept = (life.median for life in fits.values())
        assert dropped < counted < 600 and kept == approx(1000 * math.log(2) ** 0.5, rel=near)


@pytest.mark.parametrize(("n", "level"), [(3, 0.99), (4, 0.9), (20, 0.5)])
def test_bounds_in_a_batch_are_those_of_single_fits(n, level):
    lives = intervals.simulate(values("intervals", n=n))
    for kind, found in shape_bounds(lives, level).items():
        for row in range(0, 100, 9):
            single = fit(LifeData.from_times(lives[row]), "weibull").bounds("beta", level=level, kind=kind)
            assert found[:, row] == approx(tuple(single), rel=1e-3)


def test_only_calibrated_bounds_keep_their_promise_on_four_units():
    lives = stats.weibull_min(2, scale=1000).rvs((6000, 4), random_state=3)
    held = {kind: intervals.holds(found).mean() for kind, found in shape_bounds(lives, 0.9).items()}
    assert held["calibrated"] == approx(0.9, abs=0.015) and held["likelihood_ratio"] < 0.85
    assert held["fisher"] == approx(0.75, abs=0.02) and "about 75%" in EXPERIMENTS["intervals"].why


def test_ordered_uniforms_are_betas():
    shares = ranks.simulate(values("ranks"))
    assert all(follows(shares[:, r - 1], stats.beta(r, 6 - r)) for r in range(1, 6))
    assert f"{0.5 ** (1 / 5):.1%}" in headline("ranks") and answer("ranks") == "About 87%"
    assert "failure 3 of 3" in headline("ranks", n=3)


def test_the_band_round_a_true_weibull_holds_nine_points_in_ten():
    marks = EXPERIMENTS["crooked"].reveal(values("crooked")).charts[0].marks
    band = next(mark for mark in marks if isinstance(mark, Line))
    early, late = np.reshape(band.x, (2, -1))[:, :-1]
    lives = weibull_paper.simulate(weibull_paper.WEIBULL, 5000, values("crooked"))
    assert ((early < lives) & (lives < late)).mean(axis=0) == approx(0.9, abs=0.015)


def test_lognormal_lives_often_have_a_high_r_squared():
    lives = weibull_paper.simulate(straightness.LOGNORMAL, 1000, values("r_squared"))
    y = np.log(-np.log(stats.beta.isf(0.5, np.arange(15, 0, -1), np.arange(1, 16))))
    outside = np.array([stats.linregress(np.log(sample), y).rvalue ** 2 for sample in lives[:50]])
    scores = weibull_paper.r_squared(lives)
    assert scores[:50] == approx(outside) and follows(lives.ravel(), stats.lognorm(0.6, scale=math.exp(6.7)))
    assert (scores > 0.9).mean() == approx(2 / 3, abs=0.06) and answer("r_squared") == "2 times in 3"
