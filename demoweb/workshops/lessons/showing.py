"""A lesson's texts and excerpts, in the reader's language."""

from dataclasses import replace

import pandas as pd
from markdown_it import MarkdownIt

from demoweb.presenting.figures import Wording, column_title, group_label, is_missing
from demoweb.presenting.tables import Heading, ShownTable, show_table
from demoweb.reading.column import column_letters
from demoweb.workshops.lessons.lesson import Lesson
from demoweb.workshops.lessons.schema import Excerpt
from methods.core.language import N_, Language
from methods.core.outputs import AGE, Kind, Quantity

MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
MOST_DECIMALS = 6


def as_html(text: str, language: Language) -> str:
    """Any HTML in the text is escaped."""
    html: str = MARKDOWN.render(language.text(text))
    return html


def show_excerpt(lesson: Lesson, excerpt: Excerpt, language: Language) -> ShownTable:
    title = language.text(excerpt.title)
    if excerpt.file_rows:
        first, last = excerpt.file_rows
        return _as_in_file(lesson.cells(excerpt.table, first, last), first, title, language)
    frame = lesson.rows(excerpt, excerpt.columns)
    run, of_run, table = excerpt.table.partition("/")
    if not of_run:
        headings = dict(lesson.supply(excerpt.table).source.headings)
        for name, label in lesson.labels(excerpt.table).items():
            if headings.get(name, name) == name:
                headings[name] = language.text(label)
        return _as_given(frame[excerpt.columns], title, headings, language)
    wording = Wording(lesson.evidence[run].result, language)
    groups = [name for name in excerpt.columns if name in wording.result.by]
    own = [name for name in excerpt.columns if name not in groups]
    own += ["n"] if "age" in own and "n" in frame else []
    figures = show_table(wording, table, {name: frame[name].to_numpy() for name in own})
    labels = _as_given(frame[groups], title, dict(wording.result.headings), language)
    rows = [[*a, *b] for a, b in zip(labels.rows, figures.rows, strict=True)]
    return replace(labels, headings=[*labels.headings, *figures.headings], rows=rows)


def _as_in_file(rows: list[list[str]], first: int, title: str, language: Language) -> ShownTable:
    """With a spreadsheet's row numbers and letters."""
    letters = [column_letters(column + 1) for column in range(len(rows[0]))]
    headings = [Heading("row", Quantity(language.text(N_("Row")), kind=Kind.TEXT), False)]
    headings += [Heading(each, Quantity(each, kind=Kind.TEXT), True) for each in letters]
    return ShownTable("", title, headings, [[str(n), *row] for n, row in enumerate(rows, first)])


def _as_given(
    frame: pd.DataFrame, title: str, headings: dict[str, str], language: Language
) -> ShownTable:
    """Input has no declared rounding, so each column keeps the decimals that it came with."""
    shown, columns = [], []
    for name in map(str, frame.columns):
        cells, is_number = frame[name].tolist(), frame[name].dtype.kind in "if"
        label = (
            language.text(AGE.label) if name == "age" else column_title(name, headings, language)
        )
        shown.append(Heading(name, Quantity(label, kind=Kind.TEXT), is_number))
        if is_number:
            known = [cell for cell in cells if not is_missing(cell)]
            enough = (d for d in range(MOST_DECIMALS) if all(round(c, d) == c for c in known))
            decimals = next(enough, MOST_DECIMALS)
            columns.append([language.number(cell, decimals) for cell in cells])
        else:
            columns.append([group_label(name, str(cell), language) for cell in cells])
    rows = [[column[row] for column in columns] for row in range(len(frame))]
    return ShownTable("", title, shown, rows)
