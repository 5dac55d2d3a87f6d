from demoweb.reports.services import Entry, start_report
from tests.access.rules import Rule, Who
from tests.access.world import SECRET
from tests.reports import make_reports

ONE = "reports/<uuid:report_id>/"
FORM = {"title": "Mortality", "format": "html", "language": "en", "run1-position": 1}


def queued(world):
    entries = [Entry(world.run, groups=[])]
    report = start_report(
        entries=entries, title=SECRET, format="html", workspace=world.team, by=world.author
    )
    return {"report_id": report.pk}


def made(world):
    path = queued(world)
    make_reports()
    return path


def of_run(world):
    return {"run": world.run.pk}


RULES = [
    Rule("GET reports/", Who.VIEWER),
    Rule("GET reports/runs/", Who.ANALYST, query=of_run),
    Rule("GET reports/new/", Who.ANALYST, query=of_run),
    Rule("POST reports/new/", Who.ANALYST, 302, query=of_run, data=lambda w: FORM, logs="create"),
    Rule("GET reports/letterhead/", Who.ADMIN),
    Rule("POST reports/letterhead/", Who.ADMIN, 302, data=lambda w: {"office": "A"}, logs="change"),
    Rule(f"GET {ONE}", Who.VIEWER, path=made),
    Rule(f"GET {ONE}progress/", Who.VIEWER, path=queued),
    Rule(f"POST {ONE}cancel/", Who.ANALYST, 302, path=queued, logs="cancel"),
    Rule(f"GET {ONE}again/", Who.ANALYST, path=queued),
    Rule(f"POST {ONE}again/", Who.ANALYST, 302, path=queued, data=lambda w: FORM, logs="create"),
    Rule(f"GET {ONE}file/", Who.VIEWER, path=made),
]
