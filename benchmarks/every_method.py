"""Each method on many groups, beside one."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

import methods
from benchmarks.measuring import side_by_side
from benchmarks.scale import Scale
from benchmarks.table import Row
from demoweb.paths import FIXTURES
from methods.core.declaration import AnyMethod
from methods.core.registry import catalogue

Inputs = dict[str, pd.DataFrame]


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    ratios = {}
    for method in catalogue().values():
        inputs = copies(method, scale.copies)
        last = {role: own[own["copy_id"] == scale.copies - 1] for role, own in inputs.items()}
        among, alone = summary(method, inputs), summary(method, last)
        np.testing.assert_equal(len(among), scale.copies * len(alone))
        pd.testing.assert_frame_equal(
            among.tail(len(alone)).reset_index(drop=True), alone, rtol=1e-6, obj=method.id
        )
        many, one = side_by_side(
            scale.rounds(5), partial(summary, method, inputs), partial(summary, method, last)
        )
        ratios[method.id] = many / one
    slowest = sorted(ratios, key=ratios.__getitem__, reverse=True)
    named = [name for place, name in enumerate(slowest) if place < 3 or ratios[name] > 20]
    yield Row(
        f"Each of {len(ratios)} methods, {scale.copies:,} groups against one",
        f"median {median(ratios.values()):.1f} times; "
        + ", ".join(f"`{name}` {ratios[name]:.1f}" for name in named),
        "at most 20",
        max(ratios.values()) <= 20,
    )


def summary(method: AnyMethod, inputs: Inputs) -> pd.DataFrame:
    """The tables' data frames are made too."""
    example = method.example
    result = methods.run(method.id, inputs, example.options, ["copy_id", *example.by])
    if not all(map(len, [result.summary, *result.tables.values()])):
        raise AssertionError(f"{method.id} gave no figures: {result}")
    return result.summary


def copies(method: AnyMethod, count: int) -> Inputs:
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
