"""A run's own page, which is its result once it has one."""

from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from demoweb.filters import page_language
from demoweb.pipeline.supplied import in_file
from demoweb.presenting.account import Account
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.figures import Wording
from demoweb.presenting.overview import overview
from demoweb.presenting.provenance import made_with, options_used, role_title
from demoweb.runs.models import Run, Status
from demoweb.runs.views.onward import onward_context
from demoweb.runs.views.runs import form_of, get_run
from methods.core.result import Result


@login_required
@require_safe
def detail(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = get_run(request, run_id)
    if run.is_unfinished:
        return render(request, "runs/waiting.html", {"run": run})
    if run.status != Status.DONE:
        return form_of(request, run)
    context = _result_context(run, request.GET.get("group", ""))
    context |= onward_context(run, context["account"].wording.result, request.session)
    return render(request, "runs/result.html", context)


def _result_context(run: Run, asked: str) -> dict[str, Any]:
    evidence = run.evidence()
    result = evidence.result
    wording, group = Wording(result, page_language()), group_asked(result, asked)
    return {
        "run": run,
        "method": result.method,
        "group": group,
        "groups": [wording.group(number) for number in range(len(result.groups))],
        "overview": overview(wording),
        "account": Account(wording, group),
        "charts": draw_charts(wording, group),
        "options": options_used(wording),
        "origins": [
            (role_title(wording, origin), origin, used.source)
            for origin, used in zip(evidence.origins, run.inputs.all(), strict=True)
        ],
        "notes": [in_file(note, each.name) for each in evidence.origins for note in each.notes],
        "made_with": made_with(evidence, wording),
    }


def group_asked(result: Result, asked: str) -> int:
    """The group asked for, or else the first that has figures."""
    if not asked:
        return int(result.figures.group[0])
    if not (asked.isdecimal() and len(asked) < 10 and int(asked) < len(result.groups)):
        raise Http404
    return int(asked)
