"""The groups of runs: ranked, one by one, and compared."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from demoweb.api import common
from demoweb.api.common import Json, Message, Page, answers
from demoweb.api.results import GroupOut
from demoweb.filters import page_language
from demoweb.presenting import ranking as ranked
from demoweb.presenting.as_json import group_entries
from demoweb.presenting.comparison import MOST_COMPARED, Comparison, Item
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.measures import Reading
from demoweb.reading.cells import text_of
from demoweb.runs.models import NOT_DONE, Run, Status
from demoweb.runs.views.opening import group_asked, opened
from demoweb.runs.views.runs import get_run
from methods.core.problems import Finding, Refusal

router = Router()


class FigureOut(BaseModel):
    value: bool | float | str | None
    lower: float | None
    upper: float | None


class RankedOut(BaseModel):
    number: int
    group: dict[str, str]
    rank: int | None = Field(description="From the highest, within each sex and year.")
    is_total: bool
    figures: dict[str, FigureOut]
    warnings: list[Message]
    error: Message | None


class CauseOut(BaseModel):
    name: str = Field(description="For the parameter `cause`.")
    groups: int
    example: Message


class RankingOut(Page[RankedOut]):
    figure: str | None = Field(description="The one ranked by.")
    limits: str
    causes: list[CauseOut]
    notes: list[Message] = Field(description="On the inputs, and on groups that may not compare.")


class RankingQuery(common.Paging):
    figure: str = ""
    q: str = Field("", max_length=200, description="Words of a group's labels.")
    cause: str = ""
    sort: str = Field("", description="A figure, `by.COLUMN` or `by-warnings`; `-` reverses.")
    keep: list[str] = Field([], description="`COLUMN=VALUE`: only these groups are ranked.")


class Compared(common.Body):
    run: UUID
    group: int = Field(0, ge=0)


class ComparisonIn(common.Body):
    items: list[Compared] = Field(min_length=1, max_length=MOST_COMPARED)


class ItemOut(BaseModel):
    name: str
    warnings: list[str]
    error: str
    limits: str


class LineOut(BaseModel):
    name: str
    label: str
    unit: str
    figures: list[FigureOut | None] = Field(description="One for each item.")


class ComparisonOut(BaseModel):
    items: list[ItemOut]
    lines: list[LineOut]
    differences: dict[str, list[str]] = Field(description="The options and inputs that differ.")
    doubts: list[Message] = Field(description="Why the items may not compare.")


@router.get("/runs/{run_id}/groups", response=answers(200, RankingOut))
def list_groups(request: HttpRequest, run_id: UUID, asked: Query[RankingQuery]) -> Json:
    run, language = _done(request, run_id), page_language()
    keep = dict(each.partition("=")[::2] for each in asked.keep)
    query = ranked.Query(asked.figure, keep, text_of(asked.q), asked.cause, asked.sort)
    with opened(run) as stored:
        ranking = ranked.Ranking(stored.brief(), language, query)
    result = ranking.result

    def describe(group: int) -> Json:
        error = result.group_errors.get(group)
        return {
            "number": group,
            "group": result.labels(group),
            "rank": ranking.rank(group),
            "is_total": bool(ranking.totals[group]),
            "figures": {each.name: _figure(each.of(group)) for each in ranking.columns},
            "warnings": _worded(result.group_warnings.get(group, [])),
            "error": error and error.worded(language),
        }

    common.record_reading(request, run, format="ranking", offset=asked.offset)
    return common.page_of(ranking.listed, asked, describe) | {
        "figure": ranking.measure and ranking.measure.name,
        "limits": describe_limits(result, language),
        "causes": [
            {"name": c.name, "groups": len(c.groups), "example": c.example.worded(language)}
            for c in ranking.causes
        ],
        "notes": _worded([*ranking.doubts, *ranking.notes]),
    }


@router.get("/runs/{run_id}/groups/{number}", response=answers(200, GroupOut), exclude_unset=True)
def group_detail(request: HttpRequest, run_id: UUID, number: int) -> Json:
    """One entry of the result's `results`, read without the others."""
    run = _done(request, run_id)
    [entry] = group_entries(_group(run, number).result, page_language())
    common.record_reading(request, run, format="json", group=number)
    return entry


@router.post("/comparisons", response=answers(200, ComparisonOut))
def compare_groups(request: HttpRequest, payload: ComparisonIn) -> Json:
    """Groups of any runs side by side. Nothing is stored."""
    runs = [_done(request, each.run) for each in payload.items]
    items = [
        Item(str(run), _group(run, each.group), page_language())
        for run, each in zip(runs, payload.items, strict=True)
    ]
    comparison = Comparison(items)
    for run in dict.fromkeys(runs):
        common.record_reading(request, run, format="comparison")
    return {
        "items": [
            {"name": name, "warnings": item.warnings, "error": item.error, "limits": item.limits}
            for name, item in zip(comparison.names, items, strict=True)
        ],
        "lines": [
            line._asdict() | {"figures": [each and _figure(each) for each in line.readings]}
            for line in comparison.lines
        ],
        "differences": dict(comparison.differences),
        "doubts": _worded(comparison.doubts),
    }


def _done(request: HttpRequest, run_id: UUID) -> Run:
    if (run := get_run(request, run_id)).status != Status.DONE:
        raise Refusal(NOT_DONE(status=run.status))
    return run


def _group(run: Run, number: int) -> Evidence:
    with opened(run) as stored:
        return stored.group(group_asked(stored, str(number)))


def _figure(reading: Reading) -> dict[str, Any]:
    return {"value": reading.value, "lower": reading.lower, "upper": reading.upper}


def _worded(findings: Iterable[Finding]) -> list[dict[str, str]]:
    return [each.worded(page_language()) for each in findings]
