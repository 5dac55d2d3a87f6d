"""Runs that between them take every branch of the live formulas. Altered tables are synthetic."""

from typing import NamedTuple

import numpy as np
import pandas as pd

import methods
from methods.core.registry import catalogue
from tests.tables import changed, fixture, table


class Case(NamedTuple):
    method: str
    inputs: dict
    options: dict


def example(method, role="data"):
    return fixture(catalogue()[method].example.inputs[role])


def with_unknown(frame, **cells):
    return pd.concat([frame, pd.DataFrame([{"age": "unknown", **cells}])], ignore_index=True)


def both(column, first, second, labels):
    parts = [
        part.assign(**{column: label}) for part, label in zip((first, second), labels, strict=True)
    ]
    return pd.concat(parts, ignore_index=True)


DEATHS = fixture("austria-1992-men/deaths.csv")[["age", "deaths", "population"]]
AUSTRIA = (
    methods.run("life-table", {"data": DEATHS}).tables["life_table"].assign(age=[*DEATHS["age"]])
)
RATES = AUSTRIA[["age", "mx"]]
SINGLE_YEARS = pd.DataFrame(
    {"age": [*map(str, range(60, 90)), "90+"], "mx": 0.01 * np.exp(0.09 * np.arange(31))}
)


def life_table(data, **options):
    return Case("life-table", {"data": data}, options)


PREVALENCE = table(
    "age,population,not_stated,walking,hearing,sample_size,institutional"
    " / 0-5,6000,10,,,, / 6-14,9000,20,90,,400,0.001 / 15-44,30000,100,900,300,900,0.002"
    " / 45-62,18000,90,1800,700,800,0.005 / 63-74,9000,50,2100,1200,500,0.02"
    " / 75-89,4000,40,1900,1300,300,0.08 / 90+,500,5,380,260,60,0.2"
)
COUNTS = PREVALENCE.drop(columns=["sample_size", "institutional"])
SHARES = table(
    "age,ill,ill_se / 0-19,0.02,0.004 / 20-59,0.08,0.005 / 60-79,0.2,0.01 / 80+,0.5,0.03"
)
LEVELS = table(
    "age,seeing_some_percent,seeing_a_lot_percent,seeing_cannot_percent"
    " / 5-19,3,1.2,0.1 / 20-59,9,2,0.2 / 60-79,20,6,1 / 80+,30,15,3"
)
SURVIVORS = AUSTRIA[["age", "lx", "Lx"]]


def sullivan(data, life_table=SURVIVORS, **options):
    return Case("sullivan", {"data": data, "life_table": life_table}, options)


def onset(data, **options):
    return Case("disability-onset", {"data": data}, options)


STATUSES = table(
    "age,single,married,consensual_union,widowed,not_stated / 10-14,990,2,3,,5"
    " / 15-19,800,80,110,1,9 / 20-24,390,330,260,5,15 / 25-29,160,520,300,9,11"
    " / 30-34,90,590,290,20,10 / 35-39,70,620,270,32,8 / 40-44,55,640,250,48,7"
    " / 45-49,50,640,230,74,6 / 50-54,48,630,200,115,7 / 55+,90,900,300,700,10"
)
TOTALS = STATUSES.fillna(0).assign(total=STATUSES.iloc[:, 1:].sum(axis=1) * 1.2)
PROPORTIONS = TOTALS[["age"]].assign(proportion_single=TOTALS["single"] / TOTALS["total"])
TWO_DATES = both("year", TOTALS, TOTALS.assign(single=TOTALS["single"] * 1.05), ["2000", "2010"])


def smam(data, **options):
    return Case("smam", {"data": data}, options)


MOTHERS = table(
    "age,women,children_born,children_dead,parity_not_stated,childless"
    " / 15-19,3000,560,42,330,2200 / 20-24,2600,3700,330,150,760 / 25-29,2200,6500,690,80,260"
    " / 30-34,1800,7700,930,55,130 / 35-39,1500,7900,1090,42,80 / 40-44,1200,7000,1100,33,60"
    " / 45-49,1000,6000,1080,27,50 / 50-54,900,5400,1100,25,45 / 55-59,700,4100,930,20,36"
)
BORN = MOTHERS[["age", "women", "children_born"]]
BOYS_AND_GIRLS = both(
    "sex", MOTHERS, MOTHERS.assign(children_dead=MOTHERS["children_dead"] * 0.8), ["male", "female"]
)


def children(data=MOTHERS, **options):
    return Case("child-mortality", {"data": data}, options)


CASES = {
    "deaths": life_table(DEATHS, sex="male"),
    "deaths-adjusted": life_table(
        with_unknown(changed(DEATHS, "5-9", deaths=0), deaths=300, population=9000),
        completeness=0.9,
        period_years=2,
        confidence=0.9,
        radix=1,
        open_variance=False,
    ),
    "own-columns": life_table(
        changed(changed(DEATHS, "20-24", completeness=0.8, ax=2.2), "0", ax=0.2), completeness=0.95
    ),
    "resampled": life_table(DEATHS, replicates=100, seed=1),
    "coale-demeny": life_table(DEATHS, sex="female", f0_rule="coale-demeny", family="east"),
    "midpoints": life_table(DEATHS, f0=0.1, a1_rule="midpoint", ax_rule="midpoint", open_ex=5),
    "given-infants": life_table(DEATHS, q0_1=0.12, f0_rule="coale-demeny"),
    "kannisto": life_table(DEATHS, closure="kannisto", open_age=100, fit_from=60),
    "high-rates": life_table(changed(changed(RATES, "0", mx=0.07), "80-84", mx=1.3)),
    "highest-infant-rate": life_table(changed(RATES, "0", mx=0.4), f0_rule="coale-demeny"),
    "single-years": life_table(SINGLE_YEARS, closure="kannisto"),
    "probabilities": life_table(AUSTRIA[["age", "qx"]]),
    "probabilities-and-factors": life_table(AUSTRIA[["age", "qx", "ax"]], open_ex=4),
    "survivors": life_table(AUSTRIA[["age", "lx"]], ax_rule="midpoint", open_age=95),
    "census": sullivan(COUNTS),
    "survey": sullivan(
        with_unknown(PREVALENCE, population=500, walking=80, hearing=30),
        AUSTRIA[["age", "lx", "ex"]],
        unknown_age="prorate",
        unmeasured="half",
        design_effect=1.5,
        institutional_prevalence=[0.7, 0.4],
    ),
    "total-variance": sullivan(
        changed(PREVALENCE, "45-62", design_effect=2),
        AUSTRIA[["age", "lx", "Tx"]].assign(deaths=[*DEATHS["deaths"]]),
        variance="total",
        states=["hearing"],
        start_age=17,
    ),
    "no-variance": sullivan(SHARES, variance="none"),
    "exact-prevalences": sullivan(COUNTS, variance="prevalence"),
    "cut-offs": sullivan(LEVELS),
    "two-populations": sullivan(
        both("sex", SHARES, SHARES.assign(ill=SHARES["ill"] * 1.1), ["male", "female"]),
        compare="sex",
    ),
    "onset": onset(COUNTS, upper_age=75),
    "onset-excluding": onset(COUNTS, upper_age=90, start_age=45, already_disabled="exclude"),
    "onset-levels": onset(LEVELS, already_disabled="exclude"),
    "no-onset": onset(SHARES.assign(ill=0)),
    "totals": smam(TOTALS),
    "legal-marriage": smam(TOTALS, consensual_union="single", not_stated="single", start_age=10),
    "statuses": smam(STATUSES, upper_age=55),
    "statuses-prorated": smam(
        with_unknown(STATUSES.assign(ever_married=2000), single=40, married=90),
        unknown_age="prorate",
        not_stated="ever_married",
    ),
    "proportions": smam(PROPORTIONS, final_single=0.03),
    "two-dates": smam(TWO_DATES, compare="year"),
    "trussell": children(survey_date=1990.5),
    "trussell-by-sex": children(BOYS_AND_GIRLS, family="north", not_stated="exclude"),
    "boys": children(
        MOTHERS.assign(sex="male", children_born_both_sexes=BORN["children_born"] * 2)
    ),
    "brass": children(variant="brass", mean_age=27.2, not_stated="el-badry"),
    "brass-entries": children(variant="brass", entry="p1_p2", median_age=40, conversion="logit"),
    "sullivan": children(
        BORN.assign(proportion_dead=np.linspace(0.07, 0.2, 9)).iloc[1:], variant="sullivan"
    ),
    "palloni-heligman": children(
        with_unknown(
            BORN.assign(children_surviving=BORN["children_born"] * 0.88),
            women=50,
            children_born=200,
            children_surviving=150,
        ),
        variant="palloni-heligman",
        mean_age=27,
        family="chilean",
        unknown_age="prorate",
        summary_ages=[25, 35],
    ),
    "beyond-the-model": children(
        changed(changed(MOTHERS, "25-29", children_dead=3), "15-19", children_dead=0)
    ),
}
