"""A line in the log for each request, and clear words for trouble that is the server's own."""

import logging
import sys
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.signals import got_request_exception
from django.db import InterfaceError, OperationalError
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from demoweb.filters import page_language
from demoweb.operations import gate
from demoweb.operations.storage import DISK_FULL, is_disk_full
from methods.core.language import N_
from methods.core.problems import Finding, Problem

logger = logging.getLogger(__name__)

UNAVAILABLE = Problem(
    "unavailable",
    N_("The server cannot reach its database or its files just now. Try again in a minute."),
)
SIGN_IN_FIRST = Problem(
    "sign_in_first", N_("Sign in, or send a valid token, and then send the file again.")
)
REQUEST_TOO_LARGE = Problem(
    "request_too_large",
    N_("The server takes no file larger than {gigabytes} GB. Use the command line."),
)
FAULT = "demoweb.fault"
METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")

View = Callable[[HttpRequest], HttpResponse]


def log_requests(get_response: View) -> View:
    """By route, since a path or a query may hold a secret or the name of a place."""

    def middleware(request: HttpRequest) -> HttpResponse:
        began, response = time.monotonic(), get_response(request)
        fields = {
            "method": request.method if request.method in METHODS else None,
            "route": request.resolver_match.route if request.resolver_match else None,
            "status": response.status_code,
            "milliseconds": round(1000 * (time.monotonic() - began)),
        }
        logger.info("Request.", extra={"fields": fields})
        return response

    return middleware


def explain_trouble(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        if verdict := request.META.get(f"HTTP_{gate.VERDICT}"):
            return _dropped(request, verdict)
        response = get_response(request)
        fault = request.META.pop(FAULT, None)
        if fault and is_disk_full(fault):
            return _answer(request, DISK_FULL(), 507)
        if isinstance(fault, OperationalError | InterfaceError | ConnectionError):
            return _answer(request, UNAVAILABLE(), 503)
        return response

    return middleware


@receiver(got_request_exception)
def _note_fault(request: HttpRequest | None = None, **signal: Any) -> None:
    """Unlike `process_exception`, this also sees a fault while an upload is being parsed."""
    if request is not None:
        request.META[FAULT] = sys.exception()


def _dropped(request: HttpRequest, verdict: str) -> HttpResponse:
    match verdict:
        case gate.NO_ROOM:
            return _answer(request, DISK_FULL(), 507)
        case gate.NO_DATABASE:
            return _answer(request, UNAVAILABLE(), 503)
        case gate.TOO_LARGE:
            gigabytes = settings.LARGEST_MICRODATA // 2**30
            return _answer(request, REQUEST_TOO_LARGE(gigabytes=gigabytes), 413)
    response = _answer(request, SIGN_IN_FIRST(), 401)
    response["WWW-Authenticate"] = "Bearer"
    return response


def _answer(request: HttpRequest, finding: Finding, status: int) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(finding.worded(page_language()), status=status)
    page = render_to_string("operations/trouble.html", {"problem": finding})
    return HttpResponse(page, status=status)
