"""A run's review, and the list of those that wait for one."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from demoweb.accounts.access import current_workspace, require
from demoweb.accounts.models import Role
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form, telling
from demoweb.reviews import services
from demoweb.runs.views.runs import get_run


@login_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    workspace = current_workspace(request)
    page = Paginator(services.approved_in(workspace), 25).get_page(request.GET.get("page"))
    context = {"waiting": services.waiting_in(workspace), "page": page}
    return render(request, "reviews/index.html", context)


@login_required
@page_with_form
def review(request: HttpRequest, run_id: UUID) -> HttpResponse:
    """A step and the comment sent with it succeed together. If refused, the text is shown again."""
    run, user = get_run(request, run_id), user_of(request)
    step, text = request.POST.get("step"), request.POST.get("text", "")
    if request.method == "POST":
        require(user, run.workspace, Role.ANALYST)
        if step not in (*services.STEPS, "comment"):
            raise BadRequest
        with telling(request), transaction.atomic():
            if step == "comment" or text.strip():
                services.comment(run, text, by=user)
            if step in services.STEPS:
                services.STEPS[step](run, by=user)
            return redirect("reviews:review", run.pk)
    context = {"run": run, "text": text, "longest": services.LONGEST_COMMENT}
    return render(request, "reviews/review.html", context)
