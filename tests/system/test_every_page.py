"""Every page that the access rules know, in Chromium: axe at WCAG 2.1 AA, and charts' tables.

Django's client makes the pages and the browser is handed them, so no server is needed.
"""

from pathlib import Path
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.staticfiles import finders
from playwright.sync_api import sync_playwright

from demoweb.runs.services import start_example
from methods.core.registry import catalogue
from tests.access.test_routes import RULES, Walk, undone
from tests.access.world import World
from tests.site import work
from tests.system.conftest import QUIET_CHROMIUM, program

SITE = "http://127.0.0.1"
WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}
CHARTS_WITHOUT_TABLE = """() => [...document.querySelectorAll("figure")].filter(figure => {
  const link = figure.querySelector("a.chart-table");
  return !(link && document.getElementById(decodeURIComponent(link.hash.slice(1))));
}).map(figure => figure.textContent.trim().slice(0, 40))"""


def pages_of_routes():
    for rule in RULES:
        if rule.method == "GET" and rule.status == 200 and not rule.route.startswith("api/"):
            with undone():
                visitor = "anonymous" if "anonymous" in rule.who.value else rule.who.value[-1]
                yield rule.route, Walk(rule).visit(visitor)[0]


def pages_of_methods():
    """Of the first in each family. Every method's pages come from the same templates."""
    world = World()
    client = world.client("admin")
    for method in {each.family: each for each in reversed(catalogue().values())}.values():
        run = start_example(method=method, title="", workspace=world.team, by=world.author)
        work()
        for path in (run.get_absolute_url(), f"/runs/{run.pk}/again/", f"/runs/{run.pk}/groups/"):
            yield f"{method.id} {path}", client.get(path, HTTP_ACCEPT_LANGUAGE="fr")
    yield "not found", client.get("/nowhere/")
    yield "forbidden", client.get("/status/")


def faults_of(page, html):
    def answer(route):
        path = urlsplit(route.request.url).path
        if path == "/":
            route.fulfill(body=html, content_type="text/html; charset=utf-8")
        elif file := path.startswith("/static/") and finders.find(path.removeprefix("/static/")):
            route.fulfill(path=Path(file))
        else:
            route.fulfill(status=204)

    page.unroute_all()
    page.route("**/*", answer)
    page.goto(SITE)
    page.wait_for_function("() => !document.querySelector('.chart:not(:has(svg))')")
    page.evaluate("document.querySelectorAll('main details').forEach(each => each.open = true)")
    found = Axe().run(page, options=WCAG)
    report = [found.generate_report()] if found.violations_count else []
    return report + page.evaluate(CHARTS_WITHOUT_TABLE)


@pytest.mark.parametrize(("made", "least"), [(pages_of_routes, 50), (pages_of_methods, 12)])
def test_no_page_fails_axe_and_every_chart_has_its_table(db, made, least):
    chromium = program("Chromium", "chromium", "chromium-browser", "google-chrome", "chrome")
    bodies = {name: response.getvalue() for name, response in made()}
    pages = {name: body for name, body in bodies.items() if body.startswith(b"<!doctype html>")}

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM).new_page()
        page.set_default_timeout(120_000)
        faults = {name: found for name, body in pages.items() if (found := faults_of(page, body))}

    assert len(pages) >= least
    assert faults == {}
