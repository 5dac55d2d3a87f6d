"""Figures in thousands, and rates per 1,000 or per 100,000, brought to units."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from demoweb.reading.age_bounds import age_bounds
from demoweb.reading.cells import folded, slug
from demoweb.reading.headings import (
    LIFE_TABLE,
    PER_SO_MANY,
    RATES,
    declared_columns,
    keeps_multiple,
)
from demoweb.reading.layout import Layout
from demoweb.reading.multiples import (
    is_multiple,
    multiple_of,
    split_multiple,
)
from demoweb.reading.questions import Answer, Question, ask
from demoweb.reading.units import (
    ends_in_thousands,
    is_thousands,
    multiples_in,
    speaks_of_rates,
    speaks_of_thousands,
    times,
)
from demoweb.reading.vocabulary import WORDS
from methods.core.arrays import Array
from methods.core.language import N_
from methods.core.problems import Finding, Problem

SCALED = Problem("scaled", N_("Its figures were multiplied by {factor}."))
RATE_UNIT = Problem(
    "rate_unit_unknown",
    N_(
        "These figures are too large to be rates per person, and the file does not give their "
        "unit. Say which it is. In a recipe: {entries}"
    ),
)
UNIT_IN_TITLE = Problem(
    "rate_unit_in_title",
    N_(
        "The title gives a unit, but these figures may be rates per person. Say which they are. "
        "In a recipe: {entries}"
    ),
)
OTHER_MULTIPLE = Problem(
    "multiple_unclear",
    N_("The title speaks of “{word}”. Say by how much to multiply. In a recipe: {entries}"),
)
COUNTS_UNDER_RATES = Problem(
    "counts_under_title_of_rates",
    N_(
        "It was read as counts, but the title speaks of rates or percentages. If it holds those, "
        "rename it (“columns” in the recipe), or give the table of counts."
    ),
)
PER = Problem("answer_per", N_("Per {base}"))
WHICH_IN_THOUSANDS = Problem(
    "thousands_unclear",
    N_("The file speaks of thousands. Say which columns are in thousands. In a recipe: {entries}"),
)
ALL_COLUMNS = Problem("answer_all_columns", N_("All of them"))
NO_COLUMN = Problem("answer_no_column", N_("None of them"))

_EVENTS = ("deaths", "births", "marriages", "sample_size")
"""Commonly given in units beside a population in thousands."""
_MOST_UNITS = 10
"""A column of labels that gives the unit of each row has few distinct cells."""


def counts_in_doubt(headings: Mapping[str, str], titles: Sequence[str]) -> list[Finding]:
    """A note on each column that methods take as counts, under a title of rates or shares."""
    if not any(map(speaks_of_rates, titles)):
        return []
    counts = {name for name, column in declared_columns().items() if column.count}
    return [
        COUNTS_UNDER_RATES(column=heading)
        for name, heading in headings.items()
        if name in counts and name not in LIFE_TABLE
    ]


def find_scale(
    frame: pd.DataFrame,
    headings: Mapping[str, str],
    persons: Sequence[str],
    counts: Sequence[str],
    layout: Layout,
    given: Mapping[str, float],
) -> tuple[dict[str, float], list[Question]]:
    """The factor of each column that needs one, as the recipe or else the file says.

    `persons` are known to be counts, and `counts` are all the columns that may be.
    """
    scale, questions = _scale_of_rates(frame, headings, layout, given)
    if layout.multiplied:
        return scale, questions
    kept = [name for name in counts if keeps_multiple(headings[name], name)]
    counts = [name for name in counts if name not in kept]
    figures = [name for name in headings if name in (*counts, *LIFE_TABLE)]
    own = {name: by for name in figures if (by := split_multiple(headings[name])[1])}
    others = {name: headings[name] for name in counts if name not in own}
    if others and not given.keys() & others.keys():
        if any(name not in _EVENTS for name in others) and own.keys() & counts:
            return own | scale, [*questions, _which_multiple(sorted({*own.values()}), [*others])]
        settled = [headings[name] for name in (*own, *kept)]
        factor, asked = _scale_of_counts(others, layout, settled, persons)
        scale, questions = scale | factor, questions + asked
    return own | scale, questions


def _scale_of_rates(
    frame: pd.DataFrame, headings: Mapping[str, str], layout: Layout, given: Mapping[str, float]
) -> tuple[dict[str, float], list[Question]]:
    scale, questions = dict(given), []
    for name in RATES:
        if name not in frame or name in given or frame[name].dtype.kind != "f":
            continue
        too_large = _too_large(frame, name)
        others = [heading for other, heading in headings.items() if other != name]
        title_applies = too_large and not set(RATES) <= set(frame)
        if base := _base([headings[name], *(layout.titles if title_applies else ())]):
            scale[name] = 1 / base
        elif (too_large and (layout.labels or "age" in frame)) or (
            _base([*layout.titles, *layout.footnotes]) and not _base(others)
        ):
            answers = [
                Answer(PER(base=base), {"scale": {name: 1 / base}})
                for base in (1000, 100_000, 100, 1)
            ]
            questions.append(
                ask((RATE_UNIT if too_large else UNIT_IN_TITLE)(column=headings[name]), *answers)
            )
    return scale, questions


def _too_large(frame: pd.DataFrame, name: str) -> bool:
    """Whether a quarter of the rates exceed 1, or most death rates of infants do.

    Those of centenarians may do so per person.
    """
    rates = frame[name]
    if name == "mx" and "age" in frame:
        ages, _ = age_bounds(frame)
        infants, rates = rates[ages == 0], rates[~(ages >= 100)]
        if (infants > 1).sum() > infants.count() / 2:
            return True
    return bool((rates > 1).sum() > rates.count() / 4)


def _scale_of_counts(
    headings: Mapping[str, str], layout: Layout, settled: Sequence[str], persons: Sequence[str]
) -> tuple[dict[str, float], list[Question]]:
    """Of the columns whose headings give no unit. `settled` are the headings that do."""
    counts, titles = list(headings), [folded(title) for title in layout.titles]
    stated = {by for title in layout.titles if (by := _stated_multiple(title))}
    if not (persons or stated - {1}):
        return {}, []
    if any(map(ends_in_thousands, titles)):
        stated.add(1000)
    if len(counts) == len(stated) == 1 and not settled and 1 not in stated:
        return {counts[0]: stated.pop()}, []
    asides = [text for text in layout.asides if not any(text in own for own in settled)]
    spoken = stated.union(*map(multiples_in, titles), (split_multiple(t)[1] or 1 for t in asides))
    spoken |= {multiple_of(text) or 1 for text in asides if is_multiple(text)}
    if spoken - {1, 1000}:
        return {}, [_which_multiple(sorted(spoken - {1}), counts)]
    labels = (text for column in layout.columns for text in column.texts[:_MOST_UNITS])
    if (
        1000 in spoken
        or any(map(speaks_of_thousands, [*titles, *layout.footnotes]))
        or any(map(is_thousands, labels))
    ):
        return {}, [_which_in_thousands(counts, headings)]
    return {}, []


def _stated_multiple(title: str) -> int | None:
    """The factor of a line such as `Units: THS_PER`, or of a title that ends `(Mil pessoas)`."""
    lead, _, unit = title.partition(":")
    if slug(lead) not in WORDS["unit"]:
        return split_multiple(title)[1]
    return 1 if slug(unit) in WORDS["counted"] else multiple_of(unit)


def _which_multiple(factors: Sequence[int], counts: Sequence[str]) -> Question:
    answers = [Answer(f"× {by}", {"scale": dict.fromkeys(counts, by)}) for by in (*factors, 1)]
    return ask(OTHER_MULTIPLE(word=f"× {factors[-1]}"), *answers)


def _base(texts: Sequence[str]) -> int | None:
    found = next(filter(None, (PER_SO_MANY.search(folded(text)) for text in texts)), None)
    if not found:
        return None
    digits = re.sub(r"\D", "", found[0])
    return int(digits or 1) * (1 if digits.endswith("000") else 1000)


def _which_in_thousands(counts: Sequence[str], headings: Mapping[str, str]) -> Question:
    units = dict.fromkeys(counts, 1)
    return ask(
        WHICH_IN_THOUSANDS(),
        Answer(ALL_COLUMNS(), {"scale": dict.fromkeys(counts, 1000)}),
        Answer(NO_COLUMN(), {"scale": units}),
        *(
            Answer(headings[name], {"scale": units | {name: 1000}})
            for name in counts
            if len(counts) > 1
        ),
    )


def multiplied(cells: Array, factor: float) -> Array:
    """A bad cell keeps its text."""
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    products = [
        cell if isinstance(cell, str) else times(cell, factor) for cell in distinct.tolist()
    ]
    values: Array = np.array(products, dtype=cells.dtype)[codes]
    return values


def rescale(
    frame: pd.DataFrame, scale: Mapping[str, float], headings: Mapping[str, str]
) -> list[Finding]:
    """Multiply the columns in place."""
    changed = {name: factor for name, factor in scale.items() if factor != 1 and name in headings}
    for name, factor in changed.items():
        frame[name] = multiplied(frame[name].to_numpy(), factor)
    return [SCALED(column=headings[name], factor=f"{by:.15g}") for name, by in changed.items()]
