"""How a prevalence table is read, as seen through `sullivan`. The tables are synthetic."""

import pytest
from pytest import approx

import methods
from tests.tables import error_of, table, warnings_of

LIFE_TABLE = table("age,lx,Lx / 70-79,1000,8000 / 80+,600,6000")


def run(header, first, second=None, more="", **options):
    data = table(f"age,{header} / 70-79,{first} / 80+,{second or first}{more}")
    return methods.run("sullivan", {"data": data, "life_table": LIFE_TABLE}, options)


def prevalences(result):
    assert result.errors.empty, result.errors["message"].tolist()
    first = result.tables["expectancy"].query("age == 70")
    return dict(zip(first["state"], first["prevalence"], strict=True))


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("seeing", "0.2", {"seeing": 0.2}),
        ("seeing_percent", "20", {"seeing": 0.2}),
        ("population,seeing", "50,10", {"seeing": 0.2}),
        ("population,not_stated,seeing", "52,2,10", {"seeing": 0.2}),
        ("population,seeing,hearing_percent", "50,10,5", {"seeing": 0.2, "hearing": 0.05}),
        ("population,disability,without_disability", "50,10,40", {"disability": 0.2}),
        ("population,sin_discapacidad,con_discapacidad", "50,40,10", {"con_discapacidad": 0.2}),
        ("population,persons_without_a_disability,ill", "50,40,10", {"ill": 0.2}),
        ("population,poblacion_sin_discapacidad,ill", "50,40,10", {"ill": 0.2}),
        ("no_schooling,seeing_se,area_code,source", "0.2,0.01,7,survey", {"no_schooling": 0.2}),
    ],
)
def test_the_states_and_their_prevalences(header, row, expected):
    assert prevalences(run(header, row)) == approx(expected)


def test_washington_group_levels_become_its_cut_offs_after_the_other_states():
    header = (
        "population,overall_some,overall_some_multiple,overall_a_lot,overall_cannot,x_a_lot,other"
    )

    found = prevalences(run(header, "100,20,8,4,1,3,50"))

    assert list(found) == [
        "other",
        "overall_wg3",
        "overall_wg1",
        "overall_wg2",
        "overall_wg4",
        "x_wg3",
    ]
    assert list(found.values()) == approx([0.5, 0.05, 0.25, 0.13, 0.01, 0.03])


def test_the_option_picks_and_orders_states():
    result = run("a,b,c", "0.1,0.2,7", states="b,a")

    assert list(prevalences(result)) == ["b", "a"]
    assert result.summary["state"].tolist() == ["b"]


@pytest.mark.parametrize(("rule", "expected"), [("exclude", 0.1), ("prorate", 0.125)])
def test_persons_of_unknown_age(rule, expected):
    result = run("population,ill", "100,10", more=" / unknown,40,10", unknown_age=rule)

    assert prevalences(result)["ill"] == approx(expected)
    assert any("33.33% of “ill”" in message for message in warnings_of(result).values())


@pytest.mark.parametrize(
    ("rule", "said"),
    [("exclude", "2.00% of “population”"), ("prorate", "66.67% of “not_stated”")],
)
def test_those_who_stated_neither_age_nor_state_are_named_only_if_they_count(rule, said):
    """Excluded, 4 of 200 persons are lost. Prorated, each row gains 2 who gave no answer."""
    result = run("population,not_stated,ill", "98,1,10", more=" / unknown,4,4,0", unknown_age=rule)

    assert prevalences(result)["ill"] == approx(10 / 97)
    assert said in warnings_of(result)[f"unknown_age_{rule.removesuffix('e')}ed"]


@pytest.mark.parametrize(
    ("code", "header", "row"),
    [
        ("not_stated_high", "population,not_stated,ill", "100,6,10"),
        ("totals_disagree", "population,ill,without_ill", "100,10,80"),
        ("counts_look_like_proportions", "population,ill", "5000,0.2"),
        ("counts_look_like_proportions", "population,ill", "5000,2.17"),
        ("percentages_look_like_proportions", "ill_percent", "0.2"),
    ],
)
def test_warning(code, header, row):
    assert list(warnings_of(run(header, row))) == [code]


@pytest.mark.parametrize(
    ("code", "header", "first", "second", "words"),
    [
        (
            "count_exceeds_population",
            "population,ill",
            "100,10",
            "100,101",
            "row 3, column “ill”: 101",
        ),
        ("count_exceeds_population", "population,not_stated,ill", "100,5,96", None, "the 95 who"),
        ("count_exceeds_population", "population,x_some,x_a_lot", "100,60,50", None, "110 persons"),
        ("not_stated_exceeds_population", "population,not_stated,ill", "9,10,0", None, "row 2"),
        ("zero_population", "population,ill", "0,0", None, "column “population”"),
        ("prevalence_out_of_range", "ill", "12.5", None, "_percent"),
        ("percentage_out_of_range", "ill_percent", "120", None, "120"),
        ("negative_value", "ill", "-0.1", None, "row 2"),
        ("blank_cell", "ill,other", "0.1,0.1", ",0.1", "row 3, column “ill”"),
        ("blank_cell", "x_a_lot,x_cannot", "0.1,", "0.1,0.1", "row 2, column “x_cannot”"),
        ("not_a_number", "ill", "0.1", "high", "“high”"),
        ("no_states", "population", "100", None, "Add one"),
    ],
)
def test_refusal(code, header, first, second, words):
    error = error_of(run(header, first, second))

    assert error.code == code
    assert words in error.message


def test_an_unknown_state_is_refused_with_the_known_ones():
    assert "are: a, b" in error_of(run("a,b", "0.1,0.1", states="c")).message
