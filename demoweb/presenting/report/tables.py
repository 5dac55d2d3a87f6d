"""A result's tables as a report prints them."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from demoweb.presenting.account import Account, Figure
from demoweb.presenting.figures import MISSING, Wording
from demoweb.presenting.report.document import Band, Column, Table
from demoweb.presenting.tables import ShownTable
from methods.core.language import N_, fields_of
from methods.core.outputs import Kind
from methods.core.result import SUMMARY

LEAST_BAND = 5
"""Leading text that stays the same for so many rows, on average, becomes a title over them."""
MOST_STUB = 4
FAILED = N_("Not computed")


def printed(table: ShownTable, label: str, title: str) -> Table:
    columns = [Column(h.quantity.label, h.gloss, h.is_number) for h in table.headings]
    lead = 0
    while lead < len(columns) - 2 and not columns[lead].is_number:
        runs = sum(1 for _ in groupby(row[: lead + 1] for row in table.rows))
        if table.headings[lead].key == "age" or runs * LEAST_BAND > len(table.rows):
            break
        lead += 1
    bands = [
        Band(
            " · ".join(f"{c.label}: {text}" for c, text in zip(columns, texts, strict=False)),
            [row[lead:] for row in rows],
        )
        for texts, rows in groupby(table.rows, lambda row: row[:lead])
    ]
    notes = [table.note] if table.note else []
    return Table(label, title, columns[lead:], bands, _stub(columns[lead:], bands), notes)


def _stub(columns: Sequence[Column], bands: Sequence[Band]) -> int:
    """The fewest leading columns that tell the rows of a band apart."""
    for count in range(1, min(MOST_STUB, len(columns) - 1) + 1):
        if all(len({(*row[:count],) for row in band.rows}) == len(band.rows) for band in bands):
            return count
    return 1


def side_by_side(accounts: Sequence[Account], label: str, title: str) -> Table:
    """The whole summary of a few groups, with a column for each."""
    text = accounts[0].wording.language.text
    summaries = [_keyed(account.summary) for account in accounts]
    rows = [
        [
            f"{name} ({unit})" if unit else name,
            *(own[name, unit, n].value if (name, unit, n) in own else MISSING for own in summaries),
        ]
        for name, unit, n in dict.fromkeys(key for own in summaries for key in own)
    ]
    columns = [Column(each.title or text(N_("Value")), is_number=True) for each in accounts]
    return Table(label, title, [Column(text(N_("Indicator"))), *columns], [Band("", rows)])


def of_all_groups(
    wording: Wording, marks: Mapping[int, str], label: str, title: str, *, whole: bool
) -> Table:
    """A row for each group: its headline figures, or with `whole` all of its summary."""
    result, text = wording.result, wording.language.text
    figures = [
        _keyed(_figures(Account(wording, group), whole)) for group in range(len(result.groups))
    ]
    columns = [Column(wording.grouping(name)) for name in result.by]
    cells = [
        [wording.label(name, labels[place]) for labels in result.groups]
        for place, name in enumerate(result.by)
    ]
    for heading, values in ({} if whole else _differing_terms(wording)).items():
        columns.append(Column(heading))
        cells.append(values)
    stub = len(columns)
    for key in dict.fromkeys(key for own in figures for key in own):
        columns.append(Column(key[0], key[1], is_number=True))
        cells.append([own[key].value if key in own else MISSING for own in figures])
        if any(limits := [own[key].limits if key in own else "" for own in figures]):
            kind, bare = _bare_limits(limits)
            columns.append(Column(key[0], kind, is_number=bool(kind)))
            cells.append(bare)
    if marks:
        columns.append(Column(text(N_("Warnings"))))
        cells.append([marks.get(group, "") for group in range(len(result.groups))])
    return Table(label, title, columns, [Band("", list(zip(*cells, strict=True)))], stub)


def _figures(account: Account, whole: bool) -> list[Figure]:
    if account.error:
        return []
    return account.answer.figures if account.answer and not whole else account.summary


def _keyed(figures: Sequence[Figure]) -> dict[tuple[str, str, int], Figure]:
    """Two figures may share a label and a unit, and must not take each other's place."""
    keyed: dict[tuple[str, str, int], Figure] = {}
    for figure in figures:
        twins = sum(key[:2] == (figure.label, figure.unit) for key in keyed)
        keyed[figure.label, figure.unit, twins] = figure
    return keyed


def _bare_limits(limits: list[str]) -> tuple[str, list[str]]:
    """`95% interval: 1 to 2` in every row is `95% interval` over a column of `1 to 2`."""
    parted = [each.rpartition(": ") for each in limits]
    kinds = {kind for kind, _, span in parted if span}
    if len(kinds) > 1:
        return "", limits
    return kinds.pop().strip(), [span or MISSING for _, _, span in parted]


def _differing_terms(wording: Wording) -> dict[str, list[str]]:
    """What the headline says its figures refer to, such as an age, where the groups differ in it.

    Without it, one column would hold figures that do not compare, and not say so.
    """
    result, terms = wording.result, {}
    for headline in result.method.headlines:
        table = headline.table if headline.table in result.blocks else SUMMARY
        block = result.blocks.get(table, result.figures)
        for key in sorted(fields_of(headline.sentence) - {*headline.figures}):
            source = block if key in block.columns else result.details
            if key not in source.columns:
                continue
            quantity, cells = wording.quantity(table, key), source.columns[key]
            if source is block and quantity.kind is Kind.NUMBER:
                continue
            first = dict(zip(source.group[::-1].tolist(), cells[::-1].tolist(), strict=True))
            if source is block:
                name, shown = (
                    quantity.label,
                    {g: wording.show(key, quantity, value) for g, value in first.items()},
                )
            elif option := result.method.declared_options.get(key):
                name, shown = (
                    wording.language.text(option.label),
                    {g: wording.option(option, value) for g, value in first.items()},
                )
            else:
                continue
            if len({*shown.values()} - {MISSING}) > 1:
                terms[name] = [shown.get(group, MISSING) for group in range(len(result.groups))]
    return terms
