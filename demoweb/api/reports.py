"""Reports, and the office's name and logo on them."""

from uuid import UUID

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from ninja import File, Form, Query, Router, Status, UploadedFile
from pydantic import BaseModel, Field

from demoweb.accounts.services import user_of
from demoweb.api import common
from demoweb.api.common import JobOut, Json, LanguageCode, Listing, Page, answers, files
from demoweb.downloads import attachment
from demoweb.presenting.formats import FORMATS, REPORTS
from demoweb.reports import services
from demoweb.reports.models import Letterhead, Report
from demoweb.reports.views import get_report
from demoweb.runs.views.runs import get_run

router = Router()


class ChapterIn(common.Body):
    run: UUID
    heading: str = ""
    commentary: str = ""
    groups: list[int] | None = Field(None, description="The numbers of those shown in full.")


class ReportIn(common.Body):
    runs: list[ChapterIn] = Field(min_length=1, max_length=services.MOST_RUNS)
    title: str = ""
    findings: str = ""
    commentary: str = ""
    format: str = Field("pdf", json_schema_extra={"enum": list(REPORTS)})
    language: LanguageCode | None = None
    long_tables: bool = False
    blank: bool | None = Field(None, description="Needed if the runs show small counts.")


class ReportOut(JobOut):
    title: str
    format: str
    language: str
    percent_done: int
    small_cells: int
    blanked: bool


class LetterheadOut(BaseModel):
    office: str
    has_logo: bool


@router.get("/reports", response=answers(200, Page[ReportOut]))
def list_reports(request: HttpRequest, listing: Query[Listing]) -> Json:
    return common.listed(request, Report.objects, listing, _report)


@router.post("/reports", response=answers(202, ReportOut))
def create_report(request: HttpRequest, payload: ReportIn) -> Status[Json]:
    """Queue a report, in the workspace of its runs."""
    entries = [
        services.Entry(get_run(request, each.run), each.heading, each.commentary, each.groups)
        for each in payload.runs
    ]
    report = services.start_report(
        entries=entries,
        workspace=entries[0].run.workspace,
        by=user_of(request),
        language=common.language_of(payload.language).code,
        **payload.model_dump(exclude={"runs", "language"}),
    )
    return Status(202, _report(report))


@router.get("/reports/{report_id}", response=answers(200, ReportOut))
def report_detail(request: HttpRequest, report_id: UUID) -> Json:
    return _report(get_report(request, report_id))


@router.post("/reports/{report_id}/cancel", response=answers(200, ReportOut))
def report_cancel(request: HttpRequest, report_id: UUID) -> Json:
    report = get_report(request, report_id)
    services.cancel_report(report, by=user_of(request))
    return _report(report)


@router.get(
    "/reports/{report_id}/file",
    response=answers(200),
    openapi_extra=files(*(FORMATS[name].media_type.partition(";")[0] for name in REPORTS)),
)
def report_file(request: HttpRequest, report_id: UUID) -> HttpResponseBase:
    """It is 409 until the report is done."""
    return attachment(*services.fetch_report(get_report(request, report_id), by=user_of(request)))


@router.get("/workspaces/{workspace_id}/letterhead", response=answers(200, LetterheadOut))
def letterhead_detail(request: HttpRequest, workspace_id: UUID) -> Json:
    return _letterhead(Letterhead.of(common.workspace_of(request, workspace_id)))


@router.post("/workspaces/{workspace_id}/letterhead", response=answers(200, LetterheadOut))
def set_letterhead(
    request: HttpRequest,
    workspace_id: UUID,
    office: Form[str],
    logo: File[UploadedFile | None] = None,
    remove_logo: Form[bool] = False,
) -> Json:
    """Without `logo`, the one that is there stays."""
    letterhead = services.set_letterhead(
        workspace=common.workspace_of(request, workspace_id),
        by=user_of(request),
        office=office,
        logo=logo,
        remove_logo=remove_logo,
    )
    return _letterhead(letterhead)


def _report(report: Report) -> Json:
    return common.job(
        report, "title", "format", "language", "percent_done", "small_cells", "blanked"
    )


def _letterhead(letterhead: Letterhead) -> Json:
    return {"office": letterhead.office, "has_logo": bool(letterhead.logo)}
