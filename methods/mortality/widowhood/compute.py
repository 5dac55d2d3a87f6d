"""From the table and options of `widowhood` to its result."""

from dataclasses import dataclass
from typing import Annotated

from methods.core.batch import Batch, Inputs
from methods.core.checks import Checks
from methods.core.language import N_
from methods.core.options import Option, Options
from methods.core.outputs import Output
from methods.core.problems import Problem
from methods.mortality.adult.analysis import analyse
from methods.mortality.adult.onward import line_details
from methods.mortality.adult.options import AdultOptions
from methods.mortality.adult.reports import read_reports
from methods.mortality.earlier_results import given_l2
from methods.mortality.labels import (
    holds_both,
    label_of,
    preferring,
    relative_of,
    warn_of_one_for_both,
)
from methods.mortality.logit.formulas import spread_of
from methods.mortality.logit.options import L2BySexOptions
from methods.mortality.logit.standards import chosen_standard
from methods.mortality.widowhood.variants import BY_DURATION, SEX_OF, USUAL_FIT, estimate, key_of

SPOUSES = {"husband": N_("First husband"), "wife": N_("First wife")}
RELATIVES = {"husband": N_("first husbands"), "wife": N_("first wives")}
VARIANTS = {
    "manual-x": N_("Manual X, by age"),
    "hill": N_("Hill's weights, by age"),
    "hill-trussell": N_("Hill and Trussell, by age"),
    BY_DURATION: N_("Hill and Trussell, by duration"),
}

NO_SPOUSE = Problem(
    "spouse_not_given",
    N_(
        "Say whether the reports are on husbands or wives: set the option spouse, or add a "
        "column “sex” with the respondents' sex."
    ),
)
NO_KEY = Problem(
    "widowhood_variant_needs_column",
    N_("The variant {variant} needs a column “{name}”. Add it, or choose another variant."),
)

FOR_HILL = N_("Weighted by the population. Only Hill's weights need it, for the spouses' sex.")


def _age(label: str, help: str = "", *, advanced: bool = False) -> Option:
    return Option(label, help, above=0, below=80, advanced=advanced)


@dataclass(frozen=True, kw_only=True)
class MarriageAgeOptions(Options):
    smam_female: Annotated[float | None, _age(N_("Women's singulate mean age at marriage"))] = None
    smam_male: Annotated[float | None, _age(N_("Men's singulate mean age at marriage"))] = None
    marriage_age_female: Annotated[
        float | None, _age(N_("Women's mean age at first marriage"), FOR_HILL, advanced=True)
    ] = None
    marriage_age_male: Annotated[
        float | None, _age(N_("Men's mean age at first marriage"), FOR_HILL, advanced=True)
    ] = None


@dataclass(frozen=True, kw_only=True)
class WidowhoodOptions(MarriageAgeOptions, AdultOptions, L2BySexOptions):
    spouse: Annotated[
        str | None,
        Option(
            N_("Spouse reported on"), choices=SPOUSES, unset=N_("From the table"), advanced=False
        ),
    ] = None
    variant: Annotated[
        str | None,
        Option(N_("Variant"), choices=VARIANTS, unset=N_("Manual X, if by age"), advanced=False),
    ] = None


def widowhood(inputs: Inputs, options: WidowhoodOptions, checks: Checks) -> Output:
    data = inputs["data"]
    spouse = _spouse(data, options) or checks.stop(NO_SPOUSE)
    only_durations = "duration" in data.keys and "age" not in data.keys
    variant = options.variant or (BY_DURATION if only_durations else "manual-x")
    if (key := key_of(variant)) not in data.keys:
        data.stop(NO_KEY, variant=variant, name=key)

    both_sexes = holds_both(data, "spouse", SPOUSES) or holds_both(data, "sex")
    warn_of_one_for_both(checks, both_sexes and options.spouse is None, l2=options.l2)
    l2 = given_l2(inputs, options.l2_of(SEX_OF[spouse], checks), SEX_OF[spouse])
    given = {
        "smam_female": options.smam_female,
        "smam_male": options.smam_male,
        "marriage_age_female": options.marriage_age_female,
        "marriage_age_male": options.marriage_age_male,
        "l2": l2,
    }
    reports = read_reports(data, options.unknown_age, key)
    estimates = estimate(reports, checks, spouse=spouse, variant=variant, given=given)
    standard = chosen_standard(inputs, options, estimates.sex)
    analysis = analyse(estimates, standard, options.fit_range(USUAL_FIT[key]), l2, checks)
    return analysis.output(
        options.survey_date,
        summary={
            "base_age": estimates.base_age[:, 0],
            **spread_of(analysis.link.slopes, analysis.in_fit),
        },
        tables={"iterations": analysis.iterations()},
        details={
            "spouse": spouse,
            "variant": variant,
            "relatives": RELATIVES[spouse],
            **line_details(analysis, l2),
        },
    )


def _spouse(data: Batch, options: WidowhoodOptions) -> str | None:
    named = relative_of(data, "spouse", options.spouse, SPOUSES)
    implied = {"female": "husband", "male": "wife"}.get(label_of(data, "sex") or "")
    return preferring(data, "spouse", named, implied)
