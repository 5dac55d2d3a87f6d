from importlib import import_module

from django.apps import AppConfig


class BundlesConfig(AppConfig):
    name = "demoweb.bundles"

    def ready(self) -> None:
        import_module("demoweb.bundles.attempt")  # which registers its task and its queue
