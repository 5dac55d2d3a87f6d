from typing import Any

from django.core.management.commands import flush

from demoweb.accounts.append_only import unguarded


class Command(flush.Command):
    """Django's `flush`. The audit log can be emptied only together with everything else."""

    def handle(self, **options: Any) -> None:
        with unguarded(options["database"]):
            super().handle(**options)
