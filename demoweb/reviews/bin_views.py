"""The bin's pages. They serve every kind of `Owned` thing."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from demoweb.accounts import bin as the_bin
from demoweb.accounts.access import current_workspace, require, switch_workspace
from demoweb.accounts.models import Owned, Role
from demoweb.accounts.services import user_of
from demoweb.accounts.uses import kinds
from demoweb.accounts.views.common import page_with_form, telling
from methods.core.problems import Refusal


def get_thing(request: HttpRequest, kind: str, thing_id: UUID, *, binned: bool) -> Owned:
    if kind not in kinds():
        raise Http404
    things = kinds()[kind]._base_manager.filter(workspace__members=user_of(request))
    return get_object_or_404(things, pk=thing_id, binned_at__isnull=not binned)


@login_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    workspace = current_workspace(request)
    require(user_of(request), workspace, Role.ANALYST)
    page = Paginator(the_bin.contents(workspace), 50).get_page(request.GET.get("page"))
    return render(request, "reviews/bin.html", {"page": page})


@login_required
@page_with_form
def delete(request: HttpRequest, kind: str, thing_id: UUID) -> HttpResponse:
    thing, user = get_thing(request, kind, thing_id, binned=False), user_of(request)
    require(user, thing.workspace, Role.ANALYST)
    if request.method == "POST":
        with telling(request, _("“%(name)s” is in the bin.") % {"name": thing}):
            the_bin.put_in_bin(thing, by=user, along=request.POST.get("along", "").split())
            switch_workspace(request, thing.workspace)
            return redirect("reviews:bin")
    return _ask(request, thing, for_good=False)


@login_required
@require_POST
def restore(request: HttpRequest, kind: str, thing_id: UUID) -> HttpResponse:
    thing = get_thing(request, kind, thing_id, binned=True)
    with telling(request, _("“%(name)s” was restored.") % {"name": thing}):
        the_bin.restore(thing, by=user_of(request))
    return redirect("reviews:bin")


@login_required
@page_with_form
def purge(request: HttpRequest, kind: str, thing_id: UUID) -> HttpResponse:
    thing, user = get_thing(request, kind, thing_id, binned=True), user_of(request)
    require(user, thing.workspace, Role.ADMIN)
    if request.method != "POST":
        return _ask(request, thing, for_good=True)
    with telling(request, _("“%(name)s” was deleted for good.") % {"name": thing}):
        the_bin.purge(thing, by=user)
    return redirect("reviews:bin")


def _ask(request: HttpRequest, thing: Owned, *, for_good: bool) -> HttpResponse:
    context: dict[str, object] = {"thing": thing, "for_good": for_good}
    try:
        things = the_bin.goes_for_good(thing) if for_good else the_bin.goes_to_bin(thing)
        context["others"] = [each for each in things if each != thing]
    except Refusal as refusal:
        context["problem"] = refusal.finding
    return render(request, "reviews/delete.html", context)
