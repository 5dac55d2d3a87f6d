"""The working of `disability-onset`."""

from demoweb.presenting.workbook.layout import Column
from demoweb.presenting.workbook.terms import IF, NOT_AVAILABLE, SUM, SUMPRODUCT, Term, or_dash
from demoweb.presenting.workbook.working.desk import Desk, titled
from demoweb.presenting.workbook.working.prevalence import prevalences
from methods.core.ages import Ages
from methods.core.language import N_
from methods.disability.onset.formulas import ROUNDING


def build(desk: Desk) -> None:
    [population], states = desk.populations, desk.states("onset")
    given, columns = prevalences(desk, population, states)
    starts = desk.computed("onset")["start_age"].tolist()
    for (state, title), start in zip(states.items(), starts, strict=True):
        _one_state(desk, given.ages, columns[state], state=state, title=title, start=int(start))


def _one_state(
    desk: Desk, ages: Ages, prevalence: Column, *, state: str, title: str, start: int
) -> None:
    upper = desk.options.upper_age
    first, last = (ages.lower.tolist().index(age) for age in (start, upper))
    summed = ages[first:last]
    table = desk.by_age(titled(desk.wording.table_title("working"), title), summed)
    n = desk.widths(table, summed)
    free = desk.figure(table, "working", "proportion_free", summed, state=state)
    free.fill(1 - prevalence[row] for row in range(first, last))
    lived = desk.figure(table, "working", "years_free", summed, state=state)
    lived.fill(n[row] * free[row] for row in range(len(summed)))

    results = desk.results(title)

    def figure(key: str, formula: Term) -> Term:
        return desk.figure(results, "onset", key, state=state).fill([formula])[0]

    figure("years_free", start + SUM(lived.span()))
    rise = final = figure("final_disabled", _at_start_of(last, ages, prevalence))
    figure("years_never_disabled", upper * figure("final_free", 1 - final))
    # Years with the state keep their digits when it is rare, as years free of it would not.
    years = SUMPRODUCT(n.span(), prevalence.span(first, last))
    if desk.options.already_disabled == "exclude":
        initial = desk.step(results, "π(x0)", N_("Prevalence at the first age"), 4)
        initial[0] = _at_start_of(first, ages, prevalence)
        years, rise = years - (upper - start) * initial[0], final - initial[0]
    figure("onset_age", or_dash(IF(rise > ROUNDING, upper - years / rise, NOT_AVAILABLE)))


def _at_start_of(row: int, ages: Ages, prevalence: Column) -> Term:
    """Between the midpoints of two groups. An open group is as wide as the one before it."""
    if row - 1 not in prevalence:
        return prevalence[row]
    before = float(ages.widths[row - 1])
    own = float(ages.widths[row]) if ages.closed[row] else before
    if own == before:
        return (prevalence[row - 1] + prevalence[row]) / 2
    return (own * prevalence[row - 1] + before * prevalence[row]) / (before + own)
