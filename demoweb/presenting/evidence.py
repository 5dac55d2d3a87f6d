"""A result together with where it came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from methods.core.problems import Finding
from methods.core.result import Result


@dataclass(frozen=True)
class Origin:
    """One file, or one table of an earlier result, that a run took."""

    role: str
    name: str
    sha256: str
    recipe: Mapping[str, Any]
    captions: Sequence[str] = ()
    notes: Sequence[Finding] = ()


@dataclass(frozen=True)
class Evidence:
    result: Result
    origins: Sequence[Origin]
    application_version: str
    knows_totals: bool = True
    """Not so a result stored before the groups that total others were recorded."""
