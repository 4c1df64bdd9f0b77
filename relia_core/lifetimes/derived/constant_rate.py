"""Recognising an exponential life, however it is written."""

from relia_core.lifetimes import Exponential, Gamma, Lifetime, Weibull
from relia_core.lifetimes.derived.fixed import PERFECT
from relia_core.lifetimes.derived.scaled import Stretched
from relia_core.lifetimes.derived.stand_in import StandIn


def constant_rate(life: Lifetime) -> float | None:
    """Return a lifetime's hazard rate if that is the same at all times from 0 on, and otherwise None.

    >>> constant_rate(Weibull(eta=100, beta=1)), constant_rate(Weibull(eta=100, beta=2))
    (0.01, None)
    """
    if isinstance(life, Exponential):
        return None if life.location else life.rate
    if isinstance(life, Weibull):
        return 1 / life.eta if life.beta == 1 and not life.location else None
    if isinstance(life, Gamma):
        return 1 / life.scale if life.shape == 1 and not life.location else None
    if isinstance(life, Stretched):
        return (rate := constant_rate(life.original)) and rate / life.factor
    if isinstance(life, StandIn):
        return constant_rate(life._life)
    return 0.0 if life == PERFECT else None
