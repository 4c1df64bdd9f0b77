"""Practice problems on availability, preventive replacement and spares."""

import math

import numpy as np

from relia_core.decisions import best_replacement, spares_needed
from relia_core.fitting.demonstration_tests import chance_of_passing
from relia_core.formatting import number, percent
from relia_core.lifetimes import Exponential, Weibull
from relia_core.scenes import Chart, Line
from relia_core.systems import System
from relia_core.teaching.practice.drawing import passing, ruled_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemDiagram, ProblemPlot, ProblemTable
from relia_core.teaching.practice.problem import Problem, figure

_YEAR = 8760  # hours
_DEAREST = 1200  # the top of the plot of cost, in dollars per 1,000 hours


def availability(draws: Draws) -> Problem:
    log = [(draws.whole(80, 400, 10), draws.whole(6, 36)) for _ in range(4)]
    up, down = map(sum, zip(*log, strict=True))
    answer = up / (up + down)
    return (
        Problem(
            "The table shows how long a press ran before each of its failures, and how long each repair took. Estimate "
            "its availability.",
            answer,
            "probability",
            {},
            "The availability is the fraction of all the time that the press is up: MTTF / (MTTF + MTTR).",
            [
                f"Mean time to failure (MTTF) = {up:,} / 4 = {number(up / 4)} hours",
                f"Mean time to repair (MTTR) = {down} / 4 = {number(down / 4)} hours",
                f"A = {number(up / 4)} / ({number(up / 4)} + {number(down / 4)}) = {figure(answer)}",
            ],
            table=ProblemTable(["Running (hours)", "Repair (hours)"], [[str(a), str(b)] for a, b in log]),
        )
        .with_mistake(
            "Unavailability",
            1 - answer,
            "That is the unavailability, the fraction of the time that the press is down.",
        )
        .with_mistake(
            "Down time over up time",
            1 - down / up,
            "You have divided the down time by the up time. Divide by the whole time, up and down together.",
        )
    )


def downtime(draws: Draws) -> Problem:
    blocks = {
        "valve": (draws.whole(4000, 9000, 500), draws.whole(4, 12, 2)),
        "pump": (draws.whole(400, 900, 50), draws.whole(20, 48, 4)),
    }
    lines = "".join(
        f"{name} = repairable(exponential(mean={a}), mttr={b})\n" for name, (a, b) in blocks.items()
    )
    model = f"{lines}system = series(valve, parallel(2 * pump))"
    down = float(System.parse(model).unavailability())
    valve, pump = (b / (a + b) for a, b in blocks.values())
    return (
        Problem(
            "The table gives each block's mean time to failure (MTTF) and mean time to repair (MTTR). The blocks fail "
            f"and are repaired independently. In the long run, for how many of the {_YEAR:,} hours in a year "
            "is the system down?",
            _YEAR * down,
            "hours",
            {},
            "Each block's availability is MTTF / (MTTF + MTTR). Availabilities combine in series and in parallel just "
            "as reliabilities do. Keep plenty of digits.",
            [
                *(
                    f"Unavailability of a {name} = {b} / ({a:,} + {b}) = {figure(b / (a + b))}"
                    for name, (a, b) in blocks.items()
                ),
                f"A = (1 − {figure(valve)}) × (1 − {figure(pump)}²) = {number(1 - down, 7)}",
                f"Downtime = {_YEAR:,} × (1 − A) = {number(_YEAR * down, 4)} hours",
            ],
            table=ProblemTable(
                ["Block", "MTTF (hours)", "MTTR (hours)"],
                [[name, f"{a:,}", str(b)] for name, (a, b) in blocks.items()],
            ),
            diagram=ProblemDiagram(
                model, "A block diagram. A valve is in series with two pumps in parallel."
            ),
        )
        .with_mistake(
            "Parallel taken as series",
            _YEAR * (1 - (1 - valve) * (1 - pump) ** 2),
            "You have counted the system as down when either pump is. The pumps are in parallel, so both must be down.",
        )
        .with_mistake(
            "Pumps left out",
            _YEAR * valve,
            "That is the valve's downtime alone. Sometimes both pumps are down together.",
        )
        .with_mistake(
            "Fraction for hours", down, "That is the unavailability. Multiply it by the hours in a year."
        )
    )


def replacement_cost(draws: Draws) -> Problem:
    eta, beta = draws.whole(1000, 3000, 500), draws.pick((2, 2.5, 3))
    age, planned, failure = (
        eta * draws.whole(5, 8) // 10,
        draws.whole(100, 300, 50),
        draws.whole(600, 1500, 100),
    )
    life = Weibull(eta=eta, beta=beta)
    answer, survives = (
        float(best_replacement(life, planned, failure).cost_rate_at(age)),
        life.reliability(age),
    )
    cost = planned * survives + failure * (1 - survives)
    cycle = cost / answer
    return (
        Problem(
            f"A belt's life is Weibull, with a characteristic life η of {eta:,} hours and a shape β of {beta}. It is "
            f"replaced at an age of {age:,} hours for {planned} dollars, or at failure, if that comes first, for "
            f"{failure:,} dollars. A belt then serves for {number(cycle, 4)} hours on average. Find the long-run cost "
            "per hour.",
            answer,
            "dollars per hour",
            {"R for F": (failure * survives + planned * (1 - survives)) / cycle},
            "Weight each cost by the probability that a belt ends in that way, and divide by the mean time in service.",
            [
                f"R({age:,}) = exp(−({age:,} / {eta:,})^{beta}) = {figure(survives)}",
                f"Mean cost of a belt = {planned} × {figure(survives)} + {failure:,} × {figure(1 - survives)} = "
                f"{figure(cost)} dollars",
                f"Cost rate = {figure(cost)} / {number(cycle, 4)} = {number(answer, 4)} dollars per hour",
            ],
        )
        .with_mistake(
            "Age for time in service",
            cost / age,
            "You have divided by the replacement age. Some belts fail earlier, so divide by the mean time in service.",
        )
        .with_mistake(
            "Failures left out", planned / cycle, "You have left out the extra cost of the belts that fail."
        )
    )


def replacement_curve(draws: Draws) -> Problem:
    mean, beta = draws.whole(3600, 5000, 200), draws.pick((2.5, 3, 4))
    planned, failure = draws.whole(400, 900, 100), draws.whole(3000, 4000, 250)
    plan = best_replacement(Weibull(eta=mean / math.gamma(1 + 1 / beta), beta=beta), planned, failure)

    def cost(age: float) -> float:
        return 1000 * float(plan.cost_rate_at(age))

    ages = np.arange(100.0, 6001, 25)
    costs = 1000 * plan.cost_rate_at(ages)
    lowest, unplanned, shown = cost(plan.age), 1000 * failure / mean, costs <= _DEAREST
    axes = (
        ruled_axis("Replacement age (hours)", 6000, 1000),
        ruled_axis("Dollars per 1,000 hours", _DEAREST, 200, 4),
    )
    return (
        Problem(
            "The plot shows the long-run cost of a gearbox against the age at which it is replaced. Its mean time to "
            f"failure (MTTF) is {mean:,} hours, and a failure costs {failure:,} dollars. How much does replacing it at "
            "the best age save in each 1,000 hours, compared with running it to failure?",
            unplanned - lowest,
            "dollars",
            {},
            "Running to failure costs one failure in every MTTF. Compare that with the lowest point of the curve.",
            [
                f"Running to failure costs {failure:,} / {mean:,} × 1,000 = {unplanned:,.0f} dollars in 1,000 hours.",
                f"The curve is lowest near {round(plan.age, -2):,.0f} hours, at {lowest:.0f} dollars.",
                f"Saving = {unplanned:,.0f} − {lowest:.0f} = {round(unplanned) - round(lowest)} dollars",
            ],
            plot=ProblemPlot(
                Chart("Cost against replacement age", *axes, [Line(ages[shown], costs[shown])]),
                f"A curve of cost in dollars per 1,000 hours. It is {passing(cost, range(1000, 6001, 500), 'hours')}.",
            ),
            margin=25,
        )
        .with_mistake(
            "Cost for saving",
            lowest,
            "That is the cost at the best age. Subtract it from the cost of running to failure.",
        )
        .with_mistake(
            "Cost of running to failure",
            unplanned,
            "That is the cost of running to failure. Subtract the lowest cost.",
        )
    )


def spares(draws: Draws) -> Problem:
    means = (1.5, 2, 2.5, 3)
    demand, units, mttf = draws.pick(means), draws.pick((10, 20, 25, 40)), draws.whole(20_000, 60_000, 4000)
    hours, level = round(demand * mttf / units), draws.pick((0.9, 0.95, 0.99))
    answer = spares_needed(Exponential(mean=mttf), units, hours, level)
    rows = {stock: [chance_of_passing(1, mean, stock) for mean in means] for stock in range(2, 9)}
    short, enough = (rows[stock][means.index(demand)] for stock in (answer - 1, answer))
    return (
        Problem(
            f"A ship runs {units} identical modules, each with a constant hazard rate and a mean time to failure "
            f"(MTTF) of {mttf:,} hours. How many spares must it carry to be {percent(level)} sure of replacing every "
            f"failure in {hours:,} hours? The table gives the Poisson probability of at most k failures, for a mean "
            "of m.",
            answer,
            "spares",
            {},
            "Find the mean number of failures over all the modules. Then go down its column to the first probability "
            "that is high enough.",
            [
                f"m = {units} × {hours:,} / {mttf:,} = {demand}",
                f"{answer - 1} spares are enough with a probability of {short:.4f}, and {answer} with {enough:.4f}.",
                f"Stock = {answer} spares",
            ],
            table=ProblemTable(
                ["k", *(f"m = {mean}" for mean in means)],
                [[str(k), *(f"{p:.4f}" for p in row)] for k, row in rows.items()],
            ),
            margin=0,
        )
        .with_mistake(
            "Mean demand",
            demand,
            "That is the mean number of failures. A stock of that size would often run out.",
        )
        .with_mistake(
            "One too few", answer - 1, "With that many, the probability falls just short of the target."
        )
    )
