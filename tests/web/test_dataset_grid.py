"""The original grid on a dataset's page."""

import io
import random

import pytest
from openpyxl.utils import get_column_letter

from demoweb.datasets.addresses import Address
from demoweb.datasets.stored_grid import StoredGrid, store_grid
from demoweb.datasets.window import Window
from demoweb.reading import Part, Recipe
from demoweb.reading.cells import Grid, Percentage
from tests.site import dataset_of, text_of


def stored(rows):
    return StoredGrid(io.BytesIO(store_grid(Grid(rows, Recipe()))))


def shown(window):
    return {str(cell.address): cell for row in window.rows() for cell in row.cells}


def test_cells_are_named_as_a_spreadsheet_names_them():
    for column in range(1, 16385):
        name = f"{get_column_letter(column)}7"
        assert (str(Address(7, column)), Address.parse(name)) == (name, (7, column))


def test_cells_are_kept_as_they_look():
    grid = stored([["a", 5.0, 0.25, Percentage(2.5)], ["b"]])

    assert [grid.text(1, column) for column in (1, 2, 3, 4)] == ["a", "5", "0.25", "2.5%"]
    assert grid.text(2, 4) == ""


@pytest.mark.parametrize("seed", range(8))
def test_stepping_through_a_grid_shows_every_cell_in_its_place(seed):
    chance = random.Random(seed)
    height, width = chance.choice([1, 60, 61, 125, 1003]), chance.choice([1, 30, 31, 64])
    cells = [[f"{get_column_letter(c + 1)}{r + 1}" for c in range(width)] for r in range(height)]
    grid, seen, asked, waiting = stored(cells), {}, set(), {"A1"}

    while waiting:
        asked.add(at := waiting.pop())
        window = Window(grid, (), {}, at)
        seen |= {name: cell.text for name, cell in shown(window).items()}
        waiting |= {str(to) for way, to in window.steps().items() if way in ("down", "right")}
        waiting -= asked

    assert seen == {name: name for row in cells for name in row}


def test_a_later_part_covers_an_earlier_one_and_each_is_named_where_it_begins():
    parts = [Part("values", 1, 1, 1, 4), Part("total", 1, 1, 3, 3)]

    [row] = Window(stored([list("abcde")]), parts, {}).rows()

    assert [cell.kind for cell in row.cells] == ["values", "values", "total", "values", None]
    assert [bool(cell.begins) for cell in row.cells] == [True, False, True, True, False]


def test_the_page_tells_the_parts_of_a_table_apart(signed_in, user):
    content = b"Deaths (synthetic)\nage,deaths\nTotal,9\n0-4,4\n5+,5\nSource: invented\n"

    page = signed_in.get(dataset_of(user, content).get_absolute_url())

    cells = shown(page.context["window"])
    assert [cells[name].kind for name in ("A1", "B2", "B3", "A4", "B4", "A6")] == [
        *("title", "header", "total", "labels", "values", "footnote")
    ]
    assert "Totals, used as checks" in text_of(page)


def test_a_long_file_is_shown_from_any_row_without_being_read_again(signed_in, user):
    rows = "".join(f"place {number},0+,{number}\n" for number in range(2, 3001))
    dataset = dataset_of(user, f"area,age,deaths\n{rows}".encode())
    dataset.original.storage.delete(dataset.original.name)

    page = signed_in.get(dataset.get_absolute_url(), {"at": "2001"})

    cells = shown(page.context["window"])
    assert (cells["A2001"].text, "A2" in cells, cells["C3000"].text) == (
        "place 2001",
        False,
        "3000",
    )
    assert "2001 place 2001 0+ 2,001" in text_of(page)


@pytest.mark.parametrize("at", ["0", "-3", "ZZZ9999999", "²", "<b>", "9" * 5000], ids=range(6))
def test_any_place_may_be_asked_for(signed_in, user, at):
    page = signed_in.get(dataset_of(user).get_absolute_url(), {"at": at})

    assert shown(page.context["window"])["A1"].text == "age"


def test_a_file_with_no_table_still_shows_its_cells(signed_in, user):
    dataset = dataset_of(user, b"1,2\n3,4\n")

    assert dataset.fault
    assert shown(signed_in.get(dataset.get_absolute_url()).context["window"])["B2"].text == "4"


def test_a_row_that_totals_others_is_marked_in_words(signed_in, user):
    dataset = dataset_of(user, b"area,age,deaths,aggregate\nAll,0+,5,true\nNorth,0+,2,false\n")

    preview = signed_in.get(dataset.get_absolute_url()).context["preview"]

    assert [cells[-1].text for _row, cells in preview.rows] == ["Yes", "No"]


def test_a_total_that_disagrees_stands_apart_as_a_warning(signed_in, user):
    dataset = dataset_of(user, b"age,deaths\nTotal,100\n0-4,40\n5-9,30\n10+,50\n")

    page = signed_in.get(dataset.get_absolute_url())

    assert [note.code for note in page.context["mismatches"]] == ["total_disagrees"]
    assert page.text.index("Totals that do not add up") < page.text.index("add up to 120")
