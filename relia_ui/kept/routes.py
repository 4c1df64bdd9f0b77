"""The routes by which a browser fetches what it is to keep, and hands it back. None of them runs a page."""

from collections.abc import Awaitable, Callable
from functools import partial

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from relia_ui import uploads
from relia_ui.kept.ledger import BrowserLedger, ledger_with
from relia_ui.kept.records import DamagedRecord, encoded, joined, parted

LONGEST_RESTORE = 80 * 2**20  # bytes: the largest file and the largest model, with room to spare
_PRIVATE = {"Cache-Control": "no-store", "Content-Encoding": "identity"}


async def _changes(ledger: BrowserLedger, request: Request) -> Response:
    since = request.query_params.get("since", "")
    if not (since.isascii() and since.isdecimal() and len(since) < 12):
        return Response(status_code=400)
    revision, changes = ledger.changes_since(int(since))
    stored = {name: None if entry is None else encoded(entry) for name, entry in changes.items()}
    return Response(joined(stored, revision), media_type="application/octet-stream", headers=_PRIVATE)


async def _restore(ledger: BrowserLedger, request: Request) -> Response:
    if ledger.answered.is_set() or ledger.is_receiving:
        return Response(status_code=409)
    stated = request.headers.get("Content-Length", "")
    if not (stated.isascii() and stated.isdecimal() and len(stated) < 12) or int(stated) > LONGEST_RESTORE:
        return Response(status_code=413)
    ledger.is_receiving = True
    try:
        with uploads.arriving(int(stated)) as has_room:
            if not has_room:
                ledger.answered.set()
                return Response(status_code=503)
            ledger.received = parted(await request.body())
    except (DamagedRecord, ClientDisconnect):
        return Response(status_code=400)
    finally:
        ledger.is_receiving = False
    in_time = ledger.is_awaited
    ledger.answered.set()
    return Response(status_code=204 if in_time else 202)


async def _forget(ledger: BrowserLedger, request: Request) -> Response:
    ledger.forget()
    return Response(status_code=204)


async def _serve(act: Callable[[BrowserLedger, Request], Awaitable[Response]], request: Request) -> Response:
    ledger = ledger_with(request.headers.get("Relia-Token", ""))  # in a header, so that no log holds it
    return await act(ledger, request) if ledger else Response(status_code=404)


KEPT_ROUTES = [
    Route(f"/{{prefix:path}}relia/kept/{name}", partial(_serve, act), methods=["POST"])
    for name, act in {"changes": _changes, "restore": _restore, "forget": _forget}.items()
]
