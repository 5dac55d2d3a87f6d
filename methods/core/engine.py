"""Runs a plan batch by batch, and gathers what the method returns."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from methods.core.arrays import Array, Bools, Ints
from methods.core.block import Block, Unsifted
from methods.core.checks import BatchStopped, Checks
from methods.core.group_warnings import GroupWarnings
from methods.core.language import N_
from methods.core.options import plain_options
from methods.core.outputs import Output, Rows, as_array
from methods.core.planning import Plan
from methods.core.problems import Finding, Problem
from methods.core.resampling.replicates import add_limits
from methods.core.result import Result

OVERFLOW = Problem(
    "overflow",
    N_("“{name}” is too large to compute. Check the units of the table and of the options."),
)

LARGEST_BATCH = 2000
"""Groups computed at once: enough to hide Python's overhead, few enough to report progress."""

Progress = Callable[[int, int], None]
"""Told the number of groups done and the number in all. It may raise to stop the run.
Between replicates it may be told the same number again."""


def execute(plan: Plan, progress: Progress | None = None, groups: range | None = None) -> Result:
    """The result of a plan, or with `groups` the part of it that holds those groups alone.

    A part numbers its groups as the whole does, and leaves automatic options unsettled until
    `join_results`. Its progress counts its own groups.
    """
    if groups is None:
        return _settled(execute(plan, progress, range(len(plan.groups))))
    wanted = np.arange(groups.start, groups.stop, groups.step)
    wanted = np.sort(wanted[(wanted >= 0) & (wanted < len(plan.groups))])
    figures: list[Block] = []
    details: list[Block] = []
    tables: dict[str, list[Block]] = defaultdict(list)
    checked: list[tuple[Ints, Checks]] = []
    errors: dict[int, Finding] = {}
    done = 0

    def report(before: int, more: int) -> None:
        if progress is not None:
            progress(before + more, len(wanted))

    for batch in plan.batches(LARGEST_BATCH, wanted):
        checks = Checks(len(batch))
        output = _compute(plan, batch, checks, partial(report, done))
        sound = ~checks.failed
        if output is not None and sound.any():
            figures.append(_one_row_each(output.summary, batch, sound))
            details.append(_one_row_each(output.details, batch, sound))
            for name, rows in output.tables.items():
                tables[name].append(_flatten(rows, batch, sound))
        numbers = batch.tolist()
        errors |= {numbers[index]: error for index, error in checks.errors.items()}
        checked.append((batch, checks))
        done += len(batch)
        report(done, 0)

    return Result(
        method=plan.method,
        method_version=plan.method.version,
        options=plain_options(plan.options),
        by=plan.by,
        where=plan.where,
        groups=plan.groups,
        headings={
            column: heading
            for tidy in reversed(plan.inputs.values())
            for column, heading in tidy.source.headings.items()
        },
        figures=Block.join(figures),
        details=Block.join(details),
        blocks={name: Block.join(tables[name]) for name in plan.method.tables if name in tables},
        group_warnings=GroupWarnings(checked),
        group_errors=dict(sorted(errors.items())),
        year=_only_year(plan),
        aggregates=frozenset(wanted[plan.aggregates()[wanted]].tolist()),
    )


def join_results(parts: Sequence[Result]) -> Result:
    """The result that the plan gives unsplit, from parts that hold each of its groups once."""
    held = sorted(g for part in parts for g in (*part.figures.group.tolist(), *part.group_errors))
    if not parts or held != list(range(len(parts[0].groups))):
        raise ValueError("The parts must hold every group of the run exactly once.")
    first = parts[0]
    if len({(part.method.id, part.method_version) for part in parts}) > 1:
        raise ValueError("The parts were computed by different methods or versions.")
    tables = {
        name: [part.blocks[name] for part in parts if name in part.blocks]
        for name in first.method.tables
    }
    whole = replace(
        first,
        figures=Block.join([part.figures for part in parts]),
        details=Block.join([part.details for part in parts]),
        blocks={name: Block.join(blocks) for name, blocks in tables.items() if blocks},
        group_warnings=dict(sorted(x for part in parts for x in part.group_warnings.items())),
        group_errors=dict(sorted(x for part in parts for x in part.group_errors.items())),
        aggregates=frozenset(group for part in parts for group in part.aggregates),
    )
    return _settled(whole)


def _only_year(plan: Plan) -> str:
    years = next((tidy.labels.get("year") for tidy in plan.inputs.values()), None)
    return years.values[0] if years and len(years.values) == 1 else ""


def _compute(
    plan: Plan, groups: Ints, checks: Checks, progress: Callable[[int], None]
) -> Output | None:
    try:
        # Refused populations stay in the arrays, and may well divide by zero.
        with np.errstate(all="ignore"):
            output = plan.method.compute(plan.load(groups, checks), plan.options, checks)
            _refuse_overflow(output, checks)
            if getattr(plan.options, "replicates", None) and not checks.failed.all():
                return add_limits(plan, groups, output, checks, progress)
            return output
    except BatchStopped:
        return None


def _refuse_overflow(output: Output, checks: Checks) -> None:
    for name, values in output.summary.items():
        _refuse_infinite(name, as_array(values), True, checks)
    for rows in output.tables.values():
        kept = rows.kept(checks.size)
        for name, cells in rows.columns.items():
            _refuse_infinite(name, as_array(cells), kept, checks)


def _refuse_infinite(name: str, values: Array, kept: Bools | bool, checks: Checks) -> None:
    if values.dtype.kind == "f" and (infinite := np.isinf(values)).any():
        checks.refuse(OVERFLOW, infinite & kept, name=name)


def _one_row_each(values: Mapping[str, Any], groups: Ints, sound: Bools) -> Block:
    columns = {
        name: np.broadcast_to(as_array(value), groups.shape)[sound]
        for name, value in values.items()
    }
    return Block(groups[sound], columns)


def _flatten(rows: Rows, groups: Ints, sound: Bools) -> Block:
    if rows.keep is None and rows.shape[1]:
        return Unsifted(np.repeat(groups[sound], rows.shape[1]), rows.spread(len(groups)), sound)
    kept = rows.kept(len(groups)) & sound[:, None]
    columns = {name: cells[kept] for name, cells in rows.spread(len(groups)).items()}
    return Block(np.repeat(groups, kept.sum(axis=1)), columns)


def _settled(result: Result) -> Result:
    """Fill in each automatic option that came to the same value in every group."""
    options = dict(result.options)
    for name, values in result.details.columns.items():
        if name in options and options[name] is None and (values == values[0]).all():
            options[name] = values[:1].tolist()[0]
    return replace(result, options=options)
