"""The compose file: its own commands, settings and health checks, without the containers."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import yaml
from pytest import approx

from tests.site import AUSTRIA
from tests.system.processes import Installation, wait_for
from tests.system.services import RedisServer, free_port, postgresql_server, program

ROOT = Path(__file__).parents[2]
TEXT = (ROOT / "docker-compose.yml").read_text()
DOT_ENV = {
    "POSTGRES_PASSWORD": "Secreta1",
    "DEMOWEB_URL": "https://demoweb.example",
    "DEMOWEB_ALLOWED_HOSTS": "demoweb.example",
}


def services(moved=None):
    """As compose would fill them in from `DOT_ENV`, with the hosts, ports and paths `moved`."""

    def value(found):
        return "$" if found[0] == "$$" else DOT_ENV.get(found[1]) or found[2]

    text = re.sub(r"\$\$|\$\{(\w+):[-?]([^}]*)\}", value, TEXT.replace(":-*}", ":-'*'}"))
    if moved:
        text = re.sub("|".join(map(re.escape, moved)), lambda found: str(moved[found[0]]), text)
    return yaml.safe_load(text)["services"]


def settings_of(service):
    return {name: value for name, value in service.get("environment", {}).items() if value}


def is_healthy(service, **environment):
    kind, *words = service["healthcheck"]["test"]
    if kind == "CMD":
        words[0] = sys.executable if words[0] == "python" else program(words[0], words[0])
    else:
        words = ["sh", "-c", *words]
    environment = os.environ | settings_of(service) | environment
    return not subprocess.run(words, env=environment, capture_output=True, check=False).returncode


def compose_config(folder, **environment):
    (empty := folder / ".env").touch()
    plugin = [shutil.which("docker"), "compose"]
    has_plugin = plugin[0] and not subprocess.call([*plugin, "version"], stdout=subprocess.DEVNULL)
    client = plugin if has_plugin else [program("Docker Compose", "docker-compose")]
    return subprocess.run(
        [*client, "--env-file", empty, "--file", ROOT / "docker-compose.yml", "config"],
        env={"PATH": os.environ["PATH"], "HOME": str(Path.home()), **environment},
        capture_output=True,
        text=True,
        check=False,
    )


def test_compose_reads_the_file_as_these_tests_do_and_wants_a_password(tmp_path):
    resolved, without = compose_config(tmp_path, **DOT_ENV), compose_config(tmp_path)

    assert resolved.returncode == 0, resolved.stderr
    for name, theirs in yaml.safe_load(resolved.stdout)["services"].items():
        ours = services()[name]
        assert (theirs.get("command"), settings_of(theirs)) == (
            ours.get("command"),
            settings_of(ours),
        )
    assert (without.returncode != 0, "POSTGRES_PASSWORD" in without.stderr) == (True, True)


def test_every_setting_can_be_given_to_the_containers():
    source = "".join(path.read_text() for path in (ROOT / "demoweb/settings").glob("*.py"))
    passed = {name for each in services().values() for name in each.get("environment", {})}

    assert set(re.findall(r'"(DEMOWEB_\w+[A-Z])"', source)) - passed == set()


def test_the_image_has_pinned_tools_to_build_with_and_the_servers_extra_and_is_not_root():
    dockerfile = (ROOT / "Dockerfile").read_text()
    names = re.findall(r"--requirement /tmp/(\S+)", dockerfile)
    pinned = "".join((ROOT / "requirements" / name).read_text() for name in names)

    for package in ("hatchling", "babel", "django-storages", "mozilla-django-oidc"):
        assert f"\n{package}==" in pinned
    assert "\nUSER demoweb\n" in dockerfile


def test_its_commands_serve_a_run_behind_a_tls_proxy(tmp_path):
    owner, port = services()["database"]["environment"], free_port()
    with (
        postgresql_server(owner["POSTGRES_USER"], owner["POSTGRES_PASSWORD"]) as database,
        RedisServer(tmp_path, services()["redis"]["command"][1:]) as redis,
        (tmp_path / "log").open("w") as log,
    ):
        here = services(
            {
                "@database:": "@127.0.0.1:",
                "//redis:": "//127.0.0.1:",
                "0.0.0.0": "127.0.0.1",
                "/tmp/pulse": tmp_path / "pulse",
                "8000": port,
                "5432": urlsplit(database.url).port,
                "6379": urlsplit(redis.url).port,
            }
        )
        web, worker = here["web"], here["worker"]
        assert (is_healthy(web), is_healthy(worker)) == (False, False)
        with Installation(tmp_path, **settings_of(web)) as site:
            for service in (web, worker):
                assert service["command"][0] == "demoweb"
                site.start(*service["command"][1:], stderr=log, **settings_of(service))
            for service in here.values():
                wait_for(lambda service=service: is_healthy(service))
            site.address = f"http://127.0.0.1:{port}"

            assert site.summary(site.submit("life-table", AUSTRIA))["e0"] == approx(
                72.889, abs=0.02
            )
            assert redis.client.config_get("appendonly") == {"appendonly": "yes"}
            checked = site.run("manage", "check", "--deploy", "--fail-level", "WARNING")
            assert "no issues (2 silenced)" in checked.stdout, checked.stderr
            secure, plain = (through_proxy(port, scheme) for scheme in ("https", "http"))
            assert secure["Strict-Transport-Security"] == "max-age=31536000"
            assert "Secure" in secure["Set-Cookie"]
            assert "unsafe" not in secure["Content-Security-Policy"]
            assert plain["Location"] == "https://demoweb.example/sign-in/"

    logged = (tmp_path / "log").read_text()
    entries = [json.loads(line) for line in logged.splitlines() if line.startswith("{")]
    assert {"route": "api/v1/runs", "status": 202} in [
        {name: each.get(name) for name in ("route", "status")} for each in entries
    ]
    assert ("Secreta1" in logged, site.token in logged) == (False, False)


def through_proxy(port, scheme):
    client = HTTPConnection("127.0.0.1", port, timeout=120)
    forwarded = {"X-Forwarded-Proto": scheme, "X-Forwarded-For": "192.0.2.7"}
    with closing(client):
        client.request("GET", "/sign-in/", headers={"Host": "demoweb.example", **forwarded})
        return client.getresponse().headers
