"""What every method's working is built with: its sheets, its input cells and its words."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from demoweb.presenting.figures import Wording
from demoweb.presenting.workbook.book import sheet_name
from demoweb.presenting.workbook.layout import Column, Look, Place, Sheet, Table
from demoweb.presenting.workbook.terms import IF, NORMSINV, SUM, Term
from methods.core.ages import UNKNOWN, Ages
from methods.core.arrays import Array
from methods.core.batch import Batch, Inputs
from methods.core.language import N_
from methods.core.outputs import BY_AGE, Quantity
from methods.core.result import SUMMARY

OPTIONS = "options"


@dataclass(frozen=True)
class Given:
    """An input on the sheet. Its table has room for further columns."""

    table: Table
    ages: Ages
    columns: Mapping[str, Column]
    """With the unknown ages shared out, where they are."""

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Column:
        return self.columns[name]

    def at(self, name: str, age: int) -> Term:
        return self.columns[name][self.ages.lower.tolist().index(age)]


@dataclass(frozen=True)
class Population:
    """The group's inputs; under `compare`, those of one of its two populations."""

    inputs: Inputs
    title: str
    in_inputs: Mapping[str, str]
    in_result: Mapping[str, str]
    """The labels that tell its rows from the other population's."""


class Desk:
    def __init__(self, wording: Wording, group: int, inputs: Inputs, options: Any) -> None:
        self.wording, self.group, self.inputs, self.options = wording, group, inputs, options
        self.say = wording.language.say
        self.sheet = Sheet(self.say(N_("Formulas")))
        self.coefficients = Sheet(sheet_name(self.say(N_("Coefficients"))), from_elsewhere=True)
        self._shared: dict[str, Given] = {}

    @property
    def populations(self) -> Iterator[Population]:
        if not self.inputs.pair:
            yield Population(self.inputs, "", {}, {})
        for inputs, label in zip(self.inputs.pair, self.inputs.compared, strict=True):
            title = self.wording.label("compared", label)
            yield Population(inputs, title, {self.options.compare: label}, {"compared": label})

    @property
    def has_analytic_limits(self) -> bool:
        """Resampled limits take the place of those that a formula gives."""
        return not self.wording.result.resampled

    def computed(self, table: str) -> dict[str, Array]:
        """The group's rows of a table of the result."""
        return self.wording.result.blocks[table].of(self.group)

    def states(self, table: str) -> dict[str, str]:
        """The states in a table of the result, with their titles."""
        quantity = self.wording.quantity(table, "state")
        names = self.computed(table)["state"].tolist()
        return {name: self.wording.text("state", quantity, name) for name in names}

    def settings(self, **values: float | None) -> dict[str, Term]:
        """An input cell for each of these options that has a value."""
        values = {name: value for name, value in values.items() if value is not None}
        if not values:
            return {}
        table, cells = self.sheet.table(self.say(N_("Options")), [""]), {}
        for name, value in values.items():
            option = self.wording.result.method.declared_options[name]
            column = table.column(name, Quantity(self.say(option.label)), [Place(OPTIONS, name)])
            cells[name] = column.hold([value or 0.0], Look.INPUT)[0]
        if "confidence" in cells:
            z = self.step(table, "z", N_("Normal quantile"), 4)
            cells["z"] = z.fill([-NORMSINV((1 - cells["confidence"]) / 2)])[0]
        return cells

    def by_age(self, title: str, ages: Ages) -> Table:
        return self.sheet.table(title, ages.labels.tolist(), "age")

    def widths(self, table: Table, ages: Ages) -> Column:
        return table.column("n", self.wording.translated(BY_AGE["n"])).hold(ages.n)

    def step(self, table: Table, key: str, label: str, decimals: int, **names: str) -> Column:
        """A column that the result does not have."""
        return table.column(key, Quantity(self.say(label, names), decimals=decimals))

    def figure(
        self, table: Table, name: str, key: str, ages: Ages | None = None, **labels: Any
    ) -> Column:
        """A column that must come to the figures of `key` in the result's table `name`."""
        rows = [{}] if ages is None else [{"age": age} for age in ages.lower.tolist()]
        places = [Place(name, key, labels | row) for row in rows]
        return table.column(key, self.wording.quantity(name, key), places)

    def answer(self, table: Table, key: str, formula: Term) -> Term:
        """One figure of the summary."""
        return self.figure(table, SUMMARY, key).fill([formula])[0]

    def results(self, *about: str) -> Table:
        return self.sheet.table(titled(self.wording.table_title(SUMMARY), *about), [""])

    def given(
        self,
        role: str,
        data: Batch,
        names: Sequence[str],
        *,
        counts: Collection[str] = (),
        prorated: Collection[str] = (),
        ages: Ages | None = None,
        about: str = "",
        labels: Mapping[str, str] | None = None,
    ) -> Given:
        """Input cells for some columns of a table, of which `counts` hold persons or events.

        Only `ages` are shown, unless unknown ages are to be shared among all the rows.
        """
        if role in self._shared:
            return self._shared[role]
        spec = self.wording.result.method.inputs[role]
        serves_both = bool(self.inputs.pair) and role in self.inputs
        if serves_both:
            about, labels = "", None
        if self.options.unknown_age != "prorate":
            prorated = ()
        unknown = {name: data.of_unknown_age(name)[0, 0] for name in prorated}
        if not any(unknown.values()):
            unknown = {}
            data = data if ages is None else data[np.isin(data.ages.lower, ages.lower)]
        rows = [*data.ages.labels.tolist(), *([UNKNOWN] if unknown else [])]
        table = self.sheet.table(titled(self.say(spec.title), about), rows, "age")
        declared = {column.name: self.say(column.label) for column in spec.columns}
        titles = {name: declared.get(name) or self.wording.heading(name) for name in names}
        columns = {}
        for name, title in titles.items():
            places = [Place(role, name, {**(labels or {}), "age": row}) for row in rows]
            values = data.values(name, blank=True)[0].tolist()
            column = table.column(name, Quantity(title), places, is_count=name in counts)
            columns[name] = column.hold(
                values + ([unknown[name]] if name in unknown else []), Look.INPUT
            )
        for name in unknown:
            raw, known = columns[name], SUM(columns[name].span(0, -1))
            label = N_("{name}, with unknown ages shared out")
            columns[name] = self.step(table, f"{name}*", label, 1, name=titles[name]).fill(
                raw[row] * (1 + IF(known > 0, raw[-1] / known, 0)) for row in range(len(data.ages))
            )
        given = Given(table, data.ages, columns)
        if serves_both:
            self._shared[role] = given
        return given


def titled(*parts: str) -> str:
    return " · ".join(filter(None, parts))
