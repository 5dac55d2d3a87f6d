"""Counts of persons by age, in rows that may be of several areas and are then added up."""

from typing import NamedTuple

import numpy as np

from methods.core.ages import OLDEST_AGE, Ages, age_label
from methods.core.arrays import Bools, Floats, Ints
from methods.core.batch import AGE_OVERLAP, Batch
from methods.core.common import SEXES
from methods.core.inputs import FIVE_YEAR_AGES, SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.resampling.common import EACH_CELL

TWO_SEXES = ("male", "female")
UNNAMED = "value"
"""What a file's figures are called when only their sex heads them."""
UNKNOWN_SEX = "unknown"

AGE_REPEATED = Problem(
    "age_counted_twice",
    N_(
        "Another row has the age {label} and the same labels. Remove one of them, or add a "
        "column that tells them apart."
    ),
)
UNEVEN_POOL = Problem(
    "pooled_ages_uneven",
    N_(
        "Some of the populations added up have no row at these ages, and were counted as "
        "having nobody there: {ages}. If that is wrong, so is the result."
    ),
    beside_headline=True,
)
NOT_A_SEX = Problem(
    "sex_label_unreadable", N_("“{value}” is not a sex. Write male, female, both or unknown.")
)
UNKNOWN_SEX_LEFT_OUT = Problem(
    "unknown_sex_left_out",
    N_("Persons of unknown sex were left out: {persons:,.0f}."),
    counts=("persons",),
)

COLUMNS = (
    Column("population", N_("Population"), count=True),
    Column("total", N_("Total"), count=True),
    *(Column(sex, SEXES[sex], count=True) for sex in TWO_SEXES),
)
BY_AGE_AND_SEX = Input(
    N_("Population by age and sex"),
    N_(
        "By single age or five-year group: a column for men and one for women; or the "
        "population, with a column that gives the sex."
    ),
    columns=(*COLUMNS, *SURVEY_COLUMNS),
    needs=(TWO_SEXES, ("population",), ("total",), (UNNAMED,)),
    optional_keys=("sex",),
    pooled=True,
    contiguous=False,
    template_rows=FIVE_YEAR_AGES,
    sampling=EACH_CELL,
)


class Counts(NamedTuple):
    """Some rows of a table, and the column that holds their persons."""

    rows: Batch
    column: str

    def read(self, unknown_age: str, *, blank: Bools | bool = False) -> Floats:
        values = self.rows.values(self.column, blank=blank)
        # These rows are all prorated by one factor, which the first of them is enough to find.
        return self.rows[:1].allot_unknown_ages({self.column: values}, unknown_age)[self.column]


def split_by_sex(data: Batch) -> dict[str, Counts]:
    """The counts of each sex that the table has; failing those, of `both` or of `unknown` sex."""
    if data.form == TWO_SEXES:
        return {sex: Counts(data, sex) for sex in TWO_SEXES}
    [column] = data.form
    if "sex" not in data.keys:
        return {UNKNOWN_SEX: Counts(data, column)}
    labels, known = data.key("sex"), [*SEXES, UNKNOWN_SEX]
    for row in np.flatnonzero(~np.isin(labels, known)):
        data.stop(NOT_A_SEX, "sex", int(row), value=labels[row])
    found = {sex: Counts(data[labels == sex], column) for sex in known if sex in labels}
    if len(found) > 1 and (unknown := found.pop(UNKNOWN_SEX, None)):
        persons = np.nansum(unknown.rows.values(column, blank=True), axis=1)
        data.warn(UNKNOWN_SEX_LEFT_OUT, persons > 0, persons=persons)
    return found


def refuse_double_counting(data: Batch) -> None:
    """Refuse a row whose ages are also in another row with the same labels."""
    origins, ages = data.origins(), data.ages
    order = np.argsort(origins, axis=1, kind="stable")
    alike = np.diff(np.take_along_axis(origins, order, axis=1)) == 0
    # For each row, the next younger one with its labels; -1 for the youngest.
    before = np.full(data.shape, -1)
    np.put_along_axis(before, order[:, 1:], np.where(alike, order[:, :-1], -1), axis=1)
    overlaps = (before >= 0) & (ages.lower < ages.upper[before])
    if overlaps.any():
        labels = ages.labels
        data.refuse(AGE_REPEATED, "age", overlaps & (labels == labels[before]), label=labels)
        data.refuse(AGE_OVERLAP, "age", overlaps, before=labels[before], after=labels)


def rows_at_each_age(ages: Ages) -> Ints:
    """How many of the groups hold each single age, from 0 to the oldest possible."""
    beyond = OLDEST_AGE + 1
    ends = np.minimum(ages.upper, beyond).astype(int)
    changes = np.bincount(ages.lower, minlength=beyond + 1) - np.bincount(
        ends, minlength=beyond + 1
    )
    return np.cumsum(changes)[:beyond]


def add_up(values: Floats, places: Ints, length: int) -> Floats:
    """The sum of the rows at each place from 0 to `length` − 1. Rows placed later are left out."""
    sums = np.zeros((len(values), length))
    kept = places < length
    np.add.at(sums.T, places[kept], values[:, kept].T)
    return sums


def runs_of(marked: Bools) -> list[str]:
    """Labels such as `7` and `60-62` for the runs of single ages that are marked."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return [age_label(start, end - start) for start, end in edges.reshape(-1, 2)]
