"""Interleaved timing, and printing tables."""

import os
import statistics
import time
from collections.abc import Callable, Iterable

from support.cluster import Database

ROUNDS = int(os.environ.get("ROUNDS", "9"))

Timer = Callable[[], float]
Times = dict[str, list[float]]


def python_timer(work: Callable[[], object]) -> Timer:
    def timer() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return timer


def sql_timer(db: Database, statement: str, before: str = "SELECT") -> Timer:
    """The statement is rolled back, outside the time taken."""

    def timer() -> float:
        db.execute(before)
        with db.transaction(force_rollback=True):
            return python_timer(lambda: db.execute(statement))()

    return timer


def interleave(timers: dict[str, Timer], rounds: int = ROUNDS) -> Times:
    """Each round runs every candidate, in the opposite order to the round before."""
    times: Times = {name: [] for name in timers}
    for number in range(rounds):
        for name in list(timers)[:: -1 if number % 2 else 1]:
            times[name].append(timers[name]())
    return times


def ratio(times: Times, name: str, base: str) -> float:
    return statistics.median(a / b for a, b in zip(times[name], times[base], strict=True))


def milliseconds(times: Times, name: str) -> str:
    return f"{statistics.median(times[name]) * 1000:,.0f} ms"


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    shown: Iterable[str] = (f"{c:.2f}" if isinstance(c, float) else str(c) for c in cells)
    print("|", " | ".join(shown), "|", flush=True)
