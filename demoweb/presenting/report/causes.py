"""Warnings and errors gathered by cause, so that a report words each cause once."""

import string
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from demoweb.presenting.account import is_caution
from demoweb.presenting.figures import Wording
from demoweb.presenting.report.document import Item
from methods.core.language import N_, Language
from methods.core.problems import PLACE, PROBLEMS, Finding

BLANK = "…"
MOST_WORDINGS = 2
"""With more, the sentence is given once, with blanks, and each case gives what fills them."""
MOST_CASES = 12
SHORT_CASES = 80
"""Characters. A shorter list of cases opens the sentence."""
AND_MORE = N_("and {count:,} more, which the workbook lists")
ALL_GROUPS = N_("All groups")

Case = tuple[int, Finding]
"""A group and what was found in it."""


@dataclass(frozen=True)
class Cause:
    sentence: str
    cases: Sequence[str]
    groups: frozenset[int]
    is_caution: bool
    has_blanks: bool

    def item(self, language: Language, mark: str = "", most: int | None = MOST_CASES) -> Item:
        cases = list(self.cases[:most])
        if left := len(self.cases) - len(cases):
            cases.append(language.say(AND_MORE, count=left))
        listed = "; ".join(cases)
        if 0 < len(listed) < SHORT_CASES and not self.has_blanks:
            return Item(f"{listed}. {self.sentence}", "", mark)
        return Item(self.sentence, listed, mark)


def gather(wording: Wording, findings: Mapping[int, Iterable[Finding]]) -> list[Cause]:
    """Those without which the answer must not be read come first."""
    by_code: dict[str, list[Case]] = defaultdict(list)
    for group in sorted(findings):
        for finding in findings[group]:
            by_code[finding.code].append((group, finding))
    causes = [cause for cases in by_code.values() for cause in _causes(wording, cases)]
    return sorted(causes, key=lambda cause: not cause.is_caution)


def _causes(wording: Wording, cases: list[Case]) -> list[Cause]:
    language, first = wording.language, cases[0][1]
    by_sentence: dict[str, list[Case]] = defaultdict(list)
    for group, finding in cases:
        by_sentence[_without(finding, "about").message(language)].append((group, finding))
    if len(by_sentence) <= MOST_WORDINGS or first.code not in PROBLEMS:
        return [_cause(wording, sentence, own, {}) for sentence, own in by_sentence.items()]

    fields = {**PLACE, **_fields(language.text(PROBLEMS[first.code].message))}
    varying = {
        name: field
        for name, field in fields.items()
        if any(each.parameters.get(name) != first.parameters.get(name) for _, each in cases)
    }
    blanked = Finding(first.code, {**first.parameters, **dict.fromkeys(varying, BLANK)})
    shared = _without(blanked, "about", *(varying.keys() & PLACE.keys()))
    return [_cause(wording, shared.message(language), cases, varying)]


def _cause(wording: Wording, sentence: str, cases: list[Case], varying: dict[str, str]) -> Cause:
    result, language = wording.result, wording.language
    groups = frozenset(group for group, _ in cases)
    named: dict[str, list[int]] = defaultdict(list)
    for group, finding in cases:
        about = " · ".join(map(language.text, finding.parameters.get("about", ())))
        named[_joined(": ", about, _filling(finding, varying, language))].append(group)
    lines = []
    for case, own in named.items():
        if len(result.groups) == 1:
            lines.append(case)
        elif len(set(own)) == len(result.groups):
            lines.append(_joined(": ", language.text(ALL_GROUPS), case))
        else:
            lines += [_joined(": ", _labels(wording, group), case) for group in dict.fromkeys(own)]
    caution = is_caution(cases[0][1])
    return Cause(sentence, list(filter(None, lines)), groups, caution, bool(varying))


def _labels(wording: Wording, group: int) -> str:
    return ", ".join(wording.label(*pair) for pair in wording.result.labels(group).items())


def _fields(message: str) -> dict[str, str]:
    """Each field of a message as a message of its own, which keeps its rounding."""
    return {
        name: f"{{{name}{f'!{conversion}' if conversion else ''}:{spec}}}"
        for _, name, spec, conversion in string.Formatter().parse(message)
        if name
    }


def _filling(finding: Finding, varying: Mapping[str, str], language: Language) -> str:
    values = {**PROBLEMS[finding.code].defaults, **finding.parameters} if varying else {}
    if isinstance(cause := values.get("cause"), Mapping):
        values["cause"] = Finding(**cause).message(language)
    given = [field for name, field in varying.items() if name not in PLACE or values.get(name)]
    return " / ".join(language.say(field, dict.fromkeys(varying) | values) for field in given)


def _without(finding: Finding, *names: str) -> Finding:
    kept = {name: value for name, value in finding.parameters.items() if name not in names}
    return Finding(finding.code, kept)


def _joined(separator: str, *texts: str) -> str:
    return separator.join(filter(None, texts))
