"""`demoweb tabulate` on synthetic person records, beside a bare chunked pandas sum."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import commands_side_by_side
from benchmarks.scale import Scale
from benchmarks.table import Row, against

AREAS = 32
RECIPE = {
    "version": 1,
    "age": {"column": "age", "codes": {"years": ["0..99", 98, 99], "unknown": [999]}},
    "weight": {"column": "weight"},
    "by": {
        "area": {"column": "area"},
        "sex": {"column": "sex", "codes": {"male": [1], "female": [2]}},
    },
    "questions": [{"column": "q1", "codes": {"disability": [1], "other": [2], "not_stated": [9]}}],
}
BARE = """
import sys
import pandas as pd
keys, total = ["area", "sex", "age"], None
for chunk in pd.read_csv(sys.argv[1], usecols=[*keys, "q1", "weight"], chunksize=500_000):
    chunk["disability"] = chunk["weight"] * (chunk["q1"] == 1)
    part = chunk.groupby(keys)[["weight", "disability"]].sum()
    total = part if total is None else total.add(part, fill_value=0)
total.to_csv(sys.argv[2])
"""


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    records, recipe, table, sums = (
        folder / name for name in ("synthetic.csv", "recipe.json", "ours.csv", "bare.csv")
    )
    write_records(records, scale.records)
    recipe.write_text(json.dumps(RECIPE))
    ours, bare = commands_side_by_side(
        scale.rounds(3),
        ["-m", "demoweb", "tabulate", records, "--recipe", recipe, "--output", table],
        ["-c", BARE, records, sums],
    )
    check_agreement(table, sums)
    yield Row(
        f"{scale.records:,} records by {AREAS} areas, sex and single age, against bare pandas",
        f"{against(ours.cpu, bare.cpu)}; {ours.megabytes:.0f} MB",
        "at most 2; under 500 MB",
        ours.cpu <= 2 * bare.cpu and ours.megabytes < 500,
    )


def write_records(path: Path, records: int) -> None:
    random = np.random.default_rng(2020)
    for start in range(0, records, 500_000):
        size = min(500_000, records - start)
        columns = {
            "area": random.integers(1, AREAS + 1, size),
            "sex": random.integers(1, 3, size),
            "age": np.where(random.random(size) < 0.002, 999, random.integers(0, 100, size)),
            "weight": random.uniform(1, 200, size).round(2),
            **{f"q{n}": random.choice([1, 2, 9], size, p=[0.07, 0.92, 0.01]) for n in range(1, 7)},
        }
        pd.DataFrame(columns).to_csv(path, mode="a", header=not start, index=False)


def check_agreement(ours: Path, bare: Path) -> None:
    table = pd.read_csv(ours, dtype={"age": str}).query("population > 0")
    table["sex"] = table["sex"].map({"male": 1, "female": 2})
    table["age"] = table["age"].replace("unknown", "999").astype(int)
    np.testing.assert_allclose(
        table.sort_values(["area", "sex", "age"])[
            ["area", "sex", "age", "population", "disability"]
        ],
        pd.read_csv(bare),
        rtol=1e-9,
    )
