"""Columns of labels: ages, sexes, truth values and plain text."""

from collections.abc import Collection
from typing import Any

import numpy as np

from demoweb.reading.age_labels import age_from_date, between_exact_ages, read_age
from demoweb.reading.cells import slug
from demoweb.reading.column import Column, Read
from demoweb.reading.facets import unmarked
from demoweb.reading.parts import shown
from demoweb.reading.vocabulary import SEXES, WORDS
from methods.core.ages import UNKNOWN
from methods.core.batch import NOT_AN_AGE
from methods.core.language import N_
from methods.core.problems import Problem

DATES_AS_AGES = Problem(
    "dates_read_as_ages",
    N_("A spreadsheet had turned some age groups into dates. They were read as: {pairs}."),
)
EXACT_AGES = Problem(
    "ages_share_their_ends",
    N_("Each age group starts where the last one ends, so its end was read as exclusive: {pairs}."),
)
NOT_TRUE_OR_FALSE = Problem("not_true_or_false", N_("“{value}” should be true or false."))


def read_text(column: Column) -> Read:
    return Read(column.spread(column.texts))


def read_ages(column: Column) -> Read:
    ages = [read_age(text) for text in column.texts]
    dates = {}
    for index, text in enumerate(column.texts):
        if ages[index] is None and (age := age_from_date(text)):
            ages[index] = dates[text] = age
    pairs = [f"{date} → {age}" for date, age in dates.items()]
    notes = [DATES_AS_AGES(column=column.heading, pairs=pairs)] if dates else []
    if exact := between_exact_ages(filter(None, ages)):
        ages = [age and exact.get(age, age) for age in ages]
        pairs = [f"{written} → {age}" for written, age in exact.items()]
        notes.append(EXACT_AGES(column=column.heading, pairs=shown(pairs, 3)))
    return Read(
        column.spread([age or text for age, text in zip(ages, column.texts, strict=True)]),
        notes=notes,
        bad_cells=column.findings(NOT_AN_AGE, [age is None for age in ages]),
    )


def read_sexes(column: Column) -> Read:
    """Labels that name no sex for certain, such as 1 and 2, stay as they are."""
    words = [slug(unmarked(text)) for text in column.texts]
    meanings = (
        dict.fromkeys(WORDS["unknown"], UNKNOWN) | SEXES | sex_initials(words, column.heading)
    )
    labels = [meanings.get(word, text) for word, text in zip(words, column.texts, strict=True)]
    return Read(column.spread(labels))


def sex_initials(words: Collection[str], heading: str) -> dict[str, str]:
    """`m` is male beside `f`, but mujer or mulher beside `h` or `v`."""
    initials = {"f": "female", "h": "male", "v": "male", "t": "both"}
    spanish, english = "h" in words or "v" in words, "f" in words
    if spanish != english:
        initials["m"] = "female" if spanish else "male"
    elif not spanish and slug(heading) in ("sex", "gender"):
        initials["m"] = "male"
    return initials


def read_truth(column: Column) -> Read:
    meanings: dict[str, Any] = {
        **dict.fromkeys(WORDS["true"], True),
        **dict.fromkeys([*WORDS["false"], ""], False),
    }
    values = [meanings.get(slug(text), text) for text in column.texts]
    bad = [isinstance(value, str) for value in values]
    cells = column.spread(values)
    return Read(
        cells if any(bad) else np.array(cells, dtype=bool),
        bad_cells=column.findings(NOT_TRUE_OR_FALSE, bad),
    )
