"""A hall votes: 300 phones on loopback load the page, type the code and vote within 10 seconds, with none lost.

Every phone also looks at the room as often as the real page does, and the presenter watches the count. A phone
never tries again here, so any fault shows as a lost vote. The run ends by the clock.
"""

import asyncio
import json
import random
import time
from collections import Counter
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from benchmarks.student import Student
from benchmarks.timing import duration, table_with_misses
from tests.browser.harness import serve

PHONES, SECONDS = 300, 10
OPTIONS = ["As good as new", "Worse than new", "Better than new"]
PHONE_PAUSE, PRESENTER_PAUSE = 1.5, 0.7  # the shortest in phone.js and desk.js
PATIENCE = 8  # seconds, as in shared.js


@dataclass
class Hall:
    port: int
    times: dict[str, list[float]] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    last_counted: float = 0

    async def fetch(self, kind: str, path: str, fields: object = None, cookie: str = "") -> tuple[str, str]:
        """The head and body of the reply to one request, on a connection of its own."""
        body, began = "" if fields is None else json.dumps(fields), time.perf_counter()
        async with asyncio.timeout(PATIENCE):
            reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
            writer.write(
                f"{'POST' if body else 'GET'} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nCookie: {cookie}\r\n"
                f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode()
            )
            head, _, reply = (await reader.read()).decode().partition("\r\n\r\n")
            writer.close()
        if not head.startswith("HTTP/1.1 200"):
            raise OSError(f"{head[:12]} {reply[:100]}")
        self.times.setdefault(kind, []).append(time.perf_counter() - began)
        return head, reply

    async def present(self, **fields: object) -> Any:
        return json.loads((await self.fetch("The presenter's count", "/relia/vote/presenter", fields))[1])

    async def attend(self, code: str, option: int, votes_at: float, ends: float) -> None:
        path = "/relia/vote/phone"

        async def follow() -> None:
            while time.perf_counter() + PHONE_PAUSE < ends:
                await asyncio.sleep(PHONE_PAUSE)
                await self.fetch("A look at the room", path, room, cookie)

        async def vote() -> None:
            await asyncio.sleep(votes_at - time.perf_counter())
            await self.fetch("A vote", path, room | {"number": 1, "round": 1, "option": option}, cookie)
            self.last_counted = time.perf_counter()

        try:
            await asyncio.sleep(min(random.uniform(0, PHONE_PAUSE), votes_at - time.perf_counter()))
            head, _ = await self.fetch("The page", "/vote")
            cookie = head.partition("set-cookie: ")[2].partition(";")[0]
            _, joined = await self.fetch("Joining by code", path, {"code": code}, cookie)
            room = {"ticket": json.loads(joined)["ticket"]}
            await asyncio.gather(follow(), vote())
        except OSError as fault:
            self.faults.append(repr(fault))


async def open_the_question(port: int) -> None:
    """As in a lecture, the presenter has the page up first, and so the server has finished starting."""
    presenter = Student(port, seed=0)
    await presenter.connect()
    for path in ("/memoryless?guess=skip&present=1", "/memoryless?present=1"):
        await presenter.open(path)
    await presenter.leave()


async def hold_vote(hall: Hall, spread: float) -> tuple[list[object], bool]:
    """The votes are cast at random over the `spread` seconds that end a second before the time is up."""
    room = await hall.present(action="open", question="How does a used bearing compare?", options=OPTIONS)
    chosen, began = random.choices(range(len(OPTIONS)), k=PHONES), time.perf_counter()
    ends = began + SECONDS
    phones = asyncio.gather(
        *(hall.attend(room["code"], option, ends - 1 - random.uniform(0, spread), ends) for option in chosen)
    )
    while not phones.done():
        await hall.present(action="look", secret=room["secret"])
        await asyncio.sleep(PRESENTER_PAUSE)
    await phones
    (counts,) = (await hall.present(action="show", secret=room["secret"], number=1))["counts"]
    is_exact = counts == [Counter(chosen)[option] for option in range(len(OPTIONS))]
    return [
        f"{sum(counts)} of {PHONES}",
        duration(hall.last_counted - began),
        sum(map(len, hall.times.values())),
        *(duration(np.percentile(hall.times[kind], 95)) for kind in ("A vote", "A look at the room")),
    ], is_exact and hall.last_counted <= ends and not hall.faults


def main() -> None:
    random.seed(1)
    rows = []
    with serve() as server:
        port = urlsplit(server.url).port or 0
        asyncio.run(open_the_question(port))
        for title, spread in (("Spread out", SECONDS - 1), ("All at the same instant", 0)):
            hall = Hall(port)
            cells, on_target = asyncio.run(hold_vote(hall, spread))
            rows.append(([title, *cells], on_target))
            for fault, count in Counter(hall.faults).items():
                print(f"{count} phones failed with {fault}\n")
    header = ["Votes", "Counted", "Last counted after", "Requests", "A vote, p95", "A look, p95"]
    print(f"The target is that every vote is counted within {SECONDS} s.\n")
    print(table_with_misses(header, rows))


if __name__ == "__main__":
    main()
