"""`/healthz`, for a supervisor or a load balancer."""

import logging
import uuid

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from demoweb.accounts.models import Workspace
from methods.core.problems import Refusal

logger = logging.getLogger(__name__)


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        Workspace.objects.exists()
        default_storage.delete(default_storage.save(f"health/{uuid.uuid4()}", ContentFile(b"ok")))
    except (Error, OSError, Refusal):
        logger.exception("The health check failed.")
        return JsonResponse({"status": "unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
