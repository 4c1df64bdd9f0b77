"""Practice problems that read the reliability functions from a table or a curve, for new units and used ones."""

import math

from relia_core.formatting import number
from relia_core.lifetimes import Weibull
from relia_core.scenes import Chart, Line
from relia_core.teaching.practice.drawing import reliability_plot, ruled_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemPlot, ProblemTable
from relia_core.teaching.practice.problem import Problem, figure

_YEARS = ruled_axis("Age (years)", 12, 1, parts=1)


def life_table(draws: Draws) -> Problem:
    units, width, row = draws.whole(200, 1000, 100), draws.pick((100, 200, 250, 500)), draws.whole(2, 4)
    lost = [draws.whole(units * 6 // 100, units * 16 // 100) for _ in range(5)]
    left = units - sum(lost[:row])
    answer = lost[row] / left / width
    return Problem(
        f"A test starts with {units:,} new switches, and the table shows how many fail in each interval. Estimate "
        f"the hazard rate (failure rate) from {row * width:,} to {(row + 1) * width:,} hours, using the number of "
        "switches that are working at the start of that interval.",
        answer,
        "per hour",
        {"Density for hazard": lost[row] / units / width, "Probability for hazard": lost[row] / left},
        "First subtract the earlier failures, to find how many switches are still working when the interval starts.",
        [
            f"Survivors at {row * width:,} hours = {units:,} − {' − '.join(map(str, lost[:row]))} = {left}",
            f"h = failures / (survivors × time) = {lost[row]} / ({left} × {width}) = {figure(answer)} per hour",
        ],
        table=ProblemTable(
            ["Age (hours)", "Failures"],
            [[f"{at * width:,} to {(at + 1) * width:,}", str(count)] for at, count in enumerate(lost)],
        ),
    ).with_mistake(
        "Survivors at the end",
        lost[row] / (left - lost[row]) / width,
        "You have divided by the survivors at the end of the interval. Those at its start were the ones at risk.",
    )


def _wearing(draws: Draws) -> tuple[Weibull, ProblemPlot]:
    life = Weibull(eta=draws.whole(55, 85, 5) / 10, beta=draws.pick((2, 2.5, 3, 3.5)))
    return life, reliability_plot(life, _YEARS, "years", range(2, 13))


def survival_curve(draws: Draws) -> Problem:
    (life, plot), first = _wearing(draws), draws.whole(3, 6)
    last = first + draws.whole(2, 4)
    answer, before, after = life.failure_between(first, last), life.reliability(first), life.reliability(last)
    return (
        Problem(
            "The plot shows the reliability (survival function) of a water heater. What is the probability that a "
            f"new heater fails between the ages of {first} and {last} years?",
            answer,
            "probability",
            {},
            "Read the reliability at both ages. The heaters that fail in between are those that reach the first "
            "age and not the second.",
            [
                f"The curve gives R({first}) ≈ {before:.3f} and R({last}) ≈ {after:.3f}.",
                f"Probability = R({first}) − R({last}) = {answer:.3f}",
            ],
            plot=plot,
            margin=0.03,
        )
        .with_mistake(
            "Earlier failures included",
            1 - after,
            "That is the probability of failing at any time before the later age. Take away the heaters that "
            "fail before the earlier age.",
        )
        .with_mistake(
            "Conditioned needlessly",
            answer / before,
            "That is the probability for a heater that has already reached the earlier age. This heater is new.",
        )
    )


def hazard_curve(draws: Draws) -> Problem:
    knee, end = draws.whole(2, 6), draws.whole(8, 10)
    level, top = draws.whole(2, 6, 2) / 100, draws.whole(10, 20, 2) / 100
    rectangle, triangle = level * end, (top - level) * (end - knee) / 2
    area = rectangle + triangle
    axes = ruled_axis("Age (years)", 10, 1, parts=1), ruled_axis("Hazard rate (per year)", 0.2, 0.02, parts=1)
    return Problem(
        f"The plot shows the hazard rate of a pump. What is the probability that a new pump lasts {end} years?",
        math.exp(-area),
        "probability",
        {"Hazard held constant": math.exp(-top * end), "Hazard as probability": 1 - top},
        "The cumulative hazard H is the area under the hazard rate, which here is a rectangle and a triangle. The "
        "reliability is exp(−H).",
        [
            f"Rectangle = {level} × {end} = {figure(rectangle)}",
            f"Triangle = ({top} − {level}) × ({end} − {knee}) / 2 = {figure(triangle)}",
            f"R = exp(−H) = exp(−{figure(area)}) = {figure(math.exp(-area))}",
        ],
        plot=ProblemPlot(
            Chart("Hazard rate against age", *axes, [Line([0, knee, end], [level, level, top])]),
            f"A plot of hazard rate against age. It is level at {level} per year until {knee} years, and then "
            f"rises in a straight line to {top} per year at {end} years.",
        ),
        margin=0.015,
    ).with_mistake(
        "Area for reliability", area, "That is the cumulative hazard H. The reliability is exp(−H)."
    )


def used_table(draws: Draws) -> Problem:
    units, life = (
        draws.whole(400, 1000, 100),
        Weibull(eta=draws.whole(35, 55) / 10, beta=draws.pick((1.5, 2, 2.5))),
    )
    working = [round(units * life.reliability(age)) for age in range(6)]
    age, more = draws.whole(2, 3), draws.whole(1, 2)
    answer = working[age + more] / working[age]
    return Problem(
        f"The table follows a batch of batteries from new. One of them is still working at {age} years. Estimate "
        f"the probability that it is still working at {age + more} years.",
        answer,
        "probability",
        {
            "No conditioning": working[age + more] / units,
            "No memory assumed": working[more] / units,
            "F for R": 1 - answer,
        },
        "This is a conditional reliability, so count only the batteries that reached the present age.",
        [f"R({age + more}) / R({age}) = {working[age + more]} / {working[age]} = {figure(answer)}"],
        table=ProblemTable(
            ["Age (years)", "Still working"], [[str(at), number(n)] for at, n in enumerate(working)]
        ),
    )


def used_curve(draws: Draws) -> Problem:
    life, plot = _wearing(draws)
    age, more = draws.whole(4, math.floor(life.median)), draws.whole(1, 3)
    answer, now, later = (
        life.given_survival(age).reliability(more),
        life.reliability(age),
        life.reliability(age + more),
    )
    return Problem(
        f"The plot shows the reliability of a new compressor. Yours has already run for {age} years. What is the "
        f"probability that it reaches an age of {age + more} years?",
        answer,
        "probability",
        {"No conditioning": later, "No memory assumed": life.reliability(more), "F for R": 1 - answer},
        "Read the reliability at the present age and at the later age. The conditional reliability is their ratio.",
        [
            f"The curve gives R({age}) ≈ {now:.3f} and R({age + more}) ≈ {later:.3f}.",
            f"Conditional reliability = R({age + more}) / R({age}) = {answer:.3f}",
        ],
        plot=plot,
        margin=0.04,
    )
