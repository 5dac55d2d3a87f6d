"""Large bodies, sent to a real web server."""

import errno
import hashlib
import json
import socket
import threading
from contextlib import closing
from http.client import HTTPConnection

import pytest
from waitress import wasyncore
from waitress.buffers import OverflowableBuffer

from demoweb.accounts.services import issue_token
from demoweb.bundles.chains import bundle_of
from demoweb.languages import get_language
from demoweb.operations.gate import SMALL
from demoweb.operations.server import make_server
from tests.microdata import PERSONS
from tests.site import AUSTRIA, finished_run

pytestmark = pytest.mark.django_db(transaction=True)

HEAD = b'--edge\r\nContent-Disposition: form-data; name="%s"; filename="t.csv"\r\n\r\n'
PARTS = {b"padding": b" " * 4 * SMALL, b"file": AUSTRIA, b"uploads": AUSTRIA}


def form_of(parts):
    fields = (HEAD % name + each + b"\r\n" for name, each in parts.items())
    return b"".join(fields) + b"--edge--\r\n"


LARGE = form_of(PARTS)


@pytest.fixture
def buffered(monkeypatch):
    """The sizes of the pieces of padding that the server has kept."""
    sizes, append = [], OverflowableBuffer.append

    def counted(buffer, piece):
        sizes.append(len(piece) if piece.isspace() else 0)
        append(buffer, piece)

    monkeypatch.setattr(OverflowableBuffer, "append", counted)
    return sizes


@pytest.fixture
def post():
    listener = socket.create_server(("127.0.0.1", 0))
    server = make_server(listener)
    thread = threading.Thread(target=server.run)
    thread.start()

    def post(body, path="/api/v1/datasets", **headers):
        client = HTTPConnection(*listener.getsockname(), timeout=120)
        client.request(
            "POST", path, body, {"Content-Type": "multipart/form-data; boundary=edge", **headers}
        )
        with closing(client):
            answer = client.getresponse()
            return answer.status, answer.read().decode()

    yield post
    server.task_dispatcher.shutdown()
    server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
    thread.join()


@pytest.mark.parametrize(
    "headers", [{}, {"Authorization": "Bearer dw_wrong"}, {"Cookie": "demoweb_session=abcdefghij"}]
)
def test_a_strangers_large_body_is_not_kept(post, buffered, headers):
    status, answer = post(LARGE, **headers)

    assert (status, json.loads(answer)["code"], sum(buffered)) == (401, "sign_in_first", 0)


def test_nor_is_it_when_its_length_is_not_declared(post, buffered):
    status, page = post(iter([LARGE]), "/microdata/")

    assert (status, "Sign in" in page) == (401, True)
    assert 0 < sum(buffered) <= SMALL


@pytest.mark.parametrize("body", [LARGE, iter([LARGE])], ids=["declared", "chunked"])
def test_a_token_lets_a_large_body_in(post, user, body):
    assert post(body, Authorization=f"Bearer {issue_token(user)}")[0] == 201


def test_so_it_does_for_person_records_and_bundles(post, user, monkeypatch):
    monkeypatch.setattr("demoweb.runs.tasks.send", lambda *arguments: True)
    monkeypatch.setattr("demoweb.runs.jobs.send", lambda *arguments: True)
    token, bundle = issue_token(user), bundle_of(finished_run(user), get_language("en"))
    records = PERSONS + b"Secretf,2,1,10,1,1\n" * (SMALL // 5)

    for route, content, accepted in (("microdata", records, 201), ("bundles", bundle, 202)):
        body = form_of({b"padding": PARTS[b"padding"], b"file": content})
        status, answer = post(body, f"/api/v1/{route}", Authorization=f"Bearer {token}")
        assert status == accepted, answer
        assert json.loads(answer)["sha256"] == hashlib.sha256(content).hexdigest()


def test_a_session_lets_a_large_body_in(post, signed_in):
    session, csrf = signed_in.cookies["demoweb_session"].value, "a" * 32
    headers = {"Cookie": f"demoweb_session={session}; demoweb_csrf={csrf}", "X-CSRFToken": csrf}

    assert post(LARGE, "/datasets/", **headers)[0] == 302


def test_a_body_above_the_limit_is_refused_in_words(post, user, buffered, settings):
    settings.LARGEST_MICRODATA = settings.LARGEST_UPLOAD = SMALL

    status, answer = post(LARGE, Authorization=f"Bearer {issue_token(user)}")

    assert (status, json.loads(answer)["code"], sum(buffered)) == (413, "request_too_large", 0)


def test_a_body_that_fills_the_disk_is_refused_in_words(post, user, monkeypatch):
    def full(buffer):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(OverflowableBuffer, "_set_large_buffer", full)

    status, answer = post(LARGE, Authorization=f"Bearer {issue_token(user)}")

    assert (status, json.loads(answer)["code"]) == (507, "disk_full")
