"""The user's workspaces, and each one's members and settings."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from demoweb.accounts import invitations, workspaces
from demoweb.accounts.access import require, switch_workspace
from demoweb.accounts.forms import SettingsForm, WorkspaceForm
from demoweb.accounts.models import Role, Workspace
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import next_url, page_with_form, posted, telling


def get_workspace(request: HttpRequest, workspace_id: UUID) -> Workspace:
    return get_object_or_404(user_of(request).workspaces, pk=workspace_id)


@login_required
@page_with_form
def index(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), WorkspaceForm(posted(request))
    if form.is_valid():
        with telling(request):
            workspace = workspaces.create_workspace(name=form.cleaned_data["name"], by=user)
            switch_workspace(request, workspace)
            return redirect("accounts:workspace", workspace.pk)
    context = {"form": form, "memberships": workspaces.memberships_of(user)}
    return render(request, "accounts/workspaces.html", context)


@login_required
@require_POST
def switch(request: HttpRequest, workspace_id: UUID) -> HttpResponse:
    switch_workspace(request, get_workspace(request, workspace_id))
    return redirect(next_url(request))


@login_required
@page_with_form
def detail(request: HttpRequest, workspace_id: UUID) -> HttpResponse:
    workspace, user = get_workspace(request, workspace_id), user_of(request)
    form = SettingsForm(posted(request), initial=vars(workspace))
    if form.is_bound:
        require(user, workspace, Role.ADMIN)
    if form.is_valid():
        with telling(request, _("The changes were saved.")):
            workspaces.change_workspace(workspace, **form.cleaned_data, by=user)
        return redirect("accounts:workspace", workspace.pk)
    context = {
        "workspace": workspace,
        "form": form,
        "members": workspaces.members_of(workspace),
        "roles": Role.choices,
        "invitations": invitations.pending().filter(workspace=workspace),
    }
    return render(request, "accounts/workspace.html", context)


@login_required
@require_POST
def member(request: HttpRequest, workspace_id: UUID, user_id: int) -> HttpResponse:
    workspace, user = get_workspace(request, workspace_id), user_of(request)
    require(user, workspace, Role.ADMIN)
    whom = get_object_or_404(workspace.members, pk=user_id)
    if "remove" not in request.POST and request.POST.get("role") not in Role.values:
        raise BadRequest
    role = None if "remove" in request.POST else Role(request.POST["role"])
    with telling(request, _("The changes were saved.")):
        workspaces.set_role(workspace, whom, role, by=user)
    return _back_to(request, workspace)


@login_required
@require_POST
def leave(request: HttpRequest, workspace_id: UUID) -> HttpResponse:
    workspace, user = get_workspace(request, workspace_id), user_of(request)
    with telling(request, _("You have left “%(name)s”.") % {"name": workspace}):
        workspaces.set_role(workspace, user, None, by=user)
    return _back_to(request, workspace)


def _back_to(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    if workspace.members.contains(user_of(request)):
        return redirect("accounts:workspace", workspace.pk)
    return redirect("accounts:workspaces")
