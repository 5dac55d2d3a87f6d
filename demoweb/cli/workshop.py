"""`serve --workshop`: what the trainer's terminal shows. Django must have been started."""

import sys

from django.urls import reverse

from demoweb.accounts.models import User
from demoweb.cli.console import Console
from demoweb.workshops.room import join_address, qr_code, room_addresses
from demoweb.workshops.training import resume_or_open
from methods.core.language import N_


def open_room(trainer: User, console: Console) -> str:
    """Says how to join, and returns the path of the page that shows it to the room."""
    workshop = resume_or_open(title=console.language.text(N_("Workshop")), by=trainer)
    addresses = room_addresses()
    qr_code(addresses[0], workshop).terminal(sys.stderr, compact=True)
    for address in addresses:
        console.tell(N_("Participants open {address}"), address=join_address(address))
    console.tell(N_("Join code: {code}"), code=workshop.shown_code)
    return reverse("workshops:poster", args=[workshop.pk])
