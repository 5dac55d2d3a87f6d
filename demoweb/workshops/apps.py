from typing import Any

from django.apps import AppConfig


class WorkshopsConfig(AppConfig):
    name = "demoweb.workshops"

    def ready(self) -> None:
        from demoweb.runs.signals import run_refused

        run_refused.connect(_note_refusal)


def _note_refusal(*, by: Any, finding: Any, **_: Any) -> None:
    from demoweb.workshops.learning import note_mistake

    note_mistake(by, finding)
