"""Allocation over several parts, against the textbooks' formulas, enumeration and SciPy."""

import math
import random
from pathlib import Path

import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from relia_core import ReliaError, System
from relia_core.lifetimes import FAMILIES
from relia_core.systems import allocate, copies_needed, reliability_needed
from relia_core.systems.analysis.allocation import if_perfect
from tests.systems.brute_force import Enumeration, RandomModel

PLANT = (Path(__file__).parents[1] / "plant40.rbd").read_text(encoding="utf-8")


def needed(requirements):
    return {each.name: each.needed.reliability for each in requirements}


def test_arinc_in_series_weights_by_failure_rate():
    rates = {"a": 0.005, "b": 0.003, "c": 0.001}
    text = "".join(f"{name} = exponential(rate={rate})\n" for name, rate in rates.items())
    found = allocate(System.parse(f"{text}system = series(a, b, c)"), 0.95, 20)
    assert needed(found.parts) == approx({name: 0.95 ** (rate / 0.009) for name, rate in rates.items()})
    assert [each.rate_factor for each in found.parts] == approx([-math.log(0.95) / 20 / 0.009] * 3)


@pytest.mark.parametrize("target", [0.55, 0.65, 0.72, 0.9])
def test_minimum_effort_in_series_is_alberts_algorithm(target):
    present = [0.7, 0.8, 0.9]
    levels = [(target / math.prod(present[k:])) ** (1 / k) for k in (1, 2, 3)]
    level = [level for level, own in zip(levels, present, strict=True) if own < level][-1]
    found = allocate(System.parse("system = series(0.7, 0.8, 0.9)"), target, method="minimum_effort")
    assert list(needed(found.parts).values()) == approx([max(own, level) for own in present])
    assert len(found.blocks) == sum(own < level for own in present)


@pytest.mark.parametrize("method", ["arinc", "minimum_effort"])
@pytest.mark.parametrize("seed", range(12))
def test_a_random_structure_just_reaches_the_target(seed, method):
    model, pick = RandomModel(seed, blocks=6), random.Random(seed)
    present = {name: round(pick.uniform(0.6, 0.95), 2) for name in model.names}
    system = System.parse(model.text(present))
    if not (allowed := system.unreliability() / 4):
        return
    for over in (None, model.names):
        found = allocate(system, 1 - allowed, over=over, method=method)
        plan = present | needed(found.blocks)
        exact = Enumeration(model.works, {name: 1 - value for name, value in plan.items()})
        assert float(exact.unreliability()) == approx(allowed, rel=1e-8)
        assert all(plan[name] >= present[name] for name in present)
        assert 0.99 * allowed < found.system.unreliability() <= allowed * (1 + 1e-9)
    changed = [each.rate_factor if method == "arinc" else each.needed.reliability for each in found.blocks]
    assert changed == approx([changed[0]] * len(changed))


def plant_reliability(system, t=8760):
    """The cooling water plant by hand, with SciPy's distributions and integrals."""

    def life(name):
        block = system.structure.named(name)[0].lifetime
        if block.name == "exponential":
            return stats.expon(scale=1 / block.rate)
        return stats.weibull_min(block.beta, scale=block.eta)

    def series(names):
        return math.prod(life(name).sf(t) for name in names.split())

    def standby(first, spare, switch):
        first, spare = life(first), life(spare)
        return (
            first.sf(t)
            + switch * integrate.quad(lambda s: first.pdf(s) * spare.sf(t - s), 0, t, epsabs=1e-8)[0]
        )

    def some(k, n, names):
        return stats.binom.sf(k - 1, n, series(names))

    return math.prod(
        [
            standby("grid", "diesel", 0.98) * series("transformer switchgear ups control_valve"),
            some(2, 3, "suction_valve strainer motor coupling cw_pump check_valve") * some(3, 4, "tower_fan"),
            some(1, 2, "intake_screen") * some(1, 2, "heat_exchanger") * some(1, 2, "plc"),
            some(2, 3, "pressure_tx") * standby("dosing_pump", "dosing_pump", 1),
            system.life_of("header").reliability(t),
        ]
    )


@pytest.mark.parametrize("method", ["arinc", "minimum_effort"])
def test_a_plant_that_no_one_block_can_mend_gets_a_plan(method):
    plant = System.parse(PLANT)
    assert min(if_perfect(plant, 8760).values()) > 0.1
    found = allocate(plant, 0.9, 8760, method=method)
    assert 0.9 <= plant_reliability(System.parse(found.text)) < 0.9002
    assert math.prod(needed(found.parts).values()) == approx(0.9, rel=1e-6)
    assert found.text.startswith("# Cooling water plant, hours\ngrid = exponential(mean=1")


def test_a_subsystem_meets_its_goal_through_its_blocks_and_the_rest_is_left():
    system = System.parse("u = 0.8\nv = 0.9\npair = parallel(u, v)\nsystem = series(0.99, pair)")
    factor = optimize.brentq(lambda c: 0.99 * (1 - (1 - 0.8**c) * (1 - 0.9**c)) - 0.985, 0, 1)
    found = allocate(system, 0.985, over=["pair"])
    assert needed(found.blocks) == approx({"u": 0.8**factor, "v": 0.9**factor})
    assert needed(found.parts) == approx({"pair": 0.985 / 0.99})


def test_a_block_of_two_chosen_parts_takes_the_stricter_need():
    system = System.parse("u = 0.8\nsystem = series(parallel(2 * u), parallel(3 * u))")
    q = 1 - needed(allocate(system, 0.99).blocks)["u"]
    assert (1 - q**2) * (1 - q**3) == approx(0.99)


@pytest.mark.parametrize(
    "life",
    [
        *(family.example().expression() for family in FAMILIES.values()),
        "weibull(coefficient=0.006, beta=0.5)",
        "weibull(rate=0.001, beta=2, location=100)",
        "weibull(mean=900, beta=2, location=100)",
        "lognormal(mu=0, sigma=3)",
        "normal(mu=0, sigma=500)",
        "normal(mu=500, sigma=0.01)",
        "normal(mu=-5, sigma=500)",
        'hazard("0.001 + 1e-6*t", start=50)',
        "fixed(unreliability=1e-9)",
        "fixed(0.2)",
        "95%",
        "0",
    ],
)
def test_every_kind_of_life_can_be_improved(life):
    system = System.parse(f"system = series(2 * {life})")
    allowed = system.unreliability(500) / 20
    found = allocate(system, 1 - allowed, 500)
    assert found.blocks[0].needed.unreliability == approx(1 - math.sqrt(1 - allowed), rel=1e-4)
    assert 0.9 * allowed < found.system.unreliability(500) <= allowed * (1 + 1e-6)
    assert type(found.system.structure.blocks[0].lifetime) is type(system.structure.blocks[0].lifetime)


def test_only_the_digits_change():
    text = "@unit hours\na = Exponential(MTBF=2 years)  # mine\nb = exponential(rate=50000 FIT)\nsystem = series(a, b)"
    system = System.parse(text)
    found = allocate(system, math.sqrt(system.reliability(1000)), 1000)
    assert found.text == text.replace("2 years", "4 years").replace("50000", "25000")


def test_a_target_that_is_met_changes_nothing():
    found = allocate(System.parse("system = parallel(0.9, 0.9)"), 0.99)
    assert (found.blocks, found.text) == ((), "system = parallel(0.9, 0.9)")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            {"over": ["a"]},
            "never fail, the system's reliability is only 0.8, short of 0.9. Choose more parts",
        ),
        ({"over": []}, "No part has been chosen"),
        ({"over": ["aa"]}, "no block or group called 'aa'"),
        ({"method": "agree"}, "Give arinc or minimum_effort"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(ReliaError, match=words):
        allocate(System.parse("a = 0.9\nsystem = series(a, 0.8)"), 0.9, **arguments)


def test_groups_whose_members_depend_on_one_another():
    def shared_load(rate):  # a pair whose survivor fails four times as fast, at time 100
        return 2 * math.exp(-200 * rate) - math.exp(-400 * rate)

    def common_cause(rate):  # a pair with β = 0.1
        return math.exp(-10 * rate) * (1 - (1 - math.exp(-90 * rate)) ** 2)

    groups = {
        "load_sharing(1, 2 * exponential(rate=0.002), exponent=2)": shared_load,
        "parallel(2 * repairable(exponential(rate=0.002), mttr=5), common_cause=0.1)": common_cause,
    }
    for group, reliability in groups.items():
        system = System.parse(f"system = {group}")
        rate = optimize.brentq(lambda rate, of=reliability: of(rate) - 0.99, 1e-6, 0.002)
        assert allocate(system, 0.99, 100).blocks[0].rate_factor == approx(rate / 0.002, rel=1e-6)
        assert reliability_needed(system, "block 1", 0.99, 100).life_factor == approx(0.002 / rate, rel=1e-6)


def test_copies_cannot_outrun_a_common_cause():
    system = System.parse("u = exponential(rate=0.002)\nsystem = parallel(2 * u, common_cause=0.1)")
    count = math.ceil(math.log(1 - 0.98 / math.exp(-0.02)) / math.log(1 - math.exp(-0.18)))
    assert copies_needed(system, "u", 0.98, 100).count == count
    with pytest.raises(ReliaError, match=f"only {math.exp(-0.02):.4f}"):
        copies_needed(system, "u", 0.99, 100)
