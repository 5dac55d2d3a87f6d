"""Throttles wrong codes. A room may share one address, so each browser has a lower limit."""

import ipaddress
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import NamedTuple

from django.utils import timezone

from demoweb.workshops.models import Guess
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

WINDOW = timedelta(minutes=5)
MOST_BY_BROWSER = 8
MOST_BY_ADDRESS = 2000
"""More than the browsers of a full workshop can reach between them."""
TOO_MANY_GUESSES = Problem(
    "too_many_guesses", N_("Too many wrong codes. Wait {minutes} minutes, and try again.")
)


class Visitor(NamedTuple):
    address: str
    browser: str


@contextmanager
def counted_unless_right(visitor: Visitor) -> Iterator[None]:
    """The try is counted first, so that many at once cannot all slip under the limit."""
    Guess.objects.filter(at__lte=timezone.now() - WINDOW).delete()
    guess = Guess.objects.create(address=_network(visitor.address), browser=visitor.browser)
    from_there = Guess.objects.filter(address=guess.address)
    by_browser = from_there.filter(browser=visitor.browser)
    if from_there.count() > MOST_BY_ADDRESS or by_browser.count() > MOST_BY_BROWSER:
        guess.delete()
        raise Refusal(TOO_MANY_GUESSES(minutes=WINDOW // timedelta(minutes=1)))
    yield
    guess.delete()


def _network(address: str) -> str:
    """One IPv6 customer has a whole /64 to guess from."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address[:64]
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
