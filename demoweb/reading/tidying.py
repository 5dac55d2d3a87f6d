"""From the columns of a layout to a tidy frame: names, values, totals and units, in that order."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd

from demoweb.reading import doubts
from demoweb.reading.age_labels import is_part_of_a_year, is_statistic, read_age
from demoweb.reading.aggregates import Aggregates
from demoweb.reading.cells import slug
from demoweb.reading.column import Column
from demoweb.reading.corrections import ROWS_FILTERED, relabel, rows_to_keep
from demoweb.reading.facets import is_subtotal
from demoweb.reading.headings import declared_columns
from demoweb.reading.layout import Layout
from demoweb.reading.multiples import split_multiple
from demoweb.reading.naming import SEX_OF_CHILDREN, name_columns, naming_faults, with_sex_of_title
from demoweb.reading.open_class import is_open_class, place_open_class
from demoweb.reading.parts import Kind, Part, covering, rectangles, shown
from demoweb.reading.questions import Question
from demoweb.reading.recipe import Recipe
from demoweb.reading.scaling import counts_in_doubt, find_scale, rescale
from demoweb.reading.shares import find_rates, find_shares, fractional_counts
from demoweb.reading.subtotals import find_subtotals
from demoweb.reading.totals import (
    MONTHS_LEFT_OUT,
    STATISTICS_LEFT_OUT,
    check_runs,
    check_sexes_across,
    check_totals,
    find_totals,
    totals_left_out,
)
from demoweb.reading.unit_columns import Multiples, apply_multiples, find_multiples
from demoweb.reading.values import Values
from demoweb.reading.vocabulary import MOTHERS, SEXES, WORDS
from methods.core.arrays import Bools, Ints
from methods.core.inputs import AGGREGATE, WIDTH
from methods.core.populations import combine
from methods.core.problems import Finding, Refusal
from methods.core.tidy import NO_ROWS


class Tidying:
    def __init__(self, layout: Layout, recipe: Recipe) -> None:
        self.notes: list[Finding] = []
        self.questions: list[Question] = []
        self.parts: list[Part] = []
        self.recipe = self._given = recipe
        self._layout = layout
        self._name()
        self._read_values()
        if "age" in self.frame and WIDTH not in self.frame:
            self._settle_ages()
        if len(self._totals):
            self.notes += check_totals(self.frame, self._totals, self._groups, self._counts)
        self.notes += check_sexes_across(self.frame, self._counts)
        self._mark_aggregates()
        self._repeat_mothers()
        multiples = self._multiples_by_row()
        self._scale(by_row=max(multiples.values(), default=1) > 1)
        for name, value in recipe.constants.items():
            self.frame[name] = SEXES.get(slug(value), value) if name == "sex" else value
        self._filter()
        self.notes += apply_multiples(self.frame, multiples, self._values.countable, self._headings)

    def _name(self) -> None:
        recipe = self.recipe
        layout = self._layout = with_sex_of_title(self._layout, recipe)
        names, notes = name_columns(layout, recipe.columns)
        self.notes += notes
        if recipe.disability:
            self.notes += doubts.choose_disability(names, layout.labels, recipe.disability)
        elif recipe.disability is None and layout.labels:
            self.questions += doubts.ask_about_disability(names, layout.labels)
        self.faults = naming_faults(names, recipe)
        # The choice of a column for disability now stands among the names.
        self.recipe = replace(recipe, columns=names, disability=recipe.disability and None)
        self._columns: dict[str, Column] = {}
        for column in layout.columns:
            if name := names.get(column.heading):
                self._columns.setdefault(name, column)
            elif column.heading in names:
                self._colour("ignored", [column])
        if not self._columns:
            raise Refusal(NO_ROWS())
        self.notes += relabel(self._columns, recipe.labels)
        self._headings = {name: column.heading for name, column in self._columns.items()}
        if "age" in self._columns and "age" not in recipe.columns.values():
            self.questions += doubts.ask_about_months(self._columns["age"], layout.titles)
        self._stubs = [name for name, text in self._headings.items() if text in layout.labels]

    def _read_values(self) -> None:
        """Totals and the months of the first year are read apart, and checked against the rest."""
        everything = self._columns
        is_total = is_month = is_aside = np.zeros(len(self._layout.columns[0].rows), dtype=bool)
        if age := everything.get("age"):
            is_total = find_totals(everything)
            is_aside = age.spread([is_statistic(text) for text in age.texts], bool)
            if "0" in map(read_age, age.texts):
                is_month = age.spread([is_part_of_a_year(text) for text in age.texts], bool)
        if (is_total | is_aside).all():
            raise Refusal(NO_ROWS())
        self._columns = _only(everything, ~(is_total | is_month | is_aside))
        body = self._values = Values(self._columns, self.recipe, self._stubs)
        self.recipe = replace(self.recipe, decimal=body.decimal)
        self.frame: pd.DataFrame = body.frame()
        self.bad_cells = body.bad_cells
        self.notes += body.notes
        self.questions += body.questions
        self._counts = {name: self._headings[name] for name in body.additive}
        self._labels = [name for name in body.labels if name not in {AGGREGATE, *WORDS["remark"]}]
        self._colour("labels", [c for n, c in everything.items() if n in body.labels and c.place])
        self._groups = [name for name in self._labels if name != "age"]
        self._totals = self.frame[:0]
        if is_total.any():
            self._totals = body.read_alike(_only(everything, is_total))
            across = bool(self._totals.index.isin(self.frame.index).all())
            self.notes.append(totals_left_out(self._totals, across=across))
            self._colour("total", _only(everything, is_total).values())
            if any(map(is_subtotal, everything["age"].texts)):
                self._check_runs(is_total[~(is_month | is_aside)])
        if is_aside.any():
            asides = _only(everything, is_aside)
            self.notes.append(STATISTICS_LEFT_OUT(labels=shown(asides["age"].texts)))
            self._colour("ignored", asides.values())
        if is_month.any():
            months = body.read_alike(_only(everything, is_month))
            infants = self.frame[self.frame["age"] == "0"]
            self.notes += [
                MONTHS_LEFT_OUT(),
                *check_totals(months, infants, self._groups, self._counts),
            ]
            self._colour("ignored", _only(everything, is_month).values())

    def _check_runs(self, is_total: Bools) -> None:
        places = np.concatenate([np.flatnonzero(~is_total), np.flatnonzero(is_total)])
        rows = pd.concat([self.frame, self._totals]).iloc[np.argsort(places)]
        compared, notes = check_runs(rows, is_total, self._groups, self._counts)
        self._totals = self._totals[~compared]
        self.notes += notes

    def _settle_ages(self) -> None:
        populations: Ints = combine(
            (self.frame[n].to_numpy() for n in self._groups), len(self.frame)
        )
        if any(map(is_open_class, self._columns["age"].texts)):
            populations = populations[self._place_open_class(populations)]
        if self.recipe.subtotals != "keep":
            is_subtotal, notes = find_subtotals(
                self.frame, populations, self._counts, trusted=self.recipe.subtotals == "drop"
            )
            self.notes += notes
            if is_subtotal.any():
                self._colour("total", _only(self._columns, is_subtotal).values())
                self._keep(~is_subtotal)
                populations = populations[~is_subtotal]
        if self.recipe.last_age == "open":
            self.notes += doubts.open_last_age(self.frame, populations)
        elif self.recipe.last_age is None and self._counts:
            count = "population" if "population" in self._counts else next(iter(self._counts))
            questions, notes = doubts.ask_about_last_age(self.frame, populations, count)
            self.questions += questions
            self.notes += notes

    def _place_open_class(self, populations: Ints) -> Bools:
        """Gives the rows that stay."""
        figures = [name for name in self._columns if name not in self._values.labels]
        ages, unused = place_open_class(self.frame, populations, figures)
        if opened := [*dict.fromkeys(ages[ages != self.frame["age"].to_numpy()])]:
            self.notes.append(doubts.LAST_AGE_OPENED(ages=shown(opened)))
        self.frame["age"] = ages
        codes, labels = pd.factorize(ages)
        self._columns["age"] = replace(self._columns["age"], codes=codes, cells=labels.tolist())
        if not unused.all():
            self._colour("ignored", _only(self._columns, unused).values())
            self._keep(~unused)
        self.bad_cells = Values(self._columns, self.recipe, self._stubs).bad_cells
        return ~unused | unused.all()

    def _mark_aggregates(self) -> None:
        if AGGREGATE in self._columns:
            return
        marked, notes = Aggregates(self.frame, self._labels, self._counts).find(
            self.recipe.aggregates, self._headings, nested=bool(self._layout.labels)
        )
        self.notes += notes
        if marked.any():
            self.frame[AGGREGATE] = marked

    def _repeat_mothers(self) -> None:
        """The same women stand beside their sons, their daughters and all their children."""
        if self._headings.get("women") != MOTHERS or "sex" not in self._labels:
            return
        others = (self.frame[name].to_numpy() for name in self._labels if name != "sex")
        same = combine(others, len(self.frame))
        women = self.frame["women"]
        if women.isna().any():
            self.frame["women"] = women.where(women.notna(), women.groupby(same).transform("first"))
            self.notes.append(SEX_OF_CHILDREN())

    def _multiples_by_row(self) -> Multiples:
        """A unit beside several figures may be that of only one, unless all are headed with it."""
        counts, layout = self._values.countable, self._layout
        headed = all(split_multiple(self._headings[name])[1] for name in counts)
        if not (len(counts) == 1 or headed or layout.multiplied):
            return {}
        multiples = find_multiples(self.frame, self._labels)
        given = {self.recipe.scale[name] for name in counts if name in self.recipe.scale}
        if given == {1}:
            return {}
        return dict.fromkeys(multiples, 1) if given or headed or layout.multiplied else multiples

    def _scale(self, *, by_row: bool) -> None:
        values, given = self._values, self.recipe.scale
        layout = replace(self._layout, multiplied=self._layout.multiplied or by_row)
        scale, questions = find_scale(
            self.frame, self._headings, values.persons, values.countable, layout, given
        )
        self.questions += questions
        units = [self._columns[name].texts for name in self._labels if name in WORDS["unit"]]
        self.notes += counts_in_doubt(self._headings, [*layout.titles, *chain(*units)])
        if not (questions or layout.multiplied):
            self._question_counts([name for name in values.countable if name not in scale])
        self.notes += rescale(self.frame, scale, self._headings)

    def _question_counts(self, names: list[str]) -> None:
        others = {name: self._headings[name] for name in names}
        # A recipe that leaves the figures nameless does not offer them as counts.
        nameless = WORDS["nameless"].intersection(self._given.columns.values())
        counts = {n: others[n] for n in names if n in self._values.persons and n not in nameless}
        questions, notes = find_shares(self.frame, self._totals, counts, others, self._groups)
        questions = questions or find_rates(self.frame, counts)
        # Estimates have decimals. Only a title's unit, or rates headed `deaths`, can be missed.
        unchecked = "deaths" in counts and "population" not in self.frame
        if (self._layout.titles or unchecked) and not (questions or notes):
            named = {
                name: heading for name, heading in counts.items() if name in declared_columns()
            }
            notes = fractional_counts(self.frame, named)
        self.questions += questions
        self.notes += notes

    def _filter(self) -> None:
        kept = rows_to_keep(self.frame, self.recipe.keep)
        if not kept.all():
            self.notes.append(ROWS_FILTERED(count=int((~kept).sum())))
            self._colour("ignored", _only(self._columns, ~kept).values())
            self._keep(kept)
            if self.bad_cells:
                self.bad_cells = Values(self._columns, self.recipe, self._stubs).bad_cells

    def _keep(self, kept: Bools) -> None:
        self.frame = self.frame[kept].copy()
        self._columns = _only(self._columns, kept)

    def _colour(self, kind: Kind, columns: Iterable[Column]) -> None:
        cells: list[tuple[int, int]] = []
        for column in columns:
            if column.across is not None:
                cells += zip(column.rows.tolist(), column.across.tolist(), strict=True)
            elif column.place:
                self.parts += rectangles(kind, column.rows, [column.place])
        self.parts += covering(kind, (cell for cell in cells if cell[1]))


def _only(columns: dict[str, Column], kept: Bools) -> dict[str, Column]:
    return {name: column.only(kept) for name, column in columns.items()}
