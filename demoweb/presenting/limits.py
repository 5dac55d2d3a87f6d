"""What kind of confidence limits a result has, in the same words for every page and file."""

from typing import Literal

import numpy as np

from methods.core.declaration import AnyMethod
from methods.core.language import N_, Language
from methods.core.resampling.declaration import FAILED, NoIntervals
from methods.core.result import SUMMARY, Result

RESAMPLED = N_(
    "The {level}% limits are percentiles of {replicates:,} replicates, in which the input "
    "counts were drawn again (seed {seed:d}). A count without a sample size or a standard "
    "error is taken as that many observations."
)
ANALYTIC = N_("The {level}% limits are analytic: they come from a formula for the standard error.")
FAILED_IN_GROUP = N_("Replicates that failed: {failed:,}.")
FAILED_IN_RUN = N_("Replicates that failed, in all groups together: {failed:,} of {all:,}.")
SAMPLING_ONLY = N_(
    "They cover sampling error only, not errors of coverage, of reporting or of the method's "
    "assumptions."
)
HOW_TO_ASK = N_(
    "Set the option replicates for percentile limits. They cover sampling error only; options, "
    "standards and earlier results are taken as exact. Each count is taken as that many "
    "independent observations: for a survey, add a column sample_size with the unweighted "
    "number in each row, and give the design effect."
)
INTERVAL = N_("{level}% interval")
NONE_OFFERED = N_("This method cannot give resampled limits.")

LimitsKind = Literal["resampled", "analytic"]


def limits_kind(result: Result, key: str | None = None, table: str = SUMMARY) -> LimitsKind | None:
    """The kind of the result's limits; with `key`, of that figure's."""
    kind: LimitsKind = "resampled" if result.resampled else "analytic"
    if key is None and result.resampled:
        return kind
    blocks = {SUMMARY: result.figures, **result.blocks}
    for name, block in blocks.items():
        for own in block.columns if key is None else [key] if name == table else []:
            lower = block.columns.get(f"{own}_lower")
            if lower is not None and _is_limit(result, name, own) and not np.isnan(lower).all():
                return kind
    return None


def level_of(result: Result) -> float:
    """Of its limits, in percent."""
    return float(round(100 * result.options.get("confidence", 0.95), 10))


def name_interval(result: Result, language: Language) -> str:
    """For a column or a chart that shows its limits."""
    return language.say(INTERVAL, level=level_of(result))


def describe_limits(result: Result, language: Language, group: int | None = None) -> str:
    """A few sentences on the limits of a result or of one of its groups; "" if it has none."""
    kind = limits_kind(result)
    if kind is None or result.all_failed or group in result.group_errors:
        return ""
    options, level = result.options, level_of(result)
    if kind == "analytic":
        return f"{language.say(ANALYTIC, level=level)} {language.text(SAMPLING_ONLY)}"
    failed = (result.figures.columns if group is None else result.figures.of(group))[FAILED]
    counts = {"failed": int(failed.sum()), "all": len(failed) * options["replicates"]}
    return " ".join(
        [
            language.say(RESAMPLED, options, level=level),
            language.say(FAILED_IN_RUN if len(failed) > 1 else FAILED_IN_GROUP, counts),
            language.text(SAMPLING_ONLY),
        ]
    )


def explain_intervals(method: AnyMethod, language: Language) -> list[str]:
    """For a method's help, in paragraphs: how its counts are drawn, or why they cannot be."""
    text, intervals = language.text, method.intervals
    if isinstance(intervals, NoIntervals):
        return [f"{text(NONE_OFFERED)} {text(intervals.reason)}"]
    titles: dict[str, list[str]] = {}
    for spec in method.inputs.values():
        if spec.sampling:
            titles.setdefault(spec.sampling.help, []).append(text(spec.title))
    designs = [f"{'; '.join(own)}. {text(design)}" for design, own in titles.items()]
    return [text(HOW_TO_ASK), *designs, *filter(None, [text(intervals.note)])]


def _is_limit(result: Result, table: str, key: str) -> bool:
    """Not so `ex_lower` where it is the years lived in a state called “lower”."""
    estimate, limit = result.quantity(table, key), result.quantity(table, f"{key}_lower")
    return estimate is not None and limit is not None and estimate[1] == limit[1]
