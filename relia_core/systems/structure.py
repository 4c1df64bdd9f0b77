"""The structure of a reliability block diagram: its physical blocks, and the groups that join them.

This is the model after every `n * x` in its text has been expanded into n separate parts.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from relia_core.caching import cached_property
from relia_core.errors import ReliaError, did_you_mean
from relia_core.lifetimes import Lifetime
from relia_core.systems.language.syntax import Arrow, Call, Copies, Expression, Number, ParsedModel


class NetworkLink(NamedTuple):
    """One link (edge) of a network.

    Attributes:
        source: The junction at which the link starts.
        target: The junction at which it ends.
        two_way: Whether it can be followed in both directions.
        member: The position of its block among the network's members, or None for a link that never fails.
        arrow: The link as it is written in the model.

    >>> from relia_core import System
    >>> network = System.parse("system = network(in -> x: 0.9, x -- out)").structure.top
    >>> [link[:4] for link in network.links]
    [('in', 'x', False, 0), ('x', 'out', True, None)]
    """

    source: str
    target: str
    two_way: bool
    member: int | None
    arrow: Arrow


@dataclass(eq=False, slots=True)
class Part:
    r"""One physical block, or one group of parts. Treat it as read-only.

    A shared part (a mirrored block) is the same object in every group that has it as a member.

    Attributes:
        name: A unique name: "pump", "pump[2]" for a copy, or "block 1" and "series 1" where the text gives
            none.
        kind: One of "block", "series", "parallel", "k_of_n", "standby", "load_sharing" and "network".
        expression: The piece of the model that says what the part is.
        definition: The name under which that piece is defined, if it has one.
        copied_by: The nearest `n * x` that made this part or a group around it, if there is one.
        lifetime: A block's lifetime distribution. It is None for a group.
        members: The parts that a group joins.
        uses: For each member, the argument that brought it in. The copies made by `3 * x` have the same one.
        k: The number of members that must work, in a series, parallel, k-out-of-n or load-sharing group.
        links: The links of a network.
        switch: The probability that a standby group's switch works on each demand.
        dormancy: How fast a waiting spare ages, from 0 (cold standby) to 1 (hot standby).
        depth: How deeply groups are nested in this part. It is 0 for a block.
        repair_rate: The rate μ = 1 / MTTR at which a block is repaired. It is 0 if the block is not repairable.
        crews: How many of a group's members can be under repair at once, or None if all can.
        common_cause: The fraction β of its members' failure rate that fails them all together.
        exponent: With w of n members working under load sharing, each fails (n / w)^exponent times as fast.

    >>> from relia_core import System
    >>> group = System.parse("pump = 0.9\nsystem = k_of_n(2, 3 * pump)").structure.top
    >>> group.kind, group.k, [member.name for member in group.members]
    ('k_of_n', 2, ['pump[1]', 'pump[2]', 'pump[3]'])
    """

    name: str
    kind: str
    expression: Number | Call = field(repr=False)
    definition: str | None = None
    copied_by: Copies | None = field(default=None, repr=False)
    lifetime: Lifetime | None = None
    members: tuple[Part, ...] = field(default=(), repr=False)
    uses: tuple[Expression, ...] = field(default=(), repr=False)
    k: int = 0  # how many members must work, in a series, parallel or k-out-of-n group
    links: tuple[NetworkLink, ...] = field(default=(), repr=False)
    switch: float = 1.0
    dormancy: float = 0.0
    depth: int = 0
    repair_rate: float = 0.0
    crews: int | None = None
    common_cause: float = 0.0
    exponent: float = 0.0

    @property
    def mttr(self) -> float | None:
        """A block's mean time to repair, or None if it is not repairable."""
        return 1 / self.repair_rate if self.repair_rate else None

    @property
    def is_unit(self) -> bool:
        """Whether the groups around this part treat it as a single lifetime.

        That is so for a block, and for a group whose members do not fail independently: one with standby, load
        sharing or a common cause.
        """
        return self.kind in ("block", "standby") or self.is_dependent

    @property
    def is_dependent(self) -> bool:
        """Whether this is a group whose members share a load or a common cause of failure."""
        return self.kind == "load_sharing" or self.common_cause > 0


@dataclass(frozen=True, eq=False)
class Structure:
    r"""All the blocks and groups of a reliability block diagram.

    Attributes:
        model: The parsed text that the structure was built from.
        parts: Every part by its name. Members come before their groups, so the whole system is last.

    >>> from relia_core import System
    >>> structure = System.parse("pump = 0.9\nsystem = parallel(2 * pump)").structure
    >>> list(structure.parts)
    ['pump[1]', 'pump[2]', 'system']
    """

    model: ParsedModel
    parts: dict[str, Part]

    @property
    def top(self) -> Part:
        """The part that is the whole system."""
        return next(reversed(self.parts.values()))

    @cached_property
    def blocks(self) -> tuple[Part, ...]:
        """The blocks, without the groups."""
        return tuple(part for part in self.parts.values() if part.kind == "block")

    @cached_property
    def use_counts(self) -> Counter[str]:
        """The number of places in which each part is a member, by its name."""
        return Counter(member.name for part in self.parts.values() for member in part.members)

    @cached_property
    def shared(self) -> frozenset[str]:
        """The names of the parts that are used in more than one place, and of everything inside them."""
        twice = [self.parts[name] for name, count in self.use_counts.items() if count > 1]
        return frozenset(part.name for part in inside(twice))

    def part(self, name: str) -> Part:
        """Look up a block or group, and suggest a similar name if there is no such part.

        Args:
            name: The part's name, such as "pump" or "pump[2]".
        """
        if name in self.parts:
            return self.parts[name]
        hint = did_you_mean(str(name), self.parts) or f" Give a name such as '{next(iter(self.parts))}'."
        raise ReliaError(f"The system has no block or group called '{name}'.{hint}")

    def named(self, name: str) -> list[Part]:
        r"""Find the part with this name or, failing that, all the copies of the definition with this name.

        Args:
            name: The name of a part or of a definition.

        >>> from relia_core import System
        >>> structure = System.parse("pump = 0.9\nsystem = parallel(2 * pump)").structure
        >>> [part.name for part in structure.named("pump")]
        ['pump[1]', 'pump[2]']
        """
        if name in self.parts:
            return [self.parts[name]]
        return [part for part in self.parts.values() if part.definition == name] or [self.part(name)]

    def of(self, top: Part) -> Structure:
        """Make the structure of one subsystem on its own.

        Args:
            top: The part that becomes the whole system.
        """
        return Structure(self.model, {part.name: part for part in inside([top])})


def inside(tops: Iterable[Part], into_standby: bool = True) -> list[Part]:
    """List these parts and everything inside them, once each, with members before their groups.

    Without `into_standby`, a group that is a unit, such as a standby group, is listed but its members are not.
    """
    found: dict[Part, None] = {}
    waiting = [(top, False) for top in tops][::-1]
    while waiting:
        part, opened = waiting.pop()
        if opened or not part.members or (part.is_unit and not into_standby):
            found[part] = None
        elif part not in found:
            waiting += [(part, True), *((member, False) for member in reversed(part.members))]
    return list(found)
