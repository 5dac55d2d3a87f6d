"""The whole tabulation, and the tidy table in which it ends."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import IO

import numpy as np
import pandas as pd

from demoweb.presenting.as_csv import csv_bytes
from demoweb.tabulating.codes import code_of
from demoweb.tabulating.counting import Counting
from demoweb.tabulating.files import open_records
from demoweb.tabulating.recipe import Recipe
from demoweb.tabulating.records import Records
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

NO_SUCH_COLUMN = Problem(
    "no_such_variable", N_("The file has no such column. Check its spelling and its capitals.")
)
NOTHING_COUNTED = Problem(
    "nothing_counted",
    N_("Of {read:,} records, none is left to count. Check the file, and the codes left out."),
)
GROUP_OF_PERSONS = Problem(
    "group_identifies_persons",
    N_(
        "This column has a different value for most records, so the table would show single "
        "persons. Group by a column of areas, or list the codes of each group."
    ),
)
MOST_LONE_LABELS = 50
ROWS_AT_ONCE = 20_000


@dataclass(frozen=True)
class Tabulated:
    frame: pd.DataFrame
    notes: Sequence[Finding]

    def csv_parts(self) -> Iterator[bytes]:
        yield csv_bytes([list(self.frame.columns)])
        for start in range(0, len(self.frame), ROWS_AT_ONCE):
            columns = [
                map(_figure, cells.tolist()) if cells.dtype.kind == "f" else cells.tolist()
                for _, cells in self.frame.iloc[start : start + ROWS_AT_ONCE].items()
            ]
            yield csv_bytes(zip(*columns, strict=True))


def tabulate(
    file: IO[bytes], recipe: Recipe, report: Callable[[int, float], None] | None = None
) -> Tabulated:
    """After each chunk, `report` is told the records read and their share of the file."""
    records = open_for(file, recipe)
    counting = Counting(recipe, records.variables)
    own = {name: group.column for name, group in recipe.by.items() if group.keep_others}
    for frame, share_read in records.chunks(list(own.values()), recipe.columns):
        counting.add(frame)
        if report:
            report(counting.read, share_read)
    for name, column in own.items():
        if len(counting.labels[name]) > max(MOST_LONE_LABELS, counting.read / 2):
            raise Refusal(GROUP_OF_PERSONS(column=column))
    if not counting.counted:
        raise Refusal(NOTHING_COUNTED(read=counting.read))
    return Tabulated(_tidy(counting), [*counting.notes(), *records.notes])


def open_for(file: IO[bytes], recipe: Recipe) -> Records:
    """The records, if they have the recipe's columns."""
    records = open_records(
        file, encoding=recipe.encoding, delimiter=recipe.delimiter, decimal=recipe.decimal
    )
    for column in recipe.columns:
        if column not in records.variables:
            raise Refusal(NO_SUCH_COLUMN(column=column))
    return records


def _tidy(counting: Counting) -> pd.DataFrame:
    """Every population has every age group, but `unknown` only if it has such persons."""
    tally, recipe = counting.tally, counting.recipe
    labels = [list(places) for places in counting.labels.values()]
    populations = [
        [own[place] for own, place in zip(labels, key, strict=True)] for key in tally.populations
    ]
    order = sorted(range(len(populations)), key=lambda i: list(map(_rank, populations[i])))
    sexes = recipe.sexes
    cells = np.repeat(order, len(sexes) or 1)[:, None] * tally.ages + np.arange(tally.ages)
    shown = (cells % tally.ages < tally.ages - 1) | (counting.totals[cells] > 0)
    cells, sex = cells[shown], np.nonzero(shown)[0] % (len(sexes) or 1)
    population, age = np.divmod(cells, tally.ages)

    groups = np.array(populations, dtype=object).T
    columns = {name: own[population] for name, own in zip(counting.labels, groups, strict=True)}
    if sexes:
        columns["sex"] = np.array(sexes, dtype=object)[sex]
    if recipe.age:
        columns[recipe.age.name] = np.array(counting.ages.labels, dtype=object)[age]
    for (name, of), figures in counting.figures().items():
        if name not in recipe.omit:
            columns[name] = (
                np.where(columns["sex"] == of, figures[cells], columns.get(name, 0))
                if of
                else figures[cells]
            )
    return pd.DataFrame(columns, copy=False)


def _rank(label: str) -> tuple[float, str]:
    """Numbers in their order, then words."""
    code = code_of(label)
    return code if isinstance(code, float) else np.inf, label


def _figure(value: float) -> str:
    """Never with three decimals, in which a reader could see a thousands mark."""
    text = f"{value:.15g}"
    if text == "nan":  # a percentage of nobody
        return ""
    return text + "0" if text[-4:-3] == "." else text
