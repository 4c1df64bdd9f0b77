"""Standby groups of unlike lives, whose densities may rise from a guaranteed life too steeply for floats."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from tests.systems.standby.test_standby import DRAWS, group, simulate

STEEP = [
    [(305.0, 0.795, 0), (952.7, 4.93, 50), (49.86, 0.749, 0)],
    [(961.8, 0.681, 0), (1924.7, 3.264, 44.4), (92.3, 0.648, 0), (218.3, 8, 50)],
]


def unlike(seed):
    pick = random.Random(seed)
    shapes = [round(0.5 * 16 ** pick.random(), 2) for _ in range(pick.randint(2, 4))]
    return [(pick.randint(30, 3000), shape, pick.choice([0, 50, 210])) for shape in shapes]


def written(lives):
    return ", ".join("weibull(eta={}, beta={}, location={})".format(*life) for life in lives)


@pytest.mark.parametrize(
    ("lives", "switch"), [*((s, 1) for s in STEEP), *((unlike(s), 0.9) for s in range(6))]
)
def test_cold_spares_add_their_means(lives, switch):
    means = [location + eta * math.gamma(1 + 1 / beta) for eta, beta, location in lives]
    expected = sum(mean * switch**spare for spare, mean in enumerate(means))
    assert group(f"{written(lives)}, switch={switch}").mean == approx(expected, rel=1e-8)


@pytest.mark.parametrize(("lives", "dormancy"), [(STEEP[0], 0.2), (unlike(7), 0.05), (unlike(8), 1)])
def test_warm_spares_against_simulation(lives, dormancy):
    draws = [lambda r, life=life: life[2] + life[0] * r.weibull(life[1], DRAWS) for life in lives]
    ends, p = simulate(draws, 0.9, dormancy, np.random.default_rng(1)), np.array([0.01, 0.5, 0.99])
    found = group(f"{written(lives)}, switch=0.9, dormancy={dormancy}").unreliability(np.quantile(ends, p))
    assert (np.abs(found - p) < 4.5 * np.sqrt(p * (1 - p) / DRAWS)).all()
