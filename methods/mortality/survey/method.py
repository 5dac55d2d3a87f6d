"""The declaration of `survey-life-tables`."""

from methods.citations import CELADE, HILL_TRUSSELL, MANUAL_X, MOULTRIE
from methods.core.declaration import Example, Headline, Method, Selection, Step
from methods.core.language import N_
from methods.core.resampling.declaration import Intervals
from methods.life_tables.outputs import USES
from methods.mortality import FAMILY
from methods.mortality.adult import outputs as adult
from methods.mortality.logit.outputs import STANDARDS_DEPARTURE
from methods.mortality.survey.compute import survey_life_tables
from methods.mortality.survey.inputs import INPUTS
from methods.mortality.survey.options import SurveyOptions
from methods.mortality.survey.outputs import CHARTS, SUMMARY, TABLES

WOMEN, MEN = ("e0_min_female", "e0_max_female"), ("e0_min_male", "e0_max_male")
NONE_SELECTED = N_("No table is selected yet. Compare the candidates, and choose one for each sex.")

HEADLINES = (
    Headline(
        ("e0_female", "e0_male"),
        N_(
            "In the selected tables, women live {e0_female:.1f} years ({method_female!t}; "
            "{standard_female!t}) and men {e0_male:.1f} ({method_male!t}; {standard_male!t})."
        ),
    ),
    Headline(
        ("e0_female",),
        N_(
            "In the selected table, women live {e0_female:.1f} years ({method_female!t}; "
            "{standard_female!t}). None is selected for men."
        ),
    ),
    Headline(
        ("e0_male",),
        N_(
            "In the selected table, men live {e0_male:.1f} years ({method_male!t}; "
            "{standard_male!t}). None is selected for women."
        ),
    ),
    *(Headline(figures, NONE_SELECTED) for figures in (WOMEN + MEN, WOMEN, MEN)),
)

STEPS = (
    Step(N_("Girls' survivorship to age 2, l(2), is {l2_female:.4f}.")),
    Step(N_("Boys' survivorship to age 2, l(2), is {l2_male:.4f}.")),
    Step(
        N_(
            "For each sex and method, turn the proportions of parents or spouses alive into "
            "ratios of survivorship, as the methods of orphanhood and widowhood do."
        ),
        "p = l(x) / l(b)",
    ),
    Step(
        N_(
            "On each standard, Ys, draw the line through l(2) whose slope is the mean of those "
            "of the estimates in the method's usual range."
        ),
        "B(x) = (Y(x) − Y(2)) / (Ys(x) − Ys(2));  α = Y(2) − β · Ys(2)",
    ),
    Step(
        N_("Read a life table off each line. Candidates built: {candidates}."),
        "l(x) = 1 / (1 + exp[2 (α + β · Ys(x))]);  e(0) = Σ L(x) / l(0)",
    ),
    Step(N_("Women's life expectancy runs from {e0_min_female:.2f} to {e0_max_female:.2f} years.")),
    Step(N_("Men's life expectancy runs from {e0_min_male:.2f} to {e0_max_male:.2f} years.")),
)

SELECTION = Selection(
    table="candidates",
    per="sex",
    names=("method", "standard"),
    shown=("e0", "alpha", "beta", "q_ratio", "beta_min", "beta_max", "beta_range", "years_before"),
    option="select_{}",
    reason="reason_{}",
    advice=N_(
        "Prefer a standard whose ratio of child to infant mortality is near the country's, known "
        "from other sources, and whose slopes are near 1 and vary least. Then weigh the methods "
        "by their warnings and dates. The choice is yours, and is kept with your reason."
    ),
)

PANAMA = Example(
    N_("Panama, 1976"),
    f"{CELADE}, cuadros 3, 7, 8, 10, 6A, 9A and 11A. The children are from {MANUAL_X}, table 49.",
    {
        "orphanhood_father": "panama-1976-adults/fathers.csv",
        "orphanhood_mother": "panama-1976-adults/mothers.csv",
        "widowhood_wife": "panama-1976-adults/spouses_by_age.csv",
        "widowhood_husband": "panama-1976-adults/spouses_by_age.csv",
        "widowhood_wife_duration": "panama-1976-adults/spouses_by_duration.csv",
        "widowhood_husband_duration": "panama-1976-adults/spouses_by_duration.csv",
        "children": "panama-1976-children/children_joint_parities.csv",
    },
    {
        "survey_date": 1976.8,
        "smam_female": 22.0,
        "smam_male": 25.8,
        "marriage_age_female": 22.0,
        "marriage_age_male": 24.8,
        "mean_age_mother": 26.5,
        "mean_age_father": 31.6,
        "select_female": "widowhood-hill-trussell-duration/mexico-1950",
        "reason_female": "CELADE's choice, table (c) of cuadro 10. Its slope is near 1.",
        "select_male": "orphanhood-brass/mexico-1950",
        "reason_male": (
            "CELADE's choice, table (q) of cuadro 10. Widowhood by duration would leave men "
            "only 0.9 years behind women."
        ),
    },
)

METHOD = Method(
    id="survey-life-tables",
    family=FAMILY,
    title=N_("Life tables from a survey"),
    question=N_(
        "Which life table, for each sex, do a survey's questions on children, parents and "
        "spouses support best?"
    ),
    citations=(
        f"{CELADE}, chapters II and III, and cuadro 10.",
        f"{MANUAL_X}.",
        f"{HILL_TRUSSELL}.",
        f"{MOULTRIE}.",
    ),
    assumptions=(
        N_(
            "Each candidate rests on the assumptions of its own method, orphanhood or widowhood. "
            "Their pages also say which coefficients and dates are unconfirmed."
        ),
        N_(
            "A sex's candidates share one survivorship to age 2, so their range is not a "
            "confidence interval."
        ),
        *adult.ASSUMPTIONS,
    ),
    departures=(
        N_(
            "CELADE prints 64.24 years for its selected table for men. One of its figures of years "
            "lived is miscopied; without the slip it is 63.99. Seven of its other 19 tables move "
            "by 0.1 to 0.3 years when their slips are corrected."
        ),
        N_(
            "CELADE smooths the proportions single before it takes the ages at marriage. A table "
            "of marital status is used here as it stands, which for Panama takes 0.2 years off "
            "the selected table for women. The example gives CELADE's ages as options."
        ),
        N_(
            "These are unconfirmed: the dates of all the estimates from widowhood, and of those "
            "for fathers by Brass's weights; those weights for fathers' mean ages between 35 and "
            "36; the coefficients of Manual X for wives; and, in Hill and Trussell's widowhood by "
            "age, the pairing of ages and the coefficients for husbands at n = 25."
        ),
        N_("The regressions of Manual X and of Timæus are later than the study, and are added."),
        STANDARDS_DEPARTURE,
    ),
    inputs=INPUTS,
    options=SurveyOptions,
    labels=("parent", "spouse"),
    compute=survey_life_tables,
    summary=SUMMARY,
    tables=TABLES,
    headlines=HEADLINES,
    steps=STEPS,
    charts=CHARTS,
    uses=USES,
    intervals=Intervals(
        (
            "e0_female",
            "e0_male",
            "l2_female",
            "l2_male",
            "smam_female",
            "smam_male",
            "marriage_age_female",
            "marriage_age_male",
        ),
        {
            "candidates": ("alpha", "beta", "e0", "q15_60"),
            "life_table": ("qx", "ex"),
            "sex_gaps": ("difference",),
        },
        N_(
            "Each candidate's limits take its method and standard as right. The spread among "
            "the candidates is another uncertainty, often larger, and has no limits."
        ),
    ),
    example=PANAMA,
    selection=SELECTION,
)
