"""Life data and repair histories, and reading files into them."""

from relia_core.data.cautions import Caution, Offer
from relia_core.data.life_data import LifeData
from relia_core.data.reader.options import ReadOptions
from relia_core.data.reader.read import interpret, read_life_data, read_repair_data
from relia_core.data.reader.results import Answer, BadRow, BadRowsError, OpenQuestionError, Question, Reading
from relia_core.data.reader.source import Source
from relia_core.data.repair_data import RepairData

__all__ = [
    "Answer",
    "BadRow",
    "BadRowsError",
    "Caution",
    "LifeData",
    "Offer",
    "OpenQuestionError",
    "Question",
    "ReadOptions",
    "Reading",
    "RepairData",
    "Source",
    "interpret",
    "read_life_data",
    "read_repair_data",
]
