"""A system given by a reliability block diagram (RBD), and the questions that it answers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, as_number
from relia_core.budget import working_on
from relia_core.caching import cached_property
from relia_core.errors import ReliaError
from relia_core.lifetimes import Lifetime
from relia_core.lifetimes.base import Values
from relia_core.lifetimes.derived.fixed import DEAD, Fixed
from relia_core.numerics.log_probability import failed
from relia_core.systems.analysis.cut_sets import minimal_sets
from relia_core.systems.analysis.importance import Importance, sensitivities
from relia_core.systems.analysis.notices import notices_of
from relia_core.systems.analysis.working_paths import Paths, working_paths
from relia_core.systems.evaluation.block_lifetime import life_of
from relia_core.systems.evaluation.inner_groups import inner_cumulative_hazards
from relia_core.systems.language.expansion import expand
from relia_core.systems.language.parser import parse_model
from relia_core.systems.language.syntax import Notice
from relia_core.systems.structure import Part, Structure, inside
from relia_core.systems.with_repair import WithRepair, checked_times

_TIE = 1e-9  # gains that differ by less than this fraction differ only by rounding


class Chance(NamedTuple):
    """A reliability together with its unreliability.

    Both are kept because subtracting one from 1 would lose the digits of the other when that is tiny.

    Attributes:
        reliability: R, the probability of working.
        unreliability: F = 1 - R, the probability of having failed.

    >>> chance = System.parse("system = parallel(20 * 0.9)").chances()["system"]
    >>> print(chance.reliability, f"{chance.unreliability:.6g}")
    1.0 1e-20
    """

    reliability: Values
    unreliability: Values


class System(WithRepair):
    """A reliability block diagram. Make one with `System.parse`.

    A system is a `Lifetime`, so it has a hazard rate, a mean time to failure, quantiles and so on. If every
    block has a fixed reliability, the time may be left out. Importance measures and minimal sets are about
    units, where a unit is a block or a whole group with standby, load sharing or a common cause.

    As a lifetime, a system is never repaired. `availability` and the other members of `WithRepair` take repair
    into account.

    Args:
        structure: The blocks and groups.
        replaced: Lifetimes to use in place of those in the model's text, by the names of units.

    >>> plant = System.parse('''
    ...     supply = 0.99
    ...     pump = exponential(mean=1000)
    ...     system = series(supply, parallel(2 * pump))
    ... ''')
    >>> round(plant.reliability(100), 6), round(plant.mean, 6), plant.single_points_of_failure()
    (0.981035, 1485.0, ['supply'])

    The textbook's formulas give the same reliability and mean time to failure:

    >>> pump = math.exp(-100 / 1000)
    >>> round(0.99 * (1 - (1 - pump) ** 2), 6), round(0.99 * (1000 + 1000 / 2), 6)
    (0.981035, 1485.0)
    """

    def __init__(self, structure: Structure, replaced: Mapping[str, Lifetime] | None = None) -> None:
        super().__init__(structure.top, replaced)
        self._set(structure=structure, _replaced=dict(replaced or {}))

    @classmethod
    def parse(cls, text: str) -> System:
        """Make a system from a model's text. A mistake in the text raises a `ModelError`.

        Args:
            text: A model in the language of docs/model-language.md.

        >>> round(System.parse("system = series(0.9, 0.8)").reliability(), 12)
        0.72
        """
        with working_on("reading the model", "Use fewer blocks"):
            return cls(expand(parse_model(text)))

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """Warnings about things that the model is allowed to say, but that its author may not have meant."""
        return notices_of(self.structure)

    @property
    def unit(self) -> str | None:
        """The unit of time that the model's `@unit` line gives, such as "hours", or None if it has none."""
        return self.structure.model.unit

    @property
    def mission(self) -> float | None:
        """The mission time that the model's `@mission` line gives, or None. It is used where a time is left out."""
        return self.structure.model.mission

    @cached_property
    def is_fixed(self) -> bool:
        """Whether every block has a fixed reliability, so that time plays no part."""
        return all(isinstance(self.life_of(block.name), Fixed) for block in self.structure.blocks)

    def reliability(self, t: ArrayLike | None = None) -> Values:
        """Calculate R(t), the probability that the system still works at time t.

        Args:
            t: A time or an array of times. It may be left out if every block is fixed.

        >>> round(System.parse("system = parallel(0.9, 0.8)").reliability(), 12), 1 - 0.1 * 0.2
        (0.98, 0.98)
        """
        return super().reliability(self.mission_time(t) if t is None else t)

    def unreliability(self, t: ArrayLike | None = None) -> Values:
        """Calculate F(t) = 1 - R(t), keeping its digits however small it is.

        Args:
            t: A time or an array of times. It may be left out if every block is fixed.

        >>> f"{System.parse('system = parallel(20 * 0.9)').unreliability():.6g}"
        '1e-20'
        """
        return super().unreliability(self.mission_time(t) if t is None else t)

    def mission_time(self, t: float | None) -> float:
        """Check a mission time, and return it as a float.

        Args:
            t: A time of 0 or more. None gives the model's `@mission`, or else 0 if every block is fixed.
        """
        t = self.mission if t is None else t
        if t is None and not self.is_fixed:
            raise ReliaError("This system has blocks that age, so it needs a time. Give one, such as 1000.")
        return float(checked_times(as_number(0.0 if t is None else t, "The time")))

    # The blocks and groups

    def life_of(self, name: str) -> Lifetime:
        r"""Return the lifetime of one block or group, as if it ran on its own from time 0.

        Args:
            name: The name of the block or group.

        >>> System.parse("pump = exponential(mean=1000)\nsystem = standby(2 * pump)").life_of("pump[2]").mean
        1000.0
        """
        if name not in self._part_lives:
            self._part_lives[name] = life_of(self.structure.part(name), self._replaced)
        return self._part_lives[name]

    def chances(self, t: ArrayLike | None = None) -> dict[str, Chance]:
        r"""Calculate the reliability and unreliability of every block and group, as `life_of` would give them.

        Args:
            t: A time or an array of times. It may be left out if every block is fixed.

        >>> chances = System.parse("pumps = parallel(2 * 0.9)\nsystem = series(0.95, pumps)").chances()
        >>> round(chances["pumps"].reliability, 12), round(chances["system"].reliability, 12)
        (0.99, 0.9405)
        """
        times = checked_times(self.mission_time(t) if t is None else t)
        known = [*self.plan.units.tolist(), *(step.row for step in self.plan.steps)]
        planned = self._cum_hazards_at(times.ravel())
        cum_hazards = {self.rows[row].name: planned[row] for row in known}
        inner = inner_cumulative_hazards(self.rows, self.plan, planned)
        cum_hazards |= {self.rows[row].name: values for row, values in inner.items()}
        others = {name: self.life_of(name) for name in self.structure.parts if name not in cum_hazards}
        of_life = {life: life.cumulative_hazard(times.ravel()) for life in set(others.values())}
        cum_hazards |= {name: of_life[life] for name, life in others.items()}
        table = np.array([cum_hazards[name] for name in self.structure.parts]).reshape(
            len(cum_hazards), *times.shape
        )
        up, down = (side if times.ndim else side.tolist() for side in (np.exp(-table), failed(table)))
        return dict(zip(self.structure.parts, map(Chance, up, down), strict=True))

    # Importance measures, cut sets and path sets

    def importance(self, t: float | None = None) -> Importance:
        r"""Calculate the importance measures of every unit. `Importance` gives their formulas.

        Args:
            t: The mission time. It may be left out if every block is fixed.

        >>> importance = System.parse("a = 0.9\nb = 0.8\nsystem = series(a, b)").importance()
        >>> round(importance["birnbaum"]["a"], 12)
        0.8
        """
        return Importance(self.plan, self._mission_cum_hazards(t), [unit.name for unit in self._units])

    def weakest(self, t: float | None = None) -> str | None:
        r"""Name the unit that would add most to the system's reliability if it were made perfect.

        That gain is the improvement potential: the unit's Birnbaum importance times its unreliability. A tie
        goes to the less reliable unit. The result is None if no unit would add anything.

        Args:
            t: The mission time. It may be left out if every block is fixed.

        >>> System.parse("a = 0.9\nb = 0.8\nsystem = series(a, b)").weakest()
        'b'
        """
        return next(iter(self.weakest_units(t)), None)

    def weakest_units(self, t: float | None = None) -> list[str]:
        r"""Name the weakest unit (see `weakest`), and any others that are just as weak.

        Args:
            t: The mission time. It may be left out if every block is fixed.

        >>> System.parse("u = 0.9\nsystem = series(0.99, 2 * u)").weakest_units()
        ['u[1]', 'u[2]']
        """
        cum_hazards, units = self._mission_cum_hazards(t), self.plan.units
        own = cum_hazards[units, 0]
        gain = sensitivities(self.plan, cum_hazards)[0][units] * failed(own)
        if not gain.any():
            return []
        own = np.where(gain >= gain.max() * (1 - _TIE), own, -1)
        return [self._units[at].name for at in np.flatnonzero(own == own.max())]

    def single_points_of_failure(self) -> list[str]:
        r"""Name the blocks whose failure alone makes the system fail.

        A common cause fails a whole group at once, so such a group is named too if the system cannot do without it.

        >>> System.parse("a = 0.9\nsystem = series(a, parallel(2 * 0.8))").single_points_of_failure()
        ['a']
        """
        cum_hazards = self.plan.cumulative_hazards(
            np.array([math.inf if self._is_dead(u) else 0.0 for u in self._units])[:, None]
        )
        # With each unit certain to work or certain to have failed, Birnbaum importance is either 0 or 1.
        birnbaum = sensitivities(self.plan, cum_hazards)[0][self.plan.units]
        found = []
        for unit in (unit for unit, chance in zip(self._units, birnbaum, strict=True) if chance > 0.5):
            if unit.kind == "block":
                found += [] if self._is_dead(unit) else [unit.name]
            elif unit.kind != "standby":
                names = [member.name for member in unit.members if not self._is_dead(member)]
                found += [unit.name] * (unit.common_cause > 0 and len(names) >= unit.k) + names * (
                    len(names) == unit.k
                )
            elif unit.common_cause and (running := self._able_to_run(unit)):
                found += [unit.name] + [running[0].name] * (len(running) == 1)
            elif len(left := self._able_to_run(unit)) == 1:
                found += System(self.structure.of(left[0]), self._replaced).single_points_of_failure()
        return found

    def minimal_cut_sets(self) -> list[frozenset[str]]:
        r"""List the minimal cut sets, smallest first.

        A cut set is a set of units whose joint failure makes the system fail. It is minimal if it stops being
        a cut set when any one unit is taken out of it.

        >>> system = System.parse("a = 0.9\nb = 0.8\nc = 0.7\nsystem = series(a, parallel(b, c))")
        >>> [sorted(cut) for cut in system.minimal_cut_sets()]
        [['a'], ['b', 'c']]
        """
        return minimal_sets(self.plan, [part.name for part in self.rows], cuts=True)

    def minimal_path_sets(self) -> list[frozenset[str]]:
        r"""List the minimal path sets (tie sets), smallest first.

        A path set is a set of units that keep the system working if they all work. It is minimal if it stops
        being a path set when any one unit is taken out of it.

        >>> system = System.parse("a = 0.9\nb = 0.8\nc = 0.7\nsystem = series(a, parallel(b, c))")
        >>> [sorted(path) for path in system.minimal_path_sets()]
        [['a', 'b'], ['a', 'c']]
        """
        return minimal_sets(self.plan, [part.name for part in self.rows], cuts=False)

    # Changed copies of the system

    def replacing(self, lives: Mapping[str, Lifetime]) -> System:
        r"""Make a copy of this system in which some units have other lifetimes, such as fitted ones.

        Args:
            lives: The new lifetimes, by the units' names. The name of a definition stands for all its copies.

        >>> system = System.parse("pump = 0.5\nsystem = parallel(2 * pump)")
        >>> round(system.replacing({"pump": Fixed(reliability=0.9)}).reliability(), 12)
        0.99
        """
        replaced = dict(self._replaced)
        for name, life in lives.items():
            parts = self.structure.named(name)
            if not isinstance(life, Lifetime) or not all(part.is_unit for part in parts):
                raise ReliaError(
                    f"'{name}' cannot be replaced by {life!r:.40}. Name a block or a standby group, "
                    "and give it a lifetime such as Weibull(eta=1000, beta=2)."
                )
            replaced |= {part.name: life for part in parts}
        return System(self.structure, replaced)

    def with_failed(self, names: str | Iterable[str]) -> System:
        r"""Make a copy of this system in which some blocks have failed at time 0.

        Args:
            names: One name or several. The name of a group stands for every block in it.

        >>> round(System.parse("a = 0.9\nb = 0.8\nsystem = parallel(a, b)").with_failed("a").reliability(), 12)
        0.8
        """
        names = [names] if isinstance(names, str) else names
        parts = inside(part for name in names for part in self.structure.named(name))
        return self.replacing({part.name: DEAD for part in parts if part.kind == "block"})

    @cached_property
    def paths(self) -> Paths:
        """The working paths, supposing that every block works except those that have failed at time 0."""
        parts = self.structure.parts.items()
        dead = [name for name, part in parts if self._replaced.get(name, part.lifetime) == DEAD]
        return working_paths(self.structure, dead)

    @cached_property
    def _part_lives(self) -> dict[str, Lifetime]:
        return {}

    @cached_property
    def _units(self) -> list[Part]:
        return [self.rows[row] for row in self.plan.units]

    def _mission_cum_hazards(self, t: float | None) -> Array:
        return self._cum_hazards_at(np.array([self.mission_time(t)]))

    def _is_dead(self, part: Part) -> bool:
        return part.name in self.paths.down

    def _able_to_run(self, standby: Part) -> list[Part]:
        """List the members of a standby group that have not failed and that its switch can reach."""
        return [m for m in standby.members[: None if standby.switch else 1] if not self._is_dead(m)]

    def __eq__(self, other: object) -> bool:
        return self is other  # two systems with the same lifetime may still name their blocks differently

    def __hash__(self) -> int:
        return id(self)

    def __repr__(self) -> str:
        parsed = f"System.parse({self.structure.model.text!r})"
        return f"{parsed}.replacing({self._replaced!r})" if self._replaced else parsed
