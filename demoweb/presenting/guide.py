"""A method explained: its declaration in words, with the figures of its example."""

from dataclasses import dataclass
from typing import NamedTuple

from demoweb.presenting.account import Account, Working
from demoweb.presenting.catalogue import as_typed
from demoweb.presenting.figures import Wording
from demoweb.presenting.limits import explain_intervals
from methods.core.language import fields_of
from methods.core.outputs import Quantity


class GuideStep(NamedTuple):
    working: Working
    in_example: bool


class GuideOption(NamedTuple):
    name: str
    label: str
    help: str
    choices: list[tuple[str, str]]
    default: str


@dataclass(frozen=True)
class Guide:
    wording: Wording
    """Of the example's result."""

    @property
    def example(self) -> Account:
        return Account(self.wording, 0)

    @property
    def steps(self) -> list[GuideStep]:
        """Every step. One that the example does not take has blanks for its figures."""
        example, say, steps = self.example, self.wording.language.say, []
        for step in self.wording.result.method.steps:
            blank = Working(say(step.text, dict.fromkeys(fields_of(step.text), "…")), step.formula)
            worked = example.working(step)
            steps.append(GuideStep(worked or blank, worked is not None))
        return steps

    @property
    def options(self) -> list[GuideOption]:
        text = self.wording.language.text
        return [
            GuideOption(
                name,
                text(option.label),
                text(option.help),
                [(str(value), text(label)) for value, label in (option.choices or {}).items()],
                text(option.unset) if option.default is None else as_typed(option.default),
            )
            for name, option in self.wording.result.method.declared_options.items()
        ]

    @property
    def intervals(self) -> list[str]:
        return explain_intervals(self.wording.result.method, self.wording.language)

    @property
    def summary(self) -> list[tuple[str, str, str]]:
        """Each key, with its label and its unit."""
        declared = self.wording.result.method.summary
        return [(key, *self._describe(quantity)) for key, quantity in declared.items()]

    def _describe(self, quantity: Quantity) -> tuple[str, str]:
        language = self.wording.language
        blanks = dict.fromkeys(fields_of(quantity.label), "…")
        return language.say(quantity.label, blanks), language.text(quantity.unit)
