"""Whose mortality is estimated, which an option or the group's label may say."""

from collections.abc import Collection

from methods.core.batch import Batch
from methods.core.checks import Checks
from methods.core.language import N_
from methods.core.problems import Problem

LABEL_OVERRULED = Problem(
    "survivorship_label_overruled",
    N_(
        "The table points to {name} “{label}”, but the estimates are for “{chosen}”, as asked. "
        "Check that the option suits this group."
    ),
    beside_headline=True,
)
ONE_FOR_BOTH_SEXES = Problem(
    "one_figure_for_both_sexes",
    N_(
        "One value of {name}, {value}, serves for the mortality of both sexes, though each has its "
        "own. Give a figure for each sex instead, or run each sex by itself."
    ),
    beside_headline=True,
)
UNKNOWN_RELATIVE = Problem(
    "relative_not_recognised", N_("“{label}” is not one of these: {known}. Correct the label.")
)


def label_of(data: Batch, name: str) -> str | None:
    """The value of a grouping column that the method reads, in which a batch is uniform."""
    labels = data.label(name)
    return None if labels is None else str(labels[0]).lower() or None


def relative_of(data: Batch, name: str, chosen: str | None, known: Collection[str]) -> str | None:
    """The option `name` if it was given, and else the group's label in that column."""
    label = label_of(data, name)
    if chosen is None and label is not None and label not in known:
        data.stop(UNKNOWN_RELATIVE, name, 0, label=label, known=list(known))
    return preferring(data, name, chosen, label if label in known else None)


def sex_of(data: Batch, chosen: str | None) -> str | None:
    label = label_of(data, "sex")
    return preferring(data, "sex", chosen, label if label in ("female", "male", "both") else None)


def holds_both(data: Batch, name: str, pair: Collection[str] = ("female", "male")) -> bool:
    """Whether the run has groups with each of two labels."""
    return set(pair) <= {label.lower() for label in data.labels_of_run(name)}


def warn_of_one_for_both(checks: Checks, both_sexes: bool, **options: float | None) -> None:
    """Question the options that were given, in a run that estimates both sexes' mortality."""
    for name, value in options.items():
        checks.warn(ONE_FOR_BOTH_SEXES, both_sexes and value is not None, name=name, value=value)


def preferring(data: Batch, name: str, chosen: str | None, label: str | None) -> str | None:
    """The user's choice before the table's label, with a warning where the two disagree."""
    if chosen and label and chosen != label:
        data.warn(LABEL_OVERRULED, name=name, label=label, chosen=chosen)
    return chosen or label
