"""A user's own account: password, address and API tokens."""

import re

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from demoweb.accounts import passwords, tokens
from demoweb.accounts.access import require_account
from demoweb.accounts.forms import AddressForm, TokenForm, password_form
from demoweb.accounts.identities import linking_key
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form, posted, telling


@login_required
@require_safe
def account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require_account(user)
    context: dict[str, object] = {"may_have_password": passwords.may_have_password(user)}
    if settings.OIDC_ISSUER:
        context["provider"] = settings.OIDC_NAME
        if not user.identities.filter(issuer=settings.OIDC_ISSUER):
            context["linking_key"] = linking_key(request)
    return render(request, "accounts/account.html", context)


@login_required
@page_with_form
def password(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require_account(user)
    form = password_form(user, posted(request), ask_old=user.has_usable_password())
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form, "whose": user})
    passwords.change_password(form.cleaned_data["new_password1"], by=user)
    update_session_auth_hash(request, user)
    messages.success(request, _("The password was set."))
    return redirect("accounts:account")


@login_required
@page_with_form
def address(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require_account(user)
    form = AddressForm(user, posted(request))
    if not form.is_valid():
        return render(request, "accounts/address.html", {"form": form})
    passwords.change_address(form.cleaned_data["email"], by=user)
    messages.success(request, _("The changes were saved."))
    return redirect("accounts:account")


@login_required
@page_with_form
@never_cache
def token_list(request: HttpRequest) -> HttpResponse:
    user, form, secret = user_of(request), TokenForm(posted(request)), None
    if form.is_valid():
        with telling(request):
            secret, form = tokens.create_token(name=form.cleaned_data["name"], by=user), TokenForm()
    context = {"tokens": tokens.tokens_of(user), "form": form, "secret": secret}
    return render(request, "accounts/tokens.html", context)


@login_required
@require_POST
def revoke_token(request: HttpRequest) -> HttpResponse:
    if not re.fullmatch("[0-9]{1,18}", token_id := request.POST.get("token_id", "")):
        raise BadRequest
    tokens.revoke_token(int(token_id), by=user_of(request))
    messages.success(request, _("The token no longer works."))
    return redirect("accounts:tokens")
