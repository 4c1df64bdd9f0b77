"""Estimating the memory that an object keeps alive."""

import gc
import sys
from collections.abc import Iterable
from types import FunctionType, ModuleType
from typing import NamedTuple

import numpy as np

from relia_core.caching import Memo

_LONG, _SAMPLE = 200, 24  # of a collection longer than the first, about the second are measured for the rest
_SHARED = (type, ModuleType, FunctionType)  # the program itself


class Footprint(NamedTuple):
    """A size in bytes, and the stores of results inside it, which could be emptied and worked out again."""

    size: int
    memos: list[Memo]


def footprint(things: Iterable[object]) -> Footprint:
    """Add up everything that the things refer to, counting each object once.

    >>> times = np.zeros(1_000_000)
    >>> footprint([times, times[::2], {"again": times}]).size // 1_000_000
    8
    """
    size, memos, seen, waiting = 0.0, [], set(), [(thing, 1.0) for thing in things]
    while waiting:
        thing, weight = waiting.pop()
        if id(thing) in seen or isinstance(thing, _SHARED):
            continue
        seen.add(id(thing))
        size += weight * sys.getsizeof(thing)
        if isinstance(thing, np.ndarray):
            if thing.base is not None:  # a view, whose own size leaves out the numbers
                waiting.append((thing.base, weight))
            if thing.dtype != object or isinstance(thing.base, np.ndarray):
                continue
            count, members = thing.size, thing.flat[:: _stride(thing.size)].tolist()
        else:
            if isinstance(thing, Memo):
                memos.append(thing)
            every = gc.get_referents(thing)
            count, members = len(every), every[:: _stride(len(every))]
        waiting += [(member, weight * count / len(members)) for member in members]
    return Footprint(round(size), memos)


def _stride(count: int) -> int:
    """Give an odd step, which meets both the keys and the values of a dictionary."""
    return count // _SAMPLE | 1 if count > _LONG else 1
