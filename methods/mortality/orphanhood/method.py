"""The declaration of `orphanhood`."""

from methods.citations import CELADE, HILL_TRUSSELL, MANUAL_X, MOULTRIE
from methods.core.declaration import Example, Method, Step
from methods.core.inputs import FIVE_YEAR_AGES, SURVEY_COLUMNS, Column, Input
from methods.core.language import N_
from methods.core.outputs import YEARS, Quantity
from methods.core.resampling.common import EACH_CELL
from methods.mortality import FAMILY
from methods.mortality.adult import outputs
from methods.mortality.adult.disclosure import SHOWN_COUNTS
from methods.mortality.adult.onward import USES
from methods.mortality.adult.reports import by_relatives_sex, reports_input
from methods.mortality.earlier_results import CHILD_MORTALITY, CHILDBEARING
from methods.mortality.logit.outputs import STANDARDS_DEPARTURE
from methods.mortality.logit.standards import STANDARD
from methods.mortality.orphanhood.compute import OrphanhoodOptions, orphanhood

REPORTS = reports_input(
    N_("Survival of parents"),
    N_(
        "By the respondent's age, those whose mother (or father) is alive, and dead. Leave out "
        "unknown answers. A column “sex” is the respondents' sex."
    ),
    ages=range(5, 65, 5),
)
BIRTHS = Input(
    N_("Births by the parent's age"),
    N_(
        "In closed age groups. Needed only if the parents' mean age is not given. A column "
        "“sex” is the parent's."
    ),
    columns=(Column("births", N_("Births"), count=True), *SURVEY_COLUMNS),
    needs=(("births",),),
    optional_keys=("year", "parent", "sex"),
    own_keys=("sex",),
    contiguous=False,
    required=False,
    template_rows=FIVE_YEAR_AGES[3:10],
    sampling=EACH_CELL,
)

BY_REGRESSION = N_(
    "Convert the proportions by regression, with the parents' mean age M = {mean_age:.2f}."
)
MOTHERS_TIME = "T = ½ E · [1 − ⅓ ln S(n − 5) + ⅓ ln((80 − M − E) / (80 − M))];  E = n − 2.5"

STEPS = (
    outputs.PROPORTION_STEP,
    Step(
        BY_REGRESSION,
        "p = l(25 + n) / l(25) = a + b · M + c · S(n − 5)",
        {"variant": "timaeus", "parent": "mother"},
    ),
    Step(
        BY_REGRESSION,
        "p = l(35 + n) / l(35) = a + b · M + c · S(n − 5) + d · S(n)",
        {"variant": "timaeus", "parent": "father"},
    ),
    Step(
        BY_REGRESSION,
        "l(25 + n) = a + b · M + c · S(n − 5) · l(2);  p = l(25 + n) / l(2)",
        {"variant": "hill-trussell"},
    ),
    Step(
        N_("Weight neighbouring groups by the table for the parents' mean age M = {mean_age:.2f}."),
        "p = l(x) / l(b) = W · S(n − 5) + (1 − W) · S(n)",
        {"variant": "brass"},
    ),
    Step(outputs.DATING, MOTHERS_TIME, {"variant": "timaeus", "parent": "mother"}),
    Step(outputs.DATING, MOTHERS_TIME, {"variant": "hill-trussell"}),
    Step(
        outputs.DATING,
        "T = ½ E · [1 − ⅙ ln(S(n − 5) · S(n)) + ⅓ ln((80 − m − E) / (80 − m))];  "
        "E = n + 0.75;  m = M − 0.75",
        {"variant": "timaeus", "parent": "father"},
    ),
    Step(
        outputs.DATING,
        "T = ½ n · [1 − ⅓ ln S̄ − Z(M + n) − 0.0037 (27 − M)]",
        {"variant": "brass", "parent": "mother"},
    ),
    Step(
        outputs.DATING,
        "T = ½ (n + 0.75) · [1 − ⅓ ln S̄ − Z(M + n) − 0.0037 (27.75 − M)]",
        {"variant": "brass", "parent": "father"},
    ),
    *outputs.STEPS,
)

METHOD = Method(
    id="orphanhood",
    family=FAMILY,
    title=N_("Adult mortality from orphanhood"),
    question=N_("How high is adult mortality, to judge by how many mothers or fathers are alive?"),
    citations=(
        "Brass, W. and K. Hill (1973). Estimating adult mortality from orphanhood. International "
        "Population Conference, Liège.",
        f"{HILL_TRUSSELL}.",
        "Timæus, I. M. (1992). Estimation of adult mortality from paternal orphanhood: a "
        "reassessment and a new approach. Population Bulletin of the United Nations 33.",
        f"{CELADE}, chapter II.2 and annexes I and II.",
        f"{MANUAL_X}, for the dates of Brass and Bamgboye (1981).",
        f"{MOULTRIE}.",
    ),
    assumptions=(
        N_("The survival of a parent and that of the child are unrelated."),
        N_("Parents die at the rates of all adults, whatever their number of children."),
        *outputs.ASSUMPTIONS,
    ),
    departures=(
        N_(
            "With Brass and Hill's weights, the dates for fathers are unconfirmed: no printed "
            "example was available, and the R package HOME makes them 0.1 to 0.4 years more "
            "recent. So are the weights for fathers' mean ages between 35 and 36."
        ),
        N_(
            "CELADE prints 0.9555 for Panamanian mothers' survival from 25 to 45, from a "
            "miscopied proportion. Its counts give 0.9483."
        ),
        N_(
            "Timæus's coefficients for fathers at n = 10 are those of his replication program. "
            "The R packages MortIndEst and HOME hold others, which understate survival by 0.04."
        ),
        N_(
            "Hill and Trussell's regression is the one that CELADE uses. Manual X prints another "
            "under the same names."
        ),
        N_(
            "In stable model populations on Brass's general standard, survivorship is recovered "
            "within 0.015 at levels α from −0.2 to 0. At lower mortality it is understated at the "
            "oldest ages in the fit. Brass and Hill's weights, which suit α near 0, miss by up to "
            "0.02 at α = −0.5, and at α = −0.8 by up to 0.03 for mothers and 0.05 for fathers. At "
            "α = −0.8, a life expectancy near 67, Hill and Trussell's regression misses by up to "
            "0.03, and Timæus's for fathers by up to 0.02. His for mothers holds throughout."
        ),
        N_(
            "The estimates for fathers also depend on how their ages are spread. With a symmetric "
            "spread round age 37, Timæus's regression misses by up to 0.04 at α = −0.8."
        ),
        STANDARDS_DEPARTURE,
    ),
    inputs={
        "data": REPORTS,
        "births": BIRTHS,
        "childbearing": CHILDBEARING,
        "child_mortality": by_relatives_sex(CHILD_MORTALITY),
        "standard": by_relatives_sex(STANDARD),
    },
    options=OrphanhoodOptions,
    labels=("parent",),
    group_titles=outputs.BY_RESPONDENTS,
    compute=orphanhood,
    summary={
        **outputs.SUMMARY,
        "mean_age": Quantity(N_("Parents' mean age at the birth of their children"), YEARS),
    },
    tables=outputs.TABLES,
    headlines=outputs.HEADLINES,
    steps=STEPS,
    charts=outputs.CHARTS,
    uses=USES,
    shown_counts=SHOWN_COUNTS,
    intervals=outputs.INTERVALS,
    example=Example(
        N_("Mothers in Panama, 1976"),
        f"{CELADE}, cuadros 8 and 3A.",
        {"data": "panama-1976-adults/mothers.csv", "births": "panama-1976-adults/births.csv"},
        {"parent": "mother", "l2": 0.9487, "standard": "mexico-1950", "survey_date": 1976.8},
    ),
)
