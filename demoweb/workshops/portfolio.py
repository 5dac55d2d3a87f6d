"""All of a participant's work in one zip, to take home before the workshop is cleared."""

import io
import zipfile
from collections.abc import Iterator

from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, User
from demoweb.accounts.services import own_workspace
from demoweb.bundles.chains import bundle_of
from demoweb.datasets.models import Dataset
from demoweb.downloads import safe_name
from demoweb.presenting.as_json import dump
from demoweb.presenting.formats import WORKBOOK
from demoweb.reports.models import Report
from demoweb.reports.services import fetch_report
from demoweb.runs.models import Run, Status
from demoweb.runs.views.downloads import export_of
from methods.core.language import Language
from methods.core.problems import Refusal


def portfolio_of(user: User, language: Language) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, file in _files(user, language):
            archive.writestr(path, file)
    record(Action.DOWNLOAD, by=user, workspace=own_workspace(user), format="zip")
    return content.getvalue()


def _files(user: User, language: Language) -> Iterator[tuple[str, bytes]]:
    workspace = own_workspace(user)
    for number, dataset in enumerate(Dataset.objects.kept_in(workspace).reverse(), 1):
        path = f"data/{number}-{safe_name(dataset.name)}"
        yield path, dataset.original_bytes()
        yield f"{path}.recipe.json", dump(dataset.recipe)
    runs = Run.objects.kept_in(workspace).filter(status=Status.DONE)
    for number, run in enumerate(runs.reverse(), 1):
        path = f"runs/{number}-{run.method_id}"
        yield f"{path}.xlsx", export_of(run, WORKBOOK, language).write()
        try:
            yield f"{path}.zip", bundle_of(run, language)
        except Refusal as refusal:  # one run that is too large must not cost them all the rest
            yield f"{path}.txt", refusal.finding.message(language).encode()
    reports = Report.objects.kept_in(workspace).filter(status=Status.DONE)
    for number, report in enumerate(reports.reverse(), 1):
        file = fetch_report(report, by=user)
        yield f"reports/{number}-{safe_name(file.name)}", file.content
