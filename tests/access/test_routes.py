"""Walks every route as each role, as outsiders and as nobody, so that none can be left open."""

import pkgutil
import re
from contextlib import contextmanager
from importlib import import_module
from urllib.parse import urlencode

import pytest
from django.apps import apps
from django.db import transaction
from django.urls import URLResolver, get_resolver
from django.utils import timezone

from demoweb.accounts.models import AuditEntry
from demoweb.accounts.uses import kinds
from tests.access import rules
from tests.access.rules import Who
from tests.access.world import SECRET, World

RULES = [
    rule
    for module in pkgutil.iter_modules(rules.__path__)
    for rule in import_module(f"{rules.__name__}.{module.name}").RULES
]
PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")
ROLES = (Who.VIEWER, Who.ANALYST, Who.ADMIN)
OF_NO_WORKSPACE = {"method_id", "kind_id", "lesson_id", "step_id"}
NINJAS_OWN = {"api/v1/", "api/v1/openapi.json"}
"""They answer every method alike, with 404 and with the schema."""


def routes(patterns=None, prefix=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield prefix + str(each.pattern)


def rows():
    """Every row of the project's own tables, but for the marks that a mere visit leaves."""
    return {
        (model.__name__, *((k, str(v)) for k, v in row.items() if not k.startswith("last_")))
        for model in apps.get_models()
        if model.__module__.startswith("demoweb.")
        for row in model._base_manager.values()
    }


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class Walk:
    def __init__(self, rule):
        self.rule, self.world, self.is_api = rule, World(), rule.route.startswith("api/")
        ids = {name for name in PARAMETER.findall(rule.route) if name.endswith("_id")}
        self.names_a_thing = bool(ids - OF_NO_WORKSPACE)
        if not self.names_a_thing and rule.method == "GET":
            for listed in ("run", "recipe", "tabulation"):
                getattr(self.world, listed)
        given = rule.path(self.world)
        self.path = "/" + PARAMETER.sub(
            lambda found: str(given.get(found[1]) or self.world.parameter(found[1])), rule.route
        )
        if query := rule.query(self.world):
            self.path += f"?{urlencode(query, doseq=True)}"
        (rule.json or rule.data)(self.world)  # what it makes must outlast each visit's undoing

    def visit(self, name):
        """The response, and the rows that it changed."""
        self.world.visitor = self.world.users.get(name, self.world.author)
        client = self.world.client(name, api=self.is_api)
        body = (self.rule.json or self.rule.data)(self.world)
        before, send = rows(), getattr(client, self.rule.method.lower())
        kind = ["application/json"] if self.rule.json else []
        response = send(self.path, body, *kind) if body or kind else send(self.path)
        return response, before ^ rows()

    def check_allowed(self, name):
        rule, logged = self.rule, AuditEntry.objects.count()
        response, changed = self.visit(name)
        assert response.status_code == rule.status, name
        if rule.method != "GET" and rule.writes:
            assert changed, f"{name}'s request changed nothing, so it proves nothing"
        is_file = "attachment" in response.get("Content-Disposition", "")
        if action := rule.logs or (is_file and self.names_a_thing and "download"):
            entries = AuditEntry.objects.order_by("id")[logged:]
            assert (name, action) in [(each.actor, each.action) for each in entries]
        return response

    def check_refused(self, name, status):
        response, changed = self.visit(name)
        assert (response.status_code, changed) == (status, set()), name
        if status == 302:
            assert response.url.startswith("/sign-in/")
        return response

    def check_kept_outside(self, name):
        """The request names nothing in its path, so it may work in the visitor's own workspace."""
        response, changed = self.visit(name)
        assert response.status_code < 500
        assert not [row for row in changed if str(self.world.team.pk) in str(row)], name
        return response


def shows_secret(response):
    return SECRET.encode() in response.getvalue() or SECRET in str(response.headers)


def test_every_route_has_a_rule_and_every_rule_a_route():
    """Add a `Rule` to the app's file in tests/access/rules/."""
    assert set(routes()) | NINJAS_OWN == {rule.route for rule in RULES} | NINJAS_OWN


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.request)
def test_a_route_serves_those_who_may_and_no_one_else(db, rule):
    walk = Walk(rule)

    for name in sorted(Who.ANYONE.value, key=lambda name: name in rule.who.value):
        with undone():
            if name in rule.who.value:
                response = walk.check_allowed(name)
            elif name == "anonymous":
                response = walk.check_refused(name, 401 if walk.is_api else 302)
            elif name == "guest" and walk.is_api:
                response = walk.check_refused(name, 401)
            elif rule.who not in ROLES or name in Who.VIEWER.value:
                response = walk.check_refused(name, 403)
            elif walk.names_a_thing:
                response = walk.check_refused(name, 404)
            else:
                response = walk.check_kept_outside(name)
            assert name in Who.VIEWER.value or not shows_secret(response), name

    if rule.route not in NINJAS_OWN:
        check_other_methods_are_refused(walk)
    if rule.who in ROLES and not rule.sees_bin:
        check_the_bin_is_hidden(walk)


def check_other_methods_are_refused(walk):
    ruled = {rule.method for rule in RULES if rule.route == walk.rule.route}
    methods = {"GET", "POST", *(("PUT", "PATCH", "DELETE") if walk.is_api else ())}
    for method in methods - ruled:
        with undone():
            client = walk.world.client(walk.rule.who.value[-1], api=walk.is_api)
            status = client.generic(method, walk.path).status_code
            assert status == 405, f"{method} {walk.rule.route} needs a rule"


def check_the_bin_is_hidden(walk):
    things = set()
    for kind in kinds().values():
        kind._base_manager.update(binned_at=timezone.now())
        things |= {str(pk) for pk in kind._base_manager.values_list("pk", flat=True)}
    request = walk.path + str((walk.rule.json or walk.rule.data)(walk.world))

    response, changed = walk.visit("admin")

    assert not shows_secret(response), "a thing in the bin is shown"
    if any(pk in walk.path.partition("?")[0] for pk in things):
        assert response.status_code == 404, "a thing in the bin is found"
    if any(pk in request for pk in things):
        assert not changed, "a thing in the bin is used"
