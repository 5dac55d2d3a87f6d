"""Start Demoweb from an offline kit: `python start.py`, or `python start.py serve --workshop`.

The first time, this installs the kit's wheels into the user's folder, so the kit may stay on
a read-only stick. It may use the standard library only.
"""

import hashlib
import json
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

KIT = Path(__file__).resolve().parent
WHEELS = KIT / "wheels"


def check_python() -> None:
    made_for = json.loads((KIT / "kit.json").read_text(encoding="utf-8"))
    found = {"system": platform.system(), "python": "{}.{}".format(*sys.version_info)}
    if found != made_for:
        wording = "Python {python} on {system}"
        sys.exit(
            f"This kit is for {wording.format(**made_for)}, and this is {wording.format(**found)}. "
            "Install that Python, or build another kit."
        )


def installed_python() -> Path:
    """Each kit has its own environment. The data are elsewhere, and serve them all."""
    digest = hashlib.sha256(next(WHEELS.glob("demoweb-*.whl")).read_bytes())
    digest.update(" ".join(sorted(path.name for path in WHEELS.iterdir())).encode())
    folder = Path.home() / ".demoweb-kits" / digest.hexdigest()[:12]
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not (folder / "installed").exists():
        print(f"Installing into {folder} ...", file=sys.stderr)
        venv.create(folder, with_pip=True, clear=True, symlinks=os.name != "nt")
        pip = [str(python), "-I", "-m", "pip", "--isolated", "install", "--quiet"]
        offline = ["--no-index", "--disable-pip-version-check", "--find-links", str(WHEELS)]
        if subprocess.call([*pip, *offline, "demoweb"], stdout=sys.stderr):
            sys.exit("The installation failed; see above.")
        (folder / "installed").touch()
    return python


def main() -> int:
    check_python()
    command = [str(installed_python()), "-I", "-m", "demoweb", *(sys.argv[1:] or ["serve"])]
    if os.name != "nt":
        os.execv(command[0], command)  # so that a signal sent to this process reaches the server
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
