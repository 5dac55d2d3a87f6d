"""The server's time and queries for the pages of a large run, beside those of the smallest."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.country import BY, as_csv, country, expected
from benchmarks.measuring import side_by_side
from benchmarks.scale import Scale
from benchmarks.table import Row, against, duration
from demoweb.cli.site import start_django
from demoweb.pipeline.running import Request

if TYPE_CHECKING:
    from demoweb.accounts.models import User
    from demoweb.runs.models import Run


class Page:
    """One that must show a given text."""

    def __init__(self, user: "User", url: str, text: str) -> None:
        client = Client(headers={"host": "localhost"})
        client.force_login(user)
        self.get = partial(client.get, url)
        self.get()
        with CaptureQueriesContext(connection) as queries:
            response = self.get()
        self.queries = len(queries)
        if response.status_code != 200 or text not in response.getvalue().decode():
            raise AssertionError(f"{url} does not show {text}.")


def measure(scale: Scale, folder: Path) -> Iterator[Row]:
    start_django()
    from demoweb.accounts.services import find_user

    busy, other = (find_user(name, create=True) for name in ("busy", "other"))
    data, rounds = country(scale.areas), scale.rounds(21)
    figures = expected(data)
    (area, sex), e65 = figures.index[-1], f"{figures['e65'].iloc[-1]:.2f}"
    own = data[(data["area"] == area) & (data["sex"] == sex)]
    large, small = finished(busy, as_csv(data)), finished(other, as_csv(own))
    url = large.get_absolute_url()
    number = large.evidence().result.groups.index((area, sex))
    yield compared(
        f"A group's page among {scale.groups:,}, against alone",
        Page(busy, f"{url}?group={number}", e65),
        Page(other, small.get_absolute_url(), e65),
        rounds,
    )
    repeat(large, scale.runs - 1)
    repeat(small, 9)
    many, ten = (Page(user, "/runs/", "a.csv") for user in (busy, other))
    yield compared(f"The history of {scale.runs:,} runs, against 10", many, ten, rounds)

    pages = {
        "overview": Page(busy, url, "Area "),
        "ranking as CSV": Page(busy, f"{url}ranking.csv?small_cells=keep", area),
        "dataset's page": Page(busy, large.inputs.get().source.get_absolute_url(), "Area 0"),
    }
    times = side_by_side(scale.rounds(3), *(page.get for page in pages.values()))
    yield Row(
        "The large run's other pages",
        ", ".join(f"{name} {duration(own)}" for name, own in zip(pages, times, strict=True)),
    )


def compared(work: str, large: Page, small: Page, rounds: int) -> Row:
    slow, fast = side_by_side(rounds, large.get, small.get)
    return Row(
        work,
        f"{against(slow, fast)}; {large.queries} queries against {small.queries}",
        "at most 2; the same queries",
        slow <= 2 * fast and large.queries == small.queries,
    )


def finished(user: "User", content: bytes) -> "Run":
    # Models can be imported only once Django has started.
    from demoweb.accounts.services import own_workspace
    from demoweb.datasets.services import add_dataset
    from demoweb.runs.attempt import Attempt
    from demoweb.runs.models import Run, RunInput, Status

    workspace = own_workspace(user)
    dataset = add_dataset(name="a.csv", content=content, workspace=workspace, by=user)
    request = Request("life-table", by=BY)
    run = Run.objects.create(
        workspace=workspace, created_by=user, method_id=request.method, by=request.by, groups=1
    )
    RunInput.objects.create(run=run, role="data", dataset=dataset)
    attempt = Attempt.claim(run.pk)
    assert attempt is not None
    attempt.carry_out()
    return Run.objects.get(pk=run.pk, status=Status.DONE)


def repeat(run: "Run", times: int) -> None:
    from demoweb.runs.models import Run, RunInput

    own = {name: v for name, v in Run.objects.values().get(pk=run.pk).items() if name != "id"}
    copies = Run.objects.bulk_create(Run(**own) for _ in range(times))
    dataset = run.inputs.get().dataset
    RunInput.objects.bulk_create(
        RunInput(run=copy, role="data", dataset=dataset) for copy in copies
    )
