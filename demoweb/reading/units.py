"""Figures in thousands, and rates per 1,000 or per 100,000."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from demoweb.reading.cells import folded, slug
from demoweb.reading.facets import mentions
from demoweb.reading.headings import LIFE_TABLE, PER_SO_MANY, RATES, declared_columns
from demoweb.reading.layout import Layout
from demoweb.reading.multiples import (
    is_multiple,
    is_percent_unit,
    multiple_of,
    multiples_named,
    split_multiple,
)
from demoweb.reading.questions import Answer, Question, ask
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

_MOST_UNITS = 10
"""A column of labels that gives the unit of each row has few distinct cells."""
_PERCENT = rf"(?:%|{'|'.join(WORDS['percent']).replace('_', ' ')})s?"
_THOUSANDS = "|".join(WORDS["thousands"]).replace("_", " ")
_IN_PERCENT = re.compile(rf"\({_PERCENT}\)|\b(?:in|en|em) {_PERCENT}(?!\w)|^{_PERCENT}$")
_IN_THOUSANDS = re.compile(
    rf"(?:^|[(,:] ?'?|\b(?:in|en|em) )(?:{_THOUSANDS})"
    r"(?: (?:of|de) (?:persons|people|personas|habitantes|pessoas|personnes))?(?= ?[).,;]|$)"
    r"|\(['’]000\)"
)
_OF_THOUSANDS = re.compile(
    rf"\b(?:{_THOUSANDS})\b|['’]000\b|(?:\(|\bx|×|\b(?:in|en|em|units?:?) ) ?1?[ ,.]?000\b"
)
_PER_MULTIPLE = re.compile(r"\b(?:per|por|pour|par)(?: cada)?(?: \S+){1,2}")
_PER_HUNDRED = re.compile(r"%|\b(?:per|por|pour)(?: cada)? (?:100|cent|cien|ciento|cento)\b")
_HUNDREDS = re.compile(rf"(?:^|[(,:] ?|\b(?:in|en|em) )(?:{'|'.join(WORDS['hundreds'])})\b")


def says_percent(text: str) -> bool:
    return _IN_PERCENT.search(folded(text)) is not None


def is_thousands(text: str) -> bool:
    """Whether a cell says nothing but that figures are in thousands."""
    return is_multiple(text) and multiple_of(text) == 1000


def speaks_of_thousands(text: str) -> bool:
    return _OF_THOUSANDS.search(folded(text)) is not None or 1000 in _multiples_in(text)


def _multiples_in(text: str) -> set[int]:
    """Not those of a rate's base."""
    text = _PER_MULTIPLE.sub(" ", folded(text))
    return multiples_named(text) | ({100} if _HUNDREDS.search(text) else set())


def is_unit(text: str) -> bool:
    """Whether a cell says nothing but that figures are percentages or thousands."""
    return is_thousands(text) or (says_percent(text) and len(slug(text).split("_")) <= 2)


def times(figure: float, factor: float) -> float:
    """To 15 digits, so that 623 per 100,000 is 0.00623 and not a hair's breadth from it."""
    return float(f"{figure * factor:.15g}")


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


def speaks_of_rates(title: str) -> bool:
    worded = mentions(title, "rate") or mentions(title, "percent")
    worded |= is_percent_unit(title.rpartition(":")[2])
    return worded or any(sign.search(folded(title)) for sign in (PER_SO_MANY, _PER_HUNDRED))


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
    scale, questions = dict(given), []
    for name in RATES:
        if name not in frame or name in given or frame[name].dtype.kind != "f":
            continue
        too_large = (frame[name] > 1).sum() > frame[name].count() / 4
        others = [heading for other, heading in headings.items() if other != name]
        title_applies = too_large and not set(RATES) <= set(frame)
        if base := _base([headings[name], *(layout.titles if title_applies else ())]):
            scale[name] = 1 / base
        elif (too_large and layout.labels) or (
            _base([*layout.titles, *layout.footnotes]) and not _base(others)
        ):
            answers = [
                Answer(PER(base=base), {"scale": {name: 1 / base}})
                for base in (1000, 100_000, 100, 1)
            ]
            questions.append(
                ask((RATE_UNIT if too_large else UNIT_IN_TITLE)(column=headings[name]), *answers)
            )
    figures = [
        name for name in headings if name in (*counts, *LIFE_TABLE) and not layout.multiplied
    ]
    own = {name: by for name in figures if (by := split_multiple(headings[name])[1])}
    scale = own | scale
    counts = [name for name in counts if name not in own]
    stated = {by for title in layout.titles if (by := _stated_multiple(title))}
    if layout.multiplied or not (counts and (persons or stated)) or given.keys() & counts:
        return scale, questions
    titles = [folded(title) for title in layout.titles]
    labels = [text for column in layout.columns for text in column.texts[:_MOST_UNITS]]
    if any(map(_IN_THOUSANDS.search, titles)):
        stated.add(1000)
    spoken = stated.union(*map(_multiples_in, titles))
    if len(counts) == len(stated) == 1 and not own:
        scale[counts[0]] = stated.pop()
    elif spoken - {1000}:
        questions.append(_which_multiple(sorted(spoken), counts))
    elif (
        stated
        or any(map(speaks_of_thousands, [*titles, *layout.footnotes]))
        or any(map(is_thousands, [*layout.asides, *labels]))
    ):
        questions.append(_which_in_thousands(counts, headings))
    return scale, questions


def _stated_multiple(title: str) -> int | None:
    """The factor of a line such as `Units: THS_PER`, or of a title that ends `(Mil pessoas)`."""
    lead, _, unit = title.partition(":")
    return multiple_of(unit) if slug(lead) in WORDS["unit"] else split_multiple(title)[1]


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
