"""Seeded random formulas keep their truth tables when they are rewritten, and when their diagrams are raced."""

import random

import numpy as np
import pytest

from relia_core.systems.evaluation import order_race, rewriting
from relia_core.systems.evaluation.formula import PARALLEL, SERIES, GateTerm, part_of, top_of, variables_of
from relia_core.systems.evaluation.k_of_n import KOutOfN
from relia_core.systems.evaluation.order_race import OrderRace, Schedule
from relia_core.systems.evaluation.variable_orders import candidate_orders
from relia_core.systems.limits import TooMuchWork

COUNT = 11
OUTCOMES = (np.arange(2**COUNT) >> np.arange(COUNT)[:, None]) & 1 == 1


def random_formula(seed):
    """Groups draw on blocks and earlier groups, with repeats, and often on most of another group's members."""
    pick, terms = random.Random(seed), {}
    for number in range(COUNT, COUNT + pick.randint(4, 30)):
        members = [
            pick.choice(list(terms)[-5:]) if terms and pick.random() < 0.5 else pick.randrange(COUNT)
            for _ in range(pick.randint(1, 4))
        ]
        if terms and pick.random() < 0.3:
            members[1:] = pick.choice(list(terms.values())).members[1:]
        gate = pick.choice([SERIES, PARALLEL] * 4 + [KOutOfN(2, len(members))] * (len(members) > 2))
        terms[number] = GateTerm(gate, tuple(members))
    terms[100] = GateTerm(pick.choice([SERIES, PARALLEL]), tuple(pick.sample(list(terms), 4)))
    return part_of(terms, 100)


def truth_tables(formula):
    tables = dict(enumerate(OUTCOMES))
    for number, (gate, members) in formula.items():
        needed = len(members) if gate is SERIES else 1 if gate is PARALLEL else gate.k
        tables[number] = np.sum([tables[member] for member in members], axis=0) >= needed
    return tables


@pytest.mark.parametrize("rule", ["coalesced", "factored", "gathered", "separated", "simplified"])
def test_a_rule_keeps_the_function(rule):
    changed = 0
    for seed in range(300):
        before = random_formula(seed)
        before = rewriting.simplified(before) if seed % 10 == 0 else before
        after = getattr(rewriting, rule)(before)
        old, new = truth_tables(before), truth_tables(after)
        assert top_of(after) == top_of(before)
        for number in before if rule == "gathered" else [top_of(before)]:
            assert np.array_equal(new[number], old[number]), seed
        changed += after != before
    assert changed >= 10


def test_each_order_has_every_variable_once():
    for formula in map(random_formula, range(30)):
        for order in candidate_orders(formula):
            assert sorted(order) == sorted(variables_of(formula))


@pytest.mark.parametrize("stake", [20, 400, 10**6])
def test_the_winner_of_a_race_has_the_reduced_diagram_of_every_term(stake, monkeypatch):
    monkeypatch.setattr(order_race, "_STAKE", stake)
    for formula in map(random_formula, range(25)):
        order, (asks, lows, highs), tops = OrderRace(Schedule(formula), 10**6).run(list(formula))
        tables = [np.zeros(2**COUNT, dtype=bool), np.ones(2**COUNT, dtype=bool)]
        for level, low, high in zip(asks[2:], lows[2:], highs[2:], strict=True):
            assert level < min(asks[low], asks[high])
            tables.append(np.where(OUTCOMES[order[level]], tables[high], tables[low]))
        assert len({table.tobytes() for table in tables}) == len(tables)
        expected = truth_tables(formula)
        for number, top in zip(formula, tops, strict=True):
            assert np.array_equal(tables[top], expected[number])


def test_a_race_stops_at_its_limit():
    schedule = Schedule(random_formula(1))
    race = OrderRace(schedule, schedule.overhead // 2 + 1)
    with pytest.raises(TooMuchWork):
        race.run([100])
    assert -schedule.overhead < race.pairs_left < 0
