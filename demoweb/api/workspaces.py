"""Workspaces, their members and invitations, and their audit log."""

from datetime import datetime
from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from demoweb.accounts import invitations, workspaces
from demoweb.accounts.access import require, role_of
from demoweb.accounts.audit import entries_of
from demoweb.accounts.models import Role, Workspace
from demoweb.accounts.services import user_of
from demoweb.api import common
from demoweb.api.common import Json, Page, Paging, answers

router = Router()
ONE = "/workspaces/{workspace_id}"


class WorkspaceIn(common.Body):
    name: str


class WorkspaceChange(common.Body):
    name: str | None = None
    minimum_count: int | None = None


class WorkspaceOut(BaseModel):
    id: UUID
    name: str
    minimum_count: int
    role: Role = Field(description="Yours.")


class RoleIn(common.Body):
    role: Role


class MemberOut(BaseModel):
    id: int
    name: str
    role: Role


class InvitationIn(RoleIn):
    invitee: str = Field(description="A name, or a mail address to send the link to.")


class InvitationOut(BaseModel):
    id: UUID
    invitee: str
    role: Role
    created_at: datetime


class LinkOut(BaseModel):
    link: str = Field(description="It is shown only now.")
    mailed: bool


class EntryOut(BaseModel):
    id: int
    at: datetime
    action: str
    actor: str
    subject_kind: str
    subject_id: str
    subject_name: str
    details: Json


@router.get("/workspaces", response=answers(200, Page[WorkspaceOut]))
def list_workspaces(request: HttpRequest, paging: Query[Paging]) -> Json:
    memberships = workspaces.memberships_of(user_of(request))
    return common.page_of(memberships, paging, lambda each: _workspace(each.workspace, each.role))


@router.post("/workspaces", response=answers(201, WorkspaceOut))
def create_workspace(request: HttpRequest, payload: WorkspaceIn) -> Status[Json]:
    workspace = workspaces.create_workspace(name=payload.name, by=user_of(request))
    return Status(201, _workspace(workspace, Role.ADMIN))


@router.get(ONE, response=answers(200, WorkspaceOut))
def workspace_detail(request: HttpRequest, workspace_id: UUID) -> Json:
    workspace = common.workspace_of(request, workspace_id)
    return _workspace(workspace, role_of(user_of(request), workspace))


@router.patch(ONE, response=answers(200, WorkspaceOut))
def change_workspace(request: HttpRequest, workspace_id: UUID, payload: WorkspaceChange) -> Json:
    workspace = common.workspace_of(request, workspace_id)
    settings = {"name": workspace.name, "minimum_count": workspace.minimum_count}
    changed: Json = settings | payload.model_dump(exclude_none=True)
    workspaces.change_workspace(workspace, **changed, by=user_of(request))
    return _workspace(workspace, Role.ADMIN)


@router.get(f"{ONE}/members", response=answers(200, Page[MemberOut]))
def list_members(request: HttpRequest, workspace_id: UUID, paging: Query[Paging]) -> Json:
    members = workspaces.members_of(common.workspace_of(request, workspace_id))
    return common.page_of(
        members, paging, lambda m: {"id": m.user_id, "name": m.user.username, "role": m.role}
    )


@router.put(ONE + "/members/{user_id}", response=answers(204))
def set_role(
    request: HttpRequest, workspace_id: UUID, user_id: int, payload: RoleIn
) -> Status[None]:
    return _set_role(request, workspace_id, user_id, payload.role)


@router.delete(ONE + "/members/{user_id}", response=answers(204))
def remove_member(request: HttpRequest, workspace_id: UUID, user_id: int) -> Status[None]:
    """Anyone may remove themselves."""
    return _set_role(request, workspace_id, user_id, None)


@router.get(f"{ONE}/invitations", response=answers(200, Page[InvitationOut]))
def list_invitations(request: HttpRequest, workspace_id: UUID, paging: Query[Paging]) -> Json:
    workspace = common.workspace_of(request, workspace_id)
    require(user_of(request), workspace, Role.ADMIN)
    return common.page_of(invitations.pending().filter(workspace=workspace), paging, vars)


@router.post(f"{ONE}/invitations", response=answers(201, LinkOut))
def invite(request: HttpRequest, workspace_id: UUID, payload: InvitationIn) -> Status[Json]:
    workspace = common.workspace_of(request, workspace_id)
    path, mailed = invitations.invite(workspace, **payload.model_dump(), by=user_of(request))
    return Status(201, {"link": request.build_absolute_uri(path), "mailed": mailed})


@router.delete(ONE + "/invitations/{invitation_id}", response=answers(204))
def revoke_invitation(
    request: HttpRequest, workspace_id: UUID, invitation_id: UUID
) -> Status[None]:
    pending = invitations.pending().filter(workspace=common.workspace_of(request, workspace_id))
    invitations.revoke(get_object_or_404(pending, pk=invitation_id), by=user_of(request))
    return Status(204, None)


@router.get(f"{ONE}/audit", response=answers(200, Page[EntryOut]))
def list_audit_entries(request: HttpRequest, workspace_id: UUID, paging: Query[Paging]) -> Json:
    """The latest first."""
    entries = entries_of(common.workspace_of(request, workspace_id), by=user_of(request))
    return common.page_of(entries, paging, vars)


def _set_role(
    request: HttpRequest, workspace_id: UUID, user_id: int, role: Role | None
) -> Status[None]:
    workspace = common.workspace_of(request, workspace_id)
    member = get_object_or_404(workspace.members, pk=user_id)
    workspaces.set_role(workspace, member, role, by=user_of(request))
    return Status(204, None)


def _workspace(workspace: Workspace, role: str | None) -> Json:
    return vars(workspace) | {"role": role}
