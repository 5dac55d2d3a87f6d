"""What the API's routes share: bodies, paging, and the workspace that a request means."""

import json
from collections.abc import Callable
from datetime import datetime
from typing import Annotated, Any, Generic, Literal, Self, TypeVar
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from pydantic import BaseModel, ConfigDict, Field, model_validator

from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Owned, Workspace
from demoweb.accounts.services import own_workspace, user_of
from demoweb.filters import page_language
from demoweb.languages import get_language
from methods.core.language import LANGUAGES, Language

ERRORS = frozenset({400, 401, 403, 404, 409, 413, 422, 429, 503, 507})
Json = dict[str, Any]
ItemT = TypeVar("ItemT")
LanguageCode = Annotated[str, Field(pattern=f"^({'|'.join(LANGUAGES)})$")]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="after")
    def holds_only_storable_text(self) -> Self:
        text = json.dumps(self.model_dump(), default=str, ensure_ascii=False)
        if "\\u0000" in text or text != text.encode(errors="replace").decode():
            raise ValueError("text must be valid Unicode, without NUL")
        return self


class Message(BaseModel):
    code: str
    message: str


class OwnedOut(BaseModel):
    id: UUID
    workspace: UUID
    created_by: str
    created_at: datetime


JobStatus = Literal["queued", "running", "done", "failed", "cancelled"]


class JobOut(OwnedOut):
    status: JobStatus
    error: Message | None = None


class Paging(BaseModel):
    limit: int = Field(100, ge=1, le=1000)
    offset: int = Field(0, ge=0, le=10**9)


class Listing(Paging):
    workspace: UUID | None = Field(None, description="By default, your own.")


class Page(BaseModel, Generic[ItemT]):
    count: int = Field(description="Of all the items, not only those of this page.")
    items: list[ItemT]


def answers(status: int, schema: Any = None) -> dict[Any, Any]:
    """A route's answer, and the errors that any route may give."""
    return {status: schema, ERRORS: Message}


def files(*media_types: str) -> Json:
    """For `openapi_extra`: the route answers with a file."""
    binary = {"schema": {"type": "string", "format": "binary"}}
    return {"responses": {200: {"content": dict.fromkeys(media_types, binary)}}}


def page_of(things: Any, paging: Paging, describe: Callable[[Any], Json]) -> Json:
    """Of a list or a query set."""
    count = things.count() if isinstance(things, QuerySet) else len(things)
    shown = things[paging.offset : paging.offset + paging.limit]
    return {"count": count, "items": [describe(each) for each in shown]}


def listed(
    request: HttpRequest, things: Any, listing: Listing, describe: Callable[[Any], Json]
) -> Json:
    """A page of what a workspace keeps of `things`, an `OwnedQuerySet` or its manager."""
    kept = things.kept_in(workspace_of(request, listing.workspace)).select_related("created_by")
    kept = kept.order_by(*kept.query.order_by or kept.model._meta.ordering, "pk")  # ties too
    return page_of(kept, listing, describe)


def workspace_of(request: HttpRequest, workspace_id: UUID | None) -> Workspace:
    if workspace_id is None:
        return own_workspace(user_of(request))
    return get_object_or_404(user_of(request).workspaces, pk=workspace_id)


def language_of(code: str | None) -> Language:
    return get_language(code) if code else page_language()


def record_reading(request: HttpRequest, thing: Owned, **details: object) -> None:
    """Figures that leave through the API are downloads, even a page at a time."""
    record(
        Action.DOWNLOAD, by=user_of(request), workspace=thing.workspace, subject=thing, **details
    )


def owned(thing: Owned, *attributes: str) -> Json:
    return {
        "id": thing.pk,
        "workspace": thing.workspace_id,
        "created_by": thing.created_by.username,
        "created_at": thing.created_at,
        **{name: getattr(thing, name) for name in attributes},
    }


def job(thing: Any, *attributes: str) -> Json:
    error = thing.error and thing.error.worded(page_language())
    return owned(thing, "status", *attributes) | {"error": error}
