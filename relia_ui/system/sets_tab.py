"""The tab that lists the minimal cut sets, most probable first, and the minimal path sets."""

from collections.abc import Sequence

import streamlit as st

from relia_core import ReliaError
from relia_core.systems.analysis.cut_sets import count_minimal_sets
from relia_core.systems.analysis.labels import written_count
from relia_ui import layout
from relia_ui.system import results
from relia_ui.system.cached_results import CachedDesign
from relia_ui.system.long_results import MOST_ROWS, csv_button, long_table
from relia_ui.system.scene import SystemView

_COLUMNS = ("Size", "Blocks")


def sets_tab(view: SystemView, t: float) -> None:
    cuts, paths = st.columns(2)
    with cuts, layout.refusals():
        _cut_sets(view, t)
    with paths, layout.refusals():
        _path_sets(view.design)
    if any(part.is_unit and part.members for part in view.design.system.rows) and not layout.presenting():
        st.caption(results.UNITS_NOTE)


def _cut_sets(view: SystemView, t: float) -> None:
    design = view.design
    count, cuts = results.cut_set_count(design), results.leading_cuts(design, t, MOST_ROWS)
    leading = f" These are the {len(cuts)} most probable." * (count > len(cuts))
    st.markdown(
        f"**{written_count(count, 'minimal cut set').capitalize()}.** The system fails if every block of any one "
        f"set fails.{leading}"
    )
    chance = f"Probability{view.when(t)}{', without repair' * design.system.is_repairable}"
    columns, rows = (*_COLUMNS, chance), [row[:3] for row in cuts]
    if count == len(cuts) or (listing := _listing(design, cuts=True)) is None:
        long_table("Minimal cut sets", columns, rows, "cut-sets.csv")
    else:
        layout.table("Minimal cut sets", columns, rows)
        csv_button(_COLUMNS, listing, "cut-sets.csv")


def _path_sets(design: CachedDesign) -> None:
    count = design.remember("path set count", lambda: count_minimal_sets(design.system, cuts=False))
    listing = _listing(design, cuts=False)
    st.markdown(
        f"**{written_count(count, 'minimal path set').capitalize()}.** The system works if every block of any one "
        f"set works.{' There are too many to list.' * (listing is None)}"
    )
    if listing is not None:
        long_table("Minimal path sets", _COLUMNS, listing, "path-sets.csv")


def _listing(design: CachedDesign, cuts: bool) -> Sequence[tuple[int, str]] | None:
    """List all the sets, smallest first, or give None if there are too many."""
    find = design.system.minimal_cut_sets if cuts else design.system.minimal_path_sets
    try:
        return design.remember(
            ("sets", cuts), lambda: [(len(names), ", ".join(sorted(names))) for names in find()]
        )
    except ReliaError:
        return None
