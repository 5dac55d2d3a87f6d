"""Long form, in which one column holds every figure and another says what each is."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from demoweb.reading.cells import slug
from demoweb.reading.column import Column
from demoweb.reading.facets import is_subtotal, is_total
from demoweb.reading.headings import declared_columns, is_known, key_columns, name_of, with_unit
from demoweb.reading.layout import MOST_COLUMNS, TOO_MANY_COLUMNS, Layout, numbered
from demoweb.reading.multiples import is_multiple, split_multiple
from demoweb.reading.parts import shown
from demoweb.reading.recipe import Recipe
from demoweb.reading.vocabulary import WORDS
from methods.core.arrays import Ints
from methods.core.inputs import is_grouping
from methods.core.language import N_
from methods.core.populations import combine
from methods.core.problems import Finding, Problem, Refusal

VALUE = "value"
"""The name of figures of which the file does not say what they are."""

MEASURES_SPREAD = Problem(
    "measures_spread", N_("It says what each figure is. Each of its labels became a column.")
)
UNITS_OF_MEASURES = Problem(
    "units_of_measures", N_("It gives the unit of each measure, and was then left out: {units}.")
)
REMARKS_LEFT_OUT = Problem("remarks_left_out", N_("It holds remarks, so it was left out."))
FIGURE_REPEATED = Problem(
    "figure_repeated",
    N_(
        "This figure has the same labels as that in row {first}: {labels}. Correct a label "
        "(“cells” in the recipe), or end the table before it (“last_row”)."
    ),
)
NO_MEASURE_COLUMN = Problem(
    "no_measure_column",
    N_(
        "“{name}” cannot say what each figure is: that needs a column of this heading, and one "
        "column of figures. Correct “measure_column” in the recipe. The table has: {found}."
    ),
)


def spread_measures(
    labels: Sequence[Column], measures: Column, figures: Column
) -> tuple[list[Column], list[Finding]]:
    """A row for each combination of labels and a column for each measure, with any fault."""
    codes, names = pd.factorize(measures.spread(measures.texts))
    if len(names) > MOST_COLUMNS:
        raise Refusal(TOO_MANY_COLUMNS(most=MOST_COLUMNS))
    keys, turn = _turns(labels, codes)
    if turn.any():
        labels = [_with_subtotals_numbered(column, turn) for column in labels]
        keys, turn = _turns(labels, codes)
    faults = []
    for again in np.flatnonzero(turn)[:1]:
        first = np.flatnonzero((keys == keys[again]) & (codes == codes[again]))[0]
        said = [column.texts[column.codes[again]] for column in (*labels, measures)]
        place = {"row": int(figures.rows[again]), "column": figures.heading_at(again)}
        faults.append(FIGURE_REPEATED(**place, first=int(figures.rows[first]), labels=said))
    target = combine([keys, turn], len(keys))
    firsts = np.unique(target, return_index=True)[1]
    columns = [column.at(firsts) for column in labels]
    cells = figures.spread(figures.cells)
    headings = numbered([*(column.heading for column in labels), *(n or VALUE for n in names)])
    for code, heading in enumerate(headings[len(labels) :]):
        own = np.flatnonzero(codes == code)
        values, rows = np.full(len(firsts), "", dtype=object), figures.rows[firsts]
        across = np.zeros(len(firsts), dtype=int)
        values[target[own]], rows[target[own]] = cells[own], figures.rows[own]
        across[target[own]] = figures.places[own]
        columns.append(replace(Column.of(heading, rows, values), across=across))
    return columns, faults


def _turns(labels: Sequence[Column], measures: Ints) -> tuple[Ints, Ints]:
    """A code for each figure's labels, and how many earlier ones have those and its measure."""
    keys = combine((column.codes for column in labels), len(measures))
    same = keys * (measures.max(initial=0) + 1) + measures
    return keys, pd.Series(measures).groupby(same).cumcount().to_numpy()


def _with_subtotals_numbered(column: Column, turn: Ints) -> Column:
    again = np.flatnonzero(column.spread([*map(is_subtotal, column.texts)], bool) & (turn > 0))
    if not len(again):
        return column
    texts = column.spread(column.texts)
    texts[again] = [f"{texts[row]} ({turn[row] + 1})" for row in again]
    codes, distinct = pd.factorize(texts)
    return replace(column, codes=codes, cells=distinct.tolist())


def widened(layout: Layout, recipe: Recipe) -> Layout:
    """The layout with a column for each measure, if it is in long form."""
    remarks = [c for c in layout.columns if slug(c.heading) in WORDS["remark"]]
    columns = [column for column in layout.columns if column not in remarks]
    figures = _only_figures(columns, layout, chosen=bool(recipe.measure_column))
    measures = figures and _measure_column(columns, figures, layout, recipe.measure_column)
    if not (figures and measures):
        if recipe.measure_column:
            found = [column.heading for column in columns]
            raise Refusal(NO_MEASURE_COLUMN(name=recipe.measure_column, found=found))
        return layout
    labels = [column for column in columns if column not in (figures, measures)]
    if "%" in figures.heading:
        measures = replace(measures, cells=[f"{text} (%)" for text in measures.texts])
    notes = [REMARKS_LEFT_OUT(column=column.heading) for column in remarks]
    absorbed = []
    for units in [column for column in labels if slug(column.heading) in WORDS["unit"]]:
        measures, tells_more = _with_units(measures, units, multiplied=layout.multiplied)
        if len(units.cells) > 1 and not tells_more:
            labels.remove(units)
            absorbed.append(units.heading)
            notes.append(UNITS_OF_MEASURES(column=units.heading, units=shown(units.texts)))
    columns, faults = spread_measures(labels, measures, figures)
    return replace(
        layout,
        columns=columns,
        written=[column.heading for column in columns],
        notes=[*layout.notes, MEASURES_SPREAD(column=measures.heading), *notes],
        labels={column.heading: layout.labels.get(column.heading, "") for column in labels},
        faults=[*(fault for fault in layout.faults if fault.code != FIGURE_REPEATED.code), *faults],
        absorbed=absorbed,
    )


def _with_units(measures: Column, units: Column, *, multiplied: bool) -> tuple[Column, bool]:
    """The measures headed with their units, and whether any is still left in several units."""
    codes, pairs = pd.factorize(measures.codes * len(units.cells) + units.codes)
    headings = []
    for measure, unit in (divmod(pair, len(units.cells)) for pair in pairs.tolist()):
        heading, text = measures.texts[measure], units.texts[unit]
        adds = is_multiple(text) and not (multiplied or split_multiple(heading)[1])
        headings.append(f"{heading} ({text})" if adds else with_unit(heading, text))
    return replace(measures, codes=codes, cells=[*headings]), len(set(headings)) < len(headings)


def _only_figures(columns: Sequence[Column], layout: Layout, *, chosen: bool) -> Column | None:
    if layout.labels:
        found = [column for column in columns if column.heading not in layout.labels]
    else:
        measures = {*declared_columns(), *WORDS["value"]}
        found = [c for c in columns if name_of(c.heading).removesuffix("_percent") in measures]
        found = found or ([columns[-1]] if chosen else [])
    return found[0] if len(found) == 1 else None


def _measure_column(
    columns: Sequence[Column], figures: Column, layout: Layout, chosen: str | None
) -> Column | None:
    others = [column for column in columns if column is not figures]
    if chosen is not None:
        return next((column for column in others if column.heading == chosen), None)
    counted = name_of(figures.heading).removesuffix("_percent")
    unnamed = counted in WORDS["value"]
    keys = key_columns([name_of(column.heading) for column in columns])
    for column in others:
        name = layout.labels.get(column.heading) or name_of(column.heading)
        if name in ("age", *keys) or is_grouping(name):
            continue
        if name in WORDS["marital_status"] and (unnamed or counted == "population"):
            return column
        if unnamed and (name in WORDS["measure"] or _names_measures(column, figures)):
            return column
    return None


def _names_measures(column: Column, figures: Column) -> bool:
    if column.heading.startswith("#") and "%" in figures.heading:
        return True
    labels = [text for text in column.texts if not is_total(text)]
    return len(labels) <= MOST_COLUMNS and sum(map(is_known, labels)) > max(1, len(labels) / 2)
