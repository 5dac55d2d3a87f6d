"""A method's declaration for those who write their own requests: as JSON, or in words."""

from collections.abc import Mapping
from typing import Any

from demoweb.presenting.limits import explain_intervals
from methods.core.declaration import AnyMethod
from methods.core.language import N_, Language
from methods.core.options import Option
from methods.core.outputs import Quantity
from methods.core.resampling.declaration import Intervals

TYPES = {bool: "boolean", int: "integer", float: "number", str: "string"}


def describe(method: AnyMethod, language: Language) -> dict[str, Any]:
    text = language.text

    def quantities(declared: Mapping[str, Quantity]) -> dict[str, dict[str, str]]:
        return {key: {"label": text(q.label), "unit": text(q.unit)} for key, q in declared.items()}

    return {
        "id": method.id,
        "version": method.version,
        "family": text(method.family.title),
        "title": text(method.title),
        "question": text(method.question),
        "inputs": {
            role: {
                "title": text(spec.title),
                "help": text(spec.help),
                "required": spec.required,
                "keys": spec.keys,
                "needs": spec.needs,
                "columns": {column.name: text(column.label) for column in spec.columns},
            }
            for role, spec in method.inputs.items()
        },
        "options": {name: _option(o, language) for name, o in method.declared_options.items()},
        "summary": quantities(method.summary),
        "tables": {name: quantities(table.columns) for name, table in method.tables.items()},
        "intervals": {
            "offered": isinstance(method.intervals, Intervals),
            "help": explain_intervals(method, language),
        },
        "citations": method.citations,
    }


def describe_in_words(method: AnyMethod, language: Language) -> str:
    text = language.text
    lines = [text(method.title), text(method.question), "", text(N_("Inputs"))]
    for role, spec in method.inputs.items():
        lines += [f"  {role}", f"      {text(spec.help)}"]
        lines += [f"      {', '.join([*spec.keys, *need])}" for need in spec.needs]
    lines += ["", text(N_("Options"))]
    for name, option in method.declared_options.items():
        default = "" if option.default is None else f" = {as_typed(option.default)}"
        lines += [f"  {name}{default}", f"      {text(option.label)}. {text(option.help)}".rstrip()]
        lines += [f"      {' | '.join(map(str, option.choices))}"] if option.choices else []
    lines += ["", text(N_("Confidence limits"))]
    lines += [f"  {paragraph}" for paragraph in explain_intervals(method, language)]
    return "\n".join(lines) + "\n"


def as_typed(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(as_typed, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _option(option: Option, language: Language) -> dict[str, Any]:
    return {
        "label": language.text(option.label),
        "help": language.text(option.help),
        "type": TYPES[option.kind],
        "list": option.many,
        "required": option.required,
        "default": option.default,
        "choices": option.choices and list(option.choices),
    }
