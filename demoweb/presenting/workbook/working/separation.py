"""The separation factors of `life-table` as formulas."""

from collections.abc import Callable

from demoweb.presenting.workbook.layout import Column
from demoweb.presenting.workbook.terms import AND, EXP, IF, LN, MAX, MIN, Operand, Term, term
from methods.core.ages import Ages
from methods.core.coefficients import coefficients
from methods.life_tables.separation import SEX_RATIO_AT_BIRTH, childhood_coefficients


def andreev_kingkade(q0: Term, sex: str) -> Term:
    table = coefficients("methods.life_tables", "andreev_kingkade_a0")

    def factor(sex: str) -> Term:
        pieces = table[table["sex"] == sex][["q_from", "intercept", "slope"]].to_numpy(float)
        (_, *line), *later = pieces.tolist()
        formula = _linear(q0, *line)
        for start, *line in later:
            formula = IF(q0 >= start, _linear(q0, *line), formula)
        return formula

    return _for_sex(sex, factor)


def coale_demeny(factor: str, q0: Term, sex: str, family: str) -> Term:
    def value(sex: str) -> Term:
        row = childhood_coefficients(family, sex)
        linear = _linear(q0, row[f"{factor}_intercept"], row[f"{factor}_slope"])
        return IF(q0 >= 0.1, row[f"{factor}_high"], linear)

    return _for_sex(sex, value)


def greville(mx: Column, closed: Ages, row: int) -> Term:
    """The last closed group takes the slope of the one before it."""
    centre = min(row, len(closed) - 2)
    excess = mx[row]
    if centre >= 1 and (closed.widths[centre - 1 : centre + 2] == 5).all():
        before, after = mx[centre - 1], mx[centre + 1]
        excess = excess - IF(AND(before > 0, after > 0), LN(after / before) / 10, 0)
    return MIN(4, MAX(1, 2.5 - term(25) / 12 * excess))


def constant_hazard(rate: Term, width: Operand) -> Term:
    return 1 / rate - width / (EXP(width * rate) - 1)


def _linear(q0: Term, intercept: float, slope: float) -> Term:
    if not slope:
        return term(intercept)
    return intercept + slope * q0 if slope > 0 else intercept - abs(slope) * q0


def _for_sex(sex: str, value_of: Callable[[str], Term]) -> Term:
    if sex != "both":
        return value_of(sex)
    return (SEX_RATIO_AT_BIRTH * value_of("male") + value_of("female")) / (SEX_RATIO_AT_BIRTH + 1)
