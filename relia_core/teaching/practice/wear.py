"""Practice problems on the Weibull distribution and the bathtub curve."""

import math

import numpy as np

from relia_core.formatting import number
from relia_core.lifetimes import Exponential, Weibull
from relia_core.scenes import Chart, Line
from relia_core.teaching.practice.drawing import ruled_axis, side_by_side
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemPlot
from relia_core.teaching.practice.problem import Problem, figure

_GAMMAS = side_by_side(
    ["x", "Γ(x)"], [[f"{x:.2f}", f"{math.gamma(x):.4f}"] for x in (1.1, 1.2, 1.25, 1.4, 1.5, 1.8)]
)


def weibull(draws: Draws) -> Problem:
    eta, beta = draws.whole(2000, 9000, 500), draws.pick((0.8, 1.5, 2, 2.5, 3))
    life, t = Weibull(eta=eta, beta=beta), draws.whole(700, eta, 100)
    return Problem(
        f"A fan's life has a Weibull distribution with a characteristic life (scale) η of {eta:,} hours and a "
        f"shape β of {beta}. What is its reliability at {t:,} hours?",
        life.reliability(t),
        "probability",
        {"F for R": life.unreliability(t), "Shape left out": Exponential(mean=eta).reliability(t)},
        "The reliability is R(t) = exp(−(t/η)^β). Raise t/η to the power before you change its sign.",
        [
            f"H = ({t:,} / {eta:,})^{beta} = {figure(life.cumulative_hazard(t))}",
            f"R = exp(−H) = {figure(life.reliability(t))}",
        ],
    )


def weibull_mttf(draws: Draws) -> Problem:
    eta, beta = draws.whole(1000, 9000, 250), draws.pick((1.25, 2, 2.5, 4, 5))
    life = Weibull(eta=eta, beta=beta)
    return (
        Problem(
            f"A clutch's life has a Weibull distribution with a characteristic life (scale) η of {eta:,} hours and a "
            f"shape β of {beta}. Use the table of the gamma function to find its mean time to failure (MTTF).",
            life.mean,
            "hours",
            {},
            "The MTTF is η Γ(1 + 1/β).",
            [
                f"1 + 1/β = {number(1 + 1 / beta)}",
                f"MTTF = η Γ({number(1 + 1 / beta)}) = {eta:,} × {life.mean / eta:.4f} = {number(life.mean, 4)} hours",
            ],
            table=_GAMMAS,
        )
        .with_mistake(
            "Scale for mean",
            eta,
            "That is the characteristic life η, by which 63.2% have failed. It equals the mean only if β is 1.",
        )
        .with_mistake(
            "Divided by gamma",
            eta**2 / life.mean,
            "You have divided η by the gamma function. Multiply by it.",
        )
    )


def burn_in(draws: Draws) -> Problem:
    eta, beta = draws.whole(20_000, 90_000, 10_000), draws.pick((0.4, 0.5, 0.6))
    life, burnt, mission = Weibull(eta=eta, beta=beta), draws.whole(100, 500, 50), draws.whole(500, 2000, 250)
    answer = life.given_survival(burnt).unreliability(mission)
    before, after = life.cumulative_hazard(burnt), life.cumulative_hazard(burnt + mission)
    return Problem(
        f"A circuit board's life has a Weibull distribution with a characteristic life (scale) η of {eta:,} hours "
        f"and a shape β of {beta}, so it suffers from infant mortality. Only boards that survive a burn-in of "
        f"{burnt} hours are sold. What is the probability that such a board fails in its first {mission:,} hours "
        "with the customer?",
        answer,
        "probability",
        {"R for F": 1 - answer, "No memory assumed": life.unreliability(mission)},
        "The customer gets a used board. Find its conditional reliability, and subtract that from 1.",
        [
            f"R({burnt}) = exp(−({burnt} / {eta:,})^{beta}) = {figure(math.exp(-before))}",
            f"R({burnt + mission:,}) = exp(−({burnt + mission:,} / {eta:,})^{beta}) = {figure(math.exp(-after))}",
            f"F = 1 − R({burnt + mission:,}) / R({burnt}) = {figure(answer)}",
        ],
    ).with_mistake(
        "Burn-in failures included",
        life.unreliability(burnt + mission),
        "That includes the boards that fail during the burn-in. They never reach a customer.",
    )


def bathtub(draws: Draws) -> Problem:
    rate, age = draws.hundredths(3, 8), draws.whole(2, 4)
    more, t = draws.whole(3, 10 - age), np.linspace(0, 14, 141)
    hazard = rate + 0.06 * np.clip(1 - t / 2, 0, None) ** 3 + 0.06 * np.clip((t - 10) / 4, 0, None) ** 2
    answer = Exponential(rate=rate).reliability(more)
    axes = ruled_axis("Age (years)", 14, 2), ruled_axis("Hazard rate (per year)", 0.14, 0.02)
    return (
        Problem(
            f"The plot shows the bathtub curve of an inverter. One is working at an age of {age} years. What is the "
            f"probability that it lasts another {more} years?",
            answer,
            "probability",
            {"F for R": 1 - answer},
            "See in which period of the bathtub curve those years lie, and read the hazard rate there.",
            [
                f"The ages from {age} to {age + more} years lie in the useful life, where the hazard rate is "
                f"constant at {rate} per year.",
                f"R = exp(−{rate} × {more}) = {figure(answer)}",
            ],
            plot=ProblemPlot(
                Chart("The bathtub curve", *axes, [Line(t, hazard)]),
                f"A plot of hazard rate against age. It falls from {number(hazard[0])} per year when new to {rate} at "
                f"2 years, stays level until 10 years, and then rises to {number(hazard[-1])} at 14 years.",
            ),
            margin=0.015,
        )
        .with_mistake(
            "Counted from new",
            Exponential(rate=rate).reliability(age + more),
            "You have counted the years from new. It has already survived to its present age, so only the years "
            "ahead carry any risk.",
        )
        .with_mistake(
            "One year only",
            math.exp(-rate),
            "That is the reliability for one year. Multiply the rate by the time.",
        )
    )
