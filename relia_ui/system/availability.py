"""What a repaired system does, as sentences, tables and a chart for the page, the report and the command line."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relia_core import ModelError, ReliaError, System
from relia_core.formatting import duration, number, per, percent, rounded, rounded_probability
from relia_core.lifetimes.base import Values
from relia_core.scenes import Axis, Chart, Line, Mark, Points
from relia_core.systems.analysis.labels import is_named, label_of
from relia_core.systems.analysis.long_run import downtime_a_year, failures_a_year, settling_time
from relia_core.systems.analysis.subsystems import stages_of
from relia_core.systems.language.units import UNNAMED
from relia_core.systems.structure import Part, inside
from relia_core.teaching.plot_ranges import round_up, time_axis

NOT_AVAILABLE = "not available"
COMPLEMENTS = {
    "point": "point_unavailability",
    "interval": "interval_unavailability",
    "reliability_with_repair": "unreliability_with_repair",
}
KEYS = (
    *("steady_state", "unavailability", "downtime_hours_a_year", "failure_frequency", "failures_a_year"),
    *("mean_down_time", "mttf_without_repair", "mttf_with_repair", "mean_up_time", "mtbf"),
    *COMPLEMENTS,
    *COMPLEMENTS.values(),
)
_TOO_MANY_NINES = 1e-4  # below this unavailability, an axis of availability could not be read
_TWO_SCALES = 300  # repair times
_FAR_BEYOND = 200  # mission times
_POINTS, _MOST_TICKS = 80, 5
_TIE = 1e-9


class RepairFigure(NamedTuple):
    """One result. `key` names it in JSON. If it cannot be worked out, `value` is None and `refusal` says why."""

    key: str
    label: str
    meaning: str
    value: float | None
    text: str
    refusal: str = ""
    complement: float | None = None  # of a probability, with all its digits


class DowntimeCause(NamedTuple):
    """The fractions of the system's downtime and failures that are due to a part, and to each equal copy of it."""

    names: list[str]
    label: str
    is_group: bool
    is_subsystem: bool  # a group whose members are listed too
    downtime: float
    failures: float


def availability_answer(system: System, unit: str | None, t: float | None) -> str:
    """Give the steady-state availability and the downtime or, if the system ends up failed for good, say so."""
    up, down = float(system.availability()), float(system.unavailability())
    if not up:
        long_run = "falls to 0 in the long run, because some blocks are never repaired."
        if t is None or (now := over_the_mission(system, unit, t, with_first_failure=False)[0]).value is None:
            return f"The availability {long_run}"
        if not now.value:
            return f"The availability at {duration(t, unit or '')} is 0."
        return f"The availability at {duration(t, unit or '')} is {now.text}, but it {long_run}"
    hours = downtime_a_year(system, unit)
    downtime = "" if hours is None else f", which means {written_downtime(hours)} of downtime a year"
    caveat = "".join(f" {note.partition('. ')[0]}." for note in system.availability_notes[:1])
    written = rounded_probability(up, down)
    return f"The steady-state availability is {written}{downtime}.{caveat or _largest_cause(system)}"


def outage_sentence(system: System, unit: str) -> str:
    """Describe a typical outage. There is none if the system stops failing, or if some part can stay down for good."""
    if system.availability_notes or not 0 < system.mtbf < math.inf:
        return ""
    return (
        f"In the long run the system fails once every {rounded(system.mtbf, unit)}, and is then down for "
        f"{rounded(system.mean_down_time, unit)} on average."
    )


def written_downtime(hours: float) -> str:
    """Write a downtime in the unit that suits its size.

    >>> written_downtime(87.66), written_downtime(0.08766), written_downtime(8.766e-15)
    ('87.66 hours', '5.26 minutes', '3.156e-11 seconds')
    """
    if hours >= 1 or not hours:
        return rounded(hours, "hours")
    return rounded(60 * hours, "minutes") if 60 * hours >= 1 else rounded(3600 * hours, "seconds")


def steady_state(system: System, unit: str | None) -> list[RepairFigure]:
    """List the long-run figures. This refuses if the steady state itself cannot be worked out."""
    up, down = float(system.availability()), float(system.unavailability())
    fraction = "the fraction of the time that the system is {} in the long run"
    found = [
        RepairFigure(
            "steady_state",
            "Steady-state availability",
            fraction.format("up"),
            up,
            rounded_probability(up, down),
        ),
        RepairFigure(
            "unavailability", "Unavailability", fraction.format("down"), down, rounded_probability(down, up)
        ),
    ]
    if not up:
        return found
    if (hours := downtime_a_year(system, unit)) is not None:
        meaning = "if the system is needed all the time"
        found.append(
            RepairFigure("downtime_hours_a_year", "Downtime a year", meaning, hours, written_downtime(hours))
        )
    rate = system.failure_frequency
    meaning = "the number of system failures in unit time"
    found.append(
        RepairFigure(
            "failure_frequency", "Failure frequency", meaning, rate, f"{rounded(rate)} {per(unit or UNNAMED)}"
        )
    )
    if unit != "years" and (yearly := failures_a_year(system, unit)) is not None:
        found.append(
            RepairFigure("failures_a_year", "Failures a year", "the same, in a year", yearly, rounded(yearly))
        )
    if rate:
        meaning = "the average length of an outage"
        found.append(
            _time("mean_down_time", "Mean down time (MDT)", meaning, unit, lambda: system.mean_down_time)
        )
    return found


def four_means(system: System, unit: str | None) -> list[RepairFigure]:
    """List the mean times that are easily confused. A system that stops failing has only the first two."""
    first = "from new to the first system failure, if"
    found = [
        _time(
            "mttf_without_repair",
            "MTTF without repair",
            f"{first} nothing is repaired",
            unit,
            lambda: system.mean,
        ),
        _time(
            "mttf_with_repair",
            "Mean time to first failure, with repair",
            f"{first} failed blocks are repaired meanwhile",
            unit,
            lambda: system.mttf_with_repair,
        ),
    ]
    if not system.failure_frequency:
        return found
    return [
        *found,
        _time(
            "mean_up_time",
            "Mean up time (MUT)",
            "from the end of one outage to the start of the next, in the long run",
            unit,
            lambda: system.mean_up_time,
        ),
        _time(
            "mtbf",
            "Mean time between failures (MTBF)",
            "from one system failure to the next: the mean up time plus the mean down time",
            unit,
            lambda: system.mtbf,
        ),
    ]


def over_the_mission(
    system: System, unit: str | None, t: float, with_first_failure: bool = True
) -> list[RepairFigure]:
    """List the figures for a system that is new at time 0 and runs until t."""
    end = duration(t, unit or "")
    point = _chance(
        "point",
        f"Point availability at {end}",
        "the probability that the system is up at that moment",
        lambda: (system.availability(t), system.unavailability(t)),
    )
    if not with_first_failure:
        return [point]
    return [
        point,
        _chance(
            "interval",
            f"Interval availability up to {end}",
            "the fraction of the mission that it is expected to be up",
            lambda: (system.interval_availability(t), system.interval_unavailability(t)),
        ),
        _chance(
            "reliability_with_repair",
            f"Reliability with repair at {end}",
            "the probability of no system failure until then, if failed blocks are repaired",
            lambda: (system.life_with_repair.reliability(t), system.life_with_repair.unreliability(t)),
        ),
    ]


def refusals_of(figures: list[RepairFigure]) -> list[str]:
    return list(dict.fromkeys(figure.refusal for figure in figures if figure.refusal))


def downtime_causes(system: System) -> list[DowntimeCause]:
    """Rank the blocks, Markov groups and subsystems by downtime. There are none if the system stops failing."""
    if not system.failure_frequency:
        return []
    causes, kinds = system.outage_causes, dict[object, dict[str, list[Part]]]()
    for name, cause in causes.items():
        part = system.structure.parts[name]
        if part is not system.structure.top:
            kinds.setdefault(part.expression, {}).setdefault(f"{cause[0]:.9e} {cause[1]:.9e}", []).append(
                part
            )
    found = [
        DowntimeCause(
            [part.name for part in parts],
            parts[0].name if len(sorts) > 1 and is_named(parts[0]) else label_of(parts[0]),
            bool(parts[0].members),
            any(inner.name in causes for inner in inside(parts[0].members)),
            causes[parts[0].name].downtime,
            causes[parts[0].name].failures,
        )
        for sorts in kinds.values()
        for parts in sorts.values()
    ]
    return sorted(found, key=lambda cause: (-float(f"{cause.downtime:.9e}"), -cause.failures))


def availability_chart(system: System, unit: str, t: float) -> Chart:
    """Draw the point availability until it settles. If it has too many nines, draw the unavailability."""
    end = round_up(1.2 * settling_time(system))
    # A system that fails for good may do so only ages after its mission, which would then be lost in the axis.
    if cut_short := not system.availability() and end > _FAR_BEYOND * t > 0:
        end = round_up(2 * t)
    repair = max(block.mttr or 0.0 for block in system.structure.blocks)
    if (
        end > _TWO_SCALES * repair and system.availability()
    ):  # a log axis shows both the repairs and the ageing
        start = round_up(repair / 100)
        times, across = (
            np.geomspace(start, end, 2 * _POINTS),
            replace(time_axis((start, end), unit), log=True, ticks=_decades(start, end)),
        )
    else:
        times, across = end * np.linspace(0, 1, 2 * _POINTS) ** 2, time_axis((0, end), unit)
    down, steady = np.asarray(system.unavailability(times)), float(system.unavailability())
    worst = max(float(down.max()), 0.0 if cut_short else steady)
    noun, function = (
        ("unavailability", system.unavailability)
        if worst < _TOO_MANY_NINES
        else ("availability", system.availability)
    )
    span = (
        (0, 1.15 * worst or 1) if noun == "unavailability" else (max(1 - 1.15 * worst, 0), 1 + 0.03 * worst)
    )
    marks: list[Mark] = [Line(times, function(times), weight=1.5)]
    if not cut_short:
        marks.append(Line(times[[0, -1]], [function()] * 2, "Steady state", "grey", "dash", 0.8))
    if times[0] <= t <= end:
        marks.append(Points([t], [function(t)], "Mission time", "orange", size=1.3))
    caption = "The system is new at time 0." + " It has settled before the mission ends." * (t > end)
    caption += " Its steady state lies far beyond this axis." * cut_short
    return Chart(f"Point {noun}", across, Axis(noun.capitalize(), span), marks, caption, "Over time")


def plain_refusal(refusal: ReliaError) -> str:
    """Give a refusal as a sentence. Its line number is left out, since the model has no mistake there."""
    return refusal.problem if isinstance(refusal, ModelError) else str(refusal)


def no_availability(refusal: ReliaError) -> str:
    return f"The availability cannot be given. {plain_refusal(refusal)}"


def _decades(start: float, end: float) -> list[tuple[float, str]]:
    """Label a few powers of ten, as other axes write their numbers."""
    powers = range(math.ceil(math.log10(start)), math.floor(math.log10(end)) + 1)
    return [(10.0**power, number(10.0**power)) for power in powers[:: 1 + len(powers) // _MOST_TICKS]]


def _largest_cause(system: System) -> str:
    """Name the stage that causes most downtime, if there is just one."""
    stages = stages_of(system)
    if (
        len(stages) < 2
        or not system.failure_frequency
        or not all(s.name in system.outage_causes for s in stages)
    ):
        return ""
    fractions = {stage: system.outage_causes[stage.name].downtime for stage in stages}
    most = max(fractions.values())
    tied = [stage for stage, fraction in fractions.items() if fraction >= most * (1 - _TIE)]
    return f" The largest cause of downtime is {label_of(tied[0]):.80}, with {percent(most)}." * (
        len(tied) == 1
    )


def _time(key: str, label: str, meaning: str, unit: str | None, find: Callable[[], float]) -> RepairFigure:
    try:
        value = find()
    except ReliaError as refusal:
        return RepairFigure(key, label, meaning, None, NOT_AVAILABLE, plain_refusal(refusal))
    return RepairFigure(key, label, meaning, value, rounded(value, unit or ""))


def _chance(key: str, label: str, meaning: str, find: Callable[[], tuple[Values, Values]]) -> RepairFigure:
    try:
        up, down = map(float, find())
    except ReliaError as refusal:
        return RepairFigure(key, label, meaning, None, NOT_AVAILABLE, plain_refusal(refusal))
    return RepairFigure(key, label, meaning, up, rounded_probability(up, down), complement=down)
