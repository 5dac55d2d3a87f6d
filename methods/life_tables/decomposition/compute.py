"""From two life tables, and their causes of death, to the contributions to their difference."""

from dataclasses import dataclass, field
from typing import Annotated, Any

import numpy as np

from methods.core.ages import OLDEST_AGE
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.common import REQUIRED_COMPARE, CompareOptions, CountOptions
from methods.core.comparison import compared_details
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem, Refusal
from methods.life_tables.breaks import rows_starting_at
from methods.life_tables.causes import read_causes, tables_by_cause
from methods.life_tables.decomposition import formulas
from methods.life_tables.decomposition.formulas import Effects, Span
from methods.life_tables.given import read_life_table
from methods.life_tables.shares import share_of

NOT_COMPARED = Problem(
    "table_not_compared",
    N_("The table has no column “{name}”. Add it, with the rows of each of the two populations."),
)
DIFFERENT_GROUPS = Problem(
    "life_tables_differ_in_ages",
    N_(
        "The two life tables need the same age groups, but “{first}” has {group_1} where "
        "“{second}” has {group_2}. Bring them to the same groups with the method abridge."
    ),
)
EMPTY_SPAN = Problem(
    "no_ages_to_decompose",
    N_("The range starts at age {start}, so it cannot end at {end}. Raise {option}, or clear it."),
)
NEARLY_EQUAL_RATES = Problem(
    "nearly_equal_rates",
    N_(
        "The two death rates are within 1% of each other at these ages: {ages}. Arriaga's "
        "split by cause is unstable there, so a linear approximation took its place."
    ),
)
UNSTABLE_SHARES = Problem(
    "unstable_shares",
    N_(
        "The difference is less than 0.1 year, so shares of it mean little. "
        "Read the contributions in years."
    ),
)


@dataclass(frozen=True, kw_only=True)
class DecompositionOptions(CompareOptions, CountOptions):
    # A bare annotation would inherit the default.
    compare: Annotated[str, REQUIRED_COMPARE] = field()
    start_age: Annotated[
        int | None,
        Option(
            N_("From exact age"),
            at_least=0,
            at_most=OLDEST_AGE,
            unset=N_("The first age of the table"),
            advanced=False,
        ),
    ] = None
    upper_age: Annotated[
        int | None,
        Option(
            N_("To exact age"),
            N_("With it, the temporary life expectancy is decomposed."),
            above=0,
            at_most=OLDEST_AGE,
            unset=N_("The end of life"),
            advanced=False,
        ),
    ] = None
    symmetric: Annotated[
        bool,
        Option(
            N_("Average the two directions"),
            N_("The result then does not depend on which population comes first."),
        ),
    ] = False

    def __post_init__(self) -> None:
        start, end = self.start_age, self.upper_age
        if start is not None and end is not None and start >= end:
            raise Refusal(EMPTY_SPAN(option="upper_age", start=start, end=end))


def decomposition(inputs: Inputs, options: DecompositionOptions, checks: Checks) -> Output:
    for unsplit in inputs.values():
        unsplit.stop(NOT_COMPARED, name=options.compare)
    tables = [read_life_table(each["life_table"]) for each in inputs.pair]
    _require_same_groups(inputs)
    rows = _rows_in_range(inputs.pair[0]["life_table"], options)
    ages = tables[0].ages[rows]
    first, second = (Span.of(table, rows) for table in tables)

    difference = second.ex[:, 0] - first.ex[:, 0]
    checks.warn(UNSTABLE_SHARES, np.abs(difference) < 0.1)
    effects = formulas.effects_by_age(first, second)
    if options.symmetric:
        effects = Effects(*map(formulas.symmetric, effects, formulas.effects_by_age(second, first)))
    share = share_of(effects.contribution, difference[:, None])
    results = {
        "by_age": Rows.by_age(
            ages, **effects._asdict(), contribution=effects.contribution, share=share
        )
    }

    if has_causes := "causes" in inputs.pair[0]:
        causes = [
            read_causes(each["causes"], table, options.unknown_age)
            for each, table in zip(inputs.pair, tables, strict=True)
        ]
        shares_1, shares_2 = (each.shares[..., rows] for each in causes)
        years = formulas.contributions_by_cause(first, second, shares_1, shares_2)
        if options.symmetric:
            backward = formulas.contributions_by_cause(second, first, shares_2, shares_1)
            years = formulas.symmetric(years, backward)
        nearly_equal = formulas.nearly_equal_rates(first, second)
        checks.warn(NEARLY_EQUAL_RATES, nearly_equal, ages=Each(ages.labels))
        results |= tables_by_cause(ages, causes[0].names, "contribution", years)

    largest = np.abs(effects.contribution).argmax(axis=1)
    details: dict[str, Any] = {
        "start_age": ages.lower[0],
        "has_causes": has_causes,
        "largest_group": ages.labels[largest],
        "largest": effects.contribution[np.arange(len(largest)), largest],
        **compared_details(inputs.compared),
    }
    summary = {"ex_1": first.ex[:, 0], "ex_2": second.ex[:, 0], "difference": difference}
    return Output(summary, results, details)


def _require_same_groups(inputs: Inputs) -> None:
    """Both tables end with an open group, so they differ before the shorter one runs out."""
    one, other = (each["life_table"] for each in inputs.pair)
    first, second = inputs.compared
    for row, (group_1, group_2) in enumerate(zip(one.ages.labels, other.ages.labels, strict=False)):
        if group_1 != group_2:
            groups = {"first": first, "second": second, "group_1": group_1, "group_2": group_2}
            other.stop(DIFFERENT_GROUPS, "age", row, **groups)


def _rows_in_range(data: Batch, options: DecompositionOptions) -> slice:
    start = int(data.ages.lower[0]) if options.start_age is None else options.start_age
    [first] = rows_starting_at(data, [start], "start_age")
    if options.upper_age is None:
        return slice(first, None)
    if options.upper_age <= start:
        data.stop(EMPTY_SPAN, option="upper_age", start=start, end=options.upper_age)
    [last] = rows_starting_at(data, [options.upper_age], "upper_age")
    return slice(first, last)
