"""The Celery application. Its queue only wakes workers: the database is the truth about runs."""

from celery import Celery, signals
from django.conf import settings

app = Celery("demoweb")
app.conf.update(
    broker_url=settings.REDIS_URL or "memory://localhost",
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options=(
        {"socket_connect_timeout": 2, "socket_timeout": 10, "max_retries": 1, "interval_start": 0}
        if settings.REDIS_URL
        else {"polling_interval": 0.05}
    ),
    task_default_queue="demoweb",
    task_ignore_result=True,
    task_acks_late=True,
    # A message that cannot be sent is sent later by the sweep, so no request waits for it.
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
)


@signals.setup_logging.connect  # type: ignore[untyped-decorator]
def keep_our_logging(**signal: object) -> None:
    """With a receiver of this signal, Celery sets up no handlers of its own."""
