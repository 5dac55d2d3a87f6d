import pytest

from tests.access.world import World


@pytest.fixture
def world(db):
    return World()


@pytest.fixture
def with_mail(settings, monkeypatch):
    settings.EMAIL_HOST = "127.0.0.1"  # Django's tests keep mail in memory
    monkeypatch.setenv("DEMOWEB_URL", "https://demoweb.example.org")
