"""What the reader is told about limits that are withheld or in doubt."""

from collections.abc import Mapping

import numpy as np

from methods.core.arrays import Ints
from methods.core.checks import Checks, Each
from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.resampling.percentiles import Verdict

FEWEST_IN_TAIL = 2.5

FEW_REPLICATES = Problem(
    "limits_few_replicates",
    N_(
        "{replicates} replicates are too few for limits at this level, which would change with "
        "the seed and may be too narrow. Ask for {enough} or more."
    ),
    beside_headline=True,
)
OF_SUMMARY = {
    Verdict.TOO_MANY_FAILED: Problem(
        "limits_too_many_failed",
        N_(
            "No limits are given for: {figures!t}. Too many replicates could not be computed, "
            "and the rest would understate the uncertainty. If you can, pool several areas "
            "or years."
        ),
        beside_headline=True,
    ),
    Verdict.OFF_CENTRE: Problem(
        "limits_off_centre",
        N_(
            "No limits are given for: {figures!t}. Nearly all replicates fall on one side of "
            "the estimate, so chance alone biases it. If you can, pool several areas or years."
        ),
        beside_headline=True,
    ),
    Verdict.CONSTANT: Problem(
        "limits_constant",
        N_(
            "No limits are given for: {figures!t}. The replicates do not vary, because the "
            "figure is given, is at a bound or rests on counts of zero. That does not make it "
            "certain."
        ),
    ),
    Verdict.BIASED: Problem(
        "limits_biased",
        N_(
            "Most replicates fall on one side of the estimate, so these limits are only a rough "
            "guide: {figures!t}."
        ),
        beside_headline=True,
    ),
    Verdict.FEW_EVENTS: Problem(
        "limits_few_events",
        N_(
            "These limits rest on very few events or reach a bound, and may be too narrow: "
            "{figures!t}."
        ),
        beside_headline=True,
    ),
    Verdict.SOME_FAILED: Problem(
        "limits_some_failed",
        N_(
            "A few replicates could not be computed and were left out, so these limits may be "
            "a little too narrow: {figures!t}."
        ),
    ),
}
WITHHELD_IN_TABLES = Problem(
    "limits_withheld_in_tables",
    N_(
        "Some rows have no limits, because too many replicates failed or nearly all fell on one "
        "side of the estimate, in: {tables!t}."
    ),
)
ROUGH_IN_TABLES = Problem(
    "limits_rough_in_tables",
    N_(
        "The limits of some rows are only a rough guide, because they rest on very few events "
        "or most replicates fall on one side of the estimate, in: {tables!t}."
    ),
)


def warn_of_few_replicates(replicates: int, confidence: float, checks: Checks) -> None:
    enough = int(np.ceil(2 * FEWEST_IN_TAIL / (1 - confidence) - 1e-6))
    checks.warn(FEW_REPLICATES, replicates < enough, replicates=replicates, enough=enough)


def warn_of_summary(verdicts: list[tuple[str, Ints]], checks: Checks) -> None:
    """`verdicts` holds each figure's label, and its verdict as (populations, 1)."""
    if verdicts:
        labels, found = zip(*verdicts, strict=True)
        for verdict, problem in OF_SUMMARY.items():
            checks.warn(problem, np.hstack(found) == verdict, figures=Each(labels))


def warn_of_tables(verdicts: Mapping[str, Ints], checks: Checks) -> None:
    """`verdicts` holds, under each table's title, those of its cells as (populations, cells)."""
    for problem, kinds in (
        (WITHHELD_IN_TABLES, [Verdict.TOO_MANY_FAILED, Verdict.OFF_CENTRE]),
        (ROUGH_IN_TABLES, [Verdict.FEW_EVENTS, Verdict.BIASED]),
    ):
        if found := [np.isin(cells, kinds).any(axis=1) for cells in verdicts.values()]:
            checks.warn(problem, np.stack(found, axis=1), tables=Each(list(verdicts)))
