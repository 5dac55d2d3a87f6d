from datetime import timedelta

from django.utils import timezone

from demoweb.runs.models import Worker
from tests.site import finished_run, queued_run, text_of


def test_only_staff_see_the_status(signed_in):
    assert signed_in.get("/status/").status_code == 403


def test_it_counts_jobs_and_tells_silent_workers_but_names_no_run(signed_in, user, outsider):
    user.is_staff = True
    user.save()
    finished_run(outsider, title="Secreta")
    for _ in range(2):
        queued_run(outsider, title="Secreta")
    Worker.objects.create(name="gone", seen_at=timezone.now() - timedelta(minutes=1))
    assert "No worker is running" in text_of(signed_in.get("/status/"))
    Worker.objects.create(name="here", is_busy=True, seen_at=timezone.now() + timedelta(hours=1))

    page = text_of(signed_in.get("/status/"))

    assert all(words in page for words in ("Runs 2 0 1 0", "gone Silent", "here Busy"))
    assert not any(words in page for words in ("No worker is running", "Secreta"))
