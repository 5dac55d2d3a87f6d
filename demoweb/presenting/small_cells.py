"""Small cells: input counts above zero and below a minimum, and what gives them back directly.

This is no full disclosure control. An estimate may still betray a count to someone who works
at it, or who has other tables.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.small_cells_quoted import blank_quoted, count_quoted, is_small, quotes_small
from methods.core.arrays import Bools
from methods.core.disclosure import DETAILS, Linked, ShownCount
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.result import SUMMARY, Block, Result

NO_FULL_CONTROL = N_(
    "This is no full disclosure control: the estimates that remain, or other tables, may still "
    "reveal a small count."
)
BLANKED = Problem(
    "small_cells_blanked",
    N_(
        "Counts above 0 and below {minimum} were blanked, with the figures that give them back "
        "directly. {caveat!t}"
    ),
    beside_headline=True,
    defaults={"caveat": NO_FULL_CONTROL},
)
_WITH_A_FIGURE = ("", "_se", "_lower", "_upper")


def count_small_cells(evidence: Evidence, minimum: int) -> int:
    """How many the result shows, in its tables, its messages and the notes on its files."""
    result = evidence.result
    findings = [
        *result.group_errors.values(),
        *(warning for found in result.group_warnings.values() for warning in found),
        *(note for origin in evidence.origins for note in origin.notes),
    ]
    in_tables = sum(int(small.sum()) for _, small in _small_rows(result, minimum))
    return in_tables + sum(count_quoted(finding, minimum) for finding in findings)


def blank_small_cells(evidence: Evidence, minimum: int) -> Evidence:
    """The same evidence without them. Each group that lost a figure gets a warning that says so."""
    result = evidence.result
    given = _blocks(result)
    blocks, in_tables = dict(given), set()
    for shown, small in _small_rows(result, minimum):
        source = given[shown.table]
        in_tables.update(source.group[small].tolist())
        own = (shown.count,) if isinstance(shown.count, str) else ()
        blocks[shown.table] = _without(blocks[shown.table], (*own, *shown.beside), small)
        for link in shown.linked:
            if link.table in given:
                rows = _linked_rows(link, given[link.table], source, small)
                blocks[link.table] = _without(blocks[link.table], link.columns, rows)

    warnings = {}
    for group in sorted({*result.group_warnings, *in_tables}):
        found = result.group_warnings.get(group, [])
        kept = [blank_quoted(each, minimum, totals=group in in_tables) for each in found]
        lost = group in in_tables or kept != list(found)
        warnings[group] = [*kept, BLANKED(minimum=minimum)] if lost else kept
    blanked = replace(
        result,
        figures=blocks.pop(SUMMARY),
        details=blocks.pop(DETAILS),
        blocks=blocks,
        group_warnings=warnings,
        group_errors={g: blank_quoted(error, minimum) for g, error in result.group_errors.items()},
    )
    origins = [_blank_origin(each, minimum, totals=bool(in_tables)) for each in evidence.origins]
    return replace(evidence, result=blanked, origins=origins)


def _blocks(result: Result) -> dict[str, Block]:
    return {SUMMARY: result.figures, DETAILS: result.details, **result.blocks}


def _small_rows(result: Result, minimum: int) -> Iterator[tuple[ShownCount, Bools]]:
    blocks = _blocks(result)
    for shown in result.method.shown_counts:
        block = blocks.get(shown.table)
        if block is None or not len(block.group):
            continue
        count = shown.count
        small = is_small(
            block.columns[count] if isinstance(count, str) else count(block.columns), minimum
        )
        if small.any():
            yield shown, small


def _linked_rows(link: Linked, target: Block, source: Block, small: Bools) -> Bools:
    def keys(block: Block) -> pd.MultiIndex:
        return pd.MultiIndex.from_arrays([block.group, *(block.columns[key] for key in link.same)])

    rows: Bools = keys(target).isin(keys(source)[small])
    for key, label in link.only.items():
        rows &= target.columns[key] == label
    return rows


def _without(block: Block, keys: tuple[str, ...], rows: Bools) -> Block:
    names = {key + ending for key in keys for ending in _WITH_A_FIGURE} & block.columns.keys()
    blanked = {name: np.where(rows, np.nan, block.columns[name]) for name in names}
    return Block(block.group, {**block.columns, **blanked})


def _blank_origin(origin: Origin, minimum: int, *, totals: bool) -> Origin:
    """A recipe holds the cells that the user corrected, and a note may quote a total."""
    notes = [blank_quoted(note, minimum, totals=totals) for note in origin.notes]
    if notes != list(origin.notes):
        notes.append(BLANKED(minimum=minimum))
    recipe = dict(origin.recipe)
    if isinstance(cells := recipe.get("cells"), Mapping):
        recipe["cells"] = {at: None if quotes_small(v, minimum) else v for at, v in cells.items()}
    return replace(origin, notes=notes, recipe=recipe)
