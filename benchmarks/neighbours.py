"""A class of 60 on one process: whether its memory grows, and what one student's heavy work costs the rest."""

import asyncio
import io
from collections.abc import Awaitable, Callable
from urllib.parse import urlencode

import numpy as np
import psutil

from benchmarks import classroom
from benchmarks.classroom import PAUSE, Record, lesson
from benchmarks.student import Student
from benchmarks.timing import duration, markdown_table
from tests.browser.harness import Server

STUDENTS, SECONDS = 60, 30
MOST_GROWTH = 1.1


async def beside(port: int, first_seed: int, heavy: Callable[[Student], Awaitable[float]]) -> Record:
    """A lesson, with the heavy work starting once everyone is in."""

    async def one_student() -> list[str]:
        student = Student(port, 0)
        await asyncio.sleep(2 * PAUSE)
        await student.connect()
        print(f"{heavy.__doc__} took {duration(await heavy(student))}.\n")
        await student.leave()
        return student.faults

    record, faults = await asyncio.gather(lesson(port, STUDENTS, SECONDS, first_seed), one_student())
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


async def resident_memory(server: Server) -> int:
    """After the sessions have ended and expired."""
    await asyncio.sleep(3)
    await classroom.study(classroom.port_of(server), 0, 0.1, lambda actions: actions < 1, Record())
    await asyncio.sleep(3)
    return int(psutil.Process(server.pid).memory_info().rss)


async def measure(server: Server) -> None:
    port, content = classroom.port_of(server), million_rows()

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

    await classroom.warm_up(port)
    records = {"Lone student": await classroom.alone(port), "Class": await lesson(port, STUDENTS, SECONDS)}
    before = await resident_memory(server)
    records["Second class"] = await lesson(port, STUDENTS, SECONDS, 200)
    after = await resident_memory(server)
    records["Class, beside a million rows"] = await beside(port, 300, upload)
    records["Class, beside an 8x8 grid"] = await beside(port, 400, network)
    rows = [[title, *record.cells(records["Lone student"].median)] for title, record in records.items()]
    print(markdown_table(["", *classroom.COLUMNS], rows))
    print(
        f"\nMemory once sessions have ended: {before / 1e6:.0f} MB after the first class and {after / 1e6:.0f} MB "
        f"after the second, a ratio of {after / before:.2f}. The target is {MOST_GROWTH} at most."
    )
    for fault in {fault for record in records.values() for fault in record.faults}:
        print(f"Error: {fault}")


if __name__ == "__main__":
    with classroom.dashboard() as running:
        asyncio.run(measure(running))
