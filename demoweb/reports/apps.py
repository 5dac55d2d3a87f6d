from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "demoweb.reports"

    def ready(self) -> None:
        from demoweb.reports import tasks
        from demoweb.runs import sweep

        sweep.QUEUES.add(tasks.QUEUE)
