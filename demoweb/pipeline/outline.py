"""The outline of a tidy table: enough to tell what it can feed without opening it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

import pandas as pd

from demoweb.pipeline.supplied import result_source
from demoweb.reading.headings import declared_columns
from methods.core.declaration import AnyMethod
from methods.core.inputs import AGGREGATE, WIDTH, Input, is_grouping
from methods.core.registry import catalogue
from methods.core.result import SUMMARY, Result
from methods.core.tidy import as_label

MOST_VALUES = 200


@dataclass(frozen=True)
class Outline:
    rows: int = 0
    measures: list[str] = field(default_factory=list)
    """The columns that hold numbers."""
    labels: list[tuple[str, list[str]]] = field(default_factory=list)
    """The columns of text, each with its first distinct values."""
    headings: dict[str, str] = field(default_factory=dict)
    parting: list[str] = field(default_factory=list)
    """The labels that seem to tell populations apart."""

    @classmethod
    def load(cls, stored: Mapping[str, Any]) -> Self:
        """From `asdict` of any release: a key that it lacks has its default."""
        return cls(**{each.name: stored[each.name] for each in fields(cls) if each.name in stored})

    @classmethod
    def of(cls, frame: pd.DataFrame, headings: Mapping[str, str]) -> Self:
        measures, labels = [], {}
        for name in frame.columns.drop([WIDTH, AGGREGATE], errors="ignore"):
            cells = frame[name].dropna()
            is_label = name == "age" or is_grouping(name)
            values = cells.unique().tolist() if is_label or cells.dtype.kind != "f" else cells[:1]
            if not (is_label or all(isinstance(value, str) for value in values)):
                measures.append(name)
            elif any(texts := [as_label(value) for value in values[:MOST_VALUES]]):
                labels[name] = texts
        parting = [name for name, values in labels.items() if _parts(frame, name, values)]
        return cls(len(frame), measures, list(labels.items()), dict(headings), parting)

    def feeds(self, spec: Input) -> bool:
        labelled = set(spec.keys) <= {*dict(self.labels), *self.measures}
        by_age = "age" in dict(self.labels) and len(dict(self.labels)["age"]) > 1
        if not labelled or (by_age and "age" not in spec.keys) or spec.form(self.measures) is None:
            return False
        needs_others = spec.others is not None and spec.others.needed_beside(self.measures)
        return not needs_others or bool(
            spec.other_names([name for name in self.measures if name not in declared_columns()])
        )

    def uses(self) -> list[tuple[AnyMethod, str]]:
        """Each method that the table can feed, and in which role. Optional roles come last."""
        found = [
            (method, role)
            for method in catalogue().values()
            for role, spec in method.inputs.items()
            if self.feeds(spec)
        ]
        return sorted(found, key=lambda use: not use[0].inputs[use[1]].required)

    def groupings(self, spec: Input) -> dict[str, list[str]]:
        """The columns that could tell populations apart, with their values."""
        return {
            name: values
            for name, values in self.labels
            if name not in (*spec.keys, *spec.own_keys, "age")
            and (len(values) > 1 or is_grouping(name))
        }


def _parts(frame: pd.DataFrame, name: str, values: Collection[str]) -> bool:
    """Whether a label differs among rows of one age. One that only follows age describes it."""
    if name == "age" or len(values) < 2:
        return False
    return "age" not in frame or bool(frame.groupby("age")[name].nunique().max() > 1)


def result_outlines(result: Result) -> dict[str, Outline]:
    sources = {name: result_source(result, name) for name in (SUMMARY, *result.blocks)}
    return {name: Outline.of(each.frame, each.headings) for name, each in sources.items()}
