"""Asking for, cancelling and fetching reports, for the pages and the API alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO, NamedTuple

from django.db import transaction
from django.db.models.functions import Now

from demoweb.accounts.access import require
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Role, User, Workspace
from demoweb.accounts.quotas import admit_job
from demoweb.languages import get_language
from demoweb.presenting.formats import FORMATS, REPORTS, UNKNOWN_FORMAT
from demoweb.presenting.report.brief import groups_in_full
from demoweb.presenting.report.document import printable
from demoweb.presenting.small_cells import NO_FULL_CONTROL, count_small_cells
from demoweb.reports.logo import clean_logo
from demoweb.reports.models import LONGEST_TITLE, Letterhead, Report, ReportPart
from demoweb.reports.tasks import QUEUE
from demoweb.runs.models import UNFINISHED, Run, Status
from methods.core.language import LANGUAGES, N_
from methods.core.problems import Problem, Refusal

MOST_RUNS = 30
LONGEST_TEXT = 50_000

RUN_COUNT = Problem("report_run_count", N_("Choose from 1 to {most} runs for a report."))
RUN_ELSEWHERE = Problem(
    "report_run_elsewhere",
    N_("A run is in the bin or in another workspace. Choose among the runs of this workspace."),
)
UNKNOWN_LANGUAGE = Problem(
    "report_language_unknown", N_("There is no language “{name}”. Choose from: {known}.")
)
TEXT_TOO_LONG = Problem(
    "report_text_too_long",
    N_("The text that starts “{start}” has more than {most:,} characters. Shorten it."),
)
SMALL_CELLS = Problem(
    "report_has_small_cells",
    N_(
        "Counts above 0 and below {minimum} in the runs of this report: {count:,}. Say whether to "
        "blank them, with the figures that give them back directly. {caveat!t}"
    ),
    defaults={"caveat": NO_FULL_CONTROL},
)
NOT_MADE = Problem("report_not_made", N_("The report has no file: its status is “{status}”."))


@dataclass(frozen=True)
class Entry:
    """A run, as its chapter is asked for."""

    run: Run
    heading: str = ""
    commentary: str = ""
    groups: Sequence[int] | None = None


class ReportFile(NamedTuple):
    content: bytes
    name: str
    media_type: str


def start_report(
    *,
    entries: Sequence[Entry],
    workspace: Workspace,
    by: User,
    title: str = "",
    findings: str = "",
    commentary: str = "",
    language: str = "en",
    format: str = "pdf",
    long_tables: bool = False,
    blank: bool | None = None,
) -> Report:
    """Queue a report. If its runs show small counts, it is refused until `blank` is given."""
    require(by, workspace, Role.ANALYST)
    if format not in REPORTS:
        raise Refusal(UNKNOWN_FORMAT(name=format, known=list(REPORTS)))
    if language not in LANGUAGES:
        raise Refusal(UNKNOWN_LANGUAGE(name=language, known=list(LANGUAGES)))
    admit_job(Report, workspace=workspace, by=by)
    small_cells = _checked_small_cells(entries, workspace)
    if small_cells and blank is None:
        raise Refusal(SMALL_CELLS(count=small_cells, minimum=workspace.minimum_count))
    first = entries[0].run
    default_title = first.title or get_language(language).text(first.method.title)
    with transaction.atomic():
        report: Report = Report.objects.create(
            workspace=workspace,
            created_by=by,
            title=_line(title) or _line(default_title),
            findings=_text(findings),
            commentary=_text(commentary),
            language=language,
            format=format,
            long_tables=long_tables,
            minimum_count=workspace.minimum_count,
            small_cells=small_cells,
            blanked=bool(small_cells and blank),
        )
        for entry in entries:
            report.parts.create(
                run=entry.run,
                run_name=str(entry.run),
                heading=_line(entry.heading),
                commentary=_text(entry.commentary),
                groups=None if entry.groups is None else list(entry.groups),
            )
        _record(Action.CREATE, report, by, runs=[entry.run.pk for entry in entries])
        transaction.on_commit(lambda: QUEUE.announce(report.pk))
    return report


def entries_of(report: Report) -> list[Entry]:
    """Those of its runs that can still be reported on."""
    parts: Sequence[ReportPart] = list(report.parts.select_related("run"))
    return [Entry(p.kept_run, p.heading, p.commentary, p.groups) for p in parts if p.kept_run]


@transaction.atomic
def cancel_report(report: Report, *, by: User) -> None:
    """A worker notices after its current chart. A finished report is left alone."""
    require(by, report.workspace, Role.ANALYST)
    unfinished = Report.objects.filter(pk=report.pk, status__in=UNFINISHED)
    if unfinished.update(status=Status.CANCELLED, finished_at=Now()):
        record(Action.CANCEL, by=by, workspace=report.workspace, subject=report)
    report.refresh_from_db()


def fetch_report(report: Report, *, by: User) -> ReportFile:
    require(by, report.workspace, Role.VIEWER)
    if report.status != Status.DONE:
        raise Refusal(NOT_MADE(status=report.status))
    with report.file.open("rb") as file:
        content = file.read()
    _record(Action.DOWNLOAD, report, by)
    name = f"{report.title.encode()[:200].decode(errors='ignore')}.{report.format}"
    return ReportFile(content, name, FORMATS[report.format].media_type)


def set_letterhead(
    *,
    workspace: Workspace,
    by: User,
    office: str,
    logo: IO[bytes] | None = None,
    remove_logo: bool = False,
) -> Letterhead:
    """Without `logo`, the one that is there stays. Reports already made do not change."""
    require(by, workspace, Role.ADMIN)
    letterhead = Letterhead.of(workspace)
    letterhead.office = _line(office)
    if logo is not None or remove_logo:
        letterhead.logo = b"" if logo is None else clean_logo(logo)
    with transaction.atomic():
        letterhead.save()
        has_logo = bool(letterhead.logo)
        record(Action.CHANGE, by=by, workspace=workspace, subject=letterhead, logo=has_logo)
    return letterhead


def _checked_small_cells(entries: Sequence[Entry], workspace: Workspace) -> int:
    """Refuses what no worker could make, and counts the small cells of each run once."""
    if not 1 <= len(entries) <= MOST_RUNS:
        raise Refusal(RUN_COUNT(most=MOST_RUNS))
    counts = {}
    for entry in entries:
        if not Run.objects.kept_in(workspace).filter(pk=entry.run.pk).exists():
            raise Refusal(RUN_ELSEWHERE())
        evidence = entry.run.evidence()
        groups_in_full(evidence.result, entry.groups)
        counts[entry.run.pk] = count_small_cells(evidence, workspace.minimum_count)
    return sum(counts.values())


def _record(action: Action, report: Report, by: User, **more: object) -> None:
    details = {
        "format": report.format,
        "small_cells": report.small_cells,
        "blanked": report.blanked,
    }
    record(action, by=by, workspace=report.workspace, subject=report, **details, **more)


def _line(text: str) -> str:
    return _text(" ".join(text.split()), LONGEST_TITLE)


def _text(text: str, most: int = LONGEST_TEXT) -> str:
    text = printable("\n".join(text.splitlines()))
    if len(text) > most:
        raise Refusal(TEXT_TOO_LONG(start=text[:30], most=most))
    return text
