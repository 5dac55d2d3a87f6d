"""The declaration of `multiple-decrement`."""

from dataclasses import replace

from methods.citations import INE, PRESTON
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import AGE, BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.multiple_decrement.causes import EXITS
from methods.disability.multiple_decrement.compute import DecrementOptions, multiple_decrement
from methods.disability.multiple_decrement.onset import DEATH
from methods.disability.multiple_decrement.sampling import BY_CAUSE
from methods.life_tables.given import LIFE_TABLE
from methods.life_tables.outputs import COLUMNS

YEARS_BEFORE_EXIT = Quantity(N_("Years before the first exit"), YEARS, symbol="e(x)")
EXIT_RATE = Quantity(N_("Rate of exit"), decimals=5, symbol="m(x)")
EXIT_PROBABILITY = Quantity(N_("Probability of exit"), decimals=5, symbol="q(x)")
EXITS_IN_TABLE = Quantity(N_("Exits in the table"), decimals=0, symbol="d(x)")

TABLES = {
    "life_table": Table(
        N_("Life table of all exits together"),
        {
            **BY_AGE,
            "mx": EXIT_RATE,
            "qx": EXIT_PROBABILITY,
            "lx": Quantity(N_("Persons who have not left"), decimals=0, symbol="l(x)"),
            "dx": EXITS_IN_TABLE,
            "Lx": COLUMNS["Lx"],
            "Tx": COLUMNS["Tx"],
            "ex": YEARS_BEFORE_EXIT,
        },
    ),
    "decrements": Table(
        N_("Exits by cause"),
        {
            "cause": Quantity(N_("Cause of exit"), kind=Kind.COLUMN, words={DEATH: N_("death")}),
            **BY_AGE,
            "mx": EXIT_RATE,
            "qx": EXIT_PROBABILITY,
            "dx": EXITS_IN_TABLE,
            "eventual": Quantity(N_("Probability of ever leaving by this cause"), decimals=4),
        },
    ),
}

CHARTS = (
    Chart(
        N_("Exits by cause"),
        "decrements",
        (Series("dx", mark=Mark.BARS),),
        N_("Exits in the table"),
        stacked=True,
        split="cause",
    ),
    Chart(
        N_("Rates of exit by cause"),
        "decrements",
        (Series("mx", mark=Mark.STEPS),),
        N_("Exits per person-year (log scale)"),
        log_y=True,
        split="cause",
    ),
    Chart(N_("Persons who have not left"), "life_table", (Series("lx"),), N_("Survivors")),
)

STEPS = (
    Step(
        N_(
            "Give each age group the mean rate of onset of “{onset_of}” over its ages, and the "
            "life table's death rate m. Divide m as shown, where R is the ratio of death rates "
            "({mortality_ratio:g}) and π the prevalence."
        ),
        "m₀ = m / [1 + π · (R − 1)]",
    ),
    Step(
        N_(
            "Carry the persons through each group with the life table's probability p of "
            "surviving, and a constant rate i of onset."
        ),
        "l(x+n) = l(x) · exp(−n · i) · p^(m₀/m);   L(x) = d(x) / (i + m₀)",
        when={"within": "onset"},
    ),
    Step(
        N_("Add up the causes ({causes}), and hold their rate m constant within each age group."),
        "l(x+n) = l(x) · exp(−n · m);   L(x) = d(x) / m",
        when={"within": "exponential"},
    ),
    Step(
        N_(
            "Add up the causes ({causes}) to a probability q of leaving in h years. Take n/h "
            "steps through each age group, with every exit at the middle of its step."
        ),
        "l(x+n) = l(x) · (1 − q)^(n/h);   L(x) = h · d(x) · (1/q − 1/2)",
        when={"within": "linear"},
    ),
    Step(
        N_("Take l and L from the life table, at the ages of the causes ({causes})."),
        "d(x) = l(x) − l(x+n)",
        when={"within": "given"},
    ),
    Step(
        N_("The years lived, over the persons at the first age, give {ex:.2f} years."),
        "e(x) = Σ L(y) / l(x), y ≥ x",
    ),
    Step(
        N_(
            "Share each group's exits among the causes as the data do, and add them up. "
            "“{first_cause}” takes {first_eventual:.1%} of the persons at the first age."
        ),
        "dᵢ(x) = d(x) · mᵢ(x) / m(x);   Σ dᵢ(y) / l(x), y ≥ x",
    ),
)

METHOD = Method(
    id="multiple-decrement",
    family=FAMILY,
    title=N_("Multiple-decrement table"),
    question=N_("How many years pass before disability or death, and which comes first?"),
    citations=(f"{PRESTON}, chapter 4.", f"{INE}."),
    assumptions=(
        N_(
            "No exit is undone. Where people recover, this gives fewer healthy years than the "
            "multistate table."
        ),
        N_("Within an age group, the causes keep the same shares of the exits."),
        N_(
            "With a table of rates of onset, the causes are the onset of one state and death. "
            "The result starts at the first age group that has a rate, and is for persons then "
            "free of the state. Such rates are net of recovery, and understate first onsets."
        ),
        N_(
            "A rate of onset holds from its start_age to its upper_age. Spans that overlap or "
            "leave a gap, as from two censuses, meet halfway. The first rate holds from the "
            "first age, the last at all older ages, and a negative one counts as 0."
        ),
        N_(
            "Beside rates of onset, persons free of the state die at the life table's rates, "
            "unless mortality_ratio says how much higher the rates of the others are."
        ),
    ),
    departures=(
        N_(
            "INE describes the table without formulas. From rates, it is built here with "
            "constant rates in each age group, so that it agrees with the multistate table. "
            "In wide groups this differs slightly from a life table built with separation factors."
        ),
    ),
    inputs={
        "data": replace(EXITS, sampling=BY_CAUSE),
        "life_table": replace(
            LIFE_TABLE,
            help=N_(
                "For counts to be shared out, the table of all exits together. "
                "For rates of onset, the table of mortality. Otherwise none."
            ),
            required=False,
        ),
    },
    options=DecrementOptions,
    compute=multiple_decrement,
    summary={
        "age": AGE,
        "ex": YEARS_BEFORE_EXIT,
        "eventual_<cause>": Quantity(N_("Probability of ever leaving by “{cause}”"), decimals=4),
    },
    tables=TABLES,
    headlines=(
        Headline(
            ("ex",),
            N_(
                "At age {age}, a person free of “{onset_of}” can expect {ex:.2f} more years "
                "before its onset or death. The onset comes first for {first_eventual:.1%}."
            ),
        ),
        Headline(
            ("ex",),
            N_(
                "Between ages {age} and {end_age}, a person can expect {ex:.2f} years before the "
                "first exit ({causes}). By then, {first_eventual:.1%} leave by “{first_cause}”."
            ),
        ),
        Headline(
            ("ex",),
            N_(
                "At age {age}, a person can expect {ex:.2f} years before the first exit "
                "({causes}). In the end, {first_eventual:.1%} leave by “{first_cause}”."
            ),
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    intervals=Intervals(
        ("ex", "eventual_<cause>"), {"life_table": ("qx", "ex"), "decrements": ("qx", "eventual")}
    ),
    example=Example(
        N_("United States, women, 1991: deaths from neoplasms and from other causes"),
        f"{PRESTON}, box 4.1.",
        {"data": "us-1991-women/exits.csv", "life_table": "us-1991-women/life_table.csv"},
        {"kind": "shares"},
    ),
)
