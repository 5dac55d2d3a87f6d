from tests.system.test_browser import assert_accessible


def test_the_owner_of_a_laptop_sees_its_worker(page, laptop):
    page.goto(f"{laptop.address}/status/")

    assert page.get_by_role("cell", name="Idle").count() == 1
    assert_accessible(page)
