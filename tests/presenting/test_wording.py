"""Long headings, percentages and sources as a reader meets them. The tables are synthetic."""

import html
import random
from dataclasses import replace

import pandas as pd
import pytest

import methods
from demoweb.presenting.account import Account
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.comparison import Comparison, Item
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.headings import short_forms
from demoweb.presenting.report.brief import groups_in_full
from demoweb.presenting.report.plotting import plot
from demoweb.presenting.report.writers import write_html
from methods.core.language import Language
from methods.core.registry import get_method

ENGLISH, SPANISH = Language("en"), Language("es")
LONG = "Persons with a disability, by daily activity done with much difficulty / Total"
SHORT = "Persons with a disability,… / Total"
AGES = ["0-39", "40+"]


def prevalence(heading="disability", areas=("North",)):
    """20 of 1,000 and 130 of 1,000: 7.5% in all."""
    table = pd.DataFrame({"age": AGES, "population": 1000, "disability": [20, 130]})
    data = pd.concat([table.assign(area=area) for area in areas], ignore_index=True)
    result = methods.run("disability-prevalence", {"data": data}, by=["area"])
    unquoted = "Total population living in private dwellings on the night of the census"
    return replace(result, headings={"disability": heading, "population": unquoted})


def test_a_long_heading_is_short_in_sentences_tables_and_charts_and_is_spelt_out_once():
    wording = Wording(prevalence(LONG), ENGLISH)
    account = Account(wording, 0)
    assert f"“{SHORT}”" in account.answer.sentence
    assert {row[0] for table in account.tables for row in table.rows} == {SHORT}
    assert draw_charts(wording, 0)[1].figure["data"][0]["x"] == [SHORT]
    assert wording.abbreviations == [f"“{SHORT}” is short for the heading “{LONG}”."]


def test_a_report_spells_out_the_heading_that_it_shortens():
    page = html.unescape(write_html(Evidence(prevalence(LONG), [], "1"), ENGLISH, None).decode())
    assert f"“{SHORT}” is short for the heading “{LONG}”." in page


def test_headings_that_differ_only_in_the_middle_stay_whole():
    assert short_forms([LONG, LONG.replace("much", "some")]) == {}


def test_no_two_headings_ever_read_alike():
    draw = random.Random(1)
    words = ["with", "without", "disability", "/", "difficulty", "x" * 40]
    shortened = 0
    for _ in range(200):
        headings = {" ".join(draw.choices(words, k=draw.randint(1, 14))) for _ in range(30)}
        forms = short_forms(headings)
        assert len({forms.get(each, each) for each in headings}) == len(headings)
        shortened += len(forms)
    assert shortened


def test_a_comparison_tells_apart_headings_of_two_files_with_one_short_form():
    other = LONG.replace("much", "some")
    items = [Item(each, Evidence(prevalence(each), [], "1"), ENGLISH) for each in (LONG, other)]
    [doubt] = Comparison(items).doubts
    assert (doubt.code, doubt.parameters["values"]) == ("other_state", [LONG, other])


@pytest.mark.parametrize(("language", "shown"), [(ENGLISH, "7.50%"), (SPANISH, "7,50%")])
def test_a_prevalence_is_the_same_percentage_wherever_it_is_shown(language, shown):
    account = Account(Wording(prevalence(), language), 0)
    assert account.answer.figures[0].value == shown
    assert shown in account.answer.sentence
    assert shown in account.tables[0].rows[0]
    assert shown in account.steps[1].text


def test_a_printed_chart_of_percentages_has_percentages_on_its_axis():
    by_age, totals = (
        plot(drawing.figure, SPANISH, 400).axes[0].yaxis.get_major_formatter()
        for drawing in draw_charts(Wording(prevalence(), SPANISH), 0)
    )
    assert (by_age(0.1, None), totals(0.04, None)) == ("0,10", "4%")


def test_a_report_sets_no_arbitrary_area_beside_the_totals():
    result = prevalence(areas="ABCDEFGH")
    assert groups_in_full(result, None) == [0, 1, 2]
    assert groups_in_full(replace(result, aggregates=frozenset({6, 7})), None) == [6, 7]


def test_a_synthetic_example_says_so_in_the_reader_s_language():
    assert "sintétic" in SPANISH.text(get_method("age-heaping").example.source)
