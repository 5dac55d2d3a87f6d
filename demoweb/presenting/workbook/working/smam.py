"""The working of `smam`, at one date or for a hypothetical cohort between two."""

from demoweb.presenting.workbook.layout import Column
from demoweb.presenting.workbook.terms import (
    MAX,
    MIN,
    SUM,
    SUMPRODUCT,
    Term,
    added,
    or_dash,
    term,
)
from demoweb.presenting.workbook.working.desk import Desk, Given, Population
from methods.core.ages import Ages
from methods.core.language import N_
from methods.nuptiality.sampling import EVER_MARRIED

TABLE = "working"


def build(desk: Desk) -> None:
    options, rows = desk.options, desk.computed(TABLE)
    ages, upper = Ages(rows["age"], rows["n"]), options.upper_age
    settings = desk.settings(final_single=options.final_single)
    dates = [_given(desk, population, ages) for population in desk.populations]
    table = desk.by_age(desk.wording.table_title(TABLE), ages)
    desk.widths(table, ages)
    keys = ["proportion_single_1", "proportion_single_2"] if dates[1:] else ["proportion_single"]
    observed = [
        desk.figure(table, TABLE, key, ages).fill(
            _proportion(desk, given, age) for age in ages.lower.tolist()
        )
        for key, given in zip(keys, dates, strict=True)
    ]
    single = observed[0]
    if dates[1:]:
        single = desk.figure(table, TABLE, "proportion_single", ages)
        for row in range(len(ages)):
            span = ages.lower[row] - options.years_between, ages.upper[row] - options.years_between
            earlier = _mean(single, ages, *span) / _mean(observed[0], ages, *span)
            single[row] = observed[1][row] * earlier
    within = desk.step(table, "years", N_("Years below the upper age"), 0)
    within.hold(ages.years_within(0, upper))
    lived = desk.figure(table, TABLE, "years_single", ages)
    lived.fill(within[row] * single[row] for row in range(len(ages)))

    results, first = desk.results(), float(ages.lower[0])
    years = desk.answer(results, "years_single", first + SUM(lived.span()))
    final = desk.answer(
        results,
        "final_single",
        settings["final_single"] if settings else _final(single, ages, upper),
    )
    marrying = desk.answer(results, "final_ever_married", 1 - final)
    never = desk.answer(results, "years_never_marrying", upper * final)
    desk.answer(results, "smam", (years - never) / marrying)
    if dates[1:]:
        means = []
        for key, own in zip(("smam_1", "smam_2"), observed, strict=True):
            years, final = first + SUMPRODUCT(within.span(), own.span()), _final(own, ages, upper)
            means.append(desk.answer(results, key, or_dash((years - upper * final) / (1 - final))))
        desk.answer(results, "difference", or_dash(means[1] - means[0]))


def _given(desk: Desk, population: Population, ages: Ages) -> Given:
    """Only the columns that the proportion single depends on."""
    data = population.inputs["data"]
    if "proportion_single" in data:
        names, counts = ["proportion_single"], []
    else:
        wanted = ["single", *EVER_MARRIED, "ever_married", "not_stated"]
        if "total" in data:
            unions = ["consensual_union"] if desk.options.consensual_union == "single" else []
            wanted = ["total", "single", *unions, "not_stated"]
        names = counts = [name for name in wanted if name in data]
    return desk.given(
        "data",
        data,
        names,
        counts=counts,
        prorated=counts,
        ages=ages,
        about=population.title,
        labels=population.in_inputs,
    )


def _proportion(desk: Desk, given: Given, age: int) -> Term:
    def cells(*names: str) -> list[Term]:
        return [given.at(name, age) for name in names if name in given]

    if "proportion_single" in given:
        return given.at("proportion_single", age)
    options = desk.options
    silent = cells("not_stated")
    if "total" in given:
        base = given.at("total", age)
        base = base - silent[0] if silent and options.not_stated == "exclude" else base
    else:
        ever = [added(own) for own in (cells(*EVER_MARRIED), cells("ever_married")) if own]
        counted = [] if options.not_stated == "exclude" else silent
        base = added([*cells("single"), *counted, *([MAX(*ever)] if ever[1:] else ever)])
    also = [n for n in ("not_stated", "consensual_union") if getattr(options, n) == "single"]
    proportion = added(cells("single", *also)) / base
    return MIN(1, proportion) if options.unknown_age == "prorate" else proportion


def _mean(single: Column, ages: Ages, start: float, end: float) -> Term:
    """The proportion single between two exact ages. Everyone below the first group is single."""
    years = {row: n for row, n in enumerate(ages.years_within(start, end).tolist()) if n}
    parts: list[tuple[float, Term]] = [(n, single[row]) for row, n in years.items()]
    if younger := float(end - start) - sum(years.values()):
        parts.insert(0, (younger, term(1)))
    if len(parts) == 1:
        return parts[0][1]
    return added(n * share for n, share in parts) / float(end - start)


def _final(single: Column, ages: Ages, upper: int) -> Term:
    return _mean(single, ages, upper - 5, upper + 5 if ages.upper[-1] >= upper + 5 else upper)
