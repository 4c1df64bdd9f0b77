"""Practice problems on what redundancy buys: how many units, standby, and common-cause failures."""

import math

from relia_core.formatting import number, percent
from relia_core.systems import System
from relia_core.teaching.practice.constant_hazard import POISSON_TERMS
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.problem import Problem, figure


def _reliability(structure: str, mean: float, t: float) -> float:
    return float(System.parse(f"unit = exponential(mean={mean})\nsystem = {structure}").reliability(t))


def how_many(draws: Draws) -> Problem:
    r, target = draws.hundredths(55, 85), draws.pick((0.99, 0.995, 0.999, 0.9999))
    exact = math.log(1 - target) / math.log(1 - r)
    units = math.ceil(exact)
    return (
        Problem(
            f"One radio link has a reliability of {r}. How many such links, failing independently, must be in parallel "
            f"for a reliability of at least {target}?",
            units,
            "links",
            {},
            "With n links in parallel, the unreliability is (1 − R)^n. Set that to the unreliability allowed, and take "
            "logarithms.",
            [
                f"n ≥ ln {number(1 - target)} / ln {number(1 - r)}, which is {figure(exact)}.",
                f"Rounded up, n = {units} links",
            ],
            margin=0,
        )
        .with_mistake(
            "Rounded down",
            units - 1,
            "That many links fall just short of the target. Round up, and count every link.",
        )
        .with_mistake("Not rounded", exact, "The number of links must be whole, so round that up.")
    )


def standby(draws: Draws) -> Problem:
    units, mean = draws.whole(2, 3), draws.whole(1000, 4000, 250)
    t = draws.whole(500, 2 * mean, 100)
    answer = _reliability(f"standby({units} * unit)", mean, t)
    return (
        Problem(
            f"A site has {units} generators. One runs, and the rest wait in cold standby, where they cannot fail. The "
            f"switch is perfect. A running generator has a constant hazard rate and a mean time to failure (MTTF) of "
            f"{mean:,} hours. With no repair, what is the probability that the site has power for {t:,} hours?",
            answer,
            "probability",
            {"F for R": 1 - answer},
            "Failures arrive as a Poisson process with mean m = t / MTTF. The site has power as long as there have "
            "been fewer failures than it has generators.",
            [
                f"m = {t:,} / {mean:,} = {figure(t / mean)}",
                f"R = exp(−m) ({' + '.join(POISSON_TERMS[:units])}) = {figure(answer)}",
            ],
        )
        .with_mistake(
            "Standby taken as parallel",
            _reliability(f"parallel({units} * unit)", mean, t),
            "That is for generators that all run from the start. One in cold standby cannot fail until it is needed.",
        )
        .with_mistake(
            "Spares left out",
            _reliability("unit", mean, t),
            "That is the reliability of one generator with no spare.",
        )
    )


def common_cause(draws: Draws) -> Problem:
    mean, t, beta = (
        draws.whole(10_000, 40_000, 5000),
        draws.whole(1000, 4000, 500),
        draws.pick((0.05, 0.1, 0.15, 0.2)),
    )
    answer = 1 - _reliability(f"parallel(2 * unit, common_cause={beta})", mean, t)
    shared, own = math.exp(-beta * t / mean), math.exp(-(1 - beta) * t / mean)
    return (
        Problem(
            f"Two pumps are in parallel. Each has a constant failure rate λ, with a mean time to failure (MTTF) of "
            f"{mean:,} hours. In the beta-factor model, {percent(beta)} of that rate is due to a common cause that "
            f"fails both at once. What is the probability that both have failed within {t:,} hours?",
            answer,
            "probability",
            {"R for F": 1 - answer},
            "Give each pump its own failures at the rate (1 − β)λ, and put the parallel pair in series with one block "
            "that fails at the rate βλ.",
            [
                f"No common cause: exp(−{beta} × {t:,} / {mean:,}) = {number(shared, 6)}",
                f"One pump escapes its own failures: exp(−{number(1 - beta)} × {t:,} / {mean:,}) = {number(own, 6)}",
                f"F = 1 − {number(shared, 6)} × (1 − {figure(1 - own)}²) = {number(answer, 4)}",
            ],
        )
        .with_mistake(
            "Common cause left out",
            1 - _reliability("parallel(2 * unit)", mean, t),
            "That treats the pumps as independent. The common cause defeats the redundancy, and must be included.",
        )
        .with_mistake(
            "Common cause only",
            1 - shared,
            "That is the common cause alone. The pumps can also fail one after the other.",
        )
    )
