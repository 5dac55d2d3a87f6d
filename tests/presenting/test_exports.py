import csv
import io
import json

import pytest
from pytest import approx

import methods
from demoweb.languages import get_language
from demoweb.pipeline.examples import run_example
from demoweb.presenting.account import Account
from demoweb.presenting.blank import blank_csv, blank_workbook
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import export
from demoweb.reading import read_table
from methods.core.registry import catalogue
from tests.tables import fixture, table
from tests.workbooks import opened

ENGLISH = get_language("en")
AUSTRIA = methods.run(
    "life-table", {"data": fixture("austria-1992-men/deaths.csv")}, {"sex": "male"}
)
FORMULA = '=HYPERLINK("x")'


def exported(result, name, table=None):
    return export(Evidence(result, [], "0"), name, ENGLISH, table)


@pytest.fixture
def areas():
    data = table("area,age,mx / a,60+,0.05 / b,60+,-1").replace("a", FORMULA)
    return methods.run("life-table", {"data": data}, by=["area"])


def test_json_has_whole_ages_and_null_for_what_is_missing():
    [result] = json.loads(exported(AUSTRIA, "json"))["results"]

    first, *_, last = result["tables"]["life_table"]
    assert json.dumps([first["age"], first["n"], last["age"], last["n"]]) == "[0, 1, 85, null]"


def test_csv_has_a_row_for_a_failed_group_and_no_formula(areas):
    first, second = csv.DictReader(io.StringIO(exported(areas, "csv").decode()))

    assert (first["area"], float(first["e60"])) == (f"'{FORMULA}", approx(20))
    assert (second["e60"], "negative" in second["error"]) == ("", True)


def test_a_workbook_keeps_labels_as_text_and_gives_every_reason(areas):
    book = opened(exported(areas, "xlsx"))

    assert (book["Summary"]["A3"].value, book["Summary"]["A3"].data_type) == (FORMULA, "s")
    assert "negative_value" in [cell.value for cell in book["Warnings"]["C"]]


def test_a_workbook_has_ages_as_text_and_unrounded_numbers():
    sheet = opened(exported(AUSTRIA, "xlsx"))["Life table"]

    assert [cell.value for cell in sheet["A"][2:5]] == ["0", "1-4", "5-9"]
    assert sheet["C3"].value == approx(419 / 47925, rel=1e-12)


@pytest.mark.parametrize("name", ["csv", "xlsx"])
def test_a_downloaded_life_table_can_be_uploaded_again(name):
    frame = read_table(exported(AUSTRIA, name, "life_table")).frame

    again = methods.run("life-table", {"data": frame}, {"sex": "male"})

    assert again.summary["e0"][0] == approx(AUSTRIA.summary["e0"][0], rel=1e-9)


def test_figures_follow_the_readers_number_format():
    account = Account(Wording(AUSTRIA, get_language("es")), 0)

    assert account.answer.figures[0].value == "72,90"
    assert "100\u202f000" in account.tables[0].rows[0]


def test_survivors_on_a_radix_of_one_keep_their_digits():
    result = methods.run(
        "life-table", {"data": table("age,mx / 60-69,0.02 / 70+,0.1")}, {"radix": 1}
    )

    assert "0.8182" in Account(Wording(result, ENGLISH), 0).tables[0].rows[1]


def test_two_populations_are_drawn_to_one_scale():
    result = run_example(catalogue()["temporary-life-expectancy"]).result

    india, china = [d.figure for d in draw_charts(Wording(result, ENGLISH), 0) if "·" in d.title]

    assert india["layout"]["yaxis"] == china["layout"]["yaxis"]
    assert (
        max(china["layout"]["yaxis"]["autorangeoptions"]["include"])
        > result.tables["by_age"]["years_lost"].max()
    )


def test_a_series_keeps_its_mark_in_every_panel():
    result = run_example(catalogue()["survey-life-tables"]).result

    drawings = draw_charts(Wording(result, ENGLISH), 0)

    women, men = (
        {trace["name"]: trace["marker"] for trace in drawing.figure["data"]}
        for drawing in drawings
        if "over time" in drawing.title
    )
    assert len(men) < len(women)
    assert men.items() <= women.items()


def test_a_users_label_is_never_markup_in_a_chart():
    data = fixture("spain-1999-men/prevalence.csv").assign(**{"<a href='x'>y</a>": 0.1})
    inputs = {"data": data, "life_table": fixture("spain-1999-men/life_table.csv")}

    drawings = draw_charts(Wording(methods.run("sullivan", inputs), ENGLISH), 0)

    figures = json.dumps([drawing.figure for drawing in drawings])
    assert "&lt;a href" in figures
    assert "<a " not in figures


@pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
def test_a_blank_table_has_the_columns_that_its_method_needs(method):
    for spec in method.inputs.values():
        header = blank_csv(spec).decode().splitlines()[0].split(",")
        assert set(spec.keys) <= set(header)
        assert spec.form(header) is not None
        assert [cell.value for cell in opened(blank_workbook(spec, ENGLISH)).active[1]] == header


def test_panels_share_both_axes_so_that_equal_slopes_look_equal():
    wording = Wording(run_example(catalogue()["survey-life-tables"]).result, ENGLISH)

    women, men = (d.figure for d in draw_charts(wording, 0) if d.title.startswith("Logits"))

    for axis in "xy":
        low, high = women["layout"][f"{axis}axis"]["autorangeoptions"]["include"]
        assert men["layout"][f"{axis}axis"]["autorangeoptions"]["include"] == [low, high]
        drawn = [at for f in (women, men) for t in f["data"] for at in t[axis] if at is not None]
        assert low < min(drawn) < max(drawn) < high


def test_a_chart_with_limits_says_their_level_in_its_title():
    data = {"data": fixture("austria-1992-men/deaths.csv")}
    result = methods.run("life-table", data, {"sex": "male", "confidence": 0.57})

    drawn = draw_charts(Wording(result, ENGLISH), 0)

    banded = [any(trace.get("fill") for trace in each.figure["data"]) for each in drawn]
    assert {*banded} == {True, False}
    assert [each.title.endswith(" · 57% interval") for each in drawn] == banded
