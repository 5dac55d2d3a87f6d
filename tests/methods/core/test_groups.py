"""How tables become groups: `by`, `where`, `compare`, ages and options."""

import subprocess
import sys

import pandas as pd
import pytest
from pytest import approx

import methods
from methods.core.engine import execute
from methods.core.planning import Plan
from methods.core.registry import get_method
from methods.core.tidy import Source
from tests.tables import error_of, fixture, published, table

PANAMA = fixture("panama-1976/marital_status.csv")
MEXICO = {
    "data": published("di-lego-mexico/prevalence.csv"),
    "life_table": published("di-lego-mexico/life_table.csv"),
}


def widths(text):
    result = methods.run("life-table", {"data": table(text)})
    return result.tables["life_table"]["n"].fillna(0).tolist()


def test_the_public_interface_is_small():
    assert methods.__all__ == ["Refusal", "Result", "available", "run"]
    assert {"life-table", "sullivan", "smam"} <= set(methods.available())


def test_a_result_is_data_frames_led_by_the_group():
    result = methods.run("smam", {"data": PANAMA}, options={"upper_age": 50}, by=["sex"])

    assert result.summary["sex"].tolist() == ["male", "female"]
    assert list(result.tables["working"].columns[:3]) == ["sex", "age", "n"]
    assert (
        list(result.warnings.columns) == list(result.errors.columns) == ["sex", "code", "message"]
    )


def test_the_callers_frame_is_left_alone():
    frame = PANAMA.copy()

    methods.run("smam", {"data": frame}, by="sex")

    pd.testing.assert_frame_equal(frame, PANAMA)


def test_where_keeps_rows_in_every_input_that_has_the_column():
    both = methods.run("sullivan", MEXICO, by=["sex"])

    women = methods.run("sullivan", MEXICO, where={"sex": "female"})

    assert women.summary["dfle"][0] == approx(both.summary["dfle"][1])


def test_codes_keep_their_leading_zeros():
    data = PANAMA.assign(area=PANAMA["sex"].map({"male": "01", "female": "1"})).drop(columns="sex")

    assert methods.run("smam", {"data": data}, by=["area"]).summary["area"].tolist() == ["01", "1"]


def test_a_group_without_its_life_table_fails_alone():
    inputs = MEXICO | {"life_table": MEXICO["life_table"].query("sex == 'male'")}

    result = methods.run("sullivan", inputs, by=["sex"])

    assert result.summary["sex"].tolist() == ["male"]
    assert "sex = female" in error_of(result).message


def test_groups_with_different_ages_run_together():
    data = table("area,age,mx / a,60-69,0.02 / a,70+,0.1 / b,60+,0.05")

    result = methods.run("life-table", {"data": data}, by=["area"])

    assert result.summary["e60"].tolist() == approx([10 / 1.1 + 10 * 0.9 / 1.1, 20])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("age,mx / 0,.1 / 1,.1 / 5,.1 / 10,.1 / 15+,.1", [1, 4, 5, 5, 0]),
        ("age,mx / 0,.1 / 1,.1 / 2,.1 / 3+,.1", [1, 1, 1, 0]),
        ("age,n,mx / 0,2,.1 / 2,7,.1 / 9,,.1", [2, 7, 0]),
    ],
)
def test_bare_ages_are_the_starts_of_groups(text, expected):
    assert widths(text) == expected


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("age,mx / 0,.1 / 1,.1 / 3,.1 / 4+,.1", "age_gap"),
        ("age,mx / 0,.1 / 0,.1 / 1+,.1", "repeated_row"),
        ("age,mx / 0,.1 / young,.1 / 1+,.1", "not_an_age"),
        ("age,n,mx / 0,0.5,.1 / 1,,.1", "not_a_width"),
        ("age,mx / unknown,.1", "no_known_age"),
        ("age,deaths,population / 0+,0,10 / unknown,5,0", "cannot_prorate"),
    ],
)
def test_faults_of_age(text, code):
    assert error_of(methods.run("life-table", {"data": table(text)})).code == code


@pytest.mark.parametrize(
    ("code", "request_"),
    [
        ("unknown_method", {"method": "smamm"}),
        ("not_frames", {"inputs": PANAMA}),
        ("not_frames", {"inputs": {"data": [PANAMA]}}),
        ("missing_input", {"inputs": {}}),
        ("unknown_role", {"inputs": {"data": PANAMA, "extra": PANAMA}}),
        ("no_rows", {"inputs": {"data": PANAMA[:0]}}),
        ("missing_column", {"inputs": {"data": PANAMA.drop(columns="age")}}),
        ("repeated_column", {"inputs": {"data": PANAMA.rename(columns={"total": "single"})}}),
        ("blank_label", {"inputs": {"data": PANAMA.replace("male", None)}}),
        ("several_populations", {"by": []}),
        ("unknown_column", {"by": ["area"]}),
        ("not_a_grouping", {"by": ["sex", "age"]}),
        ("nothing_selected", {"where": {"sex": "both"}}),
        ("unknown_option", {"options": {"upper": 50}}),
        ("option_wrong_type", {"options": {"upper_age": 50.5}}),
        ("option_wrong_type", {"options": {"final_single": "nan"}}),
        ("option_not_a_choice", {"options": {"not_stated": "ignore"}}),
        ("option_out_of_range", {"options": {"final_single": 2}}),
        ("needs_compare", {"options": {"years_between": 5}}),
        ("cannot_compare", {"options": {"compare": "year"}}),
        ("compared_and_split", {"options": {"compare": "sex"}}),
        ("not_two_values", {"by": [], "options": {"compare": "sex", "compare_values": "male"}}),
        (
            "later_date_first",
            {
                "inputs": {"data": pd.concat([PANAMA.assign(year=1986), PANAMA.assign(year=1976)])},
                "options": {"compare": "year"},
            },
        ),
        (
            "counts_not_shared",
            {
                "method": "sullivan",
                "inputs": MEXICO | {"data": MEXICO["data"][:5].drop(columns="sex")},
            },
        ),
    ],
)
def test_a_fault_of_the_whole_request_is_raised(code, request_):
    with pytest.raises(methods.Refusal) as refusal:
        methods.run(**{"method": "smam", "inputs": {"data": PANAMA}, "by": ["sex"]} | request_)

    assert refusal.value.code == code


def test_progress_is_reported_batch_by_batch(monkeypatch):
    monkeypatch.setattr("methods.core.engine.LARGEST_BATCH", 1)
    reports = []

    execute(
        Plan(get_method("smam"), {"data": Source(PANAMA)}, {}, ["sex"]),
        lambda *r: reports.append(r),
    )

    assert reports == [(1, 2), (2, 2)]


def test_the_result_knows_which_groups_total_the_others():
    parts = [PANAMA.assign(area=area, aggregate=area == "Nation") for area in ("North", "Nation")]

    result = methods.run("smam", {"data": pd.concat(parts)}, by=["area", "sex"])

    totals = {result.groups[group] for group in result.aggregates}
    assert totals == {("Nation", "male"), ("Nation", "female")}


def test_running_one_method_imports_no_other():
    script = (
        "import sys, methods; methods.core.registry.get_method('life-table');"
        "print(*(name for name in sys.modules if name.endswith('.method') or name == 'scipy'))"
    )

    imported = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)

    assert imported.stdout.split() == [b"methods.life_tables.period.method"]
