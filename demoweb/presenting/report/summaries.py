"""The tables that set the groups of a run side by side."""

from collections.abc import Iterator, Mapping, Sequence

from demoweb.presenting.account import Account, Figure
from demoweb.presenting.figures import MISSING, Wording, is_missing
from demoweb.presenting.report.document import Band, Column, Table
from methods.core.declaration import Headline
from methods.core.language import N_, fields_of
from methods.core.outputs import Kind
from methods.core.result import SUMMARY, Block

Filled = tuple[Column, list[str]]
"""A column, with a cell for each group."""

SCOPE = {
    "ages": N_("Ages"),
    "covered": N_("Ages"),
    "start_age": N_("From exact age"),
    "upper_age": N_("To exact age"),
    "end_age": N_("To exact age"),
}
"""Details by which a headline says what its figures cover. Details have no labels of their own."""


def side_by_side(wording: Wording, groups: Sequence[int], label: str) -> Table:
    """The whole summary of a few groups, with a column for each."""
    text = wording.language.text
    rows = [
        [f"{column.label} ({column.gloss})" if column.gloss else column.label, *cells]
        for column, cells in _whole_summary(wording, groups)
    ]
    columns = [Column(wording.group(group) or text(N_("Value")), "", True) for group in groups]
    title = wording.table_title(SUMMARY)
    return Table(label, title, [Column(text(N_("Indicator"))), *columns], [Band("", rows)])


def of_all_groups(wording: Wording, marks: Mapping[int, str], label: str, *, whole: bool) -> Table:
    """A row for each group: its headline figures, or with `whole` all of its summary."""
    result, text = wording.result, wording.language.text
    groups = range(len(result.groups))
    filled: list[Filled] = [
        (Column(wording.grouping(name)), [wording.label(name, own[at]) for own in result.groups])
        for at, name in enumerate(result.by)
    ]
    answers = [] if whole else [_headline(Account(wording, group)) for group in groups]
    if any(answers):
        filled += [*_differing_terms(wording, answers), *_headlines(answers)]
    else:
        filled += _whole_summary(wording, groups)
    if marks:
        filled.append((Column(text(N_("Warnings"))), [marks.get(group, "") for group in groups]))
    rows = list(zip(*(cells for _, cells in filled), strict=True))
    kept = [
        " + ".join(wording.label(name, value) for value in values)
        for name, values in result.where.items()
        if name not in result.by
    ]
    title = " · ".join([text(N_("Main figures of all the groups")), *kept])
    return Table(label, title, [column for column, _ in filled], [Band("", rows)], len(result.by))


def _whole_summary(wording: Wording, groups: Sequence[int]) -> Iterator[Filled]:
    for key in wording.result.figures.columns:
        values, quantity = _firsts(wording.result.figures, key), wording.quantity(SUMMARY, key)
        if not all(is_missing(values.get(group)) for group in groups):
            is_number = quantity.kind in (Kind.NUMBER, Kind.WHOLE)
            cells = [wording.show(key, quantity, values.get(group)) for group in groups]
            yield Column(quantity.label, quantity.unit, is_number), cells


def _headline(account: Account) -> dict[tuple[str, str], Figure]:
    answer = None if account.error else account.answer
    return {(each.label, each.unit): each for each in answer.figures} if answer else {}


def _headlines(answers: Sequence[Mapping[tuple[str, str], Figure]]) -> Iterator[Filled]:
    """A figure stands only under the heading that is its own."""
    for key in dict.fromkeys(key for answer in answers for key in answer):
        figures = [answer.get(key, Figure("", MISSING, "")) for answer in answers]
        yield Column(*key, is_number=True), [each.value for each in figures]
        # `95% interval: 1 to 2` in every row is `95% interval` over a column of `1 to 2`.
        limits = [each.limits.rpartition(": ") for each in figures]
        if kinds := [kind.strip() for kind, _, span in limits if span]:
            yield Column(key[0], kinds[0], True), [span or MISSING for _, _, span in limits]


def _differing_terms(
    wording: Wording, answers: Sequence[Mapping[tuple[str, str], Figure]]
) -> Iterator[Filled]:
    """What a headline says its figures refer to, such as an age, where the groups differ in it.

    Without it, one column would hold figures that do not compare, and not say so.
    """
    terms: dict[str, dict[int, str]] = {}
    for headline in wording.result.method.headlines:
        table = headline.table if headline.table in wording.result.blocks else SUMMARY
        labels = [
            wording.translated(headline.details[key]).label
            if key in headline.details
            else wording.quantity(table, key).label
            for key in headline.figures
        ]
        own = [g for g, answer in enumerate(answers) if [name for name, _ in answer] == labels]
        for name, shown in _terms(wording, headline, table):
            terms.setdefault(name, {}).update({g: shown[g] for g in own if g in shown})
    for name, shown in terms.items():
        if len({*shown.values()} - {MISSING}) > 1:
            yield Column(name), [shown.get(group, MISSING) for group in range(len(answers))]


def _terms(
    wording: Wording, headline: Headline, table: str
) -> Iterator[tuple[str, dict[int, str]]]:
    result, language = wording.result, wording.language
    block = result.blocks.get(table, result.figures)
    for key in sorted(fields_of(headline.sentence) - {*headline.figures}):
        quantity = wording.quantity(table, key)
        if key in block.columns and (quantity.kind is not Kind.NUMBER or key == "reference_date"):
            values = _firsts(block, key)
            yield quantity.label, {g: wording.show(key, quantity, v) for g, v in values.items()}
        elif key in SCOPE and key in result.details.columns:
            values = _firsts(result.details, key)
            shown = {g: language.format_field(value, "") for g, value in values.items()}
            yield language.text(SCOPE[key]), shown


def _firsts(block: Block, key: str) -> dict[int, object]:
    """Each group's first value in a column."""
    return dict(zip(block.group[::-1].tolist(), block.columns[key][::-1].tolist(), strict=True))
