"""Example O: a machine's availability, the best age at which to replace its belt, and a stock of spares."""

import math

import numpy as np

from relia_core.decisions import best_replacement, spares_plan
from relia_core.formatting import duration, latex, number, percent
from relia_core.lifetimes import Exponential, Weibull
from relia_core.scenes import Axis, Bars, Chart, Control, Line, Mark, Readout, Rule
from relia_core.systems import System
from relia_core.teaching.examples.charts import dot, handle
from relia_core.teaching.examples.example import Example, Given, PageLink, Solution, SolutionStep, fraction
from relia_core.teaching.plot_ranges import time_axis

ETA, PLANNED, FUSE = 2000, 200, Exponential(mean=10_000)
MACHINES, REPAIRS, AGES = 20, 100, 4000  # the last two are the ends of the axes, in hours


def _model(belt: Weibull, mttr: float) -> str:
    life = f"weibull(eta={ETA}, beta={belt.beta:.15g})"
    return f"@unit hours\nbelt = repairable({life}, mttr={mttr:.15g})\nsystem = belt\n"


"system = belt\n"


def _availability(belt: Weibull, mttr: float) -> SolutionStep:
    machine, repairs = System.parse(_model(belt, mttr)), np.linspace(0, REPAIRS, 50)
    available = float(machine.availability())
    drawn: list[Mark] = [
        Line(repairs, belt.mean / (belt.mean + repairs)),
        dot(mttr, available),
        handle("mttr", mttr),
    ]
    return SolutionStep(
        "Find the availability",
        "If belts run until they fail, the machine is up for one mean time to failure (MTTF), and then down for "
        "one mean time to repair (MTTR). In the long run only those means matter. A year has 8,766 hours.",
        [
            rf"\text{{MTTF}} = \eta\,\Gamma(1 + 1/\beta) = {latex(belt.mean)}",
            r"A = \frac{\text{MTTF}}{\text{MTTF} + \text{MTTR}} = "
            rf"\frac{{{latex(belt.mean)}}}{{{latex(belt.mean + mttr)}}}",
        ],
        [
            Readout("Availability", number(available)),
            Readout.of("Downtime in a year", machine.downtime_per_year or 0, "hours"),
        ],
        [Chart("Availability", time_axis((0, REPAIRS), "hours", "MTTR"), Axis("A", (0.94, 1.003)), drawn)],
        sliders=["mttr", "beta"],
    )


def _replacement_steps(belt: Weibull, cost: float, age: float) -> list[SolutionStep]:
    best, t = best_replacement(belt, PLANNED, cost), np.linspace(20, AGES, 200)
    failing, here, never = (
        float(belt.unreliability(age)),
        float(best.cost_rate_at(age)),
        best.run_to_failure_cost_rate,
    )
    each = PLANNED * (1 - failing) + cost * failing

    def chart(*more: Mark) -> list[Chart]:
        axes = time_axis((0, AGES), "hours", "Replacement age"), Axis("Cost per hour", (0, 1.7 * never))
        drawn = [Line(t, best.cost_rate_at(t)), Rule(y=never, label="run to failure"), *more]
        return [Chart("The cost of each policy", *axes, drawn)]

    pays = math.isfinite(best.age)
    return [
        SolutionStep(
            "Find the cost of running to failure",
            "With no planned replacement, every belt ends in a failure, and lasts one MTTF on average. This cost "
            "per hour is the one to beat. The short time spent on repairs is left out.",
            [rf"C = \frac{{c_f}}{{\text{{MTTF}}}} = \frac{{{latex(cost)}}}{{{latex(belt.mean)}}}"],
            [Readout("Cost of running to failure", number(never), "an hour")],
            chart(),
            sliders=["cost", "beta"],
        ),
        SolutionStep(
            "Find the best replacement age",
            "If belts are replaced at age t, a fraction F(t) fail first and the rest are replaced as planned. Divide "
            "the mean cost of a belt by the mean time that it runs, which is the area under R up to t. "
            + ("Try other ages, and keep the cheapest." if pays else "Here no age beats running to failure."),
            [
                r"C(t) = \frac{c_p R(t) + c_f F(t)}{\int_0^t R(u)\,du} = "
                rf"\frac{{{latex(each, 5)}}}{{{latex(each / here, 5)}}}"
            ],
            [
                Readout(f"Cost at {duration(age, 'hours')}", number(here), "an hour"),
                Readout.of("Best age", best.age, "hours") if pays else Readout("Best age", "None"),
                Readout("Cost at best", number(best.cost_rate, 4), "an hour"),
            ],
            chart(handle("age", age), *[dot(best.age, best.cost_rate)] * pays),
            sliders=["age", "beta", "cost"],
        ),
    ]


def _spares(given: Given) -> SolutionStep:
    wait, confidence = given["wait"], given["confidence"]
    plan = spares_plan(FUSE, MACHINES, wait, confidence)
    end = given.axis_end(plan.spares + 4, "stock")
    stocks = np.arange(end + 1)
    drawn: list[Mark] = [
        Bars(stocks, plan.probability_with(stocks), 0.8),
        Rule(y=confidence),
        dot(plan.spares, plan.probability_enough),
    ]
    return SolutionStep(
        "Find the stock of spares",
        f"Each of {MACHINES} such machines also has a fuse, with a constant hazard rate and an MTTF of "
        f"{duration(FUSE.mean, 'hours')}. The number that blow in the {duration(wait, 'hours')} between deliveries "
        f"is Poisson, with mean m. Add up its probabilities until they reach {percent(confidence)}.",
        [
            rf"m = n \lambda t = {MACHINES} \times {latex(FUSE.rate)} \times {latex(wait)} = {latex(plan.mean_demand)}",
            rf"\sum_{{k=0}}^{{s}} \frac{{m^k e^{{-m}}}}{{k!}} \ge {latex(confidence)}",
        ],
        [
            Readout("Spare fuses, s", str(plan.spares)),
            Readout("Chance that they last", number(plan.probability_enough, 4)),
        ],
        [
            Chart(
                "The chance that a stock lasts",
                Axis("Spares", (-0.5, end + 0.5)),
                Axis("Probability", (0, 1.05)),
                drawn,
            )
        ],
        sliders=["wait", "confidence"],
    )


def _solve(given: Given) -> Solution:
    belt = Weibull(eta=ETA, beta=given["beta"])
    return Solution(
        f"A machine's belt has a Weibull life (η = {duration(ETA, 'hours')}, β = {number(belt.beta)}). A failure "
        f"costs {number(given['cost'])} and stops it for {duration(given['mttr'], 'hours')}; a planned replacement "
        f"costs {PLANNED}. Find its availability, the best replacement age, and the spare "
        f"fuses for {MACHINES} machines.",
        [
            _availability(belt, given["mttr"]),
            *_replacement_steps(belt, given["cost"], given["age"]),
            _spares(given),
        ],
        [PageLink("system", "Open on the System page", {"model": _model(belt, given["mttr"])})],
    )


MAINTENANCE = Example(
    "Availability, replacement and spares",
    [
        Control("mttr", "Mean time to repair (MTTR)", 24, (1, REPAIRS), unit="hours", limits=(0.01, REPAIRS)),
        Control("beta", "Weibull shape β", 2.5, (0.8, 6), limits=(0.5, 20)),
        Control("cost", "Cost of a failure", 1500, (PLANNED, 20_000), log=True, limits=(PLANNED, 1e7)),
        Control("age", "Replacement age t", 1000, (100, AGES), unit="hours", limits=(1, 1e5)),
        Control("wait", "Time between deliveries", 2000, (100, 4000), unit="hours", limits=(1, 50_000)),
        fraction("confidence", "Chance that the stock must last", 0.95),
    ],
    _solve,
)
