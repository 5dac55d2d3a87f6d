import json

from demoweb.accounts.invitations import invite
from demoweb.accounts.models import Invitation
from tests.access.rules import Rule, Who, bundles, reports, reviews
from tests.microdata import PERSONS, RECIPE
from tests.site import AUSTRIA, upload

DATASET = "api/v1/datasets/<dataset_id>"
RUN = "api/v1/runs/<run_id>"
TABULATION = "api/v1/tabulations/<tabulation_id>"
REPORT = "api/v1/reports/<report_id>"
THING = "api/v1/bin/<kind>/<thing_id>"
TEAM = "api/v1/workspaces/<workspace_id>"


def team(world):
    return {"workspace": str(world.team.pk)}


def new_run(world):
    return {"method": "life-table", "inputs": {"data": str(world.dataset.pk)}, **team(world)}


def new_tabulation(world):
    recipe = RECIPE if isinstance(RECIPE, dict) else json.loads(RECIPE)
    return {"microdata": str(world.microdata.pk), "name": "By age", "recipe": recipe}


def author(world):
    return {"user_id": world.users["author"].pk}


def invited(world):
    invite(world.team, invitee="a colleague", role="viewer", by=world.author)
    return {"invitation_id": Invitation.objects.get().pk}


def uploading(route, status, file):
    return Rule(
        f"POST api/v1/{route}",
        Who.ANALYST,
        status,
        data=lambda w: {"file": file(w), **team(w)},
        logs="upload",
    )


def posting(route, who, status, body, logs, **more):
    return Rule(
        route, who, status, json=body if callable(body) else lambda w: body, logs=logs, **more
    )


LISTS = ("datasets", "recipes", "microdata", "tabulations", "runs", "reports", "bundles", "reviews")
RULES = [
    Rule("GET api/v1/openapi.json", Who.ANYONE),
    Rule("GET api/v1/status", Who.STAFF),
    Rule("GET api/v1/methods", Who.NO_GUEST),
    Rule("GET api/v1/methods/<method_id>", Who.NO_GUEST),
    Rule("GET api/v1/methods/<method_id>/blank/<role>", Who.NO_GUEST),
    Rule("POST api/v1/methods/<method_id>/example", Who.ANALYST, 202, query=team, logs="run"),
    *(Rule(f"GET api/v1/{things}", Who.VIEWER, query=team) for things in LISTS),
    uploading("datasets", 201, lambda w: upload(AUSTRIA)),
    Rule(f"GET {DATASET}", Who.VIEWER),
    Rule(f"GET {DATASET}/rows", Who.VIEWER, logs="download"),
    Rule(f"GET {DATASET}/original", Who.VIEWER),
    Rule(f"GET {DATASET}/recipe", Who.VIEWER),
    Rule(f"GET {DATASET}/versions", Who.VIEWER),
    Rule(
        f"POST {DATASET}/versions", Who.ANALYST, 201, data=lambda w: {"recipe": "{}"}, logs="change"
    ),
    posting(
        "POST api/v1/recipes",
        Who.ANALYST,
        201,
        lambda w: {"dataset": str(w.dataset.pk), "name": "New"},
        "create",
    ),
    Rule("GET api/v1/recipes/<recipe_id>", Who.VIEWER),
    uploading("microdata", 201, lambda w: upload(PERSONS)),
    Rule("GET api/v1/microdata/<microdata_id>", Who.VIEWER),
    Rule("DELETE api/v1/microdata/<microdata_id>/records", Who.ANALYST, 204, logs="delete"),
    posting("POST api/v1/tabulations", Who.ANALYST, 202, new_tabulation, "run"),
    Rule(f"GET {TABULATION}", Who.VIEWER),
    Rule(f"GET {TABULATION}/recipe", Who.VIEWER),
    Rule(f"POST {TABULATION}/cancel", Who.ANALYST, logs="cancel"),
    posting("POST api/v1/runs", Who.ANALYST, 202, new_run, "run"),
    Rule(f"GET {RUN}", Who.VIEWER),
    Rule(f"GET {RUN}/request", Who.VIEWER),
    Rule(f"POST {RUN}/cancel", Who.ANALYST, path=lambda w: {"run_id": w.queued_run.pk}),
    Rule(f"GET {RUN}/result", Who.VIEWER, logs="download"),
    Rule(f"GET {RUN}/groups", Who.VIEWER, logs="download"),
    Rule(f"GET {RUN}/groups/<number>", Who.VIEWER, path=lambda w: {"number": "0"}, logs="download"),
    posting(
        "POST api/v1/comparisons",
        Who.VIEWER,
        200,
        lambda w: {"items": [{"run": str(w.run.pk)}]},
        "download",
    ),
    posting(
        "POST api/v1/reports",
        Who.ANALYST,
        202,
        lambda w: {"runs": [{"run": str(w.run.pk)}]},
        "create",
    ),
    Rule(f"GET {REPORT}", Who.VIEWER, path=reports.queued),
    Rule(f"POST {REPORT}/cancel", Who.ANALYST, path=reports.queued, logs="cancel"),
    Rule(f"GET {REPORT}/file", Who.VIEWER, path=reports.made),
    uploading("bundles", 202, bundles.file),
    Rule("GET api/v1/bundles/<bundle_id>", Who.VIEWER, path=bundles.imported),
    Rule(f"GET {RUN}/review", Who.VIEWER, path=reviews.submitted),
    posting(
        f"POST {RUN}/review",
        Who.ANALYST,
        200,
        {"step": "approve"},
        "approve",
        path=reviews.submitted,
    ),
    posting(f"POST {RUN}/comments", Who.ANALYST, 201, {"text": "Checked."}, "comment"),
    Rule("GET api/v1/bin", Who.ANALYST, path=reviews.binned, query=team, sees_bin=True),
    Rule(f"GET {THING}/along", Who.ANALYST, path=reviews.kept),
    posting(f"POST {THING}", Who.ANALYST, 200, {"along": []}, "bin", path=reviews.kept),
    Rule(f"POST {THING}/restore", Who.ANALYST, path=reviews.binned, logs="restore", sees_bin=True),
    Rule(f"POST {THING}/purge", Who.ADMIN, path=reviews.binned, logs="delete", sees_bin=True),
    Rule("GET api/v1/workspaces", Who.NO_GUEST),
    posting("POST api/v1/workspaces", Who.NO_GUEST, 201, {"name": "Another"}, "create"),
    Rule(f"GET {TEAM}", Who.VIEWER),
    posting(f"PATCH {TEAM}", Who.ADMIN, 200, {"minimum_count": 5}, "change"),
    Rule(f"GET {TEAM}/members", Who.VIEWER),
    posting(
        f"PUT {TEAM}/members/<user_id>", Who.ADMIN, 204, {"role": "viewer"}, "role", path=author
    ),
    Rule(f"DELETE {TEAM}/members/<user_id>", Who.ADMIN, 204, path=author, logs="role"),
    Rule(f"GET {TEAM}/invitations", Who.ADMIN, path=invited),
    posting(
        f"POST {TEAM}/invitations",
        Who.ADMIN,
        201,
        {"invitee": "a colleague", "role": "viewer"},
        "invite",
    ),
    Rule(f"DELETE {TEAM}/invitations/<invitation_id>", Who.ADMIN, 204, path=invited, logs="revoke"),
    Rule(f"GET {TEAM}/audit", Who.ADMIN, path=reviews.kept, sees_bin=True),
    Rule(f"GET {TEAM}/letterhead", Who.VIEWER),
    Rule(f"POST {TEAM}/letterhead", Who.ADMIN, data=lambda w: {"office": "A"}, logs="change"),
]
