"""Where the server listens, and by which names it may be called."""

import errno
import re
import socket
import sys
from dataclasses import dataclass
from ipaddress import IPv4Address

from speakcall.errors import SpeakcallError, excerpt
from speakcall.web.adapters import network_adapters

DEFAULT_PORT = 8112
LOOPBACK, EVERYWHERE = "127.0.0.1", "0.0.0.0"

_PORTS_TRIED = 20


@dataclass(frozen=True, slots=True)
class Addresses:
    scheme: str
    port: int
    reachable: tuple[str, ...] = (LOOPBACK,)
    """For other devices, the likeliest first."""
    own: str = LOOPBACK
    """For this computer's browser."""
    names: tuple[str, ...] = ()
    fingerprint: str = ""
    virtual: tuple[str, ...] = ()
    """Those of `reachable` that belong to a VPN or a virtual machine, and come and go."""

    @property
    def hosts(self) -> list[str]:
        return list(dict.fromkeys([*self.reachable, self.own, "localhost", *self.names]))

    @property
    def lasting_hosts(self) -> list[str]:
        """The hosts for a certificate, which should not have to change."""
        return [host for host in self.hosts if host not in self.virtual]

    def url(self, host: str | None = None) -> str:
        return f"{self.scheme}://{host or self.own}:{self.port}"


def classroom_addresses(host: str, port: int) -> Addresses:
    if host != EVERYWHERE:
        return Addresses("https", port, (host,), host)
    name = socket.gethostname().lower()
    names = (name, f"{name.partition('.')[0]}.local") if re.fullmatch(r"[a-z0-9.-]+", name) else ()
    adapters = network_adapters()
    reachable = tuple(str(adapter.address) for adapter in adapters) or (LOOPBACK,)
    # The first is the one on the QR code, even if all are virtual.
    virtual = tuple(str(adapter.address) for adapter in adapters[1:] if adapter.is_virtual)
    return Addresses("https", port, reachable, names=names, virtual=virtual)


def listening_socket(host: str, port: int | None) -> socket.socket:
    """Without a `port`, the usual one or the next that is free."""
    try:
        IPv4Address(host)
    except ValueError:
        message = f"{excerpt(host)} ist keine IPv4-Adresse. Ein Beispiel: 192.168.178.20."
        raise SpeakcallError(message, code="bad-option") from None
    for tried in range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TRIED) if port is None else [port]:
        listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
        # On Windows this option would let two servers share the port; elsewhere it lets a
        # restarted one have it at once.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, sys.platform != "win32")
        try:
            listener.bind((host, tried))
            listener.listen()
        except OSError as error:
            listener.close()
            if error.errno == errno.EADDRNOTAVAIL:
                message = f"Dieser Rechner hat die Adresse {host} nicht. Bitte --host prüfen."
                raise SpeakcallError(message, code="bad-option") from None
        else:
            return listener
    raise SpeakcallError(
        f"Der Port {port or DEFAULT_PORT} ist belegt oder gesperrt. Vielleicht läuft speakcall "
        "schon; sonst bitte mit --port einen anderen wählen.",
        code="port-taken",
    )
