"""Findings that pass from one part of the work to another, population by population."""

from collections.abc import Mapping

from methods.core.checks import Checks
from methods.core.problems import Finding


def refuse_with(errors: Mapping[int, Finding], checks: Checks) -> None:
    """Refuse each of these populations for its own error, unless it has one already."""
    for population, error in errors.items():
        checks.refuse_one(population, error)


def warn_with(warning: Finding, population: int, checks: Checks) -> None:
    checks.warn_one(population, warning, may_repeat=True)
