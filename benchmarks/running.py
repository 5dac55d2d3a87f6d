"""Measure Demoweb against its targets, and print a table in Markdown. See docs/performance.md.

It exits with 1 if a figure is wrong, a case could not be measured or a target is missed.
"""

import argparse
import os
import sys
import tempfile
import time
import traceback
from importlib import import_module
from pathlib import Path

from benchmarks.measuring import apart
from benchmarks.scale import FULL, QUICK, Scale
from benchmarks.table import HEAD, NotMeasured, Row, machine

CASES = {
    "life-table": "life_table",
    "methods": "every_method",
    "command": "command",
    "upload": "upload",
    "pages": "pages",
    "workers": "workers",
    "crowd": "crowd",
    "tabulate": "tabulating",
    "reading": "reading",
    "downloads": "downloads",
}
"""The module of each, whose `measure` yields rows and raises if a figure is wrong."""


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"all, unless some are named: {', '.join(CASES)}")
    parser.add_argument("--quick", action="store_true", help="a tiny scale, with no verdicts")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.cases if name not in CASES]:
        parser.error(f"no case {unknown[0]!r}; choose from {', '.join(CASES)}")
    _leave_own_settings_behind()

    lines = [machine(), "", HEAD]
    scale, began, sound = QUICK if arguments.quick else FULL, time.monotonic(), True
    for case in arguments.cases or CASES:
        print(f"Measuring {case}, after {time.monotonic() - began:.0f} s", file=sys.stderr)
        try:
            rows = apart(_rows_of, CASES[case], scale)
        except NotMeasured as reason:
            rows, sound = [Row("Not measured", str(reason))], False
        except Exception:
            traceback.print_exc()
            rows, sound = [Row("**Failed**", "see the error")], False
        for row in rows:
            lines.append(row.line(case, judged=not arguments.quick))
            sound &= arguments.quick or row.met is not False
    print(f"It took {time.monotonic() - began:.0f} s.\n", file=sys.stderr)
    print("\n".join(lines))
    return int(not sound)


def _leave_own_settings_behind() -> None:
    """Every case has a throwaway site with the defaults, and bytecode as an installation has."""
    for name in list(os.environ):
        if name.startswith("DEMOWEB_") or name in ("DATABASE_URL", "REDIS_URL"):
            del os.environ[name]
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def _rows_of(module: str, scale: Scale) -> list[Row]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["DEMOWEB_HOME"] = str(Path(folder, "home"))
        return list(import_module(f"benchmarks.{module}").measure(scale, Path(folder)))
