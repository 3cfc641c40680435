import socket
from types import SimpleNamespace

import psutil
import pytest

from speakcall.web.addresses import EVERYWHERE, classroom_addresses
from speakcall.web.certificate import ensure_certificate

ROOM = "10.20.0.57"
REAL = (ROOM, "255.255.0.0", "3C-E9-F7-01-02-03")


@pytest.fixture
def addresses_with(monkeypatch):
    def given(adapters):
        entries = {
            name: [
                SimpleNamespace(family=socket.AF_INET, address=address, netmask=mask),
                SimpleNamespace(family=psutil.AF_LINK, address=hardware, netmask=None),
            ]
            for name, (address, mask, hardware) in adapters.items()
        }
        running = {name: SimpleNamespace(isup=True) for name in adapters}
        monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
        monkeypatch.setattr(psutil, "net_if_stats", lambda: running)
        return classroom_addresses(EVERYWHERE, 8112)

    return given


@pytest.mark.parametrize(
    "other",
    [
        ("10.8.0.6", "255.255.255.0", "00-FF-12-34-56-78"),
        ("10.8.0.6", "255.255.255.252", ""),
        ("192.168.56.7", "255.255.255.0", "0A-00-27-00-00-05"),
        ("192.168.99.1", "255.255.255.0", "02-11-22-33-44-55"),
        ("169.254.3.4", "255.255.0.0", "3C-E9-F7-0A-0B-0C"),
    ],
    ids=["OpenVPN", "a tunnel", "VirtualBox", "a network of its own", "no router"],
)
def test_the_room_comes_first_whatever_the_adapters_are_called(addresses_with, other):
    assert addresses_with({"Ethernet 2": other, "Ethernet": REAL}).reachable == (ROOM, other[0])


def test_the_changing_address_of_wsl_costs_no_new_certificate(addresses_with, tmp_path):
    fingerprints = set()
    for address in ("172.20.16.1", "172.27.96.1"):
        wsl = (address, "255.255.240.0", "00-15-5D-01-02-03")
        addresses = addresses_with({"Ethernet 3": wsl, "WLAN": REAL})
        assert address in addresses.hosts
        fingerprints.add(ensure_certificate(tmp_path / "a.pem", addresses.lasting_hosts))
    assert len(fingerprints) == 1
