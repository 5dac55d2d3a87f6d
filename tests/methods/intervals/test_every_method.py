"""What every method promises about resampled limits."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import methods
from demoweb.languages import get_language
from demoweb.pipeline.storing import load_evidence, store_evidence
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.formats import export
from demoweb.presenting.limits import explain_intervals
from methods.core.engine import execute, join_results
from methods.core.planning import Plan
from methods.core.registry import catalogue
from methods.core.resampling import replicates
from methods.core.resampling.declaration import Intervals
from methods.core.tidy import Source
from tests.methods.test_contract import (
    COPY,
    assert_same_figures,
    damaged,
    example_inputs,
    frames,
    measures,
    part_of,
)

OFFERING = {m.id: m for m in catalogue().values() if isinstance(m.intervals, Intervals)}
DECLINING = {m.id: m for m in catalogue().values() if m.id not in OFFERING}
ENGLISH = get_language("en")

offering = pytest.mark.parametrize("method", OFFERING.values(), ids=OFFERING)


def counted_inputs(method):
    """The example, with synthetic numbers behind it where it has only rates or proportions."""
    inputs = example_inputs(method)
    data = inputs.get("data")
    if method.id == "survey-life-tables":
        return inputs
    if data is None:
        inputs["life_table"] = inputs["life_table"].assign(deaths=400)
    elif method.id == "multistate":
        moves = [name for name in data if "_to_" in name]
        data[moves] = (data[moves] * 2000).round()
        for state in {name.partition("_to_")[0] for name in moves}:
            data[f"{state}_to_{state}"] = 2000 - data.filter(regex=f"^{state}_to_").sum(axis=1)
    elif method.inputs["data"].declares("institutional") and "population" not in data:
        data["sample_size"] = 2000
    return inputs


def options_of(method, **more):
    counted = {"kind": "counts", "years_between": 1} if method.id == "multistate" else {}
    return {**method.example.options, **counted, "replicates": 100, "seed": 7, **more}


def run(method, inputs, by=(), where=None, **options):
    by = [*by, *method.example.by]
    return methods.run(method.id, inputs, options_of(method, **options), by, where)


def as_copies(inputs):
    return {
        role: pd.concat([frame.assign(**{COPY: copy}) for copy in "012"], ignore_index=True)
        for role, frame in inputs.items()
    }


def limits_of(result):
    return pd.concat(
        [frame.filter(regex="_(lower|upper)$").stack() for frame in frames(result).values()]
    ).dropna()


def test_all_but_three_methods_offer_limits():
    assert set(DECLINING) == {"model-life-table", "logit-life-table", "nuptiality-projection"}


@pytest.mark.parametrize("method", DECLINING.values(), ids=DECLINING)
def test_a_method_without_limits_says_why_when_asked_and_in_its_help(method):
    with pytest.raises(methods.Refusal) as refusal:
        run(method, example_inputs(method))

    assert refusal.value.code == "no_intervals"
    assert method.intervals.reason in str(refusal.value)
    assert method.intervals.reason in explain_intervals(method, ENGLISH)[0]


@offering
def test_it_names_only_declared_figures_and_leaves_no_analytic_limit(method):
    named = {"summary": method.intervals.summary, **method.intervals.tables}
    declared = {"summary": method.summary, **{n: t.columns for n, t in method.tables.items()}}

    assert any(spec.sampling for spec in method.inputs.values())
    for table, keys in named.items():
        assert set(keys) <= set(declared[table])
    for table, frame in frames(run(method, counted_inputs(method), replicates=None)).items():
        analytic = {key.removesuffix("_lower") for key in frame if key.endswith("_lower")}
        assert analytic <= set(named.get(table, ()))


@offering
def test_limits_surround_estimates_that_do_not_change(method):
    inputs = counted_inputs(method)

    plain, result = run(method, inputs, replicates=None), run(method, inputs)

    assert result.errors.empty
    assert not result.summary["replicates_failed"].any()
    assert len(limits_of(result))
    for name, frame in frames(result).items():
        given = frames(plain)[name]
        estimates = [key for key in given if not key.endswith(("_lower", "_upper"))]
        pd.testing.assert_frame_equal(frame[estimates], given[estimates], check_exact=True)
        for key in (key for key in frame if f"{key}_lower" in frame):
            lower, upper = frame[f"{key}_lower"], frame[f"{key}_upper"]
            assert (frame[key].between(lower - 1e-9, upper + 1e-9) | lower.isna()).all()
            assert result.quantity(name, f"{key}_lower")[0].label


@offering
def test_a_seed_gives_the_same_limits_however_the_run_is_arranged(method, monkeypatch):
    inputs = as_copies(counted_inputs(method))
    whole = run(method, inputs, [COPY])
    shuffled = {r: f.sample(frac=1, random_state=3) for r, f in inputs.items()}
    sources = {role: Source(frame) for role, frame in inputs.items()}
    plan = Plan(method, sources, options_of(method), [COPY, *method.example.by])

    order = {name: value for name, value in whole.options.items() if name == "compare_values"}
    assert_same_figures(run(method, shuffled, [COPY], **order), whole)
    filtered = run(method, inputs, where={COPY: "1"})
    for name, frame in frames(filtered).items():
        pd.testing.assert_frame_equal(frame, part_of(frames(whole)[name], "1"), rtol=1e-9)
    monkeypatch.setattr(replicates, "MOST_REPLICATES_AT_ONCE", 60)
    parts = [execute(plan, groups=each) for each in (range(1), range(1, len(plan.groups)))]
    assert_same_figures(join_results(parts), whole)
    assert join_results(parts).warnings.equals(whole.warnings)


@offering
def test_another_seed_or_another_group_has_other_limits(method):
    inputs = as_copies(counted_inputs(method))

    first, other_seed, other_group = (
        limits_of(run(method, inputs, where={COPY: copy}, seed=seed))
        for copy, seed in (("0", 7), ("0", 8), ("1", 7))
    )

    assert not first.equals(other_seed)
    assert not first.equals(other_group)


@offering
def test_a_design_effect_widens_the_limits(method):
    def widths(design_effect):
        result = run(method, counted_inputs(method), design_effect=design_effect, replicates=200)
        pairs = [
            (f, key[:-6]) for f in frames(result).values() for key in f if key[-6:] == "_lower"
        ]
        return np.concatenate([f[f"{key}_upper"] - f[f"{key}_lower"] for f, key in pairs])

    assert np.nanmedian(widths(1) / widths(0.25)) == pytest.approx(2, rel=0.25)


@offering
def test_its_limits_are_stored_and_exported(method):
    evidence = Evidence(run(method, counted_inputs(method)), [], "0")

    loaded = load_evidence(io.BytesIO(store_evidence(evidence)))

    assert_same_figures(loaded.result, evidence.result)
    assert (
        "replicates_failed" in json.loads(export(loaded, "json", ENGLISH))["results"][0]["summary"]
    )


@offering
def test_damaged_tables_give_limits_or_a_message_and_never_a_crash(method):
    random = np.random.default_rng(2)
    for _ in range(15):
        inputs = counted_inputs(method)
        role = random.choice(list(inputs))
        inputs[role] = damaged(inputs[role], measures(method, role, inputs[role]), random)
        try:
            result = run(method, inputs, replicates=20)
        except methods.Refusal as refusal:
            messages = [str(refusal)]
        else:
            messages = [*result.errors["message"], *result.warnings["message"]]
            assert np.isfinite(limits_of(result).astype(float)).all()
        assert not any("{" in message for message in messages)
