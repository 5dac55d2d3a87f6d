"""Which column is which: as the recipe says, or else by the headings."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from demoweb.reading.age_labels import read_age
from demoweb.reading.cells import slug
from demoweb.reading.column import Column
from demoweb.reading.facets import is_total, is_year, mentions, sex_of_title, split_sex
from demoweb.reading.headings import declared_columns, holds_ages, is_in_months, name_of
from demoweb.reading.layout import Layout
from demoweb.reading.long_form import REMARKS_LEFT_OUT
from demoweb.reading.numbers import OTHER_MARK, is_number, parse_number
from demoweb.reading.recipe import Recipe
from demoweb.reading.sheet import AREA_LINE
from demoweb.reading.vocabulary import SURVIVORSHIP, WORDS
from methods.core.common import SEXES as SEX_LABELS
from methods.core.inputs import AGGREGATE, PERCENT, STANDARD_ERROR, WIDTH, is_grouping
from methods.core.language import N_
from methods.core.problems import Finding, Problem

NO_SUCH_HEADING = Problem(
    "no_such_heading",
    N_("The recipe names a column “{name}”, which the table lacks. It has: {found}."),
)
SAME_MEANING = Problem(
    "same_meaning",
    N_(
        "The columns “{first}” and “{second}” both stand for “{name}”. Leave one out or rename "
        "it. If they are different populations, put one below the other, with a column to "
        "tell them apart."
    ),
)
UNNAMED_LEFT_OUT = Problem("unnamed_column", N_("It has no heading, so it was left out."))
UNNAMED_IS_AGE = Problem("unnamed_ages", N_("It has no heading, and was read as the ages."))
AGES_REPEATED = Problem("ages_repeated", N_("It repeats the ages, so it was left out."))
FIGURES_UNNAMED = Problem(
    "figures_unnamed",
    N_("The file does not say what these figures are. Name them in the recipe, as in {entries}"),
)
SEX_FROM_TITLE = Problem("sex_from_title", N_("The sex was taken from the title: {sex!t}."))
AGES_IN_MONTHS = Problem(
    "title_of_ages_in_months",
    N_(
        "The title speaks of ages in months, weeks or days, but bare ages were read as years. "
        "If they are not, rename the column (“columns” in the recipe)."
    ),
)
SEX_OF_CHILDREN = Problem(
    "sex_of_children",
    N_("The sex was read as that of the children. The same women were put beside each sex."),
)
TITLE_SEX = "sex (title)"
SURVIVORS_BY_RADIX = Problem(
    "survivors_by_radix", N_("It was read as survivors (lx), since it begins with a radix.")
)


def with_sex_of_title(layout: Layout, recipe: Recipe) -> Layout:
    """With a column for the one sex that the titles name, if nothing else gives the sex."""
    names = {*map(name_of, layout.written), *layout.labels.values(), *recipe.constants}
    names |= {name for heading, name in recipe.columns.items() if name and heading != TITLE_SEX}
    title = "\n".join(
        title
        for title in layout.titles
        if not (title in layout.block_titles or AREA_LINE.match(title))
    )
    sex = sex_of_title(title)
    # In the survivorship questions, the women of a title are not those whose deaths are measured.
    about_others = any(name in SURVIVORSHIP or name.startswith("children") for name in names)
    if not sex or "sex" in names or about_others:
        return layout
    if any(split_sex(heading)[0] for heading in layout.written):
        return layout
    rows = layout.columns[0].rows
    column = Column(TITLE_SEX, rows, np.zeros(len(rows), dtype=int), [sex])
    return replace(layout, columns=[column, *layout.columns], written=["sex", *layout.written])


def name_columns(
    layout: Layout, chosen: Mapping[str, str | None]
) -> tuple[dict[str, str | None], list[Finding]]:
    """The name for each heading (None to leave it out), and notes on those that were inferred."""
    columns = layout.columns
    names: dict[str, str | None] = {}
    notes = []
    has_age = "age" in (*map(name_of, layout.written), *chosen.values(), *layout.labels.values())
    of_a_database = len(WORDS["bookkeeping"].intersection(map(slug, layout.written))) > 2
    for column, heading in zip(columns, layout.written, strict=True):
        if column.heading in chosen:
            names[column.heading] = chosen[column.heading]
        elif _is_annotation(column) or (of_a_database and slug(heading) in WORDS["bookkeeping"]):
            names[column.heading] = None
            notes += [REMARKS_LEFT_OUT(column=column.heading)] if any(column.texts) else []
        elif not has_age and holds_ages(heading, column.texts):
            names[column.heading], has_age = "age", True
            notes += [] if heading else [UNNAMED_IS_AGE(column=column.heading)]
        elif layout.labels and slug(heading) in WORDS["remark"]:
            names[column.heading] = None
            notes.append(REMARKS_LEFT_OUT(column=column.heading))
        elif column.heading in layout.labels:
            names[column.heading] = _label_name(column, layout.labels[column.heading])
        elif slug(heading) in WORDS["code"] and (layout.titles or any(map(is_total, column.texts))):
            names[column.heading] = "area_code"
        elif slug(heading) == "time" and all(map(is_year, column.texts)):
            names[column.heading] = "year"
        elif heading:
            names[column.heading] = name_of(heading) or column.heading
        elif any(column.texts):
            names[column.heading] = None
            notes.append(UNNAMED_LEFT_OUT(column=column.heading))
    notes += [
        FIGURES_UNNAMED(
            column=heading,
            entries=json.dumps({"columns": {heading: "population"}}, ensure_ascii=False),
        )
        for heading, name in names.items()
        if name in WORDS["nameless"]
    ]
    if names.get(TITLE_SEX):
        notes.append(SEX_FROM_TITLE(sex=SEX_LABELS[columns[0].texts[0]]))
    if "age" in chosen.values() and any(map(is_in_months, layout.titles)):
        notes.append(AGES_IN_MONTHS())
    inferred = [
        column for column in columns if names.get(column.heading) and column.heading not in chosen
    ]
    _name_area(names, [column.heading for column in inferred if column.heading in layout.labels])
    _name_survivorship(names, [column.heading for column in inferred])

    ages = [column for column in columns if names.get(column.heading) == "age"]
    for column in ages[1:]:
        if column in inferred and _lower_bounds(column) == _lower_bounds(ages[0]):
            names[column.heading] = None
            notes.append(AGES_REPEATED(column=column.heading))

    # `exposure` stands for the population, unless the table has that too.
    for heading, name in names.items():
        repeated = heading not in chosen and list(names.values()).count(name) > 1
        if repeated and name not in ("lx", "Lx") and slug(heading) in declared_columns():
            names[heading] = slug(heading)

    # Beside a population a column is taken for counts, unless its name says otherwise.
    for column in columns if "population" in names.values() else ():
        name = names.get(column.heading)
        signed = any(text.endswith("%") and is_number(text) for text in column.texts)
        if (
            signed
            and name
            and name not in declared_columns()
            and not name.endswith((PERCENT, STANDARD_ERROR))
        ):
            names[column.heading] = name + PERCENT

    # A header in capitals, or in lower case, spells lx and Lx alike.
    alike = [c for c in columns if names.get(c.heading) in ("lx", "Lx") and c.heading not in chosen]
    spellings = [names[column.heading] for column in alike]
    in_doubt = spellings in (["Lx"], ["Lx", "Lx"], ["lx", "lx"]) and "lx" not in chosen.values()
    with_radix = [column for column in alike if in_doubt and _begins_with_radix(column)]
    if len(with_radix) == 1:
        names |= {column.heading: "lx" if column in with_radix else "Lx" for column in alike}
        notes.append(SURVIVORS_BY_RADIX(column=with_radix[0].heading))
    return names, notes


def naming_faults(names: Mapping[str, str | None], recipe: Recipe) -> list[Finding]:
    constants = recipe.constants
    faults = [NO_SUCH_HEADING(name=h, found=list(names)) for h in recipe.columns if h not in names]
    present = [*filter(None, names.values()), *constants]
    wanted = [*recipe.keep, *recipe.labels, *recipe.scale, *recipe.aggregates]
    faults += [
        NO_SUCH_HEADING(name=n, found=present) for n in wanted if n not in (*present, AGGREGATE)
    ]
    first: dict[str, str] = {}
    for heading, name in [*names.items(), *((f"= {v}", name) for name, v in constants.items())]:
        if name is not None and first.setdefault(name, heading) != heading:
            faults.append(SAME_MEANING(first=first[name], second=heading, name=name))
    return faults


def _is_annotation(column: Column) -> bool:
    return column.heading in WORDS["annotation"] and not any(map(is_number, column.texts))


def _label_name(column: Column, implied: str) -> str:
    """A label that looks like a number needs a name that keeps it text."""
    unnamed = column.heading.startswith("#")
    name = implied or name_of(column.heading.replace("#", "category ")) or "category"
    if name in WORDS["year"] or (unnamed and all(map(is_year, column.texts))):
        return "year"
    if name in WORDS["code"] - {"id"}:
        return "area_code"
    is_key = name in ("age", WIDTH, "duration", "size") or is_grouping(name)
    return name if is_key or not any(map(is_number, column.texts)) else f"{name}_code"


def _name_area(names: dict[str, str | None], labels: Sequence[str]) -> None:
    """The one column of labels that is headed by a kind of area is `area`."""
    areas = [h for h in labels if mentions(h, "area") and not is_grouping(names[h] or "")]
    areas = [heading for heading in areas if slug(heading) not in WORDS["marital_status"]]
    if len(areas) == 1 and "area" not in names.values():
        names[areas[0]] = "area"


def _name_survivorship(names: dict[str, str | None], headings: Sequence[str]) -> None:
    """`Mujeres` beside children ever born, and `Madre viva` beside `Madre muerta`."""
    found = {h: SURVIVORSHIP[slug(h)] for h in headings if slug(h) in SURVIVORSHIP}
    meanings = list(found.values())
    for heading, name in found.items():
        if name == "women":
            fits = "children_born" in names.values()
        else:
            fits = meanings.count("alive") == meanings.count("dead") == 1
            # Beside children ever born, `Living` and `Deceased` are not their parents.
            fits &= "_" in slug(heading) or "children_born" not in names.values()
        if fits:
            names[heading] = name


def _lower_bounds(column: Column) -> list[str]:
    lower = [re.split("[-+]", read_age(text) or "")[0] for text in column.texts]
    return [lower[code] for code in column.codes]


def _begins_with_radix(column: Column) -> bool:
    """Whether the column's largest number is a power of ten."""
    for mark in OTHER_MARK:
        numbers = [parse_number(text, mark) for text in column.texts]
        largest = max((number for number in numbers if number > 0), default=0)
        if largest >= 1 and math.log10(largest).is_integer():
            return True
    return False
