"""What a run's figures rest on: the method, its assumptions, the data and the options."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from demoweb.presenting.account import Account
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import MISSING, Wording
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.provenance import made_with, options_used, role_title
from demoweb.presenting.report.document import (
    Band,
    Block,
    Column,
    Heading,
    Item,
    Items,
    Paragraph,
    Table,
)
from methods.core.language import N_

WORKED_FOR = N_("The steps are shown with the figures of {group}.")
AS_BEFORE = N_("The assumptions are those given in chapter {number}.")


def kind_of_limits(wording: Wording) -> list[str]:
    return [*filter(None, [describe_limits(wording.result, wording.language)])]


def method(wording: Wording, examples: Sequence[Account], told_in: int | None) -> Iterator[Block]:
    """`told_in` is the number of an earlier chapter with the same method."""
    declared, language = wording.result.method, wording.language
    yield Heading(language.text(N_("Method")), 2)
    yield Paragraph(f"{language.text(declared.title)}. {language.text(declared.question)}")
    for account in examples:
        steps = [Item(s.text, s.formula, f"{n}.") for n, s in enumerate(account.steps, 1)]
        if steps and len(wording.result.groups) > 1:
            yield Paragraph(language.say(WORKED_FOR, group=account.title), "note")
        yield from [Items(steps)] * bool(steps)
    if told_in:
        yield Paragraph(language.say(AS_BEFORE, number=told_in))
        return
    yield Heading(language.text(N_("Assumptions")), 3)
    yield Items([Item(language.text(each)) for each in declared.assumptions])
    if declared.departures:
        yield Heading(language.text(N_("Differences from printed sources and other programs")), 3)
        yield Items([Item(language.text(each)) for each in declared.departures], "note")


def sources(evidence: Evidence, wording: Wording) -> Iterator[Block]:
    """Files with the same titles and footnotes are listed together, under them."""
    yield Heading(wording.language.text(N_("Data sources")), 2)
    files: dict[tuple[str, ...], dict[tuple[str, str], list[str]]] = defaultdict(dict)
    for origin in evidence.origins:
        roles = files[tuple(origin.captions)].setdefault((origin.name, origin.sha256), [])
        roles.append(role_title(wording, origin))
    for captions, own in files.items():
        if captions:
            yield Items([Item(caption) for caption in captions], "note")
        for (name, sha256), roles in own.items():
            yield Paragraph(f"{name}\nSHA-256 {sha256}", "note", "; ".join(dict.fromkeys(roles)))
    yield from (Paragraph(each, "note") for each in wording.abbreviations)
    yield Paragraph(made_with(evidence, wording), "note")


def options(wording: Wording, label: str) -> Table:
    text = wording.language.text
    rows = [(name, value or MISSING) for name, value in options_used(wording)]
    columns = [Column(text(N_("Option"))), Column(text(N_("Value")))]
    return Table(label, text(N_("Every option, with its value")), columns, [Band("", rows)])
