"""`demoweb run life-table`, from a CSV file to the summary as CSV, start-up included."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.country import AGES, as_csv, check_summary, country
from benchmarks.measuring import Words, commands_side_by_side, python
from benchmarks.scale import Scale
from benchmarks.table import Row, against


class Command:
    def __init__(self, data: pd.DataFrame, folder: Path) -> None:
        self._data = data
        table, self._output = folder / f"{len(data)}.csv", folder / f"{len(data)}-summary.csv"
        table.write_bytes(as_csv(data))
        self.words: Words = [
            *("-m", "demoweb", "run", "life-table", "--by=area", "--by=sex"),
            *(f"--input=data={table}", f"--output={self._output}"),
        ]

    def check(self) -> None:
        check_summary(self._output.read_bytes(), self._data)


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    data = country(scale.areas)
    commands = [
        Command(each, folder) for each in (data[: len(AGES)], data, country(10 * scale.areas))
    ]
    python(commands[0].words)  # which writes the bytecode
    bare, one, whole = commands_side_by_side(
        scale.rounds(5), ["-c", "import pandas, scipy.optimize"], *(c.words for c in commands[:2])
    )
    tenfold = python(commands[2].words)
    for command in commands:
        command.check()
    yield Row(
        "`demoweb run` on one table, against importing pandas and `scipy.optimize`",
        against(one.cpu, bare.cpu),
        "at most 1.5",
        one.cpu <= 1.5 * bare.cpu,
    )
    yield Row(
        f"On {scale.groups:,} groups, against one",
        f"{against(whole.cpu, one.cpu)}; {whole.megabytes:.0f} MB",
        "at most 4; under 600 MB",
        whole.cpu <= 4 * one.cpu and whole.megabytes < 600,
    )
    memory = tenfold.megabytes / whole.megabytes
    yield Row(
        "On ten times as many",
        f"{against(tenfold.cpu, whole.cpu)}; {memory:.1f} times the memory "
        f"({tenfold.megabytes:,.0f} MB)",
        "at most 11 for both",
        tenfold.cpu <= 11 * whole.cpu and memory <= 11,
    )
