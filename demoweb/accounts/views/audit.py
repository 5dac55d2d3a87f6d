"""The audit log of a workspace, or of the server's accounts."""

from collections.abc import Iterator
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from demoweb.accounts.audit import entries_of
from demoweb.accounts.models import Action, AuditEntry, Role
from demoweb.accounts.services import user_of
from demoweb.accounts.views.workspaces import get_workspace
from demoweb.reading.cells import text_of


@login_required
@require_safe
def log(request: HttpRequest, workspace_id: UUID | None = None) -> HttpResponse:
    workspace = get_workspace(request, workspace_id) if workspace_id else None
    entries = entries_of(workspace, by=user_of(request))
    search, action = text_of(request.GET.get("q", ""))[:200], request.GET.get("action")
    if search:
        entries = entries.filter(
            Q(actor__iexact=search) | Q(subject_name__icontains=search) | Q(subject_id=search)
        )
    if action in Action.values:
        entries = entries.filter(action=action)
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    context = {
        "workspace": workspace,
        "page": page,
        "rows": [(entry, list(_details(entry))) for entry in page],
        "search": search,
        "action": action,
        "actions": Action.choices,
    }
    return render(request, "accounts/audit.html", context)


def _details(entry: AuditEntry) -> Iterator[str]:
    details = dict(entry.details)
    if "old" in details and "new" in details:
        old, new = details.pop("old"), details.pop("new")
        if entry.action == Action.ROLE:
            old, new = (Role(each).label if each else _("Not a member") for each in (old, new))
        yield f"{old} → {new}"
    yield from (f"{key}: {value}" for key, value in details.items() if value not in (None, ""))
