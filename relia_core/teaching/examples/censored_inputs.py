"""The inputs of the worked examples that have failures and suspensions, one of which can be dragged."""

import numpy as np

from relia_core.data import LifeData
from relia_core.scenes import Chart, Control
from relia_core.teaching.examples.example import TIMES, Given, Numbers, at_ages, time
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


def in_words(given: Given) -> str:
    """State the data, as in "2 failed, at 5 and 9 hours, and 1 was suspended while still working, at 7 hours"."""
    failures, suspensions = given["failures"], np.append(given["moved"], given["suspensions"])
    return (
        f"{failures.size} failed, {at_ages(failures)}, and {suspensions.size} "
        f"{'were' if suspensions.size > 1 else 'was'} suspended while still working, {at_ages(suspensions)}"
    )


def last_age(given: Given) -> float:
    """Choose the end of an axis that shows every unit."""
    return given.axis_end(1.03 * float(censored_data(given).lower.max()))


def timelines(given: Given) -> Chart:
    data, age = censored_data(given), time_axis((0, last_age(given)), "hours", "Age")
    return units.censored_lifelines("The units", age, data.lower, data.failed)
