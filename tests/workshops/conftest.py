import pytest
from django.test import Client

from demoweb.accounts.staff import laptop_owner
from demoweb.workshops.models import Participant
from demoweb.workshops.training import open_workshop


@pytest.fixture
def workshop(db):
    return open_workshop(title="Lima", by=laptop_owner())


@pytest.fixture
def trainer(workshop):
    client = Client()
    client.force_login(workshop.trainer, backend="django.contrib.auth.backends.ModelBackend")
    return client


@pytest.fixture
def join(workshop):
    """A new browser, after it has joined under that name."""

    def joined(name):
        client = Client()
        answer = client.post("/join/", {"code": workshop.shown_code, "name": name})
        assert answer.status_code == 302
        client.participant = Participant.objects.get(name=name)
        return client

    return joined
