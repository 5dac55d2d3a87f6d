"""What the reader settles by a table's structure, or else asks. All figures are synthetic."""

import pytest

from tests.reading.texts import answered, cells, codes, read


@pytest.mark.parametrize("numbers", ["1,2,3", "(1),(2),(3)", "-1,-2,-3"])
@pytest.mark.parametrize("ages", [("0", "1+"), ("15-19", "20+")])
def test_a_row_that_numbers_the_columns_is_left_out(numbers, ages):
    table = read(f"age,population,deaths / {numbers} / {ages[0]},900,20 / {ages[1]},5000,70")
    assert cells(table, "age", "deaths") == [[ages[0], 20], [ages[1], 70]]
    assert codes(table.notes) == ["column_numbers"]


def test_figures_and_parities_that_run_one_two_three_stay():
    assert cells(read("age,male,female / 1,2,3 / 2,7,8"), "male") == [[2], [7]]
    table = read("Age,Children,Children,Children / ,1,2,3 / 15-19,0,5,1 / 20-24,9,8,7")
    assert "column_numbers" not in codes(table.notes)


def test_an_unmerged_grand_total_is_not_under_the_last_heading():
    table = read(",Urban,,Rural,, / Age,Male,Female,Male,Female,Total / 0+,10,11,20,21,62")
    assert cells(table, "residence", "sex", "value")[-2:] == [
        ["rural", "female", 21],
        ["Total", "both", 62],
    ]


def test_rates_headed_deaths_are_asked_about():
    text = "age,population,deaths / 0-59,900000,2.1 / 60+,100000,45.5"
    assert cells(answered(text), "mx") == [[0.0021], [0.0455]]
    assert cells(answered(text, 3), "deaths") == [[2.1], [45.5]]
    assert cells(read("age,population,deaths / 0-59,900,2.1 / 60+,100,4.5"), "deaths")
    assert codes(read("age,deaths / 0-59,2.1 / 60+,45.5").notes) == ["counts_with_decimals"]


def test_months_that_only_the_title_gives_are_asked_about():
    text = "Children by age in months / age,deaths / 0-5,10 / 6-11,2 / 12-23,5"
    assert "age" not in answered(text).frame
    assert cells(answered(text, 1), "age") == [["0-5"], ["6-11"], ["12-23"]]


def test_a_word_for_rates_among_areas_is_refused_until_its_cell_is_corrected():
    text = "Censo / edad,poblacion / Norte / 0-4,11 / 5+,21 / Tasa / 0-4,13 / 5+,25"
    [fault] = read(text).faults
    assert (fault.code, fault.parameters["cell"]) == ("measure_or_area", "A6")
    assert cells(read(text, cells={"A6": "AREA # 2 Tasa"}), "area", "population")[2] == ["Tasa", 13]


def test_a_doubt_about_blocks_survives_long_form():
    block = "0-4,Deaths,1 / 0-4,Population,50 / 5+,Deaths,2 / 5+,Population,70"
    text = f"Census / age,indicator,value / Males / {block} / Femals / {block}"
    assert codes(read(text).faults) == ["sex_or_area"]


def test_the_open_class_starts_where_each_populations_figures_end():
    text = (
        "age,geo\\time\t2019\t2020 / Y_LT1,AL\t90\t95 / Y1,AL\t100\t101 / Y2,AL\t:\t150"
        " / Y_OPEN,AL\t410\t355"
    )
    rows = cells(read(text), "year", "age", "value")
    assert sorted(rows) == [
        *(["2019", age, n] for age, n in (("0", 90), ("1", 100), ("2+", 410))),
        *(["2020", age, n] for age, n in (("0", 95), ("1", 101), ("2", 150), ("3+", 355))),
    ]
    assert cells(read(text, labels={"age": {"Y_OPEN": "3+"}}), "age")[-2:] == [["3+"], ["3+"]]


def test_a_source_year_is_no_count_and_does_not_hide_a_subtotal():
    table = read("Age,Source Year,Value / 0,2018,100 / 1-4,2018,400 / 0-4,2018,500 / 5+,2018,900")
    assert cells(table, "age", "value") == [["0", 100], ["1-4", 400], ["5+", 900]]


def test_a_year_in_a_header_that_repeats_its_labels_is_no_figure():
    table = read(
        "Brasil;Idade;Ano x Sexo / Brasil;Idade;2022 / Brasil;Idade;Homens;Mulheres"
        " / Brasil;0 a 4 anos;205;195 / Brasil;5 anos ou mais;285;315"
    )
    assert cells(table, "year", "sex", "value")[0] == ["2022", "male", 205]


def test_ages_indented_with_dots_and_the_total_of_a_region():
    table = read(
        "age,deaths / .Under 5 years,4 / .5 to 9 years,5 / .10 years and over,6 / Total Region,15"
    )
    assert cells(table, "age") == [["0-4"], ["5-9"], ["10+"]]
    assert codes(table.notes) == ["totals_left_out"]


def test_ages_among_more_areas_than_there_are_ages():
    blocks = (
        f"{area},9,12 / Menores de 1 año,4,5 / 1 año y más,5,7" for area in ("Alba", "Brea", "Cruz")
    )
    table = read(" / ".join(["Distrito y edades,Hombres,Mujeres", *blocks]))
    assert cells(table, "area", "age", "value")[:3] == [
        ["Alba", "0", 4],
        ["Alba", "1+", 5],
        ["Brea", "0", 4],
    ]


def test_thousands_are_never_those_of_a_ratio():
    table = read("Census (thousands) / age,population,sex ratio / 0+,1.5,104.4")
    assert cells(table, "population", "sex_ratio") == [[1500, 104.4]]


@pytest.mark.parametrize("upper", ["Mean", "Rate per 1000"])
def test_an_upper_heading_keeps_ratios_from_passing_for_counts(upper):
    table = read(f"Age,Women,{upper}, / ,,Children ever born,Children surviving / 15-19,1800,2,1")
    assert not {"children_born", "children_surviving"} & set(table.frame)
    assert table.frame.iloc[0].tolist() == ["15-19", 1800, 2, 1]


def test_both_sexes_after_the_women_are_not_women():
    table = read(",Male,,Female,, / Age,Urban,Rural,Urban,Rural,Both sexes / 0+,10,20,11,21,62")
    assert cells(table, "residence", "sex", "value")[-1] == ["Total", "both", 62]


def test_a_population_after_the_women_may_or_may_not_be_theirs():
    text = ",Males,,Females,, / Age,Single,Married,Single,Married,Population / 20+,6,3,4,7,20"
    [fault] = read(text).faults
    assert (fault.code, fault.parameters["cell"]) == ("span_unclear", "F1")
    assert cells(read(text, cells={"F1": "Total"}), "sex", "population")[-1] == ["both", 20]
    assert cells(read(text, cells={"F1": "Females"}), "sex", "population")[-1] == ["female", 20]


def test_the_base_of_a_rate_is_no_multiple():
    table = read("Tasas de mortalidad por edad (por mil) / Edad,Hombres,Mujeres / 0+,12.1,10.2")
    assert cells(table, "value") == [[12.1], [10.2]]


def test_a_survival_ratio_is_not_the_survivors():
    assert cells(read("Edad;l(x);S(x,n) / 0;100000;0,98 / 1+;98040;0,99"), "lx")[1] == [98040]
