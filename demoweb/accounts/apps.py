from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.db.models.signals import post_migrate

from demoweb.accounts.append_only import guard


class AccountsConfig(AppConfig):
    name = "demoweb.accounts"

    def ready(self) -> None:
        from demoweb.accounts.access import resume_workspace

        post_migrate.connect(guard, sender=self)
        user_logged_in.connect(resume_workspace)
