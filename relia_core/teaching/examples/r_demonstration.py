"""Example R: planning a pass-or-fail test that demonstrates a reliability."""

import math

import numpy as np

from relia_core.fitting.demonstration_tests import chance_of_passing_units, units_to_demonstrate
from relia_core.formatting import counted, latex, number, percent
from relia_core.scenes import Axis, Chart, Control, Line, Mark, Readout, Rule, colour
from relia_core.teaching.examples.charts import dot, handle
from relia_core.teaching.examples.example import Example, Given, PageLink, Solution, SolutionStep

LONGEST = 4  # missions


def _solve(given: Given) -> Solution:
    target, confidence, true = given["reliability"], given["confidence"], given["true"]
    missions, beta, allowed = given["missions"], given["beta"], int(given["allowed"])
    plans = {failures: units_to_demonstrate(target, confidence, failures) for failures in (0, allowed)}
    longer = units_to_demonstrate(target, confidence, 0, missions, beta)
    ratio, risk = math.log(1 - confidence) / math.log(target), latex(1 - confidence)
    passing = Axis("Chance of passing", (0, 1.05))

    def by_size(name: str, *failures: int) -> list[Chart]:
        end = given.axis_end(1.6 * plans[failures[-1]], name)
        sizes = np.unique(np.linspace(1, max(end, 1), 60).astype(int))
        drawn: list[Mark] = [Rule(y=1 - confidence, label="1 − C")]
        for index, r in enumerate(failures):
            chances = [chance_of_passing_units(1 - target, int(n), r) if n > r else 1 for n in sizes]
            drawn += [
                Line(sizes, chances, f"{counted(r, 'failure')} allowed", colour(index)),
                dot(plans[r], chance_of_passing_units(1 - target, plans[r], r)),
            ]
        return [Chart("A design that is just at the target", Axis("Units tested", (0, end)), passing, drawn)]

    lengths = np.linspace(1, LONGEST, 60)
    fewer: list[Mark] = [
        Line(lengths, ratio / lengths**beta),
        dot(missions, longer),
        handle("missions", missions),
    ]
    lowest = 1 - given.axis_end(min(2 * (1 - target), 0.99), "unreliability")
    r = np.linspace(max(lowest, 1e-3), 1, 60)
    curves: list[Mark] = [Rule(target, label="target"), handle("true", true)]
    for index, (failures, size) in enumerate(plans.items()):
        chances = [chance_of_passing_units(1 - each, size, failures) for each in r]
        curves.append(Line(r, chances, counted(size, "unit"), colour(index)))
    steps = [
        SolutionStep(
            "Size a test with no failures",
            "Run n units for one mission each, and pass only if all survive (a success run). A design that is just "
            "at the target R passes with probability Rⁿ. For confidence C, that must be at most 1 − C. Round n up.",
            [
                rf"n \ge \frac{{\ln(1 - C)}}{{\ln R}} = \frac{{\ln {risk}}}{{\ln {latex(target)}}} = {latex(ratio, 4)}"
            ],
            [Readout("Units to test", number(plans[0]))],
            by_size("success run", 0),
            sliders=["reliability", "confidence"],
        ),
        SolutionStep(
            "Trade units for time",
            "If life is Weibull with a known shape β, a unit that survives m missions counts as m^β units. The "
            "saving rests on β: if the true shape is lower than you assumed, the test shows less than it claims.",
            [
                rf"n \ge \frac{{\ln(1 - C)}}{{m^\beta \ln R}}"
                rf" = \frac{{{latex(ratio, 4)}}}{{{latex(missions)}^{{{latex(beta)}}}}}"
                rf" = {latex(ratio / missions**beta, 4)}"
            ],
            [Readout("Units for the longer test", number(longer))],
            [
                Chart(
                    "A longer test needs fewer units",
                    Axis("Missions for each unit", (1, LONGEST)),
                    Axis("Units", (0, 1.1 * plans[0])),
                    fewer,
                )
            ],
            sliders=["missions", "beta"],
        ),
        SolutionStep(
            "Allow some failures",
            f"Go back to one mission each, and allow r = {allowed}. The number of failures is binomial. Raise n "
            "until a design at the target has no more than a 1 − C chance of r failures or fewer.",
            [rf"\sum_{{i=0}}^{{{allowed}}} \binom{{n}}{{i}} (1 - R)^i R^{{n - i}} \le {risk}"],
            [Readout(f"Units, with {counted(allowed, 'failure')} allowed", number(plans[allowed]))],
            by_size("binomial", 0, allowed),
            sliders=["allowed", "reliability", "confidence"],
        ),
        SolutionStep(
            "Find the chance that your design passes",
            "Both plans protect the customer equally. Put the reliability that you expect into the same sums, to see "
            "how they treat you. The chance that a good design fails the test is the producer's risk.",
            [rf"P(\text{{no failures}}) = {latex(true)}^{{{plans[0]}}}"],
            [
                Readout(
                    f"{counted(size, 'unit')}, {counted(failures, 'failure')} allowed",
                    percent(chance_of_passing_units(1 - true, size, failures)),
                )
                for failures, size in plans.items()
            ],
            [Chart("The operating characteristic", Axis("True reliability", (lowest, 1)), passing, curves)],
            sliders=["true", "allowed"],
        ),
    ]
    return Solution(
        f"You must demonstrate that a valve's reliability over one mission is at least {percent(target)}, with "
        f"{percent(confidence)} confidence. Plan the test. If the true reliability is {percent(true)}, will it pass?",
        steps,
        [
            PageLink(
                "plan",
                "Open on the Plan page",
                {"plan": "units", "reliability": target, "confidence": confidence},
            )
        ],
    )


DEMONSTRATION_TEST = Example(
    "A demonstration test",
    [
        Control("reliability", "Target reliability R", 0.95, (0.8, 0.99), limits=(0.5, 0.9999)),
        Control("confidence", "Confidence C", 0.9, (0.5, 0.99), limits=(0.5, 0.999)),
        Control("missions", "Missions for each unit, m", 2, (1, LONGEST), limits=(1, LONGEST)),
        Control("beta", "Weibull shape β", 2, (0.5, 4), limits=(0.3, 10)),
        Control("allowed", "Failures allowed, r", 1, (1, 5), whole=True, limits=(1, 50)),
        Control("true", "True reliability", 0.99, (0.9, 0.999), limits=(0.5, 0.999999)),
    ],
    _solve,
)
