"""The steady state of a model large enough for its blocks to be worked out together."""

import math

from pytest import approx

from relia_core import System


def test_batched_and_single_blocks_give_the_textbook_product():
    lives = {
        f"weibull(eta={900 + 50 * n}, beta={0.5 + n / 4})": (900 + 50 * n) * math.gamma(1 + 4 / (2 + n))
        for n in range(18)
    }
    lives |= {
        "exponential(mean=700)": 700,
        "weibull(eta=100, beta=1, location=50)": 150,
        "gamma(shape=3, scale=200)": 600,
    }
    system = System.parse(f"system = series({', '.join(f'repairable({life}, mttr=6)' for life in lives)})")
    availability = math.prod(mean / (mean + 6) for mean in lives.values())
    assert system.availability() == approx(availability, rel=1e-12)
    assert system.failure_frequency == approx(
        availability * sum(1 / mean for mean in lives.values()), rel=1e-12
    )
