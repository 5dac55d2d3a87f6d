"""Limits that would mislead are refused, withheld or flagged, and the result says what they are."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import methods
from demoweb.languages import get_language
from demoweb.presenting.limits import describe_limits, limits_kind
from methods.core.engine import execute
from methods.core.planning import Plan
from methods.core.registry import get_method
from methods.core.resampling.percentiles import Verdict, percentile_limits
from methods.core.tidy import Source
from tests.tables import changed, error_of, fixture, summary_of, table, warnings_of

AUSTRIA = fixture("austria-1992-men/deaths.csv")
PANAMA = fixture("panama-1976/marital_status.csv")
WOMEN = PANAMA.query("sex == 'female'")
ENGLISH = get_language("en")


def run(method, data, by=(), where=None, **options):
    return methods.run(method, {"data": data}, {"replicates": 1000, **options}, by, where)


def test_the_limits_of_999_replicates_are_the_25th_from_each_end():
    values = np.random.default_rng(1).permutation(np.arange(1.0, 1000))

    limits = percentile_limits(np.array([500.0]), values[None], 0.95)

    assert [limits.lower[0], limits.upper[0]] == approx([25, 975])
    assert limits.verdict[0] == Verdict.SOUND


@pytest.mark.parametrize(
    ("estimate", "failed", "verdict"),
    [
        (500, 25, Verdict.SOME_FAILED),
        (500, 26, Verdict.TOO_MANY_FAILED),
        (500, 1000, Verdict.TOO_MANY_FAILED),
        (300, 0, Verdict.BIASED),
        (10, 0, Verdict.OFF_CENTRE),
    ],
)
def test_failures_and_bias_are_judged(estimate, failed, verdict):
    values = np.where(np.arange(1000) < failed, np.nan, np.arange(1000.0))

    limits = percentile_limits(np.array([estimate], dtype=float), values[None], 0.95)

    assert limits.verdict[0] == verdict
    assert np.isnan(limits.lower[0]) == (verdict in (Verdict.TOO_MANY_FAILED, Verdict.OFF_CENTRE))


def test_limits_are_withheld_when_many_replicates_fail():
    """With 2 deaths in the open group, a share exp(−2) of the replicates has none."""
    result = run("life-table", changed(AUSTRIA, "85+", deaths=2, population=10), sex="male")

    figures = summary_of(result)
    assert figures["replicates_failed"] == approx(135, abs=33)  # three standard errors
    assert np.isnan([figures["e0_lower"], figures["e0_upper"]]).all()
    assert "Life expectancy at birth" in warnings_of(result)["limits_too_many_failed"]
    assert f"failed: {figures['replicates_failed']}." in describe_limits(result, ENGLISH, 0)


def test_no_deaths_do_not_make_a_certain_zero():
    result = run("life-table", changed(AUSTRIA, "0", deaths=0), sex="male")

    figures, warnings = summary_of(result), warnings_of(result)
    assert figures["q0_1"] == 0
    assert np.isnan(figures["q0_1_upper"])
    assert "before age 1" in warnings["limits_constant"]
    assert "these rows: 0." in warnings["limits_zero_counts"]


def test_limits_that_rest_on_two_deaths_are_flagged():
    result = run("life-table", changed(AUSTRIA, "0", deaths=2), sex="male")

    assert "before age 1" in warnings_of(result)["limits_few_events"]


def test_an_index_that_is_all_noise_has_no_trusted_limits():
    noise = np.random.default_rng(1).poisson(1000, 100)
    data = pd.DataFrame({"age": np.arange(100), "population": 1000 + (noise - 1000) // 3})

    result = run("age-heaping", data)

    assert "Myers" in warnings_of(result)["limits_off_centre"]
    assert np.isnan(summary_of(result)["myers_lower"])
    assert summary_of(result)["whipple_lower"] < 100 < summary_of(result)["whipple_upper"]


@pytest.mark.parametrize(
    ("replicates", "confidence", "enough"), [(99, 0.95, 100), (200, 0.99, 500)]
)
def test_too_few_replicates_are_flagged(replicates, confidence, enough):
    few, sufficient = (
        warnings_of(run("smam", WOMEN, replicates=each, confidence=confidence))
        for each in (replicates, enough)
    )

    assert f"Ask for {enough} or more" in few["limits_few_replicates"]
    assert "limits_few_replicates" not in sufficient


def test_weighted_counts_without_a_sample_size_are_flagged():
    weighted = WOMEN[["age"]].assign(total=WOMEN["total"] * 1.37, single=WOMEN["single"] * 1.37)

    assert "limits_counts_weighted" in warnings_of(run("smam", weighted))
    assert "limits_counts_weighted" not in warnings_of(
        run("smam", weighted.assign(sample_size=500))
    )


@pytest.mark.parametrize(
    ("columns", "code"),
    [
        (lambda share: {"proportion_single": share}, "limits_need_counts"),
        (lambda share: {"proportion_single": share, "total": 1}, "limits_need_sample_size"),
        (lambda share: {"single": share, "total": 1}, "limits_need_sample_size"),
    ],
)
def test_shares_are_not_resampled_as_counts(columns, code):
    data = WOMEN[["age"]].assign(**columns(WOMEN["single"] / WOMEN["total"]))

    error = error_of(run("smam", data))

    assert error.code == code
    assert "sample_size" in error.message


@pytest.mark.parametrize(
    ("column", "cell"),
    [("sample_size", np.nan), ("sample_size", 0), ("design_effect", -1), ("design_effect", "two")],
)
def test_a_bad_design_is_refused_at_its_cell_and_sinks_no_other_group(column, cell):
    data = PANAMA.assign(sample_size=500, design_effect=1.5).astype({column: object})
    row = WOMEN.index[3]
    data.loc[row, column] = cell

    result = run("smam", data, ["sex"])

    assert f"row {row}, column “{column}”" in error_of(result).message
    assert result.summary["sex"].tolist() == ["male"]


@pytest.mark.parametrize(("method", "data"), [("life-table", AUSTRIA), ("coale-mcneil", WOMEN)])
def test_analytic_errors_say_that_they_ignore_the_design(method, data):
    def warned(data, **options):
        return "design_not_used" in warnings_of(run(method, data, replicates=None, **options))

    assert warned(data.assign(sample_size=50))
    assert warned(data, design_effect=2)
    assert not warned(data)


def test_the_order_of_the_grouping_columns_does_not_change_the_limits():
    data = pd.concat([PANAMA.assign(area="North"), PANAMA.assign(area="South")])

    one, other = (run("smam", data, by).summary for by in (["area", "sex"], ["sex", "area"]))

    alone = summary_of(run("smam", data, where={"sex": "female", "area": "South"}))
    for summary in (one, other):
        row = summary.query("area == 'South' and sex == 'female'")
        assert row["smam_lower"].item() == approx(alone["smam_lower"], rel=1e-12)


@pytest.mark.parametrize("codes", [(1, 2), ("01", "02"), ("01", "x")])
def test_keeping_rows_by_a_column_of_codes_does_not_change_the_limits(codes):
    data = pd.concat([WOMEN.assign(area=f"A{code}", region=code) for code in codes])
    whole = run("smam", data, ["area"]).summary

    for row, code in enumerate(codes):
        kept = summary_of(run("smam", data, ["area"], {"region": code}))
        assert kept["smam_lower"] == approx(whole["smam_lower"][row], rel=1e-12)


def test_a_table_with_limits_feeds_the_next_method_as_one_without():
    incidence = get_method("disability-incidence").example
    inputs = {role: fixture(path) for role, path in incidence.inputs.items()}

    def eventual(replicates):
        options = {**incidence.options, "replicates": replicates}
        rates = methods.run("disability-incidence", inputs, options, where={"sex": "male"})
        life = run("life-table", AUSTRIA, sex="male", replicates=replicates)
        tables = {"data": rates.tables["incidence"], "life_table": life.tables["life_table"]}
        result = methods.run("multiple-decrement", tables, {"kind": "rates"})
        return summary_of(result), warnings_of(result)

    assert eventual(100) == eventual(None)


def test_a_state_called_lower_is_never_taken_for_a_limit():
    data = table("age,lower_to_lower,lower_to_dead / 60+,8000,2000")
    options = {"kind": "counts", "years_between": 1}

    plain = run("multistate", data, replicates=None, **options)

    assert plain.quantity("summary", "ex_lower")[1] == {"state": "lower"}
    assert limits_kind(plain) is None
    assert error_of(run("multistate", data, **options)).code == "limits_name_taken"


def test_the_result_says_which_kind_its_limits_are():
    analytic = run("life-table", AUSTRIA, replicates=None, confidence=0.9)
    resampled = run("smam", PANAMA, ["sex"], seed=12345)

    assert [limits_kind(analytic, key) for key in ("e0", "e60")] == ["analytic", None]
    assert describe_limits(analytic, ENGLISH).startswith("The 90% limits are analytic")
    assert describe_limits(run("smam", WOMEN, replicates=None), ENGLISH) == ""
    words = describe_limits(resampled, ENGLISH)
    for phrase in ("95% limits", "1,000 replicates", "seed 12345", "0 of 2,000", "sampling error"):
        assert phrase in words


def many_areas(count, replicates):
    data = pd.concat([AUSTRIA.assign(area=area) for area in range(count)])
    options = {"sex": "male", "replicates": replicates}
    return Plan(get_method("life-table"), {"data": Source(data)}, options, ["area"])


def test_progress_is_told_between_replicates_and_can_stop_them():
    told = []

    def progress(done, total):
        told.append((done, total))
        if done >= 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        execute(many_areas(10, 1000), progress)

    assert told == [(0, 10), (2, 10), (4, 10)]


def test_memory_does_not_grow_with_the_replicates_of_more_groups():
    def peak(count):
        plan = many_areas(count, 1000)
        tracemalloc.start()
        execute(plan)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(40) < 1.2 * peak(4)
