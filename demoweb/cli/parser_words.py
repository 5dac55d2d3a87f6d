"""argparse's own messages, which Python ships in English only."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from methods.core.language import N_, Language

MESSAGES = (
    N_("usage: "),
    N_("positional arguments"),
    N_("options"),
    N_("show this help message and exit"),
    N_("show program's version number and exit"),
    N_("%(prog)s: error: %(message)s\n"),
    N_("argument %(argument_name)s: %(message)s"),
    N_("the following arguments are required: %s"),
    N_("unrecognized arguments: %s"),
    N_("expected one argument"),
    N_("ignored explicit argument %r"),
    N_("invalid %(type)s value: %(value)r"),
    N_("invalid choice: %(value)r (choose from %(choices)s)"),
)


@contextmanager
def parser_speaking(language: Language) -> Iterator[None]:
    """argparse looks every message up through its module's `_`, and offers no other hook."""
    names = vars(argparse)
    usual = names["_"]
    names["_"] = lambda message: language.text(message) if message in MESSAGES else message
    try:
        yield
    finally:
        names["_"] = usual
