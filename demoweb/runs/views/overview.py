"""All the groups of a run: ranked, searched, sorted and counted by their warnings."""

from collections.abc import Iterator
from typing import Any, NamedTuple
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from demoweb.filters import page_language
from demoweb.pipeline.stored_result import StoredResult
from demoweb.presenting.causes import input_notes
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import REPORTS
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.plots import MOST_NAMED, draw_ranking
from demoweb.presenting.provenance import made_with, options_used, role_title
from demoweb.presenting.ranking import LABEL, WARNINGS, Query, Ranking
from demoweb.presenting.side_by_side_csv import ranking_csv
from demoweb.reading.cells import text_of
from demoweb.runs.models import Run, Status
from demoweb.runs.views.onward import onward_context
from demoweb.runs.views.opening import opened
from demoweb.runs.views.runs import get_run
from demoweb.runs.views.side_by_side import csv_download
from methods.core.problems import Refusal

PAGE_ROWS = 50
KEEP = "keep."


class Heading(NamedTuple):
    label: str
    unit: str
    is_number: bool
    state: str
    """As `aria-sort` takes it, if the table is sorted by this column."""
    sort: str
    """What a click on it asks for."""


@login_required
@require_safe
def groups(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = get_run(request, run_id)
    if run.status != Status.DONE or not run.by:
        return redirect(run)
    with opened(run) as stored:
        return overview_page(request, run, stored)


@login_required
@require_safe
def download(request: HttpRequest, run_id: UUID) -> HttpResponseBase:
    run = get_run(request, run_id)
    with opened(run) as stored:
        evidence = stored.whole()

    def write(shown: list[Evidence]) -> bytes:
        return ranking_csv(_ranking(request, shown[0]))

    name = f"{run.method_id}-ranking-{str(run.pk)[:8]}"
    return csv_download(request, [(run, evidence)], write, name=name, back=run.get_absolute_url())


def overview_page(request: HttpRequest, run: Run, stored: StoredResult) -> HttpResponse:
    try:
        ranking = _ranking(request, stored.brief())
    except Refusal:
        raise Http404 from None
    result, wording = ranking.result, ranking.wording
    page = Paginator(ranking.listed, PAGE_ROWS).get_page(request.GET.get("page"))
    chart = draw_ranking(ranking)
    context = run_context(run, ranking.evidence, wording) | {
        "group": "",
        "ranking": ranking,
        "kept": ", ".join(wording.kept),
        "limits": describe_limits(result, wording.language),
        "within": [wording.grouping(column) for column in ranking.within],
        "filters": list(_filters(ranking)),
        "causes": [(cause, wording.group(cause.groups[0])) for cause in ranking.causes],
        "universal": [(cause, wording.group(cause.groups[0])) for cause in ranking.universal],
        "charts": [chart] if chart else [],
        "is_long_list": MOST_NAMED // 3 < len(ranking.plotted) <= MOST_NAMED,
        "headings": _headings(ranking),
        "page_numbers": page.paginator.get_elided_page_range(page.number),
        "page": page,
        "rows": [ranking.row(group) for group in page],
        "carried": request.GET.getlist("item"),
    }
    links = onward_context(request, run, stored, result)
    links["onward_tables"] = [(wording.table_title(t), own) for t, own in links["onward"].items()]
    return render(request, "runs/groups.html", context | links)


def run_context(run: Run, evidence: Evidence, wording: Wording) -> dict[str, Any]:
    """What every page of a result says of the run as a whole."""
    inputs = list(run.inputs.all())
    return {
        "run": run,
        "inputs": inputs,
        "method": evidence.result.method,
        "options": options_used(wording),
        "abbreviations": wording.abbreviations,
        "origins": [
            (role_title(wording, origin), origin, used.source)
            for origin, used in zip(evidence.origins, inputs, strict=True)
        ],
        "notes": input_notes(evidence),
        "made_with": made_with(evidence, wording),
        "report_formats": REPORTS.items(),
    }


def _ranking(request: HttpRequest, evidence: Evidence) -> Ranking:
    asked = request.GET.dict()
    query = Query(
        figure=asked.get("figure", ""),
        keep={k.removeprefix(KEEP): v for k, v in asked.items() if k.startswith(KEEP) and v},
        search=text_of(asked.get("q", ""))[:200],
        cause=asked.get("cause", ""),
        sort=asked.get("sort", ""),
    )
    return Ranking(evidence, page_language(), query)


def _filters(ranking: Ranking) -> Iterator[tuple[str, str, list[tuple[str, str, bool]]]]:
    wording, kept = ranking.wording, ranking.query.keep
    for column, values in ranking.filters.items():
        choices = [(v, wording.label(column, v), v == kept.get(column)) for v in values if v]
        yield KEEP + column, wording.grouping(column), choices


def _headings(ranking: Ranking) -> list[Heading]:
    """The warnings stand beside the figure that is ranked by."""
    grouping = ranking.wording.grouping
    labels = [_heading(ranking, LABEL + name, grouping(name)) for name in ranking.result.by]
    figures = [
        _heading(ranking, each.name, each.quantity.label, each.quantity.unit, each.is_number)
        for each in ranking.columns
    ]
    warnings = _heading(ranking, WARNINGS, _("Warnings"), highest_first=True)
    return [*labels, *figures[:1], warnings, *figures[1:]]


def _heading(
    ranking: Ranking, name: str, label: str, unit: str = "", highest_first: bool = False
) -> Heading:
    sort = ranking.query.sort
    state = {name: "ascending", f"-{name}": "descending"}.get(sort, "")
    descend = state == "ascending" or (highest_first and not state)
    is_number = name in ranking.measures and ranking.measures[name].is_number
    return Heading(label, unit, is_number, state, f"-{name}" if descend else name)
