"""Synthetic workbooks in the form that Eurostat's data browser saves."""

from demoweb.reading import read_table
from tests.reading.texts import cells
from tests.workbooks import workbook


def download(table, unit="Number"):
    return workbook(
        Summary=[["Contents", "Time frequency", "Sex"], ["Sheet 1", "Annual", "Males"]],
        Structure=[["Dimension", "Position", "Label"], ["Age class", 1, "Total"]],
        Data=[
            ["Data extracted on 12/03/2024 10:11:12 from [ESTAT]"],
            ["Dataset: ", "Population on 1 January by age group and sex [demo_pjangroup]"],
            [],
            ["Unit of measure", None, unit],
            ["Sex", None, "Males"],
            [],
            *table,
            [],
            ["Special value"],
            [":", "not available"],
        ],
    )


AGES_DOWN = [
    ["TIME", "TIME", "2021", None, "2022", None],
    ["GEO (Labels)", "AGE (Labels)"],
    ["Ruritania", "Total", 300, None, 303, "p"],
    ["Ruritania", "Less than 5 years", 100, None, 101, "p"],
    ["Ruritania", "5 years or over", 200, None, 202, "ep"],
]


def test_the_sheet_of_figures_is_found_and_its_flags_are_listed():
    table = read_table(download(AGES_DOWN))

    assert list(table.frame) == ["sex", "area", "age", "year", "population"]
    assert cells(table, *table.frame) == [
        ["male", "Ruritania", "0-4", "2021", 100],
        ["male", "Ruritania", "5+", "2021", 200],
        ["male", "Ruritania", "0-4", "2022", 101],
        ["male", "Ruritania", "5+", "2022", 202],
    ]
    [flags] = [note.parameters for note in table.notes if note.code == "flags_dropped"]
    assert (flags["row"], flags["column"], flags["count"]) == (9, "E", 3)
    assert list(flags["flags"]) == ["ep", "p"]


def test_its_recipe_reads_it_again():
    table = read_table(download(AGES_DOWN))

    assert read_table(download(AGES_DOWN), table.recipe).frame.equals(table.frame)


def test_ages_across_in_thousands_with_a_missing_figure():
    rows = [
        ["AGE (Labels)", "Less than 5 years", None, "5 years or over", None],
        ["GEO (Labels)"],
        ["North", 1.5, "u", 20.25, None],
        ["South", 2.5, None, ":", "c"],
    ]

    frame = read_table(download(rows, unit="Thousand persons")).frame

    assert frame["population"].isna().tolist() == [False, False, False, True]
    assert frame[["area", "age", "population"]].to_numpy().tolist()[:3] == [
        ["North", "0-4", 1500],
        ["North", "5+", 20250],
        ["South", "0-4", 2500],
    ]
