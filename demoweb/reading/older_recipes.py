"""Recipes outlive the reader's wording: a heading or a name is known by its earlier forms too."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from demoweb.reading.cells import slug
from demoweb.reading.facets import is_total
from demoweb.reading.headings import declared_columns, keeps_multiple, name_of
from demoweb.reading.layout import Layout
from demoweb.reading.long_form import VALUE
from demoweb.reading.naming import TITLE_SEX
from demoweb.reading.recipe import Recipe
from demoweb.reading.titles import COUNTED, opens_with
from demoweb.reading.units import is_thousands
from demoweb.reading.vocabulary import MOTHERS, SURVIVORSHIP, WORDS

_WITH_UNIT = re.compile(r"(.+) \(([^()]+)\)")
_UNHEADED = (VALUE, *COUNTED)


def fits(recipe: Recipe, layout: Layout) -> bool:
    """Whether the layout has every heading that the recipe names."""
    return recipe.columns.keys() <= {TITLE_SEX, *(column.heading for column in layout.columns)}


def brought_up_to_date(recipe: Recipe, layout: Layout) -> Recipe:
    """An entry moves to another heading only if exactly one can be meant."""
    headings = [column.heading for column in layout.columns]
    columns: dict[str, str | None] = {}
    for old, name in recipe.columns.items():
        if old in headings:
            columns[old] = name
            continue
        free = [h for h in headings if h not in recipe.columns and h not in columns]
        meant = [heading for heading in free if _was(heading, old, name, layout)]
        if len(meant) == 1:
            columns[meant[0]] = name
        elif not _was_absorbed(old, name, layout):
            columns[old] = name
    return replace(recipe, columns=columns | dict(_names_in_use(recipe, columns, layout)))


def _was(heading: str, old: str, name: str | None, layout: Layout) -> bool:
    if heading in layout.labels:
        return _without_repeats(old) == _without_repeats(heading)
    if heading.endswith(f" / {old}"):
        return True
    if found := _WITH_UNIT.fullmatch(heading):
        # Percentages never pass under the name of a count, and are not divided twice.
        if found[2] == "%" and name in declared_columns():
            return False
        if old in found.groups():
            return True
        heading, old = found[1], old.removesuffix(f" ({found[2]})")
    return bool(layout.labels) and _was_unheaded(heading, old, name, layout.titles)


def _was_unheaded(heading: str, old: str, name: str | None, titles: Sequence[str]) -> bool:
    """The title must bear the recipe out, so that one for deaths still refuses a population."""
    if old in COUNTED:
        return _says_nothing(heading) and opens_with(titles, old)
    if heading == MOTHERS:
        return old == VALUE or SURVIVORSHIP.get(slug(old)) == "women"
    contradicts = heading in COUNTED and name in COUNTED and name != heading
    is_unheaded = old == VALUE or is_thousands(old) or (heading in COUNTED and _says_nothing(old))
    return is_unheaded and heading in _UNHEADED and not contradicts


def _says_nothing(heading: str) -> bool:
    return slug(heading) in WORDS["value"] and not is_total(heading)


def _without_repeats(heading: str) -> list[str]:
    return [*dict.fromkeys(heading.split())]


def _was_absorbed(old: str, name: str | None, layout: Layout) -> bool:
    """Lines that were taken for areas now give a sex or a measure, and a unit heads its measure."""
    if old == "area":
        return layout.has_lines and name in (None, "area", *layout.labels)
    return slug(old) in WORDS["unit"] and old in layout.absorbed


def _went_by_its_slug(heading: str) -> bool:
    name = slug(heading)
    return keeps_multiple(heading, name) or name in WORDS["bookkeeping"] | WORDS["own_name"]


def _names_in_use(
    recipe: Recipe, columns: Mapping[str, str | None], layout: Layout
) -> Iterator[tuple[str, str]]:
    """A column keeps the earlier name by which the recipe scales, filters or relabels it."""
    headings = [column.heading for column in layout.columns if column.heading not in columns]
    present = {*columns.values(), *map(name_of, headings), *layout.labels.values()}
    present -= WORDS["bookkeeping"] - {*columns.values()}
    for name in dict.fromkeys([*recipe.scale, *recipe.keep, *recipe.labels, *recipe.aggregates]):
        meant = [
            heading
            for heading in headings
            if (slug(heading) == name and _went_by_its_slug(heading))
            or (name in _UNHEADED and _was_unheaded(heading, name, name, layout.titles))
        ]
        if name not in present and len(meant) == 1:
            yield meant[0], name
