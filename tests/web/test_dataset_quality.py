"""The pyramid and the indices on a dataset's page."""

import html
import json
import re

import numpy as np
import pytest

from demoweb.paths import FIXTURES
from tests.site import AUSTRIA, PANAMA, SPAIN_LIFE, dataset_of, text_of

AGESEX = (FIXTURES / "pas-agesex/population.csv").read_text()


def single_ages(labels="", *, at_fives=1000, first=0, more=""):
    """1,000 at each age to 89. Doubling those at 0 and 5 makes Whipple's index 166.7."""
    return "".join(f"{labels}{a},{1000 if a % 5 else at_fives}{more}\n" for a in range(first, 90))


AREAS = "area,age,population\n" + single_ages("Norte,") + single_ages("Sur,", at_fives=2000)


@pytest.fixture
def page_of(signed_in, user):
    def get(content, **query):
        dataset = dataset_of(user, content if isinstance(content, bytes) else content.encode())
        page = signed_in.get(dataset.get_absolute_url(), query)
        assert page.status_code == 200
        return page

    return get


def pyramid_of(page):
    found = re.search(r'<div class="chart"><script[^>]*>(.*?)</script>', page.text)
    return found and json.loads(found[1])


def form_link(page, method):
    return html.unescape(re.search(rf'<h3><a href="(/methods/{method}/[^"]*)"', page.text)[1])


def test_men_are_to_the_left_of_an_axis_without_signs(page_of):
    pyramid = pyramid_of(page_of(AGESEX))

    men, women = pyramid["data"]
    axis = pyramid["layout"]["xaxis"]
    assert (men["name"], men["orientation"], men["x"][0]) == ("Male", "h", -4_677_000)
    assert (women["x"][0], women["text"][-1]) == (4_544_000, "75+")
    assert axis["tickvals"] == [-4e6, 0, 4e6]
    assert axis["ticktext"] == ["4,000,000", "0", "4,000,000"]


def test_groups_of_unequal_width_are_drawn_per_year_of_age(page_of):
    pyramid = pyramid_of(page_of("age,population\n0,100\n1-4,400\n5-14,1000\n15+,50\n"))

    assert pyramid["data"][0]["x"] == [100, 100, 100, 10]
    assert pyramid["layout"]["xaxis"]["title"]["text"] == "Persons per year of age"


def test_five_year_groups_allow_the_united_nations_index_alone(page_of):
    text = text_of(page_of(AGESEX))

    assert "United Nations index 14.3" in text
    assert "below age 75 as accurate" in text
    assert "need a row for each single year of age" in text
    assert "Whipple's index" not in text


@pytest.mark.parametrize(("content", "sides"), [(AUSTRIA, 1), (PANAMA, 2)], ids=["one", "marital"])
def test_a_table_that_allows_no_index_still_has_its_pyramid(page_of, content, sides):
    page = page_of(content)

    assert len(pyramid_of(page)["data"]) == sides
    assert text_of(page).count("Not computed.") == 2


@pytest.mark.parametrize("content", [SPAIN_LIFE, "age,total\n0-4,5\n", "population\n5\n"])
def test_other_tables_have_no_such_section(page_of, content):
    page = page_of(content)

    assert "Age structure" not in page.text
    assert "plotly" not in page.text


def test_each_sex_has_its_own_heaping_and_their_total_is_not_added_to_them(page_of):
    rows = single_ages("male,", at_fives=2000) + single_ages("female,")
    rows += single_ages("both,").replace("1000", "2200") + "male,unknown,2000\nunknown,30,7\n"

    page = page_of("sex,age,population\n" + rows)

    text = text_of(page)
    assert "Male Whipple's index 166.7" in text
    assert "Female Whipple's index 100.0" in text
    assert "198,000 persons" in text
    assert "is of unknown age, and was left out" in text
    assert "unknown sex were left out: 7" in text
    assert [side["x"][1] for side in pyramid_of(page)["data"]] == [-1000, 1000]


@pytest.mark.parametrize("column", ["area", "residence"])
@pytest.mark.parametrize(
    ("asked", "name", "whipple"),
    [("", "Norte", "100.0"), ("1", "Sur", "166.7"), ("99", "Norte", "100.0")],
)
def test_one_population_is_shown_and_named(page_of, column, asked, name, whipple):
    text = text_of(page_of(AREAS.replace("area", column), population=asked))

    assert f"2 populations, which are not added up. Shown here: {name}" in text
    assert f"Whipple's index {whipple}" in text


def test_the_total_of_the_areas_is_shown_first(page_of):
    rows = single_ages("Sur,", more=",false") + single_ages("Nation,", more=",true")

    assert "Shown here: Nation" in text_of(page_of("area,age,population,aggregate\n" + rows))


def test_a_column_that_describes_the_rows_parts_no_populations(page_of):
    rows = "".join(f"{age},1000,{'young' if age < 30 else 'old'}\n" for age in range(90))

    assert "Whipple's index 100.0" in text_of(page_of("age,population,stage\n" + rows))


def test_many_areas_are_searched_rather_than_listed(page_of):
    rows = "".join(f"Town {n},0-4,{n}\nTown {n},5+,9\n" for n in range(700))
    content = "area,age,population\n" + rows

    found = page_of(content, search="town 654", population="0")

    assert page_of(content).text.count(">Town ") < 700
    assert pyramid_of(found)["data"][0]["x"] == [654, 9]
    assert "No population matches" in page_of(content, search="city").text


def test_the_link_opens_the_form_for_the_population_shown(page_of, signed_in):
    rows = single_ages("A & B,", first=15, more=",5") + single_ages("C,", first=15, more=",5")
    page = page_of("area,age,total,single\n" + rows)

    form = signed_in.get(form_link(page, "age-heaping")).context["form"]

    assert "0.0% of those aged 15 to 84" in text_of(page)
    assert form["where-area"].value() == ["A & B"]
    assert form["option-myers_min_age"].value() == "15"
    assert form.inputs()[0].dataset == page.context["dataset"]


def test_labels_stay_text(page_of):
    page = page_of(AREAS.replace("Norte", "<i>x</i>").replace("area", "<s>"))

    assert "<i>" not in page.text
    assert "<s>" not in page.text


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("3-12,1,1\n", "overlap"),
        ("3-6,1,1\n", "overlap"),
        ("unknown,-1,1\n", "is negative"),
        ("unknown,many,1\n", "is not a number"),
        ("old,1,1\n", "is not an age"),
    ],
)
def test_a_bad_table_gives_the_reason_and_no_figure(page_of, row, words):
    page = page_of(AGESEX + row)

    assert not pyramid_of(page)
    assert words in text_of(page).partition("The pyramid cannot be drawn.")[2]
    assert "rates the data" not in text_of(page)


def test_a_repeated_age_gives_the_reason_and_no_figure(page_of):
    page = page_of("age,population\n0-4,10\n5-9,10\n5-9,1\n10+,50\n")

    assert not pyramid_of(page)
    assert "Another row has the age 5-9" in text_of(page)


@pytest.mark.parametrize("row", ["", "5-9,\n"], ids=["no row", "empty cell"])
def test_a_gap_in_the_pyramid_is_pointed_out(page_of, row):
    page = page_of(f"age,population\n0-4,5\n{row}10-14,5\n")

    assert pyramid_of(page)["data"][0]["y"] == [2.5, 12.5]
    assert "have no figure: 5-9" in text_of(page)


def test_damaged_tables_never_break_the_page(page_of):
    random = np.random.default_rng(3)
    rows = single_ages("a,male,") + single_ages("a,female,")
    for _ in range(25):
        cells = np.array([row.split(",") for row in rows.split()], dtype=object)
        where = slice(None) if random.random() < 0.4 else random.integers(len(cells))
        cells[where, random.integers(4)] = random.choice(["", "0", "x", "unknown", "1e300", "150"])
        body = "\n".join(map(",".join, cells[: random.choice([1, 90, 180, 180])]))

        page = page_of("area,sex,age,population\n" + body)

        json.dumps(pyramid_of(page), allow_nan=False)


def test_rates_by_sex_are_not_taken_for_a_population(page_of):
    assert pyramid_of(page_of("age,male,female\n0-4,0.002,0.001\n5+,0.01,0.009\n")) is None
    assert pyramid_of(page_of("age,male,female\n0-4,20,10\n5+,100,90\n"))


def test_a_pyramid_with_a_gap_says_so(page_of):
    page = page_of("age,male,female\n0-4,20,10\n10+,100,90\n")

    assert "these ages have no figure: 5-9" in text_of(page)
