"""The working of `sullivan`: each state of each population, and the difference between two."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from demoweb.presenting.workbook.layout import Column, Look, Place, Table
from demoweb.presenting.workbook.terms import (
    ABS,
    MAX,
    NORMSDIST,
    SQRT,
    SUM,
    SUMPRODUCT,
    Term,
    given_or,
    or_dash,
)
from demoweb.presenting.workbook.working.desk import OPTIONS, Desk, Given, Population, titled
from demoweb.presenting.workbook.working.grid import Chance, Grid, regroup
from demoweb.presenting.workbook.working.prevalence import prevalences
from methods.core.ages import Ages
from methods.core.inputs import STANDARD_ERROR
from methods.core.language import N_
from methods.core.outputs import Quantity

TABLE = "expectancy"
TERM = N_("Term of the variance")


def build(desk: Desk) -> None:
    options, states = desk.options, desk.states(TABLE)
    data = [population.inputs["data"] for population in desk.populations]
    has_errors = not np.isnan(desk.computed(TABLE)["dfle_se"]).all()
    sampled = has_errors and any("sample_size" in each for each in data)
    settings = desk.settings(
        design_effect=options.design_effect if sampled else None,
        confidence=options.confidence if has_errors and desk.has_analytic_limits else None,
    )
    inside = _in_institutions(desk, states) if any("institutional" in d for d in data) else {}
    also = ["institutional"]
    if has_errors:
        also += ["sample_size", "design_effect", *(state + STANDARD_ERROR for state in states)]

    worked: dict[str, list[_State]] = {state: [] for state in states}
    for population in desk.populations:
        given, columns = prevalences(desk, population, states, also)
        grid = regroup(desk, population, _ages(desk, population))
        for state, title in states.items():
            survey = _Survey(given, columns[state], state, inside.get(state), settings)
            worked[state].append(_State(desk, population, grid, survey, title))
    if desk.inputs.pair:
        for state, (first, second) in worked.items():
            _difference(desk, first, second, state, states[state])


def _ages(desk: Desk, population: Population) -> Ages:
    rows = desk.computed(TABLE)
    label = population.in_result.get("compared")
    own = rows["age"] if label is None else rows["age"][rows["compared"] == label]
    return Ages.starting_at(np.unique(own))


def _in_institutions(desk: Desk, states: Mapping[str, str]) -> dict[str, Term]:
    name = "institutional_prevalence"
    values, option = getattr(desk.options, name), desk.wording.result.method.declared_options[name]
    label = desk.say(option.label)
    table = desk.sheet.table(label, [*states.values()] if len(values) > 1 else [""])
    places = [Place(OPTIONS, name, {"position": row}) for row in range(len(values))]
    cells = table.column(name, Quantity(label), places).hold(values, Look.INPUT)
    return {state: cells[row if len(values) > 1 else 0] for row, state in enumerate(states)}


@dataclass(frozen=True)
class _Survey:
    """One state in the age groups of the data."""

    given: Given
    observed: Column
    state: str
    inside: Term | None
    settings: Mapping[str, Term]

    @property
    def is_sampled(self) -> bool:
        return "sample_size" in self.given or self.state + STANDARD_ERROR in self.given

    def prevalence(self, row: int) -> Term:
        if self.inside is None or "institutional" not in self.given:
            return self.observed[row]
        share = self.given["institutional"][row]
        return (1 - share) * self.observed[row] + share * self.inside

    def variance(self, row: int) -> Term:
        given, prevalence = self.given, self.prevalence(row)
        if (column := self.state + STANDARD_ERROR) in given:
            variance = given[column][row] ** 2
        else:
            effect = self.settings["design_effect"]
            if "design_effect" in given:
                effect = given_or(given["design_effect"][row], effect)
            variance = effect * prevalence * (1 - prevalence) / given["sample_size"][row]
        if "institutional" in given:
            return variance * (1 - given["institutional"][row]) ** 2
        return variance


class _State:
    """One state of one population, on the grid."""

    def __init__(
        self, desk: Desk, population: Population, grid: Grid, survey: _Survey, title: str
    ) -> None:
        self.desk, self.grid, self.survey, self.rows = desk, grid, survey, range(len(grid.ages))
        self.labels = {"state": survey.state, **population.in_result}
        heading = titled(desk.wording.table_title(TABLE), title, population.title)
        self.table: Table = desk.by_age(heading, grid.ages)

        first = next(row for row in range(len(survey.given.ages)) if row in survey.observed)
        holding = survey.given.ages.holding(grid.ages.lower).tolist()
        self.groups = [max(row, first) for row in holding]
        unmeasured = 0.5 if desk.options.unmeasured == "half" else 0.0
        self.weights = [unmeasured if row < first else 1.0 for row in holding]
        self._expectancies()
        self.se: Column | None = None
        if desk.options.variance != "none" and (desk.options.variance or survey.is_sampled):
            self.se = self._errors()

    def _expectancies(self) -> None:
        grid, rows, column = self.grid, self.rows, self._column
        lx, Lx = (column(key).fill(getattr(grid, key)[r] for r in rows) for key in ("lx", "Lx"))
        self.prevalence = column("prevalence").fill(
            self._weighted(row, self.survey.prevalence(self.groups[row])) for row in rows
        )
        free = column("Lx_free").fill((1 - self.prevalence[row]) * Lx[row] for row in rows)
        total = column("Tx_free").fill(SUM(free.span(row)) for row in rows)
        ex = column("ex").fill(grid.ex[row] for row in rows)
        self.dfle = column("dfle").fill(total[row] / lx[row] for row in rows)
        self.dle = column("dle").fill(
            SUMPRODUCT(self.prevalence.span(row), Lx.span(row)) / lx[row] for row in rows
        )
        column("dfle_percent").fill(100 * self.dfle[row] / ex[row] for row in rows)

    def _errors(self) -> Column:
        rows, column, chance = self.rows, self._column, self.grid.chance
        sampling = self._from_prevalences()
        free = ill = life = None
        if chance:
            free = self._from_deaths(
                chance, [1 - self.prevalence[r] for r in rows], self.dfle, "1-π"
            )
            ill = self._from_deaths(chance, [self.prevalence[r] for r in rows], self.dle, "π")
            life = self._from_deaths(chance, None, self.grid.ex, "1")
            mortality = column("var_mortality").fill(free)
            free = [mortality[row] for row in rows]
        se = column("dfle_se").fill(
            SQRT(sampling[r] + free[r] if free else sampling[r]) for r in rows
        )
        if "z" in self.survey.settings:
            z = self.survey.settings["z"]
            column("dfle_lower").fill(self.dfle[row] - z * se[row] for row in rows)
            column("dfle_upper").fill(self.dfle[row] + z * se[row] for row in rows)
        ill_se = column("dle_se").fill(
            SQRT(sampling[r] + ill[r] if ill else sampling[r]) for r in rows
        )
        share = column("dfle_se_percent")
        for row in rows:
            dfle, dle, ex = self.dfle[row], self.dle[row], self.grid.ex[row]
            if life:
                variance = (
                    ex * (dle * se[row] ** 2 + dfle * ill_se[row] ** 2) - dfle * dle * life[row]
                )
                share[row] = 100 * SQRT(MAX(0, variance)) / ex**2
            else:
                share[row] = 100 * se[row] / ex
        return se

    def _from_prevalences(self) -> Column:
        """Rows of one group of the survey share an estimate, so their years are added first."""
        if not self.survey.is_sampled:
            return self._column("var_prevalence").fill(0 for _ in self.rows)
        step, groups, grid = self.desk.step, self.groups, self.grid
        variance = step(self.table, "V(π)", N_("Variance of the prevalence"), 8)
        variance.fill(map(self.survey.variance, groups))
        years = step(self.table, "Y", N_("Years lived from this age on in the survey's group"), 0)
        total = step(self.table, "ΣV·Y²", TERM, 0)
        for row in reversed(self.rows):
            older = row + groups[row:].count(groups[row])
            own = self._weighted(row, grid.Lx[row])
            years[row] = own + years[row + 1] if older > row + 1 else own
            part = variance[row] * years[row] ** 2
            total[row] = part + total[older] if older < len(groups) else part
        return self._column("var_prevalence").fill(total[r] / grid.lx[r] ** 2 for r in self.rows)

    def _from_deaths(
        self, chance: Chance, weights: Sequence[Term] | None, expectancy: Column, name: str
    ) -> list[Term]:
        """Chiang's variance of an expectancy that counts each group's years with a weight."""
        grid, part = self.grid, self.desk.step(self.table, f"v({name})", TERM, 0)
        for row in self.rows[:-1]:
            lost = grid.n[row] - chance.ax[row]
            at_stake = (lost * weights[row] if weights else lost) + expectancy[row + 1]
            part[row] = (grid.lx[row] * at_stake) ** 2 * chance.variance[row]
        part[-1] = 0
        return [SUM(part.span(row)) / grid.lx[row] ** 2 for row in self.rows]

    def _weighted(self, row: int, value: Term) -> Term:
        return value if self.weights[row] == 1 else self.weights[row] * value

    def _column(self, key: str) -> Column:
        return self.desk.figure(self.table, TABLE, key, self.grid.ages, **self.labels)


def _difference(desk: Desk, first: _State, second: _State, state: str, title: str) -> None:
    common, *found = np.intersect1d(
        first.grid.ages.lower, second.grid.ages.lower, return_indices=True
    )
    pairs = list(zip(*(rows.tolist() for rows in found), strict=True))
    heading = titled(desk.wording.table_title("difference"), title)
    table = desk.sheet.table(heading, [*map(str, common.tolist())], "age")

    def column(key: str) -> Column:
        return desk.figure(table, "difference", key, Ages.starting_at(common), state=state)

    difference = column("difference").fill(second.dfle[j] - first.dfle[i] for i, j in pairs)
    if first.se is None or second.se is None:
        return
    errors = [(first.se[i], second.se[j]) for i, j in pairs]
    se = column("difference_se").fill(SQRT(one**2 + other**2) for one, other in errors)
    for z_key, p_key, spreads in (
        ("z", "p_value", se.span().cells),
        ("z_conservative", "p_conservative", [one + other for one, other in errors]),
    ):
        z = column(z_key).fill(or_dash(difference[r] / spread) for r, spread in enumerate(spreads))
        column(p_key).fill(or_dash(2 * NORMSDIST(-ABS(score))) for score in z.span().cells)
