"""How often a wrong code may be tried."""

from collections import OrderedDict

MOST_REMEMBERED = 5000


class Allowance:
    """A token bucket for each key: `burst` tries at once, and one more every `interval` seconds.

    >>> tries = Allowance(burst=2, interval=10)
    >>> tries.spend("a", now=0); tries.spend("a", now=0)
    >>> tries.has_room("a", now=9), tries.has_room("a", now=10), tries.has_room("b", now=0)
    (False, True, True)
    """

    def __init__(self, burst: int, interval: float) -> None:
        self._burst, self._interval = burst, interval
        self._full_at: OrderedDict[str, float] = OrderedDict()

    def has_room(self, key: str, now: float) -> bool:
        return self._full_at.get(key, now) - now <= (self._burst - 1) * self._interval

    def spend(self, key: str, now: float) -> None:
        self._full_at[key] = max(self._full_at.pop(key, now), now) + self._interval
        if len(self._full_at) > MOST_REMEMBERED:
            self._full_at.popitem(last=False)


class WrongCodes:
    """Limits for a browser, an address and the whole server.

    An address gets enough for a hall behind one NAT. A browser runs out long before that, and then uses up no
    more of what its neighbours share.
    """

    def __init__(self) -> None:
        self._limits = Allowance(10, 10), Allowance(300, 2), Allowance(1000, 0.5)

    def allow(self, voter: str, address: str, now: float) -> bool:
        return all(limit.has_room(key, now) for limit, key in self._each(voter, address))

    def count(self, voter: str, address: str, now: float) -> None:
        for limit, key in self._each(voter, address):
            limit.spend(key, now)

    def _each(self, voter: str, address: str) -> list[tuple[Allowance, str]]:
        return list(zip(self._limits, (voter, address, "everyone"), strict=True))
