import socket
import struct

import pytest

from speakcall.console import feed
from speakcall.console.sources.source_loader import open_source
from tests.support.console import BAUNATAL, DIEPHOLZ, GAERTRINGEN, PFUHL, following


@pytest.fixture
def server():
    """Bound, so that the port is ours, but not yet listening."""
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        server.settimeout(20)
        yield server


def source_of(server, prefix="tcp://"):
    return open_source(f"{prefix}127.0.0.1:{server.getsockname()[1]}")


@pytest.mark.parametrize("prefix", ["tcp://", "tcp:", ""])
def test_lines_arrive(server, prefix):
    server.listen()
    with following(source_of(server, prefix)) as shown, server.accept()[0] as connection:
        connection.sendall(f'REC_OPTA.2,1,24,"{GAERTRINGEN}"\r\n'.encode("cp1252"))
        shown.becomes(GAERTRINGEN)


def test_a_server_is_waited_for_and_its_return_needs_no_line(server):
    with following(source_of(server)) as shown:
        shown.becomes("lost")
        server.listen()
        shown.becomes("lost", "back")


@pytest.mark.parametrize("reset", [False, True])
def test_reconnecting_drops_the_half_line(server, reset):
    server.listen()
    with following(source_of(server)) as shown:
        with server.accept()[0] as connection:
            connection.sendall(f"{BAUNATAL}\n{DIEPHOLZ[:-1]}".encode())
            shown.becomes(BAUNATAL)
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", reset, 0))
        with server.accept()[0] as connection:
            connection.sendall(f"3\n{PFUHL}\n".encode())
            shown.becomes(BAUNATAL, "lost", "back", PFUHL)


def test_a_server_that_keeps_hanging_up_is_lost_once(server, monkeypatch):
    monkeypatch.setattr(feed, "STEADY_SECONDS", 60)
    server.listen()
    with following(source_of(server)) as shown:
        for _ in range(4):
            server.accept()[0].close()
        shown.becomes("lost")
