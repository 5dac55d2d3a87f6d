"""`demoweb`, with computing that a test can hold up or make deadly, by files in its folder."""

import os
import signal
import sys
import time
from pathlib import Path

from demoweb.cli import main
from demoweb.pipeline import running

execute = running.execute


def hindered(plan, *more):
    busy = Path(f"busy-{os.getpid()}")
    busy.touch()
    with Path("computed").open("a") as tally:
        tally.write(".")
    if Path("deadly").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    time.sleep(float(os.environ.get("SECONDS_PER_JOB", "0")))
    while Path("held").exists():
        time.sleep(0.05)
    busy.unlink()
    return execute(plan, *more)


running.execute = hindered
sys.exit(main(sys.argv[1:]))
