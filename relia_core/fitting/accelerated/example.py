"""A small made-up accelerated test, for the examples in docstrings."""

import math

from relia_core.data import LifeData
from relia_core.fitting.accelerated.result import AcceleratedFit, fit_accelerated


def small_test() -> AcceleratedFit:
    """An Arrhenius-Weibull fit to four units at each of three temperatures, stopped at 2,000 hours."""
    hours = [1150, 1780, 2000, 380, 560, 790, 1010, 120, 190, 260, 370]
    upper = [math.inf if time == 2000 else time for time in hours]
    celsius = [80] * 3 + [100] * 4 + [120] * 4
    data = LifeData(hours, upper, [1, 1, 2] + [1] * 8, covariates={"celsius": celsius})
    return fit_accelerated(data, "weibull", {"celsius": "arrhenius"})
