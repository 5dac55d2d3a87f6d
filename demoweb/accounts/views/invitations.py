"""Inviting, and being invited."""

from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from demoweb.accounts import invitations, mail
from demoweb.accounts.access import require, require_account, switch_workspace
from demoweb.accounts.forms import InvitationForm, NewcomerForm
from demoweb.accounts.models import Invitation, Role
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form, posted, sign_in, telling
from demoweb.accounts.views.workspaces import get_workspace
from demoweb.filters import worded


@login_required
@page_with_form
@never_cache
def invite(request: HttpRequest, workspace_id: UUID) -> HttpResponse:
    workspace, user = get_workspace(request, workspace_id), user_of(request)
    require(user, workspace, Role.ADMIN)
    require_account(user)
    form = InvitationForm(posted(request))
    context = {"workspace": workspace, "form": form, "mail": mail.is_available()}
    if form.is_valid():
        with telling(request):
            path, sent = invitations.invite(workspace, **form.cleaned_data, by=user)
            context |= {"secret": request.build_absolute_uri(path), "sent": sent}
    return render(request, "accounts/invite.html", context)


@login_required
@require_POST
def revoke(request: HttpRequest, invitation_id: UUID) -> HttpResponse:
    user = user_of(request)
    invitation = get_object_or_404(Invitation, pk=invitation_id, workspace__members=user)
    invitations.revoke(invitation, by=user)
    messages.success(request, _("The invitation no longer works."))
    return redirect("accounts:workspace", invitation.workspace_id)


@page_with_form
@never_cache
def answer(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.find(secret)
    if invitation is None:
        messages.error(request, worded(invitations.SPENT()))
        return redirect(settings.LOGIN_REDIRECT_URL)
    form = None if request.user.is_authenticated else NewcomerForm(posted(request))
    if request.method != "POST" or (form is not None and not form.is_valid()):
        return render(request, "accounts/invitation.html", {"invitation": invitation, "form": form})
    with telling(request, _("You have joined “%(name)s”.") % {"name": invitation.workspace}):
        if form is None:
            invitations.accept(invitation, by=user_of(request))
        else:
            newcomer = form.save(commit=False)
            invitations.accept_as_newcomer(invitation, newcomer=newcomer)
            sign_in(request, newcomer)
        switch_workspace(request, invitation.workspace)
    return redirect(settings.LOGIN_REDIRECT_URL)
