"""The declaration of `siblings`."""

from methods.citations import MOULTRIE
from methods.core.declaration import Example, Method, Step
from methods.core.language import N_
from methods.mortality import FAMILY
from methods.mortality.adult import outputs
from methods.mortality.adult.disclosure import SHOWN_COUNTS
from methods.mortality.adult.reports import reports_input
from methods.mortality.logit.outputs import STANDARDS_DEPARTURE
from methods.mortality.logit.standards import STANDARD
from methods.mortality.siblings.compute import SiblingsOptions, siblings

REPORTS = reports_input(
    N_("Survival of siblings"),
    N_(
        "By the respondent's age, the sisters or the brothers who reached age 15, alive and "
        "dead, without the respondent. A column “sex” is the siblings' sex."
    ),
    ages=range(20, 50, 5),
)

METHOD = Method(
    id="siblings",
    family=FAMILY,
    title=N_("Adult mortality from siblings"),
    question=N_("How high is adult mortality, to judge by how many sisters or brothers are alive?"),
    citations=(
        "Timæus, I. M., B. Zaba and M. Ali (2001). Estimation of adult mortality from data on "
        "adult siblings. In Brass Tacks: Essays in Medical Demography. London: Athlone.",
        f"{MOULTRIE}.",
    ),
    assumptions=(
        N_("Siblings are on average as old as the respondent."),
        N_("Their deaths are independent of one another and of the size of the family."),
        N_(
            "Dead siblings are recalled as well as living ones. Omissions make the mortality "
            "reported by older respondents too low."
        ),
        *outputs.ASSUMPTIONS,
    ),
    departures=(
        N_(
            "Counts of all siblings ever born must not be used. They need the regression of Hill "
            "and Trussell, which is not offered because its coefficients could not be confirmed."
        ),
        STANDARDS_DEPARTURE,
    ),
    inputs={"data": REPORTS, "standard": STANDARD},
    options=SiblingsOptions,
    labels=("sex",),
    compute=siblings,
    summary=outputs.SUMMARY,
    tables=outputs.TABLES,
    headlines=outputs.HEADLINES,
    steps=(
        outputs.PROPORTION_STEP,
        Step(
            N_("Convert each proportion into survivorship from age 15, by regression."),
            "p = l(n) / l(15) = a + b · S(n − 5)",
        ),
        Step(outputs.DATING, "T = c − d · ln S(n − 5)"),
        *outputs.STEPS,
    ),
    charts=outputs.CHARTS,
    shown_counts=SHOWN_COUNTS,
    intervals=outputs.INTERVALS,
    example=Example(
        N_("Sisters in northern Nigeria, 2011"),
        "Doctor, Findley and Afenyadu (2012), table 1.",
        {"data": "northern-nigeria-2011-sisters/sisters.csv"},
        {"sex": "female", "survey_date": 2011.5},
    ),
)
