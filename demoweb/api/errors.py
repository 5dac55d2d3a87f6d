"""Every error of the API is `{"code", "message"}`."""

from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.views.defaults import page_not_found
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError

from demoweb.accounts.quotas import TOO_MANY_UNFINISHED, TOO_MANY_UPLOADS
from demoweb.filters import page_language
from demoweb.operations.storage import DISK_FULL
from demoweb.reports.services import NOT_MADE
from demoweb.runs.models import NOT_DONE
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

NO_TOKEN = Problem(
    "unauthorized",
    N_("Send a valid token as “Authorization: Bearer TOKEN”. “demoweb token USER” makes one."),
)
NOT_FOUND = Problem("not_found", N_("There is no such object in your workspaces. Check the id."))
BAD_REQUEST = Problem("bad_request", N_("The request does not fit the schema. {reason}"))
STATUSES = {
    NOT_DONE.code: 409,
    NOT_MADE.code: 409,
    TOO_MANY_UPLOADS.code: 429,
    TOO_MANY_UNFINISHED.code: 429,
    DISK_FULL.code: 507,
}
"""Of the refusals that a later try may get past. The others are 422."""


def error(finding: Finding, status: int) -> JsonResponse:
    return JsonResponse(finding.worded(page_language()), status=status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return error(NOT_FOUND(), 404)
    return page_not_found(request, exception)


def word_errors(api: NinjaAPI) -> None:
    api.add_exception_handler(Http404, lambda request, _: error(NOT_FOUND(), 404))
    api.add_exception_handler(AuthenticationError, _unauthorized)
    api.exception_handler(PermissionDenied)(_forbidden)
    api.exception_handler(Refusal)(_refused)
    api.exception_handler(ValidationError)(_invalid)
    for kind in (HttpError, SuspiciousOperation, MultiPartParserError):
        api.exception_handler(kind)(_malformed)


def _unauthorized(request: HttpRequest, _: object) -> HttpResponse:
    response = error(NO_TOKEN(), 401)
    response["WWW-Authenticate"] = "Bearer"
    return response


def _forbidden(request: HttpRequest, denial: PermissionDenied) -> HttpResponse:
    return JsonResponse({"code": "forbidden", "message": str(denial)}, status=403)


def _refused(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    return error(refusal.finding, STATUSES.get(refusal.code, 422))


def _invalid(request: HttpRequest, invalid: ValidationError) -> HttpResponse:
    first = invalid.errors[0]
    if first["loc"][0] == "path":
        return error(NOT_FOUND(), 404)
    place = ".".join(str(part) for part in first["loc"] if part not in ("body", "payload"))
    return error(BAD_REQUEST(reason=f"{place}: {first['msg']}".lstrip(": ")), 422)


def _malformed(request: HttpRequest, reason: Exception) -> HttpResponse:
    return error(BAD_REQUEST(reason=str(reason)), 400)
