"""Headings, labels, numbers and recipes. The tables are synthetic."""

import math

import numpy as np
import pytest

from demoweb.reading import Recipe, read_table
from demoweb.reading.age_labels import read_age
from demoweb.reading.headings import name_of
from methods import Refusal


def read(text, **recipe):
    return read_table(text.replace(" / ", "\n").encode(), Recipe(**recipe))


@pytest.mark.parametrize(
    ("expected", "labels"),
    [
        ("0", ["0", "0.0", "<1", "Under 1 year", "Menores de 1 año", "0 años"]),
        ("0-4", ["00-04", "0 – 4", "De 0 a 4 años", "0 to 4 years", "<5"]),
        ("85+", ["85 +", "85 y más", "85 años y más", "85 and over", ">=85", "85 or older"]),
        ("unknown", ["Unknown", "No especificado", "not stated"]),
        (None, ["", "9-5", "2.5", ">85", "1999", "0-11 months", "<0", "adults"]),
    ],
)
def test_age_labels(expected, labels):
    assert [read_age(label) for label in labels] == [expected] * len(labels)


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("l(x)", "lx"),
        ("L(x)", "Lx"),
        ("nLx", "Lx"),
        ("Unión libre", "consensual_union"),
        ("Seeing (%)", "seeing_percent"),
        ("Porcentaje con discapacidad", "con_discapacidad_percent"),
        ("disability_pct", "disability_percent"),
        ("Disability SE (%)", "disability_se"),
        ("Population (persons)", "population"),
        ("Population (thousands)", "population"),
    ],
)
def test_headings(heading, name):
    assert name_of(heading) == name


def test_in_capitals_survivors_are_told_from_years_lived_by_their_radix():
    table = read("AGE,LX,LX / 0,99500,100000 / 1+,7000000,99300")

    assert table.frame.loc[2].to_dict() == {"age": "0", "Lx": 99500, "lx": 100000}


@pytest.mark.parametrize(
    ("heading", "labels", "expected"),
    [
        ("sex", ["M", "F", "Total"], ["male", "female", "both"]),
        ("sexo", ["H", "M"], ["male", "female"]),
        ("sexo", ["Hombres", "Mujeres"], ["male", "female"]),
        ("sexo", ["M"], ["M"]),
        ("sex", ["1", "2"], ["1", "2"]),
    ],
)
def test_sexes(heading, labels, expected):
    rows = " / ".join(f"{label},0+" for label in labels)

    assert read(f"{heading},age / {rows}").frame["sex"].tolist() == expected


def test_codes_and_years_stay_text():
    frame = read("age,district,area,year,aggregate / 0+,007,12,1999,TRUE").frame

    assert frame.loc[2].tolist() == ["0+", "007", "12", "1999", True]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("age;population / 0;1.234,5 / 1+;2.000", [1234.5, 2000]),
        ("age;population / 0;1\u00a0234 / 1+;2'000", [1234, 2000]),
        ("age;population / 0;1.234 / 1+;2.000", [1234, 2000]),
        ('age,population / 0,"1,234" / 1+,"2,000"', [1234, 2000]),
        ("age\tpopulation / 0\t419 / 1+\t6,146", [419, 6146]),
        ("age,population / 0,1.234 / 1+,0.5", [1.234, 0.5]),
        ("age,mx,population / 0,0.5,1.234 / 1+,1,2.000", [1.234, 2]),
        ("age;ex / 0;72,889 / 1+;5,247", [72.889, 5.247]),
        ("age,mx / 0,1E-3 / 1+,.5", [0.001, 0.5]),
        ("age,ill / 0,2.5% / 1+,0", [0.025, 0]),
        ("age,Completeness (%) / 0,84 / 1+,95%", [0.84, 0.95]),
        ("age,ill_percent_se / 0,1.5 / 1+,2", [0.015, 0.02]),
        ("age;urban;ex;deaths / 0;4.098;72.889;419 / 1+;2.048;5.247;6.146", [419, 6146]),
        ("age,ill (%) / 0,2.5% / 1+,4", [2.5, 4]),
    ],
)
def test_numbers(text, expected):
    table = read(text)

    assert table.frame.iloc[:, -1].tolist() == pytest.approx(expected)
    assert not table.faults


@pytest.mark.parametrize(
    "text",
    [
        "age,deaths / 0,3.125 / 1+,7",
        "age;deaths / 0;3,125 / 1+;7",
        "age\tdeaths\tpopulation / 0\t3.125\t10894 / 1+\t7\t20000",
    ],
)
def test_a_number_that_could_be_read_two_ways_is_asked_about(text):
    [fault] = read(text).faults

    assert (fault.code, fault.parameters["row"]) == ("ambiguous_number", 2)
    assert {read(text, decimal=mark).frame["deaths"][2] for mark in ".,"} == {3.125, 3125}
    assert not read(text, decimal=".").faults


def test_random_numbers_survive_every_convention():
    numbers = np.round(np.random.default_rng(4).lognormal(6, 4, 200), 2)
    for decimal, thousands in [(".", ""), (".", ","), (",", ""), (",", "."), (",", " ")]:
        cells = [f"{n:,.2f}".translate({ord("."): decimal, ord(","): thousands}) for n in numbers]

        table = read("age\tdeaths / " + " / ".join(f"0\t{cell}" for cell in cells))

        assert table.frame["deaths"].tolist() == numbers.tolist()


@pytest.mark.parametrize("sign", ["n/a", "...", ":"])
def test_missing_is_never_zero(sign):
    table = read(f"age,deaths / 0,{sign} / 1+,4")

    assert math.isnan(table.frame["deaths"][2])
    assert table.notes[0].code == "read_as_missing"


@pytest.mark.parametrize("cell", ["12a", "12²", "1 2", "inf", "1_000", "1e999"])
def test_text_among_numbers_is_kept_and_pointed_at(cell):
    table = read(f"age,Muertes / 0,4 / 1+,{cell}")

    assert table.frame["deaths"][3] == cell
    assert table.bad_cells[0].parameters == {"row": 3, "column": "Muertes", "value": cell}


def test_exposure_is_the_population_unless_the_table_has_both():
    assert list(read("age,Exposure / 0+,9").frame) == ["age", "population"]
    assert list(read("age,Exposure,Population / 0+,9,10").frame) == [
        "age",
        "exposure",
        "population",
    ]


def test_a_percentage_is_never_a_count():
    assert read("age,total,single / 15-19,2695,80.6%").bad_cells[0].code == "percentage_as_count"
    assert read("age,population,ill / 0+,2695,2.5%").frame["ill_percent"].tolist() == [2.5]


def test_a_recipe_renames_leaves_out_and_adds_columns():
    recipe = {"columns": {"D": "deaths", "P": None}, "constants": {"sex": "Hombres"}}

    table = read("age,D,P / 0+,4,9", **recipe)

    assert table.frame.loc[2].to_dict() == {"age": "0+", "deaths": 4, "sex": "male"}
    assert table.headings["deaths"] == "D"


@pytest.mark.parametrize(
    ("text", "recipe", "code"),
    [
        ("age,deaths,Defunciones / 0+,1,2", {}, "same_meaning"),
        ("age,deaths,deaths / 0+,1,2", {}, "same_meaning"),
        ("age,sex / 0+,male", {"constants": {"sex": "female"}}, "same_meaning"),
        ("age,deaths / 0+,1", {"columns": {"P": "population"}}, "no_such_heading"),
    ],
)
def test_faults_of_naming(text, recipe, code):
    assert [fault.code for fault in read(text, **recipe).faults] == [code]


@pytest.mark.parametrize(
    "text",
    ["{", "[]", '{"colums": {}}', '{"decimal": ";"}', '{"header_row": 0}', '{"columns": {"a": 1}}'],
)
def test_a_bad_recipe_is_refused(text):
    with pytest.raises(Refusal, match="recipe"):
        Recipe.parse(text)
