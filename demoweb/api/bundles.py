"""Importing bundles. A run's own bundle is one of the formats of its result."""

from uuid import UUID

from django.http import HttpRequest
from ninja import File, Form, Query, Router, Status, UploadedFile
from pydantic import BaseModel, Field

from demoweb.accounts.services import user_of
from demoweb.api import common
from demoweb.api.common import JobOut, Json, Listing, Message, Page, answers
from demoweb.bundles.models import BundleImport, ImportedRun
from demoweb.bundles.services import start_import
from demoweb.bundles.views import get_import
from demoweb.filters import page_language

router = Router()


class ImportedRunOut(BaseModel):
    run: UUID | None = Field(description="As computed here; null once it has been deleted.")
    compared: int
    differing: int
    differences: list[Message] = Field(description="The first of them.")
    notes: list[Message]


class ImportBrief(JobOut):
    name: str
    sha256: str
    runs_in_all: int


class ImportOut(ImportBrief):
    runs: list[ImportedRunOut]


@router.get("/bundles", response=answers(200, Page[ImportBrief]))
def list_bundles(request: HttpRequest, listing: Query[Listing]) -> Json:
    return common.listed(request, BundleImport.objects, listing, _brief)


@router.post("/bundles", response=answers(202, ImportBrief))
def import_bundle(
    request: HttpRequest, file: File[UploadedFile], workspace: Form[UUID | None] = None
) -> Status[Json]:
    into = common.workspace_of(request, workspace)
    return Status(202, _brief(start_import(upload=file, workspace=into, by=user_of(request))))


@router.get("/bundles/{bundle_id}", response=answers(200, ImportOut))
def bundle_detail(request: HttpRequest, bundle_id: UUID) -> Json:
    job = get_import(request, bundle_id)
    return _brief(job) | {"runs": [_imported(each) for each in job.runs.select_related("run")]}


def _brief(job: BundleImport) -> Json:
    return common.job(job, "name", "sha256", "runs_in_all")


def _imported(imported: ImportedRun) -> Json:
    verdict, language = imported.verdict, page_language()
    return {
        "run": imported.kept_run and imported.run_id,
        "compared": verdict.compared,
        "differing": verdict.differing,
        "differences": [each.worded(language) for each in verdict.differences],
        "notes": [each.worded(language) for each in verdict.notes],
    }
