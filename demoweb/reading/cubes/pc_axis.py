"""PC-Axis (PX) files: a cube whose last variable runs fastest."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from math import prod

import numpy as np

from demoweb.reading import limits
from demoweb.reading.age_labels import read_age
from demoweb.reading.cells import Cell, Grid
from demoweb.reading.cubes.long_form import TOTAL, TOTAL_DECLARED, Dimension, long_rows, told_apart
from demoweb.reading.cubes.pc_axis_data import Data
from demoweb.reading.cubes.pc_axis_keywords import Keywords, decoded, read_keywords
from demoweb.reading.cubes.pc_axis_units import Unit, apply_units, is_overruled
from demoweb.reading.facets import sex_of
from demoweb.reading.headings import heads_ages
from demoweb.reading.recipe import Recipe
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

KEYWORD_LACKING = Problem(
    "px_keyword_lacking",
    N_(
        "The PC-Axis file lacks {keyword}, or it is incomplete. Add it, or download the file again."
    ),
)
LANGUAGE_CHOSEN = Problem(
    "px_language_chosen", N_("The file has several languages. It was read in “{language}”.")
)
ROWS_ARE_FIGURES = Problem(
    "px_rows_are_figures",
    N_(
        "The PC-Axis file was laid out with one row for each figure. Row {first} is its "
        "first figure, and the others follow in the order of: {variables}."
    ),
)

_KNOWN_LANGUAGES = ("en", "es", "pt", "fr")
"""Those in which labels are understood."""
_REMARKS = ("NOTEX", "NOTE", "VALUENOTEX", "VALUENOTE", "CELLNOTEX", "CELLNOTE")
_MOST_REMARKS = 20
_YEAR = re.compile(r"\d{4}")
_YEARS = re.compile(r"TLIST\(A1(\d{4})-(\d{4})\)")


@dataclass(frozen=True)
class _Variable:
    name: str
    labels: list[str]
    keys: list[str]
    """What the rows of a sparse file call its values."""
    total: int | None


def read_pc_axis(data: bytes, recipe: Recipe) -> Grid:
    text, notes = decoded(data, recipe.encoding)
    keywords = read_keywords(text)
    language = _language(keywords)
    if len(keywords.values("LANGUAGES")) > 1:
        notes.append(LANGUAGE_CHOSEN(language=language or keywords.text("LANGUAGE")))
    names = _names(keywords, "")
    if not names:
        raise Refusal(KEYWORD_LACKING(keyword="STUB"))
    limits.check_shape(1, len(names))
    variables = [
        _variable(keywords, name, shown, language)
        for name, shown in zip(names, _names(keywords, language), strict=True)
    ]
    sizes = [len(variable.labels) for variable in variables]
    limits.check_shape(prod(sizes), len(sizes) + 1)

    figures, stub = Data(text, keywords.data_start), keywords.values("STUB")
    if any(keywords.values("KEYS", name) for name in stub):
        keys = [variable.keys for variable in variables[: len(stub)]]
        cells = figures.sparse(keys, prod(sizes[len(stub) :]))
    else:
        cells = figures.full(prod(sizes))

    variables = _without_false_totals(variables, cells)
    place, units = _units(keywords, names, variables, language)
    unit_notes = apply_units(cells, units, prod(sizes[place + 1 :]), recipe)
    if place >= 0:
        headed = list(map(Unit.heading, units, variables[place].labels))
        variables[place] = replace(variables[place], labels=headed)
    contents = _said(keywords, "CONTENTS", language) if place < 0 else ""
    heading = units[0].heading(contents or "Value") if place < 0 else "Value"

    captions = _captions(keywords, language)
    notes.append(ROWS_ARE_FIGURES(first=len(captions) + 2, variables=[v.name for v in variables]))
    notes += [*_declared_totals(variables), *figures.notes, *unit_notes]
    dimensions = [
        _dimension(variable, before=prod(sizes[:index]), after=prod(sizes[index + 1 :]))
        for index, variable in enumerate(variables)
    ]
    multiplied = not is_overruled(recipe) and any(unit.factor > 1 for unit in units)
    rows = long_rows(captions, dimensions, heading, cells)
    return Grid(rows, recipe, notes=notes, multiplied=multiplied)


def _units(
    keywords: Keywords, names: list[str], variables: list[_Variable], language: str
) -> tuple[int, list[Unit]]:
    """The place of CONTVARIABLE and the unit of each of its values, or -1 and the one unit."""
    name = keywords.text("CONTVARIABLE")
    if name not in names:
        return -1, [Unit.of(keywords, language)]
    place = names.index(name)
    shown = keywords.values("VALUES", variables[place].name, language=language)
    if not shown:
        raise Refusal(KEYWORD_LACKING(keyword=f'VALUES("{name}")'))
    pairs = zip(shown, keywords.values("VALUES", name), strict=True)
    return place, [Unit.of(keywords, language, *contents) for contents in pairs]


def _names(keywords: Keywords, language: str) -> list[str]:
    stub, heading = (keywords.values(part, language=language) for part in ("STUB", "HEADING"))
    return stub + heading


def _language(keywords: Keywords) -> str:
    """The main language (""), unless it is not understood and a full translation is."""

    def shape(language: str) -> list[int]:
        names = _names(keywords, language)
        return [len(keywords.values("VALUES", name, language=language)) for name in names]

    if keywords.text("LANGUAGE")[:2].lower() in _KNOWN_LANGUAGES:
        return ""
    return next((language for language in _KNOWN_LANGUAGES if shape(language) == shape("")), "")


def _variable(keywords: Keywords, name: str, shown: str, language: str) -> _Variable:
    values = keywords.values("VALUES", name) or _periods(keywords.values("TIMEVAL", name))
    codes = keywords.values("CODES", name)
    by_code = keywords.text("KEYS", name).upper() == "CODES"
    if not values:
        raise Refusal(KEYWORD_LACKING(keyword=f'VALUES("{name}")'))
    if len(codes) != len(values):
        if by_code:
            raise Refusal(KEYWORD_LACKING(keyword=f'CODES("{name}")'))
        codes = []
    labels = keywords.values("VALUES", shown, language=language) or values
    labels = _with_ends_spelt_out(labels) if heads_ages(shown) else labels
    labels = told_apart(labels, codes) if codes else labels

    # ELIMINATION names the value that stands for the whole. Of periods or measures,
    # which have no whole, it names only a default, as it does if it is one sex or an age group.
    whole = keywords.text("ELIMINATION", name)
    is_default = name == keywords.text("CONTVARIABLE") or keywords.values("TIMEVAL", name)
    has_total = whole and not (is_default or _YEAR.fullmatch(whole)) and len(values) > 1
    total = next((own.index(whole) for own in (values, codes) if has_total and whole in own), None)
    if total is not None and _is_a_part(labels[total]):
        total = None
    has_label = TOTAL.casefold() in map(str.casefold, labels)
    return _Variable(shown, labels, codes if by_code else values, None if has_label else total)


def _is_a_part(label: str) -> bool:
    return sex_of(label) in ("male", "female") or read_age(label) is not None


def _periods(timeval: list[str]) -> list[str]:
    """Those of `TLIST(A1),"2019","2020"`, or the years of `TLIST(A1,"2019"-"2020")`."""
    if years := _YEARS.fullmatch("".join(timeval)):
        return [str(year) for year in range(int(years[1]), int(years[2]) + 1)]
    return timeval[1:] if timeval and timeval[0].endswith(")") else []


def _with_ends_spelt_out(ages: list[str]) -> list[str]:
    """Nordic offices write the first group as `-4` and the last as `85-`."""
    ages = list(ages)
    for index, (label, following) in enumerate(pairwise(ages)):
        end = re.fullmatch(r"- ?([2-9]|\d\d)", label)
        if end and re.match(rf"{int(end[1]) + 1}\b", following):
            ages[index] = f"0-{end[1]}"
    unended = [index for index, label in enumerate(ages) if re.fullmatch(r"\d+ ?-", label)]
    if len(unended) == 1:
        ages[unended[0]] = ages[unended[0]].rstrip(" -") + "+"
    return ages


def _without_false_totals(variables: list[_Variable], cells: list[Cell]) -> list[_Variable]:
    """Among counts, a value that another exceeds is only the default of its variable."""
    if all(variable.total is None for variable in variables):
        return variables
    figures = np.array([cell if isinstance(cell, float) else np.nan for cell in cells])
    if (np.nan_to_num(figures) % 1).any():
        return variables
    checked, before = [], 1
    for variable in variables:
        cube = figures.reshape(before, len(variable.labels), -1)
        before *= len(variable.labels)
        whole = np.inf if variable.total is None else cube[:, [variable.total]]
        is_exceeded = (cube > whole).any(axis=1).mean() > 0.5
        checked.append(replace(variable, total=None) if is_exceeded else variable)
    return checked


def _declared_totals(variables: list[_Variable]) -> list[Finding]:
    return [
        TOTAL_DECLARED(column=variable.name, label=variable.labels[variable.total])
        for variable in variables
        if variable.total is not None
    ]


def _dimension(variable: _Variable, *, before: int, after: int) -> Dimension:
    labels = np.array(variable.labels, dtype=object)
    if variable.total is not None:
        labels[variable.total] = TOTAL
    return Dimension(variable.name, np.tile(labels.repeat(after), before).tolist())


def _said(keywords: Keywords, name: str, language: str) -> str:
    return keywords.text(name, language=language) or keywords.text(name)


def _captions(keywords: Keywords, language: str) -> list[str]:
    def headed(lead: str, *names: str) -> list[str]:
        texts = [
            text
            for name in names
            for text in keywords.all_of(name, language) or keywords.all_of(name, "")
        ]
        shown = texts[:_MOST_REMARKS] + ["…"] * (len(texts) > _MOST_REMARKS)
        return [f"{lead}: {text.replace('#', ' ')}" for text in shown]  # "#" is a line break

    title = _said(keywords, "TITLE", language) or _said(keywords, "DESCRIPTION", language)
    return [
        *filter(None, [title]),
        *headed("Units", "UNITS"),
        *headed("Source", "SOURCE"),
        *headed("Note", *_REMARKS),
    ]
