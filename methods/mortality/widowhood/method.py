"""The declaration of `widowhood`."""

from dataclasses import replace

from methods.citations import CELADE, HILL_TRUSSELL, MANUAL_X
from methods.core.declaration import Example, Method, Step
from methods.core.language import N_
from methods.core.outputs import Kind, Quantity, Table
from methods.mortality import FAMILY
from methods.mortality.adult import outputs
from methods.mortality.adult.disclosure import SHOWN_COUNTS
from methods.mortality.adult.onward import USES
from methods.mortality.adult.reports import by_relatives_sex, reports_input
from methods.mortality.earlier_results import CHILD_MORTALITY
from methods.mortality.logit.outputs import LINE, SPREAD, STANDARDS_DEPARTURE
from methods.mortality.logit.standards import STANDARD
from methods.mortality.widowhood.compute import WidowhoodOptions, widowhood
from methods.mortality.widowhood.variants import BY_DURATION

REPORTS = replace(
    reports_input(
        N_("Survival of first spouses"),
        N_(
            "The ever-married whose first spouse is alive, and dead, by their own “age” or by the "
            "“duration” since their first union. Current marital status will not do. A column "
            "“sex” is the respondents' sex."
        ),
        ages=range(15, 75, 5),
    ),
    keys=(),
    optional_keys=("age", "duration"),
    template_columns=("age", "alive", "dead"),
)

BY_REGRESSION = N_(
    "Convert each proportion P by regression on the singulate mean ages at marriage: Mr for the "
    "respondents and Ms for the spouses. E is the time since marriage."
)

STEPS = (
    outputs.PROPORTION_STEP,
    Step(
        BY_REGRESSION,
        "p = l(n) / l(20) = a + b · Mr + c · Ms + d · P;  P = S(n − 5);  E = n − 2.5 − Mr",
        {"variant": "manual-x", "spouse": "husband"},
    ),
    Step(
        BY_REGRESSION,
        "p = l(n) / l(20) = a + b · Mr + c · Ms + d · P;  P = S(n);  E = n + 2.5 − Mr",
        {"variant": "manual-x", "spouse": "wife"},
    ),
    Step(
        BY_REGRESSION,
        "l(n) = a + b · Mr + c · Ms + d · P + e · l(2);  P = S(n);  E = n + 2.5 − Mr",
        {"variant": "hill-trussell"},
    ),
    Step(
        BY_REGRESSION,
        "l(n) = a + b · Ms + c · P + d · l(2);  P = S(n − 20);  E = n − 17.5",
        {"variant": BY_DURATION},
    ),
    Step(
        N_(
            "Weight neighbouring groups by Hill's table, which gives survivorship from age "
            "{base_age}. Mr and Ms are the respondents' and the spouses' singulate mean ages."
        ),
        "p = W · S(n − 5) + (1 − W) · S(n);  P = ½ [S(n − 5) + S(n)];  E = n − Mr",
        {"variant": "hill"},
    ),
    Step(outputs.DATING, "T = ½ E · [1 − ⅓ ln P − Z(Ms + E) − 0.0037 (27 − Ms)]"),
    *outputs.STEPS,
)

METHOD = Method(
    id="widowhood",
    family=FAMILY,
    title=N_("Adult mortality from widowhood"),
    question=N_("How high is adult mortality, to judge by how many first spouses are alive?"),
    citations=(
        f"{MANUAL_X}, tables 88, 97 and 98.",
        f"{HILL_TRUSSELL}.",
        f"{CELADE}, chapter II.1 and annexes II and IV, with the weights of Hill (1976).",
    ),
    assumptions=(
        N_("The deaths of spouses are independent, and the ever-married die at everyone's rates."),
        N_(
            "Respondents know the fate of their first partner, even after a separation. Informal "
            "unions count as marriages."
        ),
        N_("By age, everyone marries at the mean age, which spoils the youngest groups."),
        *outputs.ASSUMPTIONS,
    ),
    departures=(
        N_(
            "The dates are unconfirmed. Their formula is that of Manual X as the R package "
            "MortIndEst has it, extended here to Hill's weights and to durations."
        ),
        N_(
            "The coefficients of Manual X for wives are unconfirmed, and one of them, at n = 45, "
            "is interpolated. Hill and Trussell's for husbands by age at n = 25 are "
            "unconfirmed too."
        ),
        N_(
            "Hill and Trussell's variant by age is kept to reproduce CELADE's study. In model "
            "populations it misses survivorship by −0.03 to +0.12."
        ),
        N_(
            "On Brass's general standard, at levels α from −0.8 to 0, the other variants recover "
            "survivorship within 0.015, with two exceptions. By duration it is understated by up "
            "to 0.02 at α = −0.8, a life expectancy near 67. Manual X overstates that of husbands "
            "by up to 0.025 from α = −0.2 on, and by less if ages at marriage vary."
        ),
        N_(
            "The line magnifies those errors. At low mortality it can miss the share surviving to "
            "60 by 0.03 with Manual X, and by 0.07 by duration, which observes no age above 40."
        ),
        N_(
            "CELADE stops the link to childhood after six rounds, and its tables have some slips. "
            "For Panamanian wives it prints a slope of 1.1550, where the limit is 1.1609."
        ),
        STANDARDS_DEPARTURE,
    ),
    inputs={
        "data": REPORTS,
        "child_mortality": by_relatives_sex(CHILD_MORTALITY),
        "standard": by_relatives_sex(STANDARD),
    },
    options=WidowhoodOptions,
    labels=("sex", "spouse"),
    group_titles=outputs.BY_RESPONDENTS,
    compute=widowhood,
    summary={**outputs.SUMMARY, "base_age": outputs.BASE_AGE, **SPREAD},
    tables={
        **outputs.TABLES,
        "iterations": Table(
            N_("Rounds of the link to childhood"),
            {
                "round": Quantity(N_("Round"), decimals=0, kind=Kind.WHOLE),
                **LINE,
                "l_base": outputs.SUMMARY["l_base"],
            },
        ),
    },
    headlines=outputs.HEADLINES,
    steps=STEPS,
    charts=outputs.CHARTS,
    uses=USES,
    shown_counts=SHOWN_COUNTS,
    intervals=outputs.INTERVALS,
    example=Example(
        N_("First spouses in Panama, 1976"),
        f"{CELADE}, cuadros 3 and 6A.",
        {"data": "panama-1976-adults/spouses_by_age.csv"},
        {
            "smam_female": 22.0,
            "smam_male": 25.8,
            "l2_female": 0.9487,
            "l2_male": 0.9367,
            "standard": "mexico-1950",
            "survey_date": 1976.8,
        },
        by=("sex",),
    ),
)
