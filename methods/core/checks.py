"""Checks as masks over a batch, so that one bad population is refused alone."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Array, Bools, combine
from methods.core.problems import Finding, Problem


@dataclass(frozen=True)
class Each:
    """A parameter that lists the label of every offending cell, not only the first."""

    labels: Sequence[str] | Array


class BatchStopped(Exception):
    """Every population of the batch has been refused, so there is nothing left to compute."""


class Checks:
    """The warnings and errors of the populations in one batch.

    `where` is one truth value, or a mask whose first axis is the population. A parameter
    that is an array is broadcast against the mask and read at the population's first
    offending cell. A population keeps its first error. Formulas go on computing with
    refused populations, and their figures are thrown away.

    Quiet checks serve replicates, whose messages nobody reads: they keep no warnings, and
    errors without their parameters.
    """

    def __init__(self, size: int, *, quiet: bool = False) -> None:
        self.size = size
        self.quiet = quiet
        self.failed: Bools = np.zeros(size, dtype=bool)
        self.errors: dict[int, Finding] = {}
        self.warnings: dict[int, list[Finding]] = {}

    def apart(self) -> "Checks":
        """New checks of the same populations, for a part of the work that may fail alone."""
        return Checks(self.size, quiet=self.quiet)

    def warn(self, problem: Problem, where: ArrayLike = True, **parameters: Any) -> None:
        if self.quiet:
            return
        warnings = self.warnings
        for population, finding in self._findings(problem, where, parameters):
            if population not in warnings:
                warnings[population] = [finding]
            elif finding not in (given := warnings[population]):
                given.append(finding)

    def warn_one(self, population: int, warning: Finding) -> None:
        given = self.warnings.setdefault(population, [])
        if warning not in given:
            given.append(warning)

    def refuse(self, problem: Problem, where: ArrayLike, **parameters: Any) -> None:
        for population, finding in self._findings(problem, where, {} if self.quiet else parameters):
            self.refuse_one(population, finding)

    def refuse_one(self, population: int, error: Finding) -> None:
        self.errors.setdefault(population, error)
        self.failed[population] = True

    def stop(self, problem: Problem, **parameters: Any) -> NoReturn:
        """Refuse the whole batch, for a fault in what its populations share."""
        self.refuse(problem, True, **parameters)
        raise BatchStopped

    def _findings(
        self, problem: Problem, where: ArrayLike, parameters: dict[str, Any]
    ) -> Iterable[tuple[int, Finding]]:
        mask = np.asarray(where, dtype=bool)
        if not mask.any():
            return ()
        mask = np.broadcast_to(mask, (self.size, *mask.shape[1:]))
        cells = mask.reshape(self.size, -1)
        hit = np.flatnonzero(cells.any(axis=1) & ~self.failed)
        cells = cells[hit]
        first = np.unravel_index(hit * cells.shape[1] + cells.argmax(axis=1), mask.shape)
        lists = {name: value for name, value in parameters.items() if isinstance(value, Each)}
        values = {
            name: np.broadcast_to(value, mask.shape)[first]
            for name, value in parameters.items()
            if isinstance(value, np.ndarray | np.generic)
        }

        # Populations with the same parameters share one finding, which is made only once.
        kinds = combine(
            [*values.values(), *(np.packbits(cells, axis=1).T if lists else ())], len(hit)
        )
        examples = np.unique(kinds, return_index=True)[1]
        varying = {name: _plain(own[examples]) for name, own in values.items()}
        for name, each in lists.items():
            labels = [str(label) for label in each.labels]
            varying[name] = [list(compress(labels, row)) for row in cells[examples].tolist()]
        each_own = [parameters.copy() for _ in range(len(examples))]
        for name, own in varying.items():
            for filled, value in zip(each_own, own, strict=True):
                filled[name] = value
        made = [Finding(problem.code, filled) for filled in each_own]
        return zip(hit.tolist(), map(made.__getitem__, kinds.tolist()), strict=True)


def _plain(values: Array) -> list[Any]:
    """The values as JSON can hold them."""
    if values.dtype.kind in "iub" or (values.dtype.kind == "f" and np.isfinite(values).all()):
        return list(values.tolist())
    return [_plain_value(value) for value in values]


def _plain_value(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, str | int) else str(value)
