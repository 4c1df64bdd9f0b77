"""Seeded random diagrams and groups with repair, against a chain that shares no code with them."""

import random

import numpy as np
import pytest
from pytest import approx

from relia_core import System
from relia_core.systems import availability_working, markov_models, working
from tests.systems.repair.full_chain import FullChain, Piece, RepairedModel, side_by_side

T = 1.7


def check(system, chain, unrepaired):
    down, frequency = chain.steady()
    assert system.unavailability() == approx(down, rel=1e-9, abs=1e-11)
    assert system.failure_frequency == approx(frequency, rel=1e-9, abs=1e-11)
    assert system.unavailability(T) == approx(chain.at(T) @ ~chain.up, rel=1e-9, abs=1e-14)
    assert system.interval_unavailability(T) * T == approx(chain.downtime(T), rel=1e-9, abs=1e-14)
    assert system.life_with_repair.reliability(T) == approx(chain.reliability(T), rel=1e-9)
    assert system.mttf_with_repair == approx(chain.mttf(), rel=1e-9)
    assert system.reliability(T) == approx(unrepaired.reliability(T), rel=1e-7)
    assert system.mean == approx(unrepaired.mttf(), rel=1e-7)
    assert availability_working(system)[-1].unreliability == approx(down, rel=1e-9, abs=1e-11)
    assert working(system, T)[-1].reliability == approx(unrepaired.reliability(T), rel=1e-7)


@pytest.mark.parametrize("seed", range(60))
def test_a_random_diagram(seed):
    model = RepairedModel(seed)
    check(System.parse(model.text), model.chain(), model.chain(repair=False))


@pytest.mark.parametrize("seed", range(40))
def test_a_random_group_and_its_balance_equations(seed):
    pick = random.Random(seed)
    piece = Piece(pick, ["standby", "load_sharing", "standby", "k_of_n"][seed % 4], repaired=True)
    system = System.parse(f"system = {piece.text}")
    check(system, *(FullChain(q, np.array(up), p) for q, up, p in (piece.chain(), piece.chain(False))))
    for model in markov_models(system):
        net = np.zeros(len(model.states))
        for source, target, rate, _ in model.transitions:
            net[[source, target]] += np.array([-1, 1]) * rate * model.states[source].probability
        assert net == approx(0, abs=1e-14)
        assert sum(state.probability for state in model.states if state.up) == approx(system.availability())


def test_copies_of_a_subsystem_are_lumped_without_changing_the_answer():
    pump, valve = np.array([[-0.2, 0.2], [1, -1]]), np.array([[-0.1, 0.1], [0.5, -0.5]])
    train = side_by_side(pump, valve)
    up = np.array([(a == 0) + (b == 0) + (c == 0) >= 2 for a in range(4) for b in range(4) for c in range(4)])
    chain = FullChain(side_by_side(train, side_by_side(train, train)), up, np.eye(64)[0])
    system = System.parse("""
        train = series(repairable(exponential(rate=0.2), mttr=1), repairable(exponential(rate=0.1), mttr=2))
        system = k_of_n(2, 3 * train)
    """)
    assert system.mttf_with_repair == approx(chain.mttf(), rel=1e-11)
    assert system.life_with_repair.chain.start.size == 5  # one train in any of its four states, and down


def test_a_standby_group_with_a_spare_that_is_not_repaired():
    piece = Piece(random.Random(1), "standby", repaired=True)
    piece.n, piece.rates, piece.options = 2, [(0.3, 1.0), (0.2, 0)], {"switch": 0.9, "dormancy": 0.1}
    system = System.parse(
        "system = standby(repairable(exponential(rate=0.3), mttr=1), exponential(rate=0.2), switch=0.9, dormancy=0.1)"
    )
    check(system, *(FullChain(q, np.array(up), p) for q, up, p in (piece.chain(), piece.chain(False))))
    assert "no repair of some members of system" in system.availability_notes[0]
