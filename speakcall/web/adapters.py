"""This computer's network adapters, and which of them a phone in the same room can reach."""

import re
import socket
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv4Network

import psutil

_VIRTUAL_NAME = re.compile(
    r"docker|br-|veth|virbr|vmnet|vbox|virtualbox|vmware|tun|tap|wg|vpn|wsl|tailscale|zerotier",
    re.IGNORECASE,
)
# Windows calls most virtual adapters "Ethernet 2". Their hardware addresses begin with these:
# VirtualBox, VMware, Hyper-V and WSL, OpenVPN, Cisco's and Fortinet's VPN.
_VIRTUAL_MAKERS = ("0a0027", "005056", "00155d", "00ff", "00059a", "00090f")
_TUNNEL_MASKS = ("255.255.255.255", "255.255.255.254", "255.255.255.252")
_WIRELESS_NAME = re.compile(r"wl|wi-?fi", re.IGNORECASE)
_HOME_ROUTERS = IPv4Network("192.168.0.0/16")


@dataclass(frozen=True, slots=True)
class Adapter:
    name: str
    address: IPv4Address
    is_virtual: bool


def network_adapters() -> list[Adapter]:
    """Each running adapter's addresses, the likeliest for a class first.

    From the interfaces alone: nothing is sent and no name is looked up.
    """
    running = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    adapters = []
    for name, entries in psutil.net_if_addrs().items():
        hardware = "".join(entry.address for entry in entries if entry.family == psutil.AF_LINK)
        maker = re.sub("[:-]", "", hardware.lower())
        is_virtual = bool(_VIRTUAL_NAME.search(name)) or maker.startswith(_VIRTUAL_MAKERS)
        for entry in entries:
            if name in running and entry.family == socket.AF_INET:
                is_tunnel = entry.netmask in _TUNNEL_MASKS
                adapters.append(Adapter(name, IPv4Address(entry.address), is_virtual or is_tunnel))
    return sorted((a for a in adapters if not a.address.is_loopback), key=_unlikeliness)


def _unlikeliness(adapter: Adapter) -> tuple[object, ...]:
    address = adapter.address
    # A router hands out no address that ends in 1; a computer takes it in a network of its own.
    is_own_network = address.packed[-1] == 1
    return (
        adapter.is_virtual,
        address.is_link_local,
        not address.is_private,
        is_own_network,
        not _WIRELESS_NAME.match(adapter.name),
        address not in _HOME_ROUTERS,
        address,
    )
