"""Runs and their results."""

from typing import Literal
from uuid import UUID

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from demoweb.accounts.services import user_of
from demoweb.api import common
from demoweb.api.common import JobOut, Json, LanguageCode, Page, answers, files
from demoweb.api.results import ResultOut
from demoweb.bundles.services import download_bundle
from demoweb.pipeline.bundle import BUNDLE, BUNDLE_NOT_BLANKED
from demoweb.pipeline.running import Request
from demoweb.presenting.formats import FORMATS
from demoweb.runs.models import Run
from demoweb.runs.services import cancel_run, find_input, start_run
from demoweb.runs.views.downloads import export_of, send
from demoweb.runs.views.runs import get_run
from methods.core.problems import Refusal
from methods.core.registry import catalogue

router = Router()
Label = str | int | float


class ResultTable(common.Body):
    run: UUID
    table: str = Field(max_length=100)


Input = UUID | ResultTable


class RunIn(common.Body):
    method: str = Field(json_schema_extra={"enum": list(catalogue())})
    inputs: dict[str, Input | list[Input]] = Field(default_factory=dict)
    options: Json | None = Field(None, description="As `GET /methods` lists them.")
    by: list[str] | str | None = None
    where: dict[str, Label | list[Label]] | None = None
    title: str = Field("", max_length=200)
    workspace: UUID | None = None


class RequestOut(BaseModel):
    """It can be sent again as a new run, with or without changes."""

    method: str
    inputs: dict[str, list[Input]]
    options: Json
    by: list[str]
    where: dict[str, list[str]]
    title: str
    workspace: UUID


class RunOut(JobOut):
    method: str
    title: str
    groups: int
    groups_done: int
    groups_failed: int


class RunListing(common.Listing):
    status: common.JobStatus | None = None
    q: str = Field("", max_length=200, description="Words of the title, the method or the inputs.")


@router.get("/runs", response=answers(200, Page[RunOut]), exclude_none=True)
def list_runs(request: HttpRequest, listing: Query[RunListing]) -> Json:
    """The latest first."""
    runs = Run.objects.filter(**({"status": listing.status} if listing.status else {}))
    return common.listed(request, runs.matching(listing.q), listing, describe_run)


@router.post("/runs", response=answers(202, RunOut), exclude_none=True)
def create_run(request: HttpRequest, payload: RunIn) -> Status[Json]:
    """Queue a run. Ask for it until its status is done, failed or cancelled."""
    workspace = common.workspace_of(request, payload.workspace)
    inputs = [
        find_input(workspace, role, each)
        if isinstance(each, UUID)
        else find_input(workspace, role, each.run, each.table)
        for role, given in payload.inputs.items()
        for each in (given if isinstance(given, list) else [given])
    ]
    by = [payload.by] if isinstance(payload.by, str) else payload.by or []
    run = start_run(
        request=Request(payload.method, payload.options or {}, by, payload.where or {}),
        inputs=inputs,
        title=payload.title,
        workspace=workspace,
        by=user_of(request),
    )
    return Status(202, describe_run(run))


@router.get("/runs/{run_id}", response=answers(200, RunOut), exclude_none=True)
def run_detail(request: HttpRequest, run_id: UUID) -> Json:
    return describe_run(get_run(request, run_id))


@router.get("/runs/{run_id}/request", response=answers(200, RequestOut))
def run_request(request: HttpRequest, run_id: UUID) -> Json:
    run = get_run(request, run_id)
    inputs: dict[str, list[object]] = {}
    for each in run.inputs.all():
        given = each.dataset_id or {"run": each.source_run_id, "table": each.table}
        inputs.setdefault(each.role, []).append(given)
    asked = {key: getattr(run, key) for key in ("options", "by", "where", "title")}
    return {"method": run.method_id, "inputs": inputs, "workspace": run.workspace_id, **asked}


@router.post("/runs/{run_id}/cancel", response=answers(200, RunOut), exclude_none=True)
def run_cancel(request: HttpRequest, run_id: UUID) -> Json:
    run = get_run(request, run_id)
    cancel_run(run, by=user_of(request))
    return describe_run(run)


@router.get(
    "/runs/{run_id}/result",
    response=answers(200, ResultOut),
    openapi_extra=files(
        *(each.media_type.partition(";")[0] for name, each in FORMATS.items() if name != "json"),
        "application/zip",
    ),
)
def run_result(
    request: HttpRequest,
    run_id: UUID,
    format: str = "json",
    table: str | None = None,
    language: LanguageCode | None = None,
    group: int | None = None,
    small_cells: Literal["keep", "blank"] = "keep",
) -> HttpResponseBase:
    """The result, in any format of `demoweb run`. It is 409 until the run is done.

    The header `X-Small-Cells` counts the input counts below the workspace's minimum that the
    result shows unless they are blanked. `group` numbers the one whose working a workbook holds.
    """
    run, user, blank = get_run(request, run_id), user_of(request), small_cells == "blank"
    if format == BUNDLE:
        if blank:
            raise Refusal(BUNDLE_NOT_BLANKED())
        return download_bundle(run, common.language_of(language), by=user)
    export = export_of(run, format, common.language_of(language), table, group)
    response = send(run, export, by=user, blank=blank)
    response["X-Small-Cells"] = export.count_small_cells(run.workspace.minimum_count)
    return response


def describe_run(run: Run) -> Json:
    counts = ("groups", "groups_done", "groups_failed")
    return common.job(run, "title", *counts) | {"method": run.method_id}
