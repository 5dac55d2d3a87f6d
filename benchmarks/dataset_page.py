"""Processor time of the site's steps for a country's synthetic tables, beside the command's.

python -m benchmarks.dataset_page
"""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from benchmarks.large_tables import ABRIDGED, country, saved_as
from demoweb.cli.site import start_django
from demoweb.reading import read_table


@contextmanager
def timed(step: str) -> Iterator[None]:
    """With the time of the commands that it waits for."""
    start = time.process_time() + sum(os.times()[2:4])
    yield
    print(f"{step}: {time.process_time() + sum(os.times()[2:4]) - start:.2f} s", flush=True)


def deaths_and_population() -> bytes:
    frame = country("population", ABRIDGED)
    frame["population"] += 100
    rates = np.tile(np.geomspace(0.001, 0.15, len(ABRIDGED)), len(frame) // len(ABRIDGED))
    frame["deaths"] = np.random.default_rng(2).poisson(frame["population"] * rates)
    return frame.to_csv(index=False).encode()


def add(client: Client, content: bytes) -> str:
    with timed("  Read it, and store nothing"):
        read_table(content)
    with timed("  Upload, read and store it"):
        return client.post("/datasets/", {"uploads": SimpleUploadedFile("a.csv", content)})[
            "Location"
        ]


def show(client: Client, page: str, row: int) -> None:
    with timed(f"  Show its page from row {row:,}"):
        assert client.get(page, {"at": row}).status_code == 200


def measure(folder: Path) -> None:
    # Models can be imported only once Django has started.
    from demoweb.accounts.services import find_user

    client = Client(headers={"host": "localhost"})
    client.force_login(find_user("benchmark", create=True))
    small = SimpleUploadedFile("small.csv", b"age,population\n0-4,5\n5+,6\n")
    client.post("/datasets/", {"uploads": small}, follow=True)  # a running site has its imports

    print("Deaths and population of 11,140 groups")
    (folder / "a.csv").write_bytes(content := deaths_and_population())
    show(client, add(client, content), 1)
    words = ["run", "life-table", "--input=data=a.csv", "--by=area", "--by=sex", "--format=csv"]
    with timed("  The whole of `demoweb run life-table`"):
        command = [sys.executable, "-m", "demoweb", *words]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    print("Their population by single age")
    page = add(client, saved_as("csv"))
    for row in (1, 1_000_000):
        show(client, page, row)


if __name__ == "__main__":
    with TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["DEMOWEB_HOME"] = home
        os.environ.pop("DATABASE_URL", None)
        start_django()
        measure(Path(home))
