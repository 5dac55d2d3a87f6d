"""A user of a running site, who asks for what a browser would, scripts and styles apart."""

import re
import time
from typing import Any

import httpx

from benchmarks.country import BY

FORM = "/methods/life-table/"
FIRST_POLL, LATER_POLLS = 0.15, 1.0
"""Seconds, as in `templates/runs/waiting.html`."""
PATIENCE = 900


class Visitor:
    def __init__(self, link: str) -> None:
        address, mark, secret = link.partition("/sign-in/")
        self._client = httpx.Client(
            base_url=address, timeout=PATIENCE, follow_redirects=True, trust_env=False
        )
        self.waits: list[float] = []
        """The seconds that each request took. One that fails raises."""
        self.get(mark + secret)
        self.get(FORM)
        self.waits.clear()

    def get(self, path: str) -> httpx.Response:
        return self._request("GET", path)

    def start(self, table: bytes, **options: object) -> str:
        """Upload it in the method's form, and run it. Returns the address of the run."""
        token = {"csrfmiddlewaretoken": self._client.cookies["demoweb_csrf"]}
        form = self._request(
            "POST",
            FORM,
            data=token | {"changed": "upload-data"},
            files={"upload-data": ("synthetic.csv", table)},
        )
        if not (chosen := re.search(r'<option value="([^"]{36})"\s+selected', form.text)):
            raise AssertionError("The form does not offer the table.")
        fields = {**token, "input-data": chosen[1], "by": BY, **options}
        path = self._request("POST", FORM, data=fields).url.path
        if not path.startswith("/runs/"):
            raise AssertionError("The form was refused.")
        return path

    def wait_for(self, run: str) -> None:
        began = time.monotonic()
        for due in (FIRST_POLL, *(LATER_POLLS * n for n in range(1, PATIENCE))):
            time.sleep(max(0, began + due - time.monotonic()))
            if "HX-Refresh" in self.get(f"{run}progress/").headers:
                return
        raise AssertionError("The run never ended.")

    def see_result(self, run: str) -> None:
        self.wait_for(run)
        if "result.csv" not in self.get(run).text:
            raise AssertionError("The run has no result.")

    def summary(self, run: str) -> bytes:
        return self.get(f"{run}result.csv?small_cells=keep").content

    def _request(self, method: str, path: str, **more: Any) -> httpx.Response:
        began = time.perf_counter()
        response = self._client.request(method, path, **more).raise_for_status()
        self.waits.append(time.perf_counter() - began)
        return response
