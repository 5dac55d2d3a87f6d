"""A report as a file. A format's libraries are imported only when it is asked for."""

from collections.abc import Callable
from importlib import import_module
from itertools import count

from demoweb.presenting.evidence import Evidence
from demoweb.presenting.report.brief import Brief, Part
from demoweb.presenting.report.composing import compose
from methods.core.language import Language

REPORT_FORMATS = {"pdf": "PDF", "docx": "Word", "html": "HTML"}


def write_report(
    brief: Brief,
    language: Language,
    name: str,
    progress: Callable[[int, int], None] = lambda done, steps: None,
) -> bytes:
    """`name` is one of `REPORT_FORMATS`. Each chart is a step, and the layout is the last."""
    document, done = compose(brief, language), count(1)
    renderer = import_module(f"{__package__}.as_{name}")
    content: bytes = renderer.render(
        document, lambda: progress(next(done), document.chart_count + 1)
    )
    return content


def write_html(evidence: Evidence, language: Language, table: str | None = None) -> bytes:
    return write_report(Brief([Part(evidence, table=table)]), language, "html")


def write_pdf(evidence: Evidence, language: Language, table: str | None = None) -> bytes:
    return write_report(Brief([Part(evidence, table=table)]), language, "pdf")


def write_docx(evidence: Evidence, language: Language, table: str | None = None) -> bytes:
    return write_report(Brief([Part(evidence, table=table)]), language, "docx")
