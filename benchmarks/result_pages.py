"""Processor time and queries of the pages of a large run, beside those of the smallest.

python -m benchmarks.result_pages
"""

import os
import statistics
import time
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.library import municipalities
from demoweb.cli.site import start_django
from demoweb.pipeline.running import Request

if TYPE_CHECKING:
    from demoweb.accounts.models import User
    from demoweb.runs.models import Run

AREAS, RUNS = 5570, 10_000


def cost(client: Client, url: str, repeats: int = 21) -> tuple[float, int]:
    """The median processor time in milliseconds, and the number of queries."""
    times = []
    for _ in range(repeats):
        with CaptureQueriesContext(connection) as queries:
            start = time.process_time()
            assert client.get(url).status_code == 200
            times.append(time.process_time() - start)
    return 1000 * statistics.median(times), len(queries)


def report(title: str, small: tuple[float, int], large: tuple[float, int]) -> None:
    print(
        f"{title}: {large[0]:.1f} ms against {small[0]:.1f} ms, ratio {large[0] / small[0]:.2f}; "
        f"{large[1]} queries against {small[1]}"
    )


def finished(user: "User", content: bytes) -> "Run":
    # Models can be imported only once Django has started.
    from demoweb.accounts.services import own_workspace
    from demoweb.datasets.services import add_dataset
    from demoweb.runs.attempt import Attempt
    from demoweb.runs.models import Run, RunInput, Status

    workspace = own_workspace(user)
    dataset = add_dataset(name="a.csv", content=content, workspace=workspace, by=user)
    request = Request("life-table", by=["area", "sex"])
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


def measure() -> None:
    from demoweb.accounts.services import find_user

    user, frame = find_user("benchmark", create=True), municipalities(AREAS)
    client = Client(headers={"host": "localhost"})
    client.force_login(user)
    large = finished(user, frame.to_csv(index=False).encode())
    last = frame.query(f"area == '{AREAS - 1:05d}' and sex == 'female'")
    small = finished(user, last.to_csv(index=False).encode())
    url = large.get_absolute_url()
    report(
        f"A group's page among {large.groups:,} and alone",
        cost(client, small.get_absolute_url()),
        cost(client, f"{url}?group={large.groups - 1}"),
    )
    print(f"The overview: {cost(client, url, 3)[0]:.0f} ms")
    print(f"The ranking as CSV: {cost(client, f'{url}ranking.csv?small_cells=keep', 1)[0]:.0f} ms")
    repeat(small, 8)
    ten = cost(client, "/runs/")
    repeat(small, RUNS - 10)
    report(f"The history of {RUNS:,} runs and of 10", ten, cost(client, "/runs/"))


if __name__ == "__main__":
    with TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["DEMOWEB_HOME"] = home
        os.environ.pop("DATABASE_URL", None)
        start_django()
        measure()
