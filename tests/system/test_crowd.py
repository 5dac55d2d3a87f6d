"""A classroom on one laptop, as it is set up by default."""

import copy
import random
from concurrent.futures import ThreadPoolExecutor

from pytest import approx

from tests.marriages import marriages

FORTY_TOKENS = """
from demoweb.accounts.services import find_user, issue_token
for number in range(40):
    print(issue_token(find_user(f"user{number}", create=True)))
"""


def test_forty_users_at_once_upload_run_and_download_their_own_figures(laptop):
    laptop.serve()
    tokens = laptop.run("manage", "shell", "-v0", "-c", FORTY_TOKENS).stdout.split()

    def visit(number):
        user, (table, expected) = copy.copy(laptop), marriages(random.Random(number))
        user.token = tokens[number]
        return user.summary(user.submit("smam", table))["smam"], *expected.values()

    with ThreadPoolExecutor(40) as room:
        found, expected = zip(*room.map(visit, range(40)), strict=True)

    assert found == approx(expected, rel=1e-9)
