"""The time and memory of functions and commands, on Linux and macOS."""

import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple, TypeVar

from benchmarks.table import NotMeasured

T = TypeVar("T")
Words = Sequence[str | Path]

# A child's peak memory starts from its parent's, so a small process stands between.
_LAUNCHER = """
import os, sys, time
began = time.perf_counter()
_, status, used = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(used.ru_utime + used.ru_stime, time.perf_counter() - began, used.ru_maxrss)
sys.exit(bool(status))
"""


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """The processor time, and what the work returns."""
    began = time.process_time()
    made = work()
    return time.process_time() - began, made


def side_by_side(rounds: int, *works: Callable[[], object]) -> list[float]:
    """Each one's median processor time. They take turns, so a busy spell falls on all alike."""
    times = [[timed(work)[0] for work in works] for _ in range(rounds)]
    return [median(own) for own in zip(*times, strict=True)]


def python(words: Words) -> Cost:
    """The cost of a Python process, from its start to its exit."""
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *map(str, words)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(f"{words} failed:\n{done.stderr}")
    cpu, wall, peak = map(float, done.stdout.splitlines()[-1].split())
    return Cost(cpu, wall, peak * (1 if sys.platform == "darwin" else 1024) / 1e6)


def commands_side_by_side(rounds: int, *commands: Words) -> list[Cost]:
    """Each one's median times and highest peak."""
    costs = [[python(words) for words in commands] for _ in range(rounds)]
    return [
        Cost(median(c.cpu for c in own), median(c.wall for c in own), max(c.megabytes for c in own))
        for own in zip(*costs, strict=True)
    ]


def peak_megabytes(process: int | str = "self") -> float:
    """Of a process that is still running."""
    status = Path(f"/proc/{process}/status")
    if not (status.exists() and (peak := re.search(r"VmHWM:\s*(\d+)", status.read_text()))):
        raise NotMeasured("the memory of a running process is measured on Linux only")
    return int(peak[1]) * 1024 / 1e6


def apart(work: Callable[..., T], *arguments: Any) -> T:
    """Call it in a new process, which inherits no imports, garbage or peak of memory."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()
