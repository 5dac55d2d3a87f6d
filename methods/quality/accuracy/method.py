"""The declaration of `age-sex-accuracy`."""

from dataclasses import replace

from methods.citations import MANUAL_II, PAS
from methods.core.charts import Chart, Series
from methods.core.declaration import Headline, Method, Step
from methods.core.disclosure import DETAILS, Linked, ShownCount
from methods.core.language import N_
from methods.core.outputs import BY_AGE, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.quality import FAMILY
from methods.quality.accuracy.compute import AccuracyOptions, age_sex_accuracy
from methods.quality.accuracy.formulas import PAR
from methods.quality.common import REAL_IRREGULARITIES
from methods.quality.counts import BY_AGE_AND_SEX, TWO_SEXES
from methods.quality.structure import AGESEX, PERSONS_BY_SEX, PYRAMID

GRADES = {
    "accurate": N_("accurate"),
    "inaccurate": N_("inaccurate"),
    "highly_inaccurate": N_("highly inaccurate"),
}
GROUP_START = N_("First age of the five-year group")

STEPS = (
    Step(
        N_(
            "Find the men per 100 women in each five-year group below age {upper_age}. From one "
            "group to the next, that ratio changes by {sex_ratio_score:.2f} on average."
        ),
        "SR(x) = 100 · M(x) / F(x)",
    ),
    Step(
        N_(
            "Set each group against the mean of its two neighbours. On average these ratios lie "
            "{age_ratio_score_male:.2f} from 100 for men, and {age_ratio_score_female:.2f} for "
            "women."
        ),
        "AR(x) = 200 · P(x) / [P(x − 5) + P(x + 5)]",
    ),
    Step(
        N_("Add the two age ratio scores to three times the sex ratio score: {un_index:.2f}."),
        "I = 3 · SRS + ARS(M) + ARS(F)",
    ),
    Step(
        N_(
            "With {small_size:,.0f} persons, part of that is chance. Allowing for it leaves "
            "{un_index_adjusted:.2f}, which can be negative and does not change the class."
        ),
        "I − 3500/√N + 3.5",
    ),
)

METHOD = Method(
    id="age-sex-accuracy",
    family=FAMILY,
    title=N_("Age and sex accuracy (United Nations index)"),
    question=N_("Do the numbers of men and women run smoothly from one age group to the next?"),
    citations=(
        "United Nations (1952). Accuracy tests for census age distributions tabulated in "
        "five-year and ten-year groups. Population Bulletin 2, 59-79.",
        f"{MANUAL_II}.",
        f"{PAS}.",
    ),
    assumptions=(
        N_("The true numbers, and the true sex ratio, change little from one group to the next."),
        REAL_IRREGULARITIES,
    ),
    departures=(
        N_(
            "An age ratio sets a group against its two neighbours alone, as in PAS and "
            "DemoTools. Some textbooks include the group itself, which gives lower scores."
        ),
        N_(
            "The open age group is in no ratio. It counts towards the size of the population, "
            "so the rows above the upper age must be complete and must not overlap either."
        ),
    ),
    inputs={"data": BY_AGE_AND_SEX},
    options=AccuracyOptions,
    compute=age_sex_accuracy,
    summary={
        "sex_ratio_score": Quantity(N_("Sex ratio score")),
        "age_ratio_score_male": Quantity(N_("Age ratio score of men")),
        "age_ratio_score_female": Quantity(N_("Age ratio score of women")),
        "un_index": Quantity(N_("United Nations index"), decimals=1),
        "un_index_adjusted": Quantity(N_("Index adjusted for population size"), decimals=1),
        "un_index_quality": Quantity(
            N_("Class by the United Nations index"), kind=Kind.TEXT, words=GRADES
        ),
        "population": Quantity(N_("Population"), decimals=0),
        "upper_age": Quantity(N_("Upper age"), decimals=0, kind=Kind.WHOLE),
    },
    tables={
        "ratios": Table(
            N_("Sex ratios and age ratios"),
            {
                **BY_AGE,
                **{sex: PERSONS_BY_SEX[sex] for sex in TWO_SEXES},
                "sex_ratio": Quantity(N_("Men per 100 women"), decimals=1, symbol="SR(x)"),
                "sex_ratio_difference": Quantity(N_("Change from the group before"), decimals=1),
                "age_ratio_male": Quantity(N_("Age ratio of men"), decimals=1),
                "age_ratio_female": Quantity(N_("Age ratio of women"), decimals=1),
            },
        )
    },
    headlines=(
        Headline(
            ("un_index", "un_index_adjusted"),
            N_(
                "The United Nations index rates the data below age {upper_age} as "
                "{un_index_quality}: under 20 is accurate, and over 40 highly inaccurate. With "
                "only {small_size:,.0f} persons part of it is chance, which the adjusted index "
                "takes away."
            ),
        ),
        Headline(
            ("un_index",),
            N_(
                "The United Nations index rates the data below age {upper_age} as "
                "{un_index_quality}: under 20 is accurate, and over 40 highly inaccurate."
            ),
        ),
    ),
    steps=STEPS,
    charts=(
        replace(PYRAMID, title=N_("Population pyramid of the ages used"), table="ratios"),
        Chart(
            N_("Age ratios by age"),
            "ratios",
            (Series("age_ratio_male"), Series("age_ratio_female")),
            N_("Age ratio (100 if smooth)"),
            x_label=GROUP_START,
            from_zero=False,
            reference=PAR,
        ),
        Chart(
            N_("Sex ratios by age"),
            "ratios",
            (Series("sex_ratio"),),
            N_("Men per 100 women"),
            x_label=GROUP_START,
            from_zero=False,
            reference=PAR,
        ),
    ),
    shown_counts=tuple(
        ShownCount(
            "ratios",
            sex,
            ("sex_ratio",),
            (
                Linked("ratios", ("sex_ratio_difference", f"age_ratio_{sex}")),
                Linked("summary", ("population",)),
                Linked(DETAILS, ("small_size",)),
            ),
        )
        for sex in ("male", "female")
    ),
    intervals=Intervals(
        ("sex_ratio_score", "age_ratio_score_male", "age_ratio_score_female", "un_index"),
        {"ratios": ("sex_ratio", "age_ratio_male", "age_ratio_female")},
        N_(
            "The scores add up deviations of either sign, so chance raises them. Where that "
            "biases the limits, the result warns or withholds them."
        ),
    ),
    example=AGESEX,
)
