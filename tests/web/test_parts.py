"""Large runs in parts, and whose turn it is."""

import random
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone
from pandas.testing import assert_frame_equal
from pytest import approx

import demoweb
from demoweb.runs import parts, sizing, tasks
from demoweb.runs.attempt import Attempt, sparing
from demoweb.runs.models import Run, RunPart, Share
from demoweb.runs.parts import PartAttempt, ready_parts
from demoweb.runs.services import cancel_run, repeat_run
from demoweb.runs.sweep import MOST_ATTEMPTS, sweep, tidy
from demoweb.runs.turns import take_turn
from tests.marriages import marriages
from tests.site import AUSTRIA, queued_run

AT_ONCE = timedelta(seconds=-1)
TABLE, SMAM = marriages(random.Random(1), areas=10)


@pytest.fixture(autouse=True)
def in_threes(monkeypatch):
    monkeypatch.setattr(parts, "part_size", lambda plan, seconds: 3)


@pytest.fixture(autouse=True)
def messages(monkeypatch):
    sent = []
    monkeypatch.setattr(tasks.take_part, "delay", lambda: sent.append(tasks.take_part))
    monkeypatch.setattr(tasks.execute_run, "delay", lambda _: sent.append(tasks.execute_run))
    return sent


@pytest.fixture
def large(user):
    """Split into parts of 3, 3, 3 and 1 groups, and the joining."""
    run = queued_run(user, "smam", TABLE, by=["area"])
    take_turn()
    return run


def current(run):
    return Run.objects.get(pk=run.pk)


def finish():
    while take_turn():
        pass
    tidy()


def files_of(run):
    return default_storage.listdir(f"runs/{run.pk}")[1]


def test_progress_counts_across_the_parts_and_the_figures_are_right(large):
    progress = [
        take_turn() and (current(large).status, current(large).groups_done) for _ in "12345"
    ]
    tidy()

    assert progress == [*(("running", done) for done in (3, 6, 9, 10)), ("done", 10)]
    summary = current(large).evidence().result.summary
    assert dict(zip(summary["area"], summary["smam"], strict=True)) == approx(SMAM, rel=1e-9)
    assert (len(files_of(large)), RunPart.objects.count()) == (1, 0)


def test_a_resampled_run_with_failing_groups_is_the_same_split_and_unsplit(user):
    header, *rows = AUSTRIA.decode().splitlines()
    lines = [f"area,{header}"]
    for area in range(8):
        lines += [f"a{area},{row}" for row in (rows[:4] + rows[5:] if 2 < area < 6 else rows)]
    request = {"by": ["area"], "options": {"replicates": 100, "seed": 3}}
    whole = queued_run(user, "life-table", "\n".join(lines).encode(), **request)
    Attempt.claim(whole.pk).carry_out()
    split = repeat_run(whole, request=whole.request, by=user)

    finish()

    whole, split = current(whole), current(split)
    assert (whole.is_split, split.is_split, split.groups_failed) == (False, True, 3)
    first, second = whole.evidence().result, split.evidence().result
    assert first.summary["e0_lower"].nunique() == 5
    assert (first.options, first.group_warnings) == (second.options, second.group_warnings)
    assert first.group_errors == second.group_errors
    assert_frame_equal(first.summary, second.summary, rtol=1e-9, atol=0)
    for name, table in first.tables.items():
        assert_frame_equal(table, second.tables[name], rtol=1e-9, atol=0)


def test_the_joining_waits_for_a_part_that_is_still_running(large):
    slow = PartAttempt.claim(ready_parts().earliest("start").pk)
    finish()
    assert current(large).status == "running"

    slow.carry_out()
    finish()

    assert current(large).status == "done"


def test_cancelling_stops_every_part_and_leaves_no_file(large, user):
    take_turn()
    running = PartAttempt.claim(ready_parts().earliest("start").pk)

    cancel_run(large, by=user)
    running.carry_out()

    assert take_turn() is None
    tidy()
    assert (current(large).status, current(large).groups_done) == ("cancelled", 3)
    assert (files_of(large), RunPart.objects.count()) == ([], 0)


def test_a_part_that_kills_its_workers_fails_the_whole_run(large):
    take_turn()
    deadly = ready_parts().earliest("start").pk
    for _ in range(MOST_ATTEMPTS):
        assert current(large).status == "running"
        assert PartAttempt.claim(deadly)
        sweep(AT_ONCE)

    assert (current(large).status, current(large).error.code) == ("failed", "worker_lost")


def test_the_limit_on_time_counts_all_the_parts(large, settings):
    take_turn()
    take_turn()
    RunPart.objects.filter(status="done").update(seconds=settings.RUN_SECONDS / 2)

    take_turn()

    assert (current(large).status, current(large).error.code) == ("failed", "took_too_long")


def test_parts_of_two_releases_are_not_joined(large, monkeypatch):
    take_turn()
    monkeypatch.setattr(demoweb, "__version__", "99")

    finish()

    assert current(large).error.code == "mixed_releases"


def test_what_a_dead_worker_had_written_is_removed(user):
    run = queued_run(user)
    Attempt.claim(run.pk)
    default_storage.save(f"runs/{run.pk}/result-0.zip", ContentFile(b"half"))
    sweep(AT_ONCE)

    finish()

    assert [f"runs/{run.pk}/{name}" for name in files_of(run)] == [current(run).result_file.name]


def test_a_small_run_passes_a_large_one_whoever_it_belongs_to(large, user, outsider):
    take_turn()
    own, another = queued_run(user), queued_run(outsider)

    assert [take_turn().run.pk for _ in "12"] == [another.pk, own.pk]


def test_one_users_many_runs_do_not_keep_another_waiting(user, outsider):
    many = [queued_run(user) for _ in range(3)]
    one = queued_run(outsider)

    assert [take_turn().run.pk for _ in "1234"] == [each.pk for each in (many[0], one, *many[1:])]


def test_a_large_run_has_its_turn_when_others_have_used_more_time(large, outsider):
    queued_run(outsider)
    Share.objects.create(user=outsider, used_until=timezone.now() + timedelta(hours=1))

    assert take_turn().run.run_id == large.pk


def test_one_worker_finishes_a_split_run_with_one_message_in_the_queue_at_a_time(
    user, messages, monkeypatch
):
    monkeypatch.setattr(tasks, "close_old_connections", lambda: None)
    run = queued_run(user, "smam", TABLE, by=["area"])

    tasks.execute_run(str(run.pk))
    while messages:
        assert len(messages) == 1
        messages.pop()()

    assert current(run).status == "done"


@pytest.mark.parametrize(
    ("groups", "warming_up", "overhead", "each", "size", "most_wasted"),
    [
        (11_140, 0.02, 0.004, 0.00003, 11_140, 0.04),
        (111_400, 0.5, 0.02, 0.00002, 111_400, 0.8),
        (11_140, 0.02, 0.004, 0.005, 400, 0.5),
        (11_140, 0, 0.3, 0.005, 400, 3.1),  # six samples, each with its overhead
        (11_140, 0, 0.004, 3, 6, 28),  # no more than 2,000 parts
    ],
)
def test_parts_take_two_seconds_by_a_made_up_clock(
    monkeypatch, groups, warming_up, overhead, each, size, most_wasted
):
    timings = []

    def timed(plan, sample):
        timings.append((0 if timings else warming_up) + overhead + sample * each)
        return timings[-1]

    monkeypatch.setattr(sizing, "_time", timed)

    assert sizing.part_size(SimpleNamespace(groups=range(groups)), 2) == approx(size, rel=0.02)
    assert sum(timings) < most_wasted


def test_progress_is_written_twice_a_second_and_at_the_end(monkeypatch):
    clock, written = SimpleNamespace(monotonic=lambda: done / 8), []
    monkeypatch.setattr("demoweb.runs.attempt.time", clock)
    done = 0
    report = sparing(lambda done, groups: written.append(done))

    for done in range(1, 11):
        report(done, 10)

    assert written == [4, 8, 10]


def test_a_run_that_turns_out_slower_than_its_sample_is_split_after_all(user, monkeypatch):
    monkeypatch.setattr(parts, "part_size", lambda plan, seconds: len(plan.groups))
    monkeypatch.setattr("methods.core.engine.LARGEST_BATCH", 2)
    monkeypatch.setattr("demoweb.runs.attempt.REPORT_SECONDS", 0)
    monkeypatch.setattr(parts.time, "thread_time", lambda: 1e9)
    run = queued_run(user, "smam", TABLE, by=["area"])

    finish()

    assert current(run).is_split
    assert list(current(run).evidence().result.summary["smam"]) == approx(list(SMAM.values()))
