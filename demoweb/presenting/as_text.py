"""A result as plain text, for a terminal."""

from collections.abc import Sequence

from demoweb.presenting.account import Account
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.remarks import input_notes
from demoweb.presenting.tables import ShownTable
from methods.core.language import Language
from methods.core.result import SUMMARY


def write_text(evidence: Evidence, language: Language, table: str | None = None) -> bytes:
    """Each group's answer and summary, with its tables if it is alone or one is named."""
    result = evidence.result
    wording = Wording(result, language)
    paragraphs = [language.text(result.method.title)]
    for group in range(len(result.groups)):
        account = Account(wording, group)
        if account.title:
            paragraphs.append(f"{account.title}\n{'=' * len(account.title)}")
        if account.error:
            paragraphs.append(account.error)
            continue
        sentence = [account.answer.sentence] if account.answer else []
        paragraphs.append("\n".join([*sentence, *account.cautions]))
        figures = [[figure.label, figure.value, figure.unit] for figure in account.summary]
        paragraphs.append(aligned(figures, [False, True, False]))
        paragraphs.append("\n".join(account.warnings))
        if table != SUMMARY and (table or len(result.groups) == 1):
            paragraphs += [_table(each) for each in account.tables if table in (None, each.name)]
    paragraphs += [describe_limits(result, language), "\n".join(input_notes(evidence, language))]
    return ("\n\n".join(filter(None, paragraphs)) + "\n").encode(errors="replace")


def aligned(rows: Sequence[Sequence[str]], to_the_right: Sequence[bool]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, to_the_right, strict=True)
        ).rstrip()
        for row in rows
    )


def _table(table: ShownTable) -> str:
    keys = [heading.key for heading in table.headings]
    numbers = [heading.is_number for heading in table.headings]
    return f"{table.title}\n{aligned([keys, *table.rows], numbers)}"
