"""One parent's rows, in a table of births or of mean ages that says whose they are."""

import numpy as np

from methods.core.batch import Batch
from methods.core.common import SEXES
from methods.core.language import N_
from methods.core.problems import Problem
from methods.mortality.labels import UNKNOWN_RELATIVE

SEX_OF = {"mother": "female", "father": "male"}

OTHER_PARENT = Problem(
    "figures_of_other_parent",
    N_(
        "These rows are labelled {found}, but the reports need those of the parent labelled "
        "“{wanted}”. Give that parent's figures, or correct the label."
    ),
)
SEX_IS_PARENTS = Problem(
    "sex_read_as_parents",
    N_(
        "The column “sex” was read as the parent's, so only the rows for “{sex!t}” were used. If "
        "it is the child's, give both sexes together, without the column."
    ),
)


def rows_of_parent(data: Batch, parent: str) -> Batch:
    if "parent" in data.keys:
        data = _labelled(data, "parent", parent, list(SEX_OF))
    if "sex" in data.keys and (found := data.key_values("sex")) != ["both"]:
        data = _labelled(data, "sex", SEX_OF[parent], ["female", "male", "both"])
        data.warn(SEX_IS_PARENTS, len(found) > 1, sex=SEXES[SEX_OF[parent]])
    return data


def _labelled(data: Batch, name: str, wanted: str, known: list[str]) -> Batch:
    labels = np.array([label.lower() for label in data.key(name)])
    for row in np.flatnonzero(~np.isin(labels, known)):
        data.stop(UNKNOWN_RELATIVE, name, int(row), label=data.key(name)[row], known=known)
    if wanted not in labels:
        data.stop(OTHER_PARENT, name, 0, found=data.key_values(name), wanted=wanted)
    return data[labels == wanted]
