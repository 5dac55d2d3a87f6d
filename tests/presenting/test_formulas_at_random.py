"""Whatever the library computes, the formulas reach too. Tables and options are drawn at random."""

import numpy as np
import pytest

import methods
from demoweb.presenting.figures import Wording
from demoweb.presenting.workbook.working import BUILDERS, work_out
from methods.core.engine import execute
from methods.core.registry import get_method
from tests.presenting.formula_cases import CASES
from tests.presenting.test_formulas import ENGLISH, planned

DRAWS = 60


def drawn(method_id, random):
    """One case's tables, with a fault, under options from other cases and from the choices."""
    cases = [case for case in CASES.values() if case.method == method_id]
    case, other = (cases[index] for index in random.integers(len(cases), size=2))
    options = case.options | {k: v for k, v in other.options.items() if random.random() < 0.4}
    for name, option in get_method(method_id).declared_options.items():
        if option.choices and not option.many and random.random() < 0.2:
            options[name] = [*option.choices][random.integers(len(option.choices))]
    if "design_effect" in get_method(method_id).declared_options and random.random() < 0.3:
        options["design_effect"] = 2
    role = random.choice([*case.inputs])
    frame = case.inputs[role].reset_index(drop=True).infer_objects()
    row, column = random.integers(len(frame)), random.choice(frame.select_dtypes("number").columns)
    frame = frame.astype({column: float})
    match random.integers(6):
        case 0:
            frame = frame.iloc[row:]
        case 1:
            frame = frame.iloc[: row + 1]
        case 2:
            frame[column] *= random.uniform(0, 2)
        case 3:
            frame[column] = random.choice([0, np.nan])
        case _:
            frame.loc[row, column] *= random.choice([0, np.nan, 0.01, 3, 30])
    return case._replace(inputs=case.inputs | {role: frame}, options=options)


@pytest.mark.parametrize("method_id", BUILDERS)
def test_the_formulas_reach_the_librarys_figures(method_id):
    random, computed = np.random.default_rng(3), 0
    for _ in range(DRAWS):
        case = drawn(method_id, random)
        try:
            plan = planned(case)
        except methods.Refusal:
            continue
        result = execute(plan)
        if not result.group_errors:
            computed += 1
            assert work_out(Wording(result, ENGLISH), plan, 0).sheets, case
    assert computed > DRAWS / 10
