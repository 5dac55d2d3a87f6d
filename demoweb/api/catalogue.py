"""The methods, their blank tables and their examples."""

from typing import Literal
from uuid import UUID

from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from ninja import Router, Status

from demoweb.accounts.services import user_of
from demoweb.api.common import Json, answers, files, workspace_of
from demoweb.api.runs import RunOut, describe_run
from demoweb.downloads import attachment
from demoweb.filters import page_language, worded
from demoweb.presenting.blank import blank_csv, blank_workbook
from demoweb.presenting.catalogue import describe
from demoweb.presenting.formats import FORMATS
from demoweb.runs.services import start_example
from demoweb.runs.views.methods import get_method_or_404
from methods.core.registry import catalogue

router = Router()


@router.get("/methods", response=answers(200, list[Json]))
def list_methods(request: HttpRequest) -> list[Json]:
    """Every method, with its inputs, options and outputs."""
    return [describe(method, page_language()) for method in catalogue().values()]


@router.get("/methods/{method_id}", response=answers(200, Json))
def method_detail(request: HttpRequest, method_id: str) -> Json:
    return describe(get_method_or_404(method_id), page_language())


@router.get(
    "/methods/{method_id}/blank/{role}",
    response=answers(200),
    openapi_extra=files("text/csv", FORMATS["xlsx"].media_type),
)
def blank_table(
    request: HttpRequest, method_id: str, role: str, format: Literal["csv", "xlsx"] = "csv"
) -> HttpResponseBase:
    """A table to fill in for one of the method's inputs."""
    if (spec := get_method_or_404(method_id).inputs.get(role)) is None:
        raise Http404
    content = blank_csv(spec) if format == "csv" else blank_workbook(spec, page_language())
    return attachment(content, f"{method_id}-{role}.{format}", FORMATS[format].media_type)


@router.post("/methods/{method_id}/example", response=answers(202, RunOut), exclude_none=True)
def run_example(
    request: HttpRequest, method_id: str, workspace: UUID | None = None
) -> Status[Json]:
    method = get_method_or_404(method_id)
    run = start_example(
        method=method,
        title=worded(method.example.title),
        workspace=workspace_of(request, workspace),
        by=user_of(request),
    )
    return Status(202, describe_run(run))
