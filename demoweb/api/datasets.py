"""Datasets, their versions and their recipes."""

from dataclasses import replace
from uuid import UUID

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from ninja import File, Form, Query, Router, Status, UploadedFile
from pydantic import BaseModel, Field

from demoweb.accounts.services import user_of
from demoweb.api import common
from demoweb.api.common import Json, Listing, Message, OwnedOut, Page, Paging, answers, files
from demoweb.datasets import services
from demoweb.datasets.models import Dataset, SavedRecipe
from demoweb.datasets.recipe_views import get_recipe
from demoweb.datasets.views import get_dataset
from demoweb.downloads import attachment
from demoweb.filters import page_language
from demoweb.presenting.as_json import plain_cells, records
from demoweb.reading import Recipe

router = Router()


class AnswerOut(BaseModel):
    label: str
    recipe: Json = Field(description="To be merged into the recipe of a new upload or version.")


class QuestionOut(Message):
    answers: list[AnswerOut]


class DatasetBrief(OwnedOut):
    name: str
    version: int
    sha256: str
    rows: int


class DatasetOut(DatasetBrief):
    notes: list[Message]
    problems: list[Message] = Field(description="Cells that will spoil their group in a run.")
    questions: list[QuestionOut]
    sheets: list[str]


class UnusableDataset(Message):
    id: UUID | None = Field(None, description="The upload, if it was kept to be corrected.")
    questions: list[QuestionOut] = Field([], description="What only you can settle.")


class RecipeIn(common.Body):
    dataset: UUID
    name: str = Field(min_length=1, max_length=200)


class RecipeOut(OwnedOut):
    name: str


ADDED = {201: DatasetOut, 422: UnusableDataset, common.ERRORS - {422}: Message}


@router.get("/datasets", response=answers(200, Page[DatasetBrief]))
def list_datasets(request: HttpRequest, listing: Query[Listing]) -> Json:
    """The newest version of each, the latest first."""
    return common.listed(request, Dataset.objects.current(), listing, _brief)


@router.post("/datasets", response=ADDED)
def upload_dataset(
    request: HttpRequest,
    file: File[UploadedFile],
    sheet: Form[str | None] = None,
    recipe: Form[str | None] = None,
    workspace: Form[UUID | None] = None,
) -> Status[Json]:
    """Add a table. The id names one version, which never changes."""
    return _added(
        services.upload_dataset(
            name=file.name or "?",
            content=services.content_of(file),
            recipe=_recipe(request, recipe, sheet),
            workspace=common.workspace_of(request, workspace),
            by=user_of(request),
        )
    )


@router.get("/datasets/{dataset_id}", response=answers(200, DatasetOut))
def dataset_detail(request: HttpRequest, dataset_id: UUID) -> Json:
    return _dataset(get_dataset(request, dataset_id))


@router.get("/datasets/{dataset_id}/rows", response=answers(200, Page[Json]))
def dataset_rows(request: HttpRequest, dataset_id: UUID, paging: Query[Paging]) -> Json:
    """The tidy table. It is refused while the dataset cannot be used."""
    dataset = get_dataset(request, dataset_id)
    frame = dataset.supply("").source.frame
    shown = frame.iloc[paging.offset : paging.offset + paging.limit]
    common.record_reading(request, dataset, format="rows", offset=paging.offset, rows=len(shown))
    columns = {str(name): plain_cells(cells.to_numpy()) for name, cells in shown.items()}
    return {"count": len(frame), "items": records(columns)}


@router.get(
    "/datasets/{dataset_id}/original",
    response=answers(200),
    openapi_extra=files("application/octet-stream"),
)
def dataset_original(request: HttpRequest, dataset_id: UUID) -> HttpResponseBase:
    """The bytes as they were uploaded."""
    dataset = get_dataset(request, dataset_id)
    return attachment(services.download_original(dataset, by=user_of(request)), dataset.name)


@router.get("/datasets/{dataset_id}/recipe", response=answers(200, Json))
def dataset_recipe(request: HttpRequest, dataset_id: UUID, whole: bool = False) -> HttpResponseBase:
    """Without the entries that are true of this file alone, unless the `whole` is asked for."""
    return _as_file(request, get_dataset(request, dataset_id), whole=whole)


@router.get("/datasets/{dataset_id}/versions", response=answers(200, Page[DatasetBrief]))
def list_versions(request: HttpRequest, dataset_id: UUID, paging: Query[Paging]) -> Json:
    versions = get_dataset(request, dataset_id).versions().select_related("created_by")
    return common.page_of(versions, paging, _brief)


@router.post("/datasets/{dataset_id}/versions", response=ADDED)
def add_version(
    request: HttpRequest,
    dataset_id: UUID,
    file: File[UploadedFile | None] = None,
    sheet: Form[str | None] = None,
    recipe: Form[str | None] = None,
) -> Status[Json]:
    """The same bytes, or those of `file`, read by this recipe in place of the earlier one."""
    return _added(
        services.correct_dataset(
            previous=get_dataset(request, dataset_id),
            recipe=_recipe(request, recipe, sheet),
            content=services.content_of(file) if file else None,
            name=file.name if file else None,
            by=user_of(request),
        )
    )


@router.get("/recipes", response=answers(200, Page[RecipeOut]))
def list_recipes(request: HttpRequest, listing: Query[Listing]) -> Json:
    return common.listed(request, SavedRecipe.objects, listing, lambda r: common.owned(r, "name"))


@router.post("/recipes", response=answers(201, RecipeOut))
def save_recipe(request: HttpRequest, payload: RecipeIn) -> Status[Json]:
    """Keep a dataset's recipe under a name."""
    dataset = get_dataset(request, payload.dataset)
    saved = services.save_recipe(dataset=dataset, name=payload.name, by=user_of(request))
    return Status(201, common.owned(saved, "name"))


@router.get("/recipes/{recipe_id}", response=answers(200, Json))
def saved_recipe(request: HttpRequest, recipe_id: UUID) -> HttpResponseBase:
    """As it can be sent with another file."""
    return _as_file(request, get_recipe(request, recipe_id))


def _as_file(
    request: HttpRequest, of: Dataset | SavedRecipe, *, whole: bool = False
) -> HttpResponseBase:
    content = services.download_recipe(of, by=user_of(request), whole=whole)
    return attachment(content, "recipe.json", "application/json")


def _recipe(request: HttpRequest, text: str | None, sheet: str | None) -> Recipe:
    attached = request.FILES.getlist("recipe")
    given = Recipe.parse(services.content_of(attached[0]) if attached else text or {})
    return replace(given, sheet=Recipe.parse({"sheet": sheet or given.sheet}).sheet)


def _added(dataset: Dataset) -> Status[Json]:
    if dataset.fault:
        reason = dataset.fault.worded(page_language())
        return Status(422, {**reason, "id": dataset.pk, "questions": _questions(dataset)})
    return Status(201, _dataset(dataset))


def _brief(dataset: Dataset) -> Json:
    return common.owned(dataset, "name", "version", "sha256") | {"rows": dataset.outline.rows}


def _dataset(dataset: Dataset) -> Json:
    language, notes = page_language(), dataset.table.notes if dataset.table else []
    return _brief(dataset) | {
        "notes": [note.worded(language) for note in notes],
        "problems": [problem.worded(language) for problem in dataset.problems()],
        "questions": _questions(dataset),
        "sheets": list(dataset.table.sheets if dataset.table else dataset.sheets),
    }


def _questions(dataset: Dataset) -> list[Json]:
    language = page_language()
    return [
        {
            **finding.worded(language),
            "answers": [{"label": each.text(language), "recipe": each.patch} for each in offered],
        }
        for finding, offered in dataset.questions
    ]
