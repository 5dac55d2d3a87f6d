"""Options and warnings that mean the same in every family of methods."""

from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Annotated

from methods.core.language import N_
from methods.core.options import Names, Option, Options
from methods.core.outputs import YEARS, Quantity
from methods.core.problems import Problem

SEXES = {"male": N_("Male"), "female": N_("Female"), "both": N_("Both sexes")}

STANDARD_ERROR = Quantity(N_("Standard error"), YEARS, 3)
LOWER_LIMIT = Quantity(N_("Lower limit"), YEARS)
UPPER_LIMIT = Quantity(N_("Upper limit"), YEARS)

OPTION_IGNORED = Problem(
    "option_ignored", N_("The option {option} was not used: it needs a column “{needs}”.")
)
LOW_OPEN_AGE = Problem(
    "low_open_age",
    N_(
        "The open age group starts at {age}, so much of the result rests on one row. "
        "If you can, give age groups up to 75 or more."
    ),
)
EMPTY_POPULATION = Problem(
    "zero_population",
    N_("There is nobody to base a rate on. Correct the figure, or merge this group with the next."),
)
SMALL_POPULATION = Problem(
    "small_population",
    N_(
        "The result rests on {size:,.0f} {unit!t}. Below {least:,.0f}, chance alone can move it "
        "far: if you can, pool several areas or years."
    ),
    counts=("size",),
)
NOT_STATED_HIGH = Problem(
    "not_stated_high",
    N_("More than {limit:.0%} gave no answer at these ages: {ages}."),
    defaults={"limit": 0.05},
)
SMALL_SAMPLE = Problem(
    "small_sample", N_("The sample has fewer than {limit} persons at these ages: {ages}.")
)
POOR_FIT = Problem("poor_fit", N_("The model fits these data poorly. {reason!t}"))

UNKNOWN_AGE = Option(
    N_("Persons of unknown age"),
    choices={
        "exclude": N_("Leave them out"),
        "prorate": N_("Share them among the known ages"),
    },
)


REQUIRED_COMPARE = Option(
    N_("Compare two populations by"),
    N_("The column that tells the two apart."),
    names=Names.GROUPING_COLUMN,
    advanced=False,
)


@dataclass(frozen=True, kw_only=True)
class ConfidenceOptions(Options):
    confidence: Annotated[
        float,
        Option(N_("Confidence level"), N_("0.95 gives 95% limits."), above=0, below=1),
    ] = 0.95

    @property
    def z(self) -> float:
        return normal_quantile(self.confidence)


@dataclass(frozen=True, kw_only=True)
class ResamplingOptions(ConfidenceOptions):
    """For a method whose estimates come from counts."""

    replicates: Annotated[
        int | None,
        Option(
            N_("Replicates for confidence limits"),
            N_(
                "Draws the counts again this many times, and gives each estimate limits for "
                "sampling error. 1000 is usual."
            ),
            unset=N_("No resampling"),
            at_least=10,
            at_most=10_000,
            advanced=False,
        ),
    ] = None
    seed: Annotated[
        int,
        Option(
            N_("Seed of the replicates"),
            N_("The same seed gives the same limits."),
            at_least=0,
            at_most=10**15,
        ),
    ] = 1
    design_effect: Annotated[
        float,
        Option(
            N_("Design effect"),
            N_("Multiplies the variance of a simple random sample. A column of this name wins."),
            above=0,
        ),
    ] = 1.0


@dataclass(frozen=True, kw_only=True)
class CountOptions(ResamplingOptions):
    """For a method on counts by age."""

    unknown_age: Annotated[str, UNKNOWN_AGE] = "exclude"


@dataclass(frozen=True, kw_only=True)
class CompareOptions(Options):
    """For a method that can set two populations side by side."""

    compare: Annotated[str | None, replace(REQUIRED_COMPARE, unset=N_("No comparison"))] = None
    compare_values: Annotated[
        tuple[str, ...] | None,
        Option(
            N_("Populations to compare"),
            N_("Differences are the second minus the first."),
            unset=N_("In the order of the table"),
            names=Names.COMPARED_VALUES,
            advanced=False,
        ),
    ] = None


@dataclass(frozen=True, kw_only=True)
class TwoDatesOptions(CompareOptions):
    """For a comparison in which the time between the two populations matters."""

    years_between: Annotated[
        float | None,
        Option(
            N_("Years between the two dates"),
            unset=N_("The difference between the years compared"),
            above=0,
        ),
    ] = None


def normal_quantile(confidence: float) -> float:
    """The z of a two-sided interval: 1.96 for 0.95."""
    return -NormalDist().inv_cdf((1 - confidence) / 2)
