"""What respondents say of their relatives: the proportion alive, by five-year group."""

from dataclasses import dataclass, replace

import numpy as np

from methods.core.ages import UNKNOWN, Ages, parse_age, widen_lower_bounds
from methods.core.arrays import Array, Floats, Ints, ratio
from methods.core.batch import BLANK_CELL, Batch
from methods.core.checks import Each
from methods.core.inputs import SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.outputs import Rows
from methods.core.problems import Problem
from methods.mortality.adult.sampling import ALIVE_OR_DEAD

GROUPS_IGNORED = Problem(
    "age_groups_ignored",
    N_("Only five-year groups with reports are used, so these were left out: {groups}."),
)
PROPORTION_ABOVE_ONE = Problem(
    "proportion_alive_above_one",
    N_("The proportion alive is {value}, but cannot exceed 1. Write 0.95 for 95%."),
)
NOT_A_DURATION = Problem(
    "not_a_union_duration",
    N_("“{value}” is not a duration. Write completed years, like 0-4, 25+ or unknown."),
)
REPEATED_GROUP = Problem(
    "relatives_group_repeated",
    N_("The group {group} has more than one row. Add its rows up, or split the run."),
)


def reports_input(title: str, help: str, *, ages: range) -> Input:
    return Input(
        title,
        help,
        columns=(
            Column("alive", N_("Relatives alive"), count=True),
            Column("dead", N_("Relatives dead"), count=True),
            Column("proportion_alive", N_("Proportion alive")),
            *SURVEY_COLUMNS,
        ),
        needs=(("alive", "dead"), ("proportion_alive",)),
        contiguous=False,
        sampling=ALIVE_OR_DEAD,
        template_rows=tuple(f"{age}-{age + 4}" for age in ages),
    )


def by_relatives_sex(table: Input) -> Input:
    """For a table whose column `sex` is the relatives', beside reports by the respondents'."""
    return replace(table, own_keys=("sex",))


@dataclass(frozen=True, eq=False)
class Reports:
    """Figures are (populations, groups), and NaN where they are not known."""

    key: str
    """What the groups are of: `age` or `duration`."""
    groups: Ages
    proportion: Floats
    total: Floats
    dead: Floats

    def at(self, starts: Ints) -> Floats:
        """S(x), the proportion alive in the groups that start at x."""
        return self._pick(self.proportion, starts)

    def weighted(self, n: Ints, weight: Floats | float) -> Floats:
        """W · S(n − 5) + (1 − W) · S(n), from the groups on either side of each n."""
        return weight * self.at(n - 5) + (1 - weight) * self.at(n)

    def pooled(self, first: Ints, second: Ints) -> Floats:
        """The proportion alive in two groups together; without counts, the mean of the two."""
        one, other = (self._pick(np.nan_to_num(self.total, nan=1), x) for x in (first, second))
        return (one * self.at(first) + other * self.at(second)) / (one + other)

    def rows(self) -> Rows:
        columns = {"reports": self.total, "proportion_alive": self.proportion}
        return Rows({self.key: self.groups.lower, "n": 5.0, **columns}, ~np.isnan(self.proportion))

    def _pick(self, values: Floats, starts: Ints) -> Floats:
        rows = {start: row for row, start in enumerate(self.groups.lower.tolist())}
        padded = np.pad(values, [(0, 0), (0, 1)], constant_values=np.nan)
        return padded[:, [rows.get(start, -1) for start in starts.tolist()]]


def read_reports(data: Batch, unknown_age: str = "exclude", key: str = "age") -> Reports:
    """The closed five-year groups of `key`, with a warning of any other row."""
    groups, labels = (data.ages, data.ages.labels) if key == "age" else _durations(data)
    proportion, total, dead = _figures(data, unknown_age)
    regular = (groups.widths == 5) & (groups.lower % 5 == 0)
    data.warn(GROUPS_IGNORED, ~regular | np.isnan(proportion), groups=Each(labels))

    rows = np.flatnonzero(regular)[np.argsort(groups.lower[regular], kind="stable")]
    for row in rows[1:][np.diff(groups.lower[rows]) == 0]:
        data.stop(REPEATED_GROUP, key, int(row), group=labels[row])
    return Reports(key, groups[rows], proportion[:, rows], total[:, rows], dead[:, rows])


def _figures(data: Batch, unknown_age: str) -> tuple[Floats, Floats, Floats]:
    """The proportion alive, the reports and the dead. A row with neither count has no reports."""
    if data.form == ("proportion_alive",):
        proportion = data.values("proportion_alive", blank=True)
        data.refuse(PROPORTION_ABOVE_ONE, "proportion_alive", proportion > 1, value=proportion)
        unknown = np.full_like(proportion, np.nan)
        return proportion, unknown, unknown
    counts = {name: data.values(name, blank=True) for name in ("alive", "dead")}
    empty = np.isnan(counts["alive"]) & np.isnan(counts["dead"])
    for name, values in counts.items():
        data.refuse(BLANK_CELL, name, np.isnan(values) & ~empty)
    alive, dead = data.allot_unknown_ages(counts, unknown_age).values()
    return ratio(alive, alive + dead), alive + dead, dead


def _durations(data: Batch) -> tuple[Ages, Array]:
    """The groups of the column `duration` and their labels. An unknown one counts as open."""
    labels, bounds = data.key("duration"), []
    for row, label in enumerate(labels):
        parsed = (0, np.inf) if label.lower() == UNKNOWN else parse_age(label)
        if parsed is None:
            data.stop(NOT_A_DURATION, "duration", row, value=label)
        bounds.append(parsed)
    lower, widths = np.array(bounds, dtype=float).T
    return widen_lower_bounds(Ages(lower.astype(int), widths)), labels
