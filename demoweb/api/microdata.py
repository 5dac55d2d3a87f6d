"""Person records and their tabulations. The records themselves are never sent back."""

from datetime import datetime
from uuid import UUID

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from ninja import File, Form, Query, Router, Status, UploadedFile
from pydantic import Field

from demoweb.accounts.services import user_of
from demoweb.api import common
from demoweb.api.common import JobOut, Json, Listing, Message, OwnedOut, Page, answers
from demoweb.downloads import attachment
from demoweb.filters import page_language
from demoweb.microdata import services
from demoweb.microdata.models import Microdata, Tabulation
from demoweb.microdata.views import get_microdata, get_tabulation
from demoweb.tabulating import Recipe, open_records

router = Router()


class MicrodataBrief(OwnedOut):
    name: str
    size: int
    sha256: str
    deleted_at: datetime | None


class MicrodataOut(MicrodataBrief):
    columns: list[str] = Field(description="Empty once the records have been deleted.")


class TabulationIn(common.Body):
    microdata: UUID
    name: str = Field(min_length=1, max_length=200)
    recipe: Json = Field(description="As for `demoweb tabulate`.")


class TabulationOut(JobOut):
    name: str
    microdata: UUID
    records_read: int
    percent_read: int
    dataset: UUID | None = Field(description="The table, once it is done.")
    notes: list[Message]


@router.get("/microdata", response=answers(200, Page[MicrodataBrief]))
def list_microdata(request: HttpRequest, listing: Query[Listing]) -> Json:
    return common.listed(request, Microdata.objects, listing, _brief)


@router.post("/microdata", response=answers(201, MicrodataOut))
def upload_microdata(
    request: HttpRequest, file: File[UploadedFile], workspace: Form[UUID | None] = None
) -> Status[Json]:
    into = common.workspace_of(request, workspace)
    added = services.add_microdata(upload=file, workspace=into, by=user_of(request))
    return Status(201, _microdata(added))


@router.get("/microdata/{microdata_id}", response=answers(200, MicrodataOut))
def microdata_detail(request: HttpRequest, microdata_id: UUID) -> Json:
    return _microdata(get_microdata(request, microdata_id))


@router.delete("/microdata/{microdata_id}/records", response=answers(204))
def delete_records(request: HttpRequest, microdata_id: UUID) -> Status[None]:
    """At once and for good. Their tables stay."""
    services.delete_records(get_microdata(request, microdata_id), by=user_of(request))
    return Status(204, None)


@router.get("/tabulations", response=answers(200, Page[TabulationOut]))
def list_tabulations(request: HttpRequest, listing: Query[Listing]) -> Json:
    return common.listed(request, Tabulation.objects, listing, _tabulation)


@router.post("/tabulations", response=answers(202, TabulationOut))
def create_tabulation(request: HttpRequest, payload: TabulationIn) -> Status[Json]:
    tabulation = services.start_tabulation(
        microdata=get_microdata(request, payload.microdata),
        recipe=Recipe.parse(payload.recipe),
        name=payload.name,
        language=page_language().code,
        by=user_of(request),
    )
    return Status(202, _tabulation(tabulation))


@router.get("/tabulations/{tabulation_id}", response=answers(200, TabulationOut))
def tabulation_detail(request: HttpRequest, tabulation_id: UUID) -> Json:
    return _tabulation(get_tabulation(request, tabulation_id))


@router.get("/tabulations/{tabulation_id}/recipe", response=answers(200, Json))
def tabulation_recipe(request: HttpRequest, tabulation_id: UUID) -> HttpResponseBase:
    content = services.download_recipe(get_tabulation(request, tabulation_id), by=user_of(request))
    return attachment(content, "recipe.json", "application/json")


@router.post("/tabulations/{tabulation_id}/cancel", response=answers(200, TabulationOut))
def tabulation_cancel(request: HttpRequest, tabulation_id: UUID) -> Json:
    services.cancel_tabulation(get_tabulation(request, tabulation_id), by=user_of(request))
    return _tabulation(get_tabulation(request, tabulation_id))


def _brief(microdata: Microdata) -> Json:
    return common.owned(microdata, "name", "size", "sha256", "deleted_at")


def _microdata(microdata: Microdata) -> Json:
    if microdata.deleted_at:
        return _brief(microdata) | {"columns": []}
    with microdata.open() as file:
        return _brief(microdata) | {"columns": list(open_records(file).variables)}


def _tabulation(tabulation: Tabulation) -> Json:
    return common.job(tabulation, "name", "records_read", "percent_read") | {
        "microdata": tabulation.microdata_id,
        "dataset": tabulation.dataset_id,
        "notes": [note.worded(page_language()) for note in tabulation.notes],
    }
