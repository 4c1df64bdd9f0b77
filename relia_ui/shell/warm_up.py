"""The slow first things, done while the first browser is still loading Streamlit's own scripts."""

import gc
import pkgutil
from functools import cache
from importlib import import_module
from threading import Lock

_PAGE_PARTS = ("relia_core.teaching", "relia_ui.course", "relia_ui.fit", "relia_ui.system", "relia_ui.learn")
_OBJECTS_A_COLLECTION = 20_000  # with Python's 700, one run of a page sets off several collections
_LOCK = Lock()


def import_page_parts() -> None:
    """In one thread, before any page runs. Sessions that import one package at once can deadlock."""
    with _LOCK:
        _import_page_parts()


def warm_up() -> None:
    import_page_parts()
    for library in ("scipy.optimize", "lark"):
        import_module(library)
    gc.freeze()  # so that full collections need not walk through all the libraries
    gc.set_threshold(_OBJECTS_A_COLLECTION)


@cache
def _import_page_parts() -> None:
    for package in _PAGE_PARTS:
        for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
            import_module(module.name)
