"""Example L: normal and lognormal lives, and the interference of a normal stress with a normal strength."""

import math

import numpy as np

from relia_core.decisions import overlap
from relia_core.formatting import duration, latex, number, percent
from relia_core.lifetimes import Lifetime, Lognormal, Normal
from relia_core.scenes import Area, Axis, Chart, Control, Line, Mark, Readout
from relia_core.teaching.examples.charts import dot, function_chart, handle, with_marks
from relia_core.teaching.examples.example import Example, Given, PageLink, Solution, SolutionStep, time

STRESS = Normal(mu=300, sigma=30)


def _failed_by(life: Lifetime, t: float, end: float) -> Chart:
    early = np.linspace(0, min(t, end), 100)
    chart = function_chart("pdf", {"": life}, end, "hours")
    return with_marks(chart, Area(early, life.pdf(early), colour="orange", opacity=0.5), handle("t", t))


def _densities(strength: Normal, *more: Mark) -> Chart:
    x = np.linspace(150, 700, 300)
    stress, strong = STRESS.pdf(x), strength.pdf(x)
    drawn: list[Mark] = [
        Area(x, np.minimum(stress, strong), colour="purple", opacity=0.4),
        Line(x, stress, "Stress", "orange"),
        Line(x, strong, "Strength"),
        *more,
    ]
    y = Axis("Probability density", (0, 1.2 * max(stress.max(), strong.max())))
    return Chart("Stress and strength", Axis("Stress or strength (MPa)", (150, 700)), y, drawn)


def _life_steps(given: Given) -> list[SolutionStep]:
    t, centre, sigma = given["t"], given["centre"], given["sigma"]
    normal, lognormal = (
        Normal(mu=centre, sigma=given["deviation"]),
        Lognormal(mu=math.log(centre), sigma=sigma),
    )
    end, b10 = given.axis_end(2.4 * centre), lognormal.quantile(0.1)
    return [
        SolutionStep(
            "Find the reliability of a normal life",
            "Count how many standard deviations σ the age lies from the mean μ. This is z. The standard normal CDF "
            "Φ(z), from a table, is the fraction that has failed, which is shaded.",
            [
                rf"z = \frac{{t - \mu}}{{\sigma}} = \frac{{{latex(t)} - {latex(centre)}}}{{{latex(normal.sigma)}}}"
                rf" = {latex((t - centre) / normal.sigma, 4)}",
                rf"R = 1 - \Phi(z) = 1 - {latex(normal.unreliability(t))}",
            ],
            [Readout("Brake pad's reliability", number(normal.reliability(t)))],
            [_failed_by(normal, t, end)],
            note="This normal gives over 1% of its lives a negative length, so it is a poor model."
            * bool(normal.unreliability(0) > 0.01),
            sliders=["t", "centre", "deviation"],
        ),
        SolutionStep(
            "Find the reliability of a lognormal life",
            "A life is lognormal if its logarithm is normal, so do the same with ln t. Here μ and σ are the mean "
            "and the standard deviation of ln t, and not of t. The median life is exp(μ).",
            [
                rf"z = \frac{{\ln t - \mu}}{{\sigma}} = \frac{{{latex(math.log(t), 5)} - {latex(lognormal.mu, 5)}}}"
                rf"{{{latex(sigma)}}} = {latex(math.log(t / centre) / sigma, 4)}",
                rf"R = 1 - \Phi(z) = 1 - {latex(lognormal.unreliability(t))}",
            ],
            [Readout("Spring's reliability", number(lognormal.reliability(t)))],
            [_failed_by(lognormal, t, end)],
            sliders=["t", "centre", "sigma"],
        ),
        SolutionStep(
            "Find the lognormal's MTTF and B10 life",
            "The long right tail pulls the mean time to failure (MTTF) above the median. For the B10 life, take "
            "the z at which Φ(z) = 0.1, which is −1.2816, and turn it back into a time.",
            [
                rf"\text{{MTTF}} = e^{{\mu + \sigma^2/2}} = {latex(centre)} \times {latex(lognormal.mean / centre)}",
                rf"B_{{10}} = e^{{\mu - 1.2816\,\sigma}} = {latex(centre)} \times {latex(b10 / centre)}",
            ],
            [Readout.time("MTTF", lognormal.mean, "hours"), Readout.time("B10 life", b10, "hours")],
            [
                function_chart(
                    "reliability",
                    {"": lognormal},
                    end,
                    "hours",
                    [dot(x, lognormal.reliability(x)) for x in (b10, lognormal.mean)],
                )
            ],
            sliders=["sigma", "centre"],
        ),
    ]


def _interference_steps(given: Given) -> list[SolutionStep]:
    strength, allowed = Normal(mu=given["strength"], sigma=given["scatter"]), given["allowed"]
    found, spread = overlap(STRESS, strength), math.hypot(STRESS.sigma, strength.sigma)
    z = -float(Normal(mu=0, sigma=1).quantile(allowed))
    needed = Normal(mu=STRESS.mu + z * spread, sigma=strength.sigma)
    return [
        SolutionStep(
            "Find the chance that stress exceeds strength",
            "The strength S minus the stress L is normal too. Its mean is the difference of the means, and its "
            "variance is the sum of the variances, if the two are independent. The bolt fails if it is below 0.",
            [
                r"z = \frac{\mu_S - \mu_L}{\sqrt{\sigma_S^2 + \sigma_L^2}} = "
                rf"\frac{{{latex(strength.mu - STRESS.mu)}}}{{{latex(spread, 4)}}} = {latex(found.safety_margin, 4)}",
                r"F = \Phi(-z)",
            ],
            [
                Readout("Probability of failure", number(found.probability)),
                Readout.of("Safety factor", found.safety_factor),
            ],
            [_densities(strength, handle("strength", strength.mu))],
            sliders=["strength", "scatter"],
        ),
        SolutionStep(
            "Find the strength that meets a target",
            f"Work backwards. Find the z that leaves {percent(allowed)} in the normal's tail, and put the mean "
            "strength that many standard deviations of the difference above the mean stress.",
            [
                r"\mu_S = \mu_L + z \sqrt{\sigma_S^2 + \sigma_L^2}",
                rf"\mu_S = {latex(STRESS.mu)} + {latex(z, 5)} \times {latex(spread, 4)}",
            ],
            [
                Readout("Mean strength needed", number(needed.mu), "MPa"),
                Readout.of("Safety factor", needed.mu / STRESS.mu),
            ],
            [_densities(needed)],
            sliders=["allowed", "scatter"],
        ),
    ]


def _solve(given: Given) -> Solution:
    settings = {
        "family": "lognormal",
        "mu": math.log(given["centre"]),
        "sigma": given["sigma"],
        "t": given["t"],
    }
    return Solution(
        f"A brake pad's life is normal (σ = {duration(given['deviation'], 'hours')}) and a spring's is lognormal "
        f"(σ = {number(given['sigma'])}), both with median {duration(given['centre'], 'hours')}. Find their "
        f"reliabilities at {duration(given['t'], 'hours')}. A bolt's strength is normal (mean "
        f"{number(given['strength'])} MPa, σ = {number(given['scatter'])}), as is its stress (mean "
        f"{number(STRESS.mu)}, σ = {number(STRESS.sigma)}). How likely is it to fail?",
        [*_life_steps(given), *_interference_steps(given)],
        [PageLink("explorer", "Open the spring in the explorer", settings)],
    )


NORMAL_AND_LOGNORMAL = Example(
    "Normal, lognormal and interference",
    [
        Control("t", "Age t", 4000, (500, 12_000), unit="hours", limits=(1e-6, 1e12)),
        time("centre", "Median life", 5000),
        time("deviation", "Pad's standard deviation σ", 800),
        Control("sigma", "Spring's σ, of ln t", 0.5, (0.1, 1.5), limits=(0.01, 5)),
        Control("strength", "Mean strength", 420, (300, 600), unit="MPa", limits=(200, 700)),
        Control("scatter", "Strength's standard deviation", 40, (10, 80), unit="MPa", limits=(2, 100)),
        Control("allowed", "Failure probability allowed", 0.001, (1e-6, 0.1), log=True, limits=(1e-12, 0.5)),
    ],
    _solve,
)
