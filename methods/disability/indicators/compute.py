"""From counts of persons to the indicators, with and without disability."""

from typing import Any

import numpy as np

from methods.core.ages import Ages, age_label
from methods.core.arrays import Floats, ratio
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.common import CountOptions
from methods.core.inputs import DESIGN_EFFECT, SAMPLE_SIZE
from methods.core.language import N_
from methods.core.outputs import Output, Rows
from methods.core.problems import Problem
from methods.disability.indicators import formulas
from methods.disability.indicators.definitions import INDICATORS, Indicator, strata_labels
from methods.disability.indicators.persons import Persons, distinct_ages, read_persons
from methods.disability.indicators.standard import standard_weights

AGES_DIFFER = Problem(
    "ages_differ",
    N_(
        "“{indicator!t}” is not quite INE's: it covers ages {covered}, and the table's age "
        "groups lack these of INE's bounds: {bounds}."
    ),
)
NO_AGES = Problem(
    "indicator_ages_missing",
    N_("“{indicator!t}” is not given: no age group lies wholly within {ages}. Give finer ages."),
)
NO_INDICATOR = Problem(
    "no_indicator_ages",
    N_("No age group lies wholly within the ages of any indicator. Give finer or older ages."),
)
EMPTY_STRATUM = Problem(
    "empty_stratum",
    N_(
        "For “{indicator!t}”, a status or sex has nobody to base a rate on at ages {ages}, so "
        "some of its figures are not given. Merge these age groups with their neighbours."
    ),
)
COLUMNS_NOT_READ = Problem(
    "indicator_columns_not_read",
    N_("These columns give no indicator: {columns}. The blank template shows the names to use."),
)


def disability_indicators(inputs: Inputs, options: CountOptions, checks: Checks) -> Output:
    data = inputs["data"]
    indicators = _possible_indicators(data)
    persons = read_persons(data, indicators, options.unknown_age)
    tables = {
        name: _indicator_rows(inputs, persons, indicator).labelled(indicator=name)
        for name, indicator in indicators.items()
    }
    summary = {f"{name}_ratio": rows.first()["ratio"] for name, rows in tables.items()}

    first = next(iter(indicators.values()))
    details: dict[str, Any] = {
        "covered": _span(first.groups_within(persons.ages)),
        "basis": N_("standardised by age") if first.strata else N_("not standardised by age"),
    }
    if any(indicator.strata for indicator in indicators.values()):
        details["weights"] = "standard" if "standard" in inputs else "own"
    return Output(summary, {"indicators": Rows.stack(tables.values())}, details)


def _possible_indicators(data: Batch) -> dict[str, Indicator]:
    """Those whose columns and ages the table has."""
    given = {
        name: indicator
        for name, indicator in INDICATORS.items()
        if all(column in data.measures for column in indicator.columns)
    }
    read = {
        "population",
        SAMPLE_SIZE,
        DESIGN_EFFECT,
        *(column for each in given.values() for column in each.columns),
    }
    unread = [data.heading(column) for column in data.measures if column not in read]
    data.warn(COLUMNS_NOT_READ, bool(unread), columns=unread)

    possible = {}
    for name, indicator in given.items():
        groups = indicator.groups_within(distinct_ages(data))
        if not len(groups):
            start, *_, end = indicator.bands
            data.warn(NO_AGES, indicator=indicator.label, ages=age_label(start, end - start))
            continue
        possible[name] = indicator
        lacking = ["∞" if np.isinf(age) else age for age in indicator.bounds_lacking(groups)]
        data.warn(
            AGES_DIFFER,
            bool(lacking),
            indicator=indicator.label,
            covered=_span(groups),
            bounds=lacking,
        )
    return possible or data.stop(NO_INDICATOR)


def _indicator_rows(inputs: Inputs, persons: Persons, indicator: Indicator) -> Rows:
    strata = indicator.strata_of(indicator.groups_within(persons.ages))

    def by_stratum(*columns: str) -> Floats:
        counts = np.sum([persons.counts[column] for column in columns], axis=0)
        return formulas.pooled(counts, persons.ages, strata)

    numerator, denominator = by_stratum(indicator.numerator), by_stratum(*indicator.denominator)
    inputs["data"].warn(
        EMPTY_STRATUM,
        (denominator == 0).any(axis=(1, 2)),
        indicator=indicator.label,
        ages=Each(strata_labels(strata)),
    )
    weights = denominator[:, 0].sum(axis=1)
    if indicator.strata and "standard" in inputs:
        weights = standard_weights(inputs["standard"], indicator, strata)

    bands = indicator.bands_of(strata)
    crude, adjusted = [], []
    for band in bands:
        within = (strata[:-1] >= band.start) & (strata[1:] <= band.end)
        counts = numerator[..., within], denominator[..., within]
        crude.append(formulas.crude_percent(*counts))
        adjusted.append(formulas.standardised_percent(*counts, weights[:, None, None, within]))
    # Each becomes (sexes, statuses, populations, bands).
    crudes, percents = (
        np.stack(each, axis=-1).transpose(1, 2, 0, 3)
        for each in (crude, adjusted if indicator.strata else crude)
    )
    return Rows.stack(
        Rows(
            {
                "sex": sex,
                "band": [band.label for band in bands],
                "age": [int(band.start) for band in bands],
                "upper_age": [float(band.end) if band.end < np.inf else np.nan for band in bands],
                "disabled_percent": disabled,
                "not_disabled_percent": others,
                "ratio": ratio(disabled, others),
                "disabled_crude_percent": disabled_crude,
                "not_disabled_crude_percent": others_crude,
            }
        )
        for sex, (disabled, others), (disabled_crude, others_crude) in zip(
            persons.sexes, percents, crudes, strict=True
        )
    )


def _span(groups: Ages) -> str:
    return age_label(groups.lower[0], groups.upper[-1] - groups.lower[0])
