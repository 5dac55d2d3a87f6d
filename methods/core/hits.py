"""What one check found in a batch. It stays in arrays until its findings are asked for."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from methods.core.arrays import Array, Bools, combine
from methods.core.problems import Finding, Problem


@dataclass(frozen=True)
class Each:
    """A parameter that lists the label of every offending cell, not only the first."""

    labels: Sequence[str] | Array


class Hits:
    """It copies what it needs of the mask and the parameters, so a formula may reuse them."""

    def __init__(
        self, problem: Problem, mask: Bools, among: Bools, parameters: Mapping[str, Any]
    ) -> None:
        mask = np.broadcast_to(mask, (len(among), *mask.shape[1:]))
        cells = mask.reshape(len(among), -1)
        self._populations = hit = np.flatnonzero(cells.any(axis=1) & among)
        self._code, self._cells = problem.code, cells[hit]
        self._parameters: dict[str, Any] = dict.fromkeys(parameters)
        self._labels: dict[str, list[Any]] = {}
        arrays = {}
        for name, value in parameters.items():
            if isinstance(value, Each):
                self._labels[name] = list(value.labels)
            elif isinstance(value, np.ndarray | np.generic):
                arrays[name] = np.broadcast_to(value, mask.shape)
            else:
                self._parameters[name] = value
        self._values: dict[str, Array] = {}
        if arrays:
            first = np.unravel_index(hit * cells.shape[1] + self._cells.argmax(axis=1), mask.shape)
            self._values = {name: values[first] for name, values in arrays.items()}

    def findings(self) -> Iterable[tuple[int, Finding]]:
        """Each population's. Those with the same parameters share one, which is made only once."""
        if not len(self._populations):
            return ()
        patterns = np.packbits(self._cells, axis=1).T if self._labels else ()
        kinds = combine([*self._values.values(), *patterns], len(self._populations))
        examples = np.unique(kinds, return_index=True)[1]
        varying = {name: _plain(own[examples]) for name, own in self._values.items()}
        for name, given in self._labels.items():
            labels = [str(label) for label in given]
            varying[name] = [list(compress(labels, row)) for row in self._cells[examples].tolist()]
        each_own = [self._parameters.copy() for _ in range(len(examples))]
        for name, own in varying.items():
            for filled, value in zip(each_own, own, strict=True):
                filled[name] = value
        made = [Finding(self._code, filled) for filled in each_own]
        return zip(self._populations.tolist(), map(made.__getitem__, kinds.tolist()), strict=True)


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
