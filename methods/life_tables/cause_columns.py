"""Which columns of a table by cause are causes, of death or of any other exit."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Batch
from methods.core.inputs import PERCENT, STANDARD_ERROR
from methods.core.language import N_
from methods.core.problems import Problem

CAUSE_LOOKS_LIKE_TOTAL = Problem(
    "cause_looks_like_total",
    N_(
        "“{name}” equals the sum of the other causes at every age. If it is their total, "
        "every cause is given half its due: remove the column."
    ),
    beside_headline=True,
)

_ALL = {"total", "totals", "totales", "all", "sum", "suma", "todas", "todos", "overall", "any"}
_OF_WHAT = {
    *("cause", "causes", "death", "deaths", "exit", "exits", "events", "of", "from", "grand"),
    *("causa", "causas", "defunciones", "muertes", "salidas", "de", "las", "los", "por"),
    *("general", "combined", "number", "numero", "rate", "tasa", "mortality", "mortalidad"),
}
_EXPOSURE = re.compile(r"(?:persons?_years|anos_personas?)(?:_.+)?|exposure|exposicion")
_BASE = re.compile(
    r"(?:total_(?:de_)?)?(?:population|poblacion|persons|people|personas)(?:_total)?"
    r"|(?:.+_)?(?:at_risk|en_riesgo)|sample(?:_size)?|muestra|design_effect|percent"
)
LIFE_TABLE_COLUMNS = {"mx", "qx", "px", "ax", "lx", "dx", "Lx", "Tx", "ex"}
_RESTATED = re.compile(
    r"(.+)_(?:percent|rate|share|proportion|tasa|proporcion)"
    r"|(?:rate|share|proportion|tasa|proporcion)_(?:of_|de_)?(.+)"
)


def cause_columns(columns: Sequence[str]) -> list[str]:
    return [
        column
        for column in columns
        if not (
            is_total(name := column.removesuffix(PERCENT))
            or is_exposure(name)
            or _BASE.fullmatch(name.lower())
            or name in LIFE_TABLE_COLUMNS
            or name.endswith(STANDARD_ERROR)
            or restates_another(column, columns)
        )
    ]


def is_total(column: str) -> bool:
    """True of `total_deaths` and `todas_las_causas`, but not of `all_other_causes`."""
    words = set(re.split(r"[\W_]+", column.lower()))
    return bool(words & _ALL) and words <= _ALL | _OF_WHAT


def is_exposure(column: str) -> bool:
    return bool(_EXPOSURE.fullmatch(column.lower()))


def restates_another(column: str, columns: Sequence[str]) -> bool:
    """Whether it gives another column again, as a percentage, a share or a rate."""
    match = _RESTATED.fullmatch(column)
    return match is not None and (match[1] or match[2]) in columns


def warn_of_total(data: Batch, causes: Mapping[str, Floats]) -> None:
    """Point out a total that its name does not give away."""
    if len(causes) > 2:
        each = np.stack(list(causes.values()), axis=1)
        others = each.sum(axis=1, keepdims=True) - each
        is_sum = np.isclose(each, others, rtol=0.01, atol=0).all(axis=-1)
        data.warn(CAUSE_LOOKS_LIKE_TOTAL, is_sum, name=np.array([*map(data.heading, causes)]))
