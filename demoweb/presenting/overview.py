"""The headline figures of a run with few groups, side by side."""

from typing import NamedTuple

from demoweb.presenting.account import Account, Figure
from demoweb.presenting.figures import Wording


class Line(NamedTuple):
    group: int
    title: str
    figures: list[Figure]
    warnings: int
    error: str
    is_total: bool


class Overview(NamedTuple):
    headings: list[Figure]
    lines: list[Line]


def overview(wording: Wording) -> Overview | None:
    """Figures appear only under the heading that is their own."""
    result = wording.result
    if len(result.groups) < 2:
        return None
    accounts = [Account(wording, group) for group in range(len(result.groups))]
    answers = [
        {f.label: f for f in each.answer.figures} if each.answer else {} for each in accounts
    ]
    headings = {label: figure for answer in answers for label, figure in answer.items()}
    lines = [
        Line(
            account.group,
            account.title,
            [answer.get(label, Figure(label, "–", "")) for label in headings],
            len(result.group_warnings.get(account.group, [])),
            account.error,
            account.group in result.aggregates,
        )
        for account, answer in zip(accounts, answers, strict=True)
    ]
    return Overview(list(headings.values()), lines)
