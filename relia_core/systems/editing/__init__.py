"""Edits to a reliability block diagram. Each takes a model's structure and returns its new text.

Names, comments and layout are kept. The text returned is always a valid model, because an edit that would
make it invalid is refused.
"""

from relia_core.systems.editing.blocks import read_block, rename, set_life, set_repair
from relia_core.systems.editing.cross_links import add_link
from relia_core.systems.editing.groups import regroup, set_option
from relia_core.systems.editing.junctions import Junction, has_junction
from relia_core.systems.editing.links import clear_link, direct_link, remove_link
from relia_core.systems.editing.members import add_block, make_redundant, remove, separate
from relia_core.systems.editing.moves import move
from relia_core.systems.editing.pasting import PastedRows, read_pasted
from relia_core.systems.editing.places import TOP_PLACE, Place, has_place, part_at, place_of, same_place
from relia_core.systems.editing.splices import free_name
from relia_core.systems.editing.table import BlockRow, block_rows, set_rows

__all__ = [
    "TOP_PLACE",
    "BlockRow",
    "Junction",
    "PastedRows",
    "Place",
    "add_block",
    "add_link",
    "block_rows",
    "clear_link",
    "direct_link",
    "free_name",
    "has_junction",
    "has_place",
    "make_redundant",
    "move",
    "part_at",
    "place_of",
    "read_block",
    "read_pasted",
    "regroup",
    "remove",
    "remove_link",
    "rename",
    "same_place",
    "separate",
    "set_life",
    "set_option",
    "set_repair",
    "set_rows",
]
