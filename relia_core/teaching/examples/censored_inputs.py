"""The inputs of the worked examples that have failures and suspensions, one of which can be dragged."""

import numpy as np

from relia_core.data import LifeData
from relia_core.scenes import Chart, Control
from relia_core.teaching.examples.example import TIMES, Given, Numbers, time
from relia_core.teaching.lab import units
from relia_core.teaching.plot_ranges import time_axis


def censored_inputs(failures: str, suspensions: str, moved: float) -> list[Control | Numbers]:
    """Make the inputs, given the failure times, the age of the suspension that moves, and those of the others."""
    return [
        Numbers("failures", "Failure times (hours)", failures, TIMES),
        Numbers("suspensions", "The other suspensions (hours)", suspensions, TIMES, fewest=0),
        time("moved", "One suspension's age", moved),
    ]


def censored_data(given: Given) -> LifeData:
    return LifeData.from_times(given["failures"], suspensions=np.append(given["moved"], given["suspensions"]))


def last_age(given: Given) -> float:
    """Choose the end of an axis that shows every unit."""
    return given.axis_end(1.03 * float(censored_data(given).lower.max()))


def timelines(given: Given) -> Chart:
    data, age = censored_data(given), time_axis((0, last_age(given)), "hours", "Age")
    return units.censored_lifelines("The units", age, data.lower, data.failed)
