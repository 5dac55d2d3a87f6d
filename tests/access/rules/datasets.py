from tests.access.rules import Rule, Who
from tests.site import AUSTRIA, upload

ONE = "datasets/<uuid:dataset_id>/"
RULES = [
    Rule("GET datasets/", Who.VIEWER),
    Rule(
        "POST datasets/",
        Who.ANALYST,
        302,
        data=lambda w: {"uploads": upload(AUSTRIA)},
        logs="upload",
    ),
    Rule(f"GET {ONE}", Who.VIEWER),
    Rule(f"POST {ONE}", Who.ANALYST, 302, data=lambda w: {"form": "apply", "saved": w.recipe.pk}),
    Rule(f"GET {ONE}correct/", Who.ANALYST),
    Rule(
        f"POST {ONE}correct/",
        Who.ANALYST,
        302,
        data=lambda w: {"file": upload(AUSTRIA)},
        logs="upload",
    ),
    Rule(f"GET {ONE}original", Who.VIEWER),
    Rule(f"GET {ONE}recipe.json", Who.VIEWER),
    Rule("GET datasets/recipes/<uuid:recipe_id>.json", Who.VIEWER),
    Rule("POST datasets/recipes/<uuid:recipe_id>/delete/", Who.ANALYST, 302, logs="bin"),
]
