"""From a request and its tables to a plan, and from the plan to evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import demoweb
from demoweb.pipeline.combining import combine
from demoweb.pipeline.supplied import Supplied
from demoweb.presenting.evidence import Evidence
from demoweb.reading.cells import slug
from demoweb.reading.headings import name_of
from demoweb.reading.vocabulary import SEXES
from methods.core.engine import Progress, execute, join_results
from methods.core.language import N_
from methods.core.options import Names
from methods.core.planning import UNKNOWN_ROLE, Plan
from methods.core.problems import Problem, Refusal
from methods.core.registry import get_method
from methods.core.tidy import Source

MIXED_RELEASES = Problem(
    "mixed_releases", N_("Demoweb was upgraded while this run was under way. Run it again.")
)


@dataclass(frozen=True)
class Request:
    """What a user asks for. Columns may go by their tidy names or by their headings."""

    method: str
    options: Mapping[str, Any] = field(default_factory=dict)
    by: Sequence[str] = ()
    where: Mapping[str, Any] = field(default_factory=dict)


def make_plan(request: Request, supplied: Sequence[Supplied]) -> Plan:
    """Raises `Refusal` for any fault of the request as a whole."""
    method = get_method(request.method)
    names = _Names([each.source for each in supplied])
    by = [names.column(name) for name in request.by]
    where: dict[str, list[Any]] = {}
    for name, values in request.where.items():
        column = names.column(name)
        where.setdefault(column, []).extend(names.values(column, _as_list(values)))

    options = dict(request.options)
    declared = {name: o for name, o in method.declared_options.items() if options.get(name)}
    compared = ""
    for name, option in declared.items():
        given = options[name]
        if option.names is Names.GROUPING_COLUMN and isinstance(given, str):
            options[name] = compared = names.column(given)
        elif option.names is Names.COMPARED_VALUES:
            options[name] = names.values(compared, option.parse(given))
        elif option.names is Names.OTHER_COLUMNS:
            options[name] = [names.column(each) for each in option.parse(given)]

    sources = {}
    for role in dict.fromkeys(each.origin.role for each in supplied):
        if role not in method.inputs:
            raise Refusal(UNKNOWN_ROLE(role=role, known=list(method.inputs)))
        own = [each.source for each in supplied if each.origin.role == role]
        sources[role] = combine(own, method.inputs[role], {*by, *where, compared}, where)
    return Plan(method, sources, options, by, where)


def run_plan(
    plan: Plan,
    supplied: Sequence[Supplied],
    progress: Progress | None = None,
    groups: range | None = None,
) -> Evidence:
    """With `groups`, a part that only `join_evidence` makes a result of."""
    result = execute(plan, progress, groups)
    return Evidence(result, [each.origin for each in supplied], demoweb.__version__)


def join_evidence(parts: Sequence[Evidence]) -> Evidence:
    """A result names one release, so the parts must all be of this one."""
    if any(part.application_version != demoweb.__version__ for part in parts):
        raise Refusal(MIXED_RELEASES())
    return replace(parts[0], result=join_results([part.result for part in parts]))


class _Names:
    """Finds the tidy name of what a user calls as their file does."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self._columns = {str(name) for source in sources for name in source.frame.columns}
        self._by_heading = {text: name for s in sources for name, text in s.headings.items()}

    def column(self, given: str) -> str:
        candidates = (given, self._by_heading.get(given), name_of(given))
        return next((name for name in candidates if name in self._columns and name), given)

    @staticmethod
    def values(column: str, given: Sequence[Any]) -> list[Any]:
        return [SEXES.get(slug(str(value)), value) if column == "sex" else value for value in given]


def _as_list(values: Any) -> Sequence[Any]:
    return values if isinstance(values, list | tuple) else [values]
