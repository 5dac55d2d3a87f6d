"""From the decoded answers of some persons to what each adds to each column of the table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from demoweb.tabulating.decoding import SILENT
from demoweb.tabulating.questions import Count, Measure, Moves, Question, Sum
from methods.core.arrays import Array, Bools, Ints

Asked = tuple[Question, Sequence[Ints]]
"""A question, with the values of each of its columns."""


class Answers(NamedTuple):
    amounts: dict[Measure, Array]
    """Only those of the persons who `answered` may be used."""
    answered: Bools
    partly: int
    inconsistent: int


def read_answers(asked: Sequence[Asked], persons: int) -> Answers:
    """For questions that share a denominator: the persons who answered them all."""
    amounts: dict[Measure, Array] = {}
    silent, spoke, inconsistent = np.zeros((3, persons), dtype=bool)
    for question, given in asked:
        if isinstance(question, Sum):
            whole = amounts[question.part_of, question.sex] if question.part_of else None
            values = _added(given, whole)
            if whole is not None:
                inconsistent |= (whole != SILENT) & (values > whole)
            amounts[question.name, question.sex] = values
            if question.none:
                amounts[question.none, question.sex] = values == 0
            columns: Sequence[Ints] = [values]
        else:
            classes = (
                _moves(question, *given)
                if isinstance(question, Moves)
                else _classes(question, given)
            )
            amounts |= {(name, None): members for name, members in classes.items()}
            columns = given
        for values in columns:
            silent |= values == SILENT
            if question.names:
                spoke |= values != SILENT
    partly = int((silent & spoke & ~inconsistent).sum())
    return Answers(amounts, ~(silent | inconsistent), partly, int(inconsistent.sum()))


def _added(columns: Sequence[Ints], whole: Array | None) -> Ints:
    if whole is not None:
        # A woman who has borne no children is not asked how many are alive.
        columns = [np.where((whole == 0) & (values == SILENT), 0, values) for values in columns]
    if len(columns) == 1:
        return columns[0]
    return np.where(np.min(columns, axis=0) == SILENT, SILENT, np.sum(columns, axis=0))


def _moves(question: Moves, before: Ints, after: Ints) -> dict[str, Bools]:
    return {name: (before == a) & (after == b) for name, (a, b) in question.pairs.items()}


def _classes(question: Count, columns: Sequence[Ints]) -> dict[str, Bools]:
    first = columns[0] if len(columns) == 1 else np.min(columns, axis=0)
    classes = {name: first == place for place, name in enumerate(question.counted)}
    for meaning, name in question.multiple.items():
        times = np.sum([values == first for values in columns], axis=0)
        classes[name] = classes[meaning] & (times > 1)
    return classes
