"""Keeps the large bodies of strangers' requests off the disk.

Waitress takes in a whole body before Django sees the request. Here a body above `SMALL` is kept
only if its headers carry a valid session or token. Any other is read and thrown away, so that its
sender can still be answered, and `operations.middleware` says why.
"""

from contextlib import suppress
from importlib import import_module
from typing import Any

from django.conf import settings
from django.contrib.auth import get_user
from django.db import Error, connection
from django.http import HttpRequest, parse_cookie
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.utilities import BadRequest

from demoweb.accounts.services import user_with_token

SMALL = 2**19
"""What waitress holds in memory."""
VERDICT = "X_DEMOWEB_BODY_DROPPED"
STRANGER, TOO_LARGE, NO_ROOM, NO_DATABASE = "stranger", "too-large", "no-room", "no-database"


def largest_body() -> int:
    return settings.LARGEST_MICRODATA + settings.LARGEST_UPLOAD


class _Body:
    """Stands in for the buffer of one request."""

    def __init__(self, buffer: Any, headers: dict[str, str], declared: int) -> None:
        self._buffer, self._headers, self._declared = buffer, headers, declared
        self._received, self._admitted = 0, False

    def append(self, piece: bytes) -> None:
        self._received += len(piece)
        if VERDICT in self._headers:
            return
        if verdict := self._judge(max(self._received, self._declared)) or self._keep(piece):
            self._headers[VERDICT] = verdict

    def __len__(self) -> int:
        return self._received

    def __getattr__(self, name: str) -> Any:
        return getattr(self._buffer, name)

    def _judge(self, size: int) -> str | None:
        if size > SMALL and not self._admitted:
            try:
                self._admitted = _is_known(self._headers)
            except Error:
                return NO_DATABASE
            finally:
                connection.close_if_unusable_or_obsolete()
            if not self._admitted:
                return STRANGER
        return TOO_LARGE if size > largest_body() else None

    def _keep(self, piece: bytes) -> str | None:
        try:
            self._buffer.append(piece)
        except OSError:
            with suppress(OSError):
                self._buffer.close()
            self._buffer = OverflowableBuffer(SMALL)
            return NO_ROOM
        return None


class _Parser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        headers: Any = self.headers
        headers.pop(VERDICT, None)
        receiver: Any = self.body_rcv
        if receiver is not None:
            receiver.buf = _Body(receiver.buf, headers, self.content_length)

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        # The lines between the pieces of a chunked body are held in memory, whatever their length.
        framing = (getattr(self.body_rcv, name, b"") for name in ("control_line", "trailer"))
        if any(len(line) > SMALL for line in framing):
            self.error, self.completed = BadRequest("Invalid chunk"), True
        return consumed


class GatedChannel(HTTPChannel):
    parser_class = _Parser


def _is_known(headers: dict[str, str]) -> bool:
    connection.close_if_unusable_or_obsolete()
    scheme, _, token = headers.get("AUTHORIZATION", "").partition(" ")
    if scheme.lower() == "bearer" and user_with_token(token):
        return True
    key = parse_cookie(headers.get("COOKIE", "")).get(settings.SESSION_COOKIE_NAME, "")
    if not key.isalnum():
        return False
    request = HttpRequest()
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(key)
    return get_user(request).is_authenticated
