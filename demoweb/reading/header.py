"""A header of one or more rows, taken apart into ages, sexes, years and measures."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from demoweb.reading.age_labels import age_from_date, is_age_group, read_age
from demoweb.reading.cells import Span, slug
from demoweb.reading.column import column_letters
from demoweb.reading.compound_headings import Path, are_ages, taken_apart
from demoweb.reading.facets import (
    TOTAL,
    is_subtotal,
    is_total,
    is_whole,
    is_year,
    mentions,
    says,
    sex_of,
    unmarked,
)
from demoweb.reading.headings import declared_columns, name_of
from demoweb.reading.labels import sex_initials
from demoweb.reading.sheet import Sheet
from demoweb.reading.vocabulary import MOTHERS, RESIDENCES, WORDS
from methods.core.ages import UNKNOWN
from methods.core.language import N_
from methods.core.problems import Finding, Problem

SPAN_UNCLEAR = Problem(
    "span_unclear",
    N_(
        "“{heading}” may or may not stand under “{upper}”. Write “{upper}” or “Total” in cell "
        "{cell} (“cells” in the recipe)."
    ),
)

SPAN_ASSUMED = Problem(
    "span_assumed",
    N_(
        "“{heading}” was read as standing under “{upper}”. If it is of all the columns, write "
        "“Total” in cell {cell} (“cells” in the recipe)."
    ),
)

_TOTALS = {"age": TOTAL, "sex": "both", "residence": TOTAL}


@dataclass(frozen=True)
class Heading:
    facets: dict[str, str]
    """The population of the column: {"sex": "male", "age": "0-4"}."""
    measure: Path


def paths(
    sheet: Sheet,
    rows: Sequence[int],
    columns: Sequence[int],
    merged: Sequence[Span],
    footnotes: Collection[str],
) -> list[Path]:
    """A heading covers its merged range, or else the columns up to the next heading."""
    levels = [[str(text) for text in sheet.texts[row, columns]] for row in rows]
    starts: set[int] = set()
    for depth, (row, level) in enumerate(zip(rows, levels, strict=True)):
        lower = levels[depth + 1 :]
        spans = [span for span in merged if span.top == row and span.right >= columns[0]]
        if lower and not spans:
            level[:] = _uncentred(level, lower[0])
        carried, written = "", level.copy()
        for index, column in enumerate(columns):
            has_lower = any(other[index] for other in lower)
            if span := next((s for s in spans if s.left <= column <= s.right), None):
                level[index], carried = sheet.texts[row, span.left], ""
            elif written[index] or index in starts:
                carried = written[index] if has_lower else ""
            elif has_lower and not (sex_of(carried) and _compares_sexes(lower[0][index])):
                level[index] = carried
        # In `Men, Women, Men, Women, Total`, the total is not under the last upper heading.
        beyond = _beyond_repetition(written, lower[0]) if lower and not spans else ()
        if (end := next((i for i in beyond if _is_of_all(lower[0][i])), None)) is not None:
            level[end:] = [""] * (len(level) - end)
        starts |= {index for index in range(1, len(level)) if level[index] != level[index - 1]}
    found = [
        tuple(unmarked(text, footnotes) for text in column if text)
        for column in zip(*levels, strict=True)
    ]
    return _with_shares_placed(_with_totals_placed(found))


def _with_totals_placed(columns: list[Path]) -> list[Path]:
    """A `Total` that stands before each upper heading, or after each, is that heading's."""
    lone = [index for index, path in enumerate(columns) if len(path) == 1 and is_total(path[0])]
    for step in (1, -1) if len(lone) > 1 else ():
        beside = {i: columns[i + step] for i in lone if 0 <= i + step < len(columns)}
        uppers = {i: path[:-1] for i, path in beside.items() if len(path) > 1}
        if len(set(uppers.values())) == len(lone):
            return [(*uppers.get(index, ()), *path) for index, path in enumerate(columns)]
    return columns


def _with_shares_placed(columns: list[Path]) -> list[Path]:
    """In `Men, %, Women, %`, each share is of the column before it."""
    return [
        (*before, "%") if path[-1:] == ("%",) and columns.count(path) > 1 else path
        for before, path in pairwise([(), *columns])
    ]


def _beyond_repetition(level: list[str], lower: list[str]) -> range:
    """The last columns, if all before them repeat the same headings under each upper one."""
    heads = [index for index, text in enumerate(level) if text]
    if len(heads) < 2:
        return range(0)
    pattern = [name_of(text) or text for text in lower[heads[-2] : heads[-1]]]
    end = heads[-1] + len(pattern)
    repeats = all(pattern) and pattern == [name_of(text) or text for text in lower[heads[-1] : end]]
    return range(end, len(lower)) if repeats and len(pattern) > 1 else range(0)


def _is_of_all(heading: str) -> bool:
    compares = _compares_sexes(heading) or mentions(heading, "comparison")
    return is_total(heading) or sex_of(heading) == "both" or compares


def _compares_sexes(heading: str) -> bool:
    return says(heading, "sex_ratio")


def doubtful_spans(
    sheet: Sheet, rows: Sequence[int], columns: Sequence[int], merged: Sequence[Span]
) -> Iterator[Finding]:
    """Unmerged, the last upper heading may or may not cover a column that the others lack.

    `SPAN_UNCLEAR` is a fault, for counts that every population has. `SPAN_ASSUMED` is a note.
    """
    for row, below in pairwise(rows):
        level, lower = (sheet.texts[each, columns].tolist() for each in (row, below))
        uppers = [*filter(None, level)]
        if any(span.top == row for span in merged) or not all(map(_is_population, uppers)):
            continue
        beyond = _beyond_repetition(level, lower) if _uncentred(level, lower) == level else ()
        for index in beyond:
            heading, cell = lower[index], f"{column_letters(columns[index] + 1)}{row + 1}"
            if _is_of_all(heading):
                break
            counts = name_of(heading) in ("population", "deaths") or mentions(heading, "disability")
            problem = SPAN_UNCLEAR if counts else SPAN_ASSUMED
            if heading:
                yield problem(row=row + 1, heading=heading, upper=uppers[-1], cell=cell)


def _is_population(text: str) -> bool:
    return bool(sex_of(text)) or is_total(text) or is_year(text) or slug(text) in RESIDENCES


def _uncentred(level: list[str], lower: list[str]) -> list[str]:
    """Over a row that repeats itself, a heading may stand anywhere above its own repetition."""
    written = [index for index, text in enumerate(level) if text]
    period, left_over = divmod(len(level), len(written) or 1)
    repeats = not left_over and lower == lower[:period] * len(written) and all(lower)
    if repeats and [index // period for index in written] == list(range(len(written))):
        return [level[index] for index in written for _ in range(period)]
    # Other columns, with a heading in one row only, may stand beside the repetitions.
    heads = [index for index in written if lower[index]]
    steps = {b - a for a, b in pairwise(heads)}
    period = steps.pop() if len(steps) == 1 else 0
    for shift in range(min(period, heads[0] + 1) if period else 0):
        start = heads[0] - shift
        end = start + period * len(heads)
        pattern = lower[start : start + period]
        if all(pattern) and lower[start:end] == pattern * len(heads):
            spread = [level[index] for index in heads for _ in range(period)]
            return [*level[:start], *spread, *level[end:]] if shift else level
    return level


def read_header(
    columns: Sequence[Path], taken: Collection[str], expected: Collection[str], *, about_age: bool
) -> list[Heading | None]:
    """None for a column that has no place in the table.

    `taken` are the facets of the stubs, and `expected` those in other blocks' headers.
    """
    written = columns
    columns = taken_apart(columns, taken)
    meanings = _meanings(columns, taken, expected, about_age)
    facets = [*dict.fromkeys([*(facet for facet, _ in meanings.values()), *sorted(expected)])]
    headings = [_heading(path, meanings, facets) for path in columns]
    by_sex_alone = set(facets) - {"residence"} == {"sex"} and "sex" not in expected
    one_row = all(len(path) <= 1 for path in written)
    if by_sex_alone and one_row and not _all_have_a_sex(columns, headings, meanings):
        return read_header(written, [*taken, "sex"], expected, about_age=about_age)
    placed = {h.measure for h in headings if not is_total(h.facets.get("age", ""))}
    return [
        heading
        if path and heading.measure in placed and len(heading.facets) == len(facets)
        else None
        for path, heading in zip(columns, headings, strict=True)
    ]


def _all_have_a_sex(
    columns: Sequence[Path], headings: Sequence[Heading], meanings: Collection[str]
) -> bool:
    """`Total` is both sexes, if it totals something that is also given for one sex."""
    of_one_sex = {heading.measure for heading in headings if heading.facets["sex"] != "both"}
    return all(
        any(text in meanings for text in path)
        or path == (MOTHERS,)
        or (any(map(is_whole, path)) and heading.measure in of_one_sex)
        for path, heading in zip(columns, headings, strict=True)
        if path
    )


def _meanings(
    columns: Sequence[Path], taken: Collection[str], expected: Collection[str], about_age: bool
) -> dict[str, tuple[str, str]]:
    """The facet and label of each heading that is one. A lone `Women` may name a measure."""
    texts = [*dict.fromkeys(text for path in columns for text in path)]
    upper = {text for path in columns for text in path[:-1]}
    words = [slug(text) for text in texts]
    initials = sex_initials(words, "") if "m" in words else {}
    found: dict[str, dict[str, str]] = {
        "year": {text: text for text in texts if is_year(text)},
        "residence": {text: RESIDENCES[slug(text)] for text in texts if slug(text) in RESIDENCES},
        "sex": {t: sex for t in texts if (sex := sex_of(t) or initials.get(slug(t)))},
        "age": {text: text for text in texts if read_age(text) or age_from_date(text)},
    }
    if not upper and {"male", "female"} <= set(found["sex"].values()):
        rest = [text for text in texts if text not in found["sex"] and not is_total(text)]
        if len(rest) == 1 and slug(rest[0]) in WORDS["unknown"]:
            found["sex"][rest[0]] = UNKNOWN
    if "age" not in expected and not are_ages(
        found["age"], about_age or any(mentions(text, "age") for text in texts)
    ):
        del found["age"]
    return {
        text: (facet, label)
        for facet, labels in found.items()
        if facet not in taken
        and (facet in expected or len(set(labels.values())) > 1 or upper & labels.keys())
        for text, label in labels.items()
    }


def _heading(path: Path, meanings: dict[str, tuple[str, str]], facets: list[str]) -> Heading:
    """A facet that the column does not name is totalled in it."""
    said = [meanings[text] for text in path if text in meanings]
    # Under `Men`, `Persons` is a unit.
    named = dict(sorted(said, key=lambda meaning: meaning != ("sex", "both")))
    measure = [text for text in path if text not in meanings and not _names_facets(text, facets)]
    for facet in facets:
        if facet not in named and facet in _TOTALS:
            named[facet] = _TOTALS[facet]
            if totals := [index for index, text in enumerate(measure) if is_whole(text)]:
                word = measure.pop(totals[-1])
                named[facet] = word if facet == "age" and is_subtotal(word) else named[facet]
    return Heading({facet: named[facet] for facet in facets if facet in named}, tuple(measure))


def _names_facets(text: str, facets: Collection[str]) -> bool:
    """Whether a heading only says what the headings below it are: `Sex and age group`."""
    is_figure = re.search(r"ratio|razon|razao|rapport|indice|median|mean|%", slug(text) + text)
    return (
        not is_figure
        and any(mentions(text, facet) for facet in facets)
        and (not is_age_group(text) and name_of(text) not in declared_columns())
    )
