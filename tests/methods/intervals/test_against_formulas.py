"""Resampled limits are as wide as the errors that formulas give.

With 10,000 replicates, the width of 95% limits has a standard error of 1%. The tests allow 3%.
"""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import methods
from methods.core.resampling import replicates
from tests.tables import by_age, fixture, published, summary_of, table

Z = 1.959964
AUSTRIA = fixture("austria-1992-men/deaths.csv")
BELGIUM = {
    "data": published("sullivan-guide-belgium/prevalence.csv"),
    "life_table": published("sullivan-guide-belgium/life_table.csv"),
}
SHORT_LIFE = table("age,lx,Lx / 60-69,1000,9000 / 70+,800,8000")


def run(method, inputs, **options):
    inputs = inputs if isinstance(inputs, dict) else {"data": inputs}
    return methods.run(method, inputs, {"replicates": 10_000, **options})


def implied_error(figures, key):
    return (figures[f"{key}_upper"] - figures[f"{key}_lower"]) / (2 * Z)


def near(expected):
    return approx(expected, rel=0.03)


def test_sullivan_has_the_errors_of_the_guide():
    """Jagger, Van Oyen and Robine (2014), table 4.1."""
    rows = by_age(run("sullivan", BELGIUM), "expectancy")

    assert implied_error(rows, "dfle")[0] == near(0.355)
    assert implied_error(rows, "dfle").tolist() == near(rows["dfle_se"].tolist())


def test_sullivan_adds_the_chance_variation_of_deaths_when_asked():
    """Prevalences from a huge sample leave only Chiang's variance. The open group, which that
    leaves out, is given so many deaths that it adds nothing. The survey's design effect has no
    bearing on registered deaths."""
    life = BELGIUM["life_table"].astype({"deaths": float})
    life.loc[life.index[-1], "deaths"] = 1e12
    inputs = {"data": BELGIUM["data"].assign(sample_size=1e12), "life_table": life}

    figures = summary_of(run("sullivan", inputs, variance="total", design_effect=3))

    assert implied_error(figures, "dfle") == near(np.sqrt(134e-5))  # table 4.2


@pytest.mark.parametrize("open_variance", [True, False])
def test_the_life_table_has_chiangs_errors(open_variance):
    result = run("life-table", AUSTRIA, sex="male", open_variance=open_variance)

    rows = by_age(result, "life_table").loc[[0, 15, 40, 65]]
    assert implied_error(rows, "ex").tolist() == near(rows["ex_se"].tolist())


@pytest.mark.parametrize("column", ["Lx", "Tx", "ex"])
def test_a_finished_life_table_has_chiangs_errors_too(column):
    made = methods.run("life-table", {"data": AUSTRIA}, {"sex": "male"})
    given = made.tables["life_table"][["age", "n", "lx", column]]

    result = run("abridge", {"life_table": given.assign(deaths=AUSTRIA["deaths"].to_numpy())})

    assert implied_error(summary_of(result), "e0") == near(summary_of(made)["e0_se"])


def test_coale_mcneil_has_the_errors_of_its_likelihood():
    """Those errors assume that the model is true, so the counts are made to follow it."""
    women = fixture("panama-1976/marital_status.csv").query("sex == 'female'")
    fit = methods.run("coale-mcneil", {"data": women}).tables["fit"]
    data = fit[["age", "n"]].assign(total=2000, single=(2000 * (1 - fit["fitted"])).round())

    figures = summary_of(run("coale-mcneil", data, replicates=4000))

    for key in ("marriage_age", "sd", "c"):  # 4,000 replicates: a standard error of 1.5%
        assert implied_error(figures, key) == approx(figures[f"{key}_se"], rel=0.045)


@pytest.mark.parametrize(
    ("columns", "options", "size"),
    [
        ({"population": 4000, "ill": 1200}, {}, 4000),
        ({"population": 5000, "not_stated": 1000, "ill": 1200}, {}, 4000),
        ({"population": 4000, "ill_percent": 30}, {}, 4000),
        ({"ill": 0.3, "sample_size": 4000}, {}, 4000),
        ({"population": 1e6, "ill": 3e5, "sample_size": 4000}, {}, 4000),
        ({"ill": 0.3, "sample_size": 8000}, {"design_effect": 2}, 4000),
        ({"ill": 0.3, "sample_size": 8000, "design_effect": 4}, {"design_effect": 2}, 2000),
        ({"ill": 0.3, "sample_size": 99, "ill_se": np.sqrt(0.21 / 4000)}, {}, 4000),
        ({"population": 4000, "ill_some": 900, "ill_a_lot": 700, "ill_cannot": 500}, {}, 4000),
    ],
)
def test_a_prevalence_is_binomial_in_the_sample_behind_it(columns, options, size):
    data = pd.DataFrame({"age": ["60+"], **columns})

    figures = summary_of(run("disability-prevalence", data, **options))

    assert figures["standardised"] == approx(0.3)
    assert implied_error(figures, "standardised") == near(np.sqrt(0.3 * 0.7 / size))


def test_a_level_that_is_part_of_another_is_drawn_inside_it():
    data = table(
        "age,population,overall_some,overall_some_multiple,overall_a_lot / 60+,9000,5400,1800,2700"
    )

    rows = run("disability-prevalence", data).tables["totals"].set_index("state")

    for state, share in {"overall_wg1": 0.9, "overall_wg2": 0.5, "overall_wg3": 0.3}.items():
        assert implied_error(rows, "crude")[state] == near(np.sqrt(share * (1 - share) / 9000))


def test_types_that_are_added_up_vary_as_their_sum_does():
    data = table("age,population,a,b / 60-69,4000,1800,1800 / 70+,4000,1800,1800")

    figures = summary_of(run("disability-years", {"data": data, "life_table": SHORT_LIFE}))

    assert implied_error(figures, "dle") == near(np.hypot(9, 8) * np.sqrt(0.9 * 0.1 / 4000))


def test_two_populations_with_the_same_figures_are_drawn_independently():
    one = table("age,ill,sample_size / 60-69,0.3,4000 / 70+,0.3,4000")
    data = pd.concat([one.assign(area="A"), one.assign(area="B")])

    figures = summary_of(run("sullivan", {"data": data, "life_table": SHORT_LIFE}, compare="area"))

    assert implied_error(figures, "difference") == near(np.hypot(9, 8) * np.sqrt(2 * 0.21 / 4000))


def test_deaths_of_unknown_age_vary_too():
    """With one age group, e = P/D whatever the deaths' ages, so its error is e/√D."""
    data = table("age,deaths,population / 0+,2500,500000 / unknown,7500,")

    assert implied_error(summary_of(run("life-table", data)), "e0") == near(50 / 100)


def test_weighted_deaths_vary_as_those_observed():
    data = table("age,deaths,population,deaths_sample_size / 0+,200000,10000000,10000")

    assert implied_error(summary_of(run("life-table", data)), "e0") == near(50 / 100)


@pytest.mark.parametrize(
    "columns",
    [
        lambda single: {"total": 2000, "single": 2000 * single},
        lambda single: {"total": 1e5, "single": 1e5 * single, "sample_size": 2000},
        lambda single: {"proportion_single": single, "sample_size": 4000, "design_effect": 2},
        lambda single: {"proportion_single": single, "total": 2000},
        lambda single: {"single": 2000 * single, "married": 1900 - 2000 * single, "widowed": 100},
        lambda single: {
            "single": 2000 * single,
            "ever_married": 2000 * (1 - single),
            "widowed": 90,
        },
    ],
)
def test_smam_has_the_error_of_a_sum_of_binomials(columns):
    """With nobody single at 50, SMAM = 15 + 5·Σs."""
    single = np.array([0.8, 0.5, 0.25, 0.125, 0.1, 0.05, 0.05])
    data = pd.DataFrame({"age": [f"{a}-{a + 4}" for a in range(15, 50, 5)], **columns(single)})

    result = run("smam", data, final_single=0)

    expected = 5 * np.sqrt((single * (1 - single)).sum() / 2000)
    assert implied_error(summary_of(result), "smam") == near(expected)
    assert summary_of(result)["replicates_failed"] == 0


def test_a_mean_age_has_the_error_of_a_mean():
    data = table("age,births / 20-24,2000 / 25-29,2000")

    assert implied_error(summary_of(run("mean-age-childbearing", data)), "mean_age") == near(
        2.5 / np.sqrt(4000)
    )


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("population,onset,death / 60+,10000,1200,2800", {"kind": "counts", "years_between": 1}),
        (
            "population,onset,death,healthy,total / 60+,10000,1200,2800,6000,",
            {"kind": "counts", "years_between": 1},
        ),
        ("exposure,onset,death,total / 60+,50000,1200,2800,4000", {"kind": "rates"}),
        (
            "sample_size,onset,death / 60+,10000,0.12,0.28",
            {"kind": "probabilities", "years_between": 1},
        ),
    ],
)
def test_a_cause_has_a_binomial_share_of_the_exits(text, options):
    figures = summary_of(run("multiple-decrement", table("age," + text), **options))

    assert implied_error(figures, "eventual_onset") == near(np.sqrt(0.21 / 4000))
    assert figures["replicates_failed"] == 0


def test_moves_are_multinomial():
    """With a constant yearly q, e = 1/q − ½, whose error is √(q(1 − q)/N)/q²."""
    data = table("age,well_to_well,well_to_dead / 60+,8000,2000")

    figures = summary_of(run("multistate", data, kind="counts", years_between=1))

    assert implied_error(figures, "ex") == near(np.sqrt(0.16 / 10_000) / 0.04)


def test_a_table_too_large_to_draw_at_once_is_drawn_in_independent_portions(monkeypatch):
    """Of 4,000 deaths, half are at each of two ages: the error is half the gap over √4000."""
    monkeypatch.setattr(replicates, "MOST_CELLS_DRAWN", 200)
    data = table("age_at_death,deaths / 0-6d,2000 / 7-364d,2000")
    result = run("separation-factor", data)

    first, second = result.tables["working"]["weight"]
    assert implied_error(summary_of(result), "f0") == near((second - first) / 2 / np.sqrt(4000))
    assert "limits_few_events" not in set(result.warnings["code"])
