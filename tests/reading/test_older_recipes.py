"""Recipes as earlier versions printed them or users wrote them. All figures are synthetic."""

import random

import pytest

from tests.reading.texts import cells, codes, read

BY_SEX = " / Age,Males,Females / 0-4,9,8 / 5+,300,200"
PX = 'MATRIX="x";CONTENTS="{}";UNITS="{}";STUB="age";VALUES("age")="0-4","5+";DATA=1.1 20.3;'


@pytest.mark.parametrize(
    ("title", "recipe", "name"),
    [
        ("Number of registered deaths by age", {"columns": {"value": "deaths"}}, "deaths"),
        ("Number of registered deaths by age", {"columns": {"value": "value"}}, "value"),
        ("Number of registered deaths by age", {"scale": {"value": 1}}, "value"),
        ("Deaths from malaria by age", {"columns": {"deaths": "deaths"}}, "deaths"),
        ("Population in prisons", {"columns": {"population": "inmates"}}, "inmates"),
        ("Population in prisons", {"scale": {"population": 1}}, "population"),
    ],
)
def test_unheaded_figures_answer_to_their_earlier_heading(title, recipe, name):
    assert cells(read(title + BY_SEX, **recipe), name) == [[9], [300], [8], [200]]


@pytest.mark.parametrize(
    ("title", "columns"),
    [
        ("Population by age", {"deaths": "deaths"}),
        ("Population by age", {"value": "deaths"}),
        ("Marriages by age", {"deaths": "deaths"}),
        ("Deaths per 1000 by age", {"deaths": "deaths"}),
    ],
)
def test_a_recipe_for_deaths_still_refuses_other_figures(title, columns):
    assert codes(read(title + BY_SEX, columns=columns).faults) == ["no_such_heading"]


def test_a_heading_is_known_without_its_upper_heading_or_its_repeats():
    table = read(
        "Age,Mother alive, / ,Yes,No / 5-9,950,40 / 10-14,820,70",
        columns={"Yes": "alive", "No": "dead"},
    )
    assert cells(table, "alive", "dead") == [[950, 40], [820, 70]]
    table = read(
        "Origin,Urban,,Rural, / Origin,Male,Female,Male,Female / Norte,1,2,3,4",
        columns={"Origin Origin": "area"},
    )
    assert cells(table, "area", "value") == [["Norte", n] for n in (1, 2, 3, 4)]


def test_a_recipe_that_names_the_files_own_columns_gets_them():
    text = "Óbitos por idade / Idade;Masc;Fem;Ign;Total / 0 a 4 anos;9;8;1;18"
    assert cells(read(text, columns={"Masc": "male", "Fem": "female"}), "male", "female") == [
        [9, 8]
    ]


@pytest.mark.parametrize("lines", [("M", "F"), ("Boys", "Girls")])
def test_lines_that_a_recipe_turns_into_sexes(lines):
    table = read(
        "Census / age,population / {} / 0-4,11 / 5+,21 / {} / 0-4,13 / 5+,25".format(*lines),
        columns={"area": "sex"},
        labels={"sex": dict(zip(lines, ("male", "female"), strict=True))},
    )
    assert cells(table, "sex", "population")[1:3] == [["male", 21], ["female", 13]]


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("age,Population (thousands) / 0-4,1.1 / 5+,20.3", "Population (thousands)"),
        (PX.format("Population (thousands)", "thousands"), "Population (thousands)"),
        (PX.format("Population", "thousands"), "Population"),
        ("age,population / ,thousand / 0-4,1.1 / 5+,20.3", "thousand"),
        ("AGE,OBS_VALUE,UNIT_MULT / Y0T4,1.1,3 / Y_GE5,20.3,3", "OBS_VALUE"),
        ("unit,age,geo\\time\t2020 / THS,Y_LT5,AT\t1.1 / THS,Y_GE5,AT\t20.3", "Value"),
    ],
)
def test_a_recipe_that_scales_is_not_scaled_twice(text, heading):
    table = read(text, columns={heading: "population"}, scale={"population": 1000})
    assert cells(table, "population") == [[1100], [20300]]


@pytest.mark.parametrize(
    "text",
    [
        "age,Population (thousands) / 0-4,1.1 / 5+,20.3",
        PX.format("Population (thousands)", "thousands"),
    ],
)
def test_a_column_named_in_thousands_stays_in_thousands(text):
    name = "population_thousands"
    assert cells(read(text, columns={"Population (thousands)": name}), name) == [[1.1], [20.3]]
    assert cells(read(text, scale={name: 1000}), name) == [[1100], [20300]]


def test_a_factor_for_a_rate_leaves_the_unit_of_a_cubes_counts():
    text = (
        'MATRIX="x";STUB="what";HEADING="age";CONTVARIABLE="what";VALUES("age")="0+";'
        'VALUES("what")="Population","Death rate";UNITS("Population")="thousands";'
        'UNITS("Death rate")="per 1000";DATA=1.5 13;'
    )
    table = read(text, columns={"Death rate": "mx"}, scale={"mx": 0.001})
    assert cells(table, "population", "mx") == [[1500, 0.013]]


def test_percentages_pass_nameless_but_never_as_counts():
    text = "age,value / 0-14,31 / 15-64,60 / 65+,9 / Total,100"
    assert cells(read(text, columns={"value": "value"}), "value") == [[31], [60], [9]]
    assert codes(read(text, columns={"value": "population"}).faults) == ["may_be_percentages"]
    table = read(PX.format("Population", "per cent"), columns={"Population": "population"})
    assert codes(table.faults) == ["no_such_heading"]


def test_the_printed_recipe_reads_any_mixture_of_marks_alike():
    table = read("age;ex;deaths / 0;72.889;419 / 1+;5.247;6.146")
    assert cells(
        read("age;ex;deaths / 0;72.889;419 / 1+;5.247;6.146", **table.recipe.plain()),
        "ex",
        "deaths",
    ) == [[72.889, 419], [5.247, 6146]]
    rng, forms = random.Random(6), ["419", "6.146", "6,146", "7.5", "7,5", "1.234.567"]
    for _ in range(60):
        rows = (f"{age};" + ";".join(rng.choices(forms, k=3)) for age in ("0", "1+"))
        text = " / ".join(["age;ex;deaths;population", *rows])
        if not (table := read(text)).faults:
            assert read(text, **table.recipe.plain()).frame.equals(table.frame), text


def test_the_printed_recipe_reads_alike_with_a_number_of_header_rows_alone():
    text = (
        "Area,Males: 0-4,Males: 85+,Females: 0-4,Females: 85+ / A,1,2,3,4 / B,5,6,7,8 / C,9,9,9,9"
    )
    table = read(text, header_rows=2)
    assert cells(read(text, **table.recipe.plain()), "value") == cells(table, "value")
    assert len(table.frame) == 12


def test_mothers_and_plain_numbers_answer_to_the_files_own_heading():
    table = read(
        "Age,Total women,Children ever born, / ,,Male,Female / 15-19,1000,102,98",
        columns={"Total women": "women"},
    )
    assert ["male", 1000, 102] in cells(table, "sex", "women", "children_born")
    table = read(
        "Répartition de la population par âge / Âge;Hommes;Femmes / ;Effectif;Effectif / 0+;9;8",
        columns={"Effectif": "population"},
    )
    assert cells(table, "population") == [[9], [8]]


def test_a_factor_or_a_filter_renames_no_column_that_kept_its_name():
    table = read("AGE,LX,LX / 0,99500,100000 / 1+,7000000,99300", scale={"lx": 2})
    assert cells(table, "lx", "Lx")[0] == [200000, 99500]
    table = read("sexo,edad,poblacion / Hombres,0+,5", keep={"sexo": ["Hombres"]})
    assert codes(table.faults) == ["no_such_heading"]
    table = read("REF_DATE,age,deaths / 2020,0+,5 / 2021,0+,6", keep={"ref_date": ["2021"]})
    assert cells(table, "deaths") == [[6]]
