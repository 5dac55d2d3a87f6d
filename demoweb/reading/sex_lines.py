"""Lines between blocks that may name an area, or else a sex or a measure."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches

import numpy as np

from demoweb.reading.cells import slug
from demoweb.reading.column import column_letters
from demoweb.reading.facets import is_whole, sex_of, split_sex, unmarked, words_of
from demoweb.reading.labels import sex_initials
from demoweb.reading.pages import Stretch
from demoweb.reading.sections import MEASURE
from demoweb.reading.sheet import AREA_LINE, Sheet
from demoweb.reading.vocabulary import SEXES, WORDS
from methods.core.language import N_
from methods.core.problems import Finding, Problem

SEX_OR_AREA = Problem(
    "sex_or_area",
    N_(
        "“{line}” stands where other blocks name their sex, but names none. Correct cell {cell} "
        "(“cells” in the recipe) to a sex, such as “Females”. If it is an area, write "
        "“AREA # 1 {line}” there, with a number of its own."
    ),
)

SEXES_OR_AREAS = Problem(
    "sexes_or_areas",
    N_(
        "“{line}” looks like a sex, but is not a known word for one. Correct cell {cell} and its "
        "like (“cells” in the recipe) to “Males” or “Females”. If it is an area, write "
        "“AREA # 1 {line}” there, with a number of its own."
    ),
)

MEASURE_OR_AREA = Problem(
    "measure_or_area",
    N_(
        "“{line}” may name rates or an area. Correct cell {cell} (“cells” in the recipe): add the "
        "unit, such as “per 1,000”, or write “AREA # 1 {line}”, with a number of its own."
    ),
)

_SEXES = {"male", "female"}
_SPELLINGS = [word for word in SEXES if len(word) > 3 and word not in WORDS["total"]]
_DECIMALS = re.compile(r"[.,](?!\d{3}\b)|\b0[.,]")
_LIKENESS = 0.75
"""One wrong letter in four."""


def spell_out_sexes(stretches: Sequence[Stretch]) -> None:
    """Replace the lines `M` and `F`, or `H` and `M`, unless other letters name blocks too."""
    letters = {slug(line) for stretch in stretches for line in stretch.lines if len(line) == 1}
    sexes = sex_initials(letters, "")
    if letters <= sexes.keys() and {sexes[letter] for letter in letters} >= _SEXES:
        for stretch in stretches:
            stretch.lines[:] = [sexes.get(slug(line), line) for line in stretch.lines]


def doubtful_sexes(
    sheet: Sheet, stretches: Sequence[Stretch], said: Sequence[Mapping[str, str]]
) -> Iterator[Finding]:
    """An area's line is in doubt if it nearly spells a sex, or stands in for the missing one."""
    lines = [line for stretch in stretches for line in stretch.lines]
    sexes = {each.get("sex") for each in said} & _SEXES
    if not (sexes or any(map(sex_of, lines))):
        yield from _sexes_all_misspelt(sheet, stretches)
        return
    one_missing = len(sexes) == 1 and any(
        len(stretch.lines) == 1 and sex_of(stretch.lines[0]) in _SEXES for stretch in stretches
    )
    within_lines = any(all(split_sex(line)) for line in lines)
    sexes_of: dict[str, set[str | None]] = {}
    for stretch, own in zip(stretches, said, strict=True):
        for line in stretch.lines:
            sexes_of.setdefault(line, set()).add(own.get("sex"))

    for stretch, own in zip(stretches, said, strict=True):
        if not stretch.rows or any(split_sex(line)[0] for line in stretch.lines):
            continue
        for line in stretch.lines:
            if AREA_LINE.match(line) or line not in own.get("area", "") or sexes_of[line] >= _SEXES:
                continue
            words = {slug(line), *(words_of(line) if within_lines else ())}
            if (one_missing and len(stretch.lines) == 1) or any(map(_nearly_a_sex, words)):
                yield _at_its_cell(SEX_OR_AREA, sheet, line, stretch)
                return


def doubtful_measures(
    sheet: Sheet, stretches: Sequence[Stretch], said: Sequence[Mapping[str, str]]
) -> Iterator[Finding]:
    """A lone word for rates may be one of the areas, if it stands once and above whole numbers."""
    lines = [line for stretch in stretches for line in stretch.lines]
    for stretch, own in zip(stretches, said, strict=True):
        line = own.get(MEASURE, "")
        if line in stretch.lines and own.get("area") and slug(line) in WORDS["rate"]:
            figures = sheet.texts[stretch.rows][sheet.figures[stretch.rows]]
            if lines.count(line) == 1 and not any(map(_DECIMALS.search, figures)):
                yield _at_its_cell(MEASURE_OR_AREA, sheet, line, stretch)


def _sexes_all_misspelt(sheet: Sheet, stretches: Sequence[Stretch]) -> Iterator[Finding]:
    """Mali or Oman may stand among other areas, but most areas do not resemble a sex."""
    own = [s for s in stretches if s.rows and s.lines and not is_whole(s.lines[-1])]
    doubtful = [
        stretch
        for stretch in own
        if not AREA_LINE.match(line := stretch.lines[-1])
        and any(map(_nearly_a_sex, {slug(line), slug(re.split(r"[,:(]| - ", line)[-1])}))
    ]
    if len(doubtful) > len(own) / 2:
        yield _at_its_cell(SEXES_OR_AREAS, sheet, doubtful[0].lines[-1], doubtful[0])


def _nearly_a_sex(word: str) -> bool:
    if word in WORDS["sex_like"]:
        return True
    return word not in SEXES and bool(get_close_matches(word, _SPELLINGS, 1, _LIKENESS))


def _at_its_cell(problem: Problem, sheet: Sheet, line: str, stretch: Stretch) -> Finding:
    row, column = _place(sheet, line, stretch.rows[0])
    return problem(row=row, line=line, cell=f"{column_letters(column)}{row}")


def _place(sheet: Sheet, line: str, first_row: int) -> tuple[int, int]:
    """The row and column, counted from 1, of the nearest cell that begins the line."""
    for row in range(first_row, -1, -1):
        for column in np.flatnonzero(sheet.texts[row] != "").tolist():
            if f"{line} ".startswith(f"{unmarked(sheet.texts[row, column])} "):
                return row + 1, column + 1
    return first_row + 1, 1
