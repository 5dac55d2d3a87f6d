"""The declaration of `age-heaping`."""

from methods.citations import MANUAL_II, PAS
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.disclosure import Linked, ShownCount
from methods.core.language import N_
from methods.core.outputs import PERCENT, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.quality import FAMILY
from methods.quality.common import REAL_IRREGULARITIES
from methods.quality.heaping.compute import BY_SINGLE_AGE, age_heaping
from methods.quality.heaping.formulas import EVEN_SHARE
from methods.quality.heaping.options import HeapingOptions

GRADES = {
    "highly_accurate": N_("highly accurate"),
    "fairly_accurate": N_("fairly accurate"),
    "approximate": N_("approximate"),
    "rough": N_("rough"),
    "very_rough": N_("very rough"),
}
BLEND = N_(
    "Myers: weight the ages from {myers_min_age} to {myers_max_age}, so that no digit gains "
    "by coming first in its decade, and find each final digit's percentage of the whole."
)

STEPS = (
    Step(
        N_(
            "Whipple: of those aged {whipple_min_age} to {whipple_max_age}, a fifth should have "
            "an age that ends in 0 or 5. Those who do are {whipple:.1f}% of that number. The "
            "classes change at 105, 110, 125 and 175."
        ),
        "W = 500 · Σ P(5k) / Σ P(a)",
    ),
    Step(BLEND, "w(a) = min(a − L + 1, 10, U − a)", when={"myers_variant": "blended"}),
    Step(BLEND, "w(a) = min(a − L + 1, 10)", when={"myers_variant": "pas"}),
    Step(
        N_(
            "The distances of the ten percentages from 10 add up to {myers_sum:.2f}. "
            "Myers's index is half of that, {myers:.2f}."
        ),
        "M = ½ Σ |p(d) − 10|",
    ),
    Step(
        N_(
            "Bachi: find each digit's percentage of a window of its own between ages 23 and "
            "{bachi_max_age}, whose two end ages count for half. Half the sum of their distances "
            "from 10 is {bachi:.2f}."
        ),
        "B = ½ Σ |b(d) − 10|",
    ),
)

METHOD = Method(
    id="age-heaping",
    family=FAMILY,
    title=N_("Age heaping (Whipple, Myers, Bachi)"),
    question=N_("Do people round their ages, and to which final digits?"),
    citations=(
        f"{MANUAL_II}.",
        "Myers, R. J. (1940). Errors and bias in the reporting of ages in census data. "
        "Transactions of the Actuarial Society of America 41, 395-415.",
        "Bachi, R. (1951). The tendency to round off age returns: measurement and correction. "
        "Bulletin of the International Statistical Institute 33(4), 195-222.",
        f"{PAS}.",
    ),
    assumptions=(
        N_("The true numbers change about linearly over ten years of age."),
        REAL_IRREGULARITIES,
        N_("Whipple's index and its classes see only a preference for 0 and 5."),
    ),
    departures=(
        N_("PAS and DemoTools print Whipple's index divided by 100."),
        N_(
            "Myers's index is published on two scales. The one shown first runs from 0 to 90; "
            "the summary also gives the one from 0 to 180, which PAS prints."
        ),
        N_(
            "The ranges of Myers and Bachi end before the open age group, whose members would "
            "otherwise all count as having one final digit."
        ),
    ),
    inputs={"data": BY_SINGLE_AGE},
    options=HeapingOptions,
    compute=age_heaping,
    summary={
        "whipple": Quantity(N_("Whipple's index"), decimals=1),
        "whipple_quality": Quantity(N_("Class by Whipple's index"), kind=Kind.TEXT, words=GRADES),
        "myers": Quantity(N_("Myers's index (0 to 90)"), decimals=1),
        "myers_sum": Quantity(N_("Myers's index (0 to 180)"), decimals=1),
        "bachi": Quantity(N_("Bachi's index"), decimals=1),
        "myers_max_age": Quantity(N_("Myers: last age"), decimals=0, kind=Kind.WHOLE),
        "bachi_max_age": Quantity(N_("Bachi: last age"), decimals=0, kind=Kind.WHOLE),
    },
    tables={
        "digits": Table(
            N_("Preference by final digit"),
            {
                "digit": Quantity(N_("Final digit of the age"), decimals=0, kind=Kind.WHOLE),
                "myers_blended": Quantity(N_("Myers's blended population"), decimals=0),
                "myers_percent": Quantity(N_("Share by Myers"), PERCENT),
                "bachi_percent": Quantity(N_("Share by Bachi"), PERCENT),
            },
            N_("With no preference, every digit has 10%. Bachi's shares need not add up to 100."),
        )
    },
    headlines=(
        Headline(
            ("whipple", "myers", "bachi"),
            N_(
                "Whipple's index, which is 100 if ages ending in 0 and 5 are not preferred, rates "
                "the data as {whipple_quality}. By Myers's, at least {myers:.1f}% of those aged "
                "{myers_min_age} to {myers_max_age} have the wrong final digit. Bachi's puts that "
                "share at {bachi:.1f}% for ages 23 to {bachi_max_age}."
            ),
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            N_("Preference by final digit"),
            "digits",
            (Series("myers_percent", mark=Mark.BARS), Series("bachi_percent", mark=Mark.BARS)),
            N_("Share (10% if no preference)"),
            x="digit",
            discrete=True,
            reference=EVEN_SHARE,
        ),
    ),
    shown_counts=(
        ShownCount(
            "digits", "myers_blended", ("bachi_percent",), (Linked("digits", ("myers_percent",)),)
        ),
    ),
    intervals=Intervals(
        ("whipple", "myers", "myers_sum", "bachi"),
        {"digits": ("myers_percent", "bachi_percent")},
        N_(
            "Myers' and Bachi's indices add up deviations of either sign, so chance raises "
            "them. Where that biases the limits, the result warns or withholds them."
        ),
    ),
    example=Example(
        N_("A synthetic census with rounded ages"),
        N_("Synthetic: a smooth population in which some round their age to a multiple of 5."),
        {"data": "synthetic-age-heaping/population.csv"},
        by=("sex",),
    ),
)
