"""What the Python package costs a query that has no version in it, and a large session."""

import os
import statistics
import subprocess
from collections import defaultdict
from contextlib import ExitStack
from functools import partial

from frameworks.ways import WAYS
from support.cluster import Cluster, Database

from bench.measure import ROUNDS, Timer, heading, interleave, ratio, row

# Two processes of one program differ by more than we cost, so each round starts new ones.
TURNS = 60
SIZES = "10", "20000"


class Worker(subprocess.Popen[str]):
    def __init__(self, environment: dict[str, str], *arguments: str) -> None:
        super().__init__(
            [os.environ["PEP440_CLIENTS_PYTHON"], "-B", "-m", "bench.orm_worker", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | environment | {"PYTHONHASHSEED": "0"},
        )
        self.works = self.line().split("|")

    def line(self) -> str:
        assert self.stdout
        return self.stdout.readline().strip()

    def time(self, work: str) -> float:
        print(work, file=self.stdin, flush=True)
        return float(self.line())


def run(cluster: Cluster, db: Database) -> None:
    db.execute("""
        CREATE TABLE posts (id int PRIMARY KEY, body text);
        INSERT INTO posts VALUES (1, 'a');
        CREATE TABLE releases (id pep440 PRIMARY KEY, body text);
        INSERT INTO releases SELECT '1.' || n FROM generate_series(1, 20000) n;
        ANALYZE""")
    environment = cluster.environment(db.info.dbname)

    ratios: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for framework in ["django", "sqlalchemy"] * ROUNDS:
        with ExitStack() as stack:
            workers = {w: stack.enter_context(Worker(environment, framework, w)) for w in WAYS}
            for work in workers["absent"].works:
                for way in WAYS[1:]:
                    # In pairs: of three, the middle one would never run twice with a warm cache.
                    pair = ["absent", way]
                    times = interleave({w: partial(workers[w].time, work) for w in pair}, TURNS)
                    ratios[work][way].append(ratio(times, way, "absent"))
    heading("The client's CPU time, over that without the package", "Work", "Imported", "In use")
    for work, by_way in ratios.items():
        row(work, *(f"{statistics.median(each):.3f}" for each in by_way.values()))

    heading("An update by key with 20,000 objects in the session, over 10", "Form", "Ratio")
    with Worker(environment, "sqlalchemy", "used", "sessions") as worker:
        for form in ("list", "where"):
            timers: dict[str, Timer] = {n: partial(worker.time, f"{form} {n}") for n in SIZES}
            times = interleave(timers, TURNS)
            row(form, ratio(times, "20000", "10"))
