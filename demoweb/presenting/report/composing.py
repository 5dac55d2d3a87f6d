"""From a brief to a document: the findings first, then a chapter for each run, then the annex."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

from demoweb.presenting.report.brief import Brief
from demoweb.presenting.report.chapter import Chapter, Numbering, paragraphs
from demoweb.presenting.report.document import Block, Contents, Document, Heading, Item, Items
from methods.core.language import N_, Language

DATE = N_("{day} {month!t} {year}")
MONTHS = (
    *(N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June")),
    *(N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December")),
)


def compose(brief: Brief, language: Language) -> Document:
    body, annex = Numbering(language), Numbering(language, "A")
    chapters: list[Chapter] = []
    for part in brief.parts:
        chapters.append(Chapter(part, body, annex, chapters, long_tables=brief.long_tables))
    title = brief.title or "; ".join(dict.fromkeys(chapter.title for chapter in chapters))
    blocks = [
        *_findings(brief, chapters, language),
        Contents(language.text(N_("Contents"))),
        *_chapters(chapters),
        *_references(chapters, language),
        *_annex(chapters, language),
    ]
    return Document(title, language, blocks, brief.office, brief.logo, _date(brief.date, language))


def _findings(brief: Brief, chapters: Sequence[Chapter], language: Language) -> Iterator[Block]:
    yield Heading(language.text(N_("Findings")), 1)
    yield from paragraphs(brief.findings)
    for number, chapter in enumerate(chapters, 1):
        if len(chapters) > 1:
            yield Heading(chapter.title, 2, str(number))
        yield from chapter.findings()
    if commentary := paragraphs(brief.commentary):
        yield Heading(language.text(N_("Commentary")), 1)
        yield from commentary


def _chapters(chapters: Sequence[Chapter]) -> Iterator[Block]:
    for number, chapter in enumerate(chapters, 1):
        yield Heading(chapter.title, 1, str(number), new_page=len(chapters) == 1)
        section = 0
        for block in chapter.body:
            if isinstance(block, Heading) and block.level == 2:
                section += 1
                yield replace(block, number=f"{number}.{section}")
            else:
                yield block


def _references(chapters: Sequence[Chapter], language: Language) -> Iterator[Block]:
    citations = {each for chapter in chapters for each in chapter.result.method.citations}
    yield Heading(language.text(N_("References")), 1)
    yield Items([Item(each) for each in sorted(citations, key=str.casefold)], "note")


def _annex(chapters: Sequence[Chapter], language: Language) -> Iterator[Block]:
    yield Heading(language.text(N_("Annex: detailed tables")), 1, new_page=True)
    for number, chapter in enumerate(chapters, 1):
        if len(chapters) > 1:
            yield Heading(chapter.title, 2, f"A.{number}")
        yield from chapter.annex


def _date(date: datetime.date | None, language: Language) -> str:
    if date is None:
        return ""
    return language.say(DATE, day=date.day, month=MONTHS[date.month - 1], year=date.year)
