"""Synthetic tables with columns beside an upper heading, sub-totals, and labels given once."""

import random

import pytest

from tests.reading.texts import cells, codes, read


@pytest.mark.parametrize("ratio", ["Sex ratio", "Índice de masculinidad", "Males per 100 females"])
def test_a_sex_ratio_after_the_women_is_of_both_sexes(ratio):
    table = read(f",Male,,Female,, / Age,Deaths,Pop,Deaths,Pop,{ratio} / 0+,3,110,2,100,110.0")

    last = table.frame.columns[-1]
    assert table.frame.dropna(subset=last)[["sex", last]].to_numpy().tolist() == [["both", 110]]


def test_a_sex_ratio_after_the_countryside_is_of_the_whole():
    table = read(",Urban,,Rural,, / Age,Male,Female,Male,Female,Sex ratio / 0+,70,50,40,50,110.0")

    assert cells(table, "residence", "sex", "sex_ratio")[-1] == ["Total", "both", 110]


def test_growth_after_the_last_year_is_not_of_that_year():
    table = read(",2010,,2020,, / Age,Male,Female,Male,Female,Growth / 0+,70,50,80,60,1.5")

    assert list(table.frame) == ["age", "year", "sex", "value"]
    assert "columns_without_place" in codes(table.notes)


@pytest.mark.parametrize("uppers", ["Male,,Female", "Urban,,Rural", "2010,,2020"])
@pytest.mark.parametrize("count", ["Deaths", "Disabled"])
def test_a_count_after_repeated_headings_is_refused_with_its_cell(uppers, count):
    [fault] = read(
        f",{uppers},, / Age,Single,Married,Single,Married,{count} / 20+,6,3,4,7,2"
    ).faults

    assert (fault.code, fault.parameters["cell"]) == ("span_unclear", "F1")


def test_another_column_after_repeated_headings_gets_a_note():
    table = read(",Male,,Female,, / Age,Single,Married,Single,Married,Widowed / 20+,6,3,4,7,2")

    assert cells(table, "sex", "widowed")[-1] == ["female", 2]
    assert [n.parameters["cell"] for n in table.notes if n.code == "span_assumed"] == ["F1"]


@pytest.mark.parametrize(
    "text",
    [
        "Edad,Total,Urbana,,Total,Rural, / ,,Hombres,Mujeres,,Hombres,Mujeres / 0+,11,5,6,7,3,4",
        "Edad,Urbana,,Total,Rural,,Total / ,Hombres,Mujeres,,Hombres,Mujeres, / 0+,5,6,11,3,4,7",
    ],
)
def test_a_total_beside_each_upper_heading_is_of_that_heading(text):
    assert sorted(cells(read(text), "residence", "sex", "value")) == [
        ["rural", "both", 7],
        ["rural", "female", 4],
        ["rural", "male", 3],
        ["urban", "both", 11],
        ["urban", "female", 6],
        ["urban", "male", 5],
    ]


def test_a_row_of_units_under_the_functions_of_a_life_table():
    table = read(
        ",Males,,,Females,, / Age,lx,qx,Lx,lx,qx,Lx / ,no.,rate,no.,no.,rate,no. / "
        "0,100000,0.004,99700,100000,0.003,99800 / 1,99600,0.001,99550,99700,0.001,99650"
    )

    assert cells(table, "sex", "lx", "qx", "Lx")[2] == ["female", 100000, 0.003, 99800]


def test_an_age_given_once_holds_for_its_sexes():
    table = read("Age,Sex,Deaths / 0,T,21 / ,M,11 / ,F,10 / 1+,T,7 / ,M,3 / ,F,4")

    assert cells(table, "age", "sex", "deaths")[4] == ["1+", "male", 3]


def test_a_grand_total_under_labels_given_once_is_not_of_the_last():
    table = read("Age,Sex,Deaths / 0,M,11 / ,F,10 / 1+,M,3 / ,F,4 / ,Total,28")

    assert cells(table, "deaths") == [[11], [10], [3], [4]]
    assert codes(table.notes) == ["labels_filled_down", "totals_left_out"]


@pytest.mark.parametrize(
    "text",
    [
        "Area,0-4,5-9,Subtotal,10-14,15 years and over,Subtotal,Total / N,10,12,22,14,16,30,52",
        "Age,Value / 0-4,10 / 5-9,12 / Subtotal 0-9,22 / 10-14,14 / 15+,16 / Sub-total 10+,30",
    ],
)
def test_subtotals_across_or_with_their_ages(text):
    table = read(text)

    assert cells(table, "age", "value") == [["0-4", 10], ["5-9", 12], ["10-14", 14], ["15+", 16]]
    assert "total_disagrees" not in codes(table.notes)


def test_portuguese_initials_of_the_sexes():
    table = read("Idade;HM;H;M / Até 4 anos;100;51;49 / 5 e mais anos;200;89;111")

    assert cells(table, "age", "sex", "value")[::2] == [
        ["0-4", "both", 100],
        ["0-4", "male", 51],
        ["0-4", "female", 49],
    ]


def test_up_to_a_round_age_may_or_may_not_include_it():
    assert codes(read("age,deaths / Hasta 1 año,5 / 1-4,3 / 5+,9").bad_cells) == ["not_an_age"]


def with_subtotals(runs, *, leading, slip=0):
    """Single ages in runs, each with its sub-total, and a grand total. Women are twice the men."""
    lines, age = [], 0
    for run in runs:
        rows = [(age + step, count) for step, count in enumerate(run)]
        subtotal = [("Sub-total", sum(run) + slip * (run is runs[-1]))]
        lines += subtotal + rows if leading else rows + subtotal
        age += len(run)
    lines.append(("Total", sum(map(sum, runs))))
    return "Age,Male,Female / " + " / ".join(f"{label},{n},{2 * n}" for label, n in lines)


@pytest.mark.parametrize("seed", range(12))
def test_each_subtotal_is_checked_against_its_own_run(seed):
    rng = random.Random(seed)
    runs = [[rng.randrange(101, 999) for _ in range(rng.randint(2, 5))] for _ in range(seed + 2)]
    title, leading = "Deaths by age and sex / " * (seed % 2), seed % 3 == 0

    table = read(title + with_subtotals(runs, leading=leading))
    slipped = read(title + with_subtotals(runs, leading=leading, slip=9))

    men = [count for run in runs for count in run]
    assert [n for [n] in cells(table, "deaths" if title else "male")][: len(men)] == men
    assert "total_disagrees" not in codes(table.notes)
    last = sum(runs[-1])
    assert [
        (note.parameters["total"], note.parameters["parts"])
        for note in slipped.notes
        if note.code == "total_disagrees"
    ] == [(last + 9, last), (2 * last + 18, 2 * last)]


@pytest.mark.parametrize(("second", "disagrees"), [(30, False), (39, True)])
def test_repeated_subtotals_among_areas_are_marked_and_checked(second, disagrees):
    table = read(
        "District,0-4,5 years and over / A,10,11 / B,12,13 / Sub-total,22,24 / "
        f"C,14,15 / D,16,17 / Sub-total,{second},32 / Total,52,56"
    )

    marked = [area for area, total in cells(table, "area", "aggregate")[::2] if total]
    assert marked == ["Sub-total", "Sub-total (2)", "Total"]
    assert ("total_disagrees" in codes(table.notes)) == disagrees


def test_numbers_of_rows_and_areas_do_not_hide_the_nation():
    counts = {"Ruritania": [30, 33, 36, 39], "North": [10, 11, 12, 13], "South": [20, 22, 24, 26]}
    rows = [
        f"{4 * code + age + 1},{area},{code},{age},{count}"
        for code, (area, own) in enumerate(counts.items())
        for age, count in enumerate(own)
    ]

    table = read(" / ".join(["renglon,entidad,cve,edad,poblacion", *rows]))

    assert {area for area, total in cells(table, "entidad", "aggregate") if total} == {"Ruritania"}
    assert codes(table.notes) == ["aggregates_marked"]
