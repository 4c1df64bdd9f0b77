"""Repairable blocks that are not exponential, against exact series, a phase-type chain and a simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats
from scipy.linalg import expm

from relia_core import ModelError, System


def gamma_series(t, shape, location):
    """With a gamma life of scale 1 and an MTTR of 1, the nth failure and the nth repair have gamma distributions."""
    n = np.arange(1, 400)[:, None]
    left = np.maximum(t - n * location, 0)
    return (special.gammainc(n * shape + n - 1, left) - special.gammainc(n * shape + n, left)).sum(axis=0)


@pytest.mark.parametrize(
    ("shape", "location", "unit"), [(0.3, 0, 1e-6), (2.5, 0, 300), (60, 0, 1), (0.6, 7, 1e-6), (1, 25, 300)]
)
def test_point_availability_has_seven_digits(shape, location, unit):
    life = f"gamma(shape={shape}, scale={unit}, location={location * unit})"
    t = np.concatenate([np.geomspace(1e-12, 1, 12), np.linspace(1.1, 300, 150)])
    found = System.parse(f"system = repairable({life}, mttr={unit})").unavailability(t * unit)
    exact = gamma_series(t, shape, location)
    first_rise = np.arange(t.size) <= exact.argmax()
    assert found[first_rise] == approx(exact[first_rise], rel=1e-7, abs=1e-29)
    assert found == approx(exact, rel=1e-7, abs=1e-9 * exact.max())


def test_a_repair_a_million_times_shorter_than_the_life():
    stages = np.array([[-1, 1, 0, 0], [0, -1, 1, 0], [0, 0, -1, 1], [3e5, 0, 0, -3e5]])
    t = [0.01, 0.5, 3, 10, 50]
    system = System.parse("system = repairable(gamma(shape=3, scale=1), repair_rate=3e5)")
    assert system.unavailability(t) == approx([expm(stages * time)[0, 3] for time in t], rel=1e-7, abs=0)
    assert system.unavailability([1e300, np.inf]) == approx(1 / (1 + 9e5), rel=1e-9)


def test_interval_availability_across_a_guaranteed_life():
    system = System.parse("system = repairable(gamma(shape=0.6, scale=1, location=7), mttr=1)")
    area = integrate.quad(lambda t: gamma_series(t, 0.6, 7)[0], 7, 20, points=[14], epsrel=1e-9)[0]
    assert system.interval_unavailability([0, 5, 20]) == approx([0, 0, area / 20], rel=1e-7)


def test_a_system_of_unlike_lives_agrees_with_a_simulation():
    system = System.parse("""
        a = repairable(weibull(eta=100, beta=3), mttr=30)
        b = repairable(weibull_lfp(p=0.8, eta=40, beta=0.7), mttr=20)
        c = repairable(normal(mu=150, sigma=120), mttr=10)
        system = series(parallel(a, b), c)
    """)
    random, shape, t = np.random.default_rng(3), (40_000, 25), np.array([0, 20, 90, 250])
    lives = [
        100 * random.weibull(3, shape),
        np.where(random.random(shape) < 0.8, 40 * random.weibull(0.7, shape), 1e9),
        np.maximum(random.normal(150, 120, shape), 0),
    ]
    down = []
    for life, mttr in zip(lives, (30, 20, 10), strict=True):
        repair = random.exponential(mttr, shape)
        back = np.cumsum(life + repair, axis=1)
        down.append(np.array([((back - repair <= time + 1e-9) & (time < back)).any(axis=1) for time in t]))
    simulated = ((down[0] & down[1]) | down[2]).mean(axis=1)
    assert (np.abs(system.unavailability(t) - simulated) < 4 * np.sqrt(simulated / shape[0])).all()
    mean = 150 * stats.norm.cdf(1.25) + 120 * stats.norm.pdf(1.25)  # a negative life counts as 0
    assert system.availability() == approx(mean / (mean + 10), rel=1e-9)


def test_a_block_whose_lives_are_all_negative_is_never_up():
    system = System.parse("system = repairable(normal(mu=-100, sigma=1), mttr=3)")
    assert (system.availability(), system.availability(7)) == approx((0, 0), abs=1e-9)


def test_too_much_work_is_refused_and_the_steady_state_still_stands(monkeypatch):
    blocks = ", ".join(f"repairable(weibull(eta={1000 + i}, beta=2), mttr=1)" for i in range(101))
    system = System.parse(f"system = series({blocks})")
    with pytest.raises(ModelError, match="limited to 100 different"):
        system.availability(10)
    means = (1000 + np.arange(101)) * special.gamma(1.5)
    assert system.availability() == approx(np.prod(means / (means + 1)), rel=1e-12)
    monkeypatch.setattr("relia_core.systems.repair.renewal.MOST_RENEWAL_PANELS", 50)
    with pytest.raises(ModelError, match="cannot be followed to seven digits"):
        System.parse("system = repairable(weibull(eta=1000, beta=50), mttr=1)").availability(1e6)


def test_a_life_with_a_longest_age():
    """Until a uniform life on (0, 4) can have run out, U' = 1/4 + V/4 - U, where V is the integral of U."""
    system, t = System.parse("system = repairable(beta(a=1, b=1, scale=4), mttr=1)"), [0.5, 3.9]
    rates = np.array([[-1, 0.25, 0.25], [1, 0, 0], [0, 0, 0]])
    assert system.unavailability(t) == approx([expm(rates * time)[0, 2] for time in t], rel=1e-7)
    assert system.unavailability(200) == approx(1 / 3, rel=1e-7)
