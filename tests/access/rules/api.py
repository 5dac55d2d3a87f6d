from tests.access.rules import Rule, Who
from tests.site import AUSTRIA, upload


def new_run(world):
    inputs = {"data": str(world.dataset.pk)}
    return {"method": "life-table", "inputs": inputs, "workspace": str(world.team.pk)}


RULES = [
    Rule("GET api/v1/openapi.json", Who.ANYONE),
    Rule("GET api/v1/methods", Who.NO_GUEST),
    Rule(
        "POST api/v1/datasets",
        Who.ANALYST,
        201,
        data=lambda w: {"file": upload(AUSTRIA), "workspace": w.team.pk},
        logs="upload",
    ),
    Rule("GET api/v1/datasets/<dataset_id>", Who.VIEWER),
    Rule("GET api/v1/datasets/<dataset_id>/original", Who.VIEWER),
    Rule("POST api/v1/runs", Who.ANALYST, 202, json=new_run, logs="run"),
    Rule("GET api/v1/runs/<run_id>", Who.VIEWER),
    Rule(
        "POST api/v1/runs/<run_id>/cancel", Who.ANALYST, path=lambda w: {"run_id": w.queued_run.pk}
    ),
    Rule("GET api/v1/runs/<run_id>/result", Who.VIEWER, logs="download"),
]
