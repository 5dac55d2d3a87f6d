"""The catalogue: every module of a family that holds a `METHOD`."""

import importlib
import pkgutil
from functools import cache
from pathlib import Path

from methods.core.declaration import AnyMethod
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

UNKNOWN_METHOD = Problem(
    "unknown_method", N_("There is no method “{method}”. The methods are: {known}.")
)

PACKAGE = Path(__file__).parent.parent


@cache
def catalogue() -> dict[str, AnyMethod]:
    """All methods by id, family by family."""
    found: list[AnyMethod] = []
    for module in pkgutil.walk_packages([str(PACKAGE)], "methods."):
        if method := getattr(importlib.import_module(module.name), "METHOD", None):
            found.append(method)
    return {method.id: method for method in sorted(found, key=_place)}


def _place(method: AnyMethod) -> tuple[int, int, str]:
    return method.family.order, (*method.family.leading, method.id).index(method.id), method.id


@cache
def get_method(method_id: str) -> AnyMethod:
    """One method. Where it is declared in the usual place, no other is imported."""
    declaration = f'id="{method_id}",'.encode(errors="replace")
    for path in PACKAGE.glob("*/*/method.py"):
        if declaration in path.read_bytes():
            module = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
            method: AnyMethod | None = getattr(importlib.import_module(module), "METHOD", None)
            if method and method.id == method_id:
                return method
    try:
        return catalogue()[method_id]
    except KeyError:
        raise Refusal(UNKNOWN_METHOD(method=method_id, known=list(catalogue()))) from None
