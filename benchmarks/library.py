"""The library's speed in processor time, on seeded synthetic areas.

    python -m benchmarks.library [life-table] [groups] [start] [replicates]

`life-table` compares with pydemography if that is installed. `replicates` takes minutes, and
runs only when it is named. Each time is the least of several runs.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas as pd

import methods
from demoweb.paths import FIXTURES
from methods.core.declaration import AnyMethod
from methods.core.registry import catalogue

AUSTRIA = FIXTURES / "austria-1992-men/deaths.csv"
BY = ["area", "sex"]


def least_time(work: Callable[[], object], runs: int = 5) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def municipalities(areas: int = 5570) -> pd.DataFrame:
    """Areas whose median size is 11,000, with Poisson deaths: most have ages without any."""
    model, random = pd.read_csv(AUSTRIA, dtype={"age": str}), np.random.default_rng(1)
    sizes = np.repeat(random.lognormal(9.3, 1.2, areas) / 2, 2)
    structure = model["population"] / model["population"].sum()
    population = np.maximum(np.rint(np.outer(sizes, structure)), 1)
    deaths = random.poisson(population * (model["deaths"] / model["population"]).to_numpy())
    keys = [[f"{area:05d}" for area in range(areas)], ["male", "female"], list(model["age"])]
    index = pd.MultiIndex.from_product(keys, names=[*BY, "age"])
    counts = {"deaths": deaths.ravel(), "population": population.ravel()}
    return pd.DataFrame(counts, index).reset_index()


def figures(method: str, inputs: dict[str, pd.DataFrame], options: Any, by: list[str]) -> object:
    result = methods.run(method, inputs, options, by)
    return result.summary, result.tables


def life_table() -> None:
    data = municipalities()
    groups = len(data.groupby(BY))
    seconds = least_time(partial(figures, "life-table", {"data": data}, {}, BY), runs=9)
    print(f"life-table, {groups:,} groups, with its data frames: {seconds:.3f} s")
    if not find_spec("pydemography"):
        print("For the comparison: pip install pydemography")
        return
    life_expectancy = import_module("pydemography").life_expectancy
    rates = (data["deaths"] / data["population"]).to_numpy().reshape(groups, -1)
    rates, ages = rates[(rates > 0).all(axis=1)][:200], np.array([0, 1, *range(5, 90, 5)])
    theirs = least_time(lambda: [life_expectancy(mx, ages, restype="lifetable") for mx in rates], 3)
    ratio = theirs / len(rates) / (seconds / groups)
    print(f"pydemography: {1000 * theirs / len(rates):.2f} ms a table; {ratio:.0f} times as long")


def copies(method: AnyMethod, count: int) -> dict[str, pd.DataFrame]:
    """The first group of the example, as so many areas that differ a little."""
    example = method.example
    inputs = {r: pd.read_csv(FIXTURES / p, dtype={"age": str}) for r, p in example.inputs.items()}
    first = methods.run(method.id, inputs, example.options, example.by).labels(0)
    for number, role in enumerate(inputs):
        frame = inputs[role]
        for name in (first.keys() & set(frame)) - {*method.inputs[role].own_keys}:
            frame = frame[frame[name].astype(str) == first[name]]
        copy = np.repeat(np.arange(count), len(frame))
        frame = frame.iloc[np.tile(np.arange(len(frame)), count)].reset_index(drop=True)
        if number == 0:
            last = frame.select_dtypes("number").columns.drop(["year", "n"], errors="ignore")[-1]
            frame[last] = frame[last] * (1 - 1e-5 * copy)
        inputs[role] = frame.assign(copy_id=copy)
    return inputs


def groups() -> None:
    print("method: one group, 1,000 groups, ratio")
    for method in catalogue().values():
        options, by = method.example.options, ["copy_id", *method.example.by]
        one, many = (
            least_time(partial(figures, method.id, copies(method, count), options, by), runs)
            for count, runs in ((1, 5), (1000, 3))
        )
        print(f"{method.id}: {1000 * one:.1f} ms, {1000 * many:.0f} ms, {many / one:.1f}")


def start() -> None:
    def seconds(*arguments: str) -> float:
        before = os.times()
        subprocess.run([sys.executable, *arguments], capture_output=True, check=True, env=compiled)
        after = os.times()
        return sum(after[2:4]) - sum(before[2:4])

    command = ("-m", "demoweb", "run", "life-table", "--input", f"data={AUSTRIA}")
    with tempfile.TemporaryDirectory() as cache:
        compiled = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        pairs = [
            (seconds(*command), seconds("-c", "import pandas, scipy.optimize")) for _ in range(6)
        ]
    ours, bare = np.min(pairs, axis=0)
    print(
        f"demoweb run: {ours:.2f} s; import pandas, scipy.optimize: {bare:.2f} s; {ours / bare:.2f}"
    )


def replicates() -> None:
    import resource

    work = partial(figures, "life-table", {"data": municipalities()}, {"replicates": 1000}, BY)
    seconds = least_time(work, runs=1)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"1,000 replicates of 11,140 life tables: {seconds:.0f} s, {peak:.0f} MB (on Linux)")


CASES = {"life-table": life_table, "groups": groups, "start": start, "replicates": replicates}

if __name__ == "__main__":
    for case in sys.argv[1:] or ["life-table", "groups", "start"]:
        CASES[case]()
