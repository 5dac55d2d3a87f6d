"""One set of age groups for a life table and a prevalence table that are grouped differently."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple, Self

import numpy as np

from methods.core.ages import OLDEST_AGE
from methods.core.arrays import Floats, Ints, ratio
from methods.core.batch import Batch, Inputs
from methods.core.checks import Each
from methods.core.common import LOW_OPEN_AGE
from methods.core.comparison import year_of
from methods.core.language import N_
from methods.core.options import Option, Options
from methods.core.problems import Problem
from methods.life_tables.given import read_life_table

START_BELOW_TABLE = Problem(
    "start_below_life_table",
    N_("The table begins at age {first}, so results cannot start at {age}. Raise start_age."),
)
YEARS_DIFFER = Problem(
    "years_differ",
    N_("These figures are for {year} but the life table is for {other}. Look for a closer one."),
)
UNMEASURED_AGES = Problem(
    "unmeasured_ages",
    N_("“{name}” is not measured at ages {ages}. There its prevalence is taken as {rule!t}."),
)
LIFE_TABLE_SPLIT = Problem(
    "life_table_split",
    N_("Survivors were interpolated at these ages, which begin no group of the table: {ages}."),
)
OPEN_GROUP_CUT = Problem(
    "open_life_table_group_cut",
    N_(
        "The table is open at age {age}. Above it the death rate is taken as constant, so life "
        "expectancy is overstated at these ages: {ages}."
    ),
)
WIDE_AGE_GROUPS = Problem(
    "wide_age_groups",
    N_(
        "Prevalence rises steeply within these wide age groups, which biases the result: "
        "{ages}. Use five-year groups if you can, or estimate them first with split-age-groups."
    ),
)

UNMEASURED = {"zero": N_("zero"), "half": N_("half of the first measured value")}


@dataclass(frozen=True, kw_only=True)
class GridOptions(Options):
    start_age: Annotated[
        int | None,
        Option(
            N_("First age"),
            at_least=0,
            at_most=OLDEST_AGE,
            unset=N_("The first age that both tables have"),
        ),
    ] = None
    unmeasured: Annotated[
        str,
        Option(
            N_("Prevalence at ages where it is not measured"),
            N_("Spain's INE takes zero; Eurostat takes half of the first value."),
            choices=UNMEASURED,
        ),
    ] = "zero"


class Spread(NamedTuple):
    """One state on the grid. Each row takes `weight` times the prevalence of its data `group`."""

    group: Ints
    weight: Floats

    def take(self, by_group: Floats) -> Floats:
        return np.take_along_axis(by_group, self.group, axis=-1)

    def prevalence(self, by_group: Floats) -> Floats:
        return self.weight * self.take(by_group)


class Grid:
    """Groups that begin at the first age and at every higher bound of either table or of `cuts`."""

    def __init__(
        self, data: Batch, life_table: Batch, options: GridOptions, cuts: Sequence[int] = ()
    ) -> None:
        data.require_open()
        self._data, self._rule = data, options.unmeasured
        self._given = read_life_table(life_table)
        self._source = life_table

        first = int(life_table.ages.lower[0])
        start = options.start_age
        if start is None:
            start = max(first, int(data.ages.lower[0]))
        if start < first:
            life_table.stop(START_BELOW_TABLE, first=first, age=start)
        bounds = np.unique([start, *cuts, *data.ages.lower, *life_table.ages.lower])
        self.table = self._given.regroup(bounds[bounds >= start])
        self.ages = self.table.ages
        self._warn()

    @classmethod
    def shared_by(cls, populations: Sequence[Inputs], options: GridOptions) -> list[Self]:
        """A grid for each population, all on the same ages."""
        tables = [(each["data"], each["life_table"]) for each in populations]
        bounds = [table.ages.lower.tolist() for pair in tables for table in pair]
        if options.start_age is None:
            options = replace(options, start_age=max(own[0] for own in bounds))
        cuts = [age for own in bounds for age in own]
        return [cls(data, life_table, options, cuts) for data, life_table in tables]

    def prevalence(self, state: str, by_group: Floats) -> Floats:
        """A state's prevalence in each row of the grid, from that in the groups of the data."""
        return self.spread(state, by_group).prevalence(by_group)

    def spread(self, state: str, prevalence: Floats) -> Spread:
        """Match the rows of the grid to the data groups in which a state is measured."""
        first_measured = np.argmax(~np.isnan(prevalence), axis=1)[:, None]
        group = self._data.ages.holding(self.ages.lower)
        filled = group < first_measured
        self._data.warn(
            UNMEASURED_AGES,
            filled,
            name=self._data.heading(state),
            ages=Each(self.ages.labels),
            rule=UNMEASURED[self._rule],
        )
        weight = np.where(filled, 0.5 if self._rule == "half" else 0.0, 1.0)
        return Spread(np.maximum(group, first_measured), weight)

    def observed_deaths(self) -> Floats:
        """The deaths behind the life table. A row that was cut shares them as it does its d."""
        rows = self._given.ages.holding(self.ages.lower)
        deaths = self._source.values("deaths")
        return deaths[:, rows] * ratio(self.table.dx, self._given.dx[:, rows], 0)

    def _warn(self) -> None:
        data, source = self._data, self._source
        cut = np.setdiff1d(self.ages.lower, source.ages.lower).tolist()
        source.warn(LIFE_TABLE_SPLIT, bool(cut), ages=cut)
        older = [age for age in cut if age > source.ages.lower[-1]]
        source.warn(OPEN_GROUP_CUT, bool(older), age=source.ages.lower[-1], ages=older)
        ages = data.ages
        wide = ages.closed & (ages.widths > 10) & (ages.upper > max(50, self.ages.lower[0]))
        data.warn(WIDE_AGE_GROUPS, wide.any(), ages=ages.labels[wide].tolist())
        for table in (data, source):
            table.warn(LOW_OPEN_AGE, table.ages.lower[-1] < 75, age=table.ages.lower[-1])
        warn_if_years_differ([data], source)


def warn_if_years_differ(tables: Sequence[Batch], life_table: Batch) -> None:
    """Warn of a life table more than 2 years from a table's year, or from the span of two."""
    first, last, other = (each.label("year") for each in (tables[0], tables[-1], life_table))
    if first is None or last is None or other is None:
        return
    start, end, own = (np.array([*map(year_of, labels)]) for labels in (first, last, other))
    apart = (own < np.minimum(start, end) - 2) | (own > np.maximum(start, end) + 2)
    year = np.where(first == last, first, first + "–" + last)
    tables[0].warn(YEARS_DIFFER, apart, year=year, other=other)
