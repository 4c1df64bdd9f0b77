"""The mean cumulative function: the average number of repairs of a machine up to each age."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from relia_core.arrays import Array, Integers
from relia_core.data import RepairData
from relia_core.data.repair_data import running_totals
from relia_core.fitting import Bounds
from relia_core.repairable.checks import require_history, tail_of

_FEWEST_MACHINES = 5  # the scatter among fewer says too little about the variance
_NO_SCATTER = 1e-6  # of the Poisson standard error; a smaller one is only rounding


@dataclass(frozen=True, eq=False)
class MeanCumulativeFunction:
    """Nelson's estimate of the mean cumulative function (MCF), with one entry for each age that has a repair.

    Attributes:
        age: The ages.
        at_risk: The number of machines under observation at each.
        events: The number of repairs at each.
        mcf: The running sum of events / at_risk.
        standard_error: That of Lawless and Nadeau, from the scatter among the machines. One machine gives 0.
        machines: The number of machines.

    >>> curve = mean_cumulative_function(RepairData({"A": [5, 10], "B": [6]}, ends={"A": 12, "B": 8}))
    >>> curve.at_risk.tolist(), curve.mcf.tolist()
    ([2, 2, 1], [0.5, 1.0, 2.0])
    """

    age: Array
    at_risk: Integers
    events: Integers
    mcf: Array
    standard_error: Array
    machines: int

    def bounds(self, level: float = 0.9) -> Bounds:
        """Find pointwise confidence bounds, which are normal on the log scale.

        With fewer than five machines, or none that differ, the standard error is at least a Poisson process's.

        Args:
            level: The confidence level.
        """
        poisson = np.sqrt(np.cumsum(self.events / self.at_risk.astype(float) ** 2))
        if self.machines < _FEWEST_MACHINES:
            error = np.maximum(self.standard_error, poisson)
            basis = "With so few machines, the bounds assume at least the scatter of a Poisson process."
        else:
            error = np.where(self.standard_error > _NO_SCATTER * poisson, self.standard_error, poisson)
            basis = (
                "The bounds use the Lawless-Nadeau variance, which comes from the scatter among the machines."
            )
        factor = np.exp(-ndtri(tail_of(level)) * error / self.mcf)
        return Bounds(self.mcf / factor, self.mcf * factor, self.mcf, level, "two", "fisher", basis)


def mean_cumulative_function(history: RepairData) -> MeanCumulativeFunction:
    """Estimate the average number of repairs of a machine up to each age, with no model.

    Args:
        history: The repairs. A machine is at risk from its start up to and including its end.

    The Lawless-Nadeau variance is the sum over machines of S^2, where S adds up (d_i - d / r) / r over the ages at
    which the machine is at risk: d_i is its own repairs there, d those of all, and r the number at risk.

    >>> curve = mean_cumulative_function(RepairData({"A": [5, 10], "B": []}, ends=12))
    >>> by_hand = [(0.25**2 + 0.25**2) ** 0.5, (0.5**2 + 0.5**2) ** 0.5]
    >>> bool(np.allclose(curve.standard_error, by_hand))
    True
    """
    require_history(history)
    ages, step, events = np.unique(history.age, return_inverse=True, return_counts=True)
    enters = np.where(history.start == 0, 0, np.searchsorted(ages, history.start, "right"))
    np.minimum.at(enters, history.machine[history.is_first], step[history.is_first])
    leaves = np.searchsorted(ages, history.end, "right")
    at_risk = np.cumsum(
        np.bincount(enters, minlength=ages.size + 1) - np.bincount(leaves, minlength=ages.size + 1)
    )
    at_risk = at_risk[:-1]
    variance = _variance(history, step, events / at_risk, at_risk, (enters, leaves))
    return MeanCumulativeFunction(
        ages, at_risk, events, np.cumsum(events / at_risk), np.sqrt(variance), history.machines
    )


def _variance(
    history: RepairData, step: Integers, rise: Array, at_risk: Integers, window: tuple[Integers, Integers]
) -> Array:
    """Build up the sum of S^2 age by age, so that no table of machines by ages is needed.

    At one age each S changes by e = (d_i - d / r) / r, so the sum grows by 2 sum(S e) + sum(e^2). Only the machines
    repaired there have a d_i. The S of all machines add up to 0, so those at risk add up to minus those that left.
    """
    if history.machines == 1 or not rise.size:
        return np.zeros(rise.size)
    (enters, leaves), size = window, rise.size
    shared = np.append(0.0, np.cumsum(rise / at_risk))  # before each age, what every machine at risk has lost
    begins = history.is_first | (np.diff(step, prepend=-1) != 0)
    machine, step, own = history.machine[begins], step[begins], np.bincount(np.cumsum(begins) - 1)
    gain = own / at_risk[step]
    before = running_totals(gain, machine) - gain - (shared[step] - shared[enters[machine]])
    final = np.bincount(machine, gain, history.machines) - (shared[leaves] - shared[enters])
    departed = np.cumsum(np.bincount(leaves, final, size + 1))[:-1]
    cross = np.bincount(step, before * gain, size) + departed * rise / at_risk
    squares = np.bincount(step, gain**2, size) - rise**2 / at_risk
    return np.asarray(np.maximum(np.cumsum(2 * cross + squares), 0.0))
