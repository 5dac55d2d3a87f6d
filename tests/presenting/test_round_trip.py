"""A downloaded life table uploads again unchanged."""

import codecs

import numpy as np
import pandas as pd
import pytest

from demoweb.languages import get_language
from demoweb.pipeline.running import Request, make_plan, run_plan
from demoweb.pipeline.supplied import from_bytes
from demoweb.presenting.formats import Export
from demoweb.reading import Recipe
from methods.core.language import LANGUAGES
from tests.presenting.formula_cases import DEATHS, both
from tests.tables import changed

SEXES = both("sex", DEATHS, changed(DEATHS, "5-9", deaths=0), ["male", "female"])
AREAS = both("area", SEXES, SEXES.assign(deaths=SEXES["deaths"] * 2), ["=1+1", "007"])
SHAPES = {"alone": (DEATHS, []), "groups": (AREAS, ["area", "sex"])}


def computed(content, by, **options):
    supplied = [from_bytes("data", "table", content, Recipe())]
    plan = make_plan(Request("life-table", options, by), supplied)
    return plan, run_plan(plan, supplied)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("name", "table"), [("csv", "life_table"), ("xlsx", "life_table"), ("xlsx", None)]
)
def test_a_life_table_uploads_again_unchanged(name, table, shape, language):
    data, by = SHAPES[shape]
    plan, evidence = computed(data.to_csv(index=False).encode(), by)
    content = Export(evidence, name, get_language(language), table, plan=plan).write()
    content = codecs.BOM_UTF8 + content if name == "csv" and by else content
    original = evidence.result.tables["life_table"]

    uploaded = from_bytes("data", "table", content, Recipe()).source.frame
    again = computed(content, by)[1].result

    assert evidence.result.group_warnings
    figures = [key for key in original if key not in (*by, "age", "n")]
    np.testing.assert_allclose(uploaded[figures], original[figures], rtol=1e-14)
    assert set(uploaded) <= set(original)
    assert (again.groups, again.group_errors) == (evidence.result.groups, {})
    kept = [*by, "age", "n", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"]
    pd.testing.assert_frame_equal(again.tables["life_table"][kept], original[kept], rtol=1e-9)
