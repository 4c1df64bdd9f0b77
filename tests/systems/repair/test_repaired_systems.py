"""Repair and dependence beside everything else that a system does, against closed forms and exact fractions."""

import math
import re
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from relia_core import Exponential, ModelError, ReliaError, System, Weibull
from relia_core.systems import (
    Fixed,
    availability_working,
    copies_needed,
    frequency_working,
    markov_models,
    reliability_needed,
    working,
)
from relia_ui.system.state_diagram import state_diagram

BLOCKS = """pump = repairable(exponential(rate=0.01), mttr=10)
fan = repairable(exponential(rate=0.02), mttr=2)
motor = repairable(weibull(eta=1000, beta=2), mttr=8)
seal = weibull(eta=500, beta=2)
disk = exponential(rate=0.01)
"""


def model(top):
    return System.parse(f"{BLOCKS}system = {top}")


def birth_and_death(failures, repairs):
    """The steady state and the mean time to the last state, in exact fractions."""
    weights, steps = [Fraction(1)], []
    for failure, repair in zip(failures, repairs, strict=True):
        steps.append(sum(weights) / (weights[-1] * failure))
        weights.append(weights[-1] * failure / repair)
    return [weight / sum(weights) for weight in weights], sum(steps)


@pytest.mark.parametrize("n", [3, 12, 40])
def test_a_stiff_chain_keeps_its_digits_at_any_time(n):
    system = System.parse(f"system = parallel({n} * repairable(exponential(rate=1e-6), mttr=1), crews=1)")
    chances, mttf = birth_and_death([Fraction(n - j, 10**6) for j in range(n)], [1] * n)
    assert system.unavailability() == approx(float(chances[-1]), rel=1e-12, abs=0)
    assert system.unavailability([1e4, 1e18, 1e300]) == approx(float(chances[-1]), rel=1e-11, abs=0)
    assert system.mean_down_time == approx(1, rel=1e-12)
    assert system.mttf_with_repair == approx(float(mttf), rel=1e-12)
    assert system.life_with_repair.reliability(2 * float(mttf)) == approx(math.exp(-2), rel=1e-10)
    assert system.unavailability(1e-6 / n) == approx((1e-12 / n) ** n, rel=1e-5, abs=1e-290)


def test_a_plant_of_many_stages_has_an_exact_time_to_first_failure():
    system = model(
        "series(30 * parallel(2 * pump), parallel(series(motor, 1 * fan), series(motor, 1 * fan)), seal)"
    )

    def pair(t, failure, repair):
        roots = np.roots([1, 3 * failure + repair, 2 * failure**2])
        return (roots[0] * np.exp(roots[1] * t) - roots[1] * np.exp(roots[0] * t)) / (roots[0] - roots[1])

    def reliability(t):
        return pair(t, 0.01, 0.1) ** 30 * pair(t, 0.02, 0.5) * math.exp(-((t / 1000) ** 2) - (t / 500) ** 2)

    assert system.life_with_repair.reliability(40) == approx(reliability(40), rel=1e-10)
    assert system.mttf_with_repair == approx(integrate.quad(reliability, 0, 2000, epsrel=1e-12)[0], rel=1e-9)


def test_hundreds_of_copies_are_lumped():
    failures = [Fraction(300 - j, 100) for j in range(61)]
    mttf = birth_and_death(failures, [Fraction(j + 1, 10) for j in range(61)])[1]
    assert model("k_of_n(240, 300 * pump)").mttf_with_repair == approx(float(mttf), rel=1e-11)


@pytest.mark.parametrize(
    ("top", "reason"),
    [
        ("parallel(2 * motor)", r"motor\[1\] is in a redundant group"),
        ("parallel(pump, seal)", "seal is in a redundant group"),
        (
            f"parallel({', '.join(f'repairable(exponential(rate={i}), mttr=1)' for i in range(1, 15))})",
            "too large",
        ),
    ],
    ids=["ageing", "unrepaired", "large"],
)
def test_a_time_to_first_failure_that_cannot_be_exact_is_refused(top, reason):
    system = model(top)
    with pytest.raises(ModelError, match=reason):
        _ = system.mttf_with_repair
    assert 0 < system.availability() < 1


def test_repaired_standby_needs_exponential_lives_unless_it_is_hot():
    cold = model("standby(2 * motor)")
    with pytest.raises(ModelError, match="Give each member an exponential life"):
        cold.availability()
    assert cold.mean == approx(2000 * math.gamma(1.5), rel=1e-7)
    down = 8 / (8 + 1000 * math.gamma(1.5))
    assert model("standby(2 * motor, dormancy=1)").unavailability() == approx(down**2, rel=1e-12)


def test_a_steady_state_of_zero_is_explained():
    system = model("series(pump, seal, parallel(disk, fan))")
    assert (system.availability(), system.failure_frequency, system.mtbf) == (0, 0, math.inf)
    assert math.isnan(system.mean_up_time)
    assert re.search("availability is 0.*no repair of seal\\.", system.availability_notes[0])
    assert frequency_working(system) == []
    assert availability_working(system)[-1].reliability == 0


@pytest.mark.parametrize(
    ("top", "availability", "note"),
    [
        ("parallel(pump, seal)", 10 / 11, "no repair of seal"),
        ("series(pump, 0.9)", 9 / 11, "fixed probability"),
        ("series(pump, weibull_lfp(p=0.2, eta=9, beta=2))", 8 / 11, "fixed probability"),
        ("series(pump, repairable(weibull_lfp(p=0.2, eta=9, beta=2), mttr=1))", 10 / 11, "is infinite"),
        ("series(pump, repairable(loglogistic(mu=3, sigma=1.5), mttr=1))", 10 / 11, "is infinite"),
    ],
)
def test_a_mixed_model_says_what_its_steady_state_means(top, availability, note):
    system = model(top)
    assert (system.availability(), system.mean_up_time) == approx((availability, 100), rel=1e-12)
    assert [note in sentence for sentence in system.availability_notes] == [True]


def test_without_repair_availability_is_reliability():
    system = model("parallel(seal, disk)")
    assert not system.is_repairable
    assert system.availability(300) == approx(1 - (1 - math.exp(-0.36)) * (1 - math.exp(-3)))
    assert system.mttf_with_repair == system.mean
    assert markov_models(system) == []


def test_outages_are_traced_to_blocks_and_groups_even_when_they_share_one():
    system = System.parse(
        f"{BLOCKS}left = series(pump, fan)\nright = series(pump, motor)\nsystem = parallel(left, right)"
    )
    life = 1000 * math.gamma(1.5)
    p, f, m = 1 / 11, 1 / 26, 8 / (life + 8)
    rates = np.array([(1 - f * m) / 110, (1 - p) * m / 52, (1 - p) * f / (life + 8)])
    down, causes = p + (1 - p) * f * m, system.outage_causes
    assert [causes[name].failures for name in ("pump", "fan", "motor")] == approx(rates / rates.sum())
    assert (causes["pump"].downtime, causes["fan"].downtime) == approx((1 - f * m / down, 1 - p / down))
    assert causes["left"] == approx((rates[:2].sum() / rates.sum(), 1))
    assert causes["system"] == approx((1, 1))


def test_the_unit_gives_the_downtime_in_a_year_and_the_mission_is_not_the_steady_state():
    block = "system = repairable(exponential(mean=99), mttr=1)"
    system = System.parse(f"@unit days\n@mission 9.9\n{block}")
    assert (system.unit, system.mission, system.downtime_per_year) == ("days", 9.9, approx(3.6525))
    assert (system.reliability(), system.availability()) == approx((math.exp(-0.1), 0.99))
    assert [System.parse(head + block).downtime_per_year for head in ("", "@unit cycles\n")] == [None, None]


def test_a_name_lends_its_life_and_stays_a_separate_block():
    system = model("parallel(disk, 2 * repairable(disk, repair_rate=0.09))")
    assert system.reliability(100) == approx(1 - (1 - math.exp(-1)) ** 3)
    assert system.unavailability() == approx(0.01)


def test_failed_and_replaced_blocks_change_the_availability():
    system = model("parallel(3 * pump, crews=1)")
    assert system.with_failed("pump[2]").unavailability() == approx(0.02 / 1.22)
    assert system.with_failed("pump").availability() == 0
    assert system.replacing({"pump": Exponential(rate=0.1)}).unavailability() == approx(6 / 16)
    assert model("pump").replacing({"pump": Weibull(eta=20, beta=0.5)}).availability() == approx(0.8)
    assert model("pump").replacing({"pump": Fixed(reliability=0.7)}).availability() == approx(0.7)
    with pytest.raises(ReliaError, match="Change all of them together"):
        system.replacing({"pump[1]": Exponential(rate=1)}).availability()
    with pytest.raises(ReliaError, match="Replace its members"):
        model("standby(2 * pump)").replacing({"system": Exponential(rate=1)}).availability()
    with pytest.raises(ReliaError, match="0 or more"):
        system.availability([5, -1])


def test_shared_crews_leave_the_blocks_independent_without_repair():
    assert [len(cut) for cut in model("k_of_n(2, 3 * pump, crews=1)").minimal_cut_sets()] == [2, 2, 2]


def test_a_common_cause_is_a_single_point_of_failure():
    system = System.parse(
        f"{BLOCKS}disks = parallel(2 * disk, common_cause=0.1)\nsystem = series(disks, seal)"
    )
    assert system.single_points_of_failure() == ["disks", "seal"]
    assert system.minimal_cut_sets() == [{"disks"}, {"seal"}]
    pair = math.exp(-0.1) * (1 - (1 - math.exp(-0.9)) ** 2)
    assert system.importance(100)["birnbaum"]["seal"] == approx(pair)
    one_left = system.with_failed("disk[1]")
    assert one_left.life_of("disks").reliability(100) == approx(math.exp(-1))
    assert one_left.single_points_of_failure() == ["disks", "disk[2]", "seal"]
    assert "Markov model" in next(stage.why for stage in working(system, 100) if stage.names == ("disks",))


@pytest.mark.parametrize("exponent", [1, 1 + 1e-13, 1 - 1e-13])
def test_a_proportional_load_gives_a_gamma_life(exponent):
    system, exact = model(f"load_sharing(2, 5 * disk, exponent={exponent!r})"), stats.gamma(4, scale=20)
    t = np.array([1e-5, 1, 80, 10_000])
    assert system.cumulative_hazard(t) == approx(-exact.logsf(t), rel=1e-9, abs=0)
    assert system.hazard(t) == approx(exact.pdf(t) / exact.sf(t), rel=1e-9, abs=0)
    assert (system.mean, system.std, system.median) == approx((80, 40, exact.median()), rel=1e-9)
    assert stats.kstest(system.sample(2000, seed=1), exact.cdf).pvalue > 0.01


def test_a_failed_member_passes_its_load_to_the_others():
    system = model("load_sharing(1, 2 * disk, exponent=2)")
    assert system.single_points_of_failure() == []
    assert system.with_failed("disk[1]").mean == approx(25)
    assert system.with_failed("disk").reliability(0) == 0


def test_targets_are_solved_in_dependent_groups():
    system = model("load_sharing(1, 2 * disk)")
    assert reliability_needed(system, "disk", stats.gamma(2, scale=150).sf(40), t=40).life_factor == approx(3)
    pair = model("parallel(2 * disk, common_cause=0.1)")
    assert copies_needed(pair, "disk", math.exp(-0.02) * (1 - (1 - math.exp(-0.18)) ** 3.5), t=20).count == 4


@pytest.mark.parametrize(
    ("top", "place", "words"),
    [
        ("repairable(disk, mttr=0)", "0", "above 0"),
        ("repairable(disk, repair_rate=-1)", "-1", "above 0"),
        ("repairable(disk)", "repairable(disk)", "mean time to repair"),
        ("repairable(disk, 8)", "8", "mttr=8"),
        ("repairable(disk, mttr=1, repair_rate=1)", "repair_rate=1", "either"),
        ("repairable(parallel(2 * disk), mttr=1)", "parallel(2 * disk)", "each of its blocks"),
        ("repairable(2 * disk, mttr=1)", "2 * disk", "number outside"),
        ("repairable(pump, mttr=1)", "pump", "already repairable"),
        ("repairable(system, mttr=1)", "system", "already repairable"),
        ("repairable(0.9, mttr=1)", "0.9", "Give it a life"),
        ("repairable(dsk, mttr=1)", "dsk", "Did you mean 'disk'"),
        ("repairable(a, mttr=1)\na = b\nb = a", "a", "circular"),
        ("repairable(disk, mttr=1, crews=1)", "crews", "parallel(2 * pump, crews"),
        ("exponential(rate=1, mttr=1)", "mttr", "repairable("),
        ("parallel(2 * disk, mttr=1)", "mttr", "repairable("),
        ("parallel(2 * disk, crews=1)", "2 * disk", "not repairable"),
        ("parallel(pump, fan, crews=1)", "fan", "differs"),
        ("parallel(2 * motor, crews=1)", "2 * motor", "constant hazard"),
        ("parallel(2 * series(pump, fan), crews=1)", "2 * series(pump, fan)", "is a group"),
        ("parallel(2 * pump, crews=0)", "0", "whole number"),
        ("parallel(2 * pump, crews=1.5)", "1.5", "whole number"),
        ("parallel(201 * pump, crews=1)", "crews=1", "limited to 200"),
        ("parallel(pump, pump, crews=1)", "pump", "used again"),
        ("series(disk, parallel(disk, 1 * disk, common_cause=0.1))", "disk", "used again"),
        ("parallel(2 * disk, common_cause=5)", "5", "from 0 to 1"),
        ("parallel(2 * 0.9, common_cause=0.1)", "2 * 0.9", "exponential(mean"),
        ("network(in -> out: pump, crews=1)", "crews", "on one link"),
        ("load_sharing(2 * disk)", "2 * disk", "starts with k"),
        ("load_sharing(3, 2 * disk)", "3", "only 2 members"),
        ("load_sharing(1, 2 * seal)", "2 * seal", "constant hazard"),
        ("load_sharing(1, 2 * disk, exponent=-1)", "-1", "from 0"),
        ("load_sharing(1, 2 * exponential(rate=1e305), exponent=20)", None, "larger unit"),
    ],
)
def test_a_misuse_is_refused_at_its_place(top, place, words):
    with pytest.raises(ModelError, match=re.escape(words)) as caught:
        model(top)
    start, end, text = caught.value.span
    assert text[start:end] == (place or top)


@pytest.mark.parametrize(
    "top",
    [
        "k_of_n(2, 3 * pump, common_cause=0.1, crews=2)",
        "standby(3 * pump, switch=0.9, dormancy=0.1, common_cause=0.1)",
        "standby(pump, fan, dormancy=0.2)",
        "parallel(3 * disk, common_cause=1)",
    ],
)
def test_the_state_diagram_shows_every_state_and_transition_inside_its_frame(top):
    (markov,) = markov_models(model(top))
    picture = ElementTree.fromstring(state_diagram(markov))
    shapes = [shape.tag.partition("}")[2] for shape in picture]
    assert (shapes.count("rect"), shapes.count("polyline")) == (len(markov.states), len(markov.transitions))
    left, _, width, height = map(float, picture.get("viewBox").split())
    assert width < 430  # so that a phone shrinks it by less than a fifth
    for text in (shape for shape in picture if shape.text):
        assert left < float(text.get("x")) < left + width
        assert 0 < float(text.get("y")) < height


def test_a_large_chain_is_not_drawn_and_equal_groups_are_written_once():
    (markov,) = markov_models(model("series(2 * parallel(30 * pump, crews=2))"))
    assert (len(markov.names), len(markov.states), state_diagram(markov)) == (2, 31, "")
    assert "first 12 of the 31" in markov.equations_title
