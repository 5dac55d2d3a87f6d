from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from demoweb.accounts.access import current_workspace
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.bundles.chains import chain_of
from demoweb.bundles.models import BundleImport
from demoweb.bundles.services import download_bundle, start_import
from demoweb.filters import page_language, worded
from demoweb.presenting.small_cells import count_small_cells
from demoweb.runs.models import Status
from demoweb.runs.views.runs import get_run
from methods.core.problems import Refusal


class ImportForm(forms.Form):
    bundle = forms.FileField(label=gettext_lazy("Bundle (zip)"))


def get_import(request: HttpRequest, bundle_id: UUID) -> BundleImport:
    return get_object_or_404(BundleImport.objects.visible_to(user_of(request)), pk=bundle_id)


@login_required
@page_with_form
def index(request: HttpRequest) -> HttpResponse:
    workspace = current_workspace(request)
    form = ImportForm(*((request.POST, request.FILES) if request.method == "POST" else ()))
    if form.is_valid():
        try:
            upload = form.cleaned_data["bundle"]
            return redirect(start_import(upload=upload, workspace=workspace, by=user_of(request)))
        except Refusal as refusal:
            form.add_error("bundle", worded(refusal.finding))
    page = Paginator(BundleImport.objects.kept_in(workspace), 25).get_page(request.GET.get("page"))
    return render(request, "bundles/index.html", {"form": form, "page": page})


@login_required
@require_safe
def detail(request: HttpRequest, bundle_id: UUID) -> HttpResponse:
    job = get_import(request, bundle_id)
    context = {"bundle": job, "imported": job.runs.select_related("run")}
    return render(request, "bundles/detail.html", context)


@login_required
@require_safe
def of_run(request: HttpRequest, run_id: UUID) -> HttpResponse:
    """What the bundle will hold, to be read before it leaves the site."""
    run = get_run(request, run_id)
    if run.status != Status.DONE:
        return redirect(run)
    chain, minimum = chain_of(run), run.workspace.minimum_count
    inputs = [given for each in chain for given in each.inputs.all()]
    context = {
        "run": run,
        "chain": chain,
        "datasets": list(dict.fromkeys(each.dataset for each in inputs if each.dataset)),
        "minimum": minimum,
        "small_cells": sum(count_small_cells(each.evidence(), minimum) for each in chain),
    }
    return render(request, "bundles/of_run.html", context)


@login_required
@require_safe
def download(request: HttpRequest, run_id: UUID) -> HttpResponseBase:
    run = get_run(request, run_id)
    try:
        return download_bundle(run, page_language(), by=user_of(request))
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
        return redirect(run)
