from tests.access.rules import Rule, Who

RULES = [Rule("GET status/", Who.STAFF)]
