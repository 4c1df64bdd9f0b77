"""The moment when a whole class opens one link, every browser with an empty cache. A few of them are real."""

import asyncio
import time
from typing import NamedTuple

from benchmarks.classroom import port_of
from benchmarks.startup import SIX_CHARTS
from benchmarks.student import Student
from tests.browser.harness import LECTURE_SCREEN, Server, chromium

LINK = "/explorer?beta=2.5"
BROWSERS = 3


class Rush(NamedTuple):
    """The seconds until each simulated student had the page, and until the last real browser had drawn it."""

    students: list[float]
    browsers: float
    faults: list[str]


async def rush(server: Server, students: int) -> Rush:
    loop, go, files, faults = asyncio.get_running_loop(), asyncio.Event(), list[str](), list[str]()

    def real_browsers() -> float:
        """One visit first shows which files the page needs."""
        with chromium() as browser:
            scout, *pages = (browser.new_page(viewport=LECTURE_SCREEN) for _ in range(1 + BROWSERS))
            scout.on("response", lambda reply: files.append(reply.url) if reply.ok else None)
            scout.goto(server.url + LINK)
            scout.wait_for_function(SIX_CHARTS)
            scout.close()
            start = time.perf_counter()
            loop.call_soon_threadsafe(go.set)
            for page in pages:
                page.evaluate("link => { location.href = link; }", server.url + LINK)
            for page in pages:
                page.wait_for_function(SIX_CHARTS, timeout=300_000)
            return time.perf_counter() - start

    async def arrive(student: Student) -> float:
        await go.wait()
        start = time.perf_counter()
        await student.fetch(url.removeprefix(server.url) for url in files if url.startswith(server.url))
        await student.connect()
        await student.open(LINK)
        faults.extend(student.faults)
        return time.perf_counter() - start

    crowd = [Student(port_of(server), seed) for seed in range(students)]
    browsers, *times = await asyncio.gather(asyncio.to_thread(real_browsers), *map(arrive, crowd))
    await asyncio.gather(*(student.leave() for student in crowd))
    return Rush(times, browsers, faults)
