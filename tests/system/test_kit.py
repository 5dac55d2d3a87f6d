"""Offline kits. Building one needs the package index; nothing after that may use it."""

import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from demoweb.paths import FIXTURES
from tests.system.processes import Installation
from tools.kit import PLATFORMS, markers_of, unmet

ROOT = Path(__file__).parents[2]
PYTHON = "{}.{}".format(*sys.version_info)


def build(folder, name):
    words = [sys.executable, "-m", "tools.kit", folder, "--platform", name]
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=False)
    if "NewConnectionError" in done.stderr:
        pytest.skip("The package index cannot be reached.")
    assert done.returncode == 0, done.stderr
    return folder


def test_the_kit_for_this_machine_installs_and_serves_with_no_index(tmp_path):
    here = (platform.system(), platform.machine())
    names = [name for name, each in PLATFORMS.items() if (each.system, each.machine) == here]
    if not names:
        pytest.skip("There is no kit for this platform.")
    start = [sys.executable, build(tmp_path / "kit", names[0]) / "start.py"]
    home = {"HOME": str(tmp_path), "USERPROFILE": str(tmp_path), "PIP_NO_INDEX": "1"}
    deaths = FIXTURES / "austria-1992-men/deaths.csv"

    with Installation(tmp_path, start, **home) as laptop:
        subprocess.run([*start, "--version"], env=laptop.environment, check=True)
        done = laptop.run("run", "life-table", f"--input=data={deaths}")
        laptop.serve()

        assert "72.90" in done.stdout
        assert b"Sign in" in laptop.fetch("/")
    assert list(tmp_path.glob(".demoweb-kits/*/*/demoweb*"))
    shutil.rmtree(tmp_path)


def test_the_windows_kit_resolves(tmp_path):
    kit = build(tmp_path / "kit", "windows")
    wheels, windows = kit / "wheels", markers_of(PLATFORMS["windows"], PYTHON)
    pip = [sys.executable, "-m", "pip", "--isolated", "download", "--quiet", "--no-index"]
    target = ["--only-binary=:all:", "--platform=win_amd64", "--dest", tmp_path / "resolved"]

    subprocess.run([*pip, *target, "--find-links", wheels, "demoweb"], check=True)

    assert {path.stem.rpartition("-")[2] for path in wheels.iterdir()} == {"any", "win_amd64"}
    assert list(unmet(wheels, windows)) == []
    # Django needs it on Windows alone, which pip cannot see from another platform.
    next(wheels.glob("tzdata-*")).unlink()
    assert {need.name for need in unmet(wheels, windows)} == {"tzdata"}
    if platform.system() != "Windows":
        start = [sys.executable, kit / "start.py"]
        refused = subprocess.run(start, capture_output=True, check=False)
        assert f"This kit is for Python {PYTHON} on Windows".encode() in refused.stderr
    shutil.rmtree(tmp_path)
