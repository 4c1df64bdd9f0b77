"""Threads that want the same result from a cache share the work."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import pytest

from relia_core.budget import Budget
from relia_core.caching import Cache

PATIENCE = 60


def waiter(cache, key, make, on_waiting):
    """Ask for a result. `on_waiting` is called at the first checkpoint, which only a thread that waits passes."""
    calls = [on_waiting]
    with Budget(PATIENCE, lambda _: calls and calls.pop()(), interval=0):
        return cache.get(key, make)


def test_a_class_that_asks_at_once_gets_one_calculation():
    cache, made, everyone = Cache(4), [], Barrier(6, timeout=PATIENCE)

    def make():
        made.append(1)
        everyone.wait()
        return "answer"

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: waiter(cache, "key", make, everyone.wait), range(6)))
    assert (answers, made) == (["answer"] * 6, [1])


def test_a_waiter_takes_over_from_a_cancelled_maker_and_other_keys_never_wait():
    cache, started, waiting = Cache(4), Event(), Event()

    def cancelled():
        started.set()
        waiting.wait(PATIENCE)
        raise TimeoutError

    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(cache.get, "key", cancelled)
        started.wait(PATIENCE)
        assert cache.get("other", lambda: 1) == 1
        assert waiter(cache, "key", lambda: "mine", waiting.set) == "mine"
        with pytest.raises(TimeoutError):
            first.result()


def test_a_waiter_can_be_cancelled():
    cache, started, done = Cache(4), Event(), Event()

    def stop():
        raise InterruptedError

    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(cache.get, "key", lambda: (started.set(), done.wait(PATIENCE))[1])
        started.wait(PATIENCE)
        with pytest.raises(InterruptedError):
            waiter(cache, "key", lambda: "never made", stop)
        done.set()
        assert first.result() is True
