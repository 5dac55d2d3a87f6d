"""A run's own page, which is its result once it has one."""

from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from demoweb.filters import page_language
from demoweb.pipeline.stored_result import StoredResult
from demoweb.presenting.account import Account
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.figures import Wording
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.overview import overview
from demoweb.runs.models import Run, Status
from demoweb.runs.views.downloads import download, result_file  # noqa: F401 (here in the first release)
from demoweb.runs.views.onward import onward_context
from demoweb.runs.views.opening import FEW_GROUPS, group_asked, opened
from demoweb.runs.views.overview import overview_page, run_context
from demoweb.runs.views.runs import form_of, get_run, may_build_on


@login_required
@require_safe
def detail(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = get_run(request, run_id)
    if run.is_unfinished:
        return render(request, "runs/waiting.html", {"run": run})
    if run.status != Status.DONE:
        if may_build_on(request, run):
            return form_of(request, run)
        return render(request, "runs/ended.html", {"run": run})
    asked = request.GET.get("group", "")
    with opened(run) as stored:
        if stored.count > FEW_GROUPS and not asked:
            return overview_page(request, run, stored)
        context = _group_context(run, stored, group_asked(stored, asked))
        context |= onward_context(request, run, stored, context["account"].wording.result)
    return render(request, "runs/result.html", context)


def _group_context(run: Run, stored: StoredResult, group: int) -> dict[str, Any]:
    evidence, language = stored.group(group), page_language()
    wording = Wording(evidence.result, language)
    few = 1 < stored.count <= FEW_GROUPS
    return run_context(run, evidence, wording) | {
        "group": group,
        "count": stored.count,
        "is_total": 0 in evidence.result.aggregates,
        "overview": overview(Wording(stored.brief().result, language)) if few else None,
        "account": Account(wording, 0),
        "limits": describe_limits(evidence.result, language, 0),
        "charts": draw_charts(wording, 0),
    }
