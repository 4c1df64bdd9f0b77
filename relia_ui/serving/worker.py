"""What a worker of `relia --workers` adds to the server."""

import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from relia_ui.serving.role import own_role


class _PackStaticFiles:
    """Streamlit sends its scripts uncompressed, to save time. Here nginx keeps the result, so it is done once."""

    def __init__(self, app: ASGIApp) -> None:
        self._plain, self._packing = app, GZipMiddleware(app, compresslevel=6)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await (self._packing if "/static/" in scope.get("path", "") else self._plain)(scope, receive, send)


async def _say_ready(request: Request) -> Response:
    """The reply is the path under which the dashboard is served, which only Streamlit's settings know."""
    return PlainTextResponse(st.get_option("server.baseUrlPath"))


WORKER_ROUTES = [Route("/relia/ready", _say_ready)] if own_role() else []
WORKER_MIDDLEWARE = [Middleware(_PackStaticFiles)] if own_role() else []
