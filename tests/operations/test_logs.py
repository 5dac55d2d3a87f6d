import json
import logging
import socket
import threading
import uuid
from contextlib import closing
from http.client import HTTPConnection

import pytest
from waitress import create_server, wasyncore

from demoweb.operations.logs import JsonFormatter


@pytest.fixture
def logged(caplog, monkeypatch):
    caplog.set_level(logging.INFO, "demoweb")
    monkeypatch.setattr(logging.Handler, "format", lambda _, record: JsonFormatter().format(record))
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_an_exception_is_logged_by_type_and_place_but_not_by_its_text(logged):
    run, cell = uuid.uuid4(), "Secreta"
    try:
        try:
            float(cell)
        except ValueError as error:
            raise OSError(28, cell) from error
    except OSError as error:
        logging.getLogger("demoweb.runs").exception("Run %s failed: %s", run, error)

    [entry] = logged()
    assert entry["message"] == f"Run {run} failed: OSError"
    kinds = [(each["type"], each["code"]) for each in entry["exceptions"]]
    assert kinds == [("OSError", "ENOSPC"), ("ValueError", None)]
    assert "test_logs.py" in entry["exceptions"][1]["frames"][0]
    assert cell not in str(entry)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("waitress", ("Exception while serving %s", "/sign-in/Secreta")),
        ("celery.app.trace", ("Task %(name)s raised %(exc)s", {"name": "x", "exc": "Secreta"})),
        ("django.security.DisallowedHost", ("Invalid header: Secreta",)),
        ("py.warnings", ("%s", "could not parse Secreta")),
        ("kombu", ("Cannot connect to %s", "redis://:Secreta@host")),
        ("demoweb", (KeyError("Secreta"),)),
    ],
)
def test_a_librarys_text_is_withheld(logged, name, arguments):
    logging.getLogger(name).error(*arguments)

    [entry] = logged()
    assert (entry["logger"], "Secreta" in str(entry)) == (name, False)


def test_a_request_is_logged_by_its_route_even_when_it_fails(db, client, logged, monkeypatch):
    monkeypatch.setattr("demoweb.accounts.services.hashlib", None)
    client.raise_request_exception = False

    client.post("/sign-in/Secreta?q=Secreta")
    client.get("/sign-in/Secreta?q=Secreta")

    entries = logged()
    assert "Secreta" not in str(entries)
    assert 500 in [each.get("status") for each in entries]
    assert all(each["route"].startswith("sign-in/<") for each in entries)


def test_the_web_server_logs_no_path_but_says_when_connections_run_out(logged):
    def failing(environ, start_response):
        raise ConnectionError

    listener = socket.create_server(("127.0.0.1", 0))
    # The listener and the server's own trigger count as two.
    server = create_server(failing, sockets=[listener], connection_limit=3)
    thread = threading.Thread(target=server.run)
    thread.start()
    try:
        with closing(HTTPConnection(*listener.getsockname(), timeout=60)) as client:
            client.request("GET", "/sign-in/Secreta")
            assert client.getresponse().status == 500
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
        thread.join()

    said = str(logged())
    assert "Secreta" not in said
    assert "ConnectionError" in said
    assert "reached the connection limit" in said
