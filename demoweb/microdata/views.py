from pathlib import PurePath
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from demoweb.accounts.access import current_workspace, require
from demoweb.accounts.models import Role
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.downloads import attachment
from demoweb.filters import page_language, worded
from demoweb.microdata.codebook import codebook
from demoweb.microdata.forms import CodesForm, ColumnsForm, RecipeFileForm, UploadForm
from demoweb.microdata.kinds import KINDS, Kind
from demoweb.microdata.models import Microdata, Tabulation
from demoweb.microdata.services import (
    add_microdata,
    cancel_tabulation,
    delete_records,
    download_recipe,
    start_tabulation,
)
from demoweb.tabulating import open_records
from demoweb.tabulating.recipe import ENCODINGS
from demoweb.tabulating.records import Records
from methods.core.problems import Refusal


def get_microdata(request: HttpRequest, microdata_id: UUID) -> Microdata:
    return get_object_or_404(Microdata.objects.visible_to(user_of(request)), pk=microdata_id)


def get_tabulation(request: HttpRequest, tabulation_id: UUID) -> Tabulation:
    return get_object_or_404(Tabulation.objects.visible_to(user_of(request)), pk=tabulation_id)


@login_required
@page_with_form
def index(request: HttpRequest) -> HttpResponse:
    user, workspace, form = user_of(request), current_workspace(request), UploadForm()
    if request.method == "POST":
        require(user, workspace, Role.ANALYST)
        form = UploadForm(request.POST, request.FILES)
    if form.is_valid():
        try:
            upload = form.cleaned_data["file"]
            return redirect(add_microdata(upload=upload, workspace=workspace, by=user))
        except Refusal as refusal:
            form.add_error(None, worded(refusal.finding))
    page = Paginator(Microdata.objects.kept_in(workspace), 25).get_page(request.GET.get("page"))
    return render(request, "microdata/index.html", {"form": form, "page": page})


@login_required
@page_with_form
def detail(request: HttpRequest, microdata_id: UUID) -> HttpResponse:
    microdata, form = get_microdata(request, microdata_id), RecipeFileForm()
    if request.method == "POST":
        require(user_of(request), microdata.workspace, Role.ANALYST)
        form = RecipeFileForm(request.POST, request.FILES)
    if form.is_valid():
        try:
            started = start_tabulation(
                microdata=microdata,
                recipe=form.parsed(),
                name=PurePath(form.cleaned_data["recipe"].name).stem,
                language=page_language().code,
                by=user_of(request),
            )
            return redirect(started)
        except Refusal as refusal:
            form.add_error(None, worded(refusal.finding))
    context = {"microdata": microdata, "form": form, "kinds": KINDS}
    context["tabulations"] = microdata.tabulations.kept_in(microdata.workspace)
    return render(request, "microdata/detail.html", context)


@login_required
@page_with_form
def new_tabulation(request: HttpRequest, microdata_id: UUID, kind_id: str) -> HttpResponse:
    microdata, encoding = get_microdata(request, microdata_id), request.GET.get("encoding")
    require(user_of(request), microdata.workspace, Role.ANALYST)  # the form shows common codes
    if kind_id not in KINDS:
        raise Http404
    try:
        with microdata.open() as file:
            records = open_records(file, encoding=encoding if encoding in ENCODINGS else None)
            return _tabulation_form(request, microdata, KINDS[kind_id], records)
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
        return redirect(microdata)


def _tabulation_form(
    request: HttpRequest, microdata: Microdata, kind: Kind, records: Records
) -> HttpResponse:
    """The columns are in the address, so that the form of their codes can be linked to."""
    columns = ColumnsForm(kind, records.variables, request.GET)
    context = {"microdata": microdata, "kind": kind}
    if not columns.is_valid() or "change" in request.GET:
        return render(request, "microdata/columns.html", {**context, "form": columns})

    initial = {"name": f"{microdata} · {worded(kind.title)}"[-200:], **request.GET.dict()}
    form = CodesForm(columns, request.POST if request.method == "POST" else None, initial)
    if form.is_valid():
        filled_in = columns.cleaned_data | {name: form.data.get(name, "") for name in form.fields}
        try:
            started = start_tabulation(
                microdata=microdata,
                recipe=form.recipe(),
                name=form.cleaned_data["name"],
                language=page_language().code,
                by=user_of(request),
                form_url=f"{request.path}?{urlencode(filled_in)}",
            )
            return redirect(started)
        except Refusal as refusal:
            form.add_error(None, worded(refusal.finding))
    coded = [column for role, column in columns.picked.items() if role != "weight"]
    found = codebook(records, coded, blank=_("blank"))
    return render(request, "microdata/codes.html", {**context, "form": form, "codebook": found})


@login_required
@page_with_form
def delete(request: HttpRequest, microdata_id: UUID) -> HttpResponse:
    microdata = get_microdata(request, microdata_id)
    require(user_of(request), microdata.workspace, Role.ANALYST)
    if request.method != "POST":
        return render(request, "microdata/delete.html", {"microdata": microdata})
    try:
        delete_records(microdata, by=user_of(request))
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
    return redirect(microdata)


@login_required
@require_safe
def tabulation(request: HttpRequest, tabulation_id: UUID) -> HttpResponse:
    context = {"tabulation": get_tabulation(request, tabulation_id)}
    return render(request, "microdata/tabulation.html", context)


@login_required
@require_safe
def progress(request: HttpRequest, tabulation_id: UUID) -> HttpResponse:
    found = get_tabulation(request, tabulation_id)
    if not found.is_unfinished:
        return HttpResponseClientRefresh()
    return render(request, "microdata/_progress.html", {"tabulation": found})


@login_required
@require_POST
def cancel(request: HttpRequest, tabulation_id: UUID) -> HttpResponse:
    found = get_tabulation(request, tabulation_id)
    cancel_tabulation(found, by=user_of(request))
    return redirect(found)


@login_required
@require_safe
def recipe(request: HttpRequest, tabulation_id: UUID) -> FileResponse:
    found = get_tabulation(request, tabulation_id)
    return attachment(
        download_recipe(found, by=user_of(request)), f"{found.name}.json", "application/json"
    )
