"""The review of runs, and the bin."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.http import HttpRequest
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from demoweb.accounts import bin as the_bin
from demoweb.accounts.access import require
from demoweb.accounts.models import Owned, Role
from demoweb.accounts.services import user_of
from demoweb.api import common
from demoweb.api.common import Json, Listing, Page, answers
from demoweb.reviews import services
from demoweb.reviews.bin_views import get_thing
from demoweb.runs.models import Run
from demoweb.runs.views.runs import get_run

router = Router()


class Deed(BaseModel):
    run: UUID
    by: str
    at: datetime


class CommentIn(common.Body):
    text: str


class CommentOut(Deed):
    text: str


class ReviewIn(common.Body):
    step: Literal["submit", "withdraw", "approve"]


class ReviewOut(BaseModel):
    submission: Deed | None
    approval: Deed | None
    comments: list[CommentOut]


class ReviewListing(Listing):
    state: Literal["waiting", "approved"] = "waiting"


class ThingOut(BaseModel):
    kind: str
    id: UUID
    name: str


class BinIn(common.Body):
    along: list[UUID] = Field([], description="What uses it, and may go to the bin with it.")


@router.get("/reviews", response=answers(200, Page[Deed]))
def list_reviews(request: HttpRequest, listing: Query[ReviewListing]) -> Json:
    """The submissions that wait, or the approvals."""
    found = services.waiting_in if listing.state == "waiting" else services.approved_in
    return common.page_of(found(common.workspace_of(request, listing.workspace)), listing, _deed)


@router.get("/runs/{run_id}/review", response=answers(200, ReviewOut))
def review_detail(request: HttpRequest, run_id: UUID) -> Json:
    return _review(get_run(request, run_id))


@router.post("/runs/{run_id}/review", response=answers(200, ReviewOut))
def take_review_step(request: HttpRequest, run_id: UUID, payload: ReviewIn) -> Json:
    """Approval is final, and must be a colleague's."""
    run = get_run(request, run_id)
    services.STEPS[payload.step](run, by=user_of(request))
    return _review(run)


@router.post("/runs/{run_id}/comments", response=answers(201, CommentOut))
def add_comment(request: HttpRequest, run_id: UUID, payload: CommentIn) -> Status[Json]:
    comment = services.comment(get_run(request, run_id), payload.text, by=user_of(request))
    return Status(201, _deed(comment) | {"text": comment.text})


@router.get("/bin", response=answers(200, Page[ThingOut]))
def list_bin(request: HttpRequest, listing: Query[Listing]) -> Json:
    workspace = common.workspace_of(request, listing.workspace)
    require(user_of(request), workspace, Role.ANALYST)
    return common.page_of(the_bin.contents(workspace), listing, _thing)


@router.get("/bin/{kind}/{thing_id}/along", response=answers(200, list[ThingOut]))
def goes_to_bin(request: HttpRequest, kind: str, thing_id: UUID) -> list[Json]:
    """All that would go to the bin with it."""
    thing = get_thing(request, kind, thing_id, binned=False)
    require(user_of(request), thing.workspace, Role.ANALYST)
    return [_thing(each) for each in the_bin.goes_to_bin(thing)]


@router.post("/bin/{kind}/{thing_id}", response=answers(200, list[ThingOut]))
def put_in_bin(request: HttpRequest, kind: str, thing_id: UUID, payload: BinIn) -> list[Json]:
    """`kind` is `dataset`, `run`, `report`, `savedrecipe`, `tabulation` or `bundleimport`."""
    thing = get_thing(request, kind, thing_id, binned=False)
    gone = the_bin.put_in_bin(thing, by=user_of(request), along=payload.along)
    return [_thing(each) for each in gone]


@router.post("/bin/{kind}/{thing_id}/restore", response=answers(200, list[ThingOut]))
def restore_from_bin(request: HttpRequest, kind: str, thing_id: UUID) -> list[Json]:
    thing = get_thing(request, kind, thing_id, binned=True)
    return [_thing(each) for each in the_bin.restore(thing, by=user_of(request))]


@router.post("/bin/{kind}/{thing_id}/purge", response=answers(200, list[ThingOut]))
def purge_from_bin(request: HttpRequest, kind: str, thing_id: UUID) -> list[Json]:
    """Delete it for good, with all in the bin that uses it."""
    thing = get_thing(request, kind, thing_id, binned=True)
    return [_thing(each) for each in the_bin.purge(thing, by=user_of(request))]


def _deed(deed: Any) -> Json:
    return {"run": deed.run_id, "by": deed.by.username, "at": deed.at}


def _review(run: Run) -> Json:
    review = services.review_of(run)
    return {
        "submission": review.submission and _deed(review.submission),
        "approval": review.approval and _deed(review.approval),
        "comments": [_deed(each) | {"text": each.text} for each in review.comments],
    }


def _thing(thing: Owned) -> Json:
    return {"kind": thing._meta.model_name, "id": thing.pk, "name": str(thing)}
