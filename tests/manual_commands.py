"""The manual's commands that `test_manual.py` cannot run: who does, or why nobody can.

A key is a pattern of `fnmatch`.
"""

_SERVER = "system/test_manual_server.py::test_manage_py_serves_and_admin_makes_an_administrator"

RUN_ELSEWHERE = {
    "python manage.py serve": _SERVER,
    "python manage.py serve --workshop": (
        "system/test_workshop.py::test_a_trainer_and_three_participants_finish_a_lesson"
    ),
    "python manage.py kit demoweb-kit --platform windows --python 3.12": (
        "system/test_kit.py::test_the_windows_kit_resolves"
    ),
    "pip install .": (
        "system/test_packaging.py::"
        "test_it_runs_and_serves_with_its_templates_examples_and_translations"
    ),
    "demoweb manage check --deploy": (
        "system/test_compose.py::test_its_commands_serve_a_run_behind_a_tls_proxy"
    ),
    "demoweb admin ana --create": _SERVER,
    "demoweb backup /data/demoweb.zip": (
        "system/test_backups.py::test_a_laptop_goes_to_postgresql_and_a_bucket_and_back_unchanged"
    ),
}

PROGRAMS_RUN_ELSEWHERE = {
    ("docs/api.md", language): (
        "system/test_api_examples.py::test_the_manuals_example_gives_austrias_life_expectancy"
    )
    for language in ("python", "r")
}

_CONTAINERS = "It needs a Docker daemon and images. test_compose.py runs the services without."
_ROOT = "It changes the machine, as root."

NOT_RUN = {
    "python manage.py test": "It is what runs these tests.",
    "umask 077": _CONTAINERS,
    "cat > .env": _CONTAINERS,
    "docker compose *": _CONTAINERS,
    "apt-get install *": _ROOT,
    "redis-cli config *": _ROOT,
    "useradd *": _ROOT,
    "runuser -u postgres -- *": _ROOT,
    "cd /opt/demoweb": _ROOT,
    "python3 -m venv .venv": _ROOT,
    ".venv/bin/pip install *": _ROOT,
    "pipx run pip-audit *": "It asks a public service on the internet.",
}
