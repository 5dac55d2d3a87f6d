"""The table of persons by age, disability status and sex."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from methods.core.ages import UNKNOWN, Ages
from methods.core.arrays import Array, Bools, Floats, Ints
from methods.core.batch import Batch
from methods.core.checks import Each
from methods.core.inputs import SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.populations import BLANK_LABEL
from methods.core.problems import Problem
from methods.disability.indicators.definitions import INDICATORS, Indicator
from methods.disability.indicators.sampling import BY_INDICATOR
from methods.disability.plausible import look_like_shares

STATUSES = ("disabled", "not_disabled")
BOTH = "both"
STATUS_WORDINGS = {
    **dict.fromkeys(
        ("with_disability", "with_a_disability", "with_disabilities", "con_discapacidad"),
        "disabled",
    ),
    **dict.fromkeys(
        ("without_disability", "without_a_disability", "without_disabilities", "sin_discapacidad"),
        "not_disabled",
    ),
    **dict.fromkeys(("no_disability", "non_disabled"), "not_disabled"),
}

UNKNOWN_STATUS = Problem(
    "unknown_disability_status",
    N_("“{value}” is not a status. Write disabled or not_disabled, or leave these rows out."),
)
STATUS_MISSING = Problem(
    "disability_status_missing",
    N_("There is no row for {labels} at age {age}. Add it; if there is nobody, write 0."),
)
STATUS_REPEATED = Problem(
    "disability_status_repeated",
    N_("There are two rows for {labels} at age {age}. Remove one of them."),
)
ABOVE_DENOMINATOR = Problem(
    "numerator_exceeds_denominator",
    N_("{value} persons ({columns}) are more than the population of {base}. Correct the row."),
    counts=("value", "base"),
)
LOOKS_LIKE_SHARES = Problem(
    "indicator_counts_look_like_shares",
    N_(
        "“{name}” was read as numbers of persons, but it looks like proportions or percentages. "
        "If it is, the indicator is wrong: give the numbers of persons."
    ),
    beside_headline=True,
)
SEXES_DISAGREE = Problem(
    "sexes_miss_total",
    N_(
        "The sexes do not add up to the rows for both at these ages: {ages}. "
        "The figures for both sexes come from those rows."
    ),
)

POPULATION = Column("population", N_("Population"), count=True)
LABOUR_FORCE = (
    Column("employed", N_("Employed"), count=True),
    Column("unemployed", N_("Unemployed"), count=True),
)
NUMERATORS = (
    *(
        Column(name, indicator.label, count=True)
        for name, indicator in INDICATORS.items()
        if indicator.numerator == name
    ),
    *LABOUR_FORCE,
)
TEMPLATE_AGES = (
    *("10-15", "16-17", "18-19", "20-24", "25-34", "35-39", "40-44"),
    *("45-54", "55-59", "60-64", "65-74", "75-79", "80+"),
)

PERSONS = Input(
    N_("Persons by age and disability"),
    N_(
        "A row for each age group and status (disabled, not_disabled), and for each sex if you "
        "have it. Give the population, and the persons counted by any of the indicators."
    ),
    columns=(POPULATION, *NUMERATORS, *SURVEY_COLUMNS),
    needs=tuple(("population", each.name) for each in NUMERATORS if each.name != "unemployed"),
    keys=("age", "status"),
    optional_keys=("sex",),
    template_rows=tuple((age, status) for status in STATUSES for age in TEMPLATE_AGES),
    template_columns=tuple(column.name for column in (POPULATION, *NUMERATORS)),
    sampling=BY_INDICATOR,
)


class Persons(NamedTuple):
    ages: Ages
    sexes: list[str]
    """`both`, which is everyone, and then each sex if there are several."""
    counts: dict[str, Floats]
    """Each column as (populations, sexes, statuses, ages)."""


def distinct_ages(data: Batch) -> Ages:
    return data.ages[np.unique(data.ages.lower, return_index=True)[1]]


def read_persons(data: Batch, indicators: Mapping[str, Indicator], unknown_age: str) -> Persons:
    ages = distinct_ages(data)
    sexes, rows = _arrange(data, ages)
    counts = _read_counts(data, indicators)
    counts = _within_population(data.allot_unknown_ages(counts, unknown_age))
    by_sex = {column: values[:, rows] for column, values in counts.items()}

    parts = [index for index, sex in enumerate(sexes) if sex != BOTH]
    everyone = [sexes.index(BOTH)] if BOTH in sexes else parts
    named = [index for index in parts if sexes[index] != UNKNOWN]
    shown = named if len(named) > 1 else []
    if shown and BOTH in sexes:
        total, added = (by_sex["population"][:, each].sum(axis=1) for each in (everyone, parts))
        off = (np.abs(total - added) > 0.005 * total).any(axis=1)
        data.warn(SEXES_DISAGREE, off, ages=Each(ages.labels))
    return Persons(
        ages,
        [BOTH, *(sexes[index] for index in shown)],
        {
            column: np.hstack([values[:, everyone].sum(axis=1, keepdims=True), values[:, shown]])
            for column, values in by_sex.items()
        },
    )


def warn_of_shares(data: Batch, columns: Iterable[str]) -> None:
    population = data.values("population", blank=True)
    for column in columns:
        if column != "population":
            shares = look_like_shares(data.values(column, blank=True), population)
            data.warn(LOOKS_LIKE_SHARES, shares, name=data.heading(column))


def _arrange(data: Batch, ages: Ages) -> tuple[list[str], Ints]:
    """The table's sexes, and its row for each (sex, status, age)."""
    status = _statuses(data)
    sex = data.key("sex") if "sex" in data.keys else np.full(len(status), BOTH)
    for row in np.flatnonzero(sex == ""):
        data.stop(BLANK_LABEL, "sex", int(row))
    sexes = list(dict.fromkeys(sex.tolist()))
    rows = np.empty((len(sexes), len(STATUSES), len(ages)), dtype=int)
    for i, j in np.ndindex(rows.shape[:2]):
        own = np.flatnonzero((sex == sexes[i]) & (status == STATUSES[j]))
        labels = [sexes[i], STATUSES[j]] if "sex" in data.keys else [STATUSES[j]]
        times = np.bincount(ages.holding(data.ages.lower[own]), minlength=len(ages))
        for age in np.flatnonzero(times != 1):
            problem = STATUS_REPEATED if times[age] else STATUS_MISSING
            data.stop(problem, labels=labels, age=ages.labels[age])
        rows[i, j] = own
    return sexes, rows


def _statuses(data: Batch) -> Array:
    written = data.key("status")
    words = [re.sub(r"[\s-]+", "_", text.lower()) for text in written]
    status = np.array([STATUS_WORDINGS.get(word, word) for word in words])
    for row in np.flatnonzero(~np.isin(status, STATUSES)):
        data.stop(UNKNOWN_STATUS, "status", int(row), value=written[row])
    return status


def _read_counts(data: Batch, indicators: Mapping[str, Indicator]) -> dict[str, Floats]:
    """A cell may be blank at the ages where no indicator reads it."""
    needed: dict[str, Bools] = {}
    for indicator in indicators.values():
        within = np.isin(data.ages.lower, indicator.groups_within(data.ages).lower)
        for column in ("population", *indicator.columns):
            needed[column] = needed.get(column, False) | within
    counts = {column: data.values(column, blank=~rows[None]) for column, rows in needed.items()}

    base = counts["population"]
    warn_of_shares(data, counts)
    for indicator in indicators.values():
        parts = [column for column in indicator.columns if column != "population"]
        value = np.sum([counts[column] for column in parts], axis=0)
        data.refuse(
            ABOVE_DENOMINATOR,
            indicator.numerator,
            value > base * (1 + 1e-9),
            value=value,
            base=base,
            columns=" + ".join(map(data.heading, parts)),
        )
    return counts


def _within_population(counts: dict[str, Floats]) -> dict[str, Floats]:
    """Sharing out the unknown ages column by column can carry a count past its population."""
    return {column: np.minimum(values, counts["population"]) for column, values in counts.items()}
