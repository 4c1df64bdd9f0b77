"""Models that share many blocks, against enumeration, conditioning and closed forms."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from relia_core import ReliaError, System
from relia_core.systems.analysis import set_families
from relia_core.systems.analysis.cut_sets import count_minimal_sets, leading_cut_sets
from relia_core.systems.evaluation import shared_blocks
from relia_core.systems.evaluation.modules import DIAGRAMS, PLANS
from relia_core.systems.evaluation.plan import Subplan
from tests.systems.evaluation import test_against_enumeration as enumerated


@pytest.fixture
def as_if_large(monkeypatch):
    """Send even the smallest model through rewriting, the race of orders, and minimal sets in arrays."""
    monkeypatch.setattr(shared_blocks, "_QUICK_STEPS", -(10**6))
    monkeypatch.setattr(set_families, "MOST_STEPS", 0)
    PLANS.clear()
    DIAGRAMS.clear()
    yield
    PLANS.clear()
    DIAGRAMS.clear()


@pytest.mark.parametrize("seed", range(40))
def test_small_models_by_the_methods_for_large_ones(seed, as_if_large):
    enumerated.test_fixed_blocks(seed)
    if seed % 2:
        enumerated.test_groups_and_failed_blocks(seed)
    if seed % 10 == 0:
        enumerated.test_weibull_blocks_from_the_first_instant_to_far_past_underflow(seed)


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("seed", range(400, 420))
def test_counts_and_leading_cut_sets(seed, large, request):
    if large:
        request.getfixturevalue("as_if_large")
    _, system, truth = enumerated.fixed_case(seed)
    chances = {cut: float(math.prod(truth.q[name] for name in cut)) for cut in truth.cuts()}
    assert count_minimal_sets(system) == len(chances)
    assert count_minimal_sets(system, cuts=False) == len(truth.paths())
    for count in (1, 3, 100):
        found = leading_cut_sets(system, 0, count)
        assert len({cut.names for cut in found}) == len(found)
        for expected in ([chances[cut.names] for cut in found], sorted(chances.values())[::-1][:count]):
            assert [cut.probability for cut in found] == approx(expected, rel=1e-9, abs=0)


def test_sets_too_many_to_list_are_counted_and_ranked():
    lines = [
        f"line{i} = series(a{i}, b{i}, 8 * 0.999)\na{i} = 0.9\nb{i} = {0.91 + i / 1000}" for i in range(40)
    ]
    system = System.parse(
        "\n".join([*lines, f"system = k_of_n(21, {', '.join(f'line{i}' for i in range(40))})"])
    )
    assert count_minimal_sets(system) == math.comb(40, 20) * 10**20
    assert [cut.probability for cut in leading_cut_sets(system, 0, 5)] == approx([1e-20] * 5, abs=0, rel=1e-9)
    with pytest.raises(ReliaError, match=r"there are about 10\^31"):
        system.minimal_cut_sets()


def test_impossible_cut_sets_come_last_and_smallest_first():
    system = System.parse("a = 1\nb = 0.5\nc = 1\nd = 0.99\nsystem = series(parallel(a, b), c, d)")
    assert [sorted(cut.names) for cut in leading_cut_sets(system, 0)] == [["d"], ["c"], ["a", "b"]]


class SupportedPlant:
    """A tree of 121 groups, each with blocks of its own, whose trains also need some of 10 shared supplies.

    Once the supplies' states are given, the rest is a tree of independent parts. So the textbook's series and
    parallel formulas, weighted over the 1,024 states, give the exact reliability of every group.
    """

    def __init__(self, seed):
        self.pick, self.lines, self.given = random.Random(seed), [], {}
        up = (np.arange(2**10) >> np.arange(10)[:, None]) & 1
        self.supplies = [self.block() for _ in up]
        r = np.array([[self.given[name]] for name in self.supplies])
        self.weights = np.where(up, r, 1 - r).prod(axis=0)
        self.given |= dict(zip(self.supplies, up, strict=True))
        self.lines.append(f"system = {self.group(4)}")

    def block(self):
        self.given[name := f"b{len(self.given)}"] = self.pick.choice([0.9, 0.95, 0.99])
        self.lines.append(f"{name} = {self.given[name]}")
        return name

    def group(self, depth):
        inner = [self.group(depth - 1) for _ in range(3)] if depth else self.pick.sample(self.supplies, 2)
        members = [*inner, self.block(), self.block()]
        self.pick.shuffle(members)
        r, name = [self.given[member] for member in members], f"g{len(self.given)}"
        self.given[name] = 1 - math.prod(1 - each for each in r) if depth % 2 else math.prod(r)
        self.lines.append(f"{name} = {'parallel' if depth % 2 else 'series'}({', '.join(members)})")
        return name


@pytest.mark.parametrize("seed", range(2))
def test_a_plant_with_shared_supplies_against_conditioning(seed):
    plant = SupportedPlant(seed)
    system = System.parse("\n".join(plant.lines))
    assert isinstance(system.plan.steps[-1].gate, Subplan)
    expected = [float(np.sum(plant.weights * given)) for given in plant.given.values()]
    assert [chance.reliability for chance in map(system.chances().get, list(plant.given)[:-1])] == approx(
        expected[:-1], rel=1e-10
    )
    assert system.reliability() == approx(expected[-1], rel=1e-10)
    works, birnbaum = plant.weights * list(plant.given.values())[-1], system.importance()["birnbaum"]
    for name in plant.supplies:
        up = plant.given[name] == 1
        if_up, if_down = (works[side].sum() / plant.weights[side].sum() for side in (up, ~up))
        assert birnbaum[name] == approx(if_up - if_down, rel=1e-7)


def test_a_model_whose_written_order_is_hopeless():
    """Asking about every a before any b takes 2^40 states."""
    names = range(40)
    text = "".join(f"a{i} = exponential(rate=1)\nb{i} = exponential(rate=2)\n" for i in names)
    text += f"vote = k_of_n(2, {', '.join(f'a{i}' for i in names)})\n"
    text += f"system = series(vote, parallel({', '.join(f'series(a{i}, b{i})' for i in names)}))"
    system, t = System.parse(text), np.array([0.5, 1.0, 2.0])
    a, b = np.exp(-t), np.exp(-2 * t)
    assert system.reliability(t) == approx(1 - (1 - a * b) ** 40 - 40 * a * b * (1 - a) ** 39, rel=1e-10)
    assert system.chances(t)["vote"].unreliability == approx((1 - a) ** 39 * (1 + 39 * a), rel=1e-10, abs=0)
    # One block from each pair, or else all the a blocks but one. Those make 41 of the first kind not minimal.
    assert count_minimal_sets(system) == 2**40 - 41 + 40


def test_a_single_point_of_failure_keeps_its_fussell_vesely_in_a_group_too_large_for_the_rest():
    links = [f"in -> j0_{row}: 0.9, j6_{row} -> exit: 0.9" for row in range(5)]
    links += [f"j{x}_{y} -- j{x + 1}_{y}: 0.9" for x in range(6) for y in range(5)]
    links += [f"j{x}_{y} -- j{x}_{y + 1}: 0.9" for x in range(7) for y in range(4)]
    system = System.parse(f"valve = 0.99\nsystem = network({', '.join(links)}, exit -> out: valve)")
    found = system.importance()["fussell_vesely"]
    assert found.pop("valve") == approx(0.01 / system.unreliability())
    assert all(map(math.isnan, found.values()))


def test_a_long_line_of_trains_on_a_few_shared_supplies():
    """Given the supplies' states, each of the five kinds of stage is a parallel pair, repeated 300 times."""
    stages = [f"parallel(series(s{i % 5}, 0.99), series(s{(i + 2) % 5}, 0.99))" for i in range(1500)]
    text = "".join(f"s{i} = 0.9\n" for i in range(5)) + f"system = series({', '.join(stages)})"
    up = (np.arange(32) >> np.arange(5)[:, None]) & 1
    given = ((1 - (1 - 0.99 * up) * (1 - 0.99 * np.roll(up, 2, axis=0))) ** 300).prod(axis=0)
    assert System.parse(text).reliability() == approx(np.where(up, 0.9, 0.1).prod(axis=0) @ given, rel=1e-10)
