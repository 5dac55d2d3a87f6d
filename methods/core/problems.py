"""Warnings and errors: a code and parameters, worded only when they are shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from methods.core.language import N_, Language, fields_of

PROBLEMS: dict[str, "Problem"] = {}

# Any finding may carry these parameters, which say where the trouble is.
PLACE = {
    "input": "{input!t}",
    "file": "{file}",
    "row": N_("row {row}"),
    "column": N_("column “{column}”"),
}


class Finding(NamedTuple):
    """One occurrence of a problem. Its parameters are plain JSON values.

    Two serve a method that runs others. `about` lists phrases, translated when shown, that
    name the part of the work concerned. `cause` holds another finding, worded in its place.
    """

    code: str
    parameters: Mapping[str, Any]

    def about(self, *phrases: str) -> "Finding":
        return Finding(self.code, {**self.parameters, "about": list(phrases)})

    def message(self, language: Language) -> str:
        about = " · ".join(map(language.text, self.parameters.get("about", ())))
        return ". ".join(filter(None, [about, self._placed_sentence(language)]))

    def _placed_sentence(self, language: Language) -> str:
        problem = PROBLEMS.get(self.code) or _of_any_method(self.code)
        parameters = {**(problem.defaults if problem else {}), **self.parameters}
        if problem is None or not fields_of(problem.message) <= parameters.keys():
            # Stored by a release that knew the problem differently: show what was kept.
            return f"{self.code} {dict(self.parameters)}"
        if isinstance(cause := parameters.get("cause"), Mapping):
            parameters["cause"] = Finding(**cause).message(language)
        sentence = language.say(problem.message, parameters)
        names = [name for name in PLACE if self.parameters.get(name) not in (None, "")]
        if not names:
            return sentence
        place = ", ".join(language.say(PLACE[name], self.parameters) for name in names)
        if names[0] != "file":
            place = place[0].upper() + place[1:]
        return f"{place}: {sentence}"

    def worded(self, language: Language) -> dict[str, str]:
        return {"code": self.code, "message": self.message(language)}


@dataclass(frozen=True)
class Problem:
    """A kind of trouble. Its message says what is wrong and what to do about it."""

    code: str
    message: str
    beside_headline: bool = False
    """True for a warning without which the main figure must never be read."""
    defaults: Mapping[str, Any] = field(default_factory=dict, hash=False)
    """Parameters that a finding need not give, such as a threshold that few methods change."""
    counts: tuple[str, ...] = ()
    """Parameters that quote input counts. If one is a small cell, all are blanked."""
    shares: tuple[str, ...] = ()
    """Parameters that quote a share of input counts, and are blanked with a group's small cells."""

    def __post_init__(self) -> None:
        if PROBLEMS.setdefault(self.code, self) != self:
            raise ValueError(f"The code {self.code!r} already has another meaning.")

    def __call__(self, **parameters: Any) -> Finding:
        return Finding(self.code, parameters)


def _of_any_method(code: str) -> Problem | None:
    """A stored finding may come from a method that this process has not imported."""
    from methods.core.registry import catalogue

    catalogue()
    return PROBLEMS.get(code)


class Refusal(ValueError):
    """The request as a whole cannot be run: a bad option, a missing column, and the like."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding

    @property
    def code(self) -> str:
        return self.finding.code

    def __str__(self) -> str:
        return self.finding.message(Language())
