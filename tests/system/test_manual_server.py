"""The manual's commands that start a server or need its database."""

import sys

from tests.docs import ROOT


def test_manage_py_serves_and_admin_makes_an_administrator(laptop):
    laptop.serve([sys.executable, ROOT / "manage.py"])

    link = laptop.run("admin", "ana", "--create").stdout.strip()

    assert link.startswith(f"{laptop.address}/")
    assert b'type="password"' in laptop.fetch(link.removeprefix(laptop.address))
    question = "print(User.objects.get(username='ana').is_staff)"
    assert laptop.run("manage", "shell", "-c", question).stdout.split()[-1] == "True"
