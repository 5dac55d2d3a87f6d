"""A report as a file. A format's libraries are imported only when it is asked for."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from itertools import count

from demoweb.presenting.evidence import Evidence
from demoweb.presenting.report.brief import Brief, Part
from demoweb.presenting.report.composing import compose
from methods.core.language import Language


def write_report(
    brief: Brief,
    language: Language,
    name: str,
    progress: Callable[[int, int], None] = lambda done, steps: None,
) -> bytes:
    """`name` is one of `formats.REPORTS`. Each chart is a step, and the layout is the last."""
    document, done = compose(brief, language), count(1)
    renderer = import_module(f"{__package__}.as_{name}")
    content: bytes = renderer.render(
        document, lambda: progress(next(done), document.chart_count + 1)
    )
    return content


def _of_one_run(
    name: str,
    evidence: Evidence,
    language: Language,
    table: str | None = None,
    group: int | None = None,
) -> bytes:
    """With no words of an author's. `group` is the one to show in full."""
    part = Part(evidence, table=table, groups=None if group is None else [group])
    return write_report(Brief([part]), language, name)


write_html, write_pdf, write_docx = (partial(_of_one_run, name) for name in ("html", "pdf", "docx"))
