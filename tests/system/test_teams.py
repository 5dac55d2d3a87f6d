"""A team's day in Chromium, and lockout behind a proxy."""

import re
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

import pytest
from oidc_provider_mock import run_server_in_thread

from tests.system.test_browser import assert_accessible

PASSWORD = "correct horse"


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()
    page.wait_for_load_state()


def menu(page, number, name, role="link"):
    page.locator(".menu summary").nth(number).click()
    click(page, name, role)


def test_a_colleague_is_invited_and_approves_a_run(page, laptop):
    menu(page, 0, "Switch or create a workspace")
    page.get_by_label("Name").fill("Census 2030")
    assert_accessible(page)
    click(page, "Create")
    click(page, "Invite someone", "link")
    page.get_by_label("Name or mail address").fill("colleague")
    click(page, "Make the link")
    assert_accessible(page)
    invitation = page.locator(".secret").inner_text()
    menu(page, 0, "Members and settings")
    assert_accessible(page)

    page.goto(laptop.address)
    page.locator("form[action$='/smam/example/'] button").click()
    click(page, "Submit for review…", "link")
    page.get_by_label("Your comment").fill("Please check the last age group.")
    click(page, "Submit for review")
    menu(page, 1, "Sign out", "button")

    page.goto(invitation)
    assert_accessible(page)
    page.get_by_label("Username").fill("colleague")
    for field in page.locator("input[type=password]").all():
        field.fill(PASSWORD)
    click(page, "Make the account and join")
    click(page, "Reviews", "link")
    assert_accessible(page)
    click(page, "Review and comments", "link")
    assert_accessible(page)
    click(page, "Approve")

    assert "Approved by colleague" in page.locator(".review").inner_text()


def test_a_run_goes_to_the_bin_and_the_administrators_pages_are_accessible(page, laptop):
    page.locator("form[action$='/smam/example/'] button").click()
    click(page, "Delete…", "link")
    assert_accessible(page)
    click(page, "Move to the bin")
    assert_accessible(page)
    click(page, "Delete for good…", "link")
    click(page, "Delete for good")
    menu(page, 0, "Members and settings")
    click(page, "Audit log", "link")
    assert_accessible(page)
    assert "Deleted for good" in page.locator("tbody tr").first.inner_text()

    page.goto(f"{laptop.address}/account/tokens/")
    page.get_by_label("What it is for").fill("R script")
    click(page, "Create")
    assert_accessible(page)
    for path in (
        "account/",
        "account/password/",
        "account/address/",
        "users/",
        "users/1/",
        "reset/",
    ):
        page.goto(f"{laptop.address}/{path}")
        assert_accessible(page)


@pytest.fixture
def issuer(laptop, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    with run_server_in_thread() as server:
        address = f"http://127.0.0.1:{server.server_port}"
        settings = {"ISSUER": address, "CLIENT_ID": "a", "CLIENT_SECRET": "b", "NAME": "Office"}
        laptop.environment |= {f"DEMOWEB_OIDC_{key}": value for key, value in settings.items()}
        laptop.environment["no_proxy"] = "*"
        yield address


def test_the_browser_signs_in_through_a_provider(issuer, page, laptop):
    menu(page, 1, "Sign out", "button")
    assert_accessible(page)
    page.route(f"{issuer}/oauth2/**", lambda route: route.continue_())
    page.route(re.compile("^https://"), lambda route: route.fulfill(body=""))  # the mock's styles

    click(page, "Sign in through Office", "link")
    page.locator("input[name=sub]").first.fill("visitor")
    page.keyboard.press("Enter")

    assert page.locator(".menu summary").nth(1).inner_text() == "visitor"


def test_behind_a_proxy_a_lockout_holds_for_the_address_that_the_proxy_saw(laptop):
    laptop.environment["DEMOWEB_TRUSTED_PROXY"] = "127.0.0.1"
    laptop.serve()

    def sign_in(forwarded_for):
        token = "a" * 32
        form = urlencode({"username": "owner", "password": "wrong", "csrfmiddlewaretoken": token})
        headers = {
            "Content-Type": "application/x-www-form-urlencoded",
            "Cookie": f"demoweb_csrf={token}",
            "X-Forwarded-For": forwarded_for,
        }
        connection = HTTPConnection(urlsplit(laptop.address).netloc)
        connection.request("POST", "/sign-in/", form, headers)
        with connection.getresponse() as response:
            return response.status

    statuses = [sign_in(f"198.51.100.{claimed}, 192.0.2.1") for claimed in range(10)]

    assert statuses == [200] * 9 + [429]
    assert sign_in("192.0.2.2") == 200
