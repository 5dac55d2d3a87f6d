"""Telling an outage of the database from a fault, and sitting it out."""

import logging
import time
from collections.abc import Callable
from typing import TypeVar

from django.db import InterfaceError, OperationalError, connection

from demoweb.runs.models import pulse_seconds

logger = logging.getLogger(__name__)

T = TypeVar("T")


def is_outage(error: BaseException) -> bool:
    """Whether the database or the storage has gone, as opposed to refusing what was asked."""
    if isinstance(error, OperationalError | InterfaceError):
        return connection.connection is None or not connection.is_usable()
    return type(error) is ConnectionError  # as the storage raises it; a broken pipe is a fault


def persevere(write: Callable[[bool], T]) -> T:
    """Call `write` until the database answers.

    It is told whether it has been called before: a connection can be lost after its commit.
    """
    again = False
    while True:
        try:
            return write(again)
        except (OperationalError, InterfaceError) as error:
            if connection.in_atomic_block or not is_outage(error):
                raise
            if not again:
                logger.warning("Waiting for the database to return.")
            again = True
            connection.close()
            time.sleep(min(1, pulse_seconds()))
