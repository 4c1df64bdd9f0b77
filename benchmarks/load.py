"""A class on one server: 60 sessions on loopback, each changing something every 5 seconds.

A lone student first gives the yardstick. Then the class works for 3 minutes; again for one, to see whether
memory grows; and twice more while one student does something heavy. Every phase ends by the clock.
"""

import asyncio
import io
import os
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from urllib.parse import urlencode, urlsplit

import numpy as np
import psutil

from benchmarks.student import Student
from benchmarks.timing import duration, markdown_table, verdict
from tests.browser.harness import Server, serve

STUDENTS, PAUSE, SECONDS = 60, 5.0, 180
MOST_SLOWDOWN, MOST_GROWTH = 5, 1.1
PATHS = (
    "/explorer",
    "/memoryless?guess=same",
    "/fit",
    "/system",
    "/lab?guess=skip",
    "/examples",
    "/practice",
)
CHANGES_A_PAGE = 4


@dataclass
class Record:
    responses: list[float] = field(default_factory=list)
    frames: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


async def study(port: int, seed: int, pause: float, going: Callable[[int], bool], record: Record) -> None:
    student = Student(port, seed)
    await asyncio.sleep(student.random.uniform(0, pause))
    await student.connect()
    actions, turn = 0, seed % CHANGES_A_PAGE
    while going(actions):
        began = time.monotonic()
        if actions == 0 or (actions + turn) % CHANGES_A_PAGE == 0:
            record.responses.append(await student.open(student.random.choice(PATHS)))
        else:
            record.responses.append(await student.change_something())
        actions += 1
        await asyncio.sleep(began + pause * student.random.uniform(0.5, 1.5) - time.monotonic())
    await student.leave()
    record.frames += student.frames
    record.faults += student.faults


async def alone(port: int, seed: int) -> Record:
    await study(port, seed, 0.1, lambda actions: actions < 300, record := Record())
    return record


async def lesson(port: int, first_seed: int, seconds: float) -> Record:
    end, record = time.monotonic() + seconds, Record()
    seeds = range(first_seed, first_seed + STUDENTS)
    await asyncio.gather(*(study(port, s, PAUSE, lambda _: time.monotonic() < end, record) for s in seeds))
    return record


async def beside(port: int, first_seed: int, heavy: Callable[[Student], Awaitable[float]]) -> Record:
    """Half a minute of class, with the heavy work starting once everyone is in."""

    async def one_student() -> list[str]:
        student = Student(port, 0)
        await asyncio.sleep(2 * PAUSE)
        await student.connect()
        print(f"{heavy.__doc__} took {duration(await heavy(student))}.\n")
        await student.leave()
        return student.faults

    record, faults = await asyncio.gather(lesson(port, first_seed, 30), one_student())
    record.faults += faults
    return record


def million_rows() -> bytes:
    lives, text = 1000 * np.random.default_rng(1).weibull(1.5, 1_000_000) + 0.01, io.BytesIO()
    rows = np.column_stack([np.minimum(lives, 1200), lives < 1200])
    np.savetxt(text, rows, fmt="%.3f,%d", header="time,failed", comments="")
    return text.getvalue()


def grid(side: int) -> str:
    def joint(index: int) -> str:
        return "in" if index == 0 else "out" if index == side * side - 1 else f"j{index}"

    pairs = [(i, i + 1) for i in range(side * side) if (i + 1) % side]
    pairs += [(i, i + side) for i in range(side * (side - 1))]
    links = ",".join(f"{joint(a)}--{joint(b)}:1*e" for a, b in sorted(pairs))
    return f"e=weibull(eta=1000,beta=1.5)\nsystem=network({links})"


async def resident_memory(server: Server, port: int) -> int:
    """After sessions have ended. Streamlit drops expired ones when the next visitor leaves."""
    await asyncio.sleep(3)
    await study(port, 0, 0.1, lambda actions: actions < 1, Record())
    await asyncio.sleep(3)
    return int(psutil.Process(server.pid).memory_info().rss)


async def measure(server: Server) -> None:
    port, content = urlsplit(server.url).port or 0, million_rows()

    async def upload(student: Student) -> float:
        """The million-row upload and fit"""
        await student.open("/fit")
        seconds = await student.upload("million.csv", content)
        student.faults += [] if student.sees("1,000,000 units") else ["the upload was not fitted"]
        return seconds

    async def network(student: Student) -> float:
        """The 8x8 grid"""
        seconds = await student.open(f"/system?{urlencode({'model': grid(8)})}")
        student.faults += [] if student.sees("MTTF") else ["the grid was not worked out"]
        return seconds

    await alone(port, 1)  # imports and first uses
    records = {"Lone student": await alone(port, 2), "Class, 3 minutes": await lesson(port, 100, SECONDS)}
    before = await resident_memory(server, port)
    records["Second class, 1 minute"] = await lesson(port, 200, 60)
    after = await resident_memory(server, port)
    records["Class, beside a million rows"] = await beside(port, 300, upload)
    records["Class, beside an 8x8 grid"] = await beside(port, 400, network)
    report(records, before, after)


def report(records: dict[str, Record], before: int, after: int) -> None:
    yardstick, rows = float(np.median(records["Lone student"].responses)), []
    for title, record in records.items():
        middle, high, worst = np.quantile(record.responses, [0.5, 0.95, 1])
        times = map(duration, (middle, high, worst, np.quantile(record.frames, 0.95)))
        judged = verdict(high <= MOST_SLOWDOWN * yardstick and not record.faults) if "minute" in title else ""
        rows.append(
            [title, len(record.responses), len(record.faults), *times, f"{high / yardstick:.1f}", judged]
        )
    columns = ["", "Changes", "Errors", "Median", "95th", "Slowest", "Drag frame, 95th", "95th / lone median"]
    print(markdown_table([*columns, f"At most {MOST_SLOWDOWN}"], rows))
    print(
        f"\nMemory once sessions have ended: {before / 1e6:.0f} MB after the first class and {after / 1e6:.0f} MB "
        f"after the second, a ratio of {after / before:.2f} (at most {MOST_GROWTH}: "
        f"{verdict(after <= MOST_GROWTH * before)})."
    )
    for fault in {fault for record in records.values() for fault in record.faults}:
        print(f"Error: {fault}")


def main() -> None:
    os.environ["STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL"] = "2"  # normally 2 minutes
    with serve() as server:
        asyncio.run(measure(server))


if __name__ == "__main__":
    main()
