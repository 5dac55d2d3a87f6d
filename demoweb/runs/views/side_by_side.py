"""A ranking or a comparison as a file, by way of the question about small cells."""

from collections.abc import Callable, Sequence

from django.contrib import messages
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect

from demoweb.accounts.audit import record
from demoweb.accounts.models import Action
from demoweb.accounts.services import user_of
from demoweb.downloads import attachment, for_excel
from demoweb.filters import worded
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.formats import FORMATS
from demoweb.presenting.small_cells import blank_small_cells, count_small_cells
from demoweb.runs.models import Run
from demoweb.runs.views.small_cells import ask_about_small_cells, wants_blanking
from methods.core.problems import Refusal


def csv_download(
    request: HttpRequest,
    sources: Sequence[tuple[Run, Evidence]],
    write: Callable[[list[Evidence]], bytes],
    *,
    name: str,
    back: str,
) -> HttpResponseBase:
    """Where the runs are of several workspaces, the strictest minimum holds for all."""
    runs, shown = list(dict.fromkeys(run for run, _ in sources)), [each for _, each in sources]
    minimum = max(run.workspace.minimum_count for run in runs)
    count = sum(count_small_cells(evidence, minimum) for evidence in shown)
    if question := ask_about_small_cells(request, count, minimum, back=back):
        return question
    details: dict[str, object] = {"format": "csv", "file": name}
    if wants_blanking(request):
        details["blanked_below"] = minimum
        shown = [blank_small_cells(evidence, minimum) for evidence in shown]
    try:
        content = write(shown)
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
        return redirect(back)
    for run in runs:
        record(
            Action.DOWNLOAD, by=user_of(request), workspace=run.workspace, subject=run, **details
        )
    return attachment(for_excel(content), f"{name}.csv", FORMATS["csv"].media_type)
