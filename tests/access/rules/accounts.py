from demoweb.accounts.services import issue_sign_in_path
from tests.access.rules import Rule, Who

RULES = [
    Rule("GET sign-in/", Who.ANYONE),
    Rule("POST sign-in/", Who.ANYONE, writes=False),
    Rule(
        "GET sign-in/<slug:secret>",
        Who.ANYONE,
        302,
        path=lambda w: {"secret": issue_sign_in_path(w.users["outsider"]).rpartition("/")[2]},
    ),
    Rule("POST sign-out/", Who.ANYONE, 302, writes=False),
]
