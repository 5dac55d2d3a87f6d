"""The addresses at which a room reaches the server, and their QR codes."""

import ipaddress
import os
import socket
from urllib.parse import urlencode, urlsplit

import ifaddr
import segno
from django.urls import reverse

from demoweb.home import recall_address
from demoweb.workshops.models import Workshop


def room_addresses() -> list[str]:
    """The likeliest first. Nothing is sent to find them out."""
    served = urlsplit(recall_address())
    if os.environ.get("DEMOWEB_URL") or served.hostname != socket.gethostname().lower():
        return [recall_address()]
    # It listens on every interface, and a room's telephones seldom know a laptop by its name.
    found = {
        ipaddress.IPv4Address(each.ip)
        for adapter in ifaddr.get_adapters()
        for each in adapter.ips
        if each.is_IPv4
    }
    usable = sorted((each for each in found if not each.is_loopback), key=_unlikelihood)
    return [f"http://{each}:{served.port}" for each in usable] or [recall_address()]


def _unlikelihood(address: ipaddress.IPv4Address) -> tuple[bool, bool, int]:
    """Routers hand out 192.168.x.x; containers take 172.x.x.x; 169.254.x.x means no router."""
    return address.is_link_local, address.packed[0] == 172, -int(address)


def is_local_only(address: str) -> bool:
    host = urlsplit(address).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def join_address(address: str) -> str:
    return address + reverse("workshops:join").rstrip("/")


def qr_code(address: str, workshop: Workshop) -> segno.QRCode:
    query = urlencode({"code": workshop.shown_code})
    return segno.make(f"{address}{reverse('workshops:join')}?{query}", micro=False)
