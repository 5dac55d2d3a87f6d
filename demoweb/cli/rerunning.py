"""`rerun`, which needs no database and does not start Django."""

from argparse import Namespace

from demoweb.cli.console import CANNOT_OPEN, Console
from demoweb.pipeline.bundle.opening import Bundle
from demoweb.pipeline.bundle.rerunning import judge, rerun
from methods.core.problems import Refusal

NOT_REPRODUCED = 1
MOST_LISTED = 100_000


def run(arguments: Namespace, console: Console) -> int:
    try:
        file = arguments.bundle.open("rb")
    except OSError as error:
        raise Refusal(CANNOT_OPEN(path=str(arguments.bundle), reason=error.strerror)) from None
    language, differing = console.language, 0
    with file:
        bundle = Bundle(file)
        for number, (entry, evidence) in enumerate(rerun(bundle), 1):
            verdict = judge(bundle, number, evidence, MOST_LISTED)
            differing += verdict.differing
            lines = [f"{number}. {entry.method}: {verdict.finding.message(language)}"]
            lines += [f"  {f.message(language)}" for f in (*verdict.notes, *verdict.differences)]
            console.write("".join(f"{_printable(line)}\n" for line in lines).encode())
    return NOT_REPRODUCED if differing else 0


def _printable(line: str) -> str:
    """A stranger's label must not move the terminal's cursor, or begin a line of its own."""
    return "".join(c if c.isprintable() or c == "\N{NARROW NO-BREAK SPACE}" else "?" for c in line)
