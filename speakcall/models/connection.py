"""Asking a server for a file, and naming what stood in the way. No other module opens a connection.

Public-sector networks put a proxy in between, which may inspect TLS with its own certificate
authority, hold a file back while it scans it, ask for a password, or show a page of its own.
"""

import re
import ssl
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any
from urllib.parse import urlsplit

import requests
import truststore
from requests.adapters import HTTPAdapter
from requests.utils import get_environ_proxies, select_proxy

NOTICE_SECONDS = 8.0
"""After this long without an answer, the user is told that we are waiting."""
ANSWER_SECONDS = 120.0
"""Until a server must have answered, name lookup included, and between its bytes."""
# For each address of a host, so that a dead route for IPv6 leaves time for IPv4.
_CONNECT_SECONDS = 15.0
_PASSING_STATUS = (408, 425, 429, 500, 502, 503, 504)

_CHECK_NETWORK = (
    "Bitte prüfen Sie die Internetverbindung. Führt sie über einen Proxy, gehört er in die "
    "Netzwerkeinstellungen des Systems oder in die Umgebungsvariable HTTPS_PROXY."
)
_TRY_LATER = "Bitte versuchen Sie es später noch einmal."


class Obstacle(Exception):
    """Why a file did not come, and what helps, in German. `may_pass` if another try makes sense."""

    def __init__(self, cause: str, cure: str = _TRY_LATER, *, may_pass: bool = False) -> None:
        super().__init__(cause)
        self.cause, self.cure, self.may_pass = cause, cure, may_pass


def broken_off() -> Obstacle:
    return Obstacle("die Verbindung ist abgebrochen", may_pass=True)


def blocked(cause: str, url: str) -> Obstacle:
    return Obstacle(cause, f"Bitte lassen Sie {host_of(url)} von Ihrer IT freigeben.")


def host_of(url: str) -> str:
    """The host's name, without the user and password that an address may hold."""
    try:
        return urlsplit(url if "//" in url else f"//{url}").hostname or "der Server"
    except ValueError:
        return "der Server"


class _SystemTrust(HTTPAdapter):
    """Trusts the system's certificate authorities, besides those that requests brings."""

    def __init__(self) -> None:
        self._context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        super().__init__()

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, ssl_context=self._context, **options)

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(proxy, ssl_context=self._context, **options)


def open_session() -> requests.Session:
    session = requests.Session()
    session.mount("https://", _SystemTrust())
    # Offsets and sizes count the file's own bytes.
    session.headers["Accept-Encoding"] = "identity"
    return session


def request_file(
    session: requests.Session, url: str, start: int, on_delay: Callable[[], None]
) -> requests.Response:
    """The server's positive answer to a request for `url` from byte `start`, its body unread.

    Raises `Obstacle` for any other outcome. `on_delay` is called once if the answer is slow.
    """
    proxy = None
    try:
        proxy = select_proxy(url, get_environ_proxies(url))
        response = _get(session, url, start, on_delay, has_proxy=bool(proxy))
    except (OSError, ValueError) as error:
        raise _failure(error, url, proxy) from None
    if not response.ok:
        response.close()
        raise _refusal(response.status_code, response.url, proxy)
    return response


def _get(
    session: requests.Session,
    url: str,
    start: int,
    on_delay: Callable[[], None],
    *,
    has_proxy: bool,
) -> requests.Response:
    """The timeout of requests starts anew for each address of a host, and spares the lookup.

    Behind a firewall that drops packets that adds up, so the request runs in a thread.
    """
    answer: Future[requests.Response] = Future()
    headers = {"Range": f"bytes={start}-"} if start else {}
    # The time for connecting includes a proxy's answer to CONNECT.
    timeout = (ANSWER_SECONDS if has_proxy else _CONNECT_SECONDS, ANSWER_SECONDS)

    def ask() -> None:
        try:
            answer.set_result(session.get(url, headers=headers, stream=True, timeout=timeout))
        except Exception as error:
            answer.set_exception(error)

    # An executor's thread would keep the process from ending while the lookup hangs.
    threading.Thread(target=ask, daemon=True).start()
    if not wait([answer], min(NOTICE_SECONDS, ANSWER_SECONDS)).done:
        on_delay()
        if not wait([answer], max(ANSWER_SECONDS - NOTICE_SECONDS, 0)).done:
            raise requests.Timeout
    return answer.result()


def _failure(error: Exception, url: str, proxy: str | None) -> Obstacle:
    """The obstacle behind an error of requests."""
    host = host_of(url)
    if tunnel := re.search(r"Tunnel connection failed: (\d{3})", str(error)):
        return _refusal(int(tunnel[1]), url, proxy)
    if isinstance(error, requests.exceptions.SSLError):
        if not _is_caused_by(error, ssl.SSLCertVerificationError):
            return Obstacle(f"die Verschlüsselung mit {host} kam nicht zustande", may_pass=True)
        return Obstacle(
            f"das Zertifikat von {host} ist nicht vertrauenswürdig",
            "Bitte prüfen Sie Datum und Uhrzeit des Rechners. Liest ein Proxy oder Virenscanner "
            "die Verbindung mit, muss Ihre IT sein Zertifikat im System hinterlegen.",
        )
    if isinstance(error, requests.TooManyRedirects):
        return blocked("die Anfrage wird im Kreis umgeleitet, wohl von einer Sperrseite", url)
    # A wait in vain is not repeated: it has taken long enough.
    may_pass = not _is_caused_by(error, (requests.Timeout, TimeoutError))
    if isinstance(error, requests.exceptions.ProxyError):
        cause = f"der Proxy {host_of(proxy or '')} ist nicht erreichbar"
        return Obstacle(cause, _CHECK_NETWORK, may_pass=may_pass)
    if proxy:
        cause = f"{host} antwortet über den Proxy {host_of(proxy)} nicht"
        return Obstacle(cause, _CHECK_NETWORK, may_pass=may_pass)
    if may_pass and _is_caused_by(error, ConnectionResetError):
        return broken_off()
    return Obstacle(f"{host} ist nicht erreichbar", _CHECK_NETWORK, may_pass=may_pass)


def _is_caused_by(error: BaseException | None, kinds: type | tuple[type, ...]) -> bool:
    while error is not None:
        if isinstance(error, kinds):
            return True
        error = error.__cause__ or error.__context__
    return False


def _refusal(status: int, url: str, proxy: str | None) -> Obstacle:
    """The obstacle behind an HTTP status of 400 or more."""
    if status == requests.codes.proxy_authentication_required:
        name = f"der Proxy {host_of(proxy)}" if proxy else "ein Proxy"
        return Obstacle(
            f"{name} verlangt eine Anmeldung, Fehler 407",
            "Name und Passwort passen in die Umgebungsvariable HTTPS_PROXY "
            "(http://NAME:PASSWORT@PROXY:PORT); die Windows-Anmeldung kann speakcall nicht nutzen.",
        )
    cause = f"{host_of(url)} meldet Fehler {status}"
    if proxy:
        cause = f"der Proxy {host_of(proxy)} oder {cause}"
    if status in (requests.codes.forbidden, requests.codes.unavailable_for_legal_reasons):
        return blocked(f"{cause}, der Zugriff ist gesperrt", url)
    if status == requests.codes.network_authentication_required:
        return Obstacle(cause, "Bitte melden Sie sich zuerst im Browser am Netz an.")
    return Obstacle(cause, may_pass=status in _PASSING_STATUS)
