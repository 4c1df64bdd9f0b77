"""The published accelerated tests, made-up awkward ones, and an independent fitter built on scipy.stats."""

import json
import math
from functools import cache
from pathlib import Path

import numpy as np
from scipy import optimize, stats

from relia_core import LifeData, fit_accelerated

CASES = {
    case["id"]: case
    for case in json.loads((Path(__file__).parents[2] / "reference" / "stress.json").read_text())
}
W = {
    "weibull": stats.gumbel_l,
    "exponential": stats.gumbel_l,
    "lognormal": stats.norm,
    "loglogistic": stats.logistic,
}


def published(name):
    """A case's data, its stresses and its use level."""
    case = CASES[name]
    lower, upper, count, *values = zip(*case["data"]["rows"], strict=True)
    names, model = case["data"]["columns"][3:], case["model"]
    upper = [math.inf if end is None else end for end in upper]
    data = LifeData(lower, upper, count, covariates=dict(zip(names, values, strict=True)))
    return (
        data,
        dict(zip(names, model["transforms"], strict=True)),
        dict(zip(names, model["use"], strict=True)),
    )


@cache
def fitted(name):
    data, stresses, _ = published(name)
    return fit_accelerated(data, CASES[name]["model"]["life"], stresses)


def simulated(distribution="weibull", kind="right", units=60, seed=0, sigma=0.6):
    """ln T = 8 - 2 ln(volts) + 0.5 [lot B] + sigma W, seen in one of several ways."""
    random = np.random.default_rng(seed)
    volts, lot = np.resize([2.0, 3, 5], units), np.resize(["A", "B"], units)
    typical = np.exp(8 - 2 * np.log(volts) + 0.5 * (lot == "B"))
    scatter = W[distribution].rvs(size=units, random_state=random)
    t = typical * np.exp((1 if distribution == "exponential" else sigma) * scatter)
    lower, upper, more = np.minimum(t, 700), np.where(t > 700, math.inf, t), {}
    if kind in ("mixed", "truncated"):
        inspected = (np.arange(units) % 4 == 0) & (t < 700)
        lower, upper = np.where(inspected, t // 70 * 70, lower), np.where(inspected, t // 70 * 70 + 70, upper)
    if kind == "one-shot":
        age = typical * random.uniform(0.2, 2, units)
        lower, upper = np.where(t < age, 0, age), np.where(t < age, age, math.inf)
    if kind == "truncated":
        limited = (np.arange(units) % 5 < 2) & (upper < math.inf)
        more = {
            "entry": lower * random.uniform(0, 0.6, units) * (np.arange(units) % 2),
            "right_truncation": np.where(limited, upper * random.uniform(1.5, 4, units), math.inf),
        }
    count = 1 + np.arange(units) % 2 if kind == "mixed" else None
    return LifeData(lower, upper, count, covariates={"volts": volts, "lot": lot}, **more)


def log_likelihood(data, distribution, mu, sigma):
    """The textbook likelihood, for each row's mu."""
    w = W[distribution]
    with np.errstate(all="ignore"):
        entry = np.zeros(len(data)) if data.entry is None else data.entry
        limit = np.full(len(data), math.inf) if data.right_truncation is None else data.right_truncation
        z = (np.log([data.lower, data.upper, entry, limit]) - mu) / sigma
        low, high, first, last = w.sf(z)
        seen = np.where(data.failed, w.pdf(z[0]) / (sigma * data.lower), low - high)
        total = data.count @ np.log(seen / (first - last))
    return total if np.isfinite(total) else -1e9


def maximum(height, start):
    found = optimize.minimize(
        lambda v: -height(v), start, method="BFGS", jac="3-point", options={"gtol": 1e-6}
    )
    return found.x, -found.fun
