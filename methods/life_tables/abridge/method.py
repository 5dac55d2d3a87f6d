"""The declaration of `abridge`."""

from methods.citations import JAGGER, PRESTON
from methods.core.declaration import Example, Headline, Method, Step
from methods.core.language import N_
from methods.core.outputs import Table
from methods.life_tables import FAMILY, outputs
from methods.life_tables.abridge.compute import AbridgeOptions, abridge
from methods.life_tables.given import STUDIED_LIFE_TABLE
from methods.life_tables.outputs import INTERVALS, USES

METHOD = Method(
    id="abridge",
    family=FAMILY,
    title=N_("Abridge a life table"),
    question=N_("What does this life table look like in wider age groups?"),
    citations=(f"{PRESTON}, ch. 3.", f"{JAGGER}, table 2.3."),
    assumptions=(
        N_("Each new group is made of whole groups of the table given. Nothing is interpolated."),
    ),
    departures=(
        N_(
            "A table built directly from deaths in the wider groups differs slightly, because "
            "it must assume when in each group people die. Here the finer table says when."
        ),
    ),
    inputs={"life_table": STUDIED_LIFE_TABLE},
    options=AbridgeOptions,
    compute=abridge,
    summary=outputs.SUMMARY,
    tables={"life_table": Table(N_("Abridged life table"), outputs.COLUMNS)},
    headlines=(
        Headline(
            ("ex",),
            N_(
                "The table had {groups_given} age groups and now has {groups}. "
                "Life expectancy at age {age} is still {ex:.2f} years."
            ),
            table="life_table",
        ),
    ),
    steps=(
        Step(
            N_(
                "Keep the survivors at the start of each new group, and add up the years lived "
                "in it. The last group is open from age {open_age}."
            ),
            "L(x) = Σ L(y), x ≤ y < x + n",
        ),
        Step(
            N_("The other columns follow from the survivors and the years lived."),
            "d = l(x) − l(x+n);  q = d / l;  m = d / L;  a = [L − n · l(x+n)] / d;  e = T / l",
        ),
    ),
    charts=outputs.PLAIN_CHARTS,
    uses=USES,
    intervals=INTERVALS,
    example=Example(
        N_("Belgium, women, 2004"),
        f"{JAGGER}.",
        {"life_table": "belgium-2004-women/life_table.csv"},
    ),
)
