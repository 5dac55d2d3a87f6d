"""Synthetic tables in the manner of further offices, and the titles and lines that name them."""

import pytest

from tests.reading.texts import cells, codes, read


def titled(title):
    return read(f'"{title}" / Age,Males,Females / 0-4,9,8 / 5+,300,200')


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Table 3. Population of Upper Ruritania by age and sex, 2020", "population"),
        ("Répartition de la population résidente par âge", "population"),
        ("PROYECCIONES DE POBLACIÓN POR SEXO Y EDAD", "population"),
        ("Population aged 15 years and over, by sex", "population"),
        ("Number of registered deaths by age and sex", "deaths"),
    ],
)
def test_a_name_from_the_title_is_in_a_note(title, name):
    table = titled(title)

    assert list(table.frame) == ["age", "sex", name]
    assert [n.parameters for n in table.notes if n.code == "name_inferred"] == [{"column": name}]


@pytest.mark.parametrize(
    "title",
    [
        "Población afrodescendiente por sexo y edad",
        "Population in prisons by age and sex",
        "Population Of Refugees By Age And Sex",
        "Single population by age and sex",
        "Urban population by age and sex",
        "Deaths from malaria by age and sex",
        "Population by age and sex: persons reporting difficulty seeing",
        "Population de 15 ans ou plus au chômage, par sexe",
    ],
)
def test_a_title_of_a_subgroup_names_nothing(title):
    table = titled(title)

    assert list(table.frame) == ["age", "sex", "value"]
    assert "figures_unnamed" in codes(table.notes)


def blocks(*lines):
    stacked = (f"{line} / 0-4,{10 + 3**i} / 5+,{20 + 5**i}" for i, line in enumerate(lines))
    return read("Census / age,population / " + " / ".join(stacked))


@pytest.mark.parametrize(
    ("lines", "cell"),
    [
        (("Mals", "Femals"), "A3"),
        (("Boys", "Girls"), "A3"),
        (("Total", "Hombes", "Mujers"), "A6"),
        (("North / Mals", "Femals", "South / Mals", "Femals"), "A4"),
        (("North: mals", "North: femals"), "A3"),
    ],
)
def test_blocks_without_any_well_spelt_sex_are_refused(lines, cell):
    [fault] = blocks(*lines).faults

    assert (fault.code, fault.parameters["cell"]) == ("sexes_or_areas", cell)


def test_an_area_among_others_may_resemble_a_sex():
    assert cells(blocks("Mali", "Niger", "Chad"), "area")[::2] == [["Mali"], ["Niger"], ["Chad"]]


@pytest.mark.parametrize("lines", [("M", "F"), ("H", "M")])
def test_blocks_announced_by_initials(lines):
    assert cells(blocks(*lines), "sex")[::2] == [["male"], ["female"]]


def test_blocks_named_by_the_total_that_closes_them():
    table = read(
        "age,deaths / 0-4,1 / 5+,2 / Total North,3 / 0-4,4 / 5+,5 / Total South,9 / Total,12"
    )

    assert cells(table, "area", "deaths") == [
        ["North", 1],
        ["North", 2],
        ["South", 4],
        ["South", 5],
    ]
    assert "total_disagrees" not in codes(table.notes)


@pytest.mark.parametrize(
    "headings",
    [
        "Hombres_0,Hombres_1 y más,Mujeres_0,Mujeres_1 y más,Total_0,Total_1 y más",
        "hombres_0,hombres_1_mas,mujeres_0,mujeres_1_mas,total_0,total_1_mas",
        "M0,M1 and over,F0,F1 and over,T0,T1 and over",
        "0 years Males,1+ Males,0 years Females,1+ Females,0 years Total,1+ Total",
    ],
)
def test_a_sex_and_an_age_in_one_heading(headings):
    table = read(f"DP,Nombre,{headings} / 05,Norte,1,20,3,40,4,60")

    assert cells(table, "sex", "age", "value") == [
        *(["male", "0", 1], ["male", "1+", 20], ["female", "0", 3], ["female", "1+", 40]),
        *(["both", "0", 4], ["both", "1+", 60]),
    ]


def test_numbered_columns_are_not_ages():
    assert list(read("area,m1,m2,f1,f2 / A,1,2,3,4").frame) == ["area", "m1", "m2", "f1", "f2"]


def test_headings_of_labels_repeated_in_each_row_of_the_header():
    table = read(
        "Município;Idade;Ano x Sexo / Município;Idade;2022 / Município;Idade;Homens;Mulheres / "
        "Norte;0 a 4 anos;40;60 / Norte;5 anos ou mais;300;310"
    )

    assert cells(table, "year", "sex", "age", "value")[1:3] == [
        ["2022", "male", "5+", 300],
        ["2022", "female", "0-4", 60],
    ]


def test_a_title_cut_at_its_commas_heads_no_column():
    table = read(
        "Mid-year estimates by population group, age and sex, 2022 / Age,North,,South, / "
        ",Male,Female,Male,Female / 0+,1,2,3,4"
    )

    assert cells(table, "sex", "north", "south") == [["male", 1, 3], ["female", 2, 4]]


@pytest.mark.parametrize(
    "header",
    [
        "Age,Number of women,Children ever born, / ,,Male,Female",
        "age,women,male children ever born,female children ever born",
    ],
)
def test_the_women_stand_beside_their_children_of_each_sex(header):
    table = read(f"{header} / 15-19,1000,102,98 / 20-24,900,560,540", keep={"sex": ["male"]})

    assert cells(table, "women", "children_born") == [[1000, 102], [900, 560]]
    assert "sex_of_children" in codes(table.notes)


def test_yes_and_no_under_a_question_of_survival():
    table = read("Age,Mother alive,, / ,Yes,No,Don't know / 5-9,950,40,10 / 10-14,820,70,12")

    assert cells(table, "alive", "dead", "not_stated") == [[950, 40, 10], [820, 70, 12]]


@pytest.mark.parametrize(
    ("written", "ages"),
    [
        ("0-1 1-5 5-10 10+", "0 1-4 5-9 10+"),
        ("[0;1) [1;5[ [5-9] [10+]", "0 1-4 5-9 10+"),
        ("0-1 2-5 5-10 10+", "0-1 2-5 5-10 10+"),
    ],
)
def test_ages_that_share_their_ends(written, ages):
    table = read("age\tdeaths / " + " / ".join(f"{age}\t7" for age in written.split()))

    assert table.frame["age"].tolist() == ages.split()


def test_a_total_beside_the_sexes_is_checked():
    table = read(
        "age,male,female,intersex,total / 0-4,10,11,2,23 / 5-9,10,11,0,21 / 10+,10,11,0,31"
    )

    assert [(n.code, n.parameters["row"]) for n in table.notes] == [("sexes_disagree", 4)]


def test_figures_among_the_footnotes_are_pointed_at():
    table = read("age,population / 0-4,10 / 5+,20 / Source: census / * Not counted,7")

    assert cells(table, "population") == [[10], [20]]
    assert [(n.code, n.parameters) for n in table.notes] == [
        ("figures_outside_table", {"rows": ["5"]})
    ]


def test_the_warnings_of_a_downloaded_table_are_no_labels():
    table = read("age,lx,warnings,error / 0,1000,Few deaths.,0.1 / 1,990,,0.2")

    assert list(table.frame) == ["age", "lx", "error"]


CUBE = (
    'MATRIX="x";CONTENTS="Deaths";STUB="age";HEADING="{name}";VALUES("age")={ages};'
    "{more}DATA=1 2 3 4;"
)


@pytest.mark.parametrize("periods", ['TLIST(A1,"2019"-"2020")', 'TLIST(A1),"2019","2020"'])
def test_periods_of_a_cube_that_only_timeval_lists(periods):
    table = read(CUBE.format(name="year", ages='"-4","5-"', more=f'TIMEVAL("year")={periods};'))

    assert cells(table, "age", "year", "deaths")[1:3] == [["0-4", "2020", 2], ["5+", "2019", 3]]


def test_a_default_sex_or_age_of_a_cube_is_not_its_total():
    more = 'VALUES("sex")="Men","Women";ELIMINATION("sex")="Men";ELIMINATION("age")="0-4";'
    table = read(CUBE.format(name="sex", ages='"0-4","5+"', more=more))

    assert cells(table, "age", "sex", "deaths")[:2] == [["0-4", "male", 1], ["0-4", "female", 2]]


def test_the_first_area_of_redatam_keeps_the_line_of_its_sex():
    table = read(
        "AREA # 01,Norte / Sexo = Hombre / Edad,Casos / 0-4,9 / 5 y más,20 / "
        "Sexo = Mujer / Edad,Casos / 0-4,8 / 5 y más,21"
    )

    assert cells(table, "area", "sex", "casos")[::2] == [
        ["Norte", "male", 9],
        ["Norte", "female", 8],
    ]


def test_a_continued_title_names_no_area():
    page = "Table 1. Deaths by age and sex{} / Age,Males,Females / {}"
    table = read(
        page.format("", "0-4,1,2 / 5-9,3,4") + " /  / " + page.format(" (continued)", "10+,5,6")
    )

    assert list(table.frame) == ["age", "sex", "deaths"]
    assert table.frame["deaths"].sum() == 21


def test_the_sex_in_the_title_of_one_block_is_not_that_of_the_others():
    table = read(
        "Deaths of males / Age,Deaths / 0-4,1 / 5+,20 /  / Everyone / Age,Deaths / 0-4,2 / 5+,41"
    )

    assert "sex" not in table.frame


def test_a_column_of_unknown_sex():
    table = read("Óbitos por idade / Idade;Masc;Fem;Ign;Total / 0 a 4 anos;9;8;1;18")

    assert cells(table, "sex", "deaths") == [
        ["male", 9],
        ["female", 8],
        ["unknown", 1],
        ["both", 18],
    ]


def test_ages_in_months_are_not_taken_for_years():
    rows = "deaths / 0-5,10 / 6-11,2 / 12-23,5"

    assert "age" not in read(f"Age (months),{rows}").frame
    assert "age" in read(f"Age (months and years),{rows}").frame
    titled = f"Children by age in months / age,{rows}"
    assert codes(read(titled).faults) == ["ages_may_be_months"]
    assert "title_of_ages_in_months" in codes(read(titled, columns={"age": "age"}).notes)


def test_one_stray_decimal_does_not_divide_a_column_by_1000():
    table = read("Edad;Población / 0-4;1.200 / 5-9;950 / 10+;12.5")

    assert table.frame["population"].tolist()[:2] == [1200, 950]
    assert [cell.parameters["value"] for cell in table.bad_cells] == ["12.5"]


def test_digits_grouped_in_lakhs():
    assert cells(read('age,population / 0+,"11,28,06,778"'), "population") == [[112_806_778]]


def test_a_default_area_of_a_cube_is_not_its_total():
    more = 'VALUES("area")="North","South";ELIMINATION("area")="{}";'
    north, south = (
        read(CUBE.format(name="area", ages='"0-4","5+"', more=more.format(default)))
        for default in ("North", "South")
    )

    assert cells(north, "area", "deaths")[:2] == [["North", 1], ["South", 2]]
    assert cells(south, "area", "deaths")[:2] == [["North", 1], ["Total", 2]]


def test_living_children_are_not_living_parents():
    table = read("Age,Women,Children ever born,Living,Deceased / 15-19,1000,200,190,10")

    assert not {"alive", "dead"} & set(table.frame)
