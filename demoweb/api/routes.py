"""Version 1 of the API."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import File, Form, NinjaAPI, Status, UploadedFile
from ninja.security import HttpBearer

from demoweb.accounts.models import User, Workspace
from demoweb.accounts.services import own_workspace, user_of, user_with_token
from demoweb.api import schemas
from demoweb.api.errors import word_errors
from demoweb.datasets.models import Dataset
from demoweb.datasets.services import add_dataset, content_of
from demoweb.datasets.views import get_dataset
from demoweb.downloads import attachment
from demoweb.filters import page_language
from demoweb.languages import get_language
from demoweb.pipeline.running import Request
from demoweb.presenting.catalogue import describe
from demoweb.presenting.formats import export
from demoweb.reading import Recipe
from demoweb.runs.models import Run
from demoweb.runs.services import cancel_run, find_input, start_run
from demoweb.runs.views.downloads import result_file
from demoweb.runs.views.runs import get_run
from methods.core.registry import catalogue


class TokenAuth(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := user_with_token(token):
            request.user = user
        return user


api = NinjaAPI(title="Demoweb", version="1", auth=TokenAuth(), docs_url=None, urls_namespace="api")
word_errors(api)
ERRORS = {frozenset({400, 401, 403, 404, 409, 422}): schemas.Message}


@api.get("/methods", response={200: list[dict[str, Any]], **ERRORS})
def list_methods(request: HttpRequest) -> list[dict[str, Any]]:
    """Every method, with its inputs, options and outputs."""
    return [describe(method, page_language()) for method in catalogue().values()]


@api.post(
    "/datasets",
    response={
        201: schemas.DatasetOut,
        frozenset({400, 401, 403, 404}): schemas.Message,
        422: schemas.UnusableDataset,
    },
)
def upload_dataset(
    request: HttpRequest,
    file: File[UploadedFile],
    sheet: Form[str | None] = None,
    recipe: Form[str | None] = None,
    workspace: Form[UUID | None] = None,
) -> Status[dict[str, Any]]:
    """Add a table. The id names one version, which never changes."""
    attached = request.FILES.getlist("recipe")
    given = Recipe.parse(content_of(attached[0]) if attached else recipe or {})
    dataset = add_dataset(
        name=file.name or "?",
        content=content_of(file),
        recipe=replace(given, sheet=Recipe.parse({"sheet": sheet or given.sheet}).sheet),
        workspace=_workspace(request, workspace),
        by=user_of(request),
    )
    if dataset.fault:
        reason = dataset.fault.worded(page_language())
        return Status(422, {**reason, "id": dataset.pk, "questions": _questions(dataset)})
    return Status(201, _dataset(dataset))


@api.get("/datasets/{dataset_id}", response={200: schemas.DatasetOut, **ERRORS})
def dataset_detail(request: HttpRequest, dataset_id: UUID) -> dict[str, Any]:
    return _dataset(get_dataset(request, dataset_id))


@api.get("/datasets/{dataset_id}/original", response={200: None, **ERRORS})
def dataset_original(request: HttpRequest, dataset_id: UUID) -> HttpResponseBase:
    """The bytes as they were uploaded."""
    dataset = get_dataset(request, dataset_id)
    return attachment(dataset.original_bytes(), dataset.name)


@api.post("/runs", response={202: schemas.RunOut, **ERRORS}, exclude_none=True)
def create_run(request: HttpRequest, payload: schemas.RunIn) -> Status[dict[str, Any]]:
    """Queue a run. Ask for it until its status is done, failed or cancelled."""
    workspace = _workspace(request, payload.workspace)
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
    return Status(202, _run(run))


@api.get("/runs/{run_id}", response={200: schemas.RunOut, **ERRORS}, exclude_none=True)
def run_detail(request: HttpRequest, run_id: UUID) -> dict[str, Any]:
    return _run(get_run(request, run_id))


@api.post("/runs/{run_id}/cancel", response={200: schemas.RunOut, **ERRORS}, exclude_none=True)
def run_cancel(request: HttpRequest, run_id: UUID) -> dict[str, Any]:
    run = get_run(request, run_id)
    cancel_run(run, by=user_of(request))
    return _run(run)


@api.get("/runs/{run_id}/result", response={200: dict[str, Any], **ERRORS})
def run_result(
    request: HttpRequest,
    run_id: UUID,
    format: str = "json",
    table: str | None = None,
    language: schemas.LanguageCode | None = None,
) -> HttpResponseBase:
    """The result, in any format of `demoweb run`. It is 409 until the run is done."""
    run = get_run(request, run_id)
    words = get_language(language) if language else page_language()
    return result_file(run, format, table, export(run.evidence(), format, words, table))


def _workspace(request: HttpRequest, workspace_id: UUID | None) -> Workspace:
    if workspace_id is None:
        return own_workspace(user_of(request))
    return get_object_or_404(user_of(request).workspaces, pk=workspace_id)


def _dataset(dataset: Dataset) -> dict[str, Any]:
    language, notes = page_language(), dataset.table.notes if dataset.table else []
    return {
        **{key: getattr(dataset, key) for key in ("id", "name", "version", "sha256")},
        "rows": dataset.outline.rows,
        "notes": [note.worded(language) for note in notes],
        "problems": [problem.worded(language) for problem in dataset.problems()],
        "questions": _questions(dataset),
    }


def _questions(dataset: Dataset) -> list[dict[str, Any]]:
    language = page_language()
    return [
        {
            **finding.worded(language),
            "answers": [{"label": each.text(language), "recipe": each.patch} for each in answers],
        }
        for finding, answers in dataset.questions
    ]


def _run(run: Run) -> dict[str, Any]:
    keys = ("id", "status", "groups", "groups_done", "groups_failed")
    return {
        **{key: getattr(run, key) for key in keys},
        "method": run.method_id,
        "error": run.error and run.error.worded(page_language()),
    }
