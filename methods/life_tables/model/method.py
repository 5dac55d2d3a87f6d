"""The declaration of `model-life-table`."""

from methods.citations import PRESTON, UNITED_NATIONS_1982
from methods.core.declaration import Example, Headline, Method, Step, Use
from methods.core.language import N_
from methods.core.outputs import AGE, Quantity, Table
from methods.core.resampling.declaration import NoIntervals
from methods.life_tables import FAMILY, outputs
from methods.life_tables.model.compute import INDEX, model_life_table
from methods.life_tables.model.options import INDICES, ModelOptions

COALE_DEMENY = {"parameter": "level"}
UNITED_NATIONS = {"parameter": "loading"}

STEPS = (
    Step(
        N_(
            "Each of the 25 levels has an entry value E. Its probabilities of dying come from "
            "two regressions on E: the line u at high mortality, the curve v at low mortality, "
            "and their mean between the two points where they cross."
        ),
        "u = A + B · E;  v = 10^(A′ + B′ · E) / 10000",
        when=COALE_DEMENY,
    ),
    Step(
        N_("From age 5, deaths fall at the middle of their group. The table closes at age 80."),
        "e(80) = 3.725 + 6.25 · l(80) / l(0)",
        when={**COALE_DEMENY, "edition": 1966},
    ),
    Step(
        N_("From age 80, the hazard follows a Gompertz curve through the rate m of ages 75-79."),
        "l(80 + t) = l(80) · exp[−m · exp(2.5k) · (exp(k · t) − 1) / k]",
        when={**COALE_DEMENY, "edition": 1983},
    ),
    Step(
        N_("Average the two sexes at the same level, with 105 boys born for every 100 girls."),
        "l = (1.05 · l♂ + l♀) / 2.05",
        when={"sex": "both"},
    ),
    Step(
        N_(
            "This table is that of level {level:.3f}. Between whole levels, survivors "
            "and years lived are interpolated linearly."
        )
    ),
    Step(
        N_("Survivors at ages 2, 3 and 4 are weighted means of those at 1 and 5."),
        "l(x) = w(x) · l(1) + [1 − w(x)] · l(5)",
        when=COALE_DEMENY,
    ),
    Step(
        N_(
            "Move the family's pattern Y along the component u until the table has the {index} "
            "given. That takes a loading c of {loading:.4f}."
        ),
        "½ · ln[q / (1 − q)] = Y(x) + c · u(x)",
    ),
    Step(
        N_(
            "Fit Makeham's curve to the groups from 55-59 to 80-84 and carry it to age 130, "
            "for the life expectancy at 85."
        ),
        "q / (1 − q) = A + B · exp[g · (x − 80)]",
        when=UNITED_NATIONS,
    ),
    Step(
        N_(
            "Build the table with the West separation factors of Coale and Demeny below age 5, "
            "and Greville's from age 15."
        ),
        "l(x+n) = l(x) · [1 − q(x)];  L(x) = n · l(x+n) + a(x) · d(x)",
        when=UNITED_NATIONS,
    ),
)

METHOD = Method(
    id="model-life-table",
    family=FAMILY,
    title=N_("Model life table"),
    question=N_("Given one figure of mortality, what is the whole life table likely to be?"),
    citations=(
        "Coale, A. J. and P. Demeny (1966). Regional Model Life Tables and Stable Populations. "
        "Princeton University Press.",
        "Coale, A. J. and P. Demeny, with B. Vaughan (1983). Regional Model Life Tables and "
        "Stable Populations, 2nd edition. New York: Academic Press.",
        f"{UNITED_NATIONS_1982}.",
    ),
    assumptions=(
        N_(
            "Mortality follows the age pattern of the family chosen. Only the index is "
            "observed: every other figure is what the model implies."
        ),
        N_("No family reflects the adult mortality of AIDS, war or widespread violence."),
    ),
    departures=(
        N_(
            "The tables are computed from the published coefficients. The two editions of Coale "
            "and Demeny differ by up to 0.0013 in the share surviving to age 5."
        ),
        N_(
            "The 1966 edition stops at level 24. Its level 25 is borrowed from 1983, and gives "
            "women a life expectancy of 79.6 to 79.9 rather than 80."
        ),
        N_(
            "The later extended tables of the United Nations are not those of 1982. At the same "
            "life expectancy, the share surviving differs by up to about 0.005 while that is 70 "
            "or less, by 0.006 to 0.018 at 75, and by more above it."
        ),
    ),
    inputs={"data": INDEX},
    options=ModelOptions,
    labels=("sex",),
    compute=model_life_table,
    summary={
        **outputs.SUMMARY,
        "level": Quantity(INDICES["level"], decimals=3),
        "loading": Quantity(N_("Loading of the first component"), decimals=4),
    },
    tables={
        "life_table": Table(N_("Life table"), outputs.COLUMNS),
        "survivorship": Table(
            N_("Survivorship from birth"),
            {
                "age": AGE,
                "lx": Quantity(N_("Share surviving"), decimals=5, symbol="l(x)"),
                "logit": Quantity(N_("Logit"), decimals=4, symbol="½ ln[(1 − l) / l]"),
            },
        ),
    },
    headlines=(
        Headline(
            ("e0", "q0_1", "q0_5"),
            N_(
                "In this table of the family {family_name!t}, a newborn would live {e0:.2f} "
                "years on average, and {q0_5:.1%} would die before age 5."
            ),
        ),
    ),
    steps=STEPS,
    charts=outputs.PLAIN_CHARTS,
    uses={**outputs.USES, "survivorship": (Use("standard"),)},
    intervals=NoIntervals(
        N_(
            "A model life table follows from one given figure, not from counts. To see how much "
            "that figure matters, run the method with each of its limits."
        )
    ),
    example=Example(
        N_("Austria and the United States, from life expectancy alone"),
        f"{PRESTON}, boxes 3.1 and 3.4.",
        {"data": "life-expectancy-at-birth/e0.csv"},
        by=("area", "year", "sex"),
    ),
)
