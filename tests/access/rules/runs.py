from demoweb.paths import FIXTURES
from demoweb.pipeline.running import Request
from demoweb.runs.attempt import Attempt
from demoweb.runs.models import RunInput
from demoweb.runs.services import start_run
from tests.access.rules import Rule, Who
from tests.access.world import SECRET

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


def by_area(world):
    rates = world.new_dataset(b"area,age,mx\nA,60+,0.05\nB,60+,0.04\n")
    run = start_run(
        request=Request("life-table", by=["area"]),
        inputs=[RunInput(role="data", dataset=rates)],
        title=SECRET,
        workspace=world.team,
        by=world.author,
    )
    Attempt.claim(run.pk).carry_out()
    return {"run_id": run.pk}


def compared(world):
    return {"item": world.run.pk}


def two_areas(world):
    return {"input-data": world.new_dataset(b"area,age,disability\nA,0+,0.1\nB,0+,0.2\n").pk}


MAKING = {"path": lambda w: {"method_id": "sullivan", "role": "life_table"}, "query": two_areas}
RULES = [
    Rule("GET ", Who.SIGNED_IN),
    Rule(f"GET {METHOD}", Who.ANALYST),
    Rule(
        f"POST {METHOD}", Who.ANALYST, 302, data=lambda w: {"input-data": w.dataset.pk}, logs="run"
    ),
    Rule(f"GET {METHOD}help/", Who.SIGNED_IN),
    Rule(f"GET {METHOD}<slug:role>/make/", Who.ANALYST, **MAKING),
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
    Rule(f"GET {RUN}groups/", Who.VIEWER, path=by_area),
    Rule(f"GET {RUN}ranking.csv", Who.VIEWER, path=by_area, logs="download"),
    Rule("GET compare/", Who.VIEWER, query=compared),
    Rule("GET compare/comparison.csv", Who.VIEWER, query=compared, logs="download"),
    Rule(f"GET {RUN}progress/", Who.VIEWER, path=queued),
    Rule(f"POST {RUN}cancel/", Who.ANALYST, 302, path=queued),
    Rule(f"GET {RUN}choose/", Who.ANALYST, path=undecided),
    Rule(f"POST {RUN}choose/", Who.ANALYST, 302, path=undecided, data=lambda w: CHOICE, logs="run"),
    Rule(f"GET {RUN}again/", Who.ANALYST),
    Rule(f"GET {RUN}result.<slug:name>", Who.VIEWER),
]
