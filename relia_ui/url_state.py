"""A page's settings, kept in its URL so that a copied link restores the view.

The session holds the settings, so they outlast a visit to another page. After each run the URL is
rewritten with those that the run read and that differ from their defaults. A URL that Relia did not
write (a pasted link, the Back button) replaces them.

The browser sends its URL with every click, and on a slow machine that may be one that has since been rewritten.
Such an echo is no navigation, and following it would take back the user's last change.
"""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import streamlit as st

from relia_core import ReliaError
from relia_ui.internals import run_cause

Value = TypeVar("Value")
Query = dict[str, str]

LONGEST_VALUE = 6000  # characters; proxies commonly refuse a URL past 8,000
_EVERY_PAGE = ("present",)
_NOT_OURS = ("utm_", "fbclid", "gclid", "embed")
_ECHO_SECONDS = 0.6  # for so long, a replaced URL is an echo even in a run that no widget started
_MOST_REPLACED = 30  # URLs by which the browser can lag behind


@dataclass
class Settings:
    """One page's settings, as text. A `scope` keeps apart settings of one name, such as two families' mu.

    Where both are on the page at once, the scope ends in # and a prefix for the link: see `in_link`.
    """

    texts: dict[tuple[str, str], str] = field(default_factory=dict)
    unread: Query = field(default_factory=dict)
    shown: Query = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    written: Query | None = None
    replaced: list[tuple[float, Query]] = field(default_factory=list)
    edited: bool = False
    followed: bool = False  # whether this run took its settings from the URL

    def get(self, name: str, default: Value, read: Callable[[str], Value], scope: str = "") -> Value:
        """A setting's value. One that `read` refuses falls back to the default, with a notice."""
        linked = in_link(name, scope)
        if linked in self.unread:
            self.texts[scope, name] = self.unread.pop(linked)
        if (text := self.texts.get((scope, name))) is None:
            return default
        try:
            value = read(text)
        except ReliaError as refusal:
            del self.texts[scope, name]
            self.notices.append(
                f"The link's '{linked}' could not be used, so its default is shown. {refusal}"
            )
            return default
        if value != default and len(text) <= LONGEST_VALUE:
            self.shown[linked] = text
        return value

    def put(self, name: str, value: object, scope: str = "") -> None:
        """Change a setting, from a callback or before it is read. None restores its default."""
        self.unread.pop(in_link(name, scope), None)
        self.shown.pop(in_link(name, scope), None)
        self.edited = True
        if value is None:
            self.texts.pop((scope, name), None)
        else:
            self.texts[scope, name] = as_text(value)

    def adopt(self, query: Mapping[str, object]) -> None:
        """Start afresh from these settings, as if a link had been opened."""
        self.texts = {key: text for key, text in self.texts.items() if key[1] in _EVERY_PAGE}
        self.edited = True
        self.unread = {name: as_text(value) for name, value in query.items()}


def in_link(name: str, scope: str) -> str:
    """A setting's name in the link.

    >>> in_link("mu", "normal"), in_link("mu", "weibull-lesson#v2")
    ('mu', 'v2.mu')
    """
    return f"{scope.rpartition('#')[2]}.{name}" if "#" in scope else name


def settings() -> Settings:
    """The current page's settings."""
    pages: dict[str, Settings] = st.session_state.setdefault("settings", {})
    return pages.setdefault(st.session_state.get("route", ""), Settings())


def forget(route: str) -> None:
    """Drop a page's settings, so that it takes up the next link even if that link is its last one."""
    st.session_state.get("settings", {}).pop(route, None)


def as_text(value: object) -> str:
    """A value as links spell it.

    >>> [as_text(value) for value in (True, 1000.0, 3e-9, "weibull")]
    ['1', '1000', '3e-09', 'weibull']
    """
    if isinstance(value, bool):
        return str(int(value))
    return (
        repr(float(value)).removesuffix(".0").replace("e+", "e") if isinstance(value, float) else str(value)
    )


def read_flag(text: str) -> bool:
    if text.lower() not in ("0", "1", "false", "true"):
        raise ReliaError("It takes 1 for on or 0 for off.")
    return text.lower() in ("1", "true")


def open_page(route: str) -> None:
    """Begin a run: take up the URL, unless it is an echo of one that Relia wrote."""
    query = {name: text for name, text in st.query_params.items() if not name.startswith(_NOT_OURS)}
    before, arriving = settings(), st.session_state.get("route") != route
    st.session_state["route"] = route
    page = settings()
    page.followed = query != page.written and (bool(query) if arriving else not _is_echo(page, query))
    if page.followed:
        page.adopt(query)
    if arriving:
        for name in (name for name in _EVERY_PAGE if name not in query):
            page.put(name, before.texts.get(("", name)))
    page.shown = {}


def _is_echo(page: Settings, query: Query) -> bool:
    if run_cause.is_back_or_forward():
        return False
    ages = [time.monotonic() - when for when, old in page.replaced if old == query]
    return page.edited or (bool(ages) and (min(ages) < _ECHO_SECONDS or run_cause.is_widget()))


def close_page(complete: bool = True) -> list[str]:
    """End a run: write the URL, and return the notices that are due. A run cut short keeps what it missed."""
    page = settings()
    if complete and page.unread:
        names = ", ".join(f"'{name:.30}'" for name in list(page.unread)[:5])
        page.notices.append(f"This view has no use for the link's {names}. The rest is shown.")
        page.unread = {}
    query, current = page.unread | page.shown, st.query_params.to_dict()
    if page.followed and not page.notices and query.items() <= current.items():
        query = current  # it only spells out defaults, and a rewrite would stand in the Back button's way
    on_its_way = current if page.followed or page.written is None else page.written
    if replaced := [(time.monotonic(), old) for old in (current, on_its_way) if old != query]:
        page.replaced = [*page.replaced, *replaced][-2 * _MOST_REPLACED :]
        st.query_params.from_dict(query)
    notices, page.notices, page.written, page.edited = page.notices, [], query, False
    return notices
