"""What every registered method promises. A new method is tested here without being named."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import methods
from demoweb.languages import get_language
from demoweb.pipeline.storing import load_evidence, store_evidence
from demoweb.presenting.account import Account
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import FORMATS, export
from methods.core.engine import execute, join_results
from methods.core.language import LANGUAGES
from methods.core.outputs import find_quantity
from methods.core.planning import Plan
from methods.core.registry import catalogue
from methods.core.resampling.declaration import UNDECLARED
from methods.core.tidy import Source
from tests.tables import fixture

pytestmark = pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
COPY = "copy_id"


def example_inputs(method):
    return {role: fixture(path) for role, path in method.example.inputs.items()}


def run(method, inputs, by=()):
    return methods.run(method.id, inputs, method.example.options, [*by, *method.example.by])


def frames(result):
    return {"summary": result.summary, **result.tables}


def copies(method, count):
    """The example as several populations. Each has slightly other figures in its first input."""
    stacked = {}
    for role, frame in example_inputs(method).items():
        parts = []
        for number in range(count):
            part = frame.copy()
            if not stacked:
                part[measures(method, role, frame)[-1]] *= 1 - 0.002 * number
            parts.append(part.assign(**{COPY: str(number)}))
        stacked[role] = pd.concat(parts, ignore_index=True)
    return stacked


def measures(method, role, frame):
    labels = {*method.inputs[role].keys_among(frame), *method.example.by, "year", "n"}
    return [name for name in frame.select_dtypes("number") if name not in labels]


def assert_same_figures(result, expected):
    assert frames(result).keys() == frames(expected).keys()
    for name, frame in frames(result).items():
        pd.testing.assert_frame_equal(frame, frames(expected)[name], rtol=1e-9, atol=1e-12)


def part_of(frame, copy):
    return frame[frame[COPY] == copy].drop(columns=COPY).reset_index(drop=True)


def test_its_example_runs_and_has_an_answer(method):
    result = run(method, example_inputs(method))

    assert result.errors.empty
    for code in LANGUAGES:
        wording = Wording(result, get_language(code))
        account = Account(wording, 0)
        assert account.answer.sentence
        assert account.answer.figures
        assert account.steps
        assert account.tables
        assert draw_charts(wording, 0)


def test_every_output_is_declared_and_labelled(method):
    result = run(method, example_inputs(method))

    declared = {"summary": method.summary, **{n: t.columns for n, t in method.tables.items()}}
    for name, block in {"summary": result.figures, **result.blocks}.items():
        for key in block.columns:
            found = find_quantity(declared[name], key)
            assert found, f"{name}.{key} is not declared"
            assert found[0].label


def test_its_declaration_is_whole(method):
    assert method.citations
    assert method.assumptions
    assert method.example.source
    assert all(option.label for option in method.declared_options.values())
    for chart in method.charts:
        columns = method.tables[chart.table].columns
        named = [s.y for s in chart.series if isinstance(s.y, str)]
        named += [key for series in chart.series for key in series.limits or ()]
        for key in filter(None, [chart.x, chart.split, chart.panels, chart.first, *named]):
            assert find_quantity(columns, key), f"{chart.title} draws the undeclared {key}"


def test_a_batch_equals_its_groups_run_one_by_one(method):
    inputs = copies(method, 3)

    together = run(method, inputs, [COPY])

    assert together.errors.empty
    for copy in "012":
        alone = run(method, {role: part_of(frame, copy) for role, frame in inputs.items()})
        for name, frame in frames(together).items():
            pd.testing.assert_frame_equal(
                part_of(frame, copy), frames(alone)[name], rtol=1e-9, atol=1e-12
            )
        assert part_of(together.warnings, copy)["code"].tolist() == alone.warnings["code"].tolist()


def test_stored_parts_join_to_the_unsplit_result(method):
    inputs = copies(method, 3)
    role, frame = next(iter(inputs.items()))
    column = measures(method, role, frame)[-1]
    frame[column] = frame[column].mask(frame[COPY] == "0", -1)
    sources = {role: Source(frame) for role, frame in inputs.items()}
    plan = Plan(method, sources, method.example.options, [COPY, *method.example.by])
    ranges = [range(2, len(plan.groups)), range(1), range(1, 2)]

    parts = [stored(execute(plan, groups=each)) for each in ranges]

    joined, whole = join_results(parts), stored(execute(plan))
    assert_same_figures(joined, whole)
    assert whole.group_errors
    for name in ("options", "groups", "group_warnings", "group_errors"):
        assert getattr(joined, name) == getattr(whole, name)
    with pytest.raises(ValueError, match="exactly once"):
        join_results(parts[1:])


def stored(result):
    return load_evidence(io.BytesIO(store_evidence(Evidence(result, [], "0")))).result


def test_the_order_of_rows_does_not_matter(method):
    inputs = copies(method, 2)
    shuffled = {role: frame.sample(frac=1, random_state=7) for role, frame in inputs.items()}

    assert_same_figures(run(method, shuffled, [COPY]), run(method, inputs, [COPY]))


@pytest.mark.parametrize("bad_cell", [-1, "twelve"])
def test_a_bad_group_leaves_the_others_alone(method, bad_cell):
    inputs = copies(method, 3)
    sound = run(method, inputs, [COPY])
    role, frame = next(iter(inputs.items()))
    column = measures(method, role, frame)[-1]
    frame[column] = frame[column].astype(object).mask(frame[COPY] == "1", bad_cell)

    result = run(method, inputs, [COPY])

    assert set(result.errors[COPY]) == {"1"}
    assert f"column “{column}”" in result.errors["message"][0]
    for name, figures in frames(result).items():
        assert set(figures[COPY]) == {"0", "2"}
        for copy in "02":
            pd.testing.assert_frame_equal(
                part_of(figures, copy), part_of(frames(sound)[name], copy)
            )


def test_damaged_tables_give_figures_or_a_message_and_never_a_crash(method):
    random = np.random.default_rng(1)
    for _ in range(40):
        inputs = example_inputs(method)
        role = random.choice(list(inputs))
        inputs[role] = damaged(inputs[role], measures(method, role, inputs[role]), random)
        try:
            result = run(method, inputs)
        except methods.Refusal as refusal:
            messages = [str(refusal)]
        else:
            messages = [*result.errors["message"], *result.warnings["message"]]
            document = json.loads(export(Evidence(result, [], "0"), "json", get_language("en")))
            assert all(("error" in each) != ("summary" in each) for each in document["results"])
            for group in set(range(len(result.groups))) - result.group_errors.keys():
                wording = Wording(result, get_language("en"))
                assert Account(wording, group).tables
                json.dumps(draw_charts(wording, group), allow_nan=False)
        assert not any("{" in message for message in messages)


def damaged(frame, columns, random):
    frame = frame.astype(dict.fromkeys(columns, float))
    row, column = random.integers(len(frame)), random.choice(columns)
    match random.integers(6):
        case 0:
            return frame.iloc[: row + 1]
        case 1:
            return frame.iloc[row:]
        case 2:
            return frame.drop(frame.index[row])
        case 3:
            return frame.assign(**{column: random.choice([0, 1, np.nan])})
    frame.loc[frame.index[row], column] = random.choice([0, 1, np.nan, 1e-300, 1e12, 1e300])
    return frame


def test_its_result_is_stored_whole_and_exported_in_every_format(method):
    evidence = Evidence(run(method, example_inputs(method)), [], "0")

    loaded = load_evidence(io.BytesIO(store_evidence(evidence)))

    assert_same_figures(loaded.result, evidence.result)
    english = get_language("en")
    assert export(loaded, "json", english) == export(evidence, "json", english)
    assert all(export(loaded, name, english) for name in FORMATS)


def test_a_method_has_intervals_or_its_own_reason_for_none(method):
    assert method.intervals is not UNDECLARED
