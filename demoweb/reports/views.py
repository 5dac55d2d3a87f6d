"""The list of reports, a report's own page and file, and the letterhead."""

import base64
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from demoweb.accounts.access import current_workspace, require
from demoweb.accounts.models import Role
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.downloads import attachment
from demoweb.filters import worded
from demoweb.presenting.small_cells import NO_FULL_CONTROL
from demoweb.reports.forms import LetterheadForm
from demoweb.reports.models import Letterhead, Report
from demoweb.reports.services import cancel_report, fetch_report, set_letterhead
from methods.core.problems import Refusal


def get_report(request: HttpRequest, report_id: UUID) -> Report:
    return get_object_or_404(Report.objects.visible_to(user_of(request)), pk=report_id)


@login_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    reports = Report.objects.kept_in(current_workspace(request)).select_related("created_by")
    page = Paginator(reports, 25).get_page(request.GET.get("page"))
    return render(request, "reports/index.html", {"page": page})


@login_required
@require_safe
def detail(request: HttpRequest, report_id: UUID) -> HttpResponse:
    context = {"report": get_report(request, report_id), "caveat": NO_FULL_CONTROL}
    return render(request, "reports/detail.html", context)


@login_required
@require_safe
def progress(request: HttpRequest, report_id: UUID) -> HttpResponse:
    if (report := get_report(request, report_id)).is_unfinished:
        return render(request, "reports/_progress.html", {"report": report})
    return HttpResponseClientRefresh()


@login_required
@require_POST
def cancel(request: HttpRequest, report_id: UUID) -> HttpResponse:
    cancel_report(report := get_report(request, report_id), by=user_of(request))
    return redirect(report)


@login_required
@require_safe
def download(request: HttpRequest, report_id: UUID) -> HttpResponseBase:
    report = get_report(request, report_id)
    try:
        return attachment(*fetch_report(report, by=user_of(request)))
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
        return redirect(report)


@login_required
@page_with_form
def letterhead(request: HttpRequest) -> HttpResponse:
    user, workspace = user_of(request), current_workspace(request)
    require(user, workspace, Role.ADMIN)
    current = Letterhead.of(workspace)
    form = LetterheadForm(initial={"office": current.office})
    if request.method == "POST":
        form = LetterheadForm(request.POST, request.FILES)
    if form.is_valid():
        try:
            set_letterhead(**form.cleaned_data, workspace=workspace, by=user)
        except Refusal as refusal:
            form.add_error("logo", worded(refusal.finding))
        else:
            messages.success(request, _("The letterhead was saved. New reports will carry it."))
            return redirect("reports:letterhead")
    context = {"form": form, "logo": base64.b64encode(current.logo).decode()}
    return render(request, "reports/letterhead.html", context)
