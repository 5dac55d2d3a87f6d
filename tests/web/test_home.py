"""The home page, and what the pages of runs offer to each role."""

import pytest

from demoweb.accounts.bin import put_in_bin
from demoweb.languages import get_language
from demoweb.presenting.finder import find_methods, starting_tables
from methods.core.registry import catalogue
from tests.access.world import World
from tests.site import dataset_of, finished_run, text_of, work


def found(page):
    return {match.method.id for _, matches in page.context["families"] for match in matches}


def test_a_table_leads_to_its_methods_and_to_what_else_they_need(signed_in):
    page = signed_in.get("/", {"have": "prevalence_by_age"})

    assert {"sullivan", "disability-onset"} <= found(page)
    assert "smam" not in found(page)
    assert "You also need: Life table" in text_of(page)


def test_a_wish_leads_to_methods_in_the_readers_language(signed_in):
    spanish = signed_in.get("/", {"want": "ORFANDAD"}, headers={"Accept-Language": "es"})

    assert "orphanhood" in found(spanish)
    assert "life-table" not in found(spanish)
    assert "Methods found: 0" in text_of(signed_in.get("/", {"want": "astrology"}))


def test_every_method_is_reached_from_some_table():
    names = [name for titles in starting_tables().values() for name in titles]

    reached = {m.method.id for name in names for m in find_methods(get_language("en"), have=name)}

    assert reached | {"model-life-table"} == set(catalogue())


def test_the_first_example_is_one_click_away(signed_in):
    page = signed_in.get("/").text
    action = page.partition("First time here?")[2].partition('action="')[2].partition('"')[0]

    url = signed_in.post(action).url
    work()

    assert signed_in.get(url).context["account"].answer


@pytest.mark.parametrize(("role", "offered"), [("viewer", False), ("analyst", True)])
def test_only_an_analyst_is_offered_what_starts_or_stops_a_run(db, role, offered):
    world = World()
    failed = world.new_run(world.new_dataset(b"age,mx\n60+,-1\n"))
    client = world.client(role)

    for url, offer in (
        ("/", "Run the example"),
        ("/methods/smam/help/", "Run the example"),
        (world.run.get_absolute_url(), "Run again"),
        (world.run.get_absolute_url(), "Use this table in"),
        (world.queued_run.get_absolute_url(), "Cancel the run"),
        (failed.get_absolute_url(), "Advanced options"),
    ):
        assert (offer in text_of(client.get(url))) == offered, url
    assert failed.error.message(get_language("en")) in text_of(
        client.get(failed.get_absolute_url())
    )
    assert "run by author" in text_of(client.get(world.run.get_absolute_url()))


def test_what_is_in_the_bin_is_not_offered(signed_in, user):
    things = [finished_run(user), dataset_of(user, b"age,disability\n0+,0.1\n")]

    def offered():
        pages = signed_in.get("/methods/sullivan/").text + signed_in.get("/compare/").text
        return [str(thing.pk) in pages for thing in things]

    assert offered() == [True, True]
    for thing in things:
        put_in_bin(thing, by=user)
    assert offered() == [False, False]
