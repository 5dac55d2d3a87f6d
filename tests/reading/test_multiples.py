"""Thousands and other multiples are applied once, or asked about. All tables are synthetic."""

import pytest

from demoweb.reading.multiples import multiple_of
from tests.reading.texts import answered, cells, codes, read


@pytest.mark.parametrize(
    ("unit", "factor"),
    [
        *((u, 1000) for u in ("THS", "THS_PER", "1 000 persons", "Miles de personas", "'000")),
        ("Mil pessoas", 1000),
        ("10,000 persons", 10_000),
        ("lakhs", 100_000),
        ("MIO_PER", 10**6),
        *((u, None) for u in ("per 1000 persons", "por mil", "per thousand", "PC", "2000", "")),
        ("Thousand Oaks", None),
    ],
)
def test_units(unit, factor):
    assert multiple_of(unit) == factor


def px(units, contents="Population"):
    return (
        f'MATRIX="x";CONTENTS="{contents}";UNITS="{units}";STUB="age";'
        'VALUES("age")="0-4","5+";DATA=1.1 20.3;'
    )


SDMX = "DATAFLOW,AGE,UNIT_MEASURE,OBS_VALUE"
IN_THOUSANDS = {
    "heading": "age,Population (thousands) / 0-4,1.1 / 5+,20.3",
    "row of units": "age,population / ,thousand / 0-4,1.1 / 5+,20.3",
    "title": "População (1 000 pessoas) / Idade;População / 0-4;1,1 / 5+;20,3",
    "pc-axis": px("1000 persons"),
    "pc-axis, and its title": 'TITLE="Population (thousands)";' + px("thousands"),
    "eurostat": "unit,age,geo\\time\t2020 / THS,Y_LT5,AT\t1.1 / THS,Y_GE5,AT\t20.3 p",
    "sdmx unit": f"{SDMX} / X:P(1),Y0T4,THS_PER,1.1 / X:P(1),Y5T999,THS_PER,20.3",
    "sdmx attribute": "DATAFLOW,AGE,OBS_VALUE,UNIT / X:P(1),Y0T4,1.1,THS / X:P(1),Y_GT4,20.3,THS",
    "sdmx, said three times": (
        f"{SDMX},UNIT_MULT / X:P(1): People (thousands),Y0T4,THS,1.1,3 / "
        "X:P(1): People (thousands),Y_GE5,THS,20.3,3"
    ),
    "sdmx without a flow": "AGE,OBS_VALUE,UNIT_MULT / Y_LE4,1.1,3 / Y_GE5,20.3,3",
    "scalar factor": (
        "REF_DATE,Age group,SCALAR_FACTOR,SCALAR_ID,VECTOR,DECIMALS,VALUE / "
        "2021,0 to 4 years,thousands,3,v1,1,1.1 / 2021,5 years and over,units,0,v2,0,20300 / "
        "2021,Median age,units,0,v3,1,40.1"
    ),
}


@pytest.mark.parametrize("text", IN_THOUSANDS.values(), ids=IN_THOUSANDS)
def test_thousands_are_applied_once_and_noted(text):
    table = read(text)

    assert cells(table, "age", table.frame.columns[-1]) == [["0-4", 1100], ["5+", 20300]]
    assert {"scaled", "rows_scaled", "px_unit_applied", "sdmx_multiplied"} & {*codes(table.notes)}
    assert read(table.frame.to_csv(index=False)).frame.iloc[:, -1].tolist() == [1100, 20300]


@pytest.mark.parametrize("kind", ["heading", "title", "pc-axis", "eurostat", "sdmx unit"])
@pytest.mark.parametrize("factor", [1, 1000])
def test_a_factor_in_the_recipe_takes_the_place_of_the_unit(kind, factor):
    name = read(IN_THOUSANDS[kind]).frame.columns[-1]

    found = read(IN_THOUSANDS[kind], scale={name: factor}).frame[name].tolist()

    assert found == pytest.approx([1.1 * factor, 20.3 * factor])


def test_only_the_rows_in_thousands_are_multiplied():
    table = read("unit,age,geo\\time\t2020 / THS,Y1,AT\t4.5 / PC,Y1,AT\t4.5")

    assert cells(table, "unit", "value") == [["units", 4500], ["PC", 4.5]]


def test_each_measure_of_a_cube_has_its_own_unit():
    table = read(
        'MATRIX="x";UNITS="number";STUB="what";HEADING="age";CONTVARIABLE="what";'
        'VALUES("what")="Population","Deaths","Death rate";VALUES("age")="0-4","5+";'
        'UNITS("Population")="thousands";UNITS("Death rate")="per 1000";DATA=15 20 30 80 2 4;'
    )

    assert cells(table, "population", "deaths", "mx") == [[15000, 30, 0.002], [20000, 80, 0.004]]


def test_a_cube_of_percentages_has_no_counts():
    assert list(read(px("per cent")).frame) == ["age", "population_percent"]


def test_a_unit_that_is_not_known_is_noted():
    assert "px_unit_not_known" in codes(read(px("tusental")).notes)
    assert "px_unit_not_known" not in codes(read(px("persons")).notes)


def test_the_base_of_a_rate_is_no_multiple():
    table = read("age,Death rate (thousands),Births (1000) / 0-4,2,3")

    assert table.frame.iloc[0, 1:].tolist() == [2, 3]
    assert not {"mx", "births"} & set(table.frame)


@pytest.mark.parametrize(("words", "factor"), [("thousand persons", 1e3), ("million", 1e6)])
def test_a_multiple_anywhere_in_a_title_is_asked_about(words, factor):
    table = answered(f"Census: {words} at mid-year / age;population / 0-4;2 / 5+;9")

    assert cells(table, "population") == [[2 * factor], [9 * factor]]


def test_each_measure_of_a_long_table_has_its_own_unit():
    table = read(
        "age,indicator,unit,value / 0+,Population,thousands,1.5 / 0+,Deaths,number,20 / "
        "0+,Single,percent,40 / 0+,Death rate,PER_1000,13"
    )

    assert cells(table, "population", "deaths", "single_percent", "mx") == [[1500, 20, 40, 0.013]]


def test_a_heading_does_not_repeat_the_unit_of_its_cube():
    assert cells(read(px("thousands", "Population (thousands)")), "population") == [[1100], [20300]]


def test_a_base_of_rates_in_a_footnote_is_asked_about():
    table = answered("age,mx / 5-9,0.2 / 10-14,0.3 / Note: rates per 1000 population")

    assert cells(table, "mx") == [[0.0002], [0.0003]]


def test_a_multiple_above_some_columns_serves_only_those():
    table = read("Age,Population (thousands),,Deaths, / ,Male,Female,Male,Female / 0+,1.5,2,30,25")

    assert cells(table, "population", "deaths") == [[1500, 30], [2000, 25]]


@pytest.mark.parametrize(
    ("text", "name", "figure"),
    [
        ("age,Population (thousands),Disabled / 60+,120.5,30.1", "disabled", 30_100),
        ("Deaths / Age,Males (thousands),Females (thousands) / 0+,1.5,2", "deaths", 1500),
        ("Age,Population (millions), / ,Total,Blind / 0+,2,0.1", "blind", 100_000),
        ('TITLE="Population, thousands";' + px("persons"), "population", 1100),
    ],
)
def test_a_multiple_of_doubtful_reach_is_asked_about(text, name, figure):
    assert cells(answered(text), name)[0] == [figure]
