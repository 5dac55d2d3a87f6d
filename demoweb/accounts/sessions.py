"""Ending the sessions of browsers that are signed in."""

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session

from demoweb.accounts.models import User


def end_sessions(user: User) -> None:
    """Django only ignores an inactive user's sessions, which would work again on reactivation."""
    for session in Session.objects.all():
        if session.get_decoded().get(SESSION_KEY) == str(user.pk):
            session.delete()


def forget_expired_sessions() -> None:
    SessionStore.clear_expired()
