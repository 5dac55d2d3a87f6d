"""The server's accounts, for its administrators."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from demoweb.accounts import passwords, staff, workspaces
from demoweb.accounts.access import require_staff
from demoweb.accounts.models import User, Workspace
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form, telling
from demoweb.reading.cells import text_of

CHANGES = {
    "activate": (staff.set_active, True),
    "deactivate": (staff.set_active, False),
    "promote": (staff.set_staff, True),
    "demote": (staff.set_staff, False),
}


@login_required
@require_safe
def users(request: HttpRequest) -> HttpResponse:
    require_staff(user_of(request))
    search = text_of(request.GET.get("q", ""))[:150]
    found = User.objects.filter(username__icontains=search).order_by("-date_joined", "-pk")
    context = {
        "page": Paginator(found, 50).get_page(request.GET.get("page")),
        "search": search,
        "without_admin": workspaces.without_admin().prefetch_related("members"),
    }
    return render(request, "accounts/users.html", context)


@login_required
@page_with_form
@never_cache
def user(request: HttpRequest, user_id: int) -> HttpResponse:
    require_staff(by := user_of(request))
    whom, change = get_object_or_404(User, pk=user_id), request.POST.get("change")
    context: dict[str, object] = {"whom": whom}
    if change == "reset":
        context["secret"] = request.build_absolute_uri(passwords.issue_reset_path(whom, by=by))
    elif change in CHANGES:
        setter, value = CHANGES[change]
        with telling(request, _("The changes were saved.")):
            setter(whom, value, by=by)
        return redirect("accounts:user", whom.pk)
    elif request.method == "POST":
        raise BadRequest
    context["without_admin"] = workspaces.without_admin().filter(pk__in=whom.workspaces.all())
    return render(request, "accounts/user.html", context)


@login_required
@require_POST
def appoint(request: HttpRequest, user_id: int, workspace_id: UUID) -> HttpResponse:
    require_staff(by := user_of(request))
    workspace = get_object_or_404(Workspace, pk=workspace_id)
    member = get_object_or_404(User, pk=user_id, is_active=True)
    with telling(request, _("The changes were saved.")):
        workspaces.appoint_admin(workspace, member, by=by)
    return redirect("accounts:users")
