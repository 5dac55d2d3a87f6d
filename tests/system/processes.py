"""The real commands in processes of their own, and a client for their API."""

import json
import os
import queue
import subprocess
import sys
import threading
import time
import urllib.request
from contextlib import ExitStack
from functools import cached_property

DEMOWEB = [sys.executable, "-m", "demoweb"]
# The same, except that no run ever ends: so one is sure to be under way when it is killed.
STALLING = [
    sys.executable,
    "-c",
    "import sys, time; from demoweb.pipeline import running; from demoweb.cli import main;"
    "running.execute = lambda *_: time.sleep(600); main(sys.argv[1:])",
]
PATIENCE = 300
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def wait_for(condition):
    deadline, pause = time.monotonic() + PATIENCE, 0.02
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(pause := min(1.3 * pause, 1))
    return result


class Installation(ExitStack):
    """One data folder, and the processes that use it. They are killed on leaving."""

    def __init__(self, folder, command=DEMOWEB, **environment):
        super().__init__()
        self.folder, self.command = folder, command
        inherited = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        self.environment = {**inherited, "DEMOWEB_HOME": str(folder / "home"), **environment}

    @cached_property
    def token(self):
        return self.run("token", "owner", "--create").stdout.strip()

    def run(self, *words):
        return subprocess.run(
            [*self.command, *words],
            env=self.environment,
            cwd=self.folder,
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE,
            check=False,
        )

    def start(self, *words, command=None, stderr=None, **environment):
        process = subprocess.Popen(
            [*(command or self.command), *words],
            env=self.environment | environment,
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=stderr,
            encoding="utf-8",
        )
        self.enter_context(process)
        self.callback(process.kill)
        return process

    def serve(self, command=None, **more):
        process, lines = (
            self.start("serve", "--port=0", "--no-browser", command=command, **more),
            queue.Queue(),
        )
        threading.Thread(target=lambda: lines.put(process.stdout.readline()), daemon=True).start()
        self.link = lines.get(timeout=PATIENCE).strip()
        self.address, found, _ = self.link.partition("/sign-in/")
        assert found, "the server did not start"
        return process

    def fetch(self, path, body=None, **headers):
        request = urllib.request.Request(self.address + path, body, headers)
        with _DIRECT.open(request, timeout=PATIENCE) as response:
            return response.read()

    def api(self, path, body=None, media_type="application/json"):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": media_type}
        return json.loads(self.fetch(f"/api/v1/{path}", body, **headers))

    def submit(self, method, content, **more):
        head = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="t.csv"\r\n\r\n'
        body = head + content + b"\r\n--edge--\r\n"
        dataset = self.api("datasets", body, "multipart/form-data; boundary=edge")["id"]
        request = {"method": method, "inputs": {"data": dataset}, **more}
        return self.api("runs", json.dumps(request).encode())["id"]

    def status(self, run):
        return self.api(f"runs/{run}")["status"]

    def summary(self, run):
        wait_for(lambda: self.status(run) not in ("queued", "running"))
        return self.api(f"runs/{run}/result")["results"][0]["summary"]
