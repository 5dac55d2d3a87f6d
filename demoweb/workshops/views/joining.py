"""A participant's way in, back in, and out with their work."""

from axes.helpers import get_client_ip_address
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from demoweb.accounts.services import digest_of, user_of
from demoweb.accounts.views.common import page_with_form, sign_in
from demoweb.downloads import attachment
from demoweb.filters import page_language, worded
from demoweb.workshops import codes, joining
from demoweb.workshops.forms import JoinForm, ReturnForm
from demoweb.workshops.guessing import Visitor
from demoweb.workshops.models import Participant
from demoweb.workshops.portfolio import portfolio_of
from methods.core.problems import Refusal

RETURN_CODE = "return_code"
"""The session's key for it, so that the browser that joined can show it again."""


@never_cache
@page_with_form
def join(request: HttpRequest) -> HttpResponse:
    given = request.GET.get("code", "")
    joined = Participant.objects.filter(user=request.user.pk, workshop__code=codes.as_issued(given))
    if request.method != "POST" and joined.exists():
        return redirect("workshops:lessons")
    returning = "personal_code" in request.POST
    return_form = ReturnForm(request.POST if returning else None)
    form = JoinForm(None if returning else request.POST or None, initial={"code": given})
    visitor = Visitor(get_client_ip_address(request) or "", request.META.get("CSRF_COOKIE", ""))
    try:
        if form.is_valid():
            return _enter(request, *joining.join(**form.cleaned_data, visitor=visitor))
        if return_form.is_valid():
            code = codes.as_issued(return_form.cleaned_data["personal_code"])
            return _enter(request, joining.come_back(code=code, visitor=visitor), code)
    except Refusal as refusal:
        (return_form if returning else form).add_error(None, worded(refusal.finding))
    return render(request, "workshops/join.html", {"form": form, "return_form": return_form})


def _enter(request: HttpRequest, participant: Participant, return_code: str) -> HttpResponse:
    sign_in(request, participant.user)
    request.session[RETURN_CODE] = return_code
    return redirect("workshops:lessons")


def return_code_of(request: HttpRequest, participant: Participant) -> str:
    """Nothing, if the trainer has since issued another."""
    code = request.session.get(RETURN_CODE, "")
    return codes.spaced(code) if digest_of(code) == participant.return_digest else ""


@login_required
@require_safe
def work(request: HttpRequest) -> HttpResponseBase:
    if (participant := Participant.objects.filter(user=user_of(request)).first()) is None:
        raise PermissionDenied(_("This is for the participants of a workshop."))
    content = portfolio_of(participant.user, page_language())
    return attachment(content, f"demoweb-{participant.name}.zip", "application/zip")
