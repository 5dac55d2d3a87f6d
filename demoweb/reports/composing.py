"""The two pages on which a report is asked for: its runs, and then its words and its form."""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from demoweb.accounts.access import current_workspace, require
from demoweb.accounts.models import Role, Workspace
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.filters import page_language, worded
from demoweb.reading.cells import text_of
from demoweb.reports.forms import ReportForm
from demoweb.reports.models import Letterhead
from demoweb.reports.services import (
    MOST_RUNS,
    RUN_COUNT,
    SMALL_CELLS,
    Entry,
    entries_of,
    start_report,
)
from demoweb.reports.views import get_report
from demoweb.runs.models import Run, Status
from demoweb.runs.views.runs import get_run
from methods.core.problems import Refusal


@login_required
@require_safe
def choose(request: HttpRequest) -> HttpResponse:
    """The runs ticked so far travel in the address, and stay at the top through any search."""
    chosen = _runs_asked(request)
    workspace = chosen[0].workspace if chosen else current_workspace(request)
    require(user_of(request), workspace, Role.ANALYST)
    runs = Run.objects.kept_in(workspace).filter(status=Status.DONE)
    search = text_of(request.GET.get("q", ""))[:200]
    runs = runs.matching(search)
    runs = runs.exclude(pk__in=[run.pk for run in chosen])
    runs = runs.prefetch_related("inputs__dataset", "inputs__source_run")
    page = Paginator(runs, 50).get_page(request.GET.get("page"))
    context = {"chosen": chosen, "runs": [*chosen, *page], "page": page, "search": search}
    return render(request, "reports/choose.html", context)


@login_required
@page_with_form
def new(request: HttpRequest) -> HttpResponse:
    if not (runs := _runs_asked(request)):
        messages.error(request, worded(RUN_COUNT(most=MOST_RUNS)))
        return redirect("reports:choose")
    group = request.GET.get("group", "")
    groups = [int(group)] if group.isdecimal() and len(group) < 10 and len(runs) == 1 else None
    initial = {
        "title": runs[0].title or worded(runs[0].method.title),
        "format": request.GET.get("format"),
        "language": page_language().code,
    }
    entries = [Entry(run, groups=groups) for run in runs]
    return _compose(request, runs[0].workspace, entries, initial)


@login_required
@page_with_form
def again(request: HttpRequest, report_id: UUID) -> HttpResponse:
    """The form as it was filled in for a report, to make another."""
    report = get_report(request, report_id)
    initial = {name: getattr(report, name, None) for name in ReportForm.base_fields}
    if lost := [part for part in report.parts.all() if not part.kept_run]:
        initial["lost"] = lost
    return _compose(request, report.workspace, entries_of(report), initial)


def _compose(
    request: HttpRequest, workspace: Workspace, entries: Sequence[Entry], initial: Mapping[str, Any]
) -> HttpResponse:
    user, small_cells = user_of(request), None
    require(user, workspace, Role.ANALYST)
    try:
        form = ReportForm(entries, initial, request.POST if request.method == "POST" else None)
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
        return redirect("reports:choose")
    if form.is_valid():
        try:
            asked = {**form.cleaned_data, "entries": form.entries()}
            return redirect(start_report(**asked, workspace=workspace, by=user))
        except Refusal as refusal:
            if refusal.code == SMALL_CELLS.code:
                small_cells = refusal.finding
            else:
                form.add_error(None, worded(refusal.finding))
    context = {
        "form": form,
        "small_cells": small_cells,
        "letterhead": Letterhead.of(workspace),
        "choose_url": f"{reverse('reports:choose')}?"
        + urlencode([("run", str(entry.run.pk)) for entry in entries]),
    }
    return render(request, "reports/new.html", context)


def _runs_asked(request: HttpRequest) -> list[Run]:
    try:
        ids = dict.fromkeys(map(UUID, request.GET.getlist("run")))
    except ValueError:
        raise Http404 from None
    return [get_run(request, each) for each in ids]
