"""Groups of any runs on one chart and one table. The address holds the whole comparison.

An `item` is `RUN:GROUP`, or `RUN` for all the groups of a run that has few.
"""

from typing import Any, NamedTuple
from urllib.parse import urlencode
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from demoweb.accounts.access import current_workspace
from demoweb.filters import page_language
from demoweb.presenting.comparison import MAIN, MOST_COMPARED, TOO_MANY, Comparison, Item
from demoweb.presenting.curves import by_age, strands
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.measures import with_unit
from demoweb.presenting.plots import draw_comparison
from demoweb.presenting.side_by_side_csv import comparison_csv
from demoweb.runs.models import Run, Status
from demoweb.runs.views.opening import FEW_GROUPS, group_asked, opened
from demoweb.runs.views.runs import get_run
from demoweb.runs.views.side_by_side import csv_download
from methods.core.problems import Refusal

MOST_ASKED = 100
MOST_OFFERED = 50


class Choice(NamedTuple):
    run: Run
    group: int

    def __str__(self) -> str:
        return f"{self.run.pk}:{self.group}"

    def evidence(self) -> Evidence:
        with opened(self.run) as stored:
            return stored.group(group_asked(stored, str(self.group)))


@login_required
@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    choices, large = _asked(request)
    if large:
        # Its groups are picked in its overview, which carries the other items along.
        others = [*map(str, choices), *(str(run.pk) for run in large[1:])]
        query = urlencode({"item": others}, doseq=True)
        return redirect(f"{reverse('runs:groups', args=[large[0].pk])}?{query}#groups")
    done = Run.objects.kept_in(current_workspace(request)).filter(status=Status.DONE)
    items = _items(choices, [choice.evidence() for choice in choices])
    context: dict[str, Any] = {
        "chosen": [
            (choice, item, [str(other) for other in choices if other != choice])
            for choice, item in zip(choices, items, strict=True)
        ],
        "offered": done.defer("stored_outlines")[:MOST_OFFERED],
    }
    if len(items) > MOST_COMPARED:
        context["too_many"] = TOO_MANY(most=MOST_COMPARED, count=len(items))
    elif items:
        try:
            comparison = Comparison(items, request.GET.get("figure", ""))
        except Refusal:
            # The figure may have gone with the last item that had it.
            comparison, context["figure_gone"] = Comparison(items), True
        context |= _shown(comparison)
    return render(request, "runs/compare.html", context)


@login_required
@require_safe
def download(request: HttpRequest) -> HttpResponseBase:
    choices, large = _asked(request)
    page = f"{reverse('runs:compare')}?{request.GET.urlencode()}"
    if large or not choices:
        return redirect(page)

    def write(shown: list[Evidence]) -> bytes:
        return comparison_csv(Comparison(_items(choices, shown), request.GET.get("figure", "")))

    sources = [(choice.run, choice.evidence()) for choice in choices]
    return csv_download(request, sources, write, name="comparison", back=page)


def _asked(request: HttpRequest) -> tuple[list[Choice], list[Run]]:
    """The groups asked for, and the runs that were named whole but have too many."""
    asked = list(dict.fromkeys(filter(None, request.GET.getlist("item"))))
    if len(asked) > MOST_ASKED:
        raise Http404
    runs: dict[UUID, Run] = {}
    choices, large = [], []
    for item in asked:
        name, _, group = item.partition(":")
        try:
            run_id, numbers = UUID(name), [int(group)] if group else []
        except ValueError:
            raise Http404 from None
        run = runs[run_id] = runs.get(run_id) or get_run(request, run_id)
        if not numbers and run.groups > FEW_GROUPS:
            large.append(run)
        else:
            choices += [Choice(run, number) for number in numbers or range(run.groups)]
    return list(dict.fromkeys(choices)), large


def _items(choices: list[Choice], evidences: list[Evidence]) -> list[Item]:
    pairs = zip(choices, evidences, strict=True)
    return [Item(str(choice.run), evidence, page_language()) for choice, evidence in pairs]


def _shown(comparison: Comparison) -> dict[str, Any]:
    chart = draw_comparison(comparison)
    curves = comparison.curves.get(comparison.figure)
    drawn = strands(curves, comparison.names) if curves else []
    return {
        "comparison": comparison,
        "named": list(zip(comparison.names, comparison.items, strict=True)),
        "lines": [
            (line, line.name == MAIN, list(zip(line.measures, line.readings, strict=True)))
            for line in comparison.lines
        ],
        "curves": [
            (n, with_unit(next(filter(None, own)).quantity)) for n, own in comparison.curves.items()
        ],
        "charts": [chart] if chart else [],
        "strands": drawn,
        "ages": by_age(drawn),
    }
