"""The state of the server, for its administrators' monitoring."""

from dataclasses import asdict
from datetime import datetime

from django.conf import settings
from django.http import HttpRequest
from ninja import Router
from pydantic import BaseModel, Field

import demoweb
from demoweb.accounts.access import require_staff
from demoweb.accounts.services import user_of
from demoweb.api.common import Json, answers
from demoweb.operations.status import backlogs, broker_answers, free_megabytes
from demoweb.runs.models import Worker

router = Router()


class BacklogOut(BaseModel):
    kind: str
    waiting: int
    running: int
    done: int = Field(description="In the last day, as is `failed`.")
    failed: int
    oldest: datetime | None


class StatusOut(BaseModel):
    version: str
    workers: list[str] = Field(description="Those that are alive.")
    backlogs: list[BacklogOut]
    broker_answers: bool
    free_megabytes: int | None


@router.get("/status", response=answers(200, StatusOut))
def server_status(request: HttpRequest) -> Json:
    require_staff(user_of(request))
    return {
        "version": demoweb.__version__,
        "workers": [worker.name for worker in Worker.alive()],
        "backlogs": [asdict(each) for each in backlogs()],
        "broker_answers": not settings.REDIS_URL or broker_answers(),
        "free_megabytes": free_megabytes(),
    }
