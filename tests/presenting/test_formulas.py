"""Live formulas, recalculated by LibreOffice from changed inputs, against the library."""

import math
import shutil
import subprocess

import numpy as np
import openpyxl
import pytest
from pytest import approx

from demoweb.languages import get_language
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import Export
from demoweb.presenting.workbook.layout import Look
from demoweb.presenting.workbook.terms import DASH, term
from demoweb.presenting.workbook.working import DISAGREES, figure_at, work_out
from demoweb.presenting.workbook.working.desk import OPTIONS
from methods.core.engine import execute
from methods.core.planning import Plan
from methods.core.registry import get_method
from methods.core.tidy import Source
from tests.presenting.formula_cases import CASES, DEATHS, both, life_table
from tests.tables import changed
from tests.workbooks import opened

ENGLISH = get_language("en")
SOFFICE = shutil.which("soffice")
ANSWERS = {"ex", "dfle", "onset_age", "smam", "q0_5"}


def planned(case, by=()):
    sources = {role: Source(frame) for role, frame in case.inputs.items()}
    return Plan(get_method(case.method), sources, case.options, by)


def workbook_of(case, language=ENGLISH):
    plan = planned(case)
    result = execute(plan)
    assert not result.group_errors, result.errors["message"][0]
    working = work_out(Wording(result, language), plan, 0)
    assert working.sheets, working.left_out
    return working.sheets[0], Export(Evidence(result, [], "0"), "xlsx", language, plan=plan).write()


def claims(sheet):
    return {at: c for at, c in sheet.cells.items() if c.place and c.look is Look.FORMULA}


def assert_agrees(sheet, cells, result):
    assert {cell.place.column for cell in claims(sheet).values()} & ANSWERS
    for (row, column), cell in claims(sheet).items():
        expected, found = figure_at(result, 0, cell.place), cells.cell(row + 1, column + 1).value
        wanted = DASH if math.isnan(expected) else approx(expected, rel=1e-9, abs=1e-10)
        assert found == wanted, cell.place


def change_inputs(case, sheet, cells, random):
    """Lower every input cell by up to 0.1%, in the workbook and in the request alike."""
    inputs = {role: frame.astype(object) for role, frame in case.inputs.items()}
    options = dict(case.options)
    for (row, column), cell in sheet.cells.items():
        if cell.look is not Look.INPUT or math.isnan(cell.value):
            continue
        place, value = cell.place, cell.value * random.uniform(0.999, 0.9999)
        cells.cell(row + 1, column + 1).value = value
        if "position" in place.labels:
            kept = options.get(place.column, [])[: place.labels["position"]]
            options[place.column] = [*kept, value]
        elif place.table == OPTIONS:
            options[place.column] = value
        else:
            frame = inputs[place.table]
            rows = np.all([frame[key] == label for key, label in place.labels.items()], axis=0)
            assert rows.sum() == 1
            frame.loc[rows, place.column] = value
            if place.column in ("women", "parity_not_stated") and "sex" in frame:
                frame.loc[frame["age"] == place.labels["age"], place.column] = value
    for cell in sheet.cells.values():
        if cell.look is Look.ITERATED:
            age = inputs["data"]["age"].str.extract(r"(\d+)")[0].astype(int)
            inputs["data"].loc[age == cell.place.labels["age"], "ax"] = cell.value
    return case._replace(inputs=inputs, options=options)


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """openpyxl drops the cached values, so every figure is LibreOffice's own."""
    folder, random, found = tmp_path_factory.mktemp("formulas"), np.random.default_rng(7), {}
    for number, (name, case) in enumerate(CASES.items()):
        sheet, content = workbook_of(case, get_language("es" if number % 2 else "en"))
        book = opened(content)
        found[name] = sheet, change_inputs(case, sheet, book[sheet.name], random)
        book.save(folder / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    files = sorted(folder.glob("*.xlsx"))
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=900)
    return {name: (*own, folder / "out" / f"{name}.xlsx") for name, own in found.items()}


@pytest.mark.skipif(SOFFICE is None, reason="needs LibreOffice")
@pytest.mark.parametrize("name", CASES)
def test_recalculated_formulas_match_the_library_on_the_changed_inputs(recalculated, name):
    sheet, case, path = recalculated[name]
    result = execute(planned(case))

    cells = openpyxl.load_workbook(path, data_only=True)[sheet.name]

    assert not result.group_errors, result.errors["message"][0]
    assert_agrees(sheet, cells, result)
    assert not [c.coordinate for row in cells.iter_rows() for c in row if c.data_type == "e"]
    moved = [
        c for c in claims(sheet).values() if abs(c.value - figure_at(result, 0, c.place)) > 1e-7
    ]
    assert moved or name == "no-onset"


@pytest.mark.parametrize("name", ["deaths", "survey", "onset", "two-dates", "beyond-the-model"])
def test_formulas_hold_their_values_for_readers_that_do_not_calculate(name):
    sheet, content = workbook_of(CASES[name])

    assert_agrees(sheet, opened(content, data_only=True)[sheet.name], execute(planned(CASES[name])))
    cells = opened(content)[sheet.name]
    assert {cells.cell(row + 1, column + 1).data_type for row, column in claims(sheet)} == {"f"}


def test_iterated_factors_are_marked_values():
    sheet, content = workbook_of(CASES["probabilities"])

    marked = {at: cell for at, cell in sheet.cells.items() if cell.look is Look.ITERATED}

    assert [cell.place.labels["age"] for cell in marked.values()] == [*range(15, 85, 5)]
    cells = opened(content)[sheet.name]
    assert {cells.cell(r + 1, c + 1).fill.fgColor.rgb for r, c in marked} == {"FFFCD5B4"}
    assert "Orange cells were found by iteration" in cells["A4"].value


def test_formulas_that_would_miss_the_runs_figures_are_left_out():
    result = execute(planned(CASES["deaths"]))
    other = planned(life_table(changed(DEATHS, "50-54", deaths=1500), sex="male"))

    book = opened(Export(Evidence(result, [], "0"), "xlsx", ENGLISH, plan=other).write())

    assert "Formulas" not in book.sheetnames
    assert DISAGREES in [cell.value for cell in book["About this result"]["B"]]


def test_the_formulas_are_those_of_the_chosen_group():
    data = both("area", DEATHS, changed(DEATHS, "0", deaths=777), ["a", "b"])
    plan = planned(life_table(data), ["area"])
    evidence = Evidence(execute(plan), [], "0")

    first, second = (
        [
            *opened(Export(evidence, "xlsx", ENGLISH, group=group, plan=plan).write())[
                "Formulas"
            ].values
        ]
        for group in (None, 1)
    )

    assert (first[0][0], second[0][0]) == ("Life table · a", "Life table · b")
    assert ("0", 419) in [row[:2] for row in first]
    assert ("0", 777) in [row[:2] for row in second]


def test_terms_keep_their_brackets():
    a, b = term(2), term(3)

    formulas = [a - (b - 1), a / (b * 2), (-a) ** 2, -(a**2), (a + b) * -1, a * 1e-12]

    assert [f.text for f in formulas] == [
        "2-(3-1)",
        "2/(3*2)",
        "(-2)^2",
        "-(2^2)",
        "(2+3)*(-1)",
        "2*1E-12",
    ]
    assert [f.value for f in formulas] == approx([0, 1 / 3, 4, -4, -5, 2e-12])
