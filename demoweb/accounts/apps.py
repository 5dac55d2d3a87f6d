from django.apps import AppConfig
from django.db.models.signals import post_migrate

from demoweb.accounts.append_only import guard


class AccountsConfig(AppConfig):
    name = "demoweb.accounts"

    def ready(self) -> None:
        post_migrate.connect(guard, sender=self)
