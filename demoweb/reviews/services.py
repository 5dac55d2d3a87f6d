"""Submitting, discussing and approving a run."""

from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from demoweb.accounts.access import lock, require, require_account
from demoweb.accounts.audit import UNSTORABLE, record
from demoweb.accounts.models import Action, Role, User, Workspace
from demoweb.accounts.uses import with_sources
from demoweb.reviews.models import Approval, Comment, Submission
from demoweb.runs.models import NOT_DONE, Run, Status
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

NOT_SUBMITTED = Problem("not_submitted", N_("This run is not under review. Submit it first."))
ALREADY_SUBMITTED = Problem("already_submitted", N_("This run has been submitted already."))
ALREADY_APPROVED = Problem("already_approved", N_("This run has been approved, which is final."))
OWN_RUN = Problem(
    "own_run", N_("You made or submitted this run, so a colleague has to approve it.")
)
IN_BIN = Problem("in_bin", N_("“{name}” is in the bin. Restore it first."))
BAD_COMMENT = Problem("bad_comment", N_("Write a comment of 1 to {longest} characters."))
LONGEST_COMMENT = 5000


@dataclass(frozen=True)
class Review:
    submission: Submission | None
    approval: Approval | None
    comments: list[Comment]
    authors: set[int]
    """The ids of the users who may not approve."""


def review_of(run: Run) -> Review:
    submission = Submission.objects.filter(run=run).first()
    return Review(
        submission,
        Approval.objects.filter(run=run).first(),
        list(Comment.objects.filter(run=run).select_related("by")),
        {run.created_by_id, *([submission.by_id] if submission else [])},
    )


def waiting_in(workspace: Workspace) -> QuerySet[Submission]:
    runs = Run.objects.kept_in(workspace).exclude(pk__in=Approval.objects.values("run"))
    return Submission.objects.filter(run__in=runs).select_related("run", "by").order_by("at")


def approved_in(workspace: Workspace) -> QuerySet[Approval]:
    approvals = Approval.objects.filter(run__in=Run.objects.kept_in(workspace))
    return approvals.select_related("run", "by").order_by("-at")


@transaction.atomic
def submit(run: Run, *, by: User) -> None:
    require_account(by)
    if _undecided(run, by).submission:
        raise Refusal(ALREADY_SUBMITTED())
    if run.status != Status.DONE:
        raise Refusal(NOT_DONE(status=run.status))
    Submission.objects.create(run=run, by=by)
    record(Action.SUBMIT, by=by, workspace=run.workspace, subject=run)


@transaction.atomic
def withdraw(run: Run, *, by: User) -> None:
    """By those who submitted it, or by a colleague who sends it back. The comments stay."""
    if not (submission := _undecided(run, by).submission):
        raise Refusal(NOT_SUBMITTED())
    submission.delete()
    record(Action.WITHDRAW, by=by, workspace=run.workspace, subject=run)


@transaction.atomic
def comment(run: Run, text: str, *, by: User) -> Comment:
    require(by, run.workspace, Role.ANALYST)
    text = text.replace("\r\n", "\n").strip()
    if not 0 < len(text) <= LONGEST_COMMENT or UNSTORABLE.search(text):
        raise Refusal(BAD_COMMENT(longest=LONGEST_COMMENT))
    record(Action.COMMENT, by=by, workspace=run.workspace, subject=run)
    return Comment.objects.create(run=run, by=by, text=text)


@transaction.atomic
def approve(run: Run, *, by: User) -> None:
    review = _undecided(run, by)
    if not review.submission:
        raise Refusal(NOT_SUBMITTED())
    if by.pk in review.authors:
        raise Refusal(OWN_RUN())
    Approval.objects.create(run=run, by=by)
    record(Action.APPROVE, by=by, workspace=run.workspace, subject=run, sha256=run.result_sha256)


STEPS = {"submit": submit, "withdraw": withdraw, "approve": approve}


def _undecided(run: Run, by: User) -> Review:
    """The review as it stands once no one else is deleting or approving in the workspace."""
    lock(run.workspace)
    require(by, run.workspace, Role.ANALYST)
    run.refresh_from_db()
    for each in with_sources(run):
        if each.binned_at:
            raise Refusal(IN_BIN(name=str(each)))
    review = review_of(run)
    if review.approval:
        raise Refusal(ALREADY_APPROVED())
    return review
