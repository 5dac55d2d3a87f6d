"""The table of women and their children: checked, and with the children's sexes added up."""

from dataclasses import dataclass

import numpy as np

from methods.core.ages import Ages, age_label
from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.common import EMPTY_POPULATION, SEXES
from methods.core.inputs import SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.problems import Problem
from methods.mortality.child.options import END_OF_CHILDBEARING, ChildOptions
from methods.mortality.child.sampling import BIRTHS_AND_DEATHS

FIRST_AGE, WIDTH = 15, 5
ROUNDING = 1e-9
SURVIVAL = ("children_dead", "children_surviving", "proportion_dead")
OF_WOMEN = ("women", "parity_not_stated", "childless", "children_born_both_sexes")
"""Columns that repeat in the rows of each sex of child."""

CHILDREN = Input(
    N_("Women and their children"),
    N_(
        "One row for each five-year age group of mother, not by duration of marriage. Count all "
        "women, single and childless ones too; write 1 if the children are averages per woman. "
        "A column sex is that of the children."
    ),
    columns=(
        Column("women", N_("All women"), count=True),
        Column("children_born", N_("Children ever born"), count=True),
        Column("children_dead", N_("Children dead"), count=True),
        Column("children_surviving", N_("Children surviving"), count=True),
        Column("proportion_dead", N_("Proportion of children dead")),
        Column("parity_not_stated", N_("Women of unstated parity"), count=True),
        Column("childless", N_("Childless women"), count=True),
        Column("children_born_both_sexes", N_("Children ever born, both sexes"), count=True),
        *SURVEY_COLUMNS,
    ),
    needs=tuple(("women", "children_born", column) for column in SURVIVAL),
    optional_keys=("sex",),
    contiguous=False,
    template_rows=tuple(age_label(age, WIDTH) for age in range(15, 50, WIDTH)),
    sampling=BIRTHS_AND_DEATHS,
)

NOT_FIVE_YEARS = Problem(
    "mothers_not_five_year_groups",
    N_(
        "The multipliers do not fit the group {label}. Group the mothers as 15-19, 20-24 and so on."
    ),
)
GROUP_NEEDED = Problem(
    "mothers_group_needed",
    N_("The multipliers depend on the parity of women aged {label}. Add their row."),
)
NO_CHILDREN = Problem(
    "mothers_without_children",
    N_(
        "Women aged {label} have no children, so the parity ratios cannot be formed. "
        "Check the figure, or pool areas."
    ),
)
NOT_A_SEX = Problem(
    "child_sex_not_known",
    N_("No model life table is for children of sex “{value}”. Write male, female or both."),
)
SEX_LACKS_GROUP = Problem(
    "child_sex_lacks_group",
    N_("Mothers aged {label} have no row for one sex of child. Add it, or split the run by sex."),
)
SEXES_DISAGREE = Problem(
    "women_differ_between_sexes",
    N_(
        "This is {value}, but {first} in the row of the other sex. The sex is the children's, "
        "so write the same figure in both rows."
    ),
    counts=("value", "first"),
)
MORE_THAN_BORN = Problem(
    "more_children_than_born",
    N_("{value} is more than the {born} children ever born. Correct one of the two."),
    counts=("value", "born"),
)
PROPORTION_ABOVE_ONE = Problem(
    "proportion_dead_above_one", N_("{value} is above 1. Write a proportion: 0.05 for 5%.")
)
DO_NOT_ADD_UP = Problem(
    "children_do_not_add_up",
    N_(
        "The dead and the surviving add up to {total}, but {born} were born. "
        "Count only the children of women who answered both questions."
    ),
    counts=("total", "born"),
)
MORE_THAN_WOMEN = Problem(
    "parity_answers_exceed_women",
    N_(
        "The childless and those of unstated parity are {value}, of only {women} women. "
        "Include them among the women."
    ),
    counts=("value", "women"),
)


@dataclass(frozen=True, eq=False)
class Reports:
    """Counts as (populations, age groups of mother)."""

    rows: Batch
    """One row of the table for each age group, at which to point in messages."""
    sex: str
    """Of the children counted."""
    counts: dict[str, Floats]
    """`children_born`, `children_dead`, and those of `OF_WOMEN` that the table has."""

    @property
    def ages(self) -> Ages:
        return self.rows.ages


def read_reports(table: Batch, options: ChildOptions) -> Reports:
    data = _ages_used(table, options)
    sex, parts = _by_sex(data)
    for age in options.required_mothers:
        if age not in parts[0].ages.lower:
            data.stop(GROUP_NEEDED, label=age_label(age, WIDTH))

    first, *others = (_counts(part, options) for part in parts)
    for part, other in zip(parts[1:], others, strict=True):
        for name in filter(first.__contains__, OF_WOMEN):
            differ = ~np.isclose(other[name], first[name], rtol=ROUNDING, atol=0)
            part.refuse(SEXES_DISAGREE, name, differ, value=other[name], first=first[name])
    counts = first | {
        name: np.sum([each[name] for each in (first, *others)], axis=0)
        for name in ("children_born", "children_dead")
    }

    rows = parts[0]
    barren = np.isin(rows.ages.lower, (20, 25)) & (counts["children_born"] == 0)
    rows.refuse(NO_CHILDREN, "children_born", barren, label=rows.ages.labels)
    return Reports(rows, sex, counts)


def _ages_used(table: Batch, options: ChildOptions) -> Batch:
    """Rows wholly below 15 or beyond the variant's ages, such as 12-14 or 65+, play no part."""
    end = max(options.mothers.stop, END_OF_CHILDBEARING)
    data = table[table.ages.years_within(FIRST_AGE, end) > 0]
    ages = data.ages
    if not len(ages):
        table.stop(GROUP_NEEDED, label=age_label(options.required_mothers[0], WIDTH))
    for row in np.flatnonzero((ages.widths != WIDTH) | (ages.lower % WIDTH != 0)):
        data.stop(NOT_FIVE_YEARS, "age", int(row), label=ages.labels[row])
    return data


def _by_sex(data: Batch) -> tuple[str, list[Batch]]:
    """The children's sex, and the sets of rows to add. Rows for both sexes need no others."""
    if "sex" not in data.keys:
        return "both", [data]
    labels = data.key("sex")
    present = list(dict.fromkeys(labels))
    # Children of unknown sex can only be counted along with both the boys and the girls.
    addable = {"unknown"} if {"male", "female"} <= set(present) else set()
    for row, label in enumerate(labels):
        if label not in {*SEXES, *addable}:
            data.stop(NOT_A_SEX, "sex", row, value=label)
    sexes = ["both"] if "both" in present else present
    for row, label in enumerate(data.ages.labels):
        if not set(sexes) <= set(labels[data.ages.labels == label]):
            data.stop(SEX_LACKS_GROUP, "age", row, label=label)
    return sexes[0] if len(sexes) == 1 else "both", [data[labels == sex] for sex in sexes]


def _counts(data: Batch, options: ChildOptions) -> dict[str, Floats]:
    names = ("children_born", *SURVIVAL[:2], *OF_WOMEN)
    counts = {name: data.values(name) for name in names if name in data}
    _check_women(data, counts)
    _check_children(data, counts)
    counts = data.allot_unknown_ages(counts, options.unknown_age)

    born = counts["children_born"]
    if "children_surviving" in counts:
        counts.setdefault("children_dead", born - counts.pop("children_surviving"))
    if "children_dead" not in counts:
        proportion = data.values("proportion_dead", blank=born == 0)
        data.refuse(PROPORTION_ABOVE_ONE, "proportion_dead", proportion > 1, value=proportion)
        counts["children_dead"] = np.nan_to_num(proportion) * born
    return counts


def _check_women(data: Batch, counts: dict[str, Floats]) -> None:
    women = counts["women"]
    data.refuse(EMPTY_POPULATION, "women", women == 0)
    if names := [name for name in ("parity_not_stated", "childless") if name in counts]:
        part = np.sum([counts[name] for name in names], axis=0)
        too_many = part > women * (1 + ROUNDING)
        data.refuse(MORE_THAN_WOMEN, names[0], too_many, value=part, women=women)


def _check_children(data: Batch, counts: dict[str, Floats]) -> None:
    born = counts["children_born"]
    fates = [name for name in SURVIVAL if name in counts]
    for name in fates:
        data.refuse(MORE_THAN_BORN, name, counts[name] > born, value=counts[name], born=born)
    if len(fates) == 2:
        total = counts["children_dead"] + counts["children_surviving"]
        differ = ~np.isclose(total, born, rtol=ROUNDING, atol=0)
        data.refuse(DO_NOT_ADD_UP, "children_surviving", differ, total=total, born=born)
    if (both := counts.get("children_born_both_sexes")) is not None:
        data.refuse(MORE_THAN_BORN, "children_born", born > both, value=born, born=both)
