"""The declaration of `multistate`."""

from dataclasses import replace

from methods.citations import INE, PRESTON
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import AGE, BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.disability import FAMILY
from methods.disability.multistate.compute import MultistateOptions, multistate
from methods.disability.multistate.sampling import MOVES
from methods.disability.multistate.transitions import TRANSITIONS
from methods.disability.outputs import SHARE_IN_STATE
from methods.life_tables.outputs import COLUMNS

STATE = Quantity(N_("Health state"), kind=Kind.TEXT)
YEARS_IN_STATE = Quantity(N_("Years to be lived in the state"), YEARS)
YEARS_IN_ALL = Quantity(N_("Years to be lived in all states"), YEARS)

TABLES = {
    "population_based": Table(
        N_("Years in each state, for the whole population"),
        {
            **BY_AGE,
            "state": STATE,
            "lx": COLUMNS["lx"],
            "Lx": COLUMNS["Lx"],
            "prevalence": SHARE_IN_STATE,
            "ex_state": YEARS_IN_STATE,
            "ex": YEARS_IN_ALL,
        },
    ),
    "status_based": Table(
        N_("Years in each state, by the state at the start of the age group"),
        {
            **BY_AGE,
            "initial": Quantity(N_("State at the start"), kind=Kind.TEXT),
            "state": STATE,
            "ex_state": YEARS_IN_STATE,
            "ex": YEARS_IN_ALL,
        },
    ),
}

CHARTS = (
    Chart(
        N_("Years to be lived in each state"),
        "population_based",
        (Series("ex_state", mark=Mark.BARS),),
        N_("Years"),
        stacked=True,
        split="state",
    ),
    Chart(
        N_("Survivors by state"),
        "population_based",
        (Series("lx", mark=Mark.AREA),),
        N_("Survivors"),
        split="state",
    ),
    Chart(
        N_("Years to be lived, by the state at the start"),
        "status_based",
        (Series("ex_state", mark=Mark.BARS),),
        N_("Years"),
        stacked=True,
        split="state",
        panels="initial",
    ),
)

STEPS = (
    Step(
        N_(
            "Set out each age group's moves as a matrix over the living states ({living}), with "
            "origins in rows. It is Q for rates, and P for probabilities over h years."
        ),
        "Q(i,i) = −Σ m(i→j);   P(i,i) = 1 − Σ p(i→j)",
    ),
    Step(
        N_(
            "Take k = n/h steps through each group, with every move at the middle of its step. "
            "G says where people are at the end of the group, and M gives their years in each "
            "state."
        ),
        "G = Pᵏ;   M = h · Σ (Pʲ + Pʲ⁺¹) / 2, j < k;   M(ω) = h · [(I − P)⁻¹ − I/2]",
        when={"within": "linear"},
    ),
    Step(
        N_(
            "Hold the rates constant within each group. G says where people are at the end of "
            "the group, and M gives their years in each state."
        ),
        "Q = log(P) / h;   G = exp(nQ);   M = ∫₀ⁿ exp(tQ) dt;   M(ω) = (−Q)⁻¹",
        when={"within": "exponential"},
    ),
    Step(
        N_("From the last group down, add up the years to be lived by someone in each state."),
        "E(x) = M(x) + G(x) · E(x+n)",
    ),
    Step(
        N_(
            "Follow 100,000 persons, {first_share:.1%} of them “{first_state}” at the first age. "
            "Weighting those years by the survivors in each state gives {ex:.2f} years in all."
        ),
        "l(x+n) = l(x) · G(x);   L(x) = l(x) · M(x);   e(x) = l(x) · E(x) / Σ l(x)",
    ),
)

METHOD = Method(
    id="multistate",
    family=FAMILY,
    title=N_("Multistate life table"),
    question=N_("How many years will people live in each state of health, if they can recover?"),
    citations=(f"{PRESTON}, chapter 12.", f"{INE}."),
    assumptions=(
        N_(
            "The chance of a move depends only on age and the present state, not on how long "
            "that state has lasted or on what came before."
        ),
        N_("The moves observed at each age today hold throughout life."),
        N_("Persons lost between waves are left out, and so taken to move as the others do."),
    ),
    departures=(
        N_("INE describes the table without formulas. This is the standard Markov table."),
        N_(
            "With probabilities, a move counts as made halfway between waves. Programs that "
            "count whole steps give half a step more in the starting state."
        ),
    ),
    inputs={"data": replace(TRANSITIONS, sampling=MOVES)},
    options=MultistateOptions,
    compute=multistate,
    summary={
        "age": AGE,
        "ex": YEARS_IN_ALL,
        "ex_<state>": Quantity(N_("Years to be lived as “{state}”"), YEARS),
    },
    tables=TABLES,
    headlines=(
        Headline(
            ("ex", "ex_state"),
            N_(
                "Between ages {age} and {end_age}, a person can expect to live {ex:.2f} years, "
                "{ex_state:.2f} of them as “{state}”."
            ),
            table="population_based",
        ),
        Headline(
            ("ex", "ex_state"),
            N_(
                "At age {age}, a person can expect to live {ex:.2f} years, {ex_state:.2f} of "
                "them as “{state}”."
            ),
            table="population_based",
        ),
    ),
    steps=STEPS,
    charts=CHARTS,
    intervals=Intervals(
        ("ex", "ex_<state>"),
        {"population_based": ("prevalence", "ex_state", "ex"), "status_based": ("ex_state", "ex")},
    ),
    example=Example(
        N_("United States, ages 70 and over, with assumed starting shares"),
        N_(
            "Longitudinal Study of Aging: annual probabilities from the coefficients of Lièvre, "
            "Brouard and Heathcote (2003), as quoted by Riffe and others (2024)."
        ),
        {"data": "us-lsoa/transitions.csv"},
        {"kind": "probabilities", "start_shares": (0.9, 0.1)},
        by=("sex",),
    ),
)
