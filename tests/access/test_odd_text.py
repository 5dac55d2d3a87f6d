"""PostgreSQL stores no NUL and SQLite does, so here the queries themselves are watched."""

from urllib.parse import quote, urlencode

import pytest
from django.db import connection

from tests.access.test_routes import PARAMETER, RULES, Walk, undone

ODD = "a\x00b"
COMMON = ("q", "page", "status", "next", "code", "group", "table", "action", "sheet", "name")
"""Parameters that a route may read although its rule does not send them."""


def spoilt(value):
    """A copy for each text within it, with that one made odd."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from (value | {key: odd} for odd in spoilt(each))
    elif isinstance(value, list):
        yield from ([odd, *value[1:]] for each in value[:1] for odd in spoilt(each))
    elif not hasattr(value, "read"):
        yield ODD


def requests_of(walk):
    rule, world, (path, _, query) = walk.rule, walk.world, walk.path.partition("?")
    body = rule.json or rule.data
    common = dict.fromkeys(COMMON, ODD)
    yield f"{path}?{query}&{urlencode(common)}", body(world) if rule.json else common | body(world)
    for odd in spoilt(rule.query(world)):
        yield f"{path}?{urlencode(odd, doseq=True)}", body(world)
    for number in range(len(list(spoilt(body(world))))):
        yield walk.path, list(spoilt(body(world)))[number]  # anew, since files are read once
    steps = path.split("/")
    for place, step in enumerate(rule.route.split("/"), 1):
        if PARAMETER.search(step) and walk.is_api:
            yield "/".join([*steps[:place], quote(ODD), *steps[place + 1 :]]), body(world)


def refuse_nul(execute, sql, parameters, many, context):
    texts = [each for each in parameters or () if not isinstance(each, bytes | memoryview)]
    assert not any(mark in repr(texts) for mark in (r"a\x00b", r"a\\u0000b")), sql
    return execute(sql, parameters, many, context)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.request)
def test_a_nul_reaches_no_query_and_breaks_no_route(db, rule):
    walk, name = Walk(rule), rule.who.value[-1]
    walk.world.visitor = walk.world.users[name]

    for path, body in requests_of(walk):
        with undone(), connection.execute_wrapper(refuse_nul):
            send = getattr(walk.world.client(name, api=walk.is_api), rule.method.lower())
            if rule.method == "GET":
                response = send(path)
            else:
                response = send(path, body, *(["application/json"] if rule.json else []))
            assert response.status_code < 500
