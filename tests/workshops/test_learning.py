import shutil

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from demoweb.datasets.models import Dataset
from demoweb.runs.models import Run
from demoweb.workshops.lessons import shelf
from demoweb.workshops.lessons.marking import mark
from demoweb.workshops.lessons.schema import Question
from methods.core.language import Language
from tests.site import text_of, upload, work

LESSON = "/lessons/2-life-table/"
OWN = """
title = "Our own"
summary = "Synthetic."
data.rates = { file = "rates.csv", source = "Synthetic" }
runs.table = { title = "Table", method = "life-table", inputs = { data = "rates" } }

[[steps]]
id = "only"
title = "One step"
run = "table"
text = "<script>alert(1)</script> and **bold** [link](javascript:alert(1))"
question.text = "How long?"
question.hint = "The inverse."
question.decimals = 1
question.answer = { table = "table/summary", column = "e60" }
"""


@pytest.fixture
def own_lesson():
    folder = shelf.own_folder()
    folder.mkdir()
    (folder / "rates.csv").write_text("age,mx\n60+,0.05\n")
    yield folder / "own.toml"
    shutil.rmtree(folder)


def run_step(client, path):
    client.post(path, {"action": "run"})
    work()
    return client.get(path)


def answered(client, step, typed):
    return text_of(client.post(f"{LESSON}{step}/", {"answer": typed}, follow=True))


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        *((typed, None) for typed in ("18.6", "18,6", " 18.60 ", "18.7", "18.6 %")),
        ("18.8", "nearly_right"),
        ("-18.6", "wrong_sign"),
        ("0.0186", "wrong_scale"),
        ("186", "wrong_scale"),
        ("0", "wrong_answer"),
        ("53.8", "wrong_answer"),
        *((typed, "answer_not_a_number") for typed in ("18.6 years", "nan", "inf")),
    ],
)
def test_marking(typed, code):
    question = Question(text="", hint="", decimals=1, answer={"table": "", "column": ""})

    assert getattr(mark(typed, question, 18.6004), "code", None) == code


def test_a_lesson_from_first_step_to_last(signed_in):
    assert signed_in.get(LESSON).url == f"{LESSON}build/"
    assert "72.90" in text_of(run_step(signed_in, f"{LESSON}build/"))
    signed_in.post(f"{LESSON}build/", {"action": "next"})
    assert signed_in.get(LESSON).url == f"{LESSON}rate/"

    assert "Right: 18.6." in answered(signed_in, "rate", "18,6")
    assert "Right: 11.87." in answered(signed_in, "expectancy", "11.87")
    assert "72.90" in text_of(run_step(signed_in, f"{LESSON}registration/"))
    assert "finished" not in text_of(signed_in.get(LESSON, follow=True))
    complete, incomplete = (r.evidence().result.summary["e0"][0] for r in Run.objects.reverse())
    assert "Right" in answered(signed_in, "registration", f"{complete - incomplete:.1f}")

    assert "You have finished this lesson" in signed_in.get(LESSON).text
    assert Dataset.objects.count() == 1


def test_next_skips_neither_a_run_nor_a_question(signed_in):
    for step in ("build", "rate"):
        signed_in.post(f"{LESSON}{step}/", {"action": "next"})

    assert "✓" not in signed_in.get(f"{LESSON}rate/").text


def test_the_answer_is_shown_only_after_three_tries(signed_in):
    for _ in range(3):
        page = signed_in.post(f"{LESSON}rate/", {"action": "reveal"}, follow=True)
        assert "18.6" not in text_of(page)
        assert "That is not the figure" in answered(signed_in, "rate", "5")

    page = signed_in.post(f"{LESSON}rate/", {"action": "reveal"}, follow=True)

    assert "The answer is 18.6." in page.text


def test_the_board_shows_who_is_where_and_the_common_errors(join, trainer, workshop):
    first, second, third = join("<b>First"), join("Second"), join("Third")
    run_step(first, f"{LESSON}build/")
    first.post(f"{LESSON}build/", {"action": "next"})
    for client in (first, second, second):
        answered(client, "rate", "0.0186")
    third.post("/methods/smam/", {"upload-data": upload(b"")})

    page = trainer.get(f"/workshops/{workshop.pk}/live/")

    text = text_of(page)
    assert "1. Build the life table 0 1 2. A death rate, by hand 2 0" in text
    assert "A death rate, by hand Wrong answers: “0.0186” × 3 2" in text
    assert "Second 2. A death rate, by hand 0 2 0" in text
    assert "Third Not begun" in text
    assert Dataset.objects.get(name="table.csv").fault.message(Language()) in text
    assert "<b>" not in page.text
    assert "72.90" in trainer.get(Run.objects.get().get_absolute_url()).text


def test_the_board_counts_the_steps_of_the_lesson_that_each_is_at(join, trainer, workshop):
    join("Ahead").post("/lessons/1-published-table/look/", {"action": "next"}, follow=True)

    board = trainer.get(workshop.get_absolute_url()).context["board"]

    assert [(seat.place.number, seat.steps_done) for seat in board.seats] == [(2, 1)]
    assert not any(stage.done for stage in board.stages)


def test_the_board_counts_refused_runs(join, trainer, workshop):
    first = join("First")
    deaths = Dataset.objects.get()
    first.post("/datasets/", {"text": "sex,age,mx\nmale,60+,0.05\nfemale,60+,0.04\n"})
    both_sexes = Dataset.objects.exclude(pk=deaths.pk).get()
    page = first.post("/methods/life-table/", {"input-data": both_sexes.pk})

    [error] = trainer.get(workshop.get_absolute_url()).context["board"].errors

    assert (page.status_code, error.example.code) == (200, "several_populations")


def test_the_board_takes_no_more_queries_for_a_fuller_room(join, trainer, workshop):
    counts = []
    for names in ("A", "BCDE"):
        for name in names:
            answered(join(name), "rate", "1")
        with CaptureQueriesContext(connection) as queries:
            trainer.get(f"/workshops/{workshop.pk}/live/")
        counts.append(len(queries))

    assert counts[0] == counts[1]


def test_a_trainers_own_lesson_needs_no_restart_and_runs_no_script(signed_in, own_lesson):
    own_lesson.write_text(OWN, encoding="utf-8-sig")

    page = run_step(signed_in, "/lessons/own/only/")

    assert "<strong>bold</strong>" in page.text
    assert "<script>alert" not in page.text
    assert 'href="javascript' not in page.text
    # At a constant death rate, life expectancy is its inverse.
    assert "Right" in signed_in.post("/lessons/own/only/", {"answer": "20"}, follow=True).text


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"Our own"', "Our own", "line 2"),
        ("summary = ", "sumary = ", "summary: Field required"),
        ("rates.csv", "../secret_key", "neither beside the lesson nor among the examples"),
        ('run = "table"', 'run = "other"', "names other"),
        ('"e60"', '"e0"', "table/summary has no column e0"),
        ('"table/summary"', '"table/other"', "no table “other”"),
        ('"life-table"', '"smam"', "single"),
        ('column = "e60"', 'column = "e60", where = { e60 = 1 }', "no row with e60 = 1"),
    ],
)
def test_a_faulty_lesson_is_named_to_the_trainer_and_spoils_no_other(
    trainer, own_lesson, old, new, reason
):
    own_lesson.write_text(OWN.replace(old, new))

    text = text_of(trainer.get("/workshops/"))

    assert "own.toml: The lesson cannot be used" in text
    assert reason in text
    assert "own" not in shelf.lessons()
    assert "2-life-table" in shelf.lessons()
