"""One kept-alive HTTP connection to a server on loopback. It is spare, since it shares the server's cores."""

import asyncio
from collections.abc import Mapping
from typing import NamedTuple

HOST = "127.0.0.1"
PATIENCE = 120  # seconds


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]


class Connection:
    def __init__(self, port: int) -> None:
        self.port = port
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def request(
        self, method: str, path: str, body: bytes = b"", headers: Mapping[str, str] | None = None
    ) -> Reply:
        """Like a browser, it asks again if the server had just closed the idle connection."""
        fields = {"Host": f"{HOST}:{self.port}", "Content-Length": len(body), **(headers or {})}
        lines = [f"{method} {path} HTTP/1.1", *(f"{name}: {text}" for name, text in fields.items()), "", ""]
        message = "\r\n".join(lines).encode() + body
        async with asyncio.timeout(PATIENCE):
            if self._streams:
                try:
                    return await _exchange(*self._streams, message)
                except (ConnectionError, asyncio.IncompleteReadError):
                    self.close()
            self._streams = await asyncio.open_connection(HOST, self.port, limit=1 << 20)
            return await _exchange(*self._streams, message)

    def close(self) -> None:
        if self._streams:
            self._streams[1].close()
        self._streams = None


async def _exchange(reader: asyncio.StreamReader, writer: asyncio.StreamWriter, message: bytes) -> Reply:
    if writer.is_closing() or reader.at_eof():
        raise ConnectionResetError
    writer.write(message)
    first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode("latin-1").strip().split("\r\n")
    headers = {name.lower(): text for name, _, text in (line.partition(": ") for line in lines)}
    if headers.get("transfer-encoding") == "chunked":
        while size := int(await reader.readline(), 16):
            await reader.readexactly(size + 2)
        await reader.readline()
    else:
        await reader.readexactly(int(headers.get("content-length", 0)))
    return Reply(int(first.split()[1]), headers)
