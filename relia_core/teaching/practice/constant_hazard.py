"""Practice problems on the exponential distribution: its curve, counts of failures, and a guaranteed life."""

import math

from relia_core.fitting.demonstration_tests import chance_of_passing
from relia_core.formatting import counted, number
from relia_core.lifetimes import Exponential
from relia_core.teaching.practice.drawing import reliability_plot, ruled_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.problem import Problem, figure

POISSON_TERMS = ("1", "m", "m²/2")


def exponential_curve(draws: Draws) -> Problem:
    life = Exponential(mean=draws.whole(1500, 4400, 100))
    ages = ruled_axis("Age (hours)", 6000, 1000, parts=4)
    return Problem(
        "The plot shows the reliability of a router with a constant hazard rate. Find its mean time to failure "
        "(MTTF).",
        life.mean,
        "hours",
        {"R for F": life.quantile(math.exp(-1))},
        "Put t = MTTF into R(t) = exp(−t / MTTF), and find the age at which the curve has that height.",
        [
            "At the MTTF the reliability is exp(−1), which is 0.368.",
            f"The curve falls to 0.368 at t = {life.mean:,.0f} hours",
        ],
        plot=reliability_plot(life, ages, "hours", (500, 1000, 5000, 6000)),
        relative=0.06,
    ).with_mistake(
        "Median for mean",
        life.median,
        "That is the median, at which half have failed. With a constant hazard rate, only 37% reach the mean.",
    )


def poisson(draws: Draws) -> Problem:
    mean, hours, most = draws.whole(1000, 4000, 500), draws.whole(2000, 6000, 500), draws.whole(1, 2)
    answer, expected = chance_of_passing(mean, hours, most), hours / mean
    return (
        Problem(
            f"A projector's lamp has a constant hazard rate and a mean time to failure (MTTF) of {mean:,} hours, and "
            f"is replaced whenever it fails. What is the probability of at most {counted(most, 'failure')} in "
            f"{hours:,} hours of use?",
            answer,
            "probability",
            {},
            "The number of failures has a Poisson distribution with mean m = t / MTTF, so the probability of exactly "
            "k is exp(−m) m^k / k!. Add these up, starting from k = 0.",
            [
                f"m = {hours:,} / {mean:,} = {figure(expected)}",
                f"Probability = exp(−m) ({' + '.join(POISSON_TERMS[: most + 1])}) = {figure(answer)}",
            ],
        )
        .with_mistake(
            "Exactly that many",
            answer - chance_of_passing(mean, hours, most - 1),
            "That is the probability of exactly that many failures. Add the probabilities of fewer, down to none.",
        )
        .with_mistake(
            "More than that many",
            1 - answer,
            "That is the probability of more failures than that. The question asks for its complement.",
        )
    )


def remaining_life(draws: Draws) -> Problem:
    mean = draws.whole(4000, 12_000, 500)
    age = draws.whole(1000, mean - 1000, 500)
    answer = age + Exponential(mean=mean).mean_residual_life(age)
    return (
        Problem(
            f"A sensor has a constant hazard rate and a mean time to failure (MTTF) of {mean:,} hours. It is still "
            f"working at an age of {age:,} hours. What is its expected age when it fails?",
            answer,
            "hours",
            {},
            "By the memoryless property, the life that remains has the same distribution as the life of a new sensor.",
            [
                f"The mean residual life is still the MTTF, {mean:,} hours.",
                f"Expected age at failure = {age:,} + {mean:,} = {answer:,.0f} hours",
            ],
        )
        .with_mistake(
            "Age left out",
            mean,
            "That is the life that it has left, on average. Add the age that it has already reached.",
        )
        .with_mistake(
            "Life used up",
            mean - age,
            "You have taken its age from the MTTF, as if its life were being used up. With a constant hazard rate, "
            "a used unit is as good as new.",
        )
    )


def guaranteed_median(draws: Draws) -> Problem:
    start, beyond = draws.whole(200, 900, 50), draws.whole(800, 3000, 100)
    life = Exponential(rate=1 / beyond, location=start)
    return Problem(
        f"A hose has a guaranteed life of {start} hours, and after that a constant hazard rate. Its mean time to "
        f"failure (MTTF) is {start + beyond:,} hours. Find its median life.",
        life.median,
        "hours",
        {"Forgotten guaranteed life": Exponential(mean=life.mean).median, "Mean for median": life.mean},
        "For the two-parameter exponential, MTTF = t₀ + 1/λ. Find 1/λ first.",
        [
            f"1/λ = MTTF − t₀ = {start + beyond:,} − {start} = {beyond:,} hours",
            f"Median = t₀ + ln 2 / λ = {start} + 0.69315 × {beyond:,} = {figure(life.median)} hours",
        ],
    ).with_mistake(
        "Guaranteed life counted twice",
        start + Exponential(mean=life.mean).median,
        "You have used the MTTF as 1/λ. The MTTF already includes the guaranteed life, so subtract that first.",
    )


def guaranteed_curve(draws: Draws) -> Problem:
    start, beyond = draws.whole(200, 800, 100), draws.whole(600, 1200, 50)
    life, ages = Exponential(rate=1 / beyond, location=start), ruled_axis("Age (hours)", 2500, 500, parts=5)
    return Problem(
        "The plot shows the reliability of a seal whose life has a two-parameter exponential distribution. Find "
        "its hazard rate λ after the guaranteed life.",
        life.rate,
        "per hour",
        {"Forgotten guaranteed life": 1 / life.mean, "Rate for mean": beyond},
        "The curve leaves 1 at the guaranteed life t₀, and falls to exp(−1) = 0.368 a time 1/λ later.",
        [
            f"The curve leaves 1 at {start} hours, and falls to 0.368 at {start + beyond:,} hours.",
            f"λ = 1 / ({start + beyond:,} − {start}) = {number(life.rate, 4)} per hour",
        ],
        plot=reliability_plot(life, ages, "hours", (0, start, 1000, 1500, 2000, 2500)),
        relative=0.07,
    )
