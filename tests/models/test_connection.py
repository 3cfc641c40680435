"""Downloads over TLS and through a proxy, with real servers on loopback."""

import ssl
import threading

import pytest

from speakcall.errors import SpeakcallError
from speakcall.models import connection
from speakcall.models.provide import ensure_model, get_model
from speakcall.web.certificate import ensure_certificate
from tests.support.mirror import VOSK, Mirror, content, zipped
from tests.support.proxy import Proxy


@pytest.fixture
def certificate(tmp_path):
    ensure_certificate(tmp_path / "office.pem", ["127.0.0.1"])
    return tmp_path / "office.pem"


@pytest.fixture
def secure(mirror, certificate, tmp_path, monkeypatch):
    """A mirror over HTTPS, with a certificate that requests does not know."""
    for name in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
        monkeypatch.delenv(name, raising=False)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate)
    with Mirror(tmp_path / "catalogue.toml") as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.address = server.address.replace("http:", "https:")
        server.offer("klein", "vosk", {"klein.zip": zipped(VOSK)})
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def proxy(secure, certificate, monkeypatch):
    # This is how OpenSSL is told the system's certificates.
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    with Proxy(secure) as server:
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        for name in ("http_proxy", "https_proxy"):
            monkeypatch.setenv(name, server.address.replace("//", "//wache:geheim@"))
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.opened.set()
        server.shutdown()


def test_an_unknown_certificate_is_refused_and_named(secure):
    with pytest.raises(SpeakcallError, match=r"Zertifikat von 127.0.0.1.*im System hinterlegen"):
        get_model("klein")
    assert secure.requests == []


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_a_certificate_of_the_system_or_the_user_is_trusted(
    secure, certificate, monkeypatch, variable
):
    monkeypatch.setenv(variable, str(certificate))
    assert content(get_model("klein").folder) == VOSK


def test_a_trusted_certificate_of_another_host_is_refused(secure, certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    address = secure.address.replace("127.0.0.1", "localhost")
    secure.offer("klein", "vosk", {"klein.zip": zipped(VOSK)}, address)
    with pytest.raises(SpeakcallError, match="Zertifikat von localhost"):
        get_model("klein")


def test_a_slow_proxy_is_waited_for_longer_than_a_dead_route(proxy, monkeypatch):
    def open_up(report):
        if "antwortet noch nicht" in report.text:
            proxy.opened.set()

    monkeypatch.setattr(connection, "_CONNECT_SECONDS", 0.01)
    monkeypatch.setattr(connection, "NOTICE_SECONDS", 0.2)
    proxy.opened.clear()
    assert content(ensure_model("auto", open_up).folder) == VOSK
    assert proxy.tunnels == 1


@pytest.mark.parametrize("scheme", ["https", "http"])
@pytest.mark.parametrize(
    ("status", "words"),
    [
        (407, "der Proxy localhost verlangt eine Anmeldung"),
        (403, "der Proxy localhost oder 127.0.0.1 meldet Fehler 403.*freigeben"),
        (502, "der Proxy localhost oder 127.0.0.1 meldet Fehler 502"),
    ],
)
def test_a_refusing_proxy_is_named_without_its_password(proxy, secure, scheme, status, words):
    proxy.status = status
    address = secure.address.replace("https", scheme)
    secure.offer("klein", "vosk", {"klein.zip": zipped(VOSK)}, address)
    with pytest.raises(SpeakcallError, match=words) as caught:
        ensure_model()
    assert "geheim" not in caught.value.message


def test_a_proxy_that_is_not_there_is_named(proxy, closed_port, monkeypatch):
    monkeypatch.setenv("https_proxy", closed_port)
    with pytest.raises(SpeakcallError, match=r"der Proxy 127.0.0.1 ist nicht erreichbar"):
        get_model("klein")


def test_a_block_page_is_named_and_not_kept(mirror, leftovers):
    mirror.mishaps = ["page"]
    with pytest.raises(SpeakcallError, match=r"Sperrseite.*127.0.0.1 von Ihrer IT freigeben"):
        get_model("klein")
    assert (len(mirror.requests), leftovers()) == (1, [])
