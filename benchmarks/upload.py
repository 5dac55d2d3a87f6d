"""From the upload to the finished result page on the laptop default, by the clock."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.command import Command
from benchmarks.country import as_csv, check_summary, country
from benchmarks.measuring import python
from benchmarks.scale import Scale
from benchmarks.table import Row, duration
from benchmarks.visitor import Visitor
from tests.system.processes import Installation


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    data = country(scale.areas)
    command, table, site, line = Command(data, folder), as_csv(data), [], []
    with Installation(folder) as laptop:
        laptop.serve()
        user = Visitor(laptop.link)
        user.see_result(user.start(as_csv(country(10))))  # a site in use has made its imports
        for number in range(scale.rounds(5)):
            line.append(python(command.words).wall)
            began = time.perf_counter()
            run = user.start(table + b"\n" * number)  # never a file that the site has seen
            user.see_result(run)
            site.append(time.perf_counter() - began)
        check_summary(user.summary(run), data)
    command.check()
    allowed = 2 * median(line) + 1
    yield Row(
        f"Upload to finished result page, {scale.groups:,} groups",
        f"{duration(median(site))}; the command takes {duration(median(line))}",
        f"twice the command and a second: {duration(allowed)}",
        median(site) <= allowed,
    )
