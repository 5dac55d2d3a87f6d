"""The dated estimates of every method, children's and adults', in one table."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from methods.core.batch import Batch, Inputs
from methods.core.checks import BatchStopped, Checks
from methods.core.common import SEXES
from methods.core.language import N_
from methods.core.outputs import Rows
from methods.core.problems import Problem
from methods.mortality.child import compute as child
from methods.mortality.child.options import ChildOptions
from methods.mortality.earlier_results import rows_of_sex
from methods.mortality.survey.candidates import Candidate
from methods.mortality.survey.findings import warn_with
from methods.mortality.survey.options import BOTH_SEXES, SurveyOptions

CHILDREN_NOT_DATED = Problem(
    "children_not_dated", N_("Child mortality is missing from the chart over time. {cause}")
)


def trend_table(
    candidates: Sequence[Candidate], inputs: Inputs, options: SurveyOptions, checks: Checks
) -> dict[str, Rows]:
    """By date if the survey has one. Adults' estimates are those on the first standard."""
    first = candidates[0].name.standard
    parts = [_of_adults(each) for each in candidates if each.name.standard == first]
    if "children" in inputs:
        parts += _of_children(inputs["children"], options, checks)
    rows = Rows.stack(parts)
    columns = rows.spread(checks.size)
    dated = rows.kept(checks.size) & ~np.isnan(columns["years_before"] + columns["probability"])
    if options.survey_date is None:
        return {"by_years_before": Rows(columns, dated)}
    columns["reference_date"] = options.survey_date - columns["years_before"]
    return {"by_reference_date": Rows(columns, dated)}


def _of_adults(candidate: Candidate) -> Rows:
    analysis, (sex, method, standard) = candidate.analysis, candidate.name
    columns = {"years_before": analysis.years_before, "probability": analysis.index["q15_60"]}
    rows = Rows(columns, analysis.in_fit & candidate.built[:, None])
    return rows.labelled(sex=sex, method=method, standard=standard)


def _of_children(data: Batch, options: SurveyOptions, checks: Checks) -> Iterator[Rows]:
    """By Trussell's variant, which unlike Sullivan's reaches teenage mothers."""
    trussell = ChildOptions(variant="trussell", unknown_age=options.unknown_age)
    for sex in BOTH_SEXES:
        own = checks.apart()
        with suppress(BatchStopped):
            output = child.estimate(rows_of_sex(data.reporting_to(own), sex), trussell, own)
            estimates = output.tables["estimates"].spread(checks.size)
            cells = {key: values[:, ::-1] for key, values in estimates.items()}  # Earliest first.
            columns: dict[str, ArrayLike] = {
                "sex": sex,
                "method": np.where(cells["age"] == child.TEENAGERS, "teenage", "children"),
                "standard": "west",
                "years_before": cells["years_before"],
                "probability": cells["q0_5"],
            }
            yield Rows(columns, ~own.failed[:, None] & (cells["years_before"] >= 0))
        for population, error in own.errors.items():
            warning = CHILDREN_NOT_DATED(cause=error._asdict())
            warn_with(warning.about(SEXES[sex]), population, checks)
