"""Throwaway PostgreSQL, Redis and S3 servers on loopback, which a test may kill and start again."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import boto3
import psycopg
import pytest
import redis
from botocore.config import Config
from botocore.exceptions import BotoCoreError

from tests.system.processes import PATIENCE, wait_for


def program(what, *names):
    debian = [str(path) for path in Path("/usr/lib/postgresql").glob("*/bin")]
    folders = os.pathsep.join([os.environ["PATH"], *debian])
    for name in names:
        if found := shutil.which(name, path=folders):
            return found
    pytest.skip(f"{what} is not installed: there is no `{names[0]}` on the path.")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Service:
    def __init__(self, command, url, answer, failure, **options):
        self.command, self.url, self._answer, self._failure = command, url, answer, failure
        self._options, self._process = options, None

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *error):
        self.stop()

    def start(self):
        wait_for(self._answers)

    def stop(self):
        """In good order. PostgreSQL takes this signal, unlike SIGTERM, as “do not wait”."""
        self._process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
        self._process.wait(PATIENCE)

    def kill(self):
        self._process.kill()
        self._process.wait()

    def _answers(self):
        # A PostgreSQL that was killed will not start until all its old children have gone.
        if self._process is None or self._process.poll() is not None:
            self._process = subprocess.Popen(
                self.command, stdout=subprocess.DEVNULL, **self._options
            )
        try:
            self._answer()
        except self._failure:
            return False
        return True


@contextmanager
def postgresql_server(user="postgres", password="synthetic"):
    """With a database named as its user is."""
    initdb, postgres = program("PostgreSQL", "initdb"), program("PostgreSQL", "postgres")
    port = free_port()
    address = f"postgres://{user}:{password}@127.0.0.1:{port}"

    def answer():
        with psycopg.connect(f"{address}/postgres", autocommit=True) as database:
            if not database.execute("SELECT FROM pg_database WHERE datname = %s", [user]).rowcount:
                database.execute(f"CREATE DATABASE {user}")

    with tempfile.TemporaryDirectory() as folder:
        options = {"cwd": folder}
        Path(folder, "password").write_text(password)
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # PostgreSQL will not run as root
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"
        create = f"-D data -U {user} -A password --pwfile password -E UTF8 --no-locale -N".split()
        subprocess.run([initdb, *create], check=True, stdout=subprocess.DEVNULL, **options)
        command = [postgres, "-D", "data", "-h", "127.0.0.1", "-p", str(port), "-k", "", "-F"]
        with Service(
            command, f"{address}/{user}", answer, psycopg.OperationalError, **options
        ) as server:
            yield server


class RedisServer(Service):
    def __init__(self, folder, arguments=("--appendonly", "yes")):
        port, self._folder = free_port(), folder / "redis"
        self._folder.mkdir()
        place = ["--bind", "127.0.0.1", "--port", str(port), "--save", ""]
        url = f"redis://127.0.0.1:{port}/0"
        self.client = redis.Redis.from_url(url)
        command = [program("Redis", "redis-server"), *arguments, *place]
        super().__init__(command, url, self.client.ping, redis.RedisError, cwd=self._folder)

    def lose_data(self):
        shutil.rmtree(self._folder)
        self._folder.mkdir()


class BucketServer(Service):
    """Moto. `settings` point Demoweb at it."""

    def __init__(self):
        port = free_port()
        url = f"http://127.0.0.1:{port}"
        self.client = boto3.client(
            "s3",
            endpoint_url=url,
            aws_access_key_id="synthetic",
            aws_secret_access_key="synthetic",
            region_name="us-east-1",
            config=Config(proxies={}, retries={"total_max_attempts": 1}),
        )
        self.settings = {
            "DEMOWEB_S3_BUCKET": "demoweb",
            "DEMOWEB_S3_ENDPOINT": url,
            "DEMOWEB_S3_ACCESS_KEY": "synthetic",
            "DEMOWEB_S3_SECRET_KEY": "synthetic",
        }
        command = [sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", str(port)]
        super().__init__(
            command,
            url,
            lambda: self.client.create_bucket(Bucket="demoweb"),
            BotoCoreError,
            stderr=subprocess.DEVNULL,
        )

    def stop(self):
        self.kill()

    def names(self):
        listing = self.client.list_objects_v2(Bucket="demoweb")
        return {each["Key"] for each in listing.get("Contents", [])}
