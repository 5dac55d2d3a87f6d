from importlib import import_module

from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "demoweb.reports"

    def ready(self) -> None:
        import_module("demoweb.reports.tasks")  # registers the queue
