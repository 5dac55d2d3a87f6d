"""Processor time and size of the downloads of life tables for 5,570 synthetic areas by sex.

python -m benchmarks.downloads
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.large_tables import ABRIDGED, country
from demoweb.languages import get_language
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.formats import Export
from methods.core.engine import execute
from methods.core.planning import Plan
from methods.core.registry import get_method
from methods.core.tidy import Source


def timed(title: str, work: Callable[[], bytes]) -> None:
    start = time.process_time()
    size = len(work())
    print(f"{title:<18}{time.process_time() - start:6.1f} s{size / 1e6:7.1f} MB", flush=True)


def main() -> None:
    frame = country("population", ABRIDGED)
    frame["population"] += 500
    rates = np.resize(0.0004 * np.exp(0.33 * np.arange(len(ABRIDGED))), len(frame))
    frame["deaths"] = np.random.default_rng(1).poisson(frame["population"] * rates)
    plan = Plan(get_method("life-table"), {"data": Source(frame)}, {}, ["area", "sex"])
    evidence = Evidence(execute(plan), [], "0")
    export = partial(Export, evidence, language=get_language("en"), plan=plan)
    timed("CSV, summary", export("csv").write)
    timed("CSV, life tables", export("csv", table="life_table").write)
    timed("JSON", export("json").write)
    timed("Excel", export("xlsx").write)


if __name__ == "__main__":
    main()
