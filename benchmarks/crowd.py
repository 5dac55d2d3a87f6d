"""Many users at once on the laptop default, each with a region's table, by the clock."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.country import AGES, as_csv, check_summary, country
from benchmarks.scale import Scale
from benchmarks.table import Row, duration
from benchmarks.visitor import Visitor
from tests.system.processes import Installation

AREAS_EACH = 10
LINKS = """
from demoweb.accounts.services import find_user, issue_sign_in_path
for number in range({users}):
    print(issue_sign_in_path(find_user(f"user{{number}}", create=True)))
"""


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    data, rows = country(scale.areas), 2 * AREAS_EACH * len(AGES)
    regions = [data[n * rows : (n + 1) * rows] for n in range(scale.users)]
    tables = list(map(as_csv, regions))
    with Installation(folder) as laptop:
        laptop.serve()
        paths = laptop.run("manage", "shell", "-v0", "-c", LINKS.format(users=scale.users))
        users = [Visitor(laptop.address + path) for path in paths.stdout.split()]
        with ThreadPoolExecutor(scale.users) as room:
            visits, summaries = zip(*room.map(_visit, users, tables), strict=True)
    for summary, region in zip(summaries, regions, strict=True):
        check_summary(summary, region)
    waits = [wait for user in users for wait in user.waits]
    # A failed request, a lost run or a wrong figure has raised by now.
    yield Row(
        f"{scale.users} users at once upload, run, see and download {2 * AREAS_EACH} groups each",
        f"{len(summaries)} right results. Whole visit: {_spread(list(visits))}. "
        f"Each of {len(waits)} requests: {_spread(waits)}",
        "no failed request, no lost run",
        len(summaries) == scale.users,
    )


def _visit(user: Visitor, table: bytes) -> tuple[float, bytes]:
    began = time.perf_counter()
    run = user.start(table)
    user.see_result(run)
    summary = user.summary(run)
    return time.perf_counter() - began, summary


def _spread(seconds: list[float]) -> str:
    middle, high = np.percentile(seconds, [50, 95])
    return f"median {duration(middle)}, 95th percentile {duration(high)}"
