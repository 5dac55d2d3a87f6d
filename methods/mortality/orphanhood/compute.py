"""From the tables and options of `orphanhood` to its result."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks, Each
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output
from methods.core.problems import Problem
from methods.mortality.adult.analysis import analyse
from methods.mortality.adult.onward import line_details
from methods.mortality.adult.options import AdultOptions
from methods.mortality.adult.reports import read_reports
from methods.mortality.childbearing.compute import ChildbearingOptions, mean_age_childbearing
from methods.mortality.earlier_results import given_l2, given_mean_age
from methods.mortality.labels import holds_both, relative_of, warn_of_one_for_both
from methods.mortality.logit.standards import chosen_standard
from methods.mortality.orphanhood.variants import USUAL_FIT, estimate
from methods.mortality.parents import SEX_OF, rows_of_parent

PARENTS = {"mother": N_("Mother"), "father": N_("Father")}
RELATIVES = {"mother": N_("mothers"), "father": N_("fathers")}
VARIANTS = {
    "timaeus": N_("Timæus's regression"),
    "brass": N_("Brass and Hill's weights"),
    "hill-trussell": N_("Hill and Trussell (mothers)"),
}
LAST_N_OF_ADOPTION = 15

NO_PARENT = Problem(
    "parent_not_given",
    N_(
        "Say whether the reports are on mothers or fathers: set the option parent, or add "
        "that column."
    ),
)
NO_MEAN_AGE = Problem(
    "parents_mean_age_not_given",
    N_(
        "Give the parents' mean age at the birth of their children (mean_age), or a table "
        "of births."
    ),
)
OPEN_BIRTHS = Problem(
    "parents_age_group_open",
    N_("The group {group} is open, so it has no midpoint. Give it an upper age, or give mean_age."),
)
BIRTHS_NOT_USED = Problem(
    "parents_births_not_used", N_("This table was not used, because the mean age was given.")
)
ADOPTION_EFFECT = Problem(
    "adoption_effect",
    N_(
        "The fit includes the reports of children (n = {n}). Young orphans are often reported as "
        "the children of those who raise them, so mortality may be understated."
    ),
)


@dataclass(frozen=True, kw_only=True)
class OrphanhoodOptions(AdultOptions):
    parent: Annotated[
        str | None,
        Option(
            N_("Parent reported on"), choices=PARENTS, unset=N_("From the table"), advanced=False
        ),
    ] = None
    variant: Annotated[str, Option(N_("Variant"), choices=VARIANTS, advanced=False)] = "timaeus"
    mean_age: Annotated[
        float | None,
        Option(
            N_("Parents' mean age at the birth of their children"),
            unset=N_("From the births"),
            above=0,
            below=80,
            advanced=False,
        ),
    ] = None
    births_age: Annotated[
        str,
        Option(
            N_("Parent's age in the table of births"),
            choices={
                "survey": N_("At the survey (last year's births)"),
                "birth": N_("At the birth (registration)"),
            },
        ),
    ] = "survey"


def orphanhood(inputs: Inputs, options: OrphanhoodOptions, checks: Checks) -> Output:
    data = inputs["data"]
    parent = relative_of(data, "parent", options.parent, PARENTS) or checks.stop(NO_PARENT)
    reports = read_reports(data, options.unknown_age)
    both_sexes = options.parent is None and holds_both(data, "parent", PARENTS)
    warn_of_one_for_both(checks, both_sexes, l2=options.l2, mean_age=options.mean_age)
    mean_age = _mean_age(inputs, parent, options, checks)
    l2 = given_l2(inputs, options.l2, SEX_OF[parent])
    estimates = estimate(
        reports, checks, parent=parent, variant=options.variant, mean_age=mean_age, l2=l2
    )
    standard = chosen_standard(inputs, options, estimates.sex)
    analysis = analyse(estimates, standard, options.fit_range(USUAL_FIT), l2, checks)
    of_children = analysis.in_fit & (estimates.n <= LAST_N_OF_ADOPTION)
    checks.warn(ADOPTION_EFFECT, of_children, n=Each(estimates.n))
    return analysis.output(
        options.survey_date,
        summary={"mean_age": mean_age},
        details={"parent": parent, "relatives": RELATIVES[parent], **line_details(analysis, l2)},
    )


def _mean_age(
    inputs: Inputs, parent: str, options: OrphanhoodOptions, checks: Checks
) -> Floats | float:
    given = given_mean_age(inputs, options.mean_age, parent)
    if given is None:
        if "births" not in inputs:
            checks.stop(NO_MEAN_AGE)
        return _mean_age_of_parents(rows_of_parent(inputs["births"], parent), options, checks)
    if "births" in inputs:
        inputs["births"].warn(BIRTHS_NOT_USED)
    return given


def _mean_age_of_parents(data: Batch, options: OrphanhoodOptions, checks: Checks) -> Floats:
    data.require_contiguous()
    for row in np.flatnonzero(~data.ages.closed):
        data.stop(OPEN_BIRTHS, "age", int(row), group=data.ages.labels[row])
    own = ChildbearingOptions(births_age=options.births_age, unknown_age=options.unknown_age)
    output = mean_age_childbearing(Inputs({"data": data}), own, checks)
    return np.asarray(output.summary["mean_age"])
