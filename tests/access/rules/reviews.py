from demoweb.accounts.bin import put_in_bin
from demoweb.reviews.services import submit
from tests.access.rules import Rule, Who

THING = "bin/<slug:kind>/<uuid:thing_id>/"


def submitted(world):
    submit(world.run, by=world.author)
    return {}


def kept(world):
    return {"kind": "run", "thing_id": world.run.pk}


def binned(world):
    put_in_bin(world.run, by=world.author)
    return kept(world)


RULES = [
    Rule("GET reviews/", Who.VIEWER, path=submitted),
    Rule("GET reviews/<uuid:run_id>/", Who.VIEWER),
    Rule(
        "POST reviews/<uuid:run_id>/",
        Who.ANALYST,
        302,
        path=submitted,
        data=lambda w: {"step": "approve", "text": "Checked."},
        logs="approve",
    ),
    Rule("GET bin/", Who.ANALYST, path=binned, sees_bin=True),
    Rule(f"GET {THING}", Who.ANALYST, path=kept),
    Rule(f"POST {THING}", Who.ANALYST, 302, path=kept, logs="bin"),
    Rule(f"POST {THING}restore/", Who.ANALYST, 302, path=binned, logs="restore", sees_bin=True),
    Rule(f"GET {THING}purge/", Who.ADMIN, path=binned, sees_bin=True),
    Rule(f"POST {THING}purge/", Who.ADMIN, 302, path=binned, logs="delete", sees_bin=True),
]
