from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.db.models.signals import post_save


class WorkshopsConfig(AppConfig):
    name = "demoweb.workshops"

    def ready(self) -> None:
        from demoweb.runs.signals import run_refused

        run_refused.connect(_note_refusal)
        post_save.connect(_follow_rights, sender=settings.AUTH_USER_MODEL)


def _note_refusal(*, by: Any, finding: Any, **_: Any) -> None:
    from demoweb.workshops.learning import note_mistake

    note_mistake(by, finding)


def _follow_rights(*, instance: Any, update_fields: Any, **_: Any) -> None:
    from demoweb.workshops.training import follow_rights

    if {"is_staff", "is_active"} & set(update_fields or ()):
        follow_rights(instance)
