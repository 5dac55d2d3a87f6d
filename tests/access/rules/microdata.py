import json

from tests.access.rules import Rule, Who
from tests.microdata import PERSONS, RECIPE
from tests.site import upload

ONE = "microdata/<uuid:microdata_id>/"
TABULATION = "microdata/tabulations/<uuid:tabulation_id>/"
AGES = {"name": "table", "age-years": "0..9", "age-unknown": "999", "age-width": 10}
RULES = [
    Rule("GET microdata/", Who.VIEWER),
    Rule(
        "POST microdata/", Who.ANALYST, 302, data=lambda w: {"file": upload(PERSONS)}, logs="upload"
    ),
    Rule(f"GET {ONE}", Who.VIEWER),
    Rule(
        f"POST {ONE}",
        Who.ANALYST,
        302,
        data=lambda w: {"recipe": upload(json.dumps(RECIPE).encode(), "r.json")},
        logs="run",
    ),
    Rule(f"GET {ONE}delete/", Who.ANALYST),
    Rule(f"POST {ONE}delete/", Who.ANALYST, 302, logs="delete"),
    Rule(f"GET {ONE}tabulate/<slug:kind_id>/", Who.ANALYST),
    Rule(
        f"POST {ONE}tabulate/<slug:kind_id>/",
        Who.ANALYST,
        302,
        query=lambda w: {"age": "age"},
        data=lambda w: AGES,
        logs="run",
    ),
    Rule(f"GET {TABULATION}", Who.VIEWER),
    Rule(f"GET {TABULATION}progress/", Who.VIEWER),
    Rule(f"POST {TABULATION}cancel/", Who.ANALYST, 302),
    Rule(f"GET {TABULATION}recipe.json", Who.VIEWER),
]
