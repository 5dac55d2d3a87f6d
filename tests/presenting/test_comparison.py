import html
from dataclasses import replace

import pandas as pd
import pytest
from pytest import approx

from demoweb.languages import get_language
from demoweb.paths import FIXTURES
from demoweb.pipeline.examples import run_example
from demoweb.presenting.comparison import Comparison, Item
from demoweb.presenting.curves import by_age, strands
from demoweb.presenting.evidence import Origin
from demoweb.presenting.plots import draw_comparison
from demoweb.presenting.side_by_side_csv import comparison_csv
from methods import Refusal
from methods.core.registry import catalogue, get_method
from tests.areas import HOSTILE, country, evidence_of, open_groups
from tests.presenting.test_ranking import rows_of

ENGLISH = get_language("en")
DEATHS = country(1).query("area == 'Nation' and sex == 'male'").drop(columns="aggregate")
DEATHS = DEATHS.assign(deaths=DEATHS["deaths"] * 100 + 50, population=DEATHS["population"] * 100)
PREVALENCE = pd.DataFrame(
    {"age": ["0-14", "15-64", "65+"], "population": 1000, "sight": [5, 20, 90], "hearing": 30}
)


def compared(*evidences, figure=""):
    items = [Item(f"run {n}", evidence, ENGLISH) for n, evidence in enumerate(evidences)]
    return Comparison(items, figure)


def flat(rate, name="North", ages=("60+",)):
    """A constant rate, whose life expectancy in an open group is its inverse."""
    return evidence_of(pd.DataFrame({"area": name, "age": list(ages), "mx": rate}))


def life(frame=DEATHS, **options):
    return evidence_of(frame, by=(), **options)


def prevalence(**options):
    return evidence_of(PREVALENCE, (), "disability-prevalence", **{"states": ["sight"]} | options)


def smam(**options):
    frame = pd.read_csv(FIXTURES / "panama-1976/marital_status.csv").query("sex == 'female'")
    return evidence_of(frame, (), "smam", **options)


def own_standard(sha256):
    return replace(prevalence(), origins=[Origin("standard", "own.csv", sha256, {})])


def test_two_areas_stand_on_one_table_and_one_chart():
    comparison = compared(flat(0.05), flat(0.04, "South"))

    assert comparison.names == ["A. North", "B. South"]
    assert [each.text for each in comparison.lines[0].readings] == ["20.00", "25.00"]
    assert draw_comparison(comparison).figure["data"][-1]["x"] == approx([20, 25])
    assert (comparison.doubts, comparison.differences) == ([], [])


def test_a_variant_lists_its_option_and_still_compares():
    comparison = compared(life(), life(completeness=0.9))

    assert [values[1] for _, values in comparison.differences] == ["0.9"]
    assert comparison.doubts == []


@pytest.mark.parametrize(
    ("code", "pair"),
    [
        ("other_open_age", lambda: (life(), life(open_age=100, closure="kannisto"))),
        ("other_open_age", lambda: (flat(0.05), flat(0.05, ages=["60-64", "65+"]))),
        ("other_ages", lambda: (flat(0.05, ages=["65+"]), flat(0.05, ages=["60-64", "65+"]))),
        ("other_ages", lambda: (smam(), smam(upper_age=45))),
        ("other_state", lambda: (prevalence(), prevalence(states=["hearing"]))),
        ("other_standard", lambda: (prevalence(), prevalence(standard="europe-2013"))),
        ("other_standard", lambda: (own_standard("a" * 64), own_standard("b" * 64))),
        ("other_standard", lambda: (prevalence(), own_standard("b" * 64))),
        ("other_method", lambda: (smam(), run_example(get_method("coale-period")))),
        ("other_unit", lambda: (life(), life(radix=1))),
        ("other_limits", lambda: (life(), life(replicates=200))),
        ("other_limits", lambda: (life(), life(confidence=0.9))),
    ],
)
def test_what_does_not_compare_is_flagged_in_every_row_of_the_file(code, pair):
    first, second = pair()
    comparison = compared(first, second)

    assert not any(item.error for item in comparison.items)
    doubt = next(each for each in comparison.doubts if each.code == code)
    rows = rows_of(comparison_csv(comparison))
    assert all(doubt.message(ENGLISH) in row["not_comparable"] for row in rows)
    assert compared(second, second).doubts == []


def test_methods_with_no_figure_in_common_show_the_main_one_of_each():
    comparison = compared(smam(), run_example(get_method("coale-period")))

    assert [each.key for each in comparison.line.measures] == ["smam", "marriage_age"]


def test_figures_in_other_units_share_no_chart():
    comparison = compared(smam(), prevalence())

    assert draw_comparison(comparison) is None
    assert "other_unit" in [each.code for each in comparison.doubts]


def test_an_open_age_group_never_shares_a_row_with_a_closed_one():
    comparison = compared(flat(0.05), flat(0.04, ages=["60-64", "65+"]), figure="age.mx")

    table = by_age(strands(comparison.curves["age.mx"], comparison.names))
    assert [(age, [each and each.text for each in row]) for age, row in table] == [
        ("60+", ["0.05000", None]),
        ("60-64", [None, "0.04000"]),
        ("65+", [None, "0.04000"]),
    ]
    assert [row["age"] for row in rows_of(comparison_csv(comparison)) if row["age"]] == [
        *("60+", "60-64", "65+")
    ]


def test_warnings_and_errors_go_with_their_items():
    comparison = compared(flat(0.05), evidence_of(open_groups({"South": -1})))

    letters = {letter for text, letter in comparison.warnings if "open age group starts" in text}
    good, failed = (rows_of(comparison_csv(comparison))[n] for n in (0, -1))
    assert letters == {"A"}
    assert "open age group starts at 60" in good["warnings"]
    assert (failed["value"], (failed["error"], "B") in comparison.warnings) == ("", True)


@pytest.mark.parametrize("name", HOSTILE)
@pytest.mark.parametrize("figure", ["e60", "age.mx"])
def test_a_name_stays_text(name, figure):
    comparison = compared(flat(0.05, name), flat(0.04), figure=figure)

    tip = draw_comparison(comparison).figure["data"][0]["text"][0].split("<br>")[0]
    assert "<" not in tip
    assert html.unescape(tip).startswith(f"A. {name}")
    assert rows_of(comparison_csv(comparison))[0]["group"] == ("'=1+1" if name == "=1+1" else name)


def test_too_many_items_and_an_unknown_figure_are_refused():
    with pytest.raises(Refusal, match="up to 12 groups, and 13"):
        compared(*[flat(0.05)] * 13)
    with pytest.raises(Refusal, match="no figure or column “e0”"):
        compared(flat(0.05), figure="e0")


@pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
def test_every_method_compares_with_itself_on_every_chart(method):
    evidence = run_example(method)
    comparison = compared(evidence, evidence)

    assert (comparison.doubts, comparison.differences) == ([], [])
    for figure in ["", *comparison.curves]:
        assert draw_comparison(compared(evidence, evidence, figure=figure)).figure["data"]


def read_as(role="data", **recipe):
    return replace(prevalence(), origins=[Origin(role, "one.xlsx", "0" * 64, recipe)])


def test_one_file_read_in_two_ways_is_not_called_the_same_table():
    comparison = compared(read_as(sheet="2010"), read_as(sheet="2020", cells={"B2": "419"}))

    assert [(label.split(" · ")[1], values) for label, values in comparison.differences] == [
        ("Sheet", ["2010", "2020"]),
        ("Corrected cells", ["–", '{"B2": "419"}']),
    ]


def test_two_sheets_of_one_file_are_two_standards():
    comparison = compared(read_as("standard", sheet="A"), read_as("standard", sheet="B"))

    assert [each.code for each in comparison.doubts] == ["other_standard"]


def test_counts_for_one_year_of_age_and_for_five_do_not_compare_but_rates_do():
    def births(ages, each):
        frame = pd.DataFrame({"age": ages, "births": each, "population": 10 * each})
        return evidence_of(frame, (), "mean-age-childbearing")

    pair = births(["15-19", "20-24"], 500), births([str(age) for age in range(15, 25)], 100)

    [doubt] = compared(*pair, figure="age.births").doubts
    assert (doubt.code, doubt.parameters["values"]) == ("other_ages", ["15", "15-19"])
    assert compared(*pair, figure="age.rate").doubts == []


def test_a_figure_shown_as_a_percentage_is_charted_as_one():
    def ticks(figure):
        drawing = draw_comparison(compared(prevalence(), prevalence(), figure=figure))
        return drawing.figure["layout"]["xaxis"]["tickformat"]

    assert (ticks("crude"), ticks("cases")) == ("~p", ",~r")
