"""What Relia adds to Streamlit's server."""

import asyncio
import gzip
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import cache, partial
from pathlib import Path
from threading import Thread

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from relia_core.budget import OverBudget
from relia_ui import uploads
from relia_ui.bundles import BUNDLES, fingerprint
from relia_ui.internals.external_address import never_look_up_external_address
from relia_ui.internals.session_ids import name_sessions
from relia_ui.kept.routes import KEPT_ROUTES
from relia_ui.live.preview import serve_frame
from relia_ui.serving.address import Address
from relia_ui.serving.greeting import greet
from relia_ui.serving.role import addressed, own_role
from relia_ui.serving.worker import WORKER_MIDDLEWARE, WORKER_ROUTES
from relia_ui.shell.first_response import FirstResponse
from relia_ui.shell.warm_up import warm_up
from relia_ui.vote.routes import VOTE_ROUTES, forget_expired_rooms

# No `pages` folder may stand beside this script: on a deep link, Streamlit would show its own menu instead.
ROUTER = Path(__file__).with_name("router.py")


@cache
def _packed(name: str) -> bytes:
    return gzip.compress(BUNDLES[name]().encode(), compresslevel=4)


def _serve_bundle(name: str, request: Request) -> Response:
    headers = {"ETag": f'"{fingerprint(name)}"', "Cache-Control": "max-age=86400", "Vary": "Accept-Encoding"}
    kind = {"html": "text/html", "css": "text/css", "js": "text/javascript"}[name.rpartition(".")[2]]
    if request.headers.get("If-None-Match") == headers["ETag"]:
        return Response(status_code=304, headers=headers)
    if "gzip" not in request.headers.get("Accept-Encoding", ""):
        return Response(BUNDLES[name](), media_type=kind, headers=headers)
    return Response(_packed(name), media_type=kind, headers=headers | {"Content-Encoding": "gzip"})


# The path may have any prefix, since a proxy can serve Relia under one.
ROUTES = [
    *(Route(f"/{{prefix:path}}relia/{name}", partial(_serve_bundle, name)) for name in BUNDLES),
    Route("/{prefix:path}relia/frame", serve_frame, methods=["POST"]),
    *KEPT_ROUTES,
    *VOTE_ROUTES,
    *WORKER_ROUTES,
]
MIDDLEWARE = [Middleware(FirstResponse), Middleware(uploads.UploadGate), *WORKER_MIDDLEWARE]


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    for task in (warm_up, partial(_packed, "plotly.js")):
        Thread(target=task, daemon=True).start()
    sweeping = asyncio.gather(forget_expired_rooms(), uploads.keep_sweeping())
    never_look_up_external_address()
    if own_role():
        name_sessions(addressed)
    else:
        _greet()
    yield
    sweeping.cancel()
    with suppress(asyncio.CancelledError):
        await sweeping


def _greet() -> None:
    address = Address(st.get_option("server.address") or "", st.get_option("server.port"))
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    greet(address, st.get_option("server.baseUrlPath"), scheme=scheme)


def show_fault(error: Exception) -> bool:
    """In place of a traceback, which goes to the server's log."""
    if isinstance(error, OverBudget):  # in a widget's callback
        st.error(str(error))
        return True
    st.error(
        f"Relia hit a fault of its own ({type(error).__name__}) and could not finish this page. What you "
        "entered is kept: undo your last change to carry on. The server's log has the details."
    )
    return True
