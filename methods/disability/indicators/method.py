"""The declaration of `disability-indicators`."""

from methods.citations import INE
from methods.core.charts import Chart, Mark, Series
from methods.core.common import CountOptions
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import PERCENT, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.indicators.compute import disability_indicators
from methods.disability.indicators.definitions import INDICATORS, TOTAL
from methods.disability.indicators.persons import PERSONS
from methods.disability.indicators.standard import STANDARD

RATIOS = {
    "in_couple": N_("Ratio for living in a couple"),
    "living_alone": N_("Ratio for living alone"),
    "illiterate_impairment": N_("Ratio for illiteracy for physical or mental reasons"),
    "illiterate_other": N_("Ratio for illiteracy for other reasons"),
    "literate": N_("Ratio for literacy"),
    "secondary": N_("Ratio for secondary or higher education"),
    "employment": N_("Ratio of employment rates"),
    "unemployment": N_("Ratio of unemployment rates"),
}

TABLE = Table(
    N_("Indicators by sex and age"),
    {
        "indicator": Quantity(
            N_("Indicator"),
            kind=Kind.TEXT,
            words={name: indicator.label for name, indicator in INDICATORS.items()},
        ),
        "sex": Quantity(N_("Sex"), kind=Kind.TEXT, words={"both": N_("Everyone")}),
        "band": Quantity(N_("Age band"), kind=Kind.TEXT, words={TOTAL: N_("Total")}),
        "age": Quantity(N_("From exact age"), decimals=0, kind=Kind.WHOLE),
        "upper_age": Quantity(N_("To exact age"), decimals=0, kind=Kind.WHOLE),
        "disabled_percent": Quantity(N_("With disability"), PERCENT, 1),
        "not_disabled_percent": Quantity(N_("Without disability"), PERCENT, 1),
        "ratio": Quantity(N_("Ratio, with to without")),
        "disabled_crude_percent": Quantity(N_("With disability, crude"), PERCENT, 1),
        "not_disabled_crude_percent": Quantity(N_("Without disability, crude"), PERCENT, 1),
    },
    N_(
        "Percentages are standardised by age, except those marked crude and those for living "
        "in a couple or alone."
    ),
)

PERCENTS = ("disabled_percent", "not_disabled_percent")
COMPARISON = N_(
    "{indicator}, ages {covered}: {disabled_percent:.1f}% with disability and "
    "{not_disabled_percent:.1f}% without, {basis!t}."
)

STEPS = (
    Step(
        N_(
            "Keep the age groups that lie wholly within each indicator's ages. For each status "
            "and band, the crude percentage is the persons counted (N) over the population, or "
            "over the labour force for unemployment (D)."
        ),
        "100 · Σ N / Σ D",
    ),
    Step(
        N_(
            "For literacy, education and work, pool the ages into strata. Weight each by its "
            "share of D in the band, among both statuses and all sexes together."
        ),
        "100 · Σ w(s) · N(s) / D(s)",
        when={"weights": "own"},
    ),
    Step(
        N_(
            "For literacy, education and work, pool the ages into strata. Weight each by its "
            "share of D in the band, in the standard population."
        ),
        "100 · Σ w(s) · N(s) / D(s)",
        when={"weights": "standard"},
    ),
    Step(N_("Divide the percentage with disability by that without. A ratio of 1 is equality.")),
)

METHOD = Method(
    id="disability-indicators",
    family=FAMILY,
    title=N_("Partnership, education and work by disability"),
    question=N_("How do persons with disability fare beside the others of their age?"),
    citations=(f"{INE}.",),
    assumptions=(
        N_("Within a stratum, persons with and without disability are of much the same age."),
        N_(
            "A ratio describes a gap and not its cause. Living in a couple and living alone are "
            "not standardised, so their totals also reflect that persons with disability are older."
        ),
        N_(
            "A run that is split by sex gives each sex its own weights, unless a standard is "
            "given. To compare the sexes, do not split it."
        ),
    ),
    departures=(
        N_(
            "INE does not say where the total starts for living in a couple or alone. Here it "
            "starts at 20, with the first band."
        ),
        N_(
            "Where INE is silent, the weights are those of both sexes, rescaled within each band, "
            "and a cut that is not a bound of the table's age groups is dropped."
        ),
    ),
    inputs={"data": PERSONS, "standard": STANDARD},
    options=CountOptions,
    compute=disability_indicators,
    summary={f"{name}_ratio": Quantity(label) for name, label in RATIOS.items()},
    tables={"indicators": TABLE},
    headlines=(
        Headline((*PERCENTS, "ratio"), COMPARISON, table="indicators"),
        Headline(PERCENTS, COMPARISON, table="indicators"),
        Headline(
            (),
            N_("{indicator}, ages {covered}: the two cannot be compared. The warnings say why."),
            table="indicators",
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            N_("With and without disability"),
            "indicators",
            tuple(Series(column, mark=Mark.BARS) for column in PERCENTS),
            N_("Percent"),
            x="band",
            panels="indicator",
            first="sex",
        ),
    ),
    intervals=Intervals(
        (
            "in_couple_ratio",
            "living_alone_ratio",
            "illiterate_impairment_ratio",
            "illiterate_other_ratio",
            "literate_ratio",
            "secondary_ratio",
            "employment_ratio",
            "unemployment_ratio",
        ),
        {"indicators": ("disabled_percent", "not_disabled_percent", "ratio")},
    ),
    example=Example(
        N_("United States, 2012: an unweighted sample, counting only the married as couples"),
        N_(
            "United States Census Bureau, American Community Survey 2012: persons aged 16 and over "
            "in the extract of 2,000 published by OpenIntro (acs12)."
        ),
        {"data": "us-2012-sample/persons.csv"},
    ),
)
