"""The catalogue, and each method's form, example and blank tables."""

from itertools import groupby

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.datastructures import MultiValueDict
from django.views.decorators.http import require_POST, require_safe

from demoweb.accounts.access import current_workspace, may, require
from demoweb.accounts.models import Role, Workspace
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.datasets.services import content_of, upload_dataset
from demoweb.downloads import attachment, for_excel
from demoweb.filters import page_language, worded
from demoweb.pipeline.examples import run_example
from demoweb.presenting.blank import blank_csv, blank_workbook
from demoweb.presenting.figures import Wording
from demoweb.presenting.finder import find_methods, starting_tables
from demoweb.presenting.formats import FORMATS
from demoweb.presenting.guide import Guide
from demoweb.reading.cells import text_of
from demoweb.runs.forms.run import RunForm
from demoweb.runs.forms.values import Values, without_stale_choices
from demoweb.runs.services import start_example, start_run
from methods.core.declaration import AnyMethod
from methods.core.problems import Refusal
from methods.core.registry import catalogue


def get_method_or_404(method_id: str) -> AnyMethod:
    if method_id not in catalogue():
        raise Http404
    return catalogue()[method_id]


@login_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    have, want = (text_of(request.GET.get(name, ""))[:200] for name in ("have", "want"))
    found = find_methods(page_language(), have=have, want=want)
    families = groupby(found, key=lambda match: match.method.family)
    context = {
        "have": have,
        "want": want,
        "tables": [(family, list(own.items())) for family, own in starting_tables().items()],
        "families": [(family, list(matches)) for family, matches in families],
        "count": len(found),
        "first": next(iter(catalogue().values())),
        "can_run": may(user_of(request), current_workspace(request), Role.ANALYST),
    }
    return render(request, "runs/methods.html", context)


@login_required
@page_with_form
def new_run(request: HttpRequest, method_id: str) -> HttpResponse:
    method, user = get_method_or_404(method_id), user_of(request)
    workspace = current_workspace(request)
    require(user, workspace, Role.ANALYST)
    if request.method != "POST":
        return _show(request, RunForm(method, workspace, request.GET))

    values: Values = MultiValueDict(dict(request.POST.lists()))
    try:
        _take_uploads(request, method, workspace, values)
    except Refusal as refusal:
        return _show(request, RunForm(method, workspace, values), problem=refusal.finding)
    for role in method.inputs:
        if more := values.pop(f"more-{role}", [""])[0]:
            values[f"input-{role}"] = f"{values.get(f'input-{role}', '')},{more}"
    if "changed" in values:
        values = without_stale_choices(values, method, str(values["changed"]))
        return _show(request, RunForm(method, workspace, values))

    form = RunForm(method, workspace, values, submitted=True)
    if form.is_valid():
        try:
            run = start_run(
                request=form.request(),
                inputs=form.inputs(),
                title=form.cleaned_data["title"],
                workspace=workspace,
                by=user,
            )
        except Refusal as refusal:
            form.refuse(refusal.finding)
        else:
            return redirect(run)
    return _show(request, form)


@login_required
@require_safe
def help_page(request: HttpRequest, method_id: str) -> HttpResponse:
    method = get_method_or_404(method_id)
    guide = Guide(Wording(run_example(method).result, page_language()))
    return render(request, "runs/help.html", {"method": method, "guide": guide})


def _take_uploads(
    request: HttpRequest, method: AnyMethod, workspace: Workspace, values: Values
) -> None:
    """Add the files that were uploaded in the form itself, and choose them for their roles."""
    for role in method.inputs:
        for upload in request.FILES.getlist(f"upload-{role}")[:1]:
            values[f"input-{role}"] = str(
                upload_dataset(
                    name=upload.name or "?",
                    content=content_of(upload),
                    workspace=workspace,
                    by=user_of(request),
                ).pk
            )


def _show(request: HttpRequest, form: RunForm, **more: object) -> HttpResponse:
    return render(request, "runs/new.html", {"method": form.method, "form": form, **more})


@login_required
@require_POST
def example(request: HttpRequest, method_id: str) -> HttpResponse:
    method, user = get_method_or_404(method_id), user_of(request)
    title = worded(method.example.title)
    try:
        run = start_example(
            method=method, title=title, workspace=current_workspace(request), by=user
        )
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
        return redirect("runs:new", method.id)
    return redirect(run)


@login_required
@require_safe
def blank_table(request: HttpRequest, method_id: str, role: str, suffix: str) -> FileResponse:
    spec = get_method_or_404(method_id).inputs.get(role)
    if spec is None or suffix not in ("csv", "xlsx"):
        raise Http404
    if suffix == "csv":
        content = for_excel(blank_csv(spec))
    else:
        content = blank_workbook(spec, page_language())
    return attachment(content, f"{method_id}-{role}.{suffix}", FORMATS[suffix].media_type)
