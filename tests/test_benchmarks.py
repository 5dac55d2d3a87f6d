"""The benchmarks run, and notice a wrong figure. Nothing here is judged by its time."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import methods
from benchmarks.country import BY, check_summary, country, rates_of
from benchmarks.running import CASES
from benchmarks.table import Row
from tests.system.services import program

DATA = country(300)


def benchmark(*words):
    command = [sys.executable, "-m", "benchmarks", *words]
    root = Path(__file__).parent.parent
    return subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture(scope="module")
def summary():
    return methods.run("life-table", {"data": DATA}, by=BY).summary


@pytest.mark.skipif(sys.platform != "linux", reason="Some cases read /proc.")
@pytest.mark.parametrize("case", CASES)
def test_a_case_runs_at_the_quick_scale(case):
    if case == "workers":
        program("PostgreSQL", "postgres"), program("Redis", "redis-server")
    lacks_rival = case == "life-table" and not find_spec("pydemography")

    done = benchmark("--quick", case)

    assert done.returncode == int(lacks_rival), done.stderr
    assert f"\n| {case} | " in done.stdout
    assert ("pydemography is not installed" in done.stdout) == lacks_rival


def test_an_unknown_case_is_refused_with_the_known_ones():
    assert "choose from life-table, methods" in benchmark("lifetable").stderr


def test_a_miss_is_marked():
    assert Row("w", "3", "2", met=False).line("c", judged=True) == "| c | w | 3 | 2 | **no** |"


def test_the_country_has_hard_cases_and_its_figures_are_right(summary):
    rates = rates_of(DATA)

    assert (rates[:, -1] == 0).any()
    assert (rates == 0).any(axis=1).mean() > 0.5
    check_summary(summary, DATA)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda frame: frame[1:],
        lambda frame: frame.assign(e65=frame["e65"] + 1e-6 * (frame.index == 7)),
        lambda frame: frame.assign(e60=frame["e60"].mask(frame.index == 7)),
        lambda frame: frame.assign(sex=frame["sex"].map({"male": "female", "female": "male"})),
    ],
)
def test_a_wrong_summary_fails_the_check(summary, spoil):
    with pytest.raises(AssertionError):
        check_summary(spoil(summary), DATA)
