"""A run's result as a file."""

import codecs
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from demoweb.downloads import attachment
from demoweb.filters import page_language, worded
from demoweb.presenting.formats import FORMATS, export
from demoweb.runs.models import Run
from demoweb.runs.views.runs import get_run
from methods.core.problems import Refusal


@login_required
@require_safe
def download(request: HttpRequest, run_id: UUID, name: str) -> HttpResponseBase:
    run, table = get_run(request, run_id), request.GET.get("table")
    try:
        content = export(run.evidence(), name, page_language(), table)
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
        return redirect(run)
    # Without the mark, Excel misreads the accents of a CSV file.
    return result_file(run, name, table, codecs.BOM_UTF8 + content if name == "csv" else content)


def result_file(run: Run, name: str, table: str | None, content: bytes) -> HttpResponseBase:
    stem = "-".join(filter(None, [run.method_id, table, str(run.pk)[:8]]))
    return attachment(content, f"{stem}.{FORMATS[name].suffix}", FORMATS[name].media_type)
