"""Warnings about things that a model is allowed to say, but that its author may not have meant."""

from collections import Counter
from collections.abc import Iterator

from relia_core.formatting import percent
from relia_core.lifetimes import HazardModel
from relia_core.systems.language.functions import lent_names
from relia_core.systems.language.plausibility import implausible_values
from relia_core.systems.language.semantic_checks import TOP
from relia_core.systems.language.syntax import Name, Notice, ParsedModel, walk, written
from relia_core.systems.network_graph import on_a_path
from relia_core.systems.structure import Part, Structure

_NOTICEABLE = 1e-4  # a smaller probability of a negative life does not show in a four-digit reliability


def notices_of(structure: Structure) -> tuple[Notice, ...]:
    """Collect the warnings about a structure, in the order of its text."""
    found = [
        *_about_definitions(structure.model),
        *_copied_and_used(structure),
        *implausible_values(structure),
    ]
    for part in {part.expression: part for part in reversed(structure.parts.values())}.values():
        found += [*_repeats(part), *_irrelevant_links(part), *_odd_life(part)]
    return tuple(sorted(found, key=lambda notice: notice.span))


def _about_definitions(model: ParsedModel) -> Iterator[Notice]:
    """Warn of a definition that is never used, or that is only a second name for another."""
    used, waiting = {TOP}, [TOP]
    while waiting:
        uses = list(walk(model.definitions[waiting.pop()].value))
        uses += [name for use in uses for name in lent_names(model, use)]
        names = {use.text for use in uses if isinstance(use, Name)}
        waiting += names - used
        used |= names
    for name, definition in model.definitions.items():
        if name not in used:
            yield Notice(f"{written(name)} is not part of the system.", definition.name.span)
        elif isinstance(definition.value, Name) and name != TOP:
            other = written(definition.value.text)
            yield Notice(
                f"{written(name)} is another name for {other}, so the two are one. "
                f"For a separate one of the same kind, write 1 * {other}.",
                definition.span,
            )


def _copied_and_used(structure: Structure) -> Iterator[Notice]:
    """Warn of a definition that is used directly and is also copied."""
    copies = {part.definition: part.copied_by for part in structure.parts.values() if part.copied_by}
    for part in structure.parts.values():
        if part.definition and not part.copied_by and part.definition in copies:
            name = written(part.definition)
            yield Notice(
                f"{name} is used itself and is also copied. The copies are separate from it, and add to it.",
                copies[part.definition].span,
            )


def _repeats(group: Part) -> Iterator[Notice]:
    """Warn of one physical part that appears several times in the same group."""
    last_use = dict(zip(group.members, group.uses, strict=True))
    for member, count in Counter(group.members).items():
        if count > 1:
            name = written(member.definition or member.name)
            copies = f"1 * {name} on each link" if group.links else f"{count} * {name}"
            yield Notice(
                f"{name} appears {count} times in this group, but it is one physical "
                f"{'block' if member.kind == 'block' else 'group'}. For separate ones, write {copies}.",
                last_use[member].span,
            )


def _irrelevant_links(network: Part) -> Iterator[Notice]:
    """Warn of a link that is on no path through its network."""
    useful = set(on_a_path(network.links)) if network.links else set()
    for position, link in enumerate(network.links):
        if position not in useful:
            yield Notice(
                f"The link from {link.source} to {link.target} is on no path from in to out. "
                "Check its names and its direction.",
                link.arrow.span,
            )


def _odd_life(block: Part) -> Iterator[Notice]:
    """Warn of a lifetime that can be negative, and pass on any notes about a hazard formula."""
    life, name = block.lifetime, written(block.definition) if block.definition else "This block"
    if life and life.support[0] < 0 and (early := life.unreliability(0.0)) > _NOTICEABLE:
        yield Notice(
            f"{name} gives a probability of {percent(early)} to negative times, which count as failures at time 0.",
            block.expression.span,
        )
    for note in life.notes if isinstance(life, HazardModel) else ():
        yield Notice(f"{name}: {note}", block.expression.span)
