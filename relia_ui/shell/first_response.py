"""The answer to a browser that opens a link: the page that loads the dashboard, or word that there is no such page."""

import streamlit as st
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from relia_ui.bundles import address
from relia_ui.internals.index_page import index_page, starts_index_page
from relia_ui.shell.navigation import MENU

_OPEN_WITH_CHARTS = ("explorer", "memoryless", "fit", "system", "plan", "lab", "examples")
_NO_SUCH_PAGE = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>No such page · Relia</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<main style="font: 1.1rem/1.5 sans-serif; max-width: 34rem; margin: 15vh auto; padding: 1rem">
<h1>Relia has no page at this address</h1>
<p>Check that the link was copied whole, or <a href="{home}">go to the home page</a>.</p></main></html>"""


class FirstResponse:
    """Middleware that answers in Streamlit's place wherever Streamlit would send its own index page."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_replaced = False

        async def pass_on(message: Message) -> None:
            nonlocal is_replaced
            is_replaced = is_replaced or starts_index_page(message)
            if not is_replaced:
                await send(message)

        await self._app(scope, receive, pass_on if scope["type"] == "http" else send)
        if is_replaced:
            await _response(scope["path"])(scope, receive, send)


def _response(path: str) -> Response:
    base = st.get_option("server.baseUrlPath").strip("/")
    route = path.removeprefix("/").removeprefix(base).removeprefix("/")
    headers = {"Cache-Control": "no-cache"}
    if not route or any(route.lower() in pages for pages in MENU.values()):
        return HTMLResponse(index_page(_links(route.lower())), headers=headers)
    return HTMLResponse(_NO_SUCH_PAGE.format(home="../" * route.count("/") or "./"), 404, headers)


def _links(route: str) -> str:
    """The style sheet, and the scripts that the page will ask for, which then load beside Streamlit's own."""
    links = [
        f'rel="stylesheet" href="{address("style.css")}"',
        f'rel="modulepreload" href="{address("page.js")}"',
    ]
    if route in _OPEN_WITH_CHARTS:
        links += [
            f'rel="modulepreload" href="{address("live.js")}"',
            'rel="preload" as="script" href="relia/plotly.js"',
        ]
    return "".join(f"<link {link}>" for link in links)
