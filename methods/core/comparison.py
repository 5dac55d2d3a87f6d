"""Two populations inside one group: which they are, and the time between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from methods.core.common import CompareOptions, TwoDatesOptions
from methods.core.language import N_
from methods.core.options import Options, OptionsT
from methods.core.populations import require_labels
from methods.core.problems import Problem, Refusal
from methods.core.tidy import Tidy, as_label

NEEDS_COMPARE = Problem(
    "needs_compare",
    N_("The option {option} belongs to a comparison. Choose a column in compare, or clear it."),
)
CANNOT_COMPARE = Problem(
    "cannot_compare",
    N_("No table has a grouping column “{name}” to compare by. Choose another column."),
)
COMPARED_AND_SPLIT = Problem(
    "compared_and_split",
    N_("A run cannot be both split by “{name}” and compared by it. Choose one of the two."),
)
NOT_TWO_VALUES = Problem(
    "not_two_values",
    N_("A comparison needs two different values of “{name}” (compare_values), among: {found}."),
)
LATER_DATE_FIRST = Problem(
    "later_date_first",
    N_("The earlier date must come first. Set compare_values to {second},{first}."),
)
NEEDS_YEARS_BETWEEN = Problem(
    "needs_years_between",
    N_("The time between the two dates is not known. Give it in years_between."),
)


@dataclass(frozen=True)
class Comparison:
    column: str
    values: tuple[str, ...]

    def splits(self, tidy: Tidy) -> bool:
        return tidy.spec.compared and self.column in tidy.labels


def compared_column(options: Options) -> str | None:
    return options.compare if isinstance(options, CompareOptions) else None


def find_comparison(
    options: Options, inputs: Mapping[str, Tidy], by: tuple[str, ...]
) -> Comparison | None:
    if not isinstance(options, CompareOptions):
        return None
    name = options.compare
    if name is None:
        for option in ("compare_values", "years_between"):
            if getattr(options, option, None) is not None:
                raise Refusal(NEEDS_COMPARE(option=option))
        return None
    if name in by:
        raise Refusal(COMPARED_AND_SPLIT(option="compare", name=name))
    holders = [
        tidy
        for tidy in inputs.values()
        if tidy.spec.compared and name in tidy.labels and name not in tidy.spec.keys
    ]
    if not holders:
        raise Refusal(CANNOT_COMPARE(option="compare", name=name))
    for tidy in holders:
        require_labels(tidy, np.arange(len(tidy)), [name])
    found = holders[0].labels[name].values
    values = tuple(as_label(value, name) for value in options.compare_values or found)
    for tidy in holders:
        found = tidy.labels[name].values
        if len(values) != 2 or len(set(values) & set(found)) != 2:
            raise tidy.refusal(NOT_TWO_VALUES, option="compare_values", name=name, found=found[:20])
    return Comparison(name, values)


def settle_comparison(options: OptionsT, comparison: Comparison | None) -> OptionsT:
    """The options with the two values, and the years between them, written out."""
    if comparison is None:
        return options
    settled: dict[str, object] = {"compare_values": comparison.values}
    first, second = comparison.values
    if isinstance(options, TwoDatesOptions) and comparison.column == "year":
        years = year_of(second) - year_of(first)
        if years < 0:
            raise Refusal(LATER_DATE_FIRST(option="compare_values", first=first, second=second))
        if years > 0 and options.years_between is None:
            settled["years_between"] = years
    return replace(options, **settled)


def year_of(label: str) -> float:
    """The year that a label gives as a number; NaN for `2010-2012` and the like."""
    try:
        year = float(label)
    except ValueError:
        return np.nan
    return year if np.isfinite(year) else np.nan


def compared_details(labels: Sequence[str]) -> dict[str, str]:
    """`compared_1` and `compared_2`, by which sentences name the two populations."""
    return {f"compared_{i}": label for i, label in enumerate(labels, start=1)}
