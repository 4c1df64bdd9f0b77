"""The budget of a request. Its clock here counts checkpoints, so nothing depends on the machine's speed."""

import ast
import itertools
import math
import os
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import relia_core as relia
from relia_core import LifeData, System, fitting
from relia_core.budget import CHILD_RATE, Budget, OverBudget, checkpoint, seconds_for_child
from relia_core.caching import Memo
from relia_core.child_process import run_child

AGEING = "p = weibull(eta=1000, beta=1.5)\nq = lognormal(mu=7, sigma=1)\n"
MULTIPLYING = AGEING + "system = standby(k_of_n(1400, 1400 * p, 1399 * q), weibull(eta=1000, beta=1.5))"
TIMES = np.array([17.88, 28.92, 33, 41.52, 42.12, 45.6, 48.4, 51.84, 54.12, 67.8, 68.64, 84.12, 98.64, 173.4])
BRIDGE = "system = network(in -- x: 0.9, in -- y: 0.9, x -- y: 0.9, x -- out: 0.9, y -- out: 0.9)"


def counted(checkpoints, watch=None):
    return Budget(checkpoints, watch, interval=0, clock=itertools.count().__next__)


def test_parts_that_are_each_within_their_limits_are_refused_together():
    with pytest.raises(OverBudget) as refusal, counted(12_000):
        System.parse(MULTIPLYING)
    assert "standby group on line 3" in (said := str(refusal.value))
    assert "12000 seconds" in said and "fewer spares" in said and "relia command" in said


def _fit(distribution="weibull"):
    return relia.fit(LifeData(TIMES, TIMES, np.ones(TIMES.size)), distribution)


# Each makes an object that keeps its results, and asks it a question whose answer a textbook gives.
QUESTIONS = {
    "standby": (
        lambda: "system = standby(gamma(shape=2, scale=7), gamma(shape=3, scale=7))",
        lambda text: System.parse(text).reliability(7),
        sum(1 / math.factorial(k) for k in range(5)) / math.e,
    ),
    "decision diagram": (lambda: System.parse(BRIDGE), lambda s: s.chances()["system"].reliability, 0.97848),
    "cut sets": (lambda: System.parse(BRIDGE), lambda s: len(s.minimal_cut_sets()), 4),
    "quadrature": (lambda: System.parse("system = parallel(3 * exponential(mean=6))"), lambda s: s.mean, 11),
    "Markov chain": (
        lambda: System.parse("system = parallel(2 * repairable(exponential(rate=0.1), repair_rate=0.2))"),
        lambda s: s.mttf_with_repair,
        25,
    ),
    "renewal equation": (
        lambda: System.parse("system = repairable(gamma(shape=2, scale=4.5), mttr=1)"),
        lambda s: s.availability(200),
        0.9,
    ),
    "hazard formula": (
        lambda: 'system = hazard("2*t")',
        lambda text: System.parse(text).mean,
        math.sqrt(math.pi) / 2,
    ),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_work_that_is_refused_part_way_leaves_nothing_wrong_behind(name):
    make, ask, expected = QUESTIONS[name]
    subject, memo, refusals = make(), Memo(), 0
    for allowed in (2**power for power in range(20)):
        try:
            with counted(allowed):
                found = memo.get(name, lambda: ask(subject))
            break
        except OverBudget:
            refusals += 1
            assert name not in memo
    assert refusals and found == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    "work",
    [
        lambda result: fitting.rank_fits(result.data),
        lambda result: relia.fit(result.data, "weibull_mixture"),
        lambda result: fitting.goodness_of_fit(result, 199),
        lambda result: relia.fit(result.data, "gamma").cautions,
        lambda result: relia.forecast(result, horizon=50, fleet=relia.Fleet([100], [20])),
        lambda result: relia.spares_needed(result.distribution, units=45, time=300, confidence=0.95),
    ],
)
def test_a_refusal_is_not_taken_for_a_failed_fit_and_passed_over(work):
    result, looks = _fit(), itertools.count(1)

    def refuse_once(budget):
        if next(looks) == 4:
            raise OverBudget

    with pytest.raises(OverBudget), counted(math.inf, refuse_once):
        work(result)


def test_no_handler_is_wide_enough_to_swallow_a_refusal():
    wide = {"Exception", "BaseException"}
    for path in Path(relia.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(text)) if "Exception" in (text := path.read_text("utf-8")) else ():
            if isinstance(node, ast.ExceptHandler) and wide & set(
                ast.unparse(node.type).strip("()").split(", ")
            ):
                assert isinstance(node.body[-1], ast.Raise) and node.body[-1].exc is None, path
            if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("suppress"):
                assert not wide & set(map(ast.unparse, node.args)), path


def test_waiting_is_not_charged_and_nothing_is_enforced_outside_the_block():
    with Budget(0.1, interval=0) as budget:
        time.sleep(0.15)
        checkpoint()
    budget.charged = math.inf
    checkpoint()
    assert seconds_for_child(120) == 120


def test_a_child_process_is_given_what_is_left_and_charged_for_what_it_uses():
    spin = "import sys, time\nwhile time.process_time() < 0.2: pass\nprint(len(sys.stdin.buffer.read()))"
    with Budget(10, clock=lambda: 0, charged=4) as budget:
        assert 6 / CHILD_RATE <= seconds_for_child(120) <= 6 / CHILD_RATE + 1
        done = run_child([sys.executable, "-S", "-c", spin], bytes(1_000_000))
    assert (done.status, done.output.strip()) == (0, b"1000000")
    assert budget.spent >= 4 + 0.19 * CHILD_RATE


def test_cancelling_ends_a_child_process_and_its_own_child():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    endless = f"import os, time\nif not os.fork(): os.write({writing}, b'started')\ntime.sleep(600)"

    def cancel_once_started(budget):
        try:
            os.read(reading, 7)
        except BlockingIOError:
            return
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), Budget(math.inf, cancel_once_started):
        run_child([sys.executable, "-S", "-c", endless], b"", own_group=True, pass_fds=[writing])
    os.close(writing)
    os.set_blocking(reading, True)
    assert os.read(reading, 1) == b""  # the pipe ends only when both have gone
    os.close(reading)
