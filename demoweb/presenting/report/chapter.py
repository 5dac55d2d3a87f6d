"""What a report says of one run: its findings, its chapter and its part of the annex."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

from demoweb.presenting.account import Account
from demoweb.presenting.charts import draw_charts
from demoweb.presenting.figures import Wording
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.report import basis, summaries, tables
from demoweb.presenting.report.brief import FEW_GROUPS, LONG_TABLE, Part, groups_in_full
from demoweb.presenting.report.causes import Cause, gather
from demoweb.presenting.report.document import (
    Block,
    Chart,
    Charts,
    Heading,
    Item,
    Items,
    KeyFigures,
    Paragraph,
    Table,
)
from demoweb.presenting.report.ranked import ranked_plot
from demoweb.presenting.small_cells import BLANKED
from demoweb.presenting.tables import ShownTable
from methods.core.language import N_, Language
from methods.core.result import SUMMARY

TABLE, FIGURE = N_("Table {number}"), N_("Figure {number}")
SHORT_OVERVIEW = 120
"""The table of a run with more groups goes to the annex."""

ALL_IN_TABLE = N_("{table} gives the main figures of all {count:,} groups.")
FIRST_IN_FULL = N_("No groups were chosen, so only these are shown in full: {names}.")
CHOSEN_IN_FULL = N_("The groups chosen to be shown in full are: {names}.")
NONE_IN_FULL = N_("No group is shown in full.")
SOME_FAILED = N_("Groups that could not be computed: {failed:,} of {count:,}.")
MORE_WARNINGS = N_("Further warnings: {count:,}. They are listed under “{heading}”.")
HOW_TO_READ = N_("How to read the row of {group}: {sentence}")
MARKS = N_("A number in brackets refers to a warning, or to the reason why a group failed.")
BLANKS = N_("Where a sentence has a blank (…), the small print gives what fills it in each case.")
LEFT_OUT = N_("Left out for their length, and to be found in the workbook: {tables}.")


@dataclass
class Numbering:
    """Numbers the tables and figures of a report in the order in which they are asked for."""

    language: Language
    prefix: str = ""
    _last: Counter[str] = field(default_factory=Counter)

    def next(self, kind: str) -> str:
        self._last[kind] += 1
        return self.language.say(kind, number=f"{self.prefix}{self._last[kind]}")


def paragraphs(text: str) -> list[Block]:
    """An author's text. An empty line starts a paragraph."""
    parts = re.split(r"\n\s*\n", re.sub(r"\r\n?", "\n", text))
    return [Paragraph(part.strip()) for part in parts if part.strip()]


class Chapter:
    """Made in the order of the report, because it takes its numbers as it is made."""

    def __init__(
        self,
        part: Part,
        body: Numbering,
        annex: Numbering,
        earlier: Sequence["Chapter"],
        *,
        long_tables: bool,
    ) -> None:
        self.part, self.result, self.language = part, part.evidence.result, body.language
        self.wording = Wording(self.result, self.language)
        self.title = part.heading or self.language.text(self.result.method.title)
        in_full = groups_in_full(self.result, part.groups)
        self._accounts = [Account(self.wording, group) for group in in_full]
        self._numbers, self._annex_numbers, self._long_tables = body, annex, long_tables
        self._same_method = next(
            (n for n, each in enumerate(earlier, 1) if each.result.method is self.result.method),
            None,
        )
        self._all = summaries.AllGroups(part.evidence, self.wording)
        self._left_out: dict[str, None] = {}
        self.annex: list[Block] = []
        self._overview = self._table_of_all() if len(self.result.groups) > 1 else None
        self.body = list(self._body())
        """Its headings are of level 2, under the chapter's own."""

    def findings(self) -> Iterator[Block]:
        result, say, count = self.result, self.language.say, len(self.result.groups)
        quoted = self._accounts[:FEW_GROUPS]
        if count <= FEW_GROUPS:
            quoted = [Account(self.wording, group) for group in range(count)]
        answers = [(each, each.answer) for each in quoted if not each.error and each.answer]
        if count == 1:
            for account, answer in answers:
                yield KeyFigures(answer.figures)
                yield Paragraph(answer.sentence, "lead", account.title)
                yield from (Paragraph(why, "note", label) for label, why in account.reasons)
        elif answers:
            yield Items([Item(f"{a.title}. {b.sentence}", _limits(a)) for a, b in answers])
        notes = [*self.wording.abbreviations, *basis.kind_of_limits(self.wording)]
        if self._overview and count > FEW_GROUPS:
            notes.insert(0, say(ALL_IN_TABLE, table=self._overview.label, count=count))
        cautions = [cause.item(self.language) for cause in self._warned if cause.is_caution]
        if count == 1:
            cautions += [cause.item(self.language) for cause in self._failed]
        elif result.group_errors:
            cautions.append(Item(say(SOME_FAILED, failed=len(result.group_errors), count=count)))
        if count > 1:
            cautions += map(Item, self._all.doubts)
        if cautions:
            yield Items(cautions, "caution")
        if more := sum(not cause.is_caution for cause in self._warned) + len(self._source_notes):
            notes.append(say(MORE_WARNINGS, count=more, heading=say(N_("Warnings"))))
        if notes:
            yield Paragraph(" ".join(notes), "note")

    def _body(self) -> Iterator[Block]:
        text = self.language.text
        yield from paragraphs(self.part.commentary)
        if self._overview:
            if not self._all_in_full:
                yield Paragraph(" ".join(self._scope(self._overview)))
            yield from self._ranking()
            if len(self.result.groups) <= SHORT_OVERVIEW:
                yield self._overview
        if self._accounts:
            in_full = [account.group for account in self._accounts]
            summary = summaries.side_by_side(self.wording, in_full, self._annex_numbers.next(TABLE))
            self.annex.append(replace(summary, notes=self._table_notes(in_full)))
        for account in self._accounts:
            yield Heading(account.title or text(N_("Results")), 2)
            yield from self._group(account)
        if self._left_out:
            yield Paragraph(self.language.say(LEFT_OUT, tables="; ".join(self._left_out)), "note")
        yield from self._warnings()
        yield from basis.method(self.wording, self._accounts[:1], self._same_method)
        yield from basis.sources(self.part.evidence, self.wording)
        self.annex.append(basis.options(self.wording, self._annex_numbers.next(TABLE)))

    def _ranking(self) -> Iterator[Block]:
        many = len(self.result.figures.group) > FEW_GROUPS
        if many and (plot := ranked_plot(self.part.evidence, self.language)):
            drawing, notes = plot
            yield Charts([Chart(self._numbers.next(FIGURE), drawing.title, drawing.figure)])
            yield Paragraph(" ".join([*notes, *self._how_to_read]), "note")

    def _scope(self, overview: Table) -> Iterator[str]:
        say, count = self.language.say, len(self.result.groups)
        yield say(ALL_IN_TABLE, table=overview.label, count=count)
        if len(self._accounts) < count - len(self.result.group_errors):
            names = "; ".join(account.title for account in self._accounts)
            rule = FIRST_IN_FULL if self.part.groups is None else CHOSEN_IN_FULL
            yield say(rule if names else NONE_IN_FULL, names=names)

    def _table_of_all(self) -> Table:
        say, short = self.language.say, len(self.result.groups) <= SHORT_OVERVIEW
        marked = defaultdict(list)
        for mark, cause in self._marked.items():
            for group in cause.groups:
                marked[group].append(mark)
        table = self._all.table(
            {group: ", ".join(marks) for group, marks in marked.items()},
            (self._numbers if short else self._annex_numbers).next(TABLE),
            whole=self.part.table == SUMMARY,
        )
        notes = list(self._how_to_read)
        notes += [say(MARKS)] * bool(marked) + self._table_notes(range(len(self.result.groups)))
        table = replace(table, notes=[*table.notes, *notes])
        if not short:
            self.annex.append(table)
        return table

    def _group(self, account: Account) -> Iterator[Block]:
        if self._overview and account.answer:
            yield KeyFigures(account.answer.figures)
            yield Paragraph(account.answer.sentence)
            yield from (Paragraph(why, "note", label) for label, why in account.reasons)
            if marks := [mark for mark, c in self._marked.items() if account.group in c.groups]:
                yield Paragraph(", ".join(marks), "note", self.language.text(N_("Warnings")))
        charts = [
            Chart(self._numbers.next(FIGURE), _titled(drawing.title, account), drawing.figure)
            for drawing in draw_charts(self.wording, account.group)
        ]
        for wide, run in groupby(charts, _has_long_labels):
            own = list(run)
            alone = len(own) if wide else len(own) % 2
            yield from (Charts([chart]) for chart in own[:alone])
            yield from (Charts(own[at : at + 2]) for at in range(alone, len(own), 2))
        wanted = [each for each in account.tables if self.part.table in (None, each.name)]
        yield from (self._table(each, account, self._numbers) for each in wanted[:1])
        for table in wanted[1:]:
            if self._long_tables or len(table.rows) <= LONG_TABLE:
                self.annex.append(self._table(table, account, self._annex_numbers))
            else:
                self._left_out[table.title] = None

    def _table(self, shown: ShownTable, account: Account, numbers: Numbering) -> Table:
        table = tables.printed(shown, numbers.next(TABLE), _titled(shown.title, account))
        notes = [*table.notes, *self._blanked(account.group)]
        if any(heading.key.endswith("_lower") for heading in shown.headings):
            notes.append(describe_limits(self.result, self.language, account.group))
        return replace(table, notes=list(filter(None, notes)))

    def _blanked(self, *groups: int) -> list[str]:
        """A dash in a table must not be taken for "none"."""
        found = (each for group in groups for each in self.result.group_warnings.get(group, ()))
        return [each.message(self.language) for each in found if each.code == BLANKED.code][:1]

    def _warnings(self) -> Iterator[Block]:
        """The cautions of a lone group stand beside its figures already."""
        language, alone = self.language, self._overview is None
        items = [
            cause.item(language, "" if alone else mark)
            for mark, cause in list(self._marked.items())[: len(self._warned)]
            if not (alone and cause.is_caution)
        ]
        if items := items + self._source_notes:
            yield Heading(language.text(N_("Warnings")), 2)
            if any(cause.has_blanks for cause in self._warned):
                yield Paragraph(language.text(BLANKS), "note")
            yield Items(items)
        if self._failed and not alone:
            yield Heading(language.text(N_("Groups that could not be computed")), 2)
            failed = list(self._marked.items())[len(self._warned) :]
            yield Items([cause.item(language, mark, most=None) for mark, cause in failed])

    def _table_notes(self, groups: Sequence[int]) -> list[str]:
        return [*basis.kind_of_limits(self.wording), *self._blanked(*groups)]

    @cached_property
    def _how_to_read(self) -> list[str]:
        """A column called "Life expectancy" does not say at which age, and the sentence does."""
        first = self._accounts[:1] or [
            Account(self.wording, int(group)) for group in self.result.figures.group[:1]
        ]
        return [
            self.language.say(HOW_TO_READ, group=each.title, sentence=each.answer.sentence)
            for each in first
            if each.answer
        ]

    @property
    def _all_in_full(self) -> bool:
        return len(self._accounts) == len(self.result.groups) <= FEW_GROUPS

    @cached_property
    def _source_notes(self) -> list[Item]:
        origins = self.part.evidence.origins
        found = (Item(n.message(self.language), each.name) for each in origins for n in each.notes)
        return list(dict.fromkeys(found))

    @cached_property
    def _warned(self) -> list[Cause]:
        return gather(self.wording, self.result.group_warnings)

    @cached_property
    def _failed(self) -> list[Cause]:
        return gather(self.wording, {g: [error] for g, error in self.result.group_errors.items()})

    @cached_property
    def _marked(self) -> dict[str, Cause]:
        causes: Sequence[Cause] = [*self._warned, *self._failed]
        return {f"[{number}]": cause for number, cause in enumerate(causes, 1)}


def _has_long_labels(chart: Chart) -> bool:
    names = {x for trace in chart.figure["data"] for x in trace["x"] if isinstance(x, str)}
    return sum(len(name) for name in names if len(name) > 7) > 80


def _titled(title: str, account: Account) -> str:
    return " · ".join(filter(None, [title, account.title]))


def _limits(account: Account) -> str:
    figures = account.answer.figures if account.answer else []
    return "; ".join(f"{figure.label}, {figure.limits}" for figure in figures if figure.limits)
