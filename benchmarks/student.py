"""A stand-in for one student's browser, which speaks Streamlit's own protocol to a server on loopback."""

import asyncio
import json
import random
import time
from collections.abc import Iterable
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Common_pb2 import FileUploaderState, UploadedFileInfo
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.connection import HOST, PATIENCE, Connection

FRAMES_A_DRAG = 5
_FOLLOWED_BY_ANOTHER = ForwardMsg.FINISHED_EARLY_FOR_RERUN


class Student:
    """Each action returns the seconds from its request to the end of the page's run."""

    def __init__(self, port: int, seed: int) -> None:
        self.port, self.random = port, random.Random(seed)
        self.faults: list[str] = []
        self.frames: list[float] = []
        self._route = self._query = self._session = ""
        self._elements: list[Any] = []
        self._cached: dict[str, Any] = {}  # the last run's large elements, which need not be sent again
        self._http = Connection(port)
        self._socket: ClientConnection

    async def connect(self) -> None:
        url = f"ws://{HOST}:{self.port}/_stcore/stream"
        self._socket = await connect(url, max_size=None, proxy=None, ping_interval=None, compression=None)

    async def leave(self) -> None:
        self._http.close()
        await self._socket.close()

    async def fetch(self, paths: Iterable[str]) -> None:
        """Download a page's files, as a browser with an empty cache does."""
        for path in paths:
            await self._request("GET", path, headers={"Accept-Encoding": "gzip"})

    async def open(self, path: str) -> float:
        self._route, _, self._query = path.removeprefix("/").partition("?")
        return await self._run()

    async def change_something(self) -> float:
        """Drag a slider, if the page has one, three times in four; otherwise use a menu or a row of buttons."""
        views = [(view.id, json.loads(view.json)[0]) for view in self._all("bidi_component")]
        sliders = [(id_, data, control) for id_, data in views for control in data.get("controls", ())]
        menus, buttons = self._all("selectbox"), self._all("button_group")
        if sliders and (self.random.random() < 0.75 or not menus + buttons):
            return await self._drag(*self.random.choice(sliders))
        if not menus + buttons:
            return await self._run()
        widget = self.random.choice(menus + buttons)
        if widget in menus:
            return await self._run(WidgetState(id=widget.id, string_value=self.random.choice(widget.options)))
        state = WidgetState(id=widget.id)
        state.string_array_value.data.append(self.random.choice(widget.options).content)
        return await self._run(state)

    async def upload(self, name: str, content: bytes) -> float:
        start, request = time.perf_counter(), BackMsg()
        request.file_urls_request.file_names.append(name)
        request.file_urls_request.session_id = self._session
        await self._socket.send(request.SerializeToString())
        async with asyncio.timeout(PATIENCE):
            while not (reply := await self._receive()).HasField("file_urls_response"):
                pass
        urls = reply.file_urls_response.file_urls[0]
        await self._put(urls.upload_url, name, content)
        info = UploadedFileInfo(name=name, size=len(content), file_id=urls.file_id, file_urls=urls)
        files = FileUploaderState(uploaded_file_info=[info])
        await self._run(WidgetState(id=self._all("file_uploader")[0].id, file_uploader_state_value=files))
        return time.perf_counter() - start

    def sees(self, words: str) -> bool:
        return any(words.encode() in element.SerializeToString() for element in self._elements)

    async def _drag(self, id_: str, data: dict[str, Any], control: dict[str, Any]) -> float:
        low, high = control["span"]
        for _ in range(FRAMES_A_DRAG):
            share = self.random.random()
            value = low * (high / low) ** share if control["log"] else low + (high - low) * share
            texts = {control["name"]: str(round(value)) if control["whole"] else f"{value:.3g}"}
            self.frames.append(await self._frame(data["token"], texts))
        event = {"id": str(self.random.random()), "kind": "release", "texts": texts}
        return await self._run(WidgetState(id=id_, json_value=json.dumps({"event": event})))

    async def _run(self, *states: WidgetState) -> float:
        request, cached = BackMsg(), {}
        request.rerun_script.page_name, request.rerun_script.query_string = self._route, self._query
        request.rerun_script.widget_states.widgets.extend(states)
        request.rerun_script.cached_message_hashes.extend(self._cached)
        start = time.perf_counter()
        await self._socket.send(request.SerializeToString())
        async with asyncio.timeout(PATIENCE):
            while True:
                message = await self._receive()
                if message.HasField("ref_hash"):
                    message = self._cached[message.ref_hash]
                if message.metadata.cacheable:
                    cached[message.hash] = message
                kind = message.WhichOneof("type")
                if kind == "new_session":
                    self._session, self._elements = message.new_session.initialize.session_id, []
                elif kind == "page_info_changed":
                    self._query = message.page_info_changed.query_string
                elif kind == "delta" and message.delta.HasField("new_element"):
                    self._elements.append(message.delta.new_element)
                elif kind == "script_finished" and message.script_finished != _FOLLOWED_BY_ANOTHER:
                    break
        seconds, self._cached = time.perf_counter() - start, cached
        crashed = any("a fault of its own" in alert.body for alert in self._all("alert"))
        if crashed or self._all("exception") or not self._all("heading"):
            self.faults.append(f"/{self._route}?{self._query}")
        return seconds

    async def _receive(self) -> Any:
        return ForwardMsg.FromString(await self._socket.recv(decode=False))

    def _all(self, kind: str) -> list[Any]:
        return [getattr(element, kind) for element in self._elements if element.HasField(kind)]

    async def _frame(self, token: str, texts: dict[str, str]) -> float:
        start, (worker, dot, _) = time.perf_counter(), token.partition(".")
        path = f"/relia/frame?worker={worker}" if dot else "/relia/frame"
        await self._request("POST", path, json.dumps({"token": token, "texts": texts}).encode())
        return time.perf_counter() - start

    async def _put(self, url: str, name: str, content: bytes) -> None:
        cookie = (await self._request("GET", "/_stcore/health")).partition(";")[0]
        head = f'--edge\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        headers = {"Content-Type": "multipart/form-data; boundary=edge", "Cookie": cookie}
        headers["X-Xsrftoken"] = cookie.partition("=")[2]
        await self._request("PUT", url, head.encode() + content + b"\r\n--edge--\r\n", headers)

    async def _request(
        self, method: str, path: str, body: bytes = b"", headers: dict[str, str] | None = None
    ) -> str:
        """Gives the cookie that the server sets, if any."""
        reply = await self._http.request(method, path, body, headers)
        if reply.status >= 400:
            self.faults.append(f"{method} {path}: {reply.status}, on /{self._route}?{self._query}")
        return reply.headers.get("set-cookie", "")
