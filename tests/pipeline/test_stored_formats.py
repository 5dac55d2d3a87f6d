"""A file of each version of the stored formats. They must open for ever: never rewrite one."""

import io
from pathlib import Path

import pytest
from pytest import approx

from demoweb.pipeline import archive
from demoweb.pipeline.stored_result import StoredResult
from demoweb.pipeline.storing import load_evidence, load_table
from methods import Refusal

STORED = Path(__file__).parent / "stored"


def test_a_table_of_version_1():
    """Read from the synthetic `Sexo;Edad;mx / Hombres;60+;0,05 / Mujeres;60+;x`."""
    table = load_table(io.BytesIO((STORED / "table-1.zip").read_bytes()))

    assert table.frame.to_dict("index") == {
        2: {"sex": "male", "age": "60+", "mx": 0.05},
        3: {"sex": "female", "age": "60+", "mx": "x"},
    }
    assert (table.recipe.decimal, table.headings["sex"]) == (",", "Sexo")
    assert table.bad_cells[0].code == "not_a_number"


def test_a_result_of_version_1():
    """`life-table` on that table, by sex."""
    evidence = load_evidence(io.BytesIO((STORED / "result-1.zip").read_bytes()))

    result = evidence.result
    assert result.summary.to_dict("records") == [{"sex": "male", "e60": approx(20)}]
    assert result.tables["life_table"]["Lx"].tolist() == approx([2_000_000])
    assert result.warnings["code"].tolist() == ["low_open_age"]
    assert "row 3, column “mx”: “x” is not a number" in result.errors["message"][0]
    assert evidence.origins[0].name == "rates.csv"


def test_one_group_of_a_result_of_version_1():
    stored = StoredResult(io.BytesIO((STORED / "result-1.zip").read_bytes()))

    assert stored.group(0).result.summary.to_dict("records") == [{"sex": "male", "e60": approx(20)}]
    assert stored.group(1).result.errors["sex"].tolist() == ["female"]


def test_a_result_of_version_2():
    """`life-table` by area on the synthetic rates at 60+: East 0.05, Nation 0.04 and West `x`."""
    stored = StoredResult(io.BytesIO((STORED / "result-2.zip").read_bytes()))

    result = stored.whole().result
    assert result.summary["e60"].tolist() == approx([20, 25])
    assert result.warnings["code"].tolist() == ["sex_not_given", "low_open_age"] * 2
    assert (result.errors["area"].tolist(), result.aggregates) == (["West"], {1})
    assert stored.group(1).result.tables["life_table"]["Lx"].tolist() == approx([2_500_000])


def test_a_later_format_is_refused_and_not_misread():
    content = archive.Writer().close(version=archive.VERSION + 1)

    with pytest.raises(Refusal, match="newer release"):
        load_table(io.BytesIO(content))
