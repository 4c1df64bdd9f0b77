"""Names for blocks and groups that a reader will recognise, also where the model gives a group no name."""

import math

from relia_core.formatting import counted, word_list
from relia_core.systems.language.semantic_checks import TOP
from relia_core.systems.structure import Part

_MOST_MEMBERS_NAMED = 3
_LARGEST_COUNT = 10**15


def kind_name(part: Part) -> str:
    """Return the name that stands for a part and all its copies: its definition's, or else its own."""
    return part.definition if is_named(part) and part.definition else part.name


def is_named(part: Part) -> bool:
    return part.definition not in (None, TOP)


def single_point_label(part: Part) -> str:
    """Name a single point of failure. A group is one only through its common cause."""
    return f"the common cause in {label_of(part)}" if part.members else part.name


def spoken_name(part: Part) -> str:
    """Name one part in a sentence: by the name that the model gives it or, for a group with none, by its members."""
    return label_of(part) if part.members and not is_named(part) else part.name


def written_count(count: int, noun: str) -> str:
    """Write a count of sets, which may be too large even for a float.

    >>> written_count(4, "set"), written_count(10**400, "set")
    ('4 sets', 'about 10^400 sets')
    """
    return counted(count, noun) if count < _LARGEST_COUNT else f"about 10^{math.log10(count):.0f} {noun}s"


def with_copies(label: str, count: int) -> str:
    return f"{label}, each of {count:,}" if count > 1 else label


def label_of(part: Part) -> str:
    r"""Name a part and its copies. A group that has no name is described by its members.

    >>> from relia_core import System
    >>> model = "a = 0.9\nb = 0.8\nc = 0.7\nsystem = series(k_of_n(2, 3 * a), parallel(b, c), parallel(2 * 0.9))"
    >>> [label_of(part) for part in System.parse(model).structure.top.members]
    ['a (2 out of 3)', 'b and c (in parallel)', 'parallel 2 (block 1 and block 2)']
    """
    kinds = list(dict.fromkeys(map(kind_name, part.members)))
    if is_named(part) or not kinds:
        return kind_name(part)
    if len(kinds) > _MOST_MEMBERS_NAMED or not all(map(is_named, part.members)):
        says_enough = part.is_unit or part.definition == TOP
        return part.name if says_enough else f"{part.name} ({word_list(_first_names(part))})"
    members, count = word_list(kinds), len(part.members)
    if part.kind in ("k_of_n", "load_sharing"):
        return f"{members} ({part.k:,} out of {count:,}{', sharing a load' * (part.kind == 'load_sharing')})"
    how = "in a network" if part.kind == "network" else f"in {part.kind}"
    return f"{members} ({f'{count:,} ' * (count > len(kinds))}{how})"


def _first_names(group: Part) -> list[str]:
    """List the first few names that the diagram shows inside a group, so that a reader can find it there."""
    names, waiting = dict[str, None](), [*reversed(group.members)]
    while waiting and len(names) <= _MOST_MEMBERS_NAMED:
        part = waiting.pop()
        if part.members and not is_named(part):
            waiting += reversed(part.members)
        else:
            names[kind_name(part)] = None
    return [*names] if len(names) <= _MOST_MEMBERS_NAMED else [*[*names][:2], "others"]
