from tests.access.rules import Rule, Who

RULES = [
    Rule("GET language/", Who.ANYONE, 302),
    Rule("POST language/", Who.ANYONE, 302, data=lambda w: {"language": "fr"}, writes=False),
    Rule("GET healthz", Who.ANYONE),
]
