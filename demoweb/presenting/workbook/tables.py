"""A result's tables and findings as sheets. One that is too long goes on in further sheets."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from demoweb.presenting.figures import Wording, age_labels
from demoweb.presenting.remarks import summary_of_all, warning_codes
from demoweb.presenting.tables import with_enough_decimals
from demoweb.presenting.workbook import book as books
from demoweb.presenting.workbook.book import TEXT, Book, Column, number_format
from methods.core.arrays import Ints
from methods.core.language import N_
from methods.core.outputs import Kind
from methods.core.result import SUMMARY, Block

HEADER_ROWS = 2


def add_summary(book: Book, wording: Wording) -> list[Any]:
    """A row for every group, with the codes of its warnings or of its error."""
    result, text = wording.result, wording.language.text
    block = summary_of_all(result)
    columns, labels = _columns(wording, SUMMARY, block)
    codes = warning_codes(result)
    errors = {group: error.code for group, error in result.group_errors.items()}
    for key, label, found in (
        ("warning_codes", N_("Warnings"), codes),
        ("error", N_("Error"), errors),
    ):
        if found:
            columns.append((key, TEXT, [found.get(group, "") for group in block.group.tolist()]))
            labels.append(text(label))
    return _add(book, wording, wording.table_title(SUMMARY), block.group, columns, labels)


def add_table(book: Book, wording: Wording, name: str) -> list[Any]:
    block = wording.result.blocks[name]
    columns, labels = _columns(wording, name, block)
    return _add(book, wording, wording.table_title(name), block.group, columns, labels)


def add_findings(book: Book, wording: Wording) -> None:
    result, language = wording.result, wording.language
    rows = [(group, N_("Error"), error) for group, error in result.group_errors.items()]
    rows += [(g, N_("Warning"), w) for g, found in result.group_warnings.items() for w in found]
    if not rows:
        return
    columns: list[Column] = [
        (name, TEXT, [result.groups[group][index] for group, _, _ in rows])
        for index, name in enumerate(result.by)
    ]
    columns += [
        ("kind", TEXT, [language.text(kind) for _, kind, _ in rows]),
        ("code", TEXT, [finding.code for _, _, finding in rows]),
        ("message", TEXT, [finding.message(language) for _, _, finding in rows]),
    ]
    _add(book, wording, language.text(N_("Warnings")), np.arange(len(rows)), columns, [])


def _columns(wording: Wording, name: str, block: Block) -> tuple[list[Column], list[str]]:
    """Columns under their keys, so that the sheet can be uploaded again, and their labels."""
    frame, by = wording.result.frame(block), wording.result.by
    columns: list[Column] = [(key, TEXT, frame[key].tolist()) for key in frame.columns[: len(by)]]
    labels = [wording.grouping(column) for column in by]
    ages = age_labels(block.columns)
    for key, cells in block.columns.items():
        if key != "n" and pd.isna(cells).all():
            continue
        quantity = with_enough_decimals(wording.quantity(name, key), cells)
        if key == "age" and ages:
            columns.append((key, TEXT, ages))
        elif quantity.kind in (Kind.NUMBER, Kind.WHOLE):
            code = number_format(quantity.decimals, thousands=quantity.thousands)
            columns.append((key, code, cells.tolist()))
        else:
            columns.append(
                (key, "General" if quantity.kind is Kind.TRUTH else TEXT, cells.tolist())
            )
        labels.append(quantity.label + (f" ({quantity.unit})" if quantity.unit else ""))
    return columns, labels


def _add(
    book: Book,
    wording: Wording,
    title: str,
    groups: Ints,
    columns: Sequence[Column],
    labels: Sequence[str],
) -> list[Any]:
    keys = [key for key, _, _ in columns]
    frozen = keys.index("age") + 1 if "age" in keys[:4] else min(len(wording.result.by), 3)
    return [
        book.add_table(
            title, [(key, code, own[rows]) for key, code, own in columns], labels, frozen
        )
        for rows in _sheetfuls(groups, books.MOST_ROWS - HEADER_ROWS)
    ]


def _sheetfuls(groups: Ints, room: int) -> Iterator[slice]:
    """Rows that fit on a sheet. A group is cut only if it is too long for one by itself."""
    start = 0
    while len(groups) - start > room:
        whole = int(np.searchsorted(groups, groups[start + room]))
        stop = whole if whole > start else start + room
        yield slice(start, stop)
        start = stop
    yield slice(start, None)
