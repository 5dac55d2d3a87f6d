"""A trainer and three participants in Chromium, with every other host blocked."""

import re
import zipfile

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.site import PANAMA
from tests.system.conftest import QUIET_CHROMIUM, program
from tests.system.processes import DEMOWEB, Installation
from tests.system.test_browser import assert_accessible

# `serve` with these words added. The tests' room is this machine.
WORKSHOP = [
    *(DEMOWEB[0], "-c"),
    "import sys; from demoweb.cli import main;"
    "main([*sys.argv[1:], '--workshop', '--host=127.0.0.1'])",
]
# By hand: 3,496 deaths among 187,962 men; and 786,346 years among 66,223 survivors.
RATE, EXPECTANCY = "18.6", "11.87"
expect.set_options(timeout=60_000)


@pytest.fixture
def room(tmp_path):
    """Opens a new browser's page. A request to another host, or a script's error, fails."""
    chromium = program("Chromium", "chromium", "chromium-browser", "google-chrome", "chrome")
    trouble, terminal = [], tmp_path / "terminal"
    with Installation(tmp_path) as laptop, sync_playwright() as playwright:
        with terminal.open("w") as stderr:
            laptop.serve(WORKSHOP, stderr=stderr)
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)

        def keep_inside(route):
            if route.request.url.startswith(f"{laptop.address}/"):
                route.continue_()
            else:
                trouble.append(route.request.url)
                route.abort()

        def new_page(**more):
            context = browser.new_context(locale="en-GB", **more)
            context.set_default_timeout(60_000)
            context.route("**/*", keep_inside)
            context.on("weberror", lambda error: trouble.append(error.error))
            context.on("console", lambda line: line.type == "error" and trouble.append(line.text))
            return context.new_page()

        yield laptop.link, terminal.read_text(encoding="utf-8"), new_page
        browser.close()
    assert trouble == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def answer(page, typed):
    page.get_by_label("Your answer").fill(typed)
    press(page, "Check")


def begin_the_lesson(page, address, code, name):
    page.goto(address)
    page.get_by_label("Join code").fill(code.lower())
    page.get_by_label("Your name").fill(name)
    press(page, "Join")
    page.personal_code = page.locator("#personal-code").inner_text()
    page.get_by_role("link", name="A life table").first.click()
    press(page, "Run it")
    expect(page.locator(".results")).to_contain_text("72.90")
    press(page, "Next step")
    return page


def finish_the_lesson(page):
    for typed in (RATE, EXPECTANCY):
        answer(page, typed)
        press(page, "Next step")
    press(page, "Run it")
    expect(page.locator(".results .panel")).to_have_count(2)
    complete, corrected = map(float, page.locator(".results dd:first-of-type b").all_inner_texts())
    answer(page, f"{complete - corrected:.1f}")
    press(page, "Next step")
    expect(page.get_by_role("heading", name="You have finished this lesson")).to_be_visible()


def test_a_trainer_and_three_participants_finish_a_lesson(room):
    link, terminal, new_page = room
    trainer = new_page()
    trainer.goto(link)
    address, code = (trainer.locator(name).inner_text() for name in ("#address", "#code"))
    assert re.search(f"█.*{re.escape(address)}.*{code}", terminal, re.DOTALL)
    assert trainer.get_by_role("img", name="QR code").evaluate("image => image.naturalWidth")
    assert_accessible(trainer)
    trainer.get_by_role("link", name="The trainer's board").click()

    pages = [begin_the_lesson(new_page(), address, code, name) for name in ("A", "Ñ", "<i>")]
    for page in pages[:2]:
        answer(page, "0.0186")
        expect(page.get_by_text("Check the unit")).to_be_visible()
    expect(pages[0].get_by_text("Divide the deaths at 60-64")).to_be_visible()
    assert_accessible(pages[0])

    # The board follows with no reload.
    expect(trainer.locator("#errors")).to_contain_text("“0.0186” × 2")
    expect(trainer.locator("#seats tr", has_text="2. A death rate")).to_have_count(3)
    assert_accessible(trainer)
    with trainer.expect_popup() as projected:
        trainer.locator("#seats tr", has_text="<i>").get_by_text("Project the latest").click()
    expect(projected.value.locator(".answer")).to_contain_text("72.90")

    # One closes the browser and opens it again. Another comes back on a new device.
    lasting = [each for each in pages[0].context.cookies() if each["expires"] > 0]
    step = pages[0].url.partition("#")[0]
    pages[0].context.close()
    pages[0] = new_page(storage_state={"cookies": lasting, "origins": []})
    pages[0].goto(step)
    personal_code, pages[1] = pages[1].personal_code, new_page()
    pages[1].goto(address)
    assert_accessible(pages[1])
    pages[1].get_by_label("Personal code").fill(personal_code)
    press(pages[1], "Go back to my work")
    assert_accessible(pages[1])
    pages[1].get_by_role("link", name="A life table").first.click()

    for page in pages:
        finish_the_lesson(page)
    expect(trainer.get_by_text("Finished: 3 of 3.")).to_be_visible()

    board = trainer.url
    trainer.get_by_role("link", name="Data", exact=True).click()
    file = {"name": "marriages.csv", "mimeType": "text/csv", "buffer": PANAMA}
    trainer.locator("input[name=uploads]").set_input_files(file)
    press(trainer, "Add the data")
    trainer.goto(board)
    trainer.get_by_label("Dataset").select_option(label="marriages.csv")
    press(trainer, "Send to everyone")
    expect(trainer.get_by_text("Everyone now has it")).to_be_visible()

    pages[2].get_by_role("link", name="All lessons").click()
    with pages[2].expect_download() as download:
        pages[2].get_by_role("link", name="Download all my work").click()
    with zipfile.ZipFile(download.value.path()) as work:
        assert {"data/2-marriages.csv", "runs/2-life-table.xlsx"} < set(work.namelist())

    trainer.get_by_role("link", name="Clear the workshop").click()
    press(trainer, "Delete it all")
    expect(trainer.get_by_text("The workshop was cleared.")).to_be_visible()
    assert_accessible(trainer)
    pages[2].reload()
    expect(pages[2].get_by_role("heading", name="Sign in")).to_be_visible()
