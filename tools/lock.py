"""Pin every dependency, for all platforms: `python -m tools.lock [--upgrade]`. Needs uv."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMPILE = ["uv", "pip", "compile", "--quiet", "--universal", "--python-version", "3.11"]
PLAIN = ["--no-annotate", "--custom-compile-command", "python -m tools.lock"]
BESIDE_RUN = ["-c", "requirements/run.txt"]
BESIDE_SERVER = ["-c", "requirements/server.txt"]


def main(extra: list[str]) -> None:
    run = ["pyproject.toml", "--group", "build", "-o", "requirements/run.txt"]
    server = ["pyproject.toml", "--extra", "server", *BESIDE_RUN, "-o", "requirements/server.txt"]
    dev = ["--group", "dev", *BESIDE_RUN, *BESIDE_SERVER, "-o", "requirements/dev.txt"]
    for arguments in (run, server, dev):
        subprocess.run([*COMPILE, *PLAIN, *arguments, *extra], cwd=ROOT, check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
