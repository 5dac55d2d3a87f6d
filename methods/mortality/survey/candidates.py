"""A candidate is one adult method on one standard, for one sex, carried to a life table."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from methods.core.arrays import Bools, Floats
from methods.core.batch import Batch, Inputs
from methods.core.checks import BatchStopped, Checks
from methods.core.common import SEXES
from methods.core.language import N_
from methods.core.outputs import Rows
from methods.core.problems import Problem
from methods.mortality.adult.analysis import Analysis, FitRange, analyse
from methods.mortality.adult.estimates import Estimates
from methods.mortality.adult.reports import read_reports
from methods.mortality.arrays import column, mean_of
from methods.mortality.labels import relative_of
from methods.mortality.logit.formulas import spread_of
from methods.mortality.logit.standards import published_standard
from methods.mortality.logit.table import LogitTable, logit_life_table
from methods.mortality.orphanhood import variants as orphanhood
from methods.mortality.parents import SEX_OF
from methods.mortality.survey.figures import PARENT_OF, Figure
from methods.mortality.survey.findings import refuse_with
from methods.mortality.survey.options import BOTH_SEXES, SurveyOptions
from methods.mortality.widowhood import variants as widowhood

SPOUSE_OF = {sex: spouse for spouse, sex in widowhood.SEX_OF.items()}

OTHER_RESPONDENTS = Problem(
    "spouses_respondents_missing",
    N_(
        "This column gives the respondents' sex, and no row has “{sex!t}”. Add those rows; or, if "
        "it gives the spouses' sex, remove the column."
    ),
)


class Name(NamedTuple):
    sex: str
    method: str
    standard: str

    def __str__(self) -> str:
        """As an option selects it."""
        return f"{self.method}/{self.standard}"

    @property
    def variant(self) -> str:
        return self.method.partition("-")[2]

    @property
    def by_orphanhood(self) -> bool:
        return self.method.startswith("orphanhood")

    @property
    def role(self) -> str:
        if self.by_orphanhood:
            return f"orphanhood_{PARENT_OF[self.sex]}"
        suffix = "_duration" if self.variant == widowhood.BY_DURATION else ""
        return f"widowhood_{SPOUSE_OF[self.sex]}{suffix}"


@dataclass(frozen=True, eq=False)
class Candidate:
    name: Name
    built: Bools
    """The populations that have it. The others' figures mean nothing."""
    analysis: Analysis
    life: LogitTable

    @property
    def e0(self) -> Floats:
        return np.where(self.built, self.life.table.ex[:, 0], np.nan)

    def overview(self) -> Rows:
        link = self.analysis.link
        fitted = self.analysis.in_fit & ~np.isnan(link.slopes)
        figures = {
            **link.line._asdict(),
            **self.life.summary(),
            **spread_of(link.slopes, fitted),
            "years_before": mean_of(self.analysis.years_before, fitted),
        }
        return self._named(Rows({key: column(values) for key, values in figures.items()}))

    def survivorship(self) -> Rows:
        return self._points("age", "lx", "beta", "in_fit")

    def logits(self) -> Rows:
        return self._points("age", "logit", "standard_logit", "in_fit", "fitted_logit")

    def life_table(self) -> Rows:
        return self._named(self.life.rows())

    def _points(self, *keys: str) -> Rows:
        rows = self.analysis.survivorship()
        return self._named(Rows({key: rows.columns[key] for key in keys}, rows.keep))

    def _named(self, rows: Rows) -> Rows:
        kept = rows.kept(len(self.built)) & self.built[:, None]
        return Rows(rows.columns, kept).labelled(**self.name._asdict())


def names_allowed(inputs: Inputs, options: SurveyOptions) -> Iterator[Name]:
    """The candidates that were asked for and whose reports are present."""
    for sex in BOTH_SEXES:
        for method in dict.fromkeys(options.methods):
            if (sex, method) != ("male", "orphanhood-hill-trussell"):
                names = (Name(sex, method, each) for each in dict.fromkeys(options.standards))
                yield from (name for name in names if name.role in inputs)


def build(
    name: Name, inputs: Inputs, figures: Mapping[str, Figure], options: SurveyOptions, own: Checks
) -> Candidate | None:
    """The candidate, unless no population has it. Its faults go to `own` alone."""
    data, l2 = inputs[name.role].reporting_to(own), figures[f"l2_{name.sex}"]
    standard = published_standard(name.standard, name.sex)
    estimate = _from_parents if name.by_orphanhood else _from_spouses
    refuse_with(l2.errors, own)
    with suppress(BatchStopped):
        estimates, fit = estimate(name, data, figures, options.unknown_age, own)
        analysis = analyse(estimates, standard, fit, l2.values, own)
        line = analysis.link.line
        life = logit_life_table(line, standard, own, f0=options.f0, radix=options.radix)
        if not own.failed.all():
            return Candidate(name, ~own.failed, analysis, life)
    return None


def _from_parents(
    name: Name, data: Batch, figures: Mapping[str, Figure], unknown_age: str, own: Checks
) -> tuple[Estimates, FitRange]:
    parent = PARENT_OF[name.sex]
    relative_of(data, "parent", parent, SEX_OF)  # Warns if labelled as the other.
    reports, mean_age = read_reports(data, unknown_age), figures[f"mean_age_{parent}"]
    refuse_with(mean_age.errors, own)
    estimates = orphanhood.estimate(
        reports,
        own,
        parent=parent,
        variant=name.variant,
        mean_age=mean_age.values,
        l2=figures[f"l2_{name.sex}"].values,
    )
    return estimates, orphanhood.USUAL_FIT


def _from_spouses(
    name: Name, data: Batch, figures: Mapping[str, Figure], unknown_age: str, own: Checks
) -> tuple[Estimates, FitRange]:
    spouse, key = SPOUSE_OF[name.sex], widowhood.key_of(name.variant)
    relative_of(data, "spouse", spouse, widowhood.SEX_OF)  # Warns if labelled as the other.
    respondents = widowhood.RESPONDENTS_SEX[spouse]
    if "sex" in data.keys:
        if respondents not in data.key_values("sex"):
            data.stop(OTHER_RESPONDENTS, "sex", sex=SEXES[respondents])
        data = data[data.key("sex") == respondents]
    reports = read_reports(data, unknown_age, key)
    for needed in widowhood.ages_needed(name.variant, spouse):
        refuse_with(figures[needed].errors, own)
    given = {option: figure.values for option, figure in figures.items()}
    given["l2"] = given[f"l2_{name.sex}"]
    estimates = widowhood.estimate(reports, own, spouse=spouse, variant=name.variant, given=given)
    return estimates, widowhood.USUAL_FIT[key]
