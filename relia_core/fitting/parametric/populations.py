"""The fast path for a Weibull mixture or a limited failure population, and the evidence for two populations.

Each row's chance is p c1 + (1 - p) c2, where c is its chance in one population. With r the probability that
the row belongs to the first (Bayes' rule), the gradient of its logarithm is r g1 + (1 - r) g2, and the Hessian
is r H1 + (1 - r) H2 + r (1 - r) (g1 - g2)(g1 - g2)'. So exact derivatives follow from the Weibull's.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.caching import cached_property
from relia_core.fitting.censored_sample import Rows, Sample
from relia_core.fitting.no_estimate import NoEstimate
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.parametric.location_scale.terms import interval_terms, row_terms
from relia_core.fitting.parametric.models import WEIBULL
from relia_core.fitting.parametric.problem import FitProblem
from relia_core.lifetimes.families.fit_model import Numbers
from relia_core.lifetimes.families.standard_distributions import EXTREME_VALUE
from relia_core.lifetimes.families.weibull_populations import WeibullPopulationsModel, mixed_cumulative_hazard
from relia_core.numerics.optimiser import Slopes

# The likelihood-ratio statistic that a mixture must pass. Chi-square tables do not apply to a mixture, so this
# comes from simulation: `benchmarks.mixtures` shows how often samples from one Weibull pass it.
MIXTURE_THRESHOLD = 14.0
SIGNIFICANT = 0.05  # the conventional p-value at which a hypothesis is rejected
_LARGEST_Z = 200.0  # keeps exp(z) squared finite; a population has no chance of such a row anyway
_BLOCK = 20_000  # rows times parameter vectors worked out at once, so that they stay in the processor's cache


class _Term(NamedTuple):
    """Rows that enter the likelihood in the same way, with ln t for the time and truncation as negative weights."""

    y: Array
    weight: Array
    timed: Array | None = None  # 1 for a failure at a known time, and 0 for a survivor
    width: Array | None = (
        None  # of an interval, in ln t; if this and `timed` are None, rows are left-censored
    )


@dataclass(frozen=True, eq=False)
class WeibullPopulationsProblem(FitProblem):
    """A `FitProblem` with exact derivatives, worked out for many parameter vectors at once."""

    model: WeibullPopulationsModel

    def cumulative_hazard(self, vector: Any, t: Numbers) -> Array:
        params = self.params(vector)
        parts = ((np.maximum(t, 0) / params[eta]) ** params[beta] for eta, beta in self.model.populations)
        return mixed_cumulative_hazard(params["p"], *parts)

    def slopes(self, x: Array, sample: Sample | None = None) -> Slopes:
        terms = self._condensed_terms if sample is None else list(_terms(sample))
        free, size = self._free, len(self.model.transforms)
        every = np.tile(self._fixed_x, (len(x), 1))
        every[:, free] = x
        value, gradient, hessian = np.zeros(len(x)), np.zeros((len(x), size)), np.zeros((len(x), size, size))
        for term in terms:
            batch = max(_BLOCK // term.y.size, 1)
            for rows in (slice(start, start + batch) for start in range(0, len(x), batch)):
                checkpoint()
                for total, part in zip((value, gradient, hessian), _slopes(every[rows], term), strict=True):
                    total[rows] += part
        return Slopes(value, gradient[:, free], hessian[:, free][:, :, free])

    @cached_property
    def _condensed_terms(self) -> list[_Term]:
        return list(_terms(self.sample.condensed))

    @cached_property
    def _free(self) -> list[int]:
        return [self.model.parameter_names.index(name) for name in self.estimated]

    @cached_property
    def _fixed_x(self) -> Array:
        transforms = self.model.transforms.items()
        return np.array(
            [one.to_line(self.fixed[name]) if name in self.fixed else 0.0 for name, one in transforms]
        )


def _terms(sample: Sample) -> Iterator[_Term]:
    def joined(*kinds: tuple[Rows, int]) -> tuple[Array, Array]:
        time = np.concatenate([rows.time for rows, _ in kinds])
        return time, np.concatenate([sign * rows.weight for rows, sign in kinds])

    sample = sample.since(0.0)
    time, weight = joined((sample.failed, 1), (sample.right_censored, 1), (sample.left_truncated, -1))
    timed = (np.arange(time.size) < sample.failed.time.size).astype(float)
    for rows in (slice(start, start + _BLOCK) for start in range(0, time.size, _BLOCK)):
        yield _Term(np.log(time[rows]), weight[rows], timed[rows])
    time, weight = joined((sample.left_censored, 1), (sample.right_truncated, -1))
    if time.size:
        yield _Term(np.log(time), weight)
    time, weight = joined((sample.interval_starts, 1), (sample.window_starts, -1))
    if time.size:
        ends = np.append(sample.interval_ends.time, sample.window_ends.time)
        yield _Term(np.log(time), weight, width=np.log1p((ends - time) / time))


def _slopes(x: Array, term: _Term) -> Slopes:
    """These rows' ln L and its derivatives, with respect to logit p and each population's ln eta and ln beta."""
    count, size = x.shape
    logit, log_eta, log_beta = x[:, 0], x[:, 1::2].T[..., None], x[:, 2::2].T[..., None]
    beta = np.exp(log_beta)
    log_chance, by_a, by_b, aa, ab, bb = _weibull_terms(beta * (term.y - log_eta), beta, log_beta, term)
    # A limited failure population's second part never fails: its chance is 1 for a survivor, and otherwise 0.
    never = np.full(term.y.shape, -np.inf) if term.timed is None else np.where(term.timed > 0, -np.inf, 0.0)
    first = log_chance[0] + special.log_expit(logit)[:, None]
    second = (log_chance[1] if size == 5 else never) + special.log_expit(-logit)[:, None]
    total = np.logaddexp(first, second)
    belongs = np.exp(np.array([first, second]) - total)
    weighted = belongs[: len(beta)] * term.weight
    a, b, aa, ab, bb = (np.einsum("pmn,pmn->mp", weighted, part) for part in (by_a, by_b, aa, ab, bb))
    # z moves to (1 + b) z - a, where a = beta exp(d ln beta) d ln eta and 1 + b = exp(d ln beta).
    p, units, shape = special.expit(logit), term.weight.sum(), beta[..., 0].T
    gradient, hessian = np.empty((count, size)), np.zeros((count, size, size))
    in_first, in_second = np.einsum("pmn,n->pm", belongs, term.weight)
    gradient[:, 0] = in_first * special.expit(-logit) - in_second * p
    gradient[:, 1::2], gradient[:, 2::2] = shape * a, b
    scales, shapes = np.arange(1, size, 2), np.arange(2, size, 2)
    hessian[:, 0, 0] = -units * p * special.expit(-logit)
    hessian[:, scales, scales], hessian[:, shapes, shapes] = shape * shape * aa, bb + b
    hessian[:, scales, shapes] = hessian[:, shapes, scales] = shape * (ab + a)
    sign, gap = np.array([1.0, -1.0])[: len(beta), None, None], np.ones((size, *total.shape))
    gap[1::2], gap[2::2] = sign * beta * by_a, sign * by_b
    gap = gap.transpose(1, 0, 2)
    hessian += (gap * (weighted[0] * belongs[1])[:, None]) @ gap.transpose(0, 2, 1)
    return Slopes(np.einsum("mn,n->m", total, term.weight), gradient, hessian)


def _weibull_terms(z: Array, beta: Array, log_beta: Array, term: _Term) -> tuple[Array, ...]:
    """Each row's log chance in each population with its five derivatives, as in `location_scale.likelihood`."""
    z = np.minimum(z, _LARGEST_Z)
    if term.timed is not None:  # ln f = ln h - H and ln R = -H, where H = exp(z) and h = beta H / t
        cumulative = np.exp(z)
        slope, cumulative_z = term.timed - cumulative, cumulative * z
        log_chance = term.timed * (z + log_beta - term.y) - cumulative
        return (
            log_chance,
            -slope,
            slope * z + term.timed,
            -cumulative,
            cumulative_z,
            -cumulative_z * z - term.timed,
        )
    if term.width is None:
        terms = row_terms(EXTREME_VALUE.left_censored(z), z)
    else:
        terms = interval_terms(EXTREME_VALUE, z, np.minimum(beta * term.width, _LARGEST_Z + 1 - z), 0.0)
    return terms[0], *np.nan_to_num(terms[1:], posinf=0.0, neginf=0.0)


@dataclass(frozen=True)
class PopulationEvidence:
    """Whether a second population fits better than one Weibull does by more than chance explains.

    Attributes:
        statistic: The likelihood-ratio statistic: twice the gain in log-likelihood over a single Weibull.
        threshold: The value that it must pass.
        p_value: For a limited failure population, the p-value of "every unit can fail"; None for a mixture.
    """

    statistic: float
    threshold: float
    p_value: float | None

    @property
    def supported(self) -> bool:
        """Whether the data support two populations."""
        return self.statistic > self.threshold


def population_evidence(problem: FitProblem) -> PopulationEvidence | None:
    """Compare a fit of two populations with one Weibull. None if the model has one, or `p` was fixed.

    For a limited failure population, p = 1 lies on the edge of its range. There the statistic is 0 half the time,
    and otherwise chi-square with one degree of freedom.
    """
    if not problem.model.simpler or "p" in problem.fixed:
        return None
    same = {name: value for name, value in problem.fixed.items() if name in WEIBULL.transforms}
    single = LocationScaleProblem(WEIBULL, problem.data, problem.sample, same)
    try:
        gain = problem.peak - problem.memory.get("single", lambda: single.peak)
    except NoEstimate:
        return None
    if not problem.model.edges:
        return PopulationEvidence(2 * gain, MIXTURE_THRESHOLD, None)
    statistic = 0.0 if problem.on_edge else max(2 * gain, 0.0)
    p_value = float(special.chdtrc(1, statistic)) / 2 if statistic else 1.0
    return PopulationEvidence(statistic, float(special.chdtri(1, 2 * SIGNIFICANT)), p_value)
