"""From the tables of a survey to the candidates side by side, and the analyst's selection."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from methods.core.arrays import Floats
from methods.core.batch import Inputs
from methods.core.checks import BatchStopped, Checks
from methods.core.common import SEXES
from methods.core.language import N_
from methods.core.outputs import Output, Rows
from methods.core.problems import Finding, Problem
from methods.mortality.arrays import column
from methods.mortality.logit.standards import PUBLISHED
from methods.mortality.survey.candidates import Candidate, Name, build, names_allowed
from methods.mortality.survey.figures import figures_of, warn_of_untold_errors
from methods.mortality.survey.findings import refuse_with, warn_with
from methods.mortality.survey.options import BOTH_SEXES, METHODS, SurveyOptions
from methods.mortality.survey.repeats import warn_of_repeated_reports
from methods.mortality.survey.trend import trend_table

SMALL_SEX_GAP = 1.5
WIDE_DISAGREEMENT = 5.0

NO_REPORTS = Problem(
    "survey_without_reports",
    N_("Add a table on the survival of parents or spouses that suits the methods asked for."),
)
NO_CANDIDATE = Problem("no_candidate", N_("No life table can be built. {cause}"))
CANDIDATE_SKIPPED = Problem("candidate_skipped", N_("No life table was built. {cause}"))
NOT_A_CANDIDATE = Problem(
    "selection_not_a_candidate",
    N_("“{value}” ({option}) is not among the candidates. Choose one of: {candidates}."),
)
SELECTION_SKIPPED = Problem(
    "selection_skipped", N_("The selected table, {value}, cannot be built. {cause}")
)
SEX_GAP_NEGATIVE = Problem(
    "sex_gap_negative",
    N_("Men outlive women by {years:.2f} years, which is rare. Distrust one of the two tables."),
)
SEX_GAP_SMALL = Problem(
    "sex_gap_small",
    N_("Women outlive men by only {years:.2f} years. Look for deaths left out for one sex."),
)
CHILD_SEX_GAP = Problem(
    "child_sex_gap_unusual",
    N_(
        "More boys than girls survive to age 2 ({male:.4f} against {female:.4f}), which is "
        "unusual. Check that the sexes are not swapped."
    ),
    beside_headline=True,
)
CANDIDATES_DISAGREE = Problem(
    "candidates_disagree",
    N_(
        "The candidates' life expectancies run from {least:.1f} to {most:.1f} years, so the "
        "choice matters. Compare their slopes, and publish the range with the figure."
    ),
    beside_headline=True,
)


def survey_life_tables(inputs: Inputs, options: SurveyOptions, checks: Checks) -> Output:
    tried = {name: checks.apart() for name in names_allowed(inputs, options)}
    if not tried:
        checks.stop(NO_REPORTS)
    figures = {
        option: figure
        for sex in BOTH_SEXES
        for option, figure in figures_of(sex, inputs, options, checks).items()
    }
    attempts = (build(name, inputs, figures, options, own) for name, own in tried.items())
    candidates = {each.name: each for each in attempts if each}
    _require_a_candidate(tried, checks)
    selected = [candidates[name] for name in _selected(tried, options, checks)]
    _pass_on_findings(tried, checks)
    warn_of_untold_errors(figures, tried.values(), checks)
    warn_of_repeated_reports(candidates.values(), checks)

    summary: dict[str, Any] = {"candidates": sum(each.built for each in candidates.values())}
    summary |= {option: figure.values for option, figure in figures.items()}
    for sex in BOTH_SEXES:
        summary |= _life_expectancies(sex, list(candidates.values()), selected, checks)
    girls, boys = summary["l2_female"], summary["l2_male"]
    checks.warn(CHILD_SEX_GAP, boys > girls, female=girls, male=boys)

    life_tables = Rows.stack(each.life_table() for each in candidates.values())
    tables = {
        "candidates": Rows.stack(each.overview() for each in candidates.values()),
        "survivorship": Rows.stack(each.survivorship() for each in candidates.values()),
        "sex_gaps": _sex_gaps(candidates, checks),
        "life_tables": life_tables,
        "life_table": (
            Rows.stack(each.life_table() for each in selected) if selected else _empty(life_tables)
        ),
        **trend_table(list(candidates.values()), inputs, options, checks),
    }
    if selected:
        tables["logits"] = Rows.stack(each.logits() for each in selected)
    details: dict[str, str] = {}
    for sex, method, standard in (each.name for each in selected):
        details |= {f"method_{sex}": METHODS[method], f"standard_{sex}": PUBLISHED[standard]}
    return Output(summary, tables, details)


def _require_a_candidate(tried: Mapping[Name, Checks], checks: Checks) -> None:
    """Refuse the populations that have none, with the reason of the first."""
    name, first = next(iter(tried.items()))
    for population in set(first.errors).intersection(*(own.errors for own in tried.values())):
        cause = first.errors[population].about(SEXES[name.sex], METHODS[name.method])
        refuse_with({population: NO_CANDIDATE(cause=cause._asdict())}, checks)
    if checks.failed.all():
        raise BatchStopped


def _selected(tried: Mapping[Name, Checks], options: SurveyOptions, checks: Checks) -> list[Name]:
    """The analyst's choices. A population that lacks one of them is refused."""
    names = []
    for sex in BOTH_SEXES:
        if not (value := options.selection(sex)):
            continue
        offered = {str(name): name for name in tried if name.sex == sex}
        if value not in offered:
            known = list(offered) or None
            checks.stop(NOT_A_CANDIDATE, option=f"select_{sex}", value=value, candidates=known)
        for population, error in tried[offered[value]].errors.items():
            refusal = SELECTION_SKIPPED(value=value, cause=error._asdict())
            refuse_with({population: refusal.about(SEXES[sex])}, checks)
        names.append(offered[value])
    if checks.failed.all():
        raise BatchStopped
    return names


def _pass_on_findings(tried: Mapping[Name, Checks], checks: Checks) -> None:
    """Each finding once for a sex, naming the candidates of which it holds."""
    found: dict[tuple[int, str, str], tuple[Finding, list[Name]]] = {}
    for name, own in tried.items():
        for population, finding in _findings(own):
            _, names = found.setdefault((population, name.sex, repr(finding)), (finding, []))
            names.append(name)
    standards = len({name.standard for name in tried})
    for (population, sex, _key), (finding, names) in found.items():
        warn_with(finding.about(SEXES[sex], *_phrases(names, standards)), population, checks)


def _phrases(names: Sequence[Name], standards: int) -> Iterator[str]:
    """Each method, followed by its standards unless they are all of them."""
    for method, group in groupby(names, key=lambda name: name.method):
        own = [PUBLISHED[name.standard] for name in group]
        yield METHODS[method]
        yield from own if len(own) < standards else ()


def _findings(own: Checks) -> Iterator[tuple[int, Finding]]:
    """A candidate's warnings where it was built, and the reason where it was not."""
    for population, error in own.errors.items():
        yield population, CANDIDATE_SKIPPED(cause=error._asdict())
    for population, warnings in own.warnings.items():
        if not own.failed[population]:
            yield from ((population, warning) for warning in warnings)


def _life_expectancies(
    sex: str, candidates: Sequence[Candidate], selected: Sequence[Candidate], checks: Checks
) -> dict[str, Floats]:
    none = np.full(checks.size, np.nan)
    e0 = np.array([none, *(each.e0 for each in candidates if each.name.sex == sex)])
    least, most = np.fmin.reduce(e0), np.fmax.reduce(e0)
    disagree = most - least > WIDE_DISAGREEMENT
    checks.warn(CANDIDATES_DISAGREE, disagree, least=least, most=most, about=[SEXES[sex]])
    chosen = next((each.e0 for each in selected if each.name.sex == sex), none)
    return {f"e0_min_{sex}": least, f"e0_max_{sex}": most, f"e0_{sex}": chosen}


def _sex_gaps(candidates: Mapping[Name, Candidate], checks: Checks) -> Rows:
    parts = []
    for method, standard in dict.fromkeys((name.method, name.standard) for name in candidates):
        pair = (candidates.get(Name(sex, method, standard)) for sex in BOTH_SEXES)
        women, men = (column(each.e0 if each else np.nan) for each in pair)
        gap, about = women - men, [METHODS[method], PUBLISHED[standard]]
        checks.warn(SEX_GAP_NEGATIVE, gap < 0, years=-gap, about=about)
        checks.warn(SEX_GAP_SMALL, (gap >= 0) & (gap <= SMALL_SEX_GAP), years=gap, about=about)
        rows = Rows({"e0_female": women, "e0_male": men, "difference": gap}, ~np.isnan(gap))
        parts.append(rows.labelled(method=method, standard=standard))
    return Rows.stack(parts)


def _empty(rows: Rows) -> Rows:
    return Rows(rows.columns, np.zeros(rows.shape, dtype=bool))
