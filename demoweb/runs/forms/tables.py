"""The tables chosen in a run form.

A choice is a dataset's id, or `RUN:table`, or several of these joined by commas.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any
from uuid import UUID

from django.http import Http404
from django.utils.translation import gettext as _

from demoweb.accounts.models import Workspace
from demoweb.datasets.models import Dataset
from demoweb.runs.models import Run, RunInput, Status
from demoweb.runs.services import find_input
from methods.core.declaration import AnyMethod

MOST_DATASETS = 200
MOST_RUNS = 30


def choice_of(inputs: Iterable[RunInput]) -> str:
    return ",".join(
        str(each.dataset_id) if each.dataset_id else f"{each.source_run_id}:{each.table}"
        for each in inputs
    )


def inputs_of(choice: str, role: str, workspace: Workspace) -> list[RunInput]:
    inputs = []
    for part in filter(None, choice.split(",")):
        source, _, table = part.partition(":")
        try:
            source_id = UUID(source)
        except ValueError:
            raise Http404 from None
        inputs.append(find_input(workspace, role, source_id, table or None))
    return inputs


def offered_tables(workspace: Workspace) -> list[RunInput]:
    """The latest datasets, and the tables of the latest results."""
    datasets = Dataset.objects.kept_in(workspace).current()[:MOST_DATASETS]
    runs = Run.objects.kept_in(workspace).filter(status=Status.DONE)[:MOST_RUNS]
    return [RunInput(dataset=dataset) for dataset in datasets] + [
        RunInput(source_run=run, table=table)
        for run in runs
        for table in sorted(run.stored_outlines)
    ]


def is_suitable(table: RunInput, method: AnyMethod, role: str) -> bool:
    source = table.source
    if isinstance(source, Dataset):
        fit = source.fault is None
    else:
        fit = source.method.use_of(table.table, method.id, role) is not None
    return fit and table.outline.feeds(method.inputs[role])


def table_choices(
    offered: Sequence[RunInput], method: AnyMethod, role: str, chosen: Sequence[RunInput] = ()
) -> list[tuple[str, Any]]:
    names = Counter(map(str, offered))
    uploaded, computed, others = _("Suitable"), _("Results"), _("Other tables")
    groups: dict[str, list[tuple[str, str]]] = {uploaded: [], computed: [], others: []}
    for each in offered:
        choice = choice_of([each]), _label(each, names)
        if is_suitable(each, method, role):
            groups[uploaded if each.dataset else computed].append(choice)
        elif each.dataset or each.outline.feeds(method.inputs[role]):
            groups[others].append(choice)
    choices: list[tuple[str, Any]] = [(title, group) for title, group in groups.items() if group]
    if chosen and all(choice_of(chosen) not in dict(group) for group in groups.values()):
        choices.insert(0, (choice_of(chosen), " + ".join(map(str, chosen))))
    return choices


def _label(table: RunInput, names: Counter[str]) -> str:
    """Files of the same name are told apart by when they were added."""
    alone = names[str(table)] == 1
    return str(table) if alone else f"{table} · {table.source.created_at:%Y-%m-%d %H:%M:%S} UTC"
