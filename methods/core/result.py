"""The result of a run: figures, warnings and errors for every group."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from methods.core.block import Block as Block
from methods.core.declaration import AnyMethod
from methods.core.inputs import PERCENT
from methods.core.language import Language
from methods.core.outputs import Quantity, find_quantity
from methods.core.problems import Finding

SUMMARY = "summary"


@dataclass(frozen=True, repr=False)
class Result:
    """What `methods.run` returns.

    `summary`, `tables`, `warnings` and `errors` are data frames that start with the `by`
    columns. A group that failed is in `errors` alone. `options` holds every option, and
    what an automatic one came to if that is the same in all groups. The rest is internal.
    """

    method: AnyMethod
    method_version: str
    options: Mapping[str, Any]
    by: tuple[str, ...]
    where: Mapping[str, list[str]]
    groups: Sequence[tuple[str, ...]]
    headings: Mapping[str, str]
    figures: Block
    details: Block
    blocks: Mapping[str, Block]
    group_warnings: Mapping[int, Sequence[Finding]]
    group_errors: Mapping[int, Finding]
    year: str = ""
    """The one year that the whole of the first input is labelled with, if it is."""
    aggregates: frozenset[int] = frozenset()
    """The groups that total other groups, such as the nation among its states."""

    @cached_property
    def summary(self) -> pd.DataFrame:
        return self.frame(self.figures)

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {name: self.frame(block, copy=False) for name, block in self.blocks.items()}

    @cached_property
    def warnings(self) -> pd.DataFrame:
        return self.frame(worded(self.group_warnings, Language()))

    @cached_property
    def errors(self) -> pd.DataFrame:
        errors = {group: [error] for group, error in self.group_errors.items()}
        return self.frame(worded(errors, Language()))

    @property
    def all_failed(self) -> bool:
        return len(self.group_errors) == len(self.groups)

    @property
    def resampled(self) -> bool:
        return bool(self.options.get("replicates"))

    def quantity(self, table: str, key: str) -> tuple[Quantity, dict[str, str]] | None:
        """What a key of the summary or a column of a table is, with what fills its pattern."""
        declared: Mapping[str, Quantity] = self.method.summary
        if table != SUMMARY:
            declared = self.method.tables[table].columns if table in self.method.tables else {}
        block = self.figures if table == SUMMARY else self.blocks.get(table)
        return find_quantity(declared, key, block.columns if block and self.resampled else ())

    def labels(self, group: int) -> dict[str, str]:
        return dict(zip(self.by, self.groups[group], strict=True))

    def common_details(self) -> dict[str, Any]:
        """The details that are the same in all the groups that have them; None if none has."""
        found = {n: {*cells[pd.notna(cells)].tolist()} for n, cells in self.details.columns.items()}
        return {name: next(iter(own), None) for name, own in found.items() if len(own) < 2}

    def heading(self, column: str) -> str:
        return heading_of(column, self.headings)

    def frame(self, block: Block, *, copy: bool = True) -> pd.DataFrame:
        """A block after its groups' labels. One named like a figure gets the prefix `group_`."""
        labels = {
            f"group_{name}" if name in block.columns else name: own.take(block.group)
            for name, own in self._labels.items()
        }
        return pd.DataFrame({**labels, **block.columns}, copy=copy)

    @cached_property
    def _labels(self) -> dict[str, Any]:
        """Each group's label in each `by` column, in the type that pandas gives to text."""
        return {
            name: pd.array(list(map(itemgetter(place), self.groups)), dtype="str")
            for place, name in enumerate(self.by)
        }

    def __repr__(self) -> str:
        parts = [f"Result of {self.method.id}"]
        for name in (SUMMARY, "warnings", "errors"):
            if len(frame := getattr(self, name)):
                parts.append(f"{name}:\n{frame}")
        return "\n".join(parts)


def heading_of(column: str, headings: Mapping[str, str]) -> str:
    """What the user's own table calls a column."""
    return headings.get(column) or headings.get(column + PERCENT) or column


def worded(findings: Mapping[int, Sequence[Finding]], language: Language) -> Block:
    """Findings as rows of `code` and `message`."""
    pairs = [(group, finding) for group in sorted(findings) for finding in findings[group]]
    # Many groups share one finding, which need be worded only once.
    distinct = {id(finding): finding for _, finding in pairs}
    messages = {key: finding.message(language) for key, finding in distinct.items()}
    return Block(
        np.array([group for group, _ in pairs], dtype=int),
        {
            "code": np.array([finding.code for _, finding in pairs], dtype=object),
            "message": np.array([messages[id(finding)] for _, finding in pairs], dtype=object),
        },
    )
