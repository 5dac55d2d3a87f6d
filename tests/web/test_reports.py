"""Reports on the site: composed, queued, kept and downloaded."""

import base64
import io
from datetime import timedelta
from urllib.parse import unquote

import pytest
from PIL import Image

from demoweb.accounts.bin import purge, put_in_bin
from demoweb.accounts.models import AuditEntry
from demoweb.accounts.services import own_workspace
from demoweb.celery import app
from demoweb.paths import FIXTURES
from demoweb.reports import logo
from demoweb.reports.attempt import ReportAttempt
from demoweb.reports.models import Letterhead, Report
from demoweb.reports.services import Entry, cancel_report, start_report
from demoweb.runs.sweep import sweep
from methods.core.problems import Refusal
from tests.reports import FORMATS, HOSTILE, Page, image, make_reports, squeezed, words_in
from tests.site import PANAMA, finished_run, queued_run, text_of, upload

FORM = {"title": "Marriage", "format": "html", "language": "en", "run1-position": 1}
# Synthetic: two of the counts are above 0 and below 3.
BIRTHS = b"""age,population,births
15-19,900,2\n20-24,800,171\n25-29,700,163\n30-34,600,97\n35-39,500,53\n40-44,400,1\n45-49,300,0
"""


@pytest.fixture
def smam(user):
    return finished_run(user, "smam", PANAMA, by=["sex"])


def ask(client, *runs, **values):
    return client.post("/reports/new/?" + "&".join(f"run={r.pk}" for r in runs), FORM | values)


def downloaded(client, response):
    assert response.status_code == 302, text_of(response)
    make_reports()
    return client.get(f"{response.url}file/")


def started(user, run, **more):
    more = {"entries": [Entry(run)], "format": "html"} | more
    return start_report(workspace=own_workspace(user), by=user, **more)


def test_runs_come_in_the_order_asked_with_the_authors_words(signed_in, user, smam):
    words = {"findings": "First.\r\n\r\nSecond.", "commentary": "Remarks."}
    words |= {"run1-position": 2, "run1-heading": "Unions", "run1-groups": [1]}
    words |= {"run2-position": 1, "run2-heading": "Deaths", "run2-commentary": "Austria only."}

    page = Page(downloaded(signed_in, ask(signed_in, smam, finished_run(user), **words)).getvalue())

    wanted = ["First.", "Second.", "Remarks.", "1\u2002Deaths", "Austria only.", "2\u2002Unions"]
    remaining = iter(page.texts)
    assert all(text in remaining for text in wanted)
    assert "2.1\u2002Female" in page.texts
    assert not any(text.endswith("\u2002Male") for text in page.texts)
    assert "Marriage" in text_of(signed_in.get("/reports/"))


def test_a_report_is_in_the_language_chosen_not_that_of_the_page(signed_in, user):
    file = downloaded(signed_in, ask(signed_in, finished_run(user), language="es"))

    assert "72,90" in words_in(file.getvalue(), "html")


@pytest.mark.parametrize("name", FORMATS)
def test_a_title_stays_text_in_the_page_the_file_and_its_name(signed_in, smam, name):
    title = " ".join(HOSTILE[:4]) + " ñ/.."
    response = ask(signed_in, smam, title=title, format=name, **{"run1-groups": [0]})

    file = downloaded(signed_in, response)

    assert squeezed(title) in words_in(file.getvalue(), name)
    assert unquote(file["Content-Disposition"]) == (
        "attachment; filename*=utf-8''"
        f"=1+1 _script_alert(1)__script_ #import _x_ $_frac$ ñ_...{name}"
    )
    for page in (signed_in.get(response.url), signed_in.get("/reports/")):
        assert title in text_of(page)


def test_small_counts_are_announced_before_the_report_is_made(signed_in, user):
    run = finished_run(user, "mean-age-childbearing", BIRTHS)

    notice = ask(signed_in, run, findings="Kept words")

    assert "Counts above 0 and below 3 in the runs of this report: 2." in text_of(notice)
    assert "no full disclosure control" in text_of(notice)
    assert "Kept words" in notice.text
    assert not Report.objects.exists()


@pytest.mark.parametrize("name", FORMATS)
def test_small_counts_are_blanked_with_their_rates_if_asked(signed_in, user, name):
    run = finished_run(user, "mean-age-childbearing", BIRTHS)

    kept, blanked = (
        words_in(downloaded(signed_in, ask(signed_in, run, blank=a, format=name)).getvalue(), name)
        for a in ("no", "yes")
    )

    assert squeezed(f"15-19 17.5 2 {2 / 900:.4f}") in kept
    assert squeezed(f"40-44 42.5 1 {1 / 400:.4f}") in kept
    assert "0.0022" not in blanked
    assert "0.0025" not in blanked
    assert squeezed("15-19 17.5 – – 20-24 22.5 171") in blanked
    assert squeezed("no full disclosure control") in blanked
    downloads = AuditEntry.objects.filter(action="download").order_by("pk")
    assert [entry.details["blanked"] for entry in downloads] == [False, True]


def test_the_minimum_is_the_workspaces(user):
    run, workspace = finished_run(user, "mean-age-childbearing", BIRTHS), own_workspace(user)
    workspace.minimum_count = 60

    with pytest.raises(Refusal, match="below 60 in the runs of this report: 3"):
        start_report(entries=[Entry(run)], workspace=workspace, by=user)


def test_a_report_outlives_its_run(signed_in, user, smam):
    report = started(user, smam)
    put_in_bin(smam, by=user)
    make_reports()
    before = signed_in.get(f"/reports/{report.pk}/file/").getvalue()

    assert "21.8" in words_in(before, "html")
    assert "in the bin" in text_of(signed_in.get(report.get_absolute_url()))
    assert "are left out: smam" in text_of(signed_in.get(f"/reports/{report.pk}/again/"))
    purge(smam, by=user)
    assert signed_in.get(f"/reports/{report.pk}/file/").getvalue() == before
    assert "smam #" in text_of(signed_in.get(report.get_absolute_url()))


def test_a_run_deleted_while_the_report_waits_is_named(signed_in, user, smam):
    report = started(user, smam)
    put_in_bin(smam, by=user)
    purge(smam, by=user)

    make_reports()

    assert f"“{smam}” was deleted" in text_of(signed_in.get(report.get_absolute_url()))


def test_a_report_can_be_made_again_from_what_was_typed(signed_in, user, smam):
    report = started(user, smam, entries=[Entry(smam, "Unions", "Why", [1])], findings="Found")

    form = signed_in.get(f"/reports/{report.pk}/again/").context["form"]

    assert form["findings"].value() == "Found"
    assert [field.value() for field in form.runs[0]] == [1, "Unions", "Why", [1]]


def test_what_no_worker_could_make_is_refused_and_leaves_no_row(user, outsider, smam):
    refused = {
        "report_run_count": {"entries": []},
        "report_run_elsewhere": {"entries": [Entry(finished_run(outsider))]},
        "run_not_done": {"entries": [Entry(queued_run(user))]},
        "report_group_unknown": {"entries": [Entry(smam, groups=[2])]},
        "unknown_format": {"format": "csv"},
        "report_language_unknown": {"language": "xx"},
        "report_text_too_long": {"entries": [Entry(smam, heading="x" * 201)]},
    }
    for code, asked in refused.items():
        with pytest.raises(Refusal) as caught:
            started(user, smam, **asked)
        assert caught.value.code == code
    assert not Report.objects.exists()


def test_the_queue_is_told_and_a_lost_worker_is_replaced(
    user, smam, monkeypatch, django_capture_on_commit_callbacks
):
    sent = []
    monkeypatch.setattr(app.tasks["demoweb.make_report"], "delay", sent.append)
    with django_capture_on_commit_callbacks(execute=True):
        report = started(user, smam)
    lost = ReportAttempt.claim(report.pk)

    sweep(timedelta(seconds=-1))
    lost.carry_out()

    assert sent == [str(report.pk)] * 2
    assert Report.objects.get().status == "queued"
    make_reports()
    assert (Report.objects.get().status, Report.objects.get().attempts) == ("done", 2)


def test_progress_is_shown_and_a_cancelled_report_leaves_no_file(signed_in, user, smam):
    report = started(user, smam)
    attempt = ReportAttempt.claim(report.pk)
    attempt._advance(1, 4)
    assert 'value="25"' in signed_in.get(f"/reports/{report.pk}/progress/").text

    cancel_report(report, by=user)
    attempt.carry_out()

    assert not Report.objects.get().file
    assert "has no file" in text_of(signed_in.get(f"/reports/{report.pk}/file/", follow=True))


def test_the_letterhead_is_printed_and_only_the_logos_pixels_are_kept(signed_in, smam):
    jpeg = image("JPEG", (2400, 600), comment=b"private") + b"<script>"
    signed_in.post("/reports/letterhead/", {"office": "Office <b>", "logo": upload(jpeg, "a.jpg")})
    signed_in.post("/reports/letterhead/", {"office": "Office <i>"})

    page = Page(downloaded(signed_in, ask(signed_in, smam)).getvalue())

    [source] = [attributes["src"] for tag, attributes in page.tags if tag == "img"]
    kept = base64.b64decode(source.removeprefix("data:image/png;base64,"))
    assert Image.open(io.BytesIO(kept)).size == (1200, 300)
    assert b"private" not in kept
    assert b"script" not in kept
    assert "Office <i>" in page.texts
    signed_in.post("/reports/letterhead/", {"remove_logo": "on"})
    assert not Letterhead.objects.get().logo


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "PNG or JPEG"),
        ((FIXTURES / "README.md").read_bytes(), "PNG or JPEG"),
        (image("GIF"), "PNG or JPEG"),
        (image(size=(500, 500))[:300], "PNG or JPEG"),
        (image(size=(6000, 6000), mode="1", colour=0), "smaller copy"),
        (image() + bytes(logo.MOST_BYTES), "smaller copy"),
    ],
    ids=["svg", "text", "gif", "cut short", "many pixels", "many bytes"],
)
def test_a_bad_logo_is_refused_with_its_cure_and_the_name_is_not_lost(signed_in, content, reason):
    page = signed_in.post("/reports/letterhead/", {"office": "INEC", "logo": upload(content)})

    assert reason in " ".join(page.context["form"].errors["logo"])
    assert 'value="INEC"' in page.text
    assert not Letterhead.objects.exists()


def test_a_logo_of_sixteen_bits_keeps_its_grey():
    kept = logo.clean_logo(io.BytesIO(image(mode="I;16", colour=2**15)))

    assert Image.open(io.BytesIO(kept)).getpixel((0, 0)) == (128, 128, 128, 255)


def test_runs_that_are_ticked_stay_ticked_through_a_search(signed_in, user, smam):
    other, _ = finished_run(user, title="Austria"), finished_run(user, title="Chile")

    page = signed_in.get("/reports/runs/", {"run": smam.pk, "q": "austria"})

    boxes = [a for _, a in Page(page.content).tags if a.get("type") == "checkbox"]
    assert [(a["value"], "checked" in a) for a in boxes] == [
        (str(smam.pk), True),
        (str(other.pk), False),
    ]
