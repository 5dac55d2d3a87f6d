"""The table that the benchmarks print."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

HEAD = "| Case | Work | Measured | Target | Met |\n|---|---|---|---|---|"


class NotMeasured(Exception):
    """Something that the case needs is not installed."""


class Row(NamedTuple):
    work: str
    measured: str
    target: str = ""
    met: bool | None = None

    def line(self, case: str, *, judged: bool) -> str:
        verdict = "" if self.met is None or not judged else "yes" if self.met else "**no**"
        return f"| {case} | {self.work} | {self.measured} | {self.target} | {verdict} |"


def duration(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def against(large: float, small: float) -> str:
    return f"{large / small:.2f} times ({duration(large)} against {duration(small)})"


def machine() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    return (
        f"{os.cpu_count()} cores of {named[1] if named else platform.machine()}, "
        f"{platform.system()}, load {os.getloadavg()[0]:.1f} at the start. "
        f"Python {platform.python_version()}, NumPy {version('numpy')}, pandas {version('pandas')}."
    )
