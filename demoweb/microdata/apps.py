from importlib import import_module

from django.apps import AppConfig


class MicrodataConfig(AppConfig):
    name = "demoweb.microdata"

    def ready(self) -> None:
        import_module("demoweb.microdata.tasks")  # registers the queue
