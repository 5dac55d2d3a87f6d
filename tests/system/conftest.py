"""Throwaway servers, and a browser. A test is skipped if the program that it needs is missing."""

import pytest
from playwright.sync_api import sync_playwright

from tests.system.processes import Installation
from tests.system.services import BucketServer, RedisServer, free_port, postgresql_server, program

__all__ = ["QUIET_CHROMIUM", "free_port", "program"]

QUIET_CHROMIUM = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture
def postgresql():
    with postgresql_server() as server:
        yield server.url


@pytest.fixture
def redis_url(tmp_path):
    with RedisServer(tmp_path) as server:
        yield server.url


@pytest.fixture
def bucket(monkeypatch):
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with BucketServer() as server:
        yield server


@pytest.fixture
def laptop(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation


@pytest.fixture
def page(laptop):
    """The owner's page. It fails on an error in a script, or on a request to another host."""
    chromium = program("Chromium", "chromium", "chromium-browser", "google-chrome", "chrome")
    laptop.serve()
    trouble = []

    def keep_inside(route):
        if route.request.url.startswith(f"{laptop.address}/"):
            route.continue_()
        else:
            trouble.append(route.request.url)
            route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        page = browser.new_page(locale="en-GB")
        page.set_default_timeout(60_000)
        page.route("**/*", keep_inside)
        page.on("pageerror", trouble.append)
        page.on("console", lambda line: line.type == "error" and trouble.append(line.text))
        page.goto(laptop.link)
        yield page
        browser.close()
    assert trouble == []
