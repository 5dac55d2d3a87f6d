"""Typed options: declared as the fields of a dataclass, and parsed alike for every door."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import MISSING, dataclass, fields, replace
from enum import Enum, auto
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np

from methods.core.language import N_
from methods.core.problems import Problem, Refusal

UNKNOWN_OPTION = Problem(
    "unknown_option", N_("This method has no option “{option}”. Its options are: {known}.")
)
OPTION_REQUIRED = Problem("option_required", N_("“{label!t}” ({option}) needs a value."))
NOT_A_CHOICE = Problem(
    "option_not_a_choice",
    N_("“{label!t}” ({option}) cannot be “{value}”. Choose one of: {choices}."),
)
WRONG_TYPE = Problem(
    "option_wrong_type", N_("“{label!t}” ({option}) cannot be “{value}”. Give {expected!t}.")
)
OUT_OF_RANGE = Problem(
    "option_out_of_range", N_("“{label!t}” ({option}) is {value}, but must be {side!t} {limit}.")
)

EXPECTED = {
    bool: N_("true or false"),
    int: N_("a whole number"),
    float: N_("a number"),
    str: N_("text"),
}
TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Names(Enum):
    """What in the user's tables an option's value names, so that a form can offer it."""

    GROUPING_COLUMN = auto()
    COMPARED_VALUES = auto()
    OTHER_COLUMNS = auto()


@dataclass(frozen=True)
class Option:
    """Describes a field of an options class: `upper_age: Annotated[int, Option(...)] = 50`.

    The field may be a bool, int, float or str, or a tuple of one of them. With `| None`
    it may be left unset; without a default it is required.
    """

    label: str
    help: str = ""
    choices: Mapping[Any, str] | None = None
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    below: float | None = None
    unset: str = ""
    """Says what happens when no value is given."""
    advanced: bool = True
    names: Names | None = None

    # Filled in from the field by `declared_options`.
    name: str = ""
    kind: type = str
    many: bool = False
    required: bool = False
    default: Any = None

    def parse(self, given: Any) -> Any:
        """The typed value of `given`, which may be text as typed on a command line."""
        if isinstance(given, np.ndarray | np.generic):
            given = given.tolist()
        if given is None or given in ("", [], ()):
            if self.required:
                raise self._refusal(OPTION_REQUIRED)
            return self.default
        if not self.many:
            return self._parse_one(given)
        if isinstance(given, str):
            given = given.split(",")
        return tuple(map(self._parse_one, given if isinstance(given, list | tuple) else [given]))

    def _parse_one(self, given: Any) -> Any:
        try:
            value = _convert(given, self.kind)
        except (ValueError, KeyError, OverflowError):
            raise self._refusal(
                WRONG_TYPE, value=str(given), expected=EXPECTED[self.kind]
            ) from None
        if self.choices is not None and value not in self.choices:
            raise self._refusal(NOT_A_CHOICE, value=str(given), choices=list(self.choices))
        for side, limit, holds in (
            (N_("at least"), self.at_least, np.greater_equal),
            (N_("above"), self.above, np.greater),
            (N_("at most"), self.at_most, np.less_equal),
            (N_("below"), self.below, np.less),
        ):
            if limit is not None and not holds(float(value), limit):
                raise self._refusal(OUT_OF_RANGE, value=value, side=side, limit=limit)
        return value

    def _refusal(self, problem: Problem, **parameters: Any) -> Refusal:
        return Refusal(problem(option=self.name, label=self.label, **parameters))


def _convert(given: Any, kind: type) -> Any:
    if not isinstance(given, str | int | float | np.generic):
        raise ValueError
    text = str(given).strip()
    if kind is str:
        return text
    if kind is bool:
        return TRUTH[text.lower()]
    number = float(text)
    if not math.isfinite(number) or (kind is int and not number.is_integer()):
        raise ValueError
    return kind(number)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The base of every method's options."""


OptionsT = TypeVar("OptionsT", bound=Options)


def declared_options(options: type[Options]) -> dict[str, Option]:
    """The options of a class by name: its own first, then those that it inherits."""
    return _declared_options(cast(Hashable, options))


@cache
def _declared_options(options: Any) -> dict[str, Option]:
    hints = get_type_hints(options, include_extras=True)
    order = [name for base in options.__mro__ for name in getattr(base, "__annotations__", {})]
    declared = {}
    for field in sorted(fields(options), key=lambda field: order.index(field.name)):
        kind, option = get_args(hints[field.name])
        if get_origin(kind) is UnionType:
            (kind,) = set(get_args(kind)) - {NoneType}
        many = get_origin(kind) is tuple
        declared[field.name] = replace(
            option,
            name=field.name,
            kind=get_args(kind)[0] if many else kind,
            many=many,
            required=field.default is MISSING,
            default=None if field.default is MISSING else field.default,
        )
    return declared


def parse_options(options: type[OptionsT], given: Mapping[str, Any]) -> OptionsT:
    declared = declared_options(options)
    for name in given:
        if name not in declared:
            raise Refusal(UNKNOWN_OPTION(option=str(name), known=list(declared)))
    return options(**{name: option.parse(given.get(name)) for name, option in declared.items()})


def plain_options(options: Options) -> dict[str, Any]:
    """Every option, defaults included, as JSON can hold it."""
    values = {name: getattr(options, name) for name in declared_options(type(options))}
    return {name: list(v) if isinstance(v, tuple) else v for name, v in values.items()}
