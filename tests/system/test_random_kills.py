"""Two hundred runs, submitted while workers and Redis are killed at seeded random moments."""

import random

from tests.system.office import open_office
from tests.system.processes import wait_for

RUNS, SEED = 200, 1953
SETTINGS = {
    "DEMOWEB_PATIENCE_SECONDS": "5",
    "DEMOWEB_PART_SECONDS": "0.00001",  # so that every run of more than eight groups is split
    "SECONDS_PER_JOB": "0.1",
}


def test_every_run_ends_once_and_with_the_right_figures(tmp_path):
    chance, runs = random.Random(SEED), []
    worker_kills = set(chance.sample(range(RUNS), 8))
    redis_kills = {start + chance.randrange(35) for start in range(0, RUNS, 50)}
    redis_returns = {kill + chance.randint(1, 14) for kill in redis_kills}

    with open_office(tmp_path, **SETTINGS) as office:
        workers, redis_is_up = [office.hire() for _ in range(3)], True
        for number in range(RUNS):
            if number in redis_kills:
                office.redis.kill()
                redis_is_up = False
                if chance.random() < 0.5:
                    office.redis.lose_data()
            if number in redis_returns:
                office.redis.start()
                redis_is_up = True
            areas, victim = chance.choice([1] * 16 + [3] * 3 + [10]), chance.choice(workers)
            if number in worker_kills and redis_is_up:
                with office.marked("held"):
                    runs.append(office.order(areas))
                    victim = wait_for(lambda: next(filter(office.is_computing, workers), None))
                    victim.kill()
            else:
                runs.append(office.order(areas))
            if number in worker_kills:
                victim.kill()
                workers[workers.index(victim)] = office.hire()

        office.assert_done_right(*runs)

        tally = "count(*), count(*) FILTER (WHERE attempts > 1), count(*) FILTER (WHERE is_split)"
        [(ended, tried_again, split)] = office.sql(f"SELECT {tally} FROM runs_run")
        assert (ended, tried_again > 0, split > 0) == (RUNS, True, True)
        assert office.sql("SELECT count(*) FROM runs_runpart") == [(0,)]
