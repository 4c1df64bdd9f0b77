"""A design's answer in sentences and key numbers, for the page, the report and the command line."""

from collections.abc import Sequence
from dataclasses import replace

from relia_core import ReliaError
from relia_core.formatting import duration, per, word_list
from relia_core.scenes import Readout
from relia_core.systems.analysis.labels import spoken_name
from relia_ui.system.availability import availability_answer
from relia_ui.system.cached_results import CachedDesign
from relia_ui.system.diagram import written_chance
from relia_ui.system.diagram.shapes import shortened

MTTF = "Mean time to failure (MTTF)"
MTTF_WITHOUT_REPAIR = "MTTF without repair"
B10_LIFE = "B10 life (design life at 90% reliability)"
_MOST_NAMED = 4


def intact_answer(design: CachedDesign, unit: str, t: float) -> str:
    """Answer for a design in which no block has been failed by hand."""
    reliability = f"{at_time(design, unit, t)} is {written_chance(design.chance(t))}"
    if design.system.is_repairable:
        try:
            with_repair = availability_answer(design.system, unit, t)
        except ReliaError:
            with_repair = "The availability cannot be worked out exactly for this model."
        return f"{with_repair} Without repair, the reliability{reliability}."
    return f"The system's reliability{reliability}.{about_the_weakest(design, t)}"


def key_numbers(design: CachedDesign, unit: str, t: float) -> list[Readout]:
    system, (up, down) = design.system, map(float, design.chance(t))
    found = [Readout.probability(reliability_term(design).capitalize(), up, down)]
    if not system.is_repairable:
        found.append(Readout.probability("Unreliability", down, up))
    if system.is_repairable and system.paths.works:
        found = [
            *availability_numbers(design, unit, t),
            *found,
            Readout.of(MTTF_WITHOUT_REPAIR, system.mean, unit),
        ]
    elif not system.is_fixed and system.paths.works:
        found += [
            Readout.of(MTTF, system.mean, unit),
            Readout.of(B10_LIFE, design.b10, unit),
            replace(Readout.of("Hazard rate", design.at(t).hazard), unit=per(unit)),
        ]
    if system.paths.works:
        found.append(Readout("Single points of failure", listed(design.single_point_labels, 3, 60) or "none"))
    return found


def availability_numbers(design: CachedDesign, unit: str, t: float) -> list[Readout]:
    """Give the steady state or, if that is 0 because the system fails for good, the availability at time t."""
    system = design.system
    try:
        when = None if system.availability() else t
        up, down = float(system.availability(when)), float(system.unavailability(when))
    except ReliaError:
        return []
    label = "Steady-state availability" if when is None else f"Availability{at_time(design, unit, t)}"
    found = [Readout.probability(label, up, down), Readout.probability("Unavailability", down, up)]
    return [*found, Readout.of("MTBF", system.mtbf, unit)] if system.failure_frequency else found


def pinned_number(design: CachedDesign, pinned: CachedDesign, unit: str, t: float) -> Readout:
    """Give the pinned design's figure that answers to the first of a design's key numbers."""
    reliability = Readout.probability("Pinned design", *map(float, pinned.chance(t)))
    if not (design.system.is_repairable or pinned.system.is_repairable):
        return reliability
    both_repaired = design.system.is_repairable and pinned.system.is_repairable
    if both_repaired and (found := availability_numbers(pinned, unit, t)):
        return replace(found[0], label=f"Pinned design: {found[0].label.lower()}")
    return replace(reliability, label="Pinned design: reliability without repair")


def reliability_term(design: CachedDesign) -> str:
    return "reliability without repair" if design.system.is_repairable else "reliability"


def at_time(design: CachedDesign, unit: str, t: float) -> str:
    return "" if design.system.is_fixed else f" at {duration(t, unit)}"


def weakest_names(design: CachedDesign, t: float) -> list[str]:
    """Name the weakest units, or none if all the units are equally weak."""
    names = design.at(t).weakest
    return names if len(names) < len(design.system.plan.units) else []


def about_the_weakest(design: CachedDesign, t: float) -> str:
    """Name the weakest block and, if it matters more than any one block, the weakest subsystem."""
    moment, clauses = design.at(t), []
    if subsystem := moment.weakest_subsystem:
        each = " each" * (len(subsystem.names) > 1)
        own = written_chance(moment.chances[subsystem.names[0]])
        clauses.append(
            f"weakest subsystem is {shortened(subsystem.label, 60)},{each} with a reliability of {own}"
        )
    if names := weakest_names(design, t):
        noun = "block" if design.structure.parts[names[0]].kind == "block" else "part"
        clauses.append(f"weakest {noun}{' is' if len(names) == 1 else 's are'} {spoken(design, names)}")
    return f" The {', and the '.join(clauses)}." if clauses else ""


def spoken(design: CachedDesign, names: Sequence[str]) -> str:
    """List some parts in a sentence. Groups are described by their members, if that tells them apart."""
    labels = [spoken_name(design.structure.parts[name]) for name in names]
    return listed(labels if len(set(labels)) == len(labels) else names, longest=60)


def listed(names: Sequence[str], most: int = _MOST_NAMED, longest: int = 40) -> str:
    """Join names for use in a sentence, cutting a long list short.

    >>> listed(["a", "b"]), listed(list("abcdef"))
    ('a and b', 'a, b, c and 3 more')
    """
    shown = [shortened(name, longest) for name in names[:most]]
    if len(names) > most:
        shown[-1] = f"{len(names) - most + 1:,} more"
    return word_list(shown)
