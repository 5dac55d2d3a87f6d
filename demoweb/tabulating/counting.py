"""Counting persons chunk by chunk, with an account of every record."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import compress

import numpy as np
import pandas as pd

from demoweb.tabulating import decoding
from demoweb.tabulating.answers import Asked, read_answers
from demoweb.tabulating.decoding import FAULTS, LEFT_OUT, AgeGroups
from demoweb.tabulating.questions import Count, Measure, Sum
from demoweb.tabulating.recipe import AGE_AT_MARRIAGE, Recipe
from demoweb.tabulating.records import Variable
from demoweb.tabulating.tally import MOST_FIGURES, MOST_POPULATIONS, TOO_MANY_FIGURES, Tally
from methods.core.arrays import Array, Bools, Floats, Ints, ratio
from methods.core.inputs import PERCENT, is_grouping
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

COUNTED = Problem("records_counted", N_("Records read: {read:,}. In the table: {counted:,}."))
WEIGHTED = Problem("records_weighted", N_("Weighted by “{name}”, they add up to {total:,.1f}."))
UNWEIGHTED = Problem("records_unweighted", N_("No weight was given: each record counts as one."))
RECORDS_LEFT_OUT = Problem(
    "records_left_out", N_("Records left out for their code, as the recipe asks: {records:,}.")
)
WEIGHTLESS = Problem(
    "records_weightless", N_("Records left out because their weight is 0 or missing: {records:,}.")
)
AGE_UNKNOWN = Problem(
    "records_of_unknown_age", N_("Records of unknown age, kept in rows of their own: {records:,}.")
)
UNANSWERED = Problem("records_not_stated", N_("Records counted as not stated: {records:,}."))
PARTLY_ANSWERED = Problem(
    "records_partly_answered",
    N_("Of those not stated, {records:,} answered some of the questions, but not all."),
)
INCONSISTENT = Problem(
    "records_inconsistent",
    N_(
        "Of those not stated, {records:,} gave a part larger than its whole, such as more "
        "children surviving than born."
    ),
)
SILENT_ON_ONE = Problem(
    "records_silent_on_question",
    N_("Records left out of this question alone, which they did not answer: {records:,}."),
)
SCALED = Problem(
    "records_scaled_to_sample",
    N_("The weights were then scaled to add up to the number of records in each population."),
)
_REPORTED = (
    *(RECORDS_LEFT_OUT, WEIGHTLESS, AGE_UNKNOWN),
    *(UNANSWERED, PARTLY_ANSWERED, INCONSISTENT, SILENT_ON_ONE),
)
_RECORDS, _WEIGHT, _SIZE = "records", "weight", "size"


class Counting:
    def __init__(self, recipe: Recipe, variables: Mapping[str, Variable]) -> None:
        self.recipe, self._variables = recipe, variables
        self.ages = AgeGroups.of(recipe.age) if recipe.age else AgeGroups([0], ["", ""])
        self.labels: dict[str, dict[str, int]] = {name: {} for name in recipe.by}
        self.tally = Tally(len(self.ages.labels), len(recipe.measures))
        self.read = self.counted = 0
        self._events: Counter[tuple[Problem, str]] = Counter()

        age = recipe.age
        self._ages = [decoding.age_decoder(age, self.ages, variables[age.column])] if age else []
        self._groups = [
            (decoding.marriage_decoder if name == AGE_AT_MARRIAGE else decoding.group_decoder)(
                group, variables[group.column], self.labels[name]
            )
            for name, group in recipe.by.items()
        ]
        self._questions = [
            [decoding.answer_decoder(each, column, variables[column]) for column in each.columns]
            for each in recipe.questions
        ]

    def add(self, frame: pd.DataFrame) -> None:
        decoders = [*self._ages, *self._groups, *(d for each in self._questions for d in each)]
        decoded = {decoder: decoder(frame) for decoder in decoders}
        if any(len(labels) > MOST_POPULATIONS for labels in self.labels.values()):
            raise Refusal(TOO_MANY_FIGURES(most=MOST_FIGURES, populations=MOST_POPULATIONS))
        columns: list[tuple[str, Array, Problem]]
        columns = [(each.column, values, RECORDS_LEFT_OUT) for each, values in decoded.items()]
        weights: Floats = np.ones(len(frame))
        if weight := self.recipe.weight:
            name = weight.column
            weights = decoding.read_weights(
                frame[name], weight, self._variables[name], self.recipe.decimal
            )
            columns.append((name, weights, WEIGHTLESS))

        kept = self._screen(columns, len(frame))
        self.read += len(frame)
        if not kept.all():
            decoded, weights = {d: values[kept] for d, values in decoded.items()}, weights[kept]
        if kept.any():
            self._count(
                decoded[self._ages[0]] if self._ages else np.zeros(len(weights), dtype=int),
                [decoded[decoder] for decoder in self._groups],
                [[decoded[decoder] for decoder in each] for each in self._questions],
                weights,
            )

    @property
    def totals(self) -> Floats:
        return self.tally.sums[self.recipe.total, None]

    def figures(self) -> dict[Measure, Floats]:
        """The table's columns, as flat arrays of populations by ages."""
        recipe, sums = self.recipe, self.tally.sums
        size = (recipe.sample_size, None)
        figures = {measure: sums[measure] for measure in recipe.measures if measure in sums}
        if recipe.weight and recipe.weight.to_sample:
            scale = self._scale_to_sample()
            figures = {m: values if m == size else values * scale for m, values in figures.items()}
        for number, question in enumerate(recipe.questions):
            if isinstance(question, Count) and question.alone:
                # The methods take one sample size, and the smallest widens their limits.
                figures[size] = np.minimum(figures[size], sums[number, _SIZE])
                for name in question.names:
                    share = ratio(sums[number, _WEIGHT, name], sums[number, _WEIGHT])
                    figures[name + PERCENT, None] = 100 * share
        return {measure: figures[measure] for measure in recipe.measures}

    def notes(self) -> list[Finding]:
        weight, total = self.recipe.weight, float(self.totals.sum())
        return [
            COUNTED(read=self.read, counted=self.counted),
            WEIGHTED(name=weight.column, total=total) if weight else UNWEIGHTED(),
            *([SCALED()] if weight and weight.to_sample else []),
            *(
                problem(column=column, records=records)
                for problem in _REPORTED
                for (own, column), records in self._events.items()
                if own is problem and records
            ),
        ]

    def _screen(self, columns: Sequence[tuple[str, Array, Problem]], records: int) -> Bools:
        """The records to count. One that is left out needs no valid code in its other columns."""
        kept = np.ones(records, dtype=bool)
        troubled = [column for column in columns if column[1].min() <= LEFT_OUT]
        for name, values, reason in troubled:
            leaving = kept & (values == LEFT_OUT)
            self._events[reason, name] += int(leaving.sum())
            kept &= ~leaving
        for name, values, _ in troubled:
            if (faulty := kept & (values < LEFT_OUT)).any():
                first = int(faulty.argmax())
                raise Refusal(FAULTS[int(values[first])](column=name, record=self.read + first + 1))
        return kept

    def _count(
        self, ages: Ints, groups: list[Ints], questions: list[list[Ints]], weights: Floats
    ) -> None:
        recipe, tally = self.recipe, self.tally
        asked = list(zip(recipe.questions, questions, strict=True))
        answers = read_answers([each for each in asked if not each[0].alone], len(ages))
        cells, answering = tally.cells(groups, ages), weights * answers.answered
        tally.add((recipe.total, None), cells, weights)
        tally.add((recipe.sample_size, None), cells, answers.answered)
        for name, amounts in answers.amounts.items():
            tally.add(name, cells, answering * amounts)
        if recipe.has_not_stated:
            tally.add((recipe.not_stated, None), cells, weights - answering)
        if recipe.weight and recipe.weight.to_sample:
            tally.add(_RECORDS, cells, None)
        for number, each in enumerate(asked):
            if each[0].alone:
                self._count_alone(number, each, cells, weights)

        self.counted += len(ages)
        for decoder in self._ages:
            self._events[AGE_UNKNOWN, decoder.column] += int((ages == len(self.ages.starts)).sum())
        self._events[UNANSWERED, ""] += int((~answers.answered).sum())
        self._events[PARTLY_ANSWERED, ""] += answers.partly
        self._events[INCONSISTENT, ""] += answers.inconsistent

    def _count_alone(self, number: int, asked: Asked, cells: Ints, weights: Floats) -> None:
        """A question with a denominator of its own."""
        question, tally = asked[0], self.tally
        answers = read_answers([asked], len(cells))
        answering = weights * answers.answered
        if isinstance(question, Sum):
            tally.add((question.not_stated, question.sex), cells, weights - answering)
            for measure, amounts in answers.amounts.items():
                tally.add(measure, cells, answering * amounts)
        else:
            tally.add((number, _WEIGHT), cells, answering)
            tally.add((number, _SIZE), cells, answers.answered)
            for (name, _), amounts in answers.amounts.items():
                tally.add((number, _WEIGHT, name), cells, answering * amounts)
        self._events[SILENT_ON_ONE, ", ".join(question.columns)] += int((~answers.answered).sum())

    def _scale_to_sample(self) -> Floats:
        """Each cell's factor. Rows that differ only in a key, such as status, share one."""
        tally, groupings = self.tally, [is_grouping(name) for name in self.recipe.by]
        found: dict[tuple[int, ...], int] = {}
        places = [
            found.setdefault(tuple(compress(key, groupings)), len(found))
            for key in tally.populations
        ]
        owner = np.repeat(places, tally.ages)
        records, weights = np.bincount(owner, tally.sums[_RECORDS]), np.bincount(owner, self.totals)
        return ratio(records[owner], weights[owner])
