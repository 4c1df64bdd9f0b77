"""Practice problems on repairable systems: the mean cumulative function, trend and reliability growth."""

import math

import numpy as np

from relia_core.data.repair_data import RepairData
from relia_core.formatting import number
from relia_core.repairable import fit_repairs, mean_cumulative_function
from relia_core.scenes import Chart, Line
from relia_core.teaching.practice.drawing import distinct, in_a_list, listed, passing, ruled_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemPlot, ProblemTable
from relia_core.teaching.practice.problem import Problem, figure

_FLEET = 20  # machines behind the plotted MCF, so that its steps are too small to matter


def mcf(draws: Draws) -> Problem:
    ends = {"A": 1000, "B": draws.whole(350, 550, 100), "C": 1000, "D": draws.whole(650, 750, 100)}
    events = {name: distinct(draws.pick, range(40, end, 20), draws.whole(1, 2)) for name, end in ends.items()}
    age, curve = draws.pick((810, 910)), mean_cumulative_function(RepairData(events, ends))
    ages = sorted(t for times in events.values() for t in times if t <= age)
    answer = float(curve.mcf[curve.age <= age][-1])
    watched = [sum(end >= t for end in ends.values()) for t in ages]
    return (
        Problem(
            "The table gives the ages at which four machines were repaired, and the age up to which each was observed. "
            f"Estimate the mean cumulative function (MCF), the mean number of repairs per machine, at {age} hours.",
            answer,
            "repairs",
            {},
            "Put all the repairs in order of age. Each adds 1/n to the MCF, where n machines were still under "
            "observation at that age.",
            [
                f"The repairs are at {listed(ages)} hours, with {listed(watched)} machines under observation.",
                f"MCF = {' + '.join(f'1/{n}' for n in watched)} = {figure(answer)} repairs",
            ],
            table=ProblemTable(
                ["Machine", "Repairs (hours)", "Observed to (hours)"],
                [[name, in_a_list(map(str, events[name])), f"{end:,}"] for name, end in ends.items()],
            ),
        )
        .with_mistake(
            "All machines throughout",
            len(ages) / 4,
            "You have divided every repair by all four machines. A machine counts only while it is under observation.",
        )
        .with_mistake(
            "Last machines only",
            len(ages) / 2,
            "You have divided every repair by the machines that are left at the end. Earlier, more were observed.",
        )
    )


def mcf_plot(draws: Draws) -> Problem:
    beta, repairs = draws.whole(16, 24) / 10, draws.whole(120, 160, 4)
    first = draws.whole(4000, 6000, 1000)
    last = first + draws.whole(3000, 4000, 1000)
    ages = 10_000 * ((np.arange(repairs) + [draws.hundredths(5, 95) for _ in range(repairs)]) / repairs) ** (
        1 / beta
    )
    curve = mean_cumulative_function(RepairData({str(at): ages[at::_FLEET] for at in range(_FLEET)}, 10_000))

    def height(age: float) -> float:
        return float(np.append(0, curve.mcf[curve.age <= age])[-1])

    rise = height(last) - height(first)
    answer = 1000 * rise / (last - first)
    axes = ruled_axis("Age (hours)", 10_000, 2000), ruled_axis("Mean repairs per truck", 8, 1)
    return (
        Problem(
            "The plot shows the mean cumulative function (MCF) of a fleet of trucks. Find the average rate of "
            f"occurrence of failures between the ages of {first:,} and {last:,} hours, in repairs per truck in each "
            "1,000 hours.",
            answer,
            "repairs",
            {},
            "The rate of occurrence of failures is the slope of the MCF. Read the curve at both ages.",
            [
                f"The MCF is {height(first):.2f} at {first:,} hours and {height(last):.2f} at {last:,} hours.",
                f"Rate = {rise:.2f} / {last - first:,} × 1,000 = {number(answer, 3)} repairs",
            ],
            plot=ProblemPlot(
                Chart(
                    "Mean cumulative function",
                    *axes,
                    [Line([0, *curve.age], [0, *curve.mcf], steps=True, weight=0.8)],
                ),
                f"A curve that bends upwards. It is {passing(height, range(1000, 10_001, 1000), 'hours')}.",
            ),
            relative=0.08,
        )
        .with_mistake(
            "Average since new",
            1000 * height(last) / last,
            "That is the average rate since new. The curve bends, so use its slope between the two ages.",
        )
        .with_mistake(
            "Rise for slope", rise, "That is the number of repairs between the two ages. Divide by the time."
        )
    )


def trend(draws: Draws) -> Problem:
    end, count = draws.whole(1000, 3000, 500), draws.whole(5, 7)
    times = distinct(draws.pick, range(draws.pick((20, end // 2)), end, 20), count)
    times = times if draws.whole(0, 1) else sorted(end - t for t in times)
    answer = fit_repairs(RepairData({"compressor": times}, end)).laplace.statistic
    verdict = "worsening" if answer > 0 else "improving"
    return (
        Problem(
            f"A compressor was observed for T = {end:,} hours, and failed at ages of {listed(times)} hours. For n "
            "failures, the Laplace test for trend uses U = (mean age at failure − T/2) / (T / √(12n)). Find U.",
            answer,
            "",
            {},
            "Average the ages themselves, and not the gaps between them. With no trend, they average T/2.",
            [
                f"Mean age at failure = {sum(times):,} / {count} = {figure(sum(times) / count)} hours",
                f"U = ({figure(sum(times) / count)} − {end // 2:,}) / ({end:,} / √{12 * count}) = "
                f"{number(answer, 4).replace('-', '−')}",
                f"That lies beyond ±1.645, so at the 10% level the compressor is {verdict}."
                if abs(answer) > 1.645
                else "That lies within ±1.645, so at the 10% level there is no evidence of a trend.",
            ],
            margin=0.02,
        )
        .with_mistake(
            "Sign lost",
            -answer,
            "Check the sign. U is positive if the failures come late, and negative if they come early.",
        )
        .with_mistake(
            "Gaps for ages",
            (times[-1] / count - end / 2) * math.sqrt(12 * count) / end,
            "You have averaged the gaps between failures. The test uses the ages, each counted from the start.",
        )
    )


def growth_shape(draws: Draws) -> Problem:
    end = draws.whole(1000, 2000, 100)
    times = distinct(draws.pick, range(20, end // 5, 10), 3) + distinct(
        draws.pick, range(end // 5, end - 100, 10), 2
    )
    answer = fit_repairs(RepairData({"prototype": times}, end)).params["beta"]
    return (
        Problem(
            f"A prototype was tested and improved for T = {end:,} hours, and failed at {listed(times)} hours. Find the "
            "maximum likelihood estimate of the shape β of the power-law (Crow-AMSAA) model.",
            answer,
            "",
            {},
            "For n failures in a test that ends at a set time T, the estimate is β = n / Σ ln(T/t).",
            [
                f"Σ ln(T/t) = {' + '.join(f'{math.log(end / t):.4f}' for t in times)} = {figure(5 / answer)}",
                f"β = 5 / {figure(5 / answer)} = {figure(answer)}",
                "A shape below 1 means that failures are becoming rarer, so the reliability is growing.",
            ],
        )
        .with_mistake("Shape inverted", 1 / answer, "That is 1/β. Divide the number of failures by the sum.")
        .with_mistake(
            "Ended at the last failure",
            5 / sum(math.log(times[-1] / t) for t in times),
            "You have used the last failure as T. The test ran on without failing, and that time counts.",
        )
        .with_mistake(
            "Common logarithms",
            answer * math.log(10),
            "You have used logarithms to base 10. Use natural ones.",
        )
    )


def growth_mtbf(draws: Draws) -> Problem:
    end, count, beta = draws.whole(1000, 5000, 250), draws.whole(12, 40), draws.whole(40, 80, 5) / 100
    answer = end / count / beta
    return (
        Problem(
            f"A reliability growth test had {count} failures in {end:,} hours, and the power-law (Crow-AMSAA) model "
            f"fits it with a shape β of {beta}. Estimate the instantaneous mean time between failures (MTBF) at the "
            "end of the test.",
            answer,
            "hours",
            {"Rate for mean": 1 / answer},
            "After n failures in a time T, the failure intensity is nβ/T. The instantaneous MTBF is its reciprocal.",
            [f"MTBF = T / (nβ) = {end:,} / ({count} × {beta}) = {figure(answer)} hours"],
        )
        .with_mistake(
            "Cumulative MTBF",
            end / count,
            "That is the cumulative MTBF, which includes the early failures whose causes have since been removed.",
        )
        .with_mistake(
            "Multiplied by the shape",
            end / count * beta,
            "You have multiplied by β. The design is improving, so its MTBF now must be above the cumulative one.",
        )
    )
