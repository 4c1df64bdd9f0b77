"""The scripts and styles that the browser needs, joined as written and fetched once."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import cache

from relia_core.teaching.glossary import GLOSSARY
from relia_ui.internals.plotly_script import plotly_script
from relia_ui.internals.selectors import resolve
from relia_ui.paths import PACKAGE

# Nothing may be fetched, whatever a downloaded page or report holds.
OFFLINE_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data: blob:"
)
_VIEW = "dom frames scale sliders player points handles panel charts picture downloads view"
_EDITOR = "outbox zoom targets canvas lines table component"
_VOTE = "shared room join board desk component"
_KEPT = "shelf drafts status_bar keeper connection forget"
_MODES = ("presenter", "embed", "offline")  # the style sheets that apply only when asked for


@cache
def source(path: str) -> str:
    """The text of one of the package's files, with names such as `:--main` written out."""
    return resolve((PACKAGE / path).read_text(encoding="utf-8"))


def sheets(*names: str) -> str:
    return "\n".join(source(f"static/{name}.css") for name in names)


def style() -> str:
    """The style sheets that apply to every page."""
    return sheets(
        *sorted(sheet.stem for sheet in (PACKAGE / "static").glob("*.css") if sheet.stem not in _MODES)
    )


def _view_script(last: str) -> str:
    paths = ("internals/plotly", *(f"live/{name}" for name in (*_VIEW.split(), last)))
    return "\n".join(source(f"{path}.js") for path in paths)


def _editor_script() -> str:
    paths = ("live/dom", "internals/app_state", *(f"system/editor/script/{name}" for name in _EDITOR.split()))
    return "\n".join(source(f"{path}.js") for path in paths)


def _vote_script() -> str:
    """The presenter's side of a class vote. It brings its own style sheet, which no student's page needs."""
    paths = ("live/dom", *(f"vote/script/{name}" for name in _VOTE.split()))
    sheet = f'make("style", "", document.head).textContent = {json.dumps(source("vote/board.css"))};'
    return "\n".join([*(source(f"{path}.js") for path in paths), sheet])


def _page_script() -> str:
    """What every page runs: the keeping of a user's work, the glossary's definitions, and a clicker's keys."""
    terms = [asdict(term) | {"forms": term.forms} for topic in GLOSSARY.values() for term in topic]
    kept = ("internals/app_state", *(f"kept/script/{name}" for name in _KEPT.split()))
    names = ("live/dom", *kept, "page/style", "page/terms", "page/clicker", "page/lessons")
    scripts = "\n".join(source(f"{name}.js") for name in names)
    return f"{scripts}\nlinkStyle({json.dumps(address('style.css'))});\nnew Definitions({json.dumps(terms)}).watch();"


def _offline_page() -> str:
    """A page for a downloaded view. The browser puts the recorded frames in its first, empty script."""
    script = _view_script("offline").replace("</script", r"<\/script")  # or it would end its own element
    return (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{OFFLINE_POLICY}">'
        '<meta name="relia-format" content="view 1"><title>Relia</title>'
        '<script id="recording" type="application/json"></script>'
        f"<style>{style()}{sheets('offline')}</style></head><body><main><h1></h1></main>"
        f'<script>{plotly_script()}</script><script type="module">{script}</script>'
        "</body></html>"
    )


# What the server offers under relia/, by name.
BUNDLES: Mapping[str, Callable[[], str]] = {
    "style.css": style,
    "plotly.js": plotly_script,
    "live.js": lambda: _view_script("component"),
    "editor.js": _editor_script,
    "vote.js": _vote_script,
    "page.js": _page_script,
    "offline.html": _offline_page,
}


@cache
def fingerprint(name: str) -> str:
    """Changes whenever a bundle does, so that a browser never keeps an old one."""
    return hashlib.sha256(BUNDLES[name]().encode()).hexdigest()[:12]


def address(name: str) -> str:
    """A bundle's address, relative to a page's, since a proxy may have put both under a prefix."""
    return f"relia/{name}?v={fingerprint(name)}"
