from demoweb.paths import FIXTURES
from demoweb.runs.models import RunInput
from tests.access.rules import Rule, Who

METHOD = "methods/<slug:method_id>/"
RUN = "runs/<uuid:run_id>/"
MOTHERS = (FIXTURES / "panama-1976-adults/mothers.csv").read_bytes()
CHOICE = {"select_female": "orphanhood-brass/mexico-1950", "reason_female": "Even slopes"}


def queued(world):
    return {"run_id": world.queued_run.pk}


def undecided(world):
    inputs = [RunInput(role="orphanhood_mother", dataset=world.new_dataset(MOTHERS))]
    study = {"l2_female": 0.9487, "mean_age_mother": 26.5}
    return {"run_id": world.new_run(inputs, method="survey-life-tables", options=study).pk}


def two_areas(world):
    return {"input-data": world.new_dataset(b"area,age,disability\nA,0+,0.1\nB,0+,0.2\n").pk}


MAKING = {"path": lambda w: {"method_id": "sullivan", "role": "life_table"}, "query": two_areas}
RULES = [
    Rule("GET ", Who.SIGNED_IN),
    Rule(f"GET {METHOD}", Who.VIEWER),
    Rule(
        f"POST {METHOD}", Who.ANALYST, 302, data=lambda w: {"input-data": w.dataset.pk}, logs="run"
    ),
    Rule(f"GET {METHOD}help/", Who.SIGNED_IN),
    Rule(f"GET {METHOD}<slug:role>/make/", Who.VIEWER, **MAKING),
    Rule(
        f"POST {METHOD}<slug:role>/make/",
        Who.ANALYST,
        302,
        data=lambda w: {"measure": "e0", "figure-0": 60, "figure-1": 65},
        **MAKING,
    ),
    Rule(f"POST {METHOD}example/", Who.ANALYST, 302, logs="run"),
    Rule(f"GET {METHOD}<slug:role>.<slug:suffix>", Who.SIGNED_IN),
    Rule("GET runs/", Who.VIEWER),
    Rule(f"GET {RUN}", Who.VIEWER),
    Rule(f"GET {RUN}progress/", Who.VIEWER, path=queued),
    Rule(f"POST {RUN}cancel/", Who.ANALYST, 302, path=queued),
    Rule(f"GET {RUN}choose/", Who.VIEWER, path=undecided),
    Rule(f"POST {RUN}choose/", Who.ANALYST, 302, path=undecided, data=lambda w: CHOICE, logs="run"),
    Rule(f"GET {RUN}again/", Who.VIEWER),
    Rule(f"GET {RUN}result.<slug:name>", Who.VIEWER),
]
