"""`serve` and `worker`."""

import ipaddress
import os
import socket
import threading
import webbrowser
from argparse import Namespace

from django.conf import settings
from filelock import FileLock, Timeout

from demoweb.cli.console import Console
from demoweb.cli.site import start_django
from demoweb.home import home_folder, remember_address
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

ALREADY_SERVING = Problem(
    "already_serving",
    N_("Demoweb is already running on the data in {folder}. Use that one, or stop it first."),
)
CANNOT_LISTEN = Problem(
    "cannot_listen", N_("Cannot listen on {address} ({reason}). Choose another --host or --port.")
)
WORKER_NEEDS_REDIS = Problem(
    "worker_needs_redis",
    N_("A separate worker needs REDIS_URL. Without it, “demoweb serve” does the runs itself."),
)
SHARED_WORKSHOP = Problem(
    "workshop_on_shared_server",
    N_("This is a shared server. Start it without --workshop, and open a workshop under Lessons."),
)
OF_A_SHARED_SERVER = ("DEMOWEB_ALLOWED_HOSTS", "DATABASE_URL", "REDIS_URL")
USUAL_PORT = 8000
HERE, EVERYWHERE = "127.0.0.1", "0.0.0.0"


def serve(arguments: Namespace, console: Console) -> None:
    if arguments.workshop and any(map(os.environ.get, OF_A_SHARED_SERVER)):
        raise Refusal(SHARED_WORKSHOP())
    listener = _listen(
        arguments.host or (EVERYWHERE if arguments.workshop else HERE), arguments.port
    )
    host, port = listener.getsockname()[:2]
    loopback = ipaddress.ip_address(host).is_loopback
    personal = (loopback or arguments.workshop) and not os.environ.get("DEMOWEB_ALLOWED_HOSTS")
    if not loopback:
        os.environ.setdefault("DEMOWEB_ALLOWED_HOSTS", "*")
    start_django()
    from demoweb.accounts.services import issue_sign_in_path
    from demoweb.accounts.staff import laptop_owner
    from demoweb.operations.server import make_server
    from demoweb.runs.worker import start_embedded_worker

    owner = laptop_owner() if personal else None
    if arguments.workshop and not owner:
        raise Refusal(SHARED_WORKSHOP())
    # The queue in memory belongs to one process, so only one may serve these data with it.
    only_server = FileLock(home_folder() / "serve.lock", timeout=0)
    if not settings.REDIS_URL:
        try:
            only_server.acquire()
        except Timeout:
            raise Refusal(ALREADY_SERVING(folder=str(home_folder()))) from None
        start_embedded_worker()

    server = make_server(listener)
    address = _address(host, port)
    remember_address(address)
    console.tell(N_("Demoweb is running at {address}. Stop it with Ctrl+C."), address=address)
    console.tell(N_("Your data are in {folder}."), folder=home_folder())
    if owner:
        link = _address(HERE if host == EVERYWHERE else host, port) + issue_sign_in_path(owner)
        if arguments.workshop:
            from demoweb.cli.workshop import open_room

            link += f"?next={open_room(owner, console)}"
        console.tell(N_("This link signs you in, once:"))
        print(link, flush=True)
        if not arguments.no_browser:
            threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()
    server.run()


def worker(arguments: Namespace, console: Console) -> None:
    if not os.environ.get("REDIS_URL"):
        raise Refusal(WORKER_NEEDS_REDIS())
    start_django()
    from demoweb.runs.worker import run_worker

    run_worker()


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, USUAL_PORT if port is None else port), family=family)
    except (OSError, OverflowError) as error:
        if port is None:
            return _listen(host, 0)
        raise Refusal(CANNOT_LISTEN(address=f"{host}:{port}", reason=str(error))) from None


def _address(host: str, port: int) -> str:
    if ipaddress.ip_address(host).is_unspecified:
        return f"http://{socket.gethostname()}:{port}"
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
