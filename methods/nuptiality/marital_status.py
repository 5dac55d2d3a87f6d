"""The marital-status table, and the proportions single that it gives."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from methods.core.ages import Ages
from methods.core.arrays import Bools, Floats, ratio
from methods.core.batch import Batch
from methods.core.checks import Each
from methods.core.common import EMPTY_POPULATION, NOT_STATED_HIGH, OPTION_IGNORED, CountOptions
from methods.core.inputs import FIVE_YEAR_AGES, SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.options import Option
from methods.core.problems import Problem
from methods.nuptiality.sampling import EVER_MARRIED, STATUSES

NOT_A_PROPORTION = Problem(
    "single_out_of_range",
    N_("{value} is not a proportion from 0 to 1. Write 0.25 for 25%."),
)
EXCEEDS_TOTAL = Problem(
    "statuses_exceed_total",
    N_("The marital statuses in this row add up to {parts}, more than {value}. Correct the row."),
    counts=("parts", "value"),
)
MIXED_UNITS = Problem(
    "ever_married_is_a_proportion",
    N_(
        "“ever_married” holds proportions but “single” holds counts, as in a nuptiality table. "
        "Give both as numbers of persons, or give “proportion_single” alone."
    ),
)
BLANK_STATUS = Problem(
    "blank_status",
    N_(
        "The cell is empty, and the other statuses leave {missing} of the total unaccounted "
        "for. Fill it in; if there were none, write 0."
    ),
    counts=("missing",),
)
BLANK_AS_ZERO = Problem(
    "blank_status_as_zero",
    N_("With no total to check them by, empty statuses were counted as 0 at these ages: {ages}."),
)
COLUMNS_LEFT_OUT = Problem(
    "columns_left_out",
    N_(
        "The total is the sum of the marital statuses, which leaves out these columns: {names}. "
        "If one is a status or the total, say which."
    ),
    beside_headline=True,
)
COLUMNS_UNUSED = Problem(
    "columns_unused",
    N_(
        "Everyone in the total who is not single counts as ever married, and these columns "
        "were not used: {names}. If one holds those of unstated status, say so."
    ),
)
FEW_SINGLE = Problem(
    "few_single_when_young",
    N_(
        "Only {share:.1%} are single at ages {label}. Check that “single” holds numbers of "
        "persons, not percentages, and that it is the right column."
    ),
    beside_headline=True,
)
SINGLE_RISES = Problem(
    "single_rises",
    N_(
        "The proportion single rises at these ages, which cannot happen in a cohort: {ages}. "
        "It points to sampling error, misreporting or changing nuptiality."
    ),
)


MARITAL_STATUS = Input(
    N_("Marital status by age"),
    N_("By age: the total and the single; or every marital status; or the proportion single."),
    columns=(
        Column("total", N_("Total"), count=True),
        Column("single", N_("Single (never married)"), count=True),
        Column("proportion_single", N_("Proportion single")),
        Column("married", N_("Married"), count=True),
        Column("consensual_union", N_("In a consensual union"), count=True),
        Column("separated", N_("Separated"), count=True),
        Column("divorced", N_("Divorced"), count=True),
        Column("widowed", N_("Widowed"), count=True),
        Column("ever_married", N_("Ever married"), count=True),
        Column("not_stated", N_("Not stated"), count=True),
        *SURVEY_COLUMNS,
    ),
    needs=(
        ("total", "single"),
        ("proportion_single",),
        *(("single", status) for status in (*EVER_MARRIED, "ever_married", "not_stated")),
    ),
    contiguous=False,
    template_rows=FIVE_YEAR_AGES[3:11],
    sampling=STATUSES,
)


@dataclass(frozen=True, kw_only=True)
class MaritalOptions(CountOptions):
    consensual_union: Annotated[
        str,
        Option(
            N_("Persons in a consensual union"),
            choices={
                "married": N_("Count as married (first union)"),
                "single": N_("Count as single (legal marriage)"),
            },
            advanced=False,
        ),
    ] = "married"
    not_stated: Annotated[
        str,
        Option(
            N_("Persons whose status is not stated"),
            choices={
                "exclude": N_("Leave them out"),
                "single": N_("Count as single"),
                "ever_married": N_("Count as ever married"),
            },
        ),
    ] = "exclude"


class Single(NamedTuple):
    """Proportions single, and the persons that each is a proportion of (NaN if not given)."""

    ages: Ages
    proportion: Floats
    base: Floats

    def rows(self, kept: Bools) -> "Single":
        return Single(self.ages[kept], self.proportion[:, kept], self.base[:, kept])

    def in_five_year_groups(self) -> "Single":
        """Finer rows pooled by their bases. A group that lacks some of its ages is left out."""
        starts, group = np.unique(self.ages.lower // 5 * 5, return_inverse=True)
        member = group[:, None] == np.arange(len(starts))
        widths = self.ages.widths @ member
        weights = np.where(
            np.isnan(self.base).any(axis=1, keepdims=True), self.ages.widths, self.base
        )
        pooled = ratio((self.proportion * weights) @ member, weights @ member)
        return Single(Ages(starts, widths), pooled, self.base @ member).rows(widths >= 5)


def read_single(data: Batch, used: Bools, options: MaritalOptions) -> Single:
    """The proportion single in every row. Rows that are not `used` may be incomplete."""
    if "proportion_single" in data:
        proportion = data.values("proportion_single", blank=~used)
        data.refuse(NOT_A_PROPORTION, "proportion_single", proportion > 1, value=proportion)
        base = data.values("total", blank=True) if "total" in data else proportion * np.nan
        _warn_of_idle_options(data, options, counted=())
    else:
        counts = data.allot_unknown_ages(_read_counts(data, used), options.unknown_age)
        proportion, base = _apply_options(data, counts, used, options)
        _warn_of_idle_options(data, options, counted=tuple(counts))
    data.refuse(EMPTY_POPULATION, "total" if "total" in data else "single", used & (base == 0))

    few = used & (data.ages.upper <= 20) & (data.ages.lower <= 15) & (proportion < 0.2)
    data.warn(FEW_SINGLE, few, share=proportion, label=data.ages.labels)
    single = Single(data.ages, proportion, base)
    pooled = single.rows(used).in_five_year_groups()
    data.warn(
        SINGLE_RISES, np.diff(pooled.proportion) > 0.01 + 1e-12, ages=Each(pooled.ages.labels[1:])
    )
    return single


def _read_counts(data: Batch, used: Bools) -> dict[str, Floats]:
    """The columns of counts, checked against each other, with 0 in the empty statuses."""
    names = [name for name in (*EVER_MARRIED, "ever_married", "not_stated") if name in data]
    given = {name: data.values(name, blank=True) for name in names}
    counts = {name: np.nan_to_num(values) for name, values in given.items()}
    counts["single"] = data.values("single", blank=~used)
    if "ever_married" in given:
        share = np.nan_to_num(given["ever_married"])
        mixed = (
            (share <= 1).all(axis=1)
            & (share % 1 > 0).any(axis=1)
            & (counts["single"] > 1).any(axis=1)
        )
        data.refuse_whole(MIXED_UNITS, mixed)
        parts, whole = _sum(counts, EVER_MARRIED), given["ever_married"]
        data.refuse(EXCEEDS_TOTAL, "ever_married", _above(parts, whole), parts=parts, value=whole)

    if "total" in data:
        parts, total = _everyone(counts), data.values("total", blank=~used)
        data.refuse(EXCEEDS_TOTAL, "total", _above(parts, total), parts=parts, value=total)
        for name, values in given.items():
            unexplained = used & np.isnan(values) & _above(total, parts)
            data.refuse(BLANK_STATUS, name, unexplained, missing=total - parts)
        data.warn(
            COLUMNS_UNUSED,
            used & _above(total, parts) & bool(data.undeclared),
            names=list(map(data.heading, data.undeclared)),
        )
        return counts | {"total": total}
    blank = used & np.isnan(list(given.values())).any(axis=0)
    data.warn(BLANK_AS_ZERO, blank, ages=Each(data.ages.labels))
    data.warn(
        COLUMNS_LEFT_OUT, bool(data.undeclared), names=list(map(data.heading, data.undeclared))
    )
    return counts


def _apply_options(
    data: Batch, counts: dict[str, Floats], used: Bools, options: MaritalOptions
) -> tuple[Floats, Floats]:
    total = counts["total"] if "total" in counts else _everyone(counts)
    silent = _sum(counts, ["not_stated"])
    data.warn(NOT_STATED_HIGH, used & (silent > 0.05 * total), ages=Each(data.ages.labels))
    as_single = [
        name for name in ("not_stated", "consensual_union") if getattr(options, name) == "single"
    ]
    base = total - silent if options.not_stated == "exclude" else total
    # Sharing out the unknown ages, column by column, can carry a proportion just past 1.
    return np.minimum(ratio(_sum(counts, ["single", *as_single]), base), 1), base


def _warn_of_idle_options(data: Batch, options: MaritalOptions, counted: tuple[str, ...]) -> None:
    for name in ("not_stated", "consensual_union"):
        changed = getattr(options, name) != getattr(MaritalOptions(), name)
        data.warn(OPTION_IGNORED, changed and name not in counted, option=name, needs=name)


def _sum(counts: dict[str, Floats], names: tuple[str, ...] | list[str]) -> Floats:
    return sum((counts[name] for name in names if name in counts), np.zeros(counts["single"].shape))


def _everyone(counts: dict[str, Floats]) -> Floats:
    """The sum of the statuses. Where `ever_married` stands beside its parts, it is their total."""
    ever = np.maximum(_sum(counts, EVER_MARRIED), _sum(counts, ["ever_married"]))
    return _sum(counts, ["single", "not_stated"]) + ever


def _above(value: Floats, limit: Floats) -> Bools:
    return value > limit * (1 + 1e-9)
