import pytest

from speakcall.console.sources.source_loader import open_source
from speakcall.errors import SpeakcallError


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("clipbord", "gibt es nicht"),
        ("file:clipboard", "gibt es nicht"),
        (".", "keine gewöhnliche Datei"),
        ("", "nennt keine Quelle"),
        ("a\0b", "nennt keine Quelle"),
        ("serial:", "nennt keine Quelle"),
        ("serial:no-such-port", "Kabel"),
        ("udp://127.0.0.1:1", "Möglich sind"),
        ("tcp://127.0.0.1", "keine Adresse"),
        ("tcp://127.0.0.1:99999", "keine Adresse"),
        ("tcp://:4001", "keine Adresse"),
        ("tcp://[::1:4001", "keine Adresse"),
    ],
)
def test_a_bad_name_gets_cause_and_cure(name, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SpeakcallError, match=message):
        open_source(name)
