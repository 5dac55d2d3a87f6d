"""From the survival of siblings who reached age 15 to adult survivorship."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from methods.core.batch import Inputs
from methods.core.checks import Checks
from methods.core.coefficients import coefficients
from methods.core.common import SEXES
from methods.core.language import N_
from methods.core.options import Option
from methods.core.outputs import Output
from methods.core.problems import Problem
from methods.mortality.adult.analysis import FitRange, analyse
from methods.mortality.adult.estimates import Estimates
from methods.mortality.adult.options import AdultOptions
from methods.mortality.adult.reports import Reports, read_reports
from methods.mortality.arrays import column
from methods.mortality.labels import holds_both, sex_of, warn_of_one_for_both
from methods.mortality.logit.standards import chosen_standard

USUAL_FIT = FitRange(25, 50)
LOW_PROPORTION_AT_20 = 0.85
RELATIVES = {"female": N_("sisters"), "male": N_("brothers")}

CHILDHOOD_DEATHS = Problem(
    "childhood_deaths_suspected",
    N_(
        "Only {share:.1%} of the siblings of respondents aged 20-24 are alive. If those who died "
        "before age 15 were counted, mortality is overstated. Count only those who reached 15."
    ),
    beside_headline=True,
    shares=("share",),
)


@dataclass(frozen=True, kw_only=True)
class SiblingsOptions(AdultOptions):
    sex: Annotated[
        str | None,
        Option(
            N_("Sex of the siblings"), choices=SEXES, unset=N_("From the table"), advanced=False
        ),
    ] = None


def estimate(reports: Reports, sex: str | None, checks: Checks) -> Estimates:
    """l(n) / l(15) = a + b · S(n − 5), after Timæus, Zaba and Ali (2001)."""
    table = coefficients("methods.mortality", "siblings_timaeus")
    n = table["n"].to_numpy()
    a, b, time_a, time_b = table[["a", "b", "time_a", "time_b"]].to_numpy().T
    alive, at_20 = reports.at(n - 5), reports.at(np.array([20]))
    checks.warn(CHILDHOOD_DEATHS, at_20 < LOW_PROPORTION_AT_20, share=at_20)
    return Estimates(
        reports=reports,
        sex=sex,
        n=n,
        groups=(n - 5,),
        base_age=column(15),
        age=n,
        ratio=a + b * alive,
        years_before=time_a - time_b * np.log(alive),
    )


def siblings(inputs: Inputs, options: SiblingsOptions, checks: Checks) -> Output:
    sex = sex_of(inputs["data"], options.sex)
    both_sexes = options.sex is None and holds_both(inputs["data"], "sex")
    warn_of_one_for_both(checks, both_sexes, l2=options.l2)
    estimates = estimate(read_reports(inputs["data"], options.unknown_age), sex, checks)
    standard = chosen_standard(inputs, options, sex)
    analysis = analyse(estimates, standard, options.fit_range(USUAL_FIT), options.l2, checks)
    relatives = RELATIVES.get(sex or "", N_("siblings"))
    return analysis.output(options.survey_date, details={"relatives": relatives})
