"""The analyst's page. A result never changes, so a choice makes a new run that records it."""

from dataclasses import replace
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from demoweb.accounts.access import require
from demoweb.accounts.models import Role
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.filters import page_language, worded
from demoweb.presenting.account import Account
from demoweb.presenting.figures import Wording
from demoweb.presenting.selection import choices
from demoweb.runs.forms.selection import SelectionForm
from demoweb.runs.models import Status
from demoweb.runs.services import repeat_run
from demoweb.runs.views.opening import group_asked, opened
from demoweb.runs.views.runs import get_run
from methods.core.problems import Refusal


@login_required
@page_with_form
def choose(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = get_run(request, run_id)
    selection = run.method.selection
    if selection is None or run.status != Status.DONE:
        return redirect(run)
    require(user_of(request), run.workspace, Role.ANALYST)
    with opened(run) as stored:
        group = group_asked(stored, request.GET.get("group", ""))
        wording = Wording(stored.group(group).result, page_language())
    if wording.result.group_errors:
        return redirect(f"{run.get_absolute_url()}?group={group}")
    data = request.POST if request.method == "POST" else None
    form = SelectionForm(choices(wording, selection, 0), run.options, data)
    if form.is_valid():
        # Each group is a judgement of its own, so the new run keeps only this one.
        where = run.where | {name: [label] for name, label in wording.result.labels(0).items()}
        chosen = replace(run.request, options=run.options | form.options(), where=where)
        try:
            return redirect(repeat_run(run, request=chosen, by=user_of(request)))
        except Refusal as refusal:
            form.add_error(None, worded(refusal.finding))
    context = {"run": run, "form": form, "selection": selection, "account": Account(wording, 0)}
    return render(request, "runs/choose.html", context)
