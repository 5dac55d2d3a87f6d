"""Build a folder that installs Demoweb with no network: `python manage.py kit FOLDER`."""

import argparse
import json
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterator, Mapping
from email import message_from_bytes
from pathlib import Path
from typing import NamedTuple

from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

ROOT = Path(__file__).resolve().parent.parent


class Platform(NamedTuple):
    sys_platform: str
    system: str
    machine: str
    tags: list[str]


def _manylinux(machine: str) -> list[str]:
    """For glibc 2.28 or newer. pip does not widen these tags by itself, as it does for macOS."""
    recent = [f"manylinux_2_{minor}_{machine}" for minor in range(28, 4, -1)]
    return [*recent, f"manylinux2014_{machine}"]


PLATFORMS = {
    "windows": Platform("win32", "Windows", "AMD64", ["win_amd64"]),
    "linux": Platform("linux", "Linux", "x86_64", _manylinux("x86_64")),
    "linux-arm": Platform("linux", "Linux", "aarch64", _manylinux("aarch64")),
    "macos": Platform("darwin", "Darwin", "arm64", ["macosx_14_0_arm64"]),
    "macos-intel": Platform("darwin", "Darwin", "x86_64", ["macosx_14_0_x86_64"]),
}


def markers_of(platform: Platform, python: str) -> dict[str, str]:
    """The oldest release of that Python, which needs the most backports."""
    return {
        "implementation_name": "cpython",
        "platform_python_implementation": "CPython",
        "os_name": "nt" if platform.sys_platform == "win32" else "posix",
        "sys_platform": platform.sys_platform,
        "platform_system": platform.system,
        "platform_machine": platform.machine,
        "python_version": python,
        "python_full_version": f"{python}.0",
    }


def pins_for(markers: Mapping[str, str]) -> list[str]:
    """pip would read the markers as of this machine, and leave out what only Windows needs."""
    lines = (ROOT / "requirements/run.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    return [f"{pin.name}{pin.specifier}" for pin in pins if _applies(pin, markers)]


def unmet(wheels: Path, markers: Mapping[str, str]) -> Iterator[Requirement]:
    """What Demoweb needs on that platform, directly or not, and the folder lacks."""
    at_hand = {parse_wheel_filename(path.name)[0]: path for path in wheels.glob("*.whl")}
    wanted, seen = [Requirement("demoweb")], set()
    while wanted:
        if (need := wanted.pop()) in seen:
            continue
        seen.add(need)
        wheel = at_hand.get(canonicalize_name(need.name))
        if wheel is None or parse_wheel_filename(wheel.name)[1] not in need.specifier:
            yield need
            continue
        for extra in need.extras | {""}:
            wanted += [each for each in _needs(wheel) if _applies(each, markers, extra)]


def _applies(need: Requirement, markers: Mapping[str, str], extra: str = "") -> bool:
    return need.marker is None or need.marker.evaluate({**markers, "extra": extra})


def _needs(wheel: Path) -> list[Requirement]:
    with zipfile.ZipFile(wheel) as archive:
        folder = next(p for p in zipfile.Path(archive).iterdir() if p.name.endswith(".dist-info"))
        metadata = message_from_bytes((folder / "METADATA").read_bytes())
    return [Requirement(line) for line in metadata.get_all("Requires-Dist", [])]


def build(folder: Path, platform: Platform, python: str) -> None:
    wheels, markers = folder / "wheels", markers_of(platform, python)
    download = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--dest", wheels]
    target = ["--only-binary=:all:", f"--python-version={python}", "--implementation=cp"]
    target += [f"--platform={tag}" for tag in platform.tags]
    if subprocess.call([*map(str, download), *target, *pins_for(markers)]):
        sys.exit("A wheel could not be had; see above. Check the network, or try another --python.")
    list(WheelBuilder(str(ROOT)).build(directory=str(wheels), versions=["standard"]))
    if lacking := list(unmet(wheels, markers)):
        sys.exit(f"The kit would not install. It lacks: {', '.join(map(str, lacking))}")
    shutil.copytree(ROOT / "docs", folder / "docs")
    shutil.copy(ROOT / "tools/kit_start.py", folder / "start.py")
    made_for = {"system": platform.system, "python": python}
    (folder / "kit.json").write_text(json.dumps(made_for), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python manage.py kit", description=__doc__)
    parser.add_argument("folder", type=Path, help="a new or empty folder")
    parser.add_argument("--platform", choices=PLATFORMS, required=True)
    parser.add_argument(
        "--python", default="{}.{}".format(*sys.version_info), help="by default, %(default)s"
    )
    given = parser.parse_args()
    if not (given.python.startswith("3.") and given.python[2:].isdecimal()):
        parser.error("write the version of Python as 3.12")
    if given.folder.is_file() or any(given.folder.glob("*")):
        parser.error(f"{given.folder} is not empty")
    build(given.folder, PLATFORMS[given.platform], given.python)
    print(f"Copy {given.folder} to the other computer, with an installer of Python {given.python}.")
    print("There, run: python start.py")


if __name__ == "__main__":
    main()
