"""Spreadsheet formulas that know their own value, which a file must hold beside each of them."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from statistics import NormalDist, linear_regression

COMPARISON, SUM_OF, PRODUCT_OF, POWER_OF, ATOM = range(5)
"""How tightly a term holds together, from the loosest."""
_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (SUM_OF, operator.add),
    "-": (SUM_OF, operator.sub),
    "*": (PRODUCT_OF, operator.mul),
    "/": (PRODUCT_OF, operator.truediv),
    "^": (POWER_OF, math.pow),
    "=": (COMPARISON, operator.eq),
    "<": (COMPARISON, operator.lt),
    "<=": (COMPARISON, operator.le),
    ">": (COMPARISON, operator.gt),
    ">=": (COMPARISON, operator.ge),
}
DASH = "–"


@dataclass(frozen=True, eq=False)
class Term:
    """A formula without its `=`. Where a spreadsheet has an error or a dash, `value` is NaN."""

    text: str
    value: float
    binding: int = ATOM
    empty: bool = False
    """True for an empty cell, which arithmetic takes as 0."""

    def __add__(self, other: "Operand") -> "Term":
        return _join(self, "+", other)

    def __radd__(self, other: float) -> "Term":
        return _join(other, "+", self)

    def __sub__(self, other: "Operand") -> "Term":
        return _join(self, "-", other)

    def __rsub__(self, other: float) -> "Term":
        return _join(other, "-", self)

    def __mul__(self, other: "Operand") -> "Term":
        return _join(self, "*", other)

    def __rmul__(self, other: float) -> "Term":
        return _join(other, "*", self)

    def __truediv__(self, other: "Operand") -> "Term":
        return _join(self, "/", other)

    def __rtruediv__(self, other: float) -> "Term":
        return _join(other, "/", self)

    def __pow__(self, other: float) -> "Term":
        return _join(self, "^", other)

    def __neg__(self) -> "Term":
        return Term(f"-{_held(self, ATOM)}", -self.value, SUM_OF)

    def __lt__(self, other: "Operand") -> "Term":
        return _join(self, "<", other)

    def __le__(self, other: "Operand") -> "Term":
        return _join(self, "<=", other)

    def __gt__(self, other: "Operand") -> "Term":
        return _join(self, ">", other)

    def __ge__(self, other: "Operand") -> "Term":
        return _join(self, ">=", other)

    def equals(self, other: "Operand") -> "Term":
        return _join(self, "=", other)

    def __bool__(self) -> bool:
        raise TypeError("A term's truth belongs in IF, so that it follows the inputs.")


Operand = Term | float
NOT_AVAILABLE = Term("NA()", math.nan)


@dataclass(frozen=True)
class Span:
    """Neighbouring cells of one column."""

    cells: Sequence[Term]

    @property
    def text(self) -> str:
        return f"{self.cells[0].text}:{self.cells[-1].text.rpartition('!')[2]}"

    @property
    def values(self) -> list[float]:
        return [cell.value for cell in self.cells]


def term(operand: Operand) -> Term:
    if isinstance(operand, Term):
        return operand
    text = repr(float(operand)).removesuffix(".0").upper()
    return Term(text, float(operand), SUM_OF if operand < 0 else ATOM)


def added(operands: Iterable[Operand]) -> Term:
    """`a+b+c`, for cells that are not neighbours."""
    return reduce(operator.add, map(term, operands))


def IF(condition: Term, then: Operand, otherwise: Operand) -> Term:
    then, otherwise = term(then), term(otherwise)
    value = then.value if condition.value else otherwise.value
    text = f"IF({condition.text},{then.text},{otherwise.text})"
    return Term(text, math.nan if math.isnan(condition.value) else value)


def given_or(cell: Term, otherwise: Operand) -> Term:
    """An input cell if it is filled in."""
    return IF(ISNUMBER(cell), cell, otherwise)


def ISNUMBER(cell: Term) -> Term:
    return Term(f"ISNUMBER({cell.text})", not (cell.empty or math.isnan(cell.value)))


def INTERCEPT(y: Span, x: Span) -> Term:
    return Term(f"INTERCEPT({y.text},{x.text})", linear_regression(x.values, y.values).intercept)


def or_dash(formula: Term) -> Term:
    """A dash where the figure does not exist."""
    return Term(f'IFERROR({formula.text},"{DASH}")', formula.value)


def AVERAGE(*cells: Term) -> Term:
    """Of the cells that hold no dash."""
    known = [cell.value for cell in cells if not math.isnan(cell.value)]
    text = f"AVERAGE({','.join(cell.text for cell in cells)})"
    return Term(text, sum(known) / len(known) if known else math.nan)


def SUM(span: Span) -> Term:
    return Term(f"SUM({span.text})", sum(span.values))


def SUMPRODUCT(*spans: Span) -> Term:
    rows = zip(*(span.values for span in spans), strict=True)
    return Term(f"SUMPRODUCT({','.join(span.text for span in spans)})", sum(map(math.prod, rows)))


def INDEX(span: Span, row: Term) -> Term:
    value = math.nan if math.isnan(row.value) else span.values[int(row.value) - 1]
    return Term(f"INDEX({span.text},{row.text})", value)


def MATCH(wanted: Term, span: Span, order: int) -> Term:
    """The last row that is not past `wanted`, in a rising (1) or falling (-1) column."""
    row = sum(order * value <= order * wanted.value for value in span.values)
    return Term(f"MATCH({wanted.text},{span.text},{order})", row or math.nan)


def _function(name: str, compute: Callable[..., float]) -> Callable[..., Term]:
    def call(*operands: Operand) -> Term:
        terms = [term(operand) for operand in operands]
        return Term(f"{name}({','.join(each.text for each in terms)})", _value(compute, terms))

    return call


ABS = _function("ABS", abs)
AND = _function("AND", lambda *truths: all(truths))
EXP = _function("EXP", math.exp)
LN = _function("LN", math.log)
MAX = _function("MAX", max)
MIN = _function("MIN", min)
NORMSDIST = _function("NORMSDIST", NormalDist().cdf)
NORMSINV = _function("NORMSINV", NormalDist().inv_cdf)
SQRT = _function("SQRT", math.sqrt)


def _join(left: Operand, sign: str, right: Operand) -> Term:
    binding, compute = _OPERATORS[sign]
    first, second = term(left), term(right)
    text = f"{_held(first, binding)}{sign}{_held(second, binding + 1)}"
    return Term(text, _value(compute, [first, second]), binding)


def _held(part: Term, binding: int) -> str:
    return part.text if part.binding >= binding else f"({part.text})"


def _value(compute: Callable[..., float], terms: Sequence[Term]) -> float:
    values = [each.value for each in terms]
    if any(map(math.isnan, values)):
        return math.nan
    try:
        return float(compute(*values))
    except (ArithmeticError, ValueError):
        return math.nan
