"""Life data, and reading files into it."""

from relia_core.data.life_data import LifeData

__all__ = ["LifeData"]
