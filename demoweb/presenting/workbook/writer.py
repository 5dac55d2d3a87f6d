"""A result's workbook: all groups in its tables, and one group in its charts and formulas."""

from collections.abc import Iterator

from demoweb.presenting.charts import draw_charts
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.provenance import made_with, options_used, role_title
from demoweb.presenting.workbook.book import Book
from demoweb.presenting.workbook.charts import add_charts
from demoweb.presenting.workbook.formulas import add_working
from demoweb.presenting.workbook.tables import add_findings, add_summary, add_table
from demoweb.presenting.workbook.working import Working
from methods.core.language import N_, Language
from methods.core.result import SUMMARY

LARGE = 200_000
"""Cells from which a workbook is not built in memory."""


def write_workbook(
    evidence: Evidence, language: Language, table: str | None, group: int, working: Working
) -> bytes:
    """It opens at `table`."""
    result = evidence.result
    wording = Wording(result, language)
    blocks = [result.figures, *result.blocks.values()]
    book = Book(large=sum(len(block.group) * len(block.columns) for block in blocks) > LARGE)
    sheets = {SUMMARY: add_summary(book, wording)}
    sheets |= {n: add_table(book, wording, n) for n, own in result.blocks.items() if own.columns}
    if table in sheets:
        sheets[table][0].activate()
    add_findings(book, wording)
    for sheet in working.sheets:
        add_working(book, sheet)
    add_charts(book, draw_charts(wording, group), wording.group(group), language)
    book.add_pairs(
        language.text(N_("About this result")), _about(evidence, wording, group, working)
    )
    return book.close()


def _about(
    evidence: Evidence, wording: Wording, group: int, working: Working
) -> Iterator[tuple[str, str]]:
    result, language = evidence.result, wording.language
    method, text = result.method, language.text
    yield text(N_("Method")), text(method.title)
    yield "", made_with(evidence, wording)
    if limits := describe_limits(result, language):
        yield text(N_("Confidence limits")), limits
    if len(result.groups) > 1:
        yield text(N_("Group in the charts and formulas")), wording.group(group)
    if working.left_out:
        yield text(N_("Formulas")), text(working.left_out)
    for origin in evidence.origins:
        yield role_title(wording, origin), origin.name
        yield "", f"SHA-256 {origin.sha256}"
        yield from (("", caption) for caption in origin.captions)
        yield from (("", note.message(language)) for note in origin.notes)
    yield from (("", each) for each in wording.abbreviations)
    yield from options_used(wording)
    for name, table in method.tables.items():
        if table.note and name in result.blocks:
            yield text(table.title), text(table.note)
    yield from ((text(N_("Assumption")), text(each)) for each in method.assumptions)
    yield from ((text(N_("Reference")), citation) for citation in method.citations)
