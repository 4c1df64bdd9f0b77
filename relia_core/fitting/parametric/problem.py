"""The general path: maximum likelihood for any model, from its record and the textbook likelihood alone."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.caching import Memo, cached_property
from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.fitting.censored_sample import Sample
from relia_core.fitting.no_estimate import NoEstimate, failed_by, failure_too_early, no_failures, no_maximum
from relia_core.fitting.parametric.likelihood import sample_log_likelihood
from relia_core.lifetimes import Family
from relia_core.lifetimes.families.fit_model import IDENTITY, LOGIT, FitModel, Numbers, Params, Transform
from relia_core.numerics.optimiser import Climbs, Slopes, finite_differences, maximise

Vector = tuple[Numbers, ...]  # a value of each parameter; or an array of each, for many vectors at once

MOST_REMEMBERED = 16  # intermediate results behind the bounds, which are freed with the fit
NUDGE = 1e-5  # in standard errors: the step by which a quantity's slope is measured
STEP = 1e-3  # of the differences of a log-likelihood, as a fraction of the distribution's width
SAME_HEIGHT = 1e-7  # log-likelihoods that differ by less than this are equal, as far as the search can tell
_CLEARLY_HIGHER = (
    10 * SAME_HEIGHT
)  # a search that ends this far above every peak shows that none is the maximum
# Where ln L is more sharply curved than this for each failure, the distribution is so narrow that the step of the
# differences must shrink. It shrinks by a limited factor, beyond which rounding would swamp the differences.
_SHARP, _MOST_SHRINKAGE = 3, 1e4


@dataclass(frozen=True, eq=False)
class FitProblem:
    """The inputs to one fit: the model, the data and any fixed parameters. It finds the likelihood's maximum.

    A fast path is a subclass that overrides some methods and gives the same answers. Here a `Vector` holds the
    values of the estimated parameters, and `x` is the same vector with each one transformed to the whole line.
    """

    model: FitModel
    data: LifeData
    sample: Sample
    fixed: Params
    memory: Memo = field(default_factory=lambda: Memo(MOST_REMEMBERED), init=False, repr=False)

    @property
    def estimated(self) -> tuple[str, ...]:
        """The names of the parameters that are not fixed."""
        return tuple(name for name in self.model.transforms if name not in self.fixed)

    @property
    def estimates_shape(self) -> bool:
        """Whether the spread of the lives is estimated, as well as their scale."""
        return len(self.estimated) > 1

    @property
    def starts_at_first_failure(self) -> bool:
        """Whether the guaranteed life is estimated as the first failure time, as a shifted exponential's is."""
        return False

    # The estimate

    @cached_property
    def best(self) -> Vector:
        """The maximum-likelihood estimate. Raises `NoEstimate` if there is none."""
        if not self.estimated:
            return ()
        self._check()
        with np.errstate(all="ignore"):
            peaks = [*self._edge_peaks(), *self._interior_peak()]
            heights = np.array([self.log_likelihood(peak) for peak in peaks])
            top = heights.max(initial=-math.inf)
            short = [self._height(self.sample.condensed, peak) for peak in peaks]
            if not peaks or (not self.model.rule and self.climbs.value.max() > max(short) + _CLEARLY_HIGHER):
                raise no_maximum(self.model, self.sample)
        return peaks[int((heights >= top - SAME_HEIGHT).argmax())]  # an edge wins a tie, as the simpler model

    @cached_property
    def peak(self) -> float:
        """The log-likelihood at the estimate."""
        return self.log_likelihood(self.best)

    def params(self, vector: Any) -> dict[str, Numbers]:
        """Every parameter by name, fixed ones included, in the model's order."""
        values = {**dict(zip(self.estimated, vector, strict=True)), **self.fixed}
        return {name: values[name] for name in (*self.model.transforms, *self.fixed)}

    def log_likelihood(self, vector: Any) -> float:
        """ln L at these parameters, over every row."""
        return self._height(self.sample, vector)

    def holding(self, more: Params) -> "FitProblem":
        """The same problem with more of its parameters fixed."""
        return replace(self, fixed={**self.fixed, **more})

    # Its uncertainty

    @property
    def on_edge(self) -> tuple[str, ...]:
        """The parameters whose estimates lie at the end of their range, where they have no standard error."""
        best = self.params(self.best)
        return tuple(name for edge in self._edges() for name in edge if best[name] == edge[name])

    @cached_property
    def nudged(self) -> Vector:
        """Vectors just ahead of and just behind the estimate, in directions along which its errors are independent.

        Each array has the shape (2, directions). The delta method follows: see `bounds.fisher`.
        """
        free = np.array([name not in self.on_edge for name in self.estimated], dtype=bool)
        centre = self.to_x(self.best)
        information = -self.slopes(centre[None]).hessian[0] if free.any() else np.zeros((free.size,) * 2)
        moved = self.from_x(centre + nudges(information, free))
        return tuple(map(np.where, free, moved, self.best))

    @cached_property
    def covariance(self) -> Array:
        """The inverse of the observed information, in the order of `params`. See `FitResult.covariance`."""
        with np.errstate(all="ignore"):
            params = self.params(self.nudged)
            shape = np.broadcast_shapes((2, 1), *map(np.shape, params.values()))
            ahead, behind = np.stack([np.broadcast_to(value, shape) for value in params.values()], axis=1)
            errors = (ahead - behind) / (2 * NUDGE)
            covariance = np.asarray(errors @ errors.T)
        unknown = np.array([name in self.on_edge for name in params])
        covariance[unknown, :] = covariance[:, unknown] = math.nan
        return covariance

    # The search for the maximum

    @cached_property
    def transforms(self) -> dict[str, Transform]:
        """The estimated parameters' transforms, with those that are times put on the scale of the data."""
        first, span = self.sample.first_failure, float(np.ptp(self.sample.rough.time)) or 1.0
        transforms = {name: self.model.transforms[name] for name in self.estimated}
        for name, transform in transforms.items():
            if name == "location":
                transforms[name] = Transform(
                    lambda t: special.logit(t / first), lambda x: first * special.expit(x), LOGIT.reach
                )
            elif transform is IDENTITY and self.model.family.parameter(name).unit == "time":
                transforms[name] = Transform(lambda t: t / span, lambda x: x * span)
        return transforms

    @cached_property
    def limits(self) -> tuple[Array, Array]:
        """The least and the greatest x that the search may try."""
        reach = np.array([transform.reach for transform in self.transforms.values()])
        caps = [
            transform.to_line(self.model.limits[name]) if name in self.model.limits else math.inf
            for name, transform in self.transforms.items()
        ]
        return -reach, np.minimum(reach, caps)

    def to_x(self, vector: Vector) -> Array:
        """Transform a vector to the whole line."""
        pairs = zip(self.transforms.values(), vector, strict=True)
        return np.clip(np.array([transform.to_line(value) for transform, value in pairs]), *self.limits)

    def from_x(self, x: Array) -> Vector:
        """Transform back. The parameters run along the last axis of `x`."""
        return tuple(transform.from_line(x[..., i]) for i, transform in enumerate(self.transforms.values()))

    def in_standard_order(self, x: Array) -> Array:
        """The same lifetime as `x`, with its populations numbered as the estimate's are."""
        params = self.model.relabel(self.params(tuple(map(float, self.from_x(x)))))
        same = all(params[name] == value for name, value in self.fixed.items())
        return self.to_x(tuple(params[name] for name in self.estimated)) if same else x

    def slopes(self, x: Array, sample: Sample | None = None) -> Slopes:
        """ln L with its derivatives at each row of `x`; by default on the condensed sample."""

        def heights(near: Array) -> Array:
            return self.each(self.from_x(near), 0.0, lambda life, _: sample_log_likelihood(life, rows))

        rows = sample or self.sample.condensed
        found = finite_differences(heights, x, np.full(x.shape, STEP))
        sharpness = np.sqrt(np.abs(np.einsum("mii->mi", found.hessian)) / rows.failures)
        if not (sharpness > _SHARP).any():
            return found
        return finite_differences(heights, x, STEP / np.clip(np.nan_to_num(sharpness), 1, _MOST_SHRINKAGE))

    def cumulative_hazard(self, vector: Any, t: Numbers) -> Array:
        """H(t) for many vectors at once."""
        return self.each(vector, t, lambda life, time: life.cumulative_hazard(time))

    def each(self, vector: Vector, at: Numbers, ask: Callable[[Family, float], float]) -> Array:
        """Build the lifetime for each of many vectors, and ask it a question. An invalid vector gives nan."""
        *columns, places = np.broadcast_arrays(*vector, at)
        answers = np.full(places.shape, math.nan)
        for index in np.ndindex(places.shape):
            checkpoint()
            try:
                life = self.model.build(self.params([column[index] for column in columns]))
            except ReliaError:
                continue
            answers[index] = ask(life, float(places[index]))
        return answers

    @cached_property
    def climbs(self) -> Climbs:
        """Where the search for a maximum ends, from each of the model's starting values."""
        starts = [[start[name] for name in self.estimated] for start in self.model.starts(self.sample.rough)]
        x = np.unique([self.to_x(tuple(start)) for start in starts], axis=0)
        return maximise(lambda x, _: self.slopes(x), x, self.limits)

    def _height(self, sample: Sample, vector: Vector) -> float:
        """ln L for this sample at these parameters."""
        return sample_log_likelihood(self.model.build(self.params(vector)), sample)

    def _check(self) -> None:
        if not self.sample.failures:
            raise no_failures(self.model)
        if self.model.family.example().support[0] == 0:
            start = self.fixed.get("location", 0.0)
            early = (failed_by(self.data) <= start) & ~(
                self.data.failed & (start > 0) & (self.data.upper == start)
            )
            if (early & (self.data.count > 0)).any():
                raise failure_too_early(self.model, self.data, early, start)
        if reason := self.model.obstacle(self.sample.rough, self.fixed):
            raise NoEstimate(reason)

    def _edges(self) -> list[Params]:
        """The values at the end of a parameter's range that are valid estimates, such as a guaranteed life of 0."""
        starts = [{"location": 0.0}, {"location": self.sample.first_failure}]
        return [edge for edge in (*self.model.edges, *starts) if set(edge) <= set(self.estimated)]

    def _edge_peaks(self) -> Iterator[Vector]:
        """The best fit on each edge, if the likelihood falls on leaving that edge."""
        for edge in self._edges():
            try:
                held = self.holding(edge)
                peak = tuple(held.params(held.best)[name] for name in self.estimated)
            except NoEstimate:
                continue
            inside = self.to_x(peak)
            inside[[name in edge for name in self.estimated]] /= 4  # about 5e-5 from the edge
            heights = [self._height(self.sample.condensed, one) for one in (peak, self.from_x(inside))]
            if math.isfinite(heights[0]) and heights[0] >= heights[1] - SAME_HEIGHT:
                yield peak

    def _interior_peak(self) -> Iterator[Vector]:
        """The highest local maximum that the model accepts, if there is one."""
        climbs = self.climbs
        for index in np.argsort(-climbs.value):
            if not climbs.at_peak[index]:
                continue
            x = climbs.x[index]
            if self.sample.condensed.size < self.sample.size:
                x = maximise(lambda x, _: self.slopes(x, self.sample), x[None], self.limits).x[0]
            peak = tuple(map(float, self.from_x(self.in_standard_order(x))))
            if self.model.accept(self.params(peak), self.sample.rough):
                yield peak
                return


def nudges(information: Array, free: Any) -> Array:
    """Small moves ahead and behind, along the rows of a square root of the covariance of the free coordinates."""
    try:
        root = np.linalg.cholesky(information[np.ix_(free, free)])
    except np.linalg.LinAlgError:
        raise ReliaError(
            "Fisher matrix bounds do not apply: the likelihood has no rounded peak. Use likelihood ratio bounds."
        ) from None
    directions = np.zeros((free.sum(), free.size))
    directions[:, free] = np.linalg.inv(root)
    return NUDGE * np.array([directions, -directions])
