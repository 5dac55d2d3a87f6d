"""The `demoweb` command. A command's module is imported only when it is run."""

import gc
import importlib
import os
import sys
from collections.abc import Sequence

from demoweb.cli.arguments import parse
from demoweb.cli.console import Console
from demoweb.languages import get_language
from methods.core.problems import Refusal

BAD_INPUT = 2
INTERRUPTED = 130
NEW_OBJECTS_PER_COLLECTION = 20_000
"""At Python's own threshold, the garbage collector takes a third of a large run and its page."""


def main(argv: Sequence[str] | None = None) -> int:
    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)
    arguments = parse(sys.argv[1:] if argv is None else argv)
    console = Console(get_language(arguments.language))
    module, _, function = arguments.handler.partition(":")
    try:
        command = getattr(importlib.import_module(f"demoweb.cli.{module}"), function)
        return int(command(arguments, console) or 0)
    except Refusal as refusal:
        console.error(refusal.finding)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Keep Python from complaining as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
