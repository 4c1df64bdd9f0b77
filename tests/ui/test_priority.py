"""Long calculations wait for quick requests, but never for long. The clock is a made-up one."""

import pytest

from relia_core.budget import Budget
from relia_ui import priority


@pytest.fixture
def clock(monkeypatch):
    now = [100.0]
    monkeypatch.setattr(priority, "_FIRST_UNTIL", {})
    monkeypatch.setattr(priority, "monotonic", lambda: now[0])
    monkeypatch.setattr(priority, "sleep", lambda seconds: now.__setitem__(0, now[0] + seconds))
    return now


def wait_of(clock, spent):
    """How long a request that has used so much processor time waits at a checkpoint."""
    with Budget(30, clock=lambda: 0.0, charged=spent) as budget, priority.going_first(budget):
        before = clock[0]
        priority.give_way(budget)
        return clock[0] - before


def test_a_long_calculation_waits_only_beside_a_quick_request_and_only_briefly(clock):
    assert wait_of(clock, 1.0) == 0
    with priority.going_first(Budget(30)):
        assert 0.04 <= wait_of(clock, 1.0) <= 0.046
        assert wait_of(clock, 0.01) == 0
    assert 0 < wait_of(clock, 1.0) <= 0.016
    assert wait_of(clock, 1.0) == 0


def test_a_request_that_may_be_waiting_for_the_result_does_not_hold_it_up(clock):
    with priority.going_first(Budget(30)):
        clock[0] += 0.2
        assert wait_of(clock, 1.0) == 0
