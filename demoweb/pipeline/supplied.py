"""A table supplied to a run: a file that was read, or a table of an earlier result."""

import hashlib
from dataclasses import dataclass, replace

import pandas as pd

from demoweb.presenting.causes import in_file as in_file
from demoweb.presenting.causes import input_notes, shared_warnings
from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.formats import require_table
from demoweb.reading import Recipe, Table, read_table
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal
from methods.core.result import SUMMARY, Result
from methods.core.tidy import Source

NOT_MADE_FOR_THIS = Problem(
    "table_not_made_for_this",
    N_(
        "This table was not made to be such an input. It has the columns, but check that they "
        "mean what this method takes them to mean."
    ),
)
SOURCE_WARNED = Problem(
    "source_run_warned",
    N_("Some of its groups had warnings, which hold here too: {codes}."),
)


@dataclass(frozen=True)
class Supplied:
    source: Source
    origin: Origin


def from_bytes(role: str, name: str, data: bytes, recipe: Recipe) -> Supplied:
    return from_table(role, name, hashlib.sha256(data).hexdigest(), read_named(name, data, recipe))


def read_named(name: str, data: bytes, recipe: Recipe) -> Table:
    """Read a file, naming it in any refusal."""
    try:
        return read_table(data, recipe)
    except Refusal as refusal:
        raise Refusal(in_file(refusal.finding, name)) from None


def from_table(role: str, name: str, sha256: str, table: Table, source: str = "") -> Supplied:
    if table.faults:
        raise Refusal(in_file(table.faults[0], name))
    captions = [*table.captions, *filter(None, [source])]
    origin = Origin(role, name, sha256, table.recipe.plain(), captions, table.notes)
    return Supplied(Source(table.frame, name, table.headings), origin)


def from_result(role: str, name: str, sha256: str, evidence: Evidence, table: str) -> Supplied:
    """The table comes with its sources' captions and notes, and with the warnings of its run."""
    result = evidence.result
    require_table(result, table)
    captions = [caption for origin in evidence.origins for caption in origin.captions]
    notes = input_notes(evidence)
    if all(use.role != role for use in result.method.uses.get(table, ())):
        notes.append(NOT_MADE_FOR_THIS())
    origin = Origin(
        role, name, sha256, {"table": table}, [*dict.fromkeys(captions)], notes + _warnings(result)
    )
    return Supplied(replace(result_source(result, table), file=name), origin)


def result_source(result: Result, table: str) -> Source:
    frame = result.summary if table == SUMMARY else result.tables[table]
    for column, values in result.where.items():
        if column not in frame and len(values) == 1:
            frame = frame.assign(**{column: values[0]})
    if "year" not in frame and result.year:
        frame = frame.assign(year=result.year)
    if "sex" not in frame and (sex := result.options.get("sex")) in ("male", "female"):
        frame = frame.assign(sex=sex)
    declared = result.method.summary if table == SUMMARY else result.method.tables[table].columns
    own = [column for column in frame.columns if column not in declared]
    # Rows are numbered as in the table's CSV download, below its header.
    rows = pd.RangeIndex(2, len(frame) + 2)
    return Source(frame.set_axis(rows), headings={name: result.heading(name) for name in own})


def _warnings(result: Result) -> list[Finding]:
    """In full, those that every group shares. The others by their codes."""
    found, shared = result.group_warnings.values(), shared_warnings(result)
    codes = sorted({warning.code for own in found for warning in own if warning not in shared})
    return shared + ([SOURCE_WARNED(codes=codes)] if codes else [])
