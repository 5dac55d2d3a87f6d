"""The formats in which a result can be had, through every door."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple

from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import Wording
from demoweb.presenting.small_cells import blank_small_cells, count_small_cells
from methods.core.language import N_, Language
from methods.core.planning import Plan
from methods.core.problems import Problem, Refusal
from methods.core.result import SUMMARY, Result
from methods.core.tidy import as_label

if TYPE_CHECKING:
    from demoweb.presenting.workbook.working import Working

UNKNOWN_FORMAT = Problem("unknown_format", N_("There is no format “{name}”. Choose from: {known}."))
UNKNOWN_TABLE = Problem(
    "unknown_table", N_("The result has no table “{name}”. Choose from: {known}.")
)
UNKNOWN_GROUP = Problem(
    "unknown_group",
    N_("“{name}” does not name one group of the result. Name it like this: {example}."),
)
WORKBOOK = "xlsx"
_OFFICE = "application/vnd.openxmlformats-officedocument"


class Format(NamedTuple):
    writer: str
    """A function under `demoweb.presenting`. Its module is imported only when it is used."""
    suffix: str
    media_type: str


FORMATS = {
    "text": Format("as_text:write_text", "txt", "text/plain; charset=utf-8"),
    "json": Format("as_json:write_json", "json", "application/json"),
    "csv": Format("as_csv:write_csv", "csv", "text/csv; charset=utf-8"),
    WORKBOOK: Format("workbook.writer:write_workbook", "xlsx", f"{_OFFICE}.spreadsheetml.sheet"),
    "html": Format("report.writers:write_html", "html", "text/html; charset=utf-8"),
    "pdf": Format("report.writers:write_pdf", "pdf", "application/pdf"),
    "docx": Format("report.writers:write_docx", "docx", f"{_OFFICE}.wordprocessingml.document"),
}
REPORTS = {"pdf": "PDF", "docx": "Word", "html": "HTML"}
"""The formats that are reports, with the names that people know them by."""


@dataclass(frozen=True)
class Export:
    """A result on its way into a file."""

    evidence: Evidence
    name: str
    language: Language
    table: str | None = None
    """For the formats that show only one. The others hold them all."""
    group: int | None = None
    """The one that a workbook works out or a report shows in full. The others hold them all."""
    plan: Plan | None = None
    """The run's inputs. Without them a workbook has no formulas."""

    def __post_init__(self) -> None:
        result = self.evidence.result
        if self.name not in FORMATS:
            raise Refusal(UNKNOWN_FORMAT(name=self.name, known=list(FORMATS)))
        if self.table is not None:
            require_table(result, self.table)
        if self.group is not None and not 0 <= self.group < len(result.groups):
            raise Refusal(UNKNOWN_GROUP(name=str(self.group), example=0))

    @property
    def featured(self) -> int | None:
        """The group that was asked for, if the format gives it a place of its own."""
        return self.group if self.name in (WORKBOOK, *REPORTS) else None

    def count_small_cells(self, minimum: int) -> int:
        """In the result as a whole, and in the input cells of a workbook's formulas."""
        in_formulas = self._working.count_small_cells(minimum) if self.name == WORKBOOK else 0
        return count_small_cells(self.evidence, minimum) + in_formulas

    def write(self, blank_below: int | None = None) -> bytes:
        evidence = blank_small_cells(self.evidence, blank_below) if blank_below else self.evidence
        arguments: list[object] = [evidence, self.language, self.table]
        if self.name == WORKBOOK:
            working = self._working.without_small_cells(blank_below or 0)
            arguments += [self._group, working]
        elif self.name in REPORTS:
            arguments.append(self.group)
        content: bytes = resolve_name(f"{__package__}.{FORMATS[self.name].writer}")(*arguments)
        return content

    @property
    def _group(self) -> int:
        computed = self.evidence.result.figures.group
        return self.group if self.group is not None else int(computed[0]) if len(computed) else 0

    @cached_property
    def _working(self) -> "Working":
        from demoweb.presenting.workbook.working import work_out

        return work_out(Wording(self.evidence.result, self.language), self.plan, self._group)


def export(evidence: Evidence, name: str, language: Language, table: str | None = None) -> bytes:
    return Export(evidence, name, language, table).write()


def shows_formulas(name: str, method_id: str) -> bool:
    """Whether an export has a use for the run's plan."""
    return name == WORKBOOK and method_id in resolve_name(
        f"{__package__}.workbook.working:BUILDERS"
    )


def require_table(result: Result, name: str) -> None:
    if name not in (known := [SUMMARY, *result.blocks]):
        raise Refusal(UNKNOWN_TABLE(name=name, known=known))


def find_group(result: Result, labels: Mapping[str, str]) -> int:
    """The number of the only group that has these labels."""
    wanted = {column: as_label(label, column) for column, label in labels.items()}.items()
    found = [g for g in range(len(result.groups)) if wanted <= result.labels(g).items()]
    if len(found) != 1:
        name, example = (
            ", ".join(f"{column}={label}" for column, label in each.items())
            for each in (labels, result.labels(0))
        )
        raise Refusal(UNKNOWN_GROUP(name=name, example=example or "–"))
    return found[0]
