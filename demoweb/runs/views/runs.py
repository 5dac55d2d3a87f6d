"""The history of runs, and a run while it waits, fails or is set up again."""

from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from demoweb.accounts.access import current_workspace, may, require
from demoweb.accounts.models import Role
from demoweb.accounts.services import user_of
from demoweb.reading.cells import text_of
from demoweb.runs.forms.run import RunForm
from demoweb.runs.forms.values import values_of
from demoweb.runs.models import Run, RunInput, RunQuerySet, Status
from demoweb.runs.services import cancel_run

PAGE_ROWS = 25


def get_run(request: HttpRequest, run_id: UUID) -> Run:
    runs = Run.objects.visible_to(user_of(request)).select_related("workspace", "created_by")
    return get_object_or_404(runs, pk=run_id)


def may_build_on(request: HttpRequest, run: Run) -> bool:
    """Whether the user can start a run from this one. Forms work in the current workspace."""
    workspace = current_workspace(request)
    return run.workspace_id == workspace.pk and may(user_of(request), workspace, Role.ANALYST)


@login_required
@require_safe
def history(request: HttpRequest) -> HttpResponse:
    runs = Run.objects.kept_in(current_workspace(request))
    search, status = text_of(request.GET.get("q", ""))[:200], request.GET.get("status", "")
    runs = runs.matching(search)
    if status in Status.values:
        runs = runs.filter(status=status)
    context = {"search": search, "status": status, "statuses": Status.choices}
    return render(request, "runs/history.html", context | _page(runs, request.GET.get("page", "")))


def _page(runs: RunQuerySet, asked: str) -> dict[str, Any]:
    """With no count of all runs, which alone would grow with the history."""
    number = max(1, int(asked)) if asked.isdecimal() and len(asked) < 8 else 1
    inputs = RunInput.objects.select_related("dataset", "source_run").defer(
        "dataset__recipe", "dataset__stored_outline", "source_run__stored_outlines"
    )
    runs = runs.defer("stored_outlines").select_related("created_by")
    start = (number - 1) * PAGE_ROWS
    found = list(runs.prefetch_related(Prefetch("inputs", inputs))[start : start + PAGE_ROWS + 1])
    older = number + 1 if len(found) > PAGE_ROWS else 0
    return {"page": found[:PAGE_ROWS], "newer": number - 1, "older": older}


@login_required
@require_safe
def progress(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = get_run(request, run_id)
    if not run.is_unfinished:
        return HttpResponseClientRefresh()
    return render(request, "runs/_progress.html", {"run": run})


@login_required
@require_POST
def cancel(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = get_run(request, run_id)
    cancel_run(run, by=user_of(request))
    return redirect(run)


@login_required
@require_safe
def again(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = get_run(request, run_id)
    require(user_of(request), run.workspace, Role.ANALYST)
    return form_of(request, run) if may_build_on(request, run) else redirect(run)


def form_of(request: HttpRequest, run: Run) -> HttpResponse:
    form = RunForm(run.method, run.workspace, values_of(run))
    context = {"method": run.method, "form": form, "run": run, "problem": run.error}
    return render(request, "runs/new.html", context)
