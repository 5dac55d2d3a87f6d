"""UNITS of a PC-Axis file: one for the whole cube, or one for each value of CONTVARIABLE."""

from collections.abc import Sequence
from dataclasses import dataclass

from demoweb.reading.cells import Cell, slug
from demoweb.reading.cubes.pc_axis_keywords import Keywords
from demoweb.reading.headings import RATES, keeps_multiple, with_unit
from demoweb.reading.multiples import multiple_of
from demoweb.reading.recipe import Recipe
from demoweb.reading.units import times
from demoweb.reading.vocabulary import WORDS
from methods.core.language import N_
from methods.core.problems import Finding, Problem

UNIT_APPLIED = Problem(
    "px_unit_applied", N_("Figures in the unit “{unit}” were multiplied by {factor:,}.")
)
UNIT_OVERRULED = Problem(
    "px_unit_overruled", N_("The recipe has factors (“scale”), which replace the unit “{unit}”.")
)
UNIT_NOT_KNOWN = Problem(
    "px_unit_not_known",
    N_(
        "The unit “{unit}” is not known, so its figures were read as they stand. If it is a "
        "multiple, give the factor (“scale” in the recipe)."
    ),
)


@dataclass(frozen=True)
class Unit:
    text: str

    @classmethod
    def of(cls, keywords: Keywords, language: str, *contents: str) -> "Unit":
        """`contents` is one value of CONTVARIABLE: as it is read, and in the main language."""
        texts = (
            *(keywords.text("UNITS", each, language=language) for each in contents[:1]),
            *(keywords.text("UNITS", each) for each in contents[1:]),
            keywords.text("UNITS", language=language),
            keywords.text("UNITS"),
        )
        return cls(next(filter(None, texts), ""))

    @property
    def factor(self) -> int:
        return multiple_of(self.text) or 1

    def heading(self, measure: str) -> str:
        return with_unit(measure, self.text)

    @property
    def is_known(self) -> bool:
        words = set(slug(self.text).split("_"))
        plain = words <= {"", *WORDS["plain_units"], *WORDS["counted"], *WORDS["measured"]}
        return plain or self.factor > 1 or bool(self.heading(""))


def is_overruled(recipe: Recipe) -> bool:
    """Whether the recipe settles the unit of counts. A factor for a rate leaves theirs alone."""
    kept = any(keeps_multiple(heading, name) for heading, name in recipe.columns.items())
    return kept or any(name not in RATES for name in recipe.scale)


def apply_units(
    cells: list[Cell], units: Sequence[Unit], run: int, recipe: Recipe
) -> list[Finding]:
    """Multiply the cells in place. The units take turns, each for a run of so many cells."""
    if is_overruled(recipe):
        return [UNIT_OVERRULED(unit=unit.text) for unit in dict.fromkeys(units) if unit.factor > 1]
    factors = [unit.factor for unit in units]
    for index, cell in enumerate(cells if max(factors) > 1 else ()):
        if isinstance(cell, float):
            cells[index] = times(cell, factors[index // run % len(factors)])
    return [
        UNIT_APPLIED(unit=unit.text, factor=unit.factor)
        if unit.factor > 1
        else UNIT_NOT_KNOWN(unit=unit.text[:80])
        for unit in dict.fromkeys(units)
        if unit.factor > 1 or not unit.is_known
    ][:20]
