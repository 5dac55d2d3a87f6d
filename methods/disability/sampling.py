"""What a survey's design adds to its prevalences: their variance, and those it left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.checks import Each
from methods.core.common import OPTION_IGNORED, SMALL_SAMPLE, ResamplingOptions
from methods.core.inputs import STANDARD_ERROR
from methods.core.language import N_
from methods.core.options import Option, Options
from methods.core.problems import Problem

MUST_BE_POSITIVE = Problem("not_positive", N_("The value must be above 0. Correct the figure."))
NOT_A_SHARE = Problem(
    "share_out_of_range", N_("{value} is above 1. Write it as a proportion: 0.05 for 5%.")
)
ONE_FOR_EACH_STATE = Problem(
    "institutional_prevalence_count",
    N_("institutional_prevalence has {given} values for {states} states. Give one, or one each."),
)
INSTITUTIONAL_ASSUMED = Problem(
    "institutional_assumed",
    N_(
        "Everyone in an institution is taken to be in every state. "
        "If that is too many, give institutional_prevalence for each state."
    ),
)


@dataclass(frozen=True, kw_only=True)
class InstitutionOptions(Options):
    institutional_prevalence: Annotated[
        tuple[float, ...],
        Option(
            N_("Prevalence in institutions"),
            N_("One proportion, or one for each state. It needs a column “institutional”."),
            at_least=0,
            at_most=1,
        ),
    ] = (1.0,)


def sampling_variance(
    data: Batch, state: str, prevalence: Floats, options: ResamplingOptions
) -> Floats | None:
    """se² if the table gives it, else deff·π·(1 − π)/n, else None, as for a census."""
    unmeasured, design_effect = np.isnan(prevalence), options.design_effect
    size = None
    if "sample_size" in data:
        size = data.values("sample_size", blank=unmeasured)
        data.warn(SMALL_SAMPLE, (size < 30) & ~unmeasured, limit=30, ages=Each(data.ages.labels))
    if (column := state + STANDARD_ERROR) in data:
        se = data.values(column, blank=unmeasured)
        data.refuse(NOT_A_SHARE, column, se > 1, value=se)
        return se**2
    if size is None:
        unused = design_effect != 1 and options.replicates is None
        data.warn(OPTION_IGNORED, unused, option="design_effect", needs="sample_size")
        return None
    data.refuse(MUST_BE_POSITIVE, "sample_size", (size == 0) & ~unmeasured)
    effect = np.full_like(size, design_effect)
    if "design_effect" in data:
        effect = np.nan_to_num(data.values("design_effect", blank=True), nan=design_effect)
        data.refuse(MUST_BE_POSITIVE, "design_effect", effect == 0)
    return effect * prevalence * (1 - prevalence) / size


def add_institutions(
    data: Batch, prevalences: Mapping[str, Floats], inside: Sequence[float]
) -> tuple[dict[str, Floats], Floats | float]:
    """The prevalences of the whole population, (1 − I)·π + I·k, and the share 1 − I surveyed."""
    by_default = tuple(inside) == (1,)
    if "institutional" not in data:
        option = "institutional_prevalence"
        data.warn(OPTION_IGNORED, not by_default, option=option, needs="institutional")
        return dict(prevalences), 1.0
    if len(inside) not in (1, len(prevalences)):
        data.stop(ONE_FOR_EACH_STATE, given=len(inside), states=len(prevalences))
    data.warn(INSTITUTIONAL_ASSUMED, by_default and len(prevalences) > 1)
    unmeasured = np.isnan(list(prevalences.values())).all(axis=0)
    share = data.values("institutional", blank=unmeasured)
    data.refuse(NOT_A_SHARE, "institutional", share > 1, value=share)
    each = zip(prevalences.items(), np.broadcast_to(inside, len(prevalences)), strict=True)
    return {state: (1 - share) * values + share * k for (state, values), k in each}, 1 - share
