"""What figures rest on, and warnings where those set side by side do not rest on the same.

A method takes part by the names of its summary keys, details and options, as `_NAMED` lists them.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.figures import MISSING, Wording
from demoweb.presenting.limits import level_of, limits_kind
from demoweb.presenting.measures import Measure, by_group
from methods.core.arrays import Array
from methods.core.language import N_
from methods.core.outputs import Kind
from methods.core.problems import Finding, Problem
from methods.core.result import SUMMARY

OTHER_METHOD = Problem(
    "other_method",
    N_("These figures were not computed in the same way. {label}: {values}."),
)
OTHER_OPEN_AGE = Problem(
    "other_open_age",
    N_(
        "The open age group starts at different ages: {values}. That alone moves the figures. "
        "To compare them, close every table at the same age."
    ),
)
OTHER_AGES = Problem(
    "other_ages", N_("These figures do not cover the same ages. {label}: {values}.")
)
OTHER_STATE = Problem(
    "other_state", N_("These figures do not measure the same thing. {label}: {values}.")
)
OTHER_STANDARD = Problem(
    "other_standard",
    N_(
        "These figures rest on different standards: {values}. "
        "To compare them, run all with the same standard."
    ),
)
OTHER_UNIT = Problem(
    "other_unit", N_("These figures are not on the same scale. {label}: {values}.")
)
OTHER_LIMITS = Problem(
    "other_limits",
    N_("The limits are not of one kind, so their widths do not compare. {label}: {values}."),
)

MOST_VALUES = 12
_LIMITS = {"analytic": N_("From a formula"), "resampled": N_("Resampled")}
_NAMED = (
    (OTHER_OPEN_AGE, N_("Open age"), "open_age|last_age|close_age|closed_at"),
    (OTHER_AGES, N_("Ages"), r"(\w+_)?(start|upper|min|max)_age|(summary_)?ages|age"),
    (OTHER_STATE, N_("State"), "state|first_state|counted|living"),
    (OTHER_STATE, N_("Measure"), "measure"),
    (OTHER_STATE, N_("Population compared"), r"compared_\d"),
    (OTHER_STANDARD, N_("Standard"), "standards?|standard_(name|female|male)|family"),
    (OTHER_UNIT, N_("Radix"), "radix"),
)


class Trait(NamedTuple):
    problem: Problem
    label: str
    texts: Sequence[str]
    """For each group."""


Traits = Mapping[str, Trait]


def traits_of(evidence: Evidence, wording: Wording, found: Mapping[str, Measure]) -> Traits:
    """Of its tables, this reads only each group's first and last rows."""
    # Headings of two files may differ only in the words that their short forms leave out.
    wording = replace(wording, whole_headings=True)
    result, text = wording.result, wording.language.text

    def same(problem: Problem, label: str, value: str) -> Trait:
        return Trait(problem, text(label), [value] * len(result.groups))

    traits = {"method": same(OTHER_METHOD, N_("Method"), text(result.method.title))}
    version = same(OTHER_METHOD, N_("Version of the method"), result.method_version)
    traits |= {f"version of {result.method.id}": version}
    traits |= dict(_span(wording)) | dict(_named(wording)) | dict(_headline_rows(wording, found))
    if own := [_file(origin) for origin in evidence.origins if origin.role == "standard"]:
        traits["own standard"] = same(OTHER_STANDARD, N_("Standard"), " + ".join(own))
    if kind := limits_kind(result):
        level = wording.language.format_field(level_of(result), "")
        traits["limits"] = same(OTHER_LIMITS, N_("Limits"), f"{text(_LIMITS[kind])} ({level}%)")
    return traits


def mismatches(sets: Sequence[tuple[Traits, Sequence[int]]]) -> list[Finding]:
    """Among some groups of each of several results. A trait that one lacks counts as a difference
    if another result of the same method has it, but for limits: their absence can be seen."""
    found: dict[tuple[str, str], Finding] = {}
    for name, trait in {name: each for traits, _ in sets for name, each in traits.items()}.items():
        methods = {traits["method"].texts[0] for traits, _ in sets if name in traits}
        texts: list[str] = []
        for traits, groups in sets:
            if name in traits:
                texts += (traits[name].texts[group] for group in groups)
            elif traits["method"].texts[0] in methods and trait.problem is not OTHER_LIMITS:
                texts.append(MISSING)
        if finding := differing(trait.problem, trait.label, texts):
            label = trait.label if "{label}" in trait.problem.message else ""
            found.setdefault((finding.code, label), finding)
    return list(found.values())


def differing(problem: Problem, label: str, texts: Iterable[str]) -> Finding | None:
    values = list(dict.fromkeys(texts))
    if len(values) > MOST_VALUES:
        values[MOST_VALUES:] = ["…"]
    return problem(label=label, values=values) if len(values) > 1 else None


def _file(origin: Origin) -> str:
    return " ".join(
        filter(None, [origin.name, f"({origin.sha256[:8]})", origin.recipe.get("sheet")])
    )


def _span(wording: Wording) -> Iterator[tuple[str, Trait]]:
    """Where the first table by age group begins and ends."""
    result, text = wording.result, wording.language.text
    block = next((b for b in result.blocks.values() if {"age", "n"} <= b.columns.keys()), None)
    if block is None:
        return
    first, last = by_group(result, block), by_group(result, block, last=True)
    for name, problem, label, ages in (
        ("first age", OTHER_AGES, N_("First age of the table"), first["age"]),
        ("end", OTHER_AGES, N_("Age at which the table ends"), last["age"] + last["n"]),
        (
            "open",
            OTHER_OPEN_AGE,
            N_("Open age"),
            np.where(np.isnan(last["n"]), last["age"], np.nan),
        ),
    ):
        if not np.isnan(ages).all():
            yield name, Trait(problem, text(label), _worded(wording, SUMMARY, name, ages))


def _named(wording: Wording) -> Iterator[tuple[str, Trait]]:
    """What a value came to, in the summary or the details, goes before what was asked for."""
    result, text = wording.result, wording.language.text
    details, summary = by_group(result, result.details), by_group(result, result.figures)
    for name in {**summary, **details, **result.options}:
        for problem, label, pattern in _NAMED:
            if not re.fullmatch(pattern, name):
                continue
            option = result.method.declared_options.get(name)
            if name in summary or name in details:
                texts = _worded(wording, SUMMARY, name, (details | summary)[name])
            elif option:
                texts = [wording.option(option, result.options[name])] * len(result.groups)
            else:
                continue
            own = wording.quantity(SUMMARY, name).label if name in summary else text(label)
            trait = Trait(problem, text(option.label) if option else own, texts)
            yield "start_age" if name == "age" else name, trait


def _headline_rows(wording: Wording, found: Mapping[str, Measure]) -> Iterator[tuple[str, Trait]]:
    """What the row is about, where a headline quotes the first row of a table."""
    for table in dict.fromkeys(each.table for each in found.values() if each.table != SUMMARY):
        for key, cells in by_group(wording.result, wording.result.blocks[table]).items():
            quantity = wording.quantity(table, key)
            is_text = quantity.kind in (Kind.TEXT, Kind.COLUMN) and key != "sex"
            if is_text or key in ("age", "year"):
                problem = OTHER_AGES if key == "age" else OTHER_STATE
                texts = _worded(wording, table, key, cells)
                yield f"{table}.{key}", Trait(problem, quantity.label, texts)


def _worded(wording: Wording, table: str, key: str, cells: Array) -> list[str]:
    option, quantity = wording.result.method.declared_options.get(key), wording.quantity(table, key)

    def word(value: Any) -> str:
        if not isinstance(value, str):
            return wording.language.format_field(value, "")
        if option and option.choices and value in option.choices:
            return wording.language.text(option.choices[value])
        if key.startswith("standard"):
            return wording.language.text(value)
        return wording.text("compared" if key.startswith("compared_") else key, quantity, value)

    places, distinct = pd.factorize(cells)  # A missing value has the place -1.
    texts = [*map(word, distinct.tolist()), MISSING]
    return [texts[place] for place in places.tolist()]
