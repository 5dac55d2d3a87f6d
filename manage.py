#!/usr/bin/env python3
"""Run Demoweb from a checkout: `python manage.py serve`, `python manage.py test`.

Where the project is not installed in the running interpreter, this makes `.venv`,
installs the pinned dependencies there, and runs itself again inside it. So it may use
the standard library only.
"""

from __future__ import annotations

import hashlib
import importlib.metadata
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def is_installed(*distributions: str) -> bool:
    try:
        return all(importlib.metadata.version(name) for name in distributions)
    except importlib.metadata.PackageNotFoundError:
        return False


def install(step: str, depends_on: list[Path], *arguments: str) -> None:
    """Run pip, unless this step has already run on the same files."""
    digest = hashlib.sha256(os.fsencode(ROOT))
    for path in depends_on:
        digest.update(path.read_bytes())
    stamp = VENV / f"{step}.installed"
    if stamp.exists() and stamp.read_text(encoding="ascii") == digest.hexdigest():
        return
    print(f"Installing into {VENV.name} ({step}) ...", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, *arguments], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; see above. Check the network, then try again.")
    stamp.write_text(digest.hexdigest(), encoding="ascii")


def set_up(*, for_tests: bool) -> None:
    created = VENV / "created"
    if not (PYTHON.exists() and created.exists()):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        created.touch()
    for name in ("run", "server", "dev") if for_tests else ("run",):
        pins = ROOT / "requirements" / f"{name}.txt"
        install(name, [pins], "--no-deps", "--requirement", str(pins))
    built_from = [ROOT / "pyproject.toml", *sorted(ROOT.glob("*/locale/*/LC_MESSAGES/*.po"))]
    install("demoweb", built_from, "--no-deps", "--no-build-isolation", "--editable", ".")


def run_in_venv() -> int:
    command = [str(PYTHON), str(ROOT / "manage.py"), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(command[0], command)  # so that a signal sent to this process reaches the server
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Demoweb needs Python 3.11 or newer.")
    for_tests = sys.argv[1:2] == ["test"]
    needed = ["demoweb", "pytest-django"] if for_tests else ["demoweb"]
    if Path(sys.prefix).resolve() == VENV.resolve():
        set_up(for_tests=for_tests)
    elif not is_installed(*needed):
        set_up(for_tests=for_tests)
        return run_in_venv()

    if for_tests:
        return subprocess.call([sys.executable, "-m", "pytest", *sys.argv[2:]], cwd=ROOT)
    if sys.argv[1:2] == ["kit"]:
        kit = [sys.executable, str(ROOT / "tools/kit.py"), *sys.argv[2:]]
        return subprocess.call(kit)
    from demoweb.cli import main as demoweb

    return demoweb(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
