"""`/healthz`, for a supervisor or a load balancer."""

import logging

from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from demoweb.accounts.models import Workspace
from demoweb.operations.status import try_storage
from methods.core.problems import Refusal

logger = logging.getLogger(__name__)


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        Workspace.objects.exists()
        try_storage()
    except (Error, OSError, Refusal):
        logger.exception("The health check failed.")
        return JsonResponse({"status": "unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
