"""The importance of subsystems, against every outcome in exact fractions."""

import math
import random

import pytest
from pytest import approx

from relia_core import System
from relia_core.systems.analysis import subsystems
from relia_core.systems.analysis.subsystems import rank_subsystems, weakest_subsystem
from relia_core.systems.structure import inside
from tests.systems.brute_force import Enumeration, RandomModel


@pytest.mark.parametrize("seed", range(60))
def test_every_group_agrees_with_enumeration(seed):
    model, pick = RandomModel(seed, blocks=6), random.Random(seed)
    scales = [0.3, 0.05] if seed % 2 else [0.3, 1e-6, 1e-13]
    q = {name: float(f"{pick.choice(scales) * pick.uniform(0.5, 1):.3g}") for name in model.names}
    system = System.parse(model.text({name: f"fixed(unreliability={value})" for name, value in q.items()}))
    exact, ranking = Enumeration(model.works, q), rank_subsystems(system)
    whole = exact.unreliability()
    groups = {name for name, part in system.structure.parts.items() if part.members and name != "system"}
    assert ({name for each in ranking.subsystems for name in each.names}, ranking.left_out) == (groups, 0)
    for each in ranking.subsystems:
        blocks = {
            part.name for part in inside([system.structure.parts[each.names[0]]]) if part.kind == "block"
        }
        best, worst = exact.unreliability(working=blocks), exact.unreliability(failed=blocks)
        assert each.birnbaum == approx(float(worst - best), rel=1e-6, abs=0)
        if whole:
            assert each.criticality == approx(float((whole - best) / whole), rel=1e-6, abs=0)
            assert each.risk_achievement_worth == approx(float(worst / whole), rel=1e-9)
            assert each.risk_reduction_worth == approx(float(whole / best) if best else math.inf, rel=1e-9)


TRAINS = """
pump = 0.85
valve = 0.9
ups = 0.92
train = series(pump, valve)
system = series(ups, k_of_n(2, 3 * train), parallel(2 * 0.9))
"""


def test_a_group_with_no_name_is_described_and_equal_copies_are_listed_once():
    system = System.parse(TRAINS)
    found = rank_subsystems(system).subsystems
    assert [(each.label, len(each.names)) for each in found[:2]] == [("train (2 out of 3)", 1), ("train", 3)]
    train = 0.85 * 0.9
    trains = 3 * train**2 - 2 * train**3
    assert found[0].criticality == approx(0.92 * 0.99 * (1 - trains) / (1 - 0.92 * 0.99 * trains))
    assert (weakest_subsystem(system).label, system.weakest()) == ("train (2 out of 3)", "ups")


def test_copies_that_differ_are_told_apart():
    found = rank_subsystems(System.parse(TRAINS).with_failed("pump[1]")).subsystems
    assert {each.label: len(each.names) for each in found if each.label.startswith("train[")} == {
        "train[1]": 1,
        "train[2]": 2,
    }


@pytest.mark.parametrize(
    "model",
    [
        "system = series(0.5, series(0.9, 0.9))",
        "system = series(0.99, parallel(2 * 0.5))",
        "system = series(5 * series(0.9, 0.8))",
        "system = series(series(0.9, 0.8), series(0.9, 0.8))",
        "system = series(1, series(1, 1))",
        "system = 0.5",
    ],
    ids=["a block is worse", "a block is as critical", "copies", "a tie", "perfect", "no group"],
)
def test_no_subsystem_is_singled_out(model):
    assert weakest_subsystem(System.parse(model)) is None


def test_a_quick_ranking_says_how_many_it_left_out(monkeypatch):
    system = System.parse("s = 0.9\nsystem = parallel(series(s, 0.8), series(s, 0.7), series(0.5, 0.6))")
    monkeypatch.setattr(subsystems, "_QUICK_WORK", 0)
    ranking = rank_subsystems(system, complete=False)
    assert ([each.shares_blocks for each in ranking.subsystems], ranking.left_out) == ([False], 2)
    assert weakest_subsystem(system) is None
    assert rank_subsystems(system).left_out == 0
