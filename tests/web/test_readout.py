import base64
from functools import partial

from speakcall.audio.files import read_audio
from speakcall.console.sources.source_loader import open_source
from tests.support.sound import until
from tests.support.web import Client, serving

PFUHL = '"BYFW NU PFUHLHLF20 40 1 "'


def _events(client, last):
    while True:
        news = client.ok("GET", f"/api/console/events?after={last}")
        last = news["last"]
        yield from news["events"]


def _history(client):
    return [entry["name"] for entry in client.ok("GET", "/api/console")["history"]]


def test_a_line_of_the_source_is_shown_and_spoken(tmp_path):
    (log := tmp_path / "funk.log").touch()
    source = partial(open_source, str(log), from_start=True)
    with serving(source=source) as server:
        client = Client(server)
        client.ok("GET", "/api/console/events?after=-1")
        log.write_text(f"12:00 {PFUHL}\n")
        events = _events(client, 0)
        assert (
            next(e for e in events if e["type"] == "show")["shown"]["name"] == "Florian Pfuhl 40/1"
        )
        sound = next(e for e in events if e["type"] == "sound")
        assert not read_audio(base64.b64decode(sound["wav"])).is_silent


def test_an_emergency_waits_for_a_page_to_listen(server):
    client = Client(server)
    client.ok("POST", "/api/console/lines", data=f"Notruf {PFUHL}".encode("cp1252"))
    until(lambda: client.ok("GET", "/api/console")["last"] >= 2)
    last = client.ok("GET", "/api/console")["last"]
    assert next(_events(client, last))["type"] == "sound"
    assert _history(client) == ["Notruf: Florian Pfuhl 40/1"]


def test_the_readout_follows_a_new_fleet_list(server):
    client, opta = Client(server), "BYFW NU ABCDEHLF20 40 1 "
    client.ok("GET", "/api/console")
    client.ok("PUT", "/api/fleet", data=f"OPTA;Funkrufname\n{opta};Florian Aadorf 40/1".encode())
    client.ok("POST", "/api/console/lines", data=f'"{opta}"')
    assert _history(client) == ["Florian Aadorf 40/1"]
