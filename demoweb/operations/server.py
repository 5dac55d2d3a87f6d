"""The web server."""

import socket
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from demoweb.operations.gate import GatedChannel, largest_body

MOST_CONNECTIONS = 450
"""A browser holds six. On Windows, `select` can watch no more than 512."""


def make_server(listener: socket.socket) -> Any:
    proxy: dict[str, Any] = {}
    if settings.TRUSTED_PROXY:
        proxy["trusted_proxy"] = settings.TRUSTED_PROXY
        proxy["trusted_proxy_headers"] = "x-forwarded-for x-forwarded-proto"
    server: Any = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=settings.SERVER_THREADS,
        connection_limit=MOST_CONNECTIONS,
        asyncore_use_poll=True,
        recv_bytes=2**16,
        # Up to here a body that is too large is read to its end, and refused in words.
        max_request_body_size=4 * largest_body(),
        url_scheme="https" if settings.BEHIND_TLS else "http",
        ident="Demoweb",
        **proxy,
    )
    server.channel_class = GatedChannel
    return server
