"""The kinds of table that the form offers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from demoweb.microdata import asking
from demoweb.microdata.asking import Listed, Question
from demoweb.tabulating.questions import DEAD, NOT_STATED, NUMBER, OTHER, ZERO
from demoweb.tabulating.recipe import AGE_AT_MARRIAGE, NEVER, YEARS
from methods.core.language import N_


@dataclass(frozen=True, kw_only=True)
class Kind:
    title: str
    help: str
    axis: str = "age"
    axis_label: str = N_("Age")
    slots: Mapping[str, str] = field(default_factory=dict)
    """The questions for which a column may be picked. The first `needed` must have one."""
    needed: int = 1
    together: tuple[tuple[str, ...], ...] = ()
    """Sets of slots that are picked whole or not at all. One of them must be."""
    meanings: Mapping[str, str] = field(default_factory=dict)
    own_meanings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For the slots that do not share `meanings`. One that is named as a key gives rows."""
    questions: Callable[[Mapping[str, str], Listed], list[Question]] = asking.as_listed
    """From the column of each name, and the codes that all of them share."""
    named_by_user: bool = False
    categories: int = 0
    """How many meanings the user may name, beside `meanings`."""
    women_only: bool = False
    """In a table of children `sex` would be the children's, so the mothers' only selects."""
    asks_sex: bool = True
    may_be_percent: bool = False
    """Whether its methods take percentages, so that each question can have its own denominator."""
    entries: Mapping[str, Any] = field(default_factory=dict)
    """Further entries of the recipe."""
    initial: Mapping[str, Any] = field(default_factory=dict)
    """The form's first values, where they are not the usual ones."""


_SILENT = {NOT_STATED: N_("Not stated")}
_RELATIVE = {"alive": N_("Alive"), "dead": N_("Dead"), **_SILENT}
_NONE = {ZERO: N_("Other codes for none")}
_CHILDREN = {NUMBER: N_("Numbers of children, such as 0..25"), **_NONE, **_SILENT}
_OF_MOTHERS = {"total": "women", "not_stated": "survival_not_stated"}
_SINGLE_AGES = {"age-width": 1, "age-open": None}


def _yes_or_no(name: str) -> dict[str, str]:
    return {name: N_("Yes"), OTHER: N_("No, or too young to be asked")}


KINDS = {
    "population": Kind(
        title=N_("Population by age"),
        help=N_("Persons by single age or age group, with no further question."),
        needed=0,
    ),
    "deaths": Kind(
        title=N_("Deaths by age"),
        help=N_("From a record for each death. Join it to a population for a life table."),
        axis_label=N_("Age at death"),
        needed=0,
        entries={"total": "deaths", "sample_size": "deaths_sample_size"},
        initial={"age-starts": "1"},
    ),
    "causes": Kind(
        title=N_("Deaths by age and cause"),
        help=N_("From a record for each death. The causes must cover them all."),
        axis_label=N_("Age at death"),
        slots={"cause": N_("Cause of death")},
        categories=12,
        entries={"omit": ["population", "sample_size"]},
        initial={"age-starts": "1"},
    ),
    "prevalence": Kind(
        title=N_("Disability, asked as yes or no"),
        help=N_("Persons with each disability or health problem, and with any of them."),
        slots={f"state_{number}": N_("Disability or health problem") for number in range(1, 9)},
        meanings={"yes": N_("Has it"), OTHER: N_("Does not have it"), **_SILENT},
        questions=asking.states,
        named_by_user=True,
        may_be_percent=True,
    ),
    "washington-group": Kind(
        title=N_("Disability, in the Washington Group's levels"),
        help=N_("Persons at each level in each domain, and overall by their worst answer."),
        slots={
            "seeing": N_("Seeing"),
            "hearing": N_("Hearing"),
            "walking": N_("Walking"),
            "remembering": N_("Remembering"),
            "self_care": N_("Self-care"),
            "communicating": N_("Communicating"),
        },
        meanings={  # the worst first, as it must be for `overall`
            "cannot": N_("Cannot do it at all"),
            "a_lot": N_("A lot of difficulty"),
            "some": N_("Some difficulty"),
            OTHER: N_("No difficulty"),
            **_SILENT,
        },
        questions=asking.levels,
        may_be_percent=True,
    ),
    "indicators": Kind(
        title=N_("Partnership, education and work by disability"),
        help=N_("Persons with and without disability. Leave out those who did not answer."),
        slots={
            "status": N_("Disability"),
            "in_couple": N_("Lives with a partner"),
            "living_alone": N_("Lives alone"),
            "literate": N_("Can read and write"),
            "illiterate": N_("Cause of illiteracy"),
            "secondary": N_("Has completed secondary education"),
            "work": N_("Employment"),
        },
        own_meanings={
            "status": {"disabled": N_("Has it"), "not_disabled": N_("Does not have it")},
            **{
                name: _yes_or_no(name)
                for name in ("in_couple", "living_alone", "literate", "secondary")
            },
            "illiterate": {
                "illiterate_impairment": N_("An impairment"),
                "illiterate_other": N_("Another cause"),
                OTHER: N_("Not illiterate, or too young to be asked"),
            },
            "work": {
                "employed": N_("Employed"),
                "unemployed": N_("Unemployed"),
                OTHER: N_("Neither, or too young to be asked"),
            },
        },
        initial={"age-starts": "16, 18"},
    ),
    "transitions": Kind(
        title=N_("Moves between two interviews"),
        help=N_("Persons by their state of health at each of two interviews of a panel."),
        axis_label=N_("Age at the first interview"),
        slots={
            "before": N_("State at the first interview"),
            "after": N_("State at the second interview"),
        },
        needed=2,
        meanings={"healthy": N_("Healthy"), "disabled": N_("With disability"), DEAD: N_("Dead")},
        questions=asking.moves,
        entries={"omit": ["population"]},
        initial={"weight-to_sample": True},
    ),
    "exits": Kind(
        title=N_("Exits between two interviews"),
        help=N_("Persons at risk, and those who left by each cause, such as disability and death."),
        axis_label=N_("Age at the first interview"),
        slots={"exit": N_("State at the second interview")},
        meanings={OTHER: N_("Did not leave")},
        categories=6,
    ),
    "marital-status": Kind(
        title=N_("Marital status by age"),
        help=N_("Persons in each marital status."),
        slots={"status": N_("Marital status")},
        meanings={
            "single": N_("Single (never married)"),
            "married": N_("Married"),
            "consensual_union": N_("In a consensual union"),
            "separated": N_("Separated"),
            "divorced": N_("Divorced"),
            "widowed": N_("Widowed"),
            **_SILENT,
        },
        entries={"total": "total"},
    ),
    "first-unions": Kind(
        title=N_("Age at first union, by age at interview"),
        help=N_("For the Coale-McNeil fit, which also counts those who have not yet married."),
        slots={AGE_AT_MARRIAGE: N_("Age at first union")},
        own_meanings={
            AGE_AT_MARRIAGE: {
                YEARS: N_("Ages in completed years, such as 0..97"),
                NEVER: N_("Single (never married)"),
            }
        },
        entries={"total": "count"},
        initial={**_SINGLE_AGES, "weight-to_sample": True},
    ),
    "cohort-unions": Kind(
        title=N_("First unions of one birth cohort"),
        help=N_("Select the cohort by its age or year of birth, and leave out the never married."),
        axis_label=N_("Age at first union"),
        needed=0,
        entries={"total": "marriages"},
        initial=_SINGLE_AGES,
    ),
    "relatives": Kind(
        title=N_("Mother, father or first spouse alive"),
        help=N_("Respondents by their own age, and by whether that relative is alive."),
        slots={"relative": N_("Whether the relative is alive")},
        meanings=_RELATIVE,
        entries={"total": "total"},
    ),
    "spouses-by-duration": Kind(
        title=N_("First spouse alive, by duration"),
        help=N_("The ever married by the years since their first union."),
        axis="duration",
        axis_label=N_("Completed years since the first union"),
        slots={"relative": N_("Whether the relative is alive")},
        meanings=_RELATIVE,
        entries={"total": "total"},
        initial={"age-open": 40},
    ),
    "siblings": Kind(
        title=N_("Sisters and brothers alive"),
        help=N_("Those who reached age 15, without the respondent, by the respondent's age."),
        slots={
            "sisters_alive": N_("Sisters alive"),
            "sisters_dead": N_("Sisters who died after age 15"),
            "brothers_alive": N_("Brothers alive"),
            "brothers_dead": N_("Brothers who died after age 15"),
        },
        needed=0,
        together=(("sisters_alive", "sisters_dead"), ("brothers_alive", "brothers_dead")),
        meanings={NUMBER: N_("Numbers of siblings, such as 0..25"), **_NONE, **_SILENT},
        questions=asking.sums_by_sex,
        asks_sex=False,
        entries={"total": "respondents"},
    ),
    "children": Kind(
        title=N_("Children ever born and surviving"),
        help=N_("Women by age, with the sums of their children."),
        slots={
            "children_born": N_("Children ever born"),
            "children_surviving": N_("Children surviving"),
            "children_dead": N_("Children who have died"),
        },
        meanings=_CHILDREN,
        questions=asking.children,
        women_only=True,
        entries=_OF_MOTHERS,
    ),
    "children-by-sex": Kind(
        title=N_("Sons and daughters ever born and surviving"),
        help=N_("Women by age, with the sums of their children of each sex."),
        slots={
            "sons_born": N_("Sons ever born"),
            "daughters_born": N_("Daughters ever born"),
            "sons_surviving": N_("Sons surviving"),
            "daughters_surviving": N_("Daughters surviving"),
            "sons_dead": N_("Sons who have died"),
            "daughters_dead": N_("Daughters who have died"),
        },
        needed=2,
        together=(("sons_surviving", "daughters_surviving"), ("sons_dead", "daughters_dead")),
        meanings=_CHILDREN,
        questions=asking.children_by_sex,
        women_only=True,
        entries=_OF_MOTHERS,
    ),
    "births": Kind(
        title=N_("Births in the last year"),
        help=N_("Parents by their age at the survey. Leave out those who did not answer."),
        slots={"births": N_("Births in the last year")},
        meanings={NUMBER: N_("Numbers of births, such as 0..3"), **_NONE},
        questions=asking.sums,
        initial={"age-open": None},
    ),
}
