"""From infant deaths by age in days, weeks and months to the separation factor f0."""

from itertools import pairwise

import numpy as np

from methods.core.arrays import ratio
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.common import ResamplingOptions
from methods.core.language import N_
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.mortality.separation_factor.spans import DAYS_IN, YEAR, Span, parse_span

KEY = "age_at_death"
SLACK = 3
"""The days by which groups may miss one another, as four weeks do one month."""

NOT_A_SPAN = Problem(
    "not_an_infant_age",
    N_(
        "“{value}” is not an age at death. Write completed days, weeks or months, like 0d, 1-6d, "
        "2w or 6-11m, and remove totals and unknown ages."
    ),
)
STARTS_LATE = Problem(
    "infant_ages_start_late",
    N_("The youngest group, {label}, does not begin at birth. Add the earlier deaths, from 0d."),
)
DO_NOT_MEET = Problem(
    "infant_ages_do_not_meet",
    N_(
        "The groups {before} and {after} overlap or leave a gap, of {days:.0f} days. Remove any "
        "subtotal and add what is missing. Write “28 days to under 2 months” as 1m."
    ),
)
WRONG_END = Problem(
    "infant_ages_wrong_end",
    N_("The oldest group, {label}, does not end at the first birthday. Give all ages up to 11m."),
)
NO_DEATHS = Problem(
    "no_infant_deaths", N_("There are no deaths, so there is no factor. Pool years or areas.")
)
DAYS_DO_NOT_MEET = Problem(
    "infant_days_do_not_meet",
    N_(
        "The groups {before} and {after} do not meet exactly. Check that no day is missing or "
        "counted twice."
    ),
)
COARSE_GROUPS = Problem(
    "coarse_groups",
    N_(
        "These groups are wide: {labels}. Deaths crowd at the start of a group, so the factor "
        "comes out too high. Give the first week apart, and no group longer than three months."
    ),
    beside_headline=True,
)


def separation_factor(inputs: Inputs, options: ResamplingOptions, checks: Checks) -> Output:
    data = inputs["data"]
    span_of_row = _read_spans(data)
    rows = {span: span_of_row.index(span) for span in sorted(set(span_of_row))}
    labels = {span: data.key(KEY)[row] for span, row in rows.items()}
    _require_whole_year(data, rows)

    deaths = data.values("deaths") @ np.array([[own == s for s in rows] for own in span_of_row])
    total = deaths.sum(axis=-1)
    data.refuse_whole(NO_DEATHS, total == 0)
    coarse = [labels[span] for span in rows if _is_coarse(span)]
    data.warn(COARSE_GROUPS, bool(coarse), labels=coarse)

    weights = np.array([span.midpoint for span in rows])
    return Output(
        {"deaths": total, "f0": ratio(deaths @ weights, total)},
        {"working": Rows({KEY: list(labels.values()), "weight": weights, "deaths": deaths})},
    )


def _read_spans(data: Batch) -> list[Span]:
    return [
        parse_span(label) or data.stop(NOT_A_SPAN, KEY, row, value=label)
        for row, label in enumerate(data.key(KEY))
    ]


def _require_whole_year(data: Batch, rows: dict[Span, int]) -> None:
    """`rows` holds a row of each span, the youngest first."""
    labels, first, last = data.key(KEY), min(rows), max(rows)
    if first.start > 0:
        data.stop(STARTS_LATE, KEY, rows[first], label=labels[rows[first]])
    for before, after in pairwise(rows):
        pair = {"before": labels[rows[before]], "after": labels[rows[after]]}
        days = abs(after.start - before.end)
        if days > SLACK:
            data.stop(DO_NOT_MEET, KEY, rows[after], days=float(days), **pair)
        # Only a month falls between whole days: any other slack is a fault of the table.
        data.warn(DAYS_DO_NOT_MEET, days > 0 and days.denominator == 1, **pair)
    if abs(last.end - YEAR) > SLACK:
        data.stop(WRONG_END, KEY, rows[last], label=labels[rows[last]])


def _is_coarse(span: Span) -> bool:
    return span.days > (DAYS_IN["w"] if span.start == 0 else 3 * DAYS_IN["m"])
