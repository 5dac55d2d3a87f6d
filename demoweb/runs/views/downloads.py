"""A run's result as a file."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, User
from demoweb.accounts.services import user_of
from demoweb.downloads import attachment, for_excel
from demoweb.filters import page_language, worded
from demoweb.pipeline.running import make_plan
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import FORMATS, UNKNOWN_GROUP, Export, shows_formulas
from demoweb.runs.models import Run
from demoweb.runs.views.runs import get_run
from demoweb.runs.views.small_cells import ask_about_small_cells, may_be_asked, wants_blanking
from methods.core.language import Language
from methods.core.planning import Plan
from methods.core.problems import Refusal


@login_required
@require_safe
def download(request: HttpRequest, run_id: UUID, name: str) -> HttpResponseBase:
    run = get_run(request, run_id)
    try:
        group = _number(request.GET.get("group", ""))
        export = export_of(run, name, page_language(), request.GET.get("table"), group)
        if may_be_asked(request):
            minimum = run.workspace.minimum_count
            back = run.get_absolute_url() + ("" if group is None else f"?group={group}")
            count = export.count_small_cells(minimum)
            if question := ask_about_small_cells(request, count, minimum, back):
                return question
        return send(run, export, by=user_of(request), blank=wants_blanking(request), marked=True)
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
        return redirect(run)


def export_of(
    run: Run, name: str, language: Language, table: str | None = None, group: int | None = None
) -> Export:
    evidence = run.evidence()
    plan = _plan(run) if shows_formulas(name, run.method_id) else None
    return Export(evidence, name, language, table, group, plan)


def send(
    run: Run, export: Export, *, by: User, blank: bool = False, marked: bool = False
) -> HttpResponseBase:
    """The file, with an entry in the audit log.

    `blank` goes by the workspace's minimum count. `marked` gives a CSV file a byte-order mark.
    """
    minimum = run.workspace.minimum_count if blank else None
    content = export.write(minimum)
    if marked and export.name == "csv":
        content = for_excel(content)
    details = {"format": export.name, "table": export.table, "blanked_below": minimum}
    given = {key: value for key, value in details.items() if value is not None}
    record(Action.DOWNLOAD, by=by, workspace=run.workspace, subject=run, **given)
    wording = Wording(export.evidence.result, export.language)
    group = "" if export.featured is None else wording.group(export.featured)
    return result_file(run, export.name, "-".join(filter(None, [export.table, group])), content)


def result_file(run: Run, name: str, part: str | None, content: bytes) -> HttpResponseBase:
    stem = "-".join(filter(None, [run.method_id, part, str(run.pk)[:8]]))
    return attachment(content, f"{stem}.{FORMATS[name].suffix}", FORMATS[name].media_type)


def _plan(run: Run) -> Plan | None:
    """None if this release would no longer accept the run's request."""
    try:
        return make_plan(run.request, [each.supply() for each in run.inputs.all()])
    except Refusal:
        return None


def _number(text: str) -> int | None:
    if text and not (text.isascii() and text.isdigit() and len(text) < 10):
        raise Refusal(UNKNOWN_GROUP(name=text[:50], example=0))
    return int(text) if text else None
