"""Checks as masks over a batch, so that one bad population is refused alone."""

from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from methods.core.arrays import Bools
from methods.core.hits import Each as Each
from methods.core.hits import Hits
from methods.core.problems import Finding, Problem


class _Single(NamedTuple):
    population: int
    warning: Finding
    may_repeat: bool

    def findings(self) -> list[tuple[int, Finding]]:
        return [(self.population, self.warning)]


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
        self._warned: list[Hits | _Single] = []

    @property
    def warnings(self) -> dict[int, list[Finding]]:
        """Each population's, in the order given. They are made anew at each reading."""
        warnings: dict[int, list[Finding]] = {}
        for each in self._warned:
            may_repeat = isinstance(each, _Single) and each.may_repeat
            for population, finding in each.findings():
                if population not in warnings:
                    warnings[population] = [finding]
                elif may_repeat or finding not in warnings[population]:
                    warnings[population].append(finding)
        return warnings

    def apart(self) -> "Checks":
        """New checks of the same populations, for a part of the work that may fail alone."""
        return Checks(self.size, quiet=self.quiet)

    def warn(self, problem: Problem, where: ArrayLike = True, **parameters: Any) -> None:
        if not self.quiet and (mask := np.asarray(where, dtype=bool)).any():
            self._warned.append(Hits(problem, mask, ~self.failed, parameters))

    def warn_one(self, population: int, warning: Finding, *, may_repeat: bool = False) -> None:
        self._warned.append(_Single(population, warning, may_repeat))

    def refuse(self, problem: Problem, where: ArrayLike, **parameters: Any) -> None:
        if (mask := np.asarray(where, dtype=bool)).any():
            hits = Hits(problem, mask, ~self.failed, {} if self.quiet else parameters)
            for population, finding in hits.findings():
                self.refuse_one(population, finding)

    def refuse_one(self, population: int, error: Finding) -> None:
        self.errors.setdefault(population, error)
        self.failed[population] = True

    def stop(self, problem: Problem, **parameters: Any) -> NoReturn:
        """Refuse the whole batch, for a fault in what its populations share."""
        self.refuse(problem, True, **parameters)
        raise BatchStopped
