"""The declaration of `split-age-groups`."""

from dataclasses import replace

from methods.citations import ARRIAGA_CENSUS_DATA, INEGI
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step, Use
from methods.core.language import N_, Qualified
from methods.core.outputs import BY_AGE, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.outputs import STATE
from methods.disability.prevalence import PREVALENCE
from methods.disability.splitting.compute import SplitOptions, split_age_groups
from methods.disability.splitting.pieces import POPULATION

GIVEN = Quantity(N_("Given prevalence"), decimals=4, symbol="π")

TABLES = {
    "prevalence": Table(
        N_("Prevalence in five-year groups"),
        {
            **BY_AGE,
            "label": Quantity(N_("Age group"), kind=Kind.TEXT),
            "<state>": Quantity(N_("Prevalence of “{state}”"), decimals=4),
        },
        N_("This table can be the prevalence input of sullivan or disability-years."),
    ),
    "check": Table(
        N_("The given groups, rebuilt from their pieces"),
        {
            "state": STATE,
            **BY_AGE,
            "given": GIVEN,
            "rebuilt": Quantity(N_("Rebuilt prevalence"), decimals=4),
            "factor": Quantity(N_("Scaling factor"), decimals=3, symbol="k"),
        },
    ),
    "pieces": Table(
        N_("The pieces of each given group"),
        {
            "state": STATE,
            **BY_AGE,
            "weight": Quantity(N_("Weight within the given group"), decimals=4),
            "given": GIVEN,
            "curve": Quantity(N_("Prevalence on the curve"), decimals=4, symbol="r"),
            "split": Quantity(N_("Split prevalence"), decimals=4),
        },
    ),
}

CHARTS = (
    Chart(
        N_("Given and split prevalences"),
        "pieces",
        (Series("split", mark=Mark.STEPS), Series("given", mark=Mark.STEPS)),
        N_("Proportion of the age group"),
        panels="state",
    ),
)

STEPS = (
    Step(
        N_(
            "Cumulate the prevalences to the end of each group, from the first age a at which "
            "they are above 0. The last group ends at ω = {end_age}."
        ),
        "C = Σ n · π",
    ),
    Step(
        N_("Join these points with logistic curves: their logit Y is linear between them."),
        "Y = ln[C / (U − C)], C(x) = U / [1 + exp(−Y(x))], U = ω − a",
    ),
    Step(
        N_("Smooth the curve with a moving average of three terms."),
        "[C(x−5) + C(x) + C(x+5)] / 3",
        when={"smooth": True},
    ),
    Step(
        N_("The rise of the curve over each five-year group gives its prevalence."),
        "r = [C(x+5) − C(x)] / 5",
    ),
    Step(
        N_(
            "Cut the ages into pieces at every multiple of five and every given bound. "
            "The weight w of a piece is its population."
        ),
        when={"weighted": True},
    ),
    Step(
        N_(
            "Cut the ages into pieces at every multiple of five and every given bound. "
            "The weight w of a piece is its width."
        ),
        when={"weighted": False},
    ),
    Step(
        N_("Scale the pieces of each given group by the factor k that gives back its prevalence."),
        "Σ w · min(1, k · r) / Σ w = π",
        when={"keep_totals": True},
    ),
    Step(N_("Each five-year group takes the weighted mean of its pieces, none of them above 1.")),
)

METHOD = Method(
    id="split-age-groups",
    family=FAMILY,
    title=N_("Five-year prevalences from broad age groups"),
    question=N_("What is the prevalence in five-year groups, if only broad groups are published?"),
    citations=(f"{ARRIAGA_CENSUS_DATA}. Anexo.",),
    assumptions=(
        N_(
            "Within each given group, cumulated prevalence follows a logistic curve. The data "
            "cannot confirm it, so use five-year tabulations wherever they exist."
        ),
        N_(
            "Each state is split on its own, so a type of disability can come out above a total "
            "that includes it."
        ),
    ),
    departures=(
        N_(
            "Arriaga does not give the asymptotes of his logistic curve. Here they are 0 and "
            "the sum that a prevalence of 100% would reach."
        ),
        N_(
            "Arriaga's steps do not give back the prevalence of each broad group, so its pieces "
            "are scaled until they do. Turn keep_totals off for his steps alone."
        ),
    ),
    inputs={
        "data": replace(PREVALENCE, template_rows=("5-14", "15-19", "20-64", "65+")),
        "population": POPULATION,
    },
    options=SplitOptions,
    compute=split_age_groups,
    summary={
        "largest_gap": Quantity(N_("Largest gap between given and rebuilt prevalence"), decimals=4)
    },
    tables=TABLES,
    headlines=(
        Headline(
            ("largest_gap",),
            N_(
                "The {given_groups} given age groups became {split_groups}. Put together again, "
                "the pieces differ from the given prevalences by at most {largest_gap:.4f}. "
                "That checks the totals, not the pattern within them."
            ),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    uses={
        "prevalence": (
            Use(
                "data",
                (
                    "sullivan",
                    "disability-years",
                    "disability-prevalence",
                    "disability-onset",
                    "health-decomposition",
                ),
            ),
        )
    },
    intervals=Intervals(
        (),
        {"pieces": ("split",)},
        N_(
            "The limits stand in the working, so that other methods do not read them as states. "
            "They leave out the error of the curve itself, which may well be larger."
        ),
    ),
    example=Example(
        N_("Mexico, 2020, in four age groups"),
        Qualified(N_("{figure}. Pooled into four age groups."), INEGI),
        {
            "data": "mexico-2020-broad-groups/prevalence.csv",
            "population": "mexico-2020-broad-groups/population.csv",
        },
        by=("sex",),
    ),
)
