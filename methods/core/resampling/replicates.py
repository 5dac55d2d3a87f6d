"""Runs the replicates of a batch, a few groups at a time, so that memory stays bounded."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial

import numpy as np

from methods.core.arrays import Bools, Floats, Ints
from methods.core.checks import BatchStopped, Checks
from methods.core.outputs import Output
from methods.core.planning import Plan
from methods.core.problems import Refusal
from methods.core.resampling import findings
from methods.core.resampling.declaration import FAILED, Drawn, Intervals
from methods.core.resampling.estimates import Estimates
from methods.core.resampling.percentiles import Verdict, percentile_limits
from methods.core.resampling.sample import HELD_FIXED, Sample
from methods.core.result import SUMMARY

MOST_REPLICATES_AT_ONCE = 2000
MOST_CELLS_AT_ONCE = 200_000
"""Rows of input times replicates, and a fifth of the estimates' cells times replicates."""
MOST_CELLS_DRAWN = 2_000_000
"""Rows times replicates. A larger table, such as a country's areas pooled, is drawn in portions.
Each portion has its own stream, so a change here changes the limits of such tables."""

Draws = dict[int, Drawn]
"""What was drawn for each of a plan's parts."""


def add_limits(
    plan: Plan, groups: Ints, output: Output, checks: Checks, progress: Callable[[int], None]
) -> Output:
    """The output of a batch with resampled limits. `progress` is told the groups done."""
    options, intervals = plan.options, plan.method.intervals
    assert isinstance(intervals, Intervals)
    estimates = Estimates(plan.method, intervals, output, checks)
    rows = sum(part.rows_of(groups[:1]).size for part in plan.parts)
    at_once = MOST_CELLS_AT_ONCE // max(rows, estimates.cells // 5)
    at_once = min(max(at_once, 1), MOST_REPLICATES_AT_ONCE)
    together = max(at_once // options.replicates, 1)
    portion = max(MOST_CELLS_DRAWN // rows, 1)
    failed = np.zeros(len(groups), dtype=int)

    sound = np.flatnonzero(~checks.failed)
    for some in np.split(sound, range(together, len(sound), together)):
        found = []
        for first in range(0, options.replicates, portion):
            numbers = range(first, min(first + portion, options.replicates))
            draws = {each: _draw(plan, groups, each, numbers, checks) for each in some.tolist()}
            if not (members := [each for each in draws if not checks.failed[each]]):
                break
            drawn = _stack([draws[each] for each in members], plan, groups[members], len(numbers))
            repeated = np.repeat(groups[members], len(numbers))
            report = partial(progress, members[0])
            values, lost = _run_in_turn(plan, repeated, drawn, estimates, at_once, report)
            found.append(values.reshape(estimates.cells, len(members), len(numbers)))
            failed[members] += lost.reshape(len(members), -1).sum(axis=1)
        else:
            values = found[0] if len(found) == 1 else np.concatenate(found, axis=-1)
            _set_limits(estimates, members, values, options.confidence)

    _warn(plan, estimates, checks)
    return estimates.with_limits(**{FAILED: failed})


def _draw(plan: Plan, groups: Ints, member: int, numbers: range, checks: Checks) -> Draws:
    """Some of one group's replicates. A table that cannot be drawn refuses it."""
    options, draws = plan.options, {}
    for index, part in enumerate(plan.parts):
        tidy = part.populations.tidy
        if tidy.spec.sampling is None:
            continue
        sample = Sample(
            tidy,
            part.rows_of(groups[[member]])[0],
            role=part.role,
            seed=options.seed,
            numbers=numbers,
            design_effect=options.design_effect,
        )
        try:
            drawn = tidy.spec.sampling.draw(sample, options)
        except Refusal as refusal:
            checks.refuse_one(member, refusal.finding)
            return {}
        if not drawn:
            sample.warn(HELD_FIXED)
        for warning in sample.warnings:
            checks.warn_one(member, warning)
        back = np.argsort(sample.order)
        draws[index] = {name: cells[:, back] for name, cells in drawn.items()}
    return draws


def _stack(draws: list[Draws], plan: Plan, groups: Ints, replicates: int) -> Draws:
    """The replicates of several groups, one group after another."""
    if len(draws) == 1:
        return draws[0]

    def column(index: int, name: str) -> Floats:
        part = plan.parts[index]
        given = part.populations.tidy.numbers[name][part.rows_of(groups)]
        shape = replicates, given.shape[1]
        each = (own[index].get(name, cells) for own, cells in zip(draws, given, strict=True))
        return np.vstack([np.broadcast_to(cells, shape) for cells in each])

    return {
        index: {name: column(index, name) for name in {n for own in draws for n in own[index]}}
        for index in draws[0]
    }


def _run_in_turn(
    plan: Plan,
    groups: Ints,
    drawn: Draws,
    estimates: Estimates,
    at_once: int,
    report: Callable[[], None],
) -> tuple[Floats, Bools]:
    """The estimates as (cells, replicates), and the replicates that failed."""
    values, lost = np.empty((estimates.cells, len(groups))), np.empty(len(groups), dtype=bool)
    for start in range(0, len(groups), at_once):
        report()
        span = slice(start, start + at_once)
        own = {i: {name: cells[span] for name, cells in each.items()} for i, each in drawn.items()}
        values[:, span], lost[span] = _run(plan, groups[span], own, estimates)
    return values, lost


def _run(
    plan: Plan, groups: Ints, drawn: Mapping[int, Drawn], estimates: Estimates
) -> tuple[Floats, Bools]:
    checks, output = Checks(len(groups), quiet=True), None
    with suppress(BatchStopped):
        output = plan.method.compute(plan.load(groups, checks, drawn), plan.options, checks)
    return estimates.of_replicates(output, checks), checks.failed


def _set_limits(
    estimates: Estimates, members: list[int], values: Floats, confidence: float
) -> None:
    if not estimates.cells:
        return
    given = np.hstack([each.values[members] for each in estimates.each]).T
    found = percentile_limits(given, values, confidence)
    for estimate, cells in estimates.spans():
        for kept, own in zip(estimate.limits, found, strict=True):
            kept[members] = own[cells].T


def _warn(plan: Plan, estimates: Estimates, checks: Checks) -> None:
    options = plan.options
    findings.warn_of_few_replicates(options.replicates, options.confidence, checks)
    summary: list[tuple[str, Ints]] = []
    tables: dict[str, list[Ints]] = {}
    held = np.zeros((checks.size, 1), dtype=bool)
    for member, warnings in checks.warnings.items():
        held[member] = any(warning.code == HELD_FIXED.code for warning in warnings)
    for each in estimates.each:
        verdict = each.limits.verdict
        if each.table != SUMMARY:
            tables.setdefault(plan.method.tables[each.table].title, []).append(verdict)
        else:
            # That a given figure does not vary is no news, nor that of a table taken as exact.
            known = held | (getattr(options, each.key, None) is not None)
            explained = known & (verdict == Verdict.CONSTANT)
            summary.append((each.label, np.where(explained, Verdict.SOUND, verdict)))
    findings.warn_of_summary(summary, checks)
    findings.warn_of_tables({title: np.hstack(own) for title, own in tables.items()}, checks)
