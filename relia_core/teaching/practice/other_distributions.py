"""Practice problems on the normal, lognormal and gamma distributions, and on stress-strength interference."""

import math

from relia_core.decisions import interference
from relia_core.formatting import number, percent
from relia_core.lifetimes import Exponential, Gamma, Lognormal, Normal
from relia_core.teaching.practice.constant_hazard import POISSON_TERMS
from relia_core.teaching.practice.drawing import side_by_side
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.problem import Problem, figure

_STANDARD = Normal(mu=0, sigma=1)
_SCORES = (0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.25)
_TABLE = side_by_side(["z", "Φ(z)"], [[f"{z:.2f}", f"{_STANDARD.unreliability(z):.5f}"] for z in _SCORES])
_USE_TABLE = "The table gives the standard normal CDF, Φ."


def normal(draws: Draws) -> Problem:
    mu, sigma = draws.whole(40_000, 70_000, 5000), draws.whole(4000, 8000, 1000)
    z = draws.pick(_SCORES) * draws.pick((-1, 1))
    life, t = Normal(mu=mu, sigma=sigma), round(mu + z * sigma)
    return Problem(
        f"A tyre's life has a normal distribution with a mean of {mu:,} km and a standard deviation of {sigma:,} "
        f"km. What is the probability that it lasts {t:,} km? {_USE_TABLE}",
        life.reliability(t),
        "probability",
        {"F for R": life.unreliability(t)},
        "Find z = (t − μ) / σ. The reliability is 1 − Φ(z), and by symmetry that equals Φ(−z).",
        [
            f"z = ({t:,} − {mu:,}) / {sigma:,} = {number(z).replace('-', '−')}",
            f"R = {'1 − ' * (z > 0)}Φ({abs(z)}) = {life.reliability(t):.5f}",
        ],
        table=_TABLE,
    )


def lognormal(draws: Draws) -> Problem:
    mu, sigma, fraction = draws.whole(70, 95) / 10, draws.whole(4, 12) / 10, draws.pick((0.01, 0.05, 0.1))
    life, z = Lognormal(mu=mu, sigma=sigma), _STANDARD.design_life(fraction)
    answer = life.quantile(fraction)
    return (
        Problem(
            f"A weld's life in hours is lognormal: its natural logarithm has a mean μ of {mu} and a standard "
            f"deviation σ of {sigma}. By what age have {percent(fraction)} of such welds failed? That fraction of the "
            f"standard normal distribution lies below z = −{z:.3f}.",
            answer,
            "hours",
            {"R for F": life.design_life(fraction)},
            "The logarithm of the life is normal, so find the percentile μ + zσ of the logarithm first.",
            [
                f"ln t = μ + zσ = {mu} − {z:.3f} × {sigma} = {math.log(answer):.3f}",
                f"t = exp({math.log(answer):.3f}) = {number(answer, 4)} hours",
            ],
        )
        .with_mistake(
            "Logarithm for life", math.log(answer), "That is the logarithm of the age. Take its exponential."
        )
        .with_mistake(
            "Median for percentile", life.median, "That is the median, exp(μ), by which half have failed."
        )
    )


def gamma(draws: Draws) -> Problem:
    shape, scale = draws.whole(2, 3), draws.whole(400, 1200, 100)
    life, t = Gamma(shape=shape, scale=scale), draws.whole(300, 4 * scale, 100)
    answer, terms = life.reliability(t), " + ".join(POISSON_TERMS[:shape])
    return (
        Problem(
            f"Power surges arrive at random, on average once in {scale:,} hours, and a protector fails at surge number "
            f"{shape}. Its life therefore has a gamma distribution, and it survives for as long as the Poisson count "
            f"of surges stays below that number. What is its reliability at {t:,} hours?",
            answer,
            "probability",
            {"F for R": 1 - answer},
            "The mean number of surges is m = t / (mean time between surges), and the probability of exactly k is "
            "exp(−m) m^k / k!. Add these up for every count that the protector survives.",
            [f"m = {t:,} / {scale:,} = {figure(t / scale)}", f"R = exp(−m) ({terms}) = {figure(answer)}"],
        )
        .with_mistake(
            "First shock fatal",
            Exponential(mean=scale).reliability(t),
            "That is the probability of no surge at all. The protector survives the first surge.",
        )
        .with_mistake(
            "One shock too many",
            Gamma(shape=shape + 1, scale=scale).reliability(t),
            "You have included the surge that destroys the protector. Stop the sum one term earlier.",
        )
    )


def stress_strength(draws: Draws) -> Problem:
    size, (a, b), z = draws.whole(4, 12, 4), draws.pick(((3, 4), (4, 3))), draws.pick(_SCORES[2:])
    load, load_spread, spread = draws.whole(200, 400, 20), a * size, b * size
    stress, strength = Normal(mu=load, sigma=load_spread), Normal(mu=load + z * 5 * size, sigma=spread)
    answer = interference(stress, strength)
    return (
        Problem(
            f"The stress on a bolt is normal, with a mean of {load} MPa and a standard deviation of {load_spread} MPa. "
            f"Its strength is independent and normal, with a mean of {number(strength.mean)} MPa and a standard "
            f"deviation of {spread} MPa. What is the probability that the stress exceeds the strength? {_USE_TABLE}",
            answer,
            "probability",
            {"R for F": 1 - answer},
            "Strength minus stress is normal. Its mean is the difference of the means, and its variance is the sum "
            "of the variances. The bolt fails if it is below 0.",
            [
                f"Standard deviation of the difference = √({load_spread}² + {spread}²) = {5 * size} MPa",
                f"z = ({number(strength.mean)} − {load}) / {5 * size} = {z}",
                f"Probability = 1 − Φ({z}) = {answer:.5f}",
            ],
            table=_TABLE,
        )
        .with_mistake(
            "Deviations added",
            _STANDARD.reliability(z * 5 / 7),
            "You have added the standard deviations. It is the variances that add.",
        )
        .with_mistake(
            "Stress held at its mean",
            strength.unreliability(load),
            "You have held the stress at its mean. It varies too, so include its variance.",
        )
    )
