"""The Duane plot: cumulative MTBF against age, on which a power law is a straight line in log-log axes."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.data import RepairData
from relia_core.errors import ReliaError
from relia_core.repairable.checks import require_history
from relia_core.repairable.mean_cumulative import mean_cumulative_function


@dataclass(frozen=True, eq=False)
class DuanePlot:
    """The points of a Duane plot.

    Attributes:
        age: Each age that has a repair.
        cumulative_mtbf: That age over the mean number of repairs of a machine by then.
        growth_rate: The slope of the least-squares line in log-log axes, which estimates 1 - beta. It is NaN for
            a single point.

    >>> plot = duane_plot(RepairData([10, 40, 90]))
    >>> plot.cumulative_mtbf.tolist(), round(plot.growth_rate, 6)
    ([10.0, 20.0, 30.0], 0.5)
    """

    age: Array
    cumulative_mtbf: Array
    growth_rate: float


def duane_plot(history: RepairData) -> DuanePlot:
    """Work out the cumulative MTBF at each repair.

    Args:
        history: The repairs. At least one machine must have been observed from new.

    >>> duane_plot(RepairData({"A": [10], "B": [40]}, ends=50)).cumulative_mtbf.tolist()
    [20.0, 40.0]
    """
    require_history(history)
    if history.start.all():
        raise ReliaError("A Duane plot counts the repairs since new, and no machine was observed from age 0.")
    curve = mean_cumulative_function(history)
    age = curve.age[curve.age > 0]
    mtbf = age / curve.mcf[curve.age > 0]
    if age.size < 2:
        return DuanePlot(age, mtbf, np.nan)
    centred = np.log(age) - np.log(age).mean()
    return DuanePlot(age, mtbf, float(centred @ np.log(mtbf) / (centred @ centred)))
