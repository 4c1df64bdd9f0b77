"""Separate visitors, whose browsers have already compiled Streamlit's and Plotly's scripts.

Compiling them takes longer than most tests. So a browser context serves one visitor after another, each in a new
tab, and all that a site can store is cleared in between. Only the caches of scripts remain.
"""

from urllib.parse import urlsplit

from playwright.sync_api import BrowserContext

# With this flag a context's tabs share one process, which an idle tab keeps alive with its compiled scripts.
SHARED_PROCESS = ("--process-per-site", "--js-flags=--no-flush-bytecode")
_IDLE_TAB = "http://127.0.0.1/idle"  # answered inside the browser
_MOST_IDLE = 5
# What these do to a context would reach its next visitor, so it then has none.
_LASTING = ("add_init", "expose_", "grant_", "clear_permissions", "on", "route", "set_", "close")


class _Seat:
    """A browser context that one visitor uses at a time."""

    def __init__(self, browser, options):
        self.options, self.origins, self.reusable = options, set(), "storage_state" not in options
        self.context = browser.new_context(**options)
        self.idle_tab = self.context.new_page()
        self.idle_tab.route(_IDLE_TAB, lambda route: route.fulfill(content_type="text/html", body=""))
        self.idle_tab.goto(_IDLE_TAB)
        self.idle_tab.unroute_all()
        self.devtools = self.context.new_cdp_session(self.idle_tab)
        self.context.on("request", self._note_origin)
        self.viewport, self.media = None, {}
        self.context.new_page = self._new_tab
        for owner, prefixes in ((self.context, _LASTING), (self.context.clock, ("install", "set_"))):
            for name in (name for name in dir(owner) if name.startswith(prefixes)):
                setattr(owner, name, self._ending_reuse(getattr(owner, name)))

    def _new_tab(self):
        """The screen is set on each tab, so that visitors with different screens can use one context."""
        page = BrowserContext.new_page(self.context)
        if self.viewport:
            page.set_viewport_size(self.viewport)
        page.emulate_media(**self.media)
        return page

    def _note_origin(self, request):
        if request.is_navigation_request() and request.url.startswith("http"):
            self.origins.add("{}://{}".format(*urlsplit(request.url)))

    def _ending_reuse(self, method):
        def call(*given, **named):
            self.reusable = False
            return method(*given, **named)

        return call

    def clear(self):
        for page in self.context.pages:
            if page is not self.idle_tab:
                page.close()
        self.context.clear_cookies()
        while self.origins:
            self.devtools.send(
                "Storage.clearDataForOrigin", {"origin": self.origins.pop(), "storageTypes": "all"}
            )


class Visitors:
    def __init__(self, browser):
        self.browser, self.idle, self.taken = browser, [], []

    def new_tab(self, **options):
        """The first tab of a new visitor. The options are those of Playwright's `new_context`."""
        media = {name: options.pop(name) for name in ("color_scheme", "reduced_motion") if name in options}
        viewport = options.pop("viewport", None)
        seat = next((seat for seat in reversed(self.idle) if seat.options == options), None)
        if seat:
            self.idle.remove(seat)
        seat = seat or _Seat(self.browser, options)
        self.taken.append(seat)
        seat.viewport, seat.media = viewport, media
        return seat.context.new_page()

    def leave(self):
        """Every visitor leaves."""
        while self.taken:
            self._release(self.taken.pop())

    def _release(self, seat):
        if seat.reusable and not seat.idle_tab.is_closed():
            seat.clear()
            self.idle.append(seat)
        else:
            seat.context.close()
        if len(self.idle) > _MOST_IDLE:
            self.idle.pop(0).context.close()
