"""Block diagrams: the model language, structure, evaluation and importance."""

from relia_core.systems.syntax import ModelError
from relia_core.systems.system import System

__all__ = ["ModelError", "System"]
