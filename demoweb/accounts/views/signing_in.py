"""The ways in for someone who is not signed in: password, link, reset and provider."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import LoginView
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from demoweb.accounts import mail, passwords
from demoweb.accounts.forms import ForgottenForm, password_form
from demoweb.accounts.services import redeem_link
from demoweb.accounts.views.common import next_url, page_with_form, posted, sign_in, telling


def by_password(request: HttpRequest) -> HttpResponseBase:
    context = {"provider": settings.OIDC_ISSUER and settings.OIDC_NAME}
    return LoginView.as_view(template_name="accounts/sign_in.html", extra_context=context)(request)


@require_GET
@never_cache
def by_link(request: HttpRequest, secret: str) -> HttpResponse:
    if user := redeem_link(secret):
        sign_in(request, user)
    elif not request.user.is_authenticated:
        return _spent(request)
    return redirect(next_url(request))


@page_with_form
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(posted(request))
    if mail.is_available() and form.is_valid():
        passwords.mail_reset_links(form.cleaned_data["email"])
        messages.info(request, _("If an account has that address, a link is on its way to it."))
        return redirect(settings.LOGIN_URL)
    return render(request, "accounts/forgotten.html", {"form": form, "mail": mail.is_available()})


@page_with_form
@never_cache
def reset(request: HttpRequest, secret: str) -> HttpResponse:
    """Opening the link does not spend it, because mail filters open links."""
    user = passwords.user_to_reset(secret)
    if user is None:
        return _spent(request)
    form = password_form(user, posted(request), ask_old=False)
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form, "whose": user})
    with telling(request, _("The password was set.")):
        sign_in(request, passwords.reset_password(secret, form.cleaned_data["new_password1"]))
    return redirect(settings.LOGIN_REDIRECT_URL)


@require_GET
@never_cache
def by_provider(request: HttpRequest, step: str) -> HttpResponseBase:
    if not settings.OIDC_ISSUER:
        raise Http404
    from demoweb.accounts import oidc  # its library is an optional extra

    with telling(request):
        return oidc.leave(request) if step == "leave" else oidc.come_back(request)
    return redirect("accounts:account" if request.user.is_authenticated else settings.LOGIN_URL)


def _spent(request: HttpRequest) -> HttpResponse:
    messages.error(request, _("That link has been used or has expired."))
    return redirect(settings.LOGIN_URL)
