"""Starting and cancelling runs, for the pages and the API alike."""

from collections.abc import Sequence
from uuid import UUID

from django.db import transaction
from django.db.models.functions import Now
from django.shortcuts import get_object_or_404

from demoweb.accounts.access import lock, require
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Role, User, Workspace
from demoweb.accounts.quotas import admit_job, check_run_size
from demoweb.datasets.models import Dataset
from demoweb.datasets.services import add_example
from demoweb.languages import get_language
from demoweb.pipeline.running import Request, make_plan
from demoweb.presenting.evidence import Evidence
from demoweb.reading.cells import folded
from demoweb.runs.keeping import keep_result
from demoweb.runs.models import UNFINISHED, Run, RunInput, Status
from demoweb.runs.signals import run_refused
from demoweb.runs.tasks import announce
from methods.core.declaration import AnyMethod
from methods.core.language import LANGUAGES, N_
from methods.core.options import plain_options
from methods.core.planning import Plan
from methods.core.problems import Problem, Refusal

INPUT_GONE = Problem(
    "input_gone", N_("“{name}” is no longer in this workspace. Restore it from the bin first.")
)


def find_input(workspace: Workspace, role: str, source: UUID, table: str | None = None) -> RunInput:
    """A dataset, or with `table` an earlier run. None in the bin or elsewhere is found."""
    if table is None:
        dataset = get_object_or_404(Dataset.objects.kept_in(workspace), pk=source)
        return RunInput(role=role, dataset=dataset)
    run = get_object_or_404(Run.objects.kept_in(workspace), pk=source)
    return RunInput(role=role, source_run=run, table=table)


def start_run(
    *, request: Request, inputs: Sequence[RunInput], workspace: Workspace, by: User, title: str = ""
) -> Run:
    """Queue a run. A request that could never run is refused here, and leaves no row."""
    require(by, workspace, Role.ANALYST)
    admit_job(Run, workspace=workspace, by=by)
    try:
        plan = make_plan(request, [each.supply() for each in inputs])
        check_run_size(plan)
    except Refusal as refusal:
        run_refused.send(Run, finding=refusal.finding, by=by)
        raise
    run = _unsaved_run(plan, inputs, workspace, by, title)
    with transaction.atomic():
        _save(run, inputs)
        transaction.on_commit(lambda: announce(run.pk), robust=True)
    return run


def record_run(
    *,
    request: Request,
    inputs: Sequence[RunInput],
    evidence: Evidence,
    workspace: Workspace,
    by: User,
    title: str = "",
) -> Run:
    """Keep as a finished run what the caller has computed from this request and these inputs."""
    require(by, workspace, Role.ANALYST)
    plan = make_plan(request, [each.supply() for each in inputs])
    run = _unsaved_run(plan, inputs, workspace, by, title)
    for name, value in keep_result(run.pk, evidence).items():
        setattr(run, name, value)
    with transaction.atomic():
        _save(run, inputs)
    run.refresh_from_db()
    return run


def start_example(*, method: AnyMethod, title: str, workspace: Workspace, by: User) -> Run:
    require(by, workspace, Role.ANALYST)
    example = method.example
    inputs = [
        RunInput(
            role=role,
            dataset=add_example(path=path, source=example.source, workspace=workspace, by=by),
        )
        for role, path in example.inputs.items()
    ]
    request = Request(method.id, example.options, example.by)
    return start_run(request=request, inputs=inputs, workspace=workspace, by=by, title=title)


def repeat_run(run: Run, *, request: Request, by: User) -> Run:
    """Another request on the very same inputs."""
    inputs = [
        RunInput(role=each.role, dataset=each.dataset, source_run=each.source_run, table=each.table)
        for each in run.inputs.all()
    ]
    return start_run(
        request=request, inputs=inputs, workspace=run.workspace, by=by, title=run.title
    )


@transaction.atomic
def cancel_run(run: Run, *, by: User | None = None) -> None:
    """Its workers notice after their current batch. A finished run is left alone.

    `by` is `None` only for the operator's own scripts.
    """
    if by:
        require(by, run.workspace, Role.ANALYST)
    unfinished = Run.objects.filter(pk=run.pk, status__in=UNFINISHED)
    if unfinished.update(status=Status.CANCELLED, finished_at=Now()):
        record(Action.CANCEL, by=by, workspace=run.workspace, subject=run)
    run.refresh_from_db()


def _unsaved_run(
    plan: Plan, inputs: Sequence[RunInput], workspace: Workspace, by: User, title: str
) -> Run:
    words = [title, plan.method.id, *map(str, inputs), *plan.by]
    words += [value for values in plan.where.values() for value in values]
    words += [get_language(code).text(plan.method.title) for code in LANGUAGES]
    return Run(
        workspace=workspace,
        created_by=by,
        method_id=plan.method.id,
        options=plain_options(plan.options),
        by=list(plan.by),
        where=plan.where,
        title=title,
        search_text=folded(" ".join(words)),
        groups=len(plan.groups),
    )


def _save(run: Run, inputs: Sequence[RunInput]) -> None:
    lock(run.workspace)  # the bin either sees this run use its inputs, or has taken them already
    for each in inputs:
        if not type(each.source).objects.kept_in(run.workspace).filter(pk=each.source.pk).exists():
            raise Refusal(INPUT_GONE(name=str(each.source)))
    run.save(force_insert=True)
    for each in inputs:
        each.run = run
    RunInput.objects.bulk_create(inputs)
    record(
        Action.RUN, by=run.created_by, workspace=run.workspace, subject=run, method=run.method_id
    )
