"""An upload's way in: room is set aside before its bytes arrive, and Streamlit's copy goes once a page has taken it."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.typing import UploadedFile

from relia_core import ReliaError
from relia_ui.internals import held_files
from relia_ui.internals.interruptions import session_id
from relia_ui.uploads.room import FULL, LEDGER
from relia_ui.uploads.sweeper import make_room

_NO_ROOM = b"\0Relia had no room for this upload.\0"
_STAND_IN = (
    b'--part\r\nContent-Disposition: form-data; name="file"; filename="The file"\r\n\r\n%b\r\n--part--\r\n'
    % _NO_ROOM
)
_COPIES = 2  # of an upload exist while it is received


class UploadGate:
    """Middleware that keeps uploads in memory, and lets in only those that there is room for.

    The upload box would show an HTTP error as a bare status code. So a file that does not fit is thrown away as it
    arrives, and a short stand-in goes on to the page, where `take` turns it into a message.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        held_files.keep_uploads_off_the_disk()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "PUT" or held_files.UPLOAD_ROUTE not in scope["path"]:
            return await self.app(scope, receive, send)
        largest, stated = (
            st.get_option("server.maxUploadSize") << 20,
            Headers(scope=scope).get("Content-Length", ""),
        )
        length = int(stated) if stated.isdecimal() and len(stated) < 20 else largest
        if length > largest:  # Streamlit refuses it unread
            return await self.app(scope, receive, send)
        with arriving(length, session=scope["path"].split("/")[-2]) as has_room:
            if has_room:
                return await self.app(scope, receive, send)

        async def stand_in() -> Message:
            thrown_away = 0
            while (message := await receive()).get("more_body") and thrown_away <= largest:
                thrown_away += len(message.get("body", b""))
            return {**message, "body": _STAND_IN, "more_body": False}

        headers = MutableHeaders(scope=scope)
        headers["Content-Type"] = "multipart/form-data; boundary=part"
        headers["Content-Length"] = str(len(_STAND_IN))
        return await self.app(scope, stand_in, send)


@contextmanager
def arriving(length: int, session: str = "") -> Iterator[bool]:
    """Set room aside while a route receives this many bytes, and say whether there is any.

    What the session holds already does not count against it, since the new file is about to replace that.
    """
    size, replaced = _COPIES * length, sum(each.size for each in LEDGER.holdings() if each.session == session)
    if not LEDGER.has_room(size, replaced):
        make_room(size, replaced)
    set_aside = size if (has_room := LEDGER.has_room(size, replaced)) else 0
    LEDGER.arriving += set_aside  # only the server's loop changes it
    try:
        yield has_room
    finally:
        LEDGER.arriving -= set_aside


def take(file: UploadedFile) -> bytes:
    """Give an upload's content, and free Streamlit's copy. Raise a `ReliaError` if there was no room for it."""
    content = file.getvalue()
    if session := session_id():
        held_files.drop_upload(session, file.file_id)
    if content == _NO_ROOM:
        raise ReliaError(FULL)
    return content
