"""The question before a download that shows small counts: blank them, or keep them?"""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from demoweb.presenting.small_cells import NO_FULL_CONTROL

PARAMETER = "small_cells"
ASK, BLANK, KEEP = "ask", "blank", "keep"


def wants_blanking(request: HttpRequest) -> bool:
    return request.GET.get(PARAMETER) == BLANK


def may_be_asked(request: HttpRequest) -> bool:
    """A program that names no choice gets the file. A browser, or a mistyped choice, is asked."""
    if PARAMETER in request.GET:
        return request.GET[PARAMETER] not in (BLANK, KEEP)
    return request.headers.get("Sec-Fetch-Dest") == "document"


def ask_about_small_cells(
    request: HttpRequest, count: int, minimum: int, back: str
) -> HttpResponse | None:
    """The page that asks, unless there is nothing to ask. Its answers lead to the same address."""
    if not count or request.GET.get(PARAMETER) in (BLANK, KEEP):
        return None
    context = {"count": count, "minimum": minimum, "back": back, "caveat": NO_FULL_CONTROL}
    return render(request, "runs/small_cells.html", context)
