"""The published and recomputed cases: figures to 1e-6, bounds to 1e-4, and simulated counts within 1."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from relia_core import Exponential, Gamma, LifeData, Normal, Weibull, fit
from relia_core.decisions import best_replacement, forecast, interference, spares_needed, spares_plan

CASES = json.loads((Path(__file__).parents[1] / "reference" / "decisions.json").read_text(encoding="utf-8"))


def cases(kind):
    found = [case for case in CASES if case["model"]["kind"] == kind]
    return pytest.mark.parametrize("case", found, ids=[case["id"] for case in found])


def near(value, rel=1e-6):
    return pytest.approx(value, rel=rel, abs=0)


def fitted(case):
    rows = [
        [lower, math.inf if upper is None else upper, count] for lower, upper, count in case["data"]["rows"]
    ]
    return fit(LifeData(*np.transpose(rows)))


@cases("forecast")
def test_forecast(case):
    result, horizon, expected = fitted(case), case["model"]["horizon"], case["expected"]
    assert [*result.params.values(), result.log_likelihood] == near(
        [expected[k] for k in ("eta", "beta", "loglik")]
    )
    found = forecast(result, horizon)
    assert (found.expected, found.variance) == near((expected["expected"], expected["variance"]))
    assert found.fleet.age.tolist() == expected["ages"]
    assert found.fleet.units.tolist() == expected["survivors"]
    assert found.probability == near(expected["probability"])
    assert [group.expected for group in found.age_groups(50)] == near(expected["expected_by_age"])
    assert list(found.plug_in) == expected["plug_in_90"]
    assert found.cdf(range(len(expected["plug_in_cdf"])), plug_in=True) == near(expected["plug_in_cdf"])
    wider = forecast(result, horizon, 0.95, kind="likelihood_ratio")
    assert list(wider.plug_in) == expected["plug_in_95"]
    assert list(wider.expected_bounds) == near(expected["expected_lr95"], 1e-4)
    (step, _), (last, _) = expected["cumulative"][0], expected["cumulative"][-1]
    totals = {period.end: period.total for period in forecast(result, last, periods=last // step).periods}
    assert [totals[end] for end, _ in expected["cumulative"]] == near(
        [total for _, total in expected["cumulative"]]
    )


@pytest.mark.parametrize("level", [90, 95])
def test_the_bearing_cages_bounds_agree_with_the_bootstrap(level):
    case = CASES[0]
    found, simulated = forecast(fitted(case), 300, level / 100), case["expected"]["bootstrap_monte_carlo"]
    assert [found.lower, found.upper] == pytest.approx(simulated[f"bounds_{level}"], abs=1)
    # The two distribution functions lie within one count of each other.
    counts, bootstrap = np.arange(21), np.array(simulated["cdf_0_to_20"])
    assert (found.cdf(counts - 1) < bootstrap + 0.002).all()
    assert (found.cdf(counts + 1) > bootstrap - 0.002).all()


@pytest.mark.parametrize(
    ("case", "reading", "other"),
    [
        (CASES[1], "happened at the end of its period", "15.4"),
        (CASES[2], "happened at some time during", "28.59"),
    ],
)
def test_a_nevada_forecast_says_which_ages_it_uses_and_what_the_others_give(case, reading, other):
    (note,) = [note for note in forecast(fitted(case), 1).notes if "Nevada" in note]
    assert reading in note
    assert note.endswith(f"would be {other}.")


@cases("age_replacement")
def test_replacement(case):
    given, expected = case["data"], dict(case["expected"])
    life = Weibull(eta=given["eta"], beta=given["beta"])
    found = best_replacement(life, given["planned_cost"], given["failure_cost"])
    assert found.age == near(expected.pop("optimal_age") or math.inf)
    assert {name: getattr(found, name) for name in expected} == near(expected)


@cases("poisson_spares")
def test_spares(case):
    given, expected = dict(case["data"]), case["expected"]
    life = Exponential(rate=given.pop("rate"))
    plan, spares = spares_plan(life, **given), spares_needed(life, **given)
    assert type(spares) is int
    assert spares == plan.spares == expected["spares"]
    assert [plan.mean_demand, plan.probability_enough, plan.probability_with(spares - 1)] == near(
        [expected[name] for name in ("mean_demand", "probability_enough", "probability_with_one_fewer")]
    )


@cases("stress_strength")
def test_interference(case):
    def made(family, **given):
        if family == "normal":
            return Normal(mu=given["mean"], sigma=given["sd"])
        return {"weibull": Weibull, "gamma": Gamma}[family](**given)

    found = interference(made(**case["data"]["stress"]), made(**case["data"]["strength"]))
    assert found == near(case["expected"]["probability"])
