"""The vote's routes: the phones' page, and the small JSON requests of phones and of the presenter's board."""

import asyncio
import json
import re
import secrets
from collections.abc import Awaitable, Callable
from dataclasses import asdict, dataclass
from http import HTTPStatus
from typing import Literal, TypeVar

import segno
import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import Route

from relia_ui.serving.role import own_role
from relia_ui.vote.address import Listener, is_loopback, phone_address
from relia_ui.vote.phone_page import phone_page
from relia_ui.vote.poll import Poll
from relia_ui.vote.refusal import VoteRefusal
from relia_ui.vote.rooms import LONGEST_LIFE, Rooms

Kind = TypeVar("Kind")
Reply = dict[str, object]

COOKIE = "relia_voter"
LONGEST_FROM_PHONE, LONGEST_FROM_PRESENTER = 500, 64_000  # bytes
_PATIENCE = 10  # seconds for a request's body to arrive
_SWEEP_EVERY = 60  # seconds
_VOTER = re.compile(r"[0-9a-f]{32}")
_STAGES: dict[str, Literal["open", "closed", "shown"]] = {
    "reopen": "open",
    "close": "closed",
    "show": "shown",
}
# A connection held for each phone would use up the 256 open files that macOS allows a process.
_HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", "Connection": "close"}

ROOMS = Rooms()


def _unreadable() -> VoteRefusal:
    return VoteRefusal(HTTPStatus.BAD_REQUEST, "The server could not read that request. Reload the page.")


@dataclass(frozen=True)
class VoteRequest:
    """A request's JSON object, whose fields are read by their type."""

    fields: dict[str, object]

    def get(self, name: str, kind: type[Kind]) -> Kind:
        value = self.fields.get(name)
        if not isinstance(value, kind) or isinstance(value, bool):
            raise _unreadable()
        return value

    def poll(self) -> Poll:
        options = self.get("options", list)
        if not all(isinstance(option, str) for option in options):
            raise _unreadable()
        return Poll(self.get("question", str), options)


async def _read(request: Request, longest: int) -> VoteRequest:
    """Another site's page cannot send JSON without first asking leave, which is never given."""
    if request.headers.get("Content-Type", "").partition(";")[0] != "application/json":
        raise _unreadable()
    body = b""
    try:
        async with asyncio.timeout(_PATIENCE):
            async for part in request.stream():
                if len(body := body + part) > longest:
                    break
        fields = json.loads(body) if len(body) <= longest else {}
    except (TimeoutError, ClientDisconnect):
        raise VoteRefusal(HTTPStatus.REQUEST_TIMEOUT, "The network was too slow. Try again.") from None
    except (ValueError, RecursionError):
        raise _unreadable() from None
    if len(body) > longest:
        raise VoteRefusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "That is too long for a vote. Shorten it.")
    if not isinstance(fields, dict):
        raise _unreadable()
    return VoteRequest(fields)


def _voter(request: Request) -> str | None:
    """The random name that stands for a browser. It is tied to nothing else."""
    name = request.cookies.get(COOKIE, "")
    return name if _VOTER.fullmatch(name) else None


def _sender(request: Request) -> str:
    return request.client.host if request.client else ""


async def _serve_page(request: Request) -> Response:
    page, policy = phone_page()
    headers = {"Content-Security-Policy": policy, "Referrer-Policy": "no-referrer"}
    response = HTMLResponse(page, headers=_HEADERS | headers)
    # With no path, the cookie belongs to the page's folder, whatever prefix a proxy has put before it.
    response.set_cookie(
        COOKIE, _voter(request) or secrets.token_hex(16), LONGEST_LIFE, path=None, httponly=True
    )
    return response


async def _drop_slash(request: Request) -> Response:
    return RedirectResponse(f"../vote?{request.url.query}".rstrip("?"))


async def _answer_phone(request: Request) -> Reply:
    """Join by a code, look at the room, or vote in it."""
    asked, voter = await _read(request, LONGEST_FROM_PHONE), _voter(request)
    if voter is None:
        raise VoteRefusal(
            HTTPStatus.FORBIDDEN,
            "The vote needs a cookie, so that each browser counts once. Allow cookies for this site, and reload "
            "the page.",
        )
    if "code" in asked.fields:
        room = ROOMS.with_code(asked.get("code", str), voter, _sender(request))
    else:
        room = ROOMS.with_ticket(asked.get("ticket", str))
    room.admit(voter)
    if "option" in asked.fields:
        room.current(asked.get("number", int)).cast(voter, asked.get("round", int), asked.get("option", int))
    return room.for_phone(voter)


async def _answer_presenter(request: Request) -> Reply:
    """Open a room, or with its secret do anything else."""
    asked = await _read(request, LONGEST_FROM_PRESENTER)
    action = asked.get("action", str)
    if action == "open":
        room = ROOMS.open(asked.poll())
        return room.for_presenter() | {"secret": room.secret}
    room = ROOMS.of_presenter(asked.get("secret", str))
    if action == "address":
        return await run_in_threadpool(_invitation, asked, room.ticket, _listener(request))
    if action == "ask":
        room.ask(asked.poll())
    elif action in _STAGES:
        room.current(asked.get("number", int)).move_to(_STAGES[action])
    elif action == "again":
        room.current(asked.get("number", int)).vote_again()
    elif action == "reveal":
        room.current(asked.get("number", int)).reveal(asked.get("right", int))
    elif action == "end":
        ROOMS.end(room)
    elif action != "look":
        raise _unreadable()
    return room.for_presenter()


def _listener(request: Request) -> Listener:
    """A worker listens on loopback, so it speaks of the proxy in front of it."""
    if role := own_role():
        host, port, reached_at = role.public.host, role.public.port, request.headers.get("X-Reached-At")
    else:
        reached_at, port = request.scope.get("server") or ("", 0)
        host, port = st.get_option("server.address") or "", port or st.get_option("server.port")
    return Listener(host, port, is_loopback(_sender(request)) or _sender(request) == reached_at)


def _invitation(asked: VoteRequest, ticket: str, listener: Listener) -> Reply:
    address = phone_address(asked.get("page", str), asked.get("typed", str), listener)
    link = f"{address.url}?room={ticket}"
    # The least error correction makes the largest squares, and a screen has no scratches to correct.
    picture = segno.make_qr(link, error="L").svg_data_uri(light="#fff", omitsize=True)
    return asdict(address) | {"link": link, "picture": picture}


def _as_json(answer: Callable[[Request], Awaitable[Reply]]) -> Callable[[Request], Awaitable[Response]]:
    async def serve(request: Request) -> Response:
        try:
            reply, status = await answer(request), HTTPStatus.OK
        except VoteRefusal as refusal:
            reply, status = {"refusal": str(refusal)}, refusal.status
        return Response(json.dumps(reply), status.value, _HEADERS, "application/json")

    return serve


async def forget_expired_rooms() -> None:
    """Run for the server's life, so that old votes go even if nobody calls again."""
    while True:
        await asyncio.sleep(_SWEEP_EVERY)
        ROOMS.sweep()


VOTE_ROUTES = [
    Route("/{prefix:path}relia/vote/phone", _as_json(_answer_phone), methods=["POST"]),
    Route("/{prefix:path}relia/vote/presenter", _as_json(_answer_presenter), methods=["POST"]),
    *(Route(f"{folder}/vote", _serve_page) for folder in ("", "/{prefix:path}")),
    *(Route(f"{folder}/vote/", _drop_slash) for folder in ("", "/{prefix:path}")),
]
