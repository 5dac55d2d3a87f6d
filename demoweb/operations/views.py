from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

import demoweb
from demoweb.accounts.access import require_staff
from demoweb.accounts.services import user_of
from demoweb.operations.status import backlogs, broker_answers, free_megabytes, try_storage
from demoweb.runs.models import Worker
from methods.core.problems import Refusal


@login_required
@require_safe
@never_cache
def status(request: HttpRequest) -> HttpResponse:
    require_staff(user_of(request))
    try:
        try_storage()
        storage_fails = False
    except (OSError, Refusal):
        storage_fails = True
    context = {
        "version": demoweb.__version__,
        "workers": Worker.objects.order_by("name"),
        "alive": set(Worker.alive()),
        "backlogs": backlogs(),
        "broker_fails": settings.REDIS_URL and not broker_answers(),
        "storage_fails": storage_fails,
        "free": free_megabytes(),
    }
    return render(request, "operations/status.html", context)
