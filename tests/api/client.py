"""A client of the API that holds every answer to the OpenAPI schema."""

import json
import re
from functools import cache

from django.test import Client
from jsonschema import Draft202012Validator

from tests.site import upload, work


@cache
def schema():
    return Client().get("/api/v1/openapi.json").json()


def check_against_schema(response):
    method, path = response.request["REQUEST_METHOD"].lower(), response.request["PATH_INFO"]
    for template, operations in schema()["paths"].items():
        if method in operations and re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", template), path):
            described = operations[method]["responses"][str(response.status_code)]
            break
    else:
        assert response.status_code in (404, 405) or path.endswith("openapi.json")
        return
    body = response.getvalue()
    if response.streaming:
        response.streaming_content = [body]
    if response.status_code == 204:
        assert (body, described.get("content")) == (b"", None)
        return
    media_type = response["Content-Type"].partition(";")[0]
    expected = described["content"][media_type]["schema"]
    if media_type == "application/json":
        Draft202012Validator(
            expected | {"components": schema()["components"]},
            format_checker=Draft202012Validator.FORMAT_CHECKER,
        ).validate(json.loads(body))


class Api(Client):
    def request(self, **request):
        response = super().request(**request)
        check_against_schema(response)
        return response

    def send(self, path, body=None, method="post"):
        return getattr(self, method)(f"/api/v1/{path}", body or {}, "application/json")

    def read(self, path, **query):
        return json.loads(self.get(f"/api/v1/{path}", query).getvalue())

    def add(self, content, **fields):
        return self.post("/api/v1/datasets", {"file": upload(content), **fields})

    def start(self, method, inputs, **more):
        given = {
            r: self.add(c).json()["id"] if isinstance(c, bytes) else c for r, c in inputs.items()
        }
        body = {"method": method, "inputs": given, **more}
        return self.post("/api/v1/runs", body, "application/json")

    def finish(self, *arguments, **more):
        started = self.start(*arguments, **more)
        assert (started.status_code, started.json()["status"]) == (202, "queued")
        work()
        return started.json()["id"]

    def result(self, run):
        return json.loads(self.get(f"/api/v1/runs/{run}/result?format=json").getvalue())
