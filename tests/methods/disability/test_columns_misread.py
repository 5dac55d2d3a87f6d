"""Columns that must not pass for states, causes or text. The tables are synthetic."""

import pytest
from pytest import approx

import methods
from methods.core.problems import Refusal
from tests.methods.disability.files import run
from tests.tables import error_of, summary_of, table, warnings_of

LIFE_TABLE = "age,lx,Lx / 0-64,1000,60000 / 65+,850,15000"
RATES, SHARES = {"kind": "rates"}, {"kind": "shares"}
COUNTS = {"kind": "counts", "years_between": 2}


def shared_out(third):
    young, old = (0.0025, 0.0567) if third == "mx" else (100, 500)
    data = f"edad,{third},tumores,otras / 0-64,{young},30,70 / 65+,{old},100,400"
    return run("multiple-decrement", SHARES, data=data, life_table=LIFE_TABLE)


@pytest.mark.parametrize(
    "heading",
    [
        *("Todas las causas", "Total deaths", "all_exits", "Total de defunciones"),
        *("sample_size", "Person-years at risk", "Persons at risk", "mx", "tumores (%)"),
    ],
)
def test_totals_and_bases_are_no_causes_of_exit(heading):
    assert summary_of(shared_out(heading))["eventual_tumores"] == approx(0.15 * 0.3 + 0.85 * 0.2)


@pytest.mark.parametrize("heading", ["Defunciones", "All other causes"])
def test_a_total_by_another_name_is_pointed_out(heading):
    assert f"“{heading}”" in warnings_of(shared_out(heading))["cause_looks_like_total"]


def test_person_years_at_risk_divide_the_events():
    data = "age,Person-years at risk,disability,death / 60+,500,5,15"

    result = run("multiple-decrement", RATES, data=data)

    assert summary_of(result)["ex"] == approx(500 / 20)
    assert warnings_of(result) == {}


def followed_up(heading, stayers=9500):
    rows = f"65-74,10000,{stayers},300,200 / 75+,5000,4200,400,400"
    return run("multiple-decrement", COUNTS, data=f"age,population,{heading},ill,death / {rows}")


@pytest.mark.parametrize("heading", ["healthy", "Sanos", "stayed", "well_to_well"])
def test_those_who_stay_are_no_cause_of_exit(heading):
    reach_75 = 0.95**5
    ex = 2 * (1 - reach_75) * (1 / 0.05 - 0.5) + 2 * reach_75 * (1 / 0.16 - 0.5)

    assert summary_of(followed_up(heading))["ex"] == approx(ex)


def test_stayers_that_are_unnamed_or_do_not_add_up_are_refused():
    unnamed, short = error_of(followed_up("fine")), error_of(followed_up("healthy", 900))

    assert unnamed.code == "everyone_leaves"
    assert "“fine”" in unnamed.message
    assert short.code == "stayers_miss_total"
    assert "row 2, column “healthy”" in short.message


def test_stayers_among_probabilities_and_among_rates():
    data = "age,healthy,death / 60+,0.9,0.1"

    chances = run("multiple-decrement", {"kind": "probabilities", "years_between": 1}, data=data)

    assert summary_of(chances)["ex"] == approx(1 / 0.1 - 0.5)
    assert "cause_may_be_stayers" in warnings_of(run("multiple-decrement", RATES, data=data))


@pytest.mark.parametrize("cell", ["0.1 (0.01)", "0.1*", "<0.1", "12 ± 3", "7a"])
@pytest.mark.parametrize(
    ("method", "options"),
    [("multiple-decrement", RATES), ("disability-years", {}), ("sullivan", {})],
)
def test_a_column_of_annotated_figures_is_refused_by_cell(method, options, cell):
    data = table(f"age,a,b / 0-64,0.1,{cell} / 65+,0.2,{cell}")

    error = error_of(methods.run(method, {"data": data, "life_table": table(LIFE_TABLE)}, options))

    assert error.code == "not_a_number"
    assert "row 2, column “b”" in error.message


@pytest.mark.parametrize("cell", ["0.1 (0.01)", "low"])
def test_a_transition_in_text_is_refused_by_cell(cell):
    data = f"age,a_to_b,a_to_dead,b_to_a,b_to_dead / 60+,0.1,0.1,{cell},0.2"

    assert "row 2, column “b_to_a”" in error_of(run("multistate", RATES, data=data)).message


@pytest.mark.parametrize(
    "cells", [("2010-2012",) * 2, ("2020 census",) * 2, ("0 a 64", "65 y más"), ("01 North",) * 2]
)
def test_labels_that_begin_with_numbers_stay_labels(cells):
    data = table(f"age,a,about / 0-64,0.1,{cells[0]} / 65+,0.2,{cells[1]}")

    result = methods.run("sullivan", {"data": data, "life_table": table(LIFE_TABLE)})

    assert summary_of(result)["dle"] == approx(6 + 3)


def test_text_that_tells_populations_apart_still_asks_for_a_split():
    rows = [f"{age},0.1,{fifth}" for fifth in ("1 (poor)", "5 (rich)") for age in ("0-64", "65+")]
    data = table(" / ".join(["age,a,fifth", *rows]))

    with pytest.raises(Refusal, match="--by fifth"):
        methods.run("disability-prevalence", {"data": data})


@pytest.mark.parametrize(
    ("more", "cell", "code", "named"),
    [
        ("ill_to_healthy", "", "blank_column", "ill_to_healthy"),
        ("healty_to_dead", "0.1", "state_never_entered", "healty"),
        ("healthy_to_frail,frail_to_ill", "0.1,0.1", "state_without_deaths", "frail"),
    ],
)
def test_a_gap_among_the_transitions_is_pointed_out(more, cell, code, named):
    header, row = "age,healthy_to_ill,healthy_to_dead,ill_to_dead", "60+,0.1,0.1,0.2"

    result = run("multistate", RATES, data=f"{header},{more} / {row},{cell}")

    assert f": {named}." in warnings_of(result)[code]
    assert code not in warnings_of(run("multistate", RATES, data=f"{header} / {row}"))


@pytest.mark.parametrize("heading", ["Not stated (%)", "Population (%)", "sample_size_percent"])
def test_a_declared_column_in_percent_is_no_state(heading):
    result = run("disability-prevalence", data=f"age,{heading},ill (%) / 0-64,2,10 / 65+,3,20")

    assert result.tables["totals"]["state"].tolist() == ["ill"]
    assert f"“{heading}”" in warnings_of(result)["percent_column_not_read"]


def employment(employed, statuses=("disabled", "not_disabled")):
    rows = [f"16-64,{s},1000,{n}" for s, n in zip(statuses, employed, strict=True)]
    rows += [f"{age},{status},1000," for status in statuses for age in ("0-15", "65+")]
    return run("disability-indicators", data=" / ".join(["age,status,population,employed", *rows]))


@pytest.mark.parametrize(
    ("employed", "warned"), [((20.5, 40.2), True), ((0.2, 0.4), True), ((20, 40), False)]
)
def test_indicators_point_out_shares_given_as_counts(employed, warned):
    assert ("indicator_counts_look_like_shares" in warnings_of(employment(employed))) == warned


@pytest.mark.parametrize(
    "statuses",
    [("Con discapacidad", "Sin discapacidad"), ("with disability", "without disability")],
)
def test_the_usual_wordings_of_the_statuses(statuses):
    assert summary_of(employment((200, 800), statuses))["employment_ratio"] == approx(0.25)


@pytest.mark.parametrize("column", ["px", "qx", "mx", "ax"])
def test_a_life_tables_column_beside_a_prevalence_is_no_state(column):
    data = f"age,disabled,{column} / 0-64,0.1,0.85 / 65+,0.4,0.5"

    summary = summary_of(run("sullivan", {}, data=data, life_table=LIFE_TABLE))

    assert not [key for key in summary if key.endswith(f"_{column}")]
    assert summary["dfle"] == approx((0.9 * 60000 + 0.6 * 15000) / 1000)
