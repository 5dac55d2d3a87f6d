"""Small cells in every method. The tables with small counts are synthetic."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import methods
from demoweb.languages import get_language
from demoweb.pipeline.examples import run_example
from demoweb.presenting.account import Account
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import Export, export
from demoweb.presenting.small_cells import blank_small_cells, count_small_cells
from demoweb.presenting.small_cells_quoted import IN_NOTES
from demoweb.presenting.workbook.working import HAS_SMALL_CELLS
from demoweb.tabulating import table as _tabulating  # noqa: F401  (it declares notes)
from methods.core.disclosure import DETAILS
from methods.core.engine import execute
from methods.core.language import fields_of
from methods.core.outputs import find_quantity
from methods.core.problems import PROBLEMS, Finding
from methods.core.registry import catalogue
from tests.presenting.formula_cases import (
    CASES,
    DEATHS,
    MOTHERS,
    both,
    children,
    example,
    life_table,
)
from tests.presenting.test_formulas import planned
from tests.tables import changed, fixture, table
from tests.workbooks import opened

ENGLISH = get_language("en")
every_method = pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
BIRTHS = table("age,births,population / 15-19,2,400 / 20-24,30,380 / 25-29,3,350 / 30-34,0,300")
TRACER = 1.7318
"""A small count that no figure has by chance."""


def run(method, data, by=(), **options):
    return Evidence(methods.run(method, {"data": data}, options, by), [], "0")


def blanked(evidence, minimum=3):
    return blank_small_cells(evidence, minimum).result


def missing(frame):
    return {(row, key) for key in frame for row in frame.index[frame[key].isna()]}


def test_a_small_count_goes_with_its_rate_and_its_total():
    evidence = run(
        "mean-age-childbearing",
        both("area", BIRTHS, changed(BIRTHS, "15-19", births=9), "ab"),
        ["area"],
    )

    result = blanked(evidence)

    assert [count_small_cells(evidence, least) for least in (0, 1, 2, 3, 4)] == [0, 0, 0, 1, 3]
    assert missing(result.tables["working"]) == {(0, "births"), (0, "rate")}
    assert missing(result.summary) == {(0, "births")}
    assert result.warnings[["area", "code"]].to_numpy().tolist() == [["a", "small_cells_blanked"]]
    assert "no full disclosure control" in Account(Wording(result, ENGLISH), 0).cautions[0]
    assert evidence.result.tables["working"]["births"][0] == 2


def test_resampled_limits_go_with_their_figure():
    data = table("age,population,ill / 0-39,500,1 / 40+,400,1")
    evidence = run("disability-prevalence", data, replicates=100, seed=1)

    result = blanked(evidence)

    assert evidence.result.summary.filter(regex="^crude_(low|upp)").notna().all(axis=None)
    for frame in (result.summary, *result.tables.values()):
        assert frame.filter(regex="^(cases|crude|standardised|prevalence)").isna().all(axis=None)


def test_only_the_state_with_few_cases_or_few_others_is_blanked():
    data = table("age,population,rare,common,usual / 0-39,500,1,50,499 / 40+,400,1,90,400")

    result = blanked(run("disability-prevalence", data, states=["common", "rare", "usual"]))

    assert result.tables["totals"]["cases"].fillna(-1).tolist() == [140, -1, -1]
    assert result.summary["cases"][0] == 140


def test_the_dead_that_a_proportion_and_its_reports_give_back_are_counted():
    data = example("orphanhood")
    few, enough = (changed(data, data["age"].iloc[1], alive=997, dead=dead) for dead in (2, 3))
    options = catalogue()["orphanhood"].example.options
    others = {r: fixture(p) for r, p in catalogue()["orphanhood"].example.inputs.items()}
    few, enough = (
        Evidence(
            methods.run(
                "orphanhood", others | {"data": own}, options, catalogue()["orphanhood"].example.by
            ),
            [],
            "0",
        )
        for own in (few, enough)
    )

    working = blanked(few).tables["working"]

    assert count_small_cells(few, 3) - count_small_cells(enough, 3) == 1
    assert working.loc[1, ["reports", "proportion_alive"]].isna().all()
    assert count_small_cells(enough, 3) == 0


@pytest.mark.parametrize("seed", range(8))
def test_no_margin_or_percentage_of_households_gives_a_blanked_cell_back(seed):
    """Whatever is left must be the same whether the small cells hold 1 or 2."""
    random = np.random.default_rng(seed)
    cells = [(size, some) for size in range(1, 7) for some in range(min(size, 3) + 1)]
    data = pd.DataFrame(cells, columns=["size", "disabled"]).astype(str)
    counts = random.integers(3, 90, len(data))
    small = random.choice(len(data), random.integers(1, 4), replace=False)
    one, two = (
        run(
            "household-indicators",
            data.assign(households=np.where(data.index.isin(small), n, counts)),
        )
        for n in (1, 2)
    )

    assert count_small_cells(one, 3) == len(small)
    assert export(blank_small_cells(one, 3), "json", ENGLISH) == export(
        blank_small_cells(two, 3), "json", ENGLISH
    )
    kept = blanked(one).tables["households"].query("size != 'total' and disabled != 'total'")
    assert kept["households"].isna().sum() == len(small)


def test_a_sex_and_age_cell_takes_its_ratios_and_the_quoted_total_along():
    ages = [f"{age}-{age + 4}" for age in range(0, 75, 5)]
    data = pd.DataFrame({"age": ages, "male": range(40, 25, -1), "female": range(45, 30, -1)})
    one, two = (blanked(run("age-sex-accuracy", changed(data, "50-54", male=n))) for n in (1, 2))

    pd.testing.assert_frame_equal(one.tables["ratios"], two.tables["ratios"])
    assert one.tables["ratios"]["male"].isna().sum() == 1
    assert np.isnan(one.summary["population"][0])
    assert "rests on – persons" in " ".join(one.warnings["message"])


def test_counts_quoted_in_errors_and_notes_are_blanked():
    result = run("disability-onset", table("age,population,ill / 0-79,2,40 / 80+,50,9")).result
    notes = [
        Finding("cell_corrected", {"cell": "B2", "old": "20", "new": "2"}),
        Finding("total_disagrees", {"total": 900, "parts": 800}),
    ]
    origin = Origin("data", "x.csv", "0", {"cells": {"B2": "2", "B3": "50"}}, notes=notes)
    evidence = Evidence(result, [origin], "0")

    document = json.loads(Export(evidence, "json", ENGLISH).write(3))

    assert count_small_cells(evidence, 3) == 2
    assert "– persons are more than the – who" in document["results"][0]["error"]["message"]
    [given] = document["inputs"]
    assert given["recipe"]["cells"] == {"B2": None, "B3": "50"}
    assert "from “–” to “–”" in given["notes"][0]["message"]
    assert "900" in given["notes"][1]["message"]


@pytest.mark.parametrize(
    ("case", "count"),
    [
        (life_table(changed(DEATHS, "5-9", deaths=2)), 1),
        (CASES["totals"]._replace(options={"start_age": 10, "consensual_union": "single"}), 0),
        (CASES["statuses"], 1),
        (
            children(
                changed(
                    MOTHERS.assign(children_surviving=MOTHERS["children_born"] * 0.9).drop(
                        columns="children_dead"
                    ),
                    "15-19",
                    children_surviving=559,
                )
            ),
            1,
        ),
        (
            children(
                MOTHERS.iloc[:, :4].assign(
                    women=1, children_born=np.arange(1, 10) / 2, children_dead=0.1
                )
            ),
            0,
        ),
        (life_table(CASES["survivors"].inputs["data"].assign(lx=lambda own: own["lx"] / 1e5)), 0),
    ],
    ids=["deaths", "unused column", "widowed", "dead by difference", "averages", "radix of 1"],
)
def test_a_workbook_loses_its_formulas_with_their_small_inputs(case, count):
    plan = planned(case)
    workbook = Export(Evidence(execute(plan), [], "0"), "xlsx", ENGLISH, plan=plan)

    book = opened(workbook.write(3))

    assert workbook.count_small_cells(3) == count
    assert ("Formulas" in book.sheetnames) == (not count)
    assert (HAS_SMALL_CELLS in [cell.value for cell in book["About this result"]["B"]]) == bool(
        count
    )


def numbers_in(evidence):
    result = evidence.result
    blocks = [result.figures, result.details, *result.blocks.values()]
    columns = [c for block in blocks for c in block.columns.values() if c.dtype.kind == "f"]
    quoted = re.findall(
        r"\d+\.\d+", " ".join([*result.warnings["message"], *result.errors["message"]])
    )
    return np.concatenate([*columns, np.array(quoted, dtype=float)])


@every_method
def test_no_input_count_that_shows_in_a_result_outlives_blanking(method):
    """A new method that shows a count without declaring it fails here."""
    for role, path in method.example.inputs.items():
        spec, frame = method.inputs[role], fixture(path)
        counts = [c.name for c in spec.columns if c.count and c.name not in ("lx", "Lx", "Tx")]
        if spec.others and "population" in frame:
            counts += spec.undeclared([*frame.select_dtypes("number")])
        for column in (name for name in counts if name in frame):
            for rows in (frame.index == frame.index[len(frame) // 2], slice(None)):
                inputs = {name: fixture(own) for name, own in method.example.inputs.items()}
                inputs[role] = frame.astype({column: float})
                inputs[role].loc[rows, column] = TRACER
                try:
                    result = methods.run(
                        method.id, inputs, method.example.options, method.example.by
                    )
                except methods.Refusal:
                    continue
                evidence = Evidence(result, [], "0")

                shown = np.isclose(numbers_in(evidence), TRACER, rtol=1e-9).any()

                assert count_small_cells(evidence, 3) or not shown, column
                left = numbers_in(blank_small_cells(evidence, 3))
                assert not np.isclose(left, TRACER, rtol=1e-9).any(), column


@pytest.mark.parametrize("method_id", [m.id for m in catalogue().values() if m.shown_counts])
def test_a_result_without_any_of_its_counts_is_still_shown_and_exported(method_id):
    method = catalogue()[method_id]
    evidence = run_example(method)

    bare = blank_small_cells(evidence, 10**12)

    assert count_small_cells(evidence, 10**12) > 0
    assert count_small_cells(bare, 10**12) == 0
    json.dumps(draw_charts(Wording(bare.result, ENGLISH), 0), allow_nan=False)
    for name in ("text", "json", "csv"):
        assert b"were blanked" in export(bare, name, ENGLISH)
    assert "small_cells_blanked" in str([*opened(export(bare, "xlsx", ENGLISH))["Warnings"].values])
    declared = {"summary": method.summary, **{n: t.columns for n, t in method.tables.items()}}
    for shown in method.shown_counts:
        named = [(shown.table, key) for key in shown.beside]
        named += [(link.table, key) for link in shown.linked for key in link.columns]
        assert all(name == DETAILS or find_quantity(declared[name], key) for name, key in named)


def test_what_is_declared_of_a_message_is_in_it():
    for code, problem in PROBLEMS.items():
        assert {*problem.counts, *problem.shares} <= fields_of(problem.message), code
    for code, names in IN_NOTES.items():
        assert set(names) <= fields_of(PROBLEMS[code].message), code


def test_marriages_by_age_are_counts_but_proportions_married_are_not():
    counts = [2, 9, 30, 52, 60, 51, 38, 27, 18, 12, 8, 5, 4, 3, 1]
    data = pd.DataFrame(
        {"age": "40", "age_at_marriage": [*map(str, range(15, 30))], "count": counts}
    )
    evidence = run("coale-mcneil", data, sample="ever_married")

    result = blanked(evidence)

    fit = result.tables["fit"]
    assert count_small_cells(evidence, 3) == 2
    assert fit["age"][fit["observed"].isna()].tolist() == [15, 29]
    assert fit["observed_ever_married"].isna().all()
    assert np.isnan(result.summary["sample_size"][0])
    assert count_small_cells(run_example(catalogue()["coale-mcneil"]), 3) == 0


def test_a_digit_with_one_person_takes_the_shares_along():
    ages = np.arange(100)
    persons = np.where(ages % 10 == 0, ages == 10, 50)
    data = pd.DataFrame({"age": ages.astype(str), "population": persons})

    digits = blanked(run("age-heaping", data)).tables["digits"]

    assert digits["myers_blended"].isna().tolist() == [True] + [False] * 9
    assert digits["myers_percent"].isna().all()
