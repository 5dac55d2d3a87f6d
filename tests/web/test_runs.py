import json

import pytest

from demoweb.datasets.services import correct_dataset
from demoweb.reading import Recipe
from demoweb.runs.models import Run
from methods.core.registry import catalogue
from tests.site import (
    AUSTRIA,
    PANAMA,
    SPAIN,
    SPAIN_LIFE,
    compute,
    dataset_of,
    finished_run,
    queued_run,
    text_of,
    upload,
    values_in,
    work,
)
from tests.tables import DATA
from tests.workbooks import opened


@pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
@pytest.mark.parametrize("language", ["en", "es"])
def test_every_example_runs_in_one_click_and_again_from_its_form(signed_in, method, language):
    signed_in.cookies["django_language"] = language
    address = signed_in.post(f"/methods/{method.id}/example/").url
    work()

    first = signed_in.get(address)
    values = values_in(signed_in.get(f"{address}again/"))
    second = compute(signed_in, method.id, values)

    assert first.context["account"].answer.sentence in text_of(first)
    assert second.context["account"].answer == first.context["account"].answer
    assert ("Supuestos" in first.text) == (language == "es")


def test_the_defaults_suffice(signed_in, user):
    dataset_of(user, SPAIN)
    dataset_of(user, SPAIN_LIFE)

    page = text_of(compute(signed_in, "sullivan", values_in(signed_in.get("/methods/sullivan/"))))

    parts = [
        "75.29 years",
        "68.52 years",
        "Charts",
        "Tables",
        "step by step",
        "Assumptions",
        "Sullivan, D. F.",
    ]
    assert [page.index(part) for part in parts] == sorted(page.index(part) for part in parts)


def test_a_table_by_sex_is_split_by_default_and_each_group_can_be_picked(signed_in, user):
    dataset_of(user, PANAMA)

    men = compute(signed_in, "smam", values_in(signed_in.get("/methods/smam/")))
    women = signed_in.get(men.wsgi_request.path, {"group": 1})

    assert "marry at 25.46" in men.text
    assert "marry at 21.83" in women.text
    assert signed_in.get(men.wsgi_request.path, {"group": 2}).status_code == 404


def test_a_file_can_be_uploaded_in_the_form_itself(signed_in):
    sent = {"upload-data": upload(PANAMA), "changed": "upload-data", "option-upper_age": "55"}

    values = values_in(signed_in.post("/methods/smam/", sent))

    assert (values["by"], values["option-upper_age"]) == (["sex"], "55")
    assert not Run.objects.exists()


def test_with_several_states_the_user_must_choose_the_first(signed_in, user):
    dataset_of(user, b"age,Seeing,Walking far\n60+,0.1,0.5\n")
    dataset_of(user, SPAIN_LIFE)
    values = values_in(signed_in.get("/methods/sullivan/"))

    unchosen = signed_in.post("/methods/sullivan/", values)
    chosen = compute(signed_in, "sullivan", values | {"option-states-first": "walking_far"})

    assert list(unchosen.context["form"].errors) == ["option-states-first"]
    assert "(50.0%) free of “Walking far”" in text_of(chosen)


def test_two_populations_can_be_compared(signed_in, user):
    for name in ("prevalence", "life_table"):
        dataset_of(user, (DATA / f"di-lego-mexico/{name}.csv").read_bytes())
    values = values_in(signed_in.get("/methods/sullivan/")) | {"option-compare": "sex"}

    values = values_in(signed_in.post("/methods/sullivan/", values | {"changed": "option-compare"}))

    assert "Difference 0.74 years" in text_of(compute(signed_in, "sullivan", values))


@pytest.mark.parametrize(
    ("language", "typed", "expected"),
    [
        ("es", "5,2", 5.2),
        ("es", "5,247", 5.247),
        ("es", "5.247", 5.247),
        ("en", "5,2", 5.2),
        ("en", "5,247", None),
        ("en", "5.2e", None),
    ],
)
def test_an_option_takes_either_decimal_mark_or_is_refused(
    signed_in, user, language, typed, expected
):
    signed_in.cookies["django_language"] = language

    sent = {"input-data": dataset_of(user).pk, "option-open_ex": typed}
    signed_in.post("/methods/life-table/", sent)

    assert [run.options["open_ex"] for run in Run.objects.all()] == ([expected] if expected else [])


@pytest.mark.parametrize(
    ("language", "typed", "expected"),
    [
        ("es", "0,1", [0.1]),
        ("es", "0,1; 1", [0.1, 1]),
        ("es", "0.1, 1", [0.1, 1]),
        ("en", "0,1", [0, 1]),
    ],
)
def test_a_list_of_numbers_follows_the_pages_decimal_mark(
    signed_in, user, language, typed, expected
):
    signed_in.cookies["django_language"] = language
    tables = {
        "input-data": dataset_of(user, SPAIN).pk,
        "input-life_table": dataset_of(user, SPAIN_LIFE).pk,
    }

    signed_in.post("/methods/sullivan/", tables | {"option-institutional_prevalence": typed})

    assert Run.objects.get().options["institutional_prevalence"] == expected


@pytest.mark.parametrize(
    ("language", "one", "several"), [("en", "0.95", "0.125, 1"), ("es", "0,95", "0,125; 1")]
)
def test_a_form_writes_numbers_as_its_page_does(signed_in, user, language, one, several):
    signed_in.cookies["django_language"] = language
    sent = {
        "input-data": dataset_of(user, SPAIN).pk,
        "input-life_table": dataset_of(user, SPAIN_LIFE).pk,
        "option-institutional_prevalence": "0.125; 1",
    }
    signed_in.post("/methods/sullivan/", sent)

    again = values_in(signed_in.get(f"/runs/{Run.objects.get().pk}/again/"))
    signed_in.post("/methods/sullivan/", again)

    assert values_in(signed_in.get("/methods/sullivan/"))["option-confidence"] == one
    assert again["option-institutional_prevalence"] == several
    assert [run.options["institutional_prevalence"] for run in Run.objects.all()] == [
        [0.125, 1]
    ] * 2


def test_the_rows_that_were_kept_are_named_in_the_title(signed_in, user):
    run = finished_run(user, "smam", PANAMA, where={"sex": "female"})

    assert "(SMAM): Female</h1>" in signed_in.get(run.get_absolute_url()).text


def test_a_refused_option_keeps_the_forms_values(signed_in, user):
    dataset_of(user)
    values = values_in(signed_in.get("/methods/life-table/")) | {"option-f0": "7", "title": "Mine"}

    page = signed_in.post("/methods/life-table/", values)

    assert "must be at most 1" in page.context["form"].errors["option-f0"][0]
    assert values.items() <= values_in(page).items()
    assert "<details open>" in page.text
    assert not Run.objects.exists()


def test_a_failed_run_shows_the_cure_above_its_form_and_takes_the_corrected_table(signed_in, user):
    run = finished_run(user, content=AUSTRIA.replace(b"419", b"-419"), options={"radix": 1000})
    correct_dataset(previous=run.inputs.get().dataset, content=AUSTRIA, recipe=Recipe(), by=user)

    page = signed_in.get(run.get_absolute_url())

    assert "row 2, column “deaths”: -419 is negative" in text_of(page)
    assert values_in(page)["option-radix"] == "1000"
    assert "newborn" in compute(signed_in, "life-table", values_in(page)).text


def test_a_failed_group_is_shown_beside_the_others(signed_in, user):
    run = finished_run(user, "smam", PANAMA.replace(b"2678", b"9999"), by=["sex"])

    page = text_of(signed_in.get(run.get_absolute_url()))

    assert "marry at 21.83" in page
    assert "could not be computed: 1 of 2" in page
    assert "add up to 9999" in text_of(signed_in.get(run.get_absolute_url(), {"group": 0}))


def test_unadjusted_deaths_are_flagged_beside_the_answer(signed_in, user):
    page = signed_in.get(finished_run(user).get_absolute_url()).text

    assert "taken as complete" in page[page.index('class="answer"') : page.index("</section>")]


def test_a_waiting_run_shows_its_progress_until_it_ends(signed_in, user):
    address = queued_run(user).get_absolute_url()

    assert "Waiting" in signed_in.get(f"{address}progress/").text
    work()
    assert signed_in.get(f"{address}progress/")["HX-Refresh"] == "true"


def test_a_run_can_be_cancelled_but_not_once_it_is_done(signed_in, user):
    done, waiting = finished_run(user), queued_run(user)

    pages = [
        signed_in.post(f"{run.get_absolute_url()}cancel/", follow=True) for run in (done, waiting)
    ]

    assert ["was cancelled" in page.text for page in pages] == [False, True]


def test_the_history_is_searched_in_any_language_and_without_accents(signed_in, user):
    austria = finished_run(user, title="Österreich")
    panama = queued_run(user, "smam", PANAMA, by=["sex"])

    def found(**query):
        return list(signed_in.get("/runs/", query).context["page"])

    assert found() == [panama, austria]
    assert found(q="osterreich life") == found(status="done") == [austria]
    assert found(q="MATRIMONIO") == [panama]
    assert found(q="%\0") == []


def test_downloads(signed_in, user):
    address = finished_run(user, "smam", PANAMA, by=["sex"]).get_absolute_url()

    def download(name):
        return signed_in.get(f"{address}result.{name}").getvalue()

    smam = json.loads(download("json"))["results"][0]["summary"]["smam"]
    assert download("csv").decode("utf-8-sig").splitlines()[1].startswith(f"male,{smam}")
    assert opened(download("xlsx"))["Summary"]["B3"].value == pytest.approx(smam)
    assert signed_in.get(f"{address}result.exe").status_code == 302


def test_a_blank_table_can_be_downloaded(signed_in):
    assert b"age,total,single\n15-19,," in signed_in.get("/methods/smam/data.csv").getvalue()
    assert signed_in.get("/methods/smam/other.csv").status_code == 404
