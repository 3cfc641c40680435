from pathlib import Path

import pytest

from speakcall.errors import SpeakcallError
from speakcall.files import decode, read_bytes, replacing
from speakcall.settings import load_settings, save_settings


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_decoding(encoding):
    assert decode("Söhrewald – 2".encode(encoding)) == "Söhrewald – 2"


def test_decomposed_umlauts_are_composed():
    assert decode("So\u0308hrewald".encode()) == "Söhrewald"


@pytest.mark.parametrize(
    ("name", "words"), [("fehlt", "gibt es nicht"), ("leer", "ist leer"), ("groß", "größer als")]
)
def test_unusable_files(tmp_path, name, words):
    (tmp_path / "leer").touch()
    (tmp_path / "groß").write_bytes(b"x" * 11)
    with pytest.raises(SpeakcallError, match=words):
        read_bytes(tmp_path / name, limit=10)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_leaves_the_old_file(tmp_path):
    def write_until_full():
        with replacing(tmp_path / "liste.csv") as scratch:
            scratch.write_text("halb")
            Path("/dev/full").write_text("der Rest")

    (tmp_path / "liste.csv").write_text("alt")
    with pytest.raises(SpeakcallError, match="voll"):
        write_until_full()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"liste.csv": "alt"}


def test_saved_settings_keep_each_other(home):
    save_settings(state="HE", fleet="fahrzeuge.csv")
    save_settings(place="Söhrewald", state=None)
    settings = load_settings()
    assert (settings.state, settings.place) == (None, "Söhrewald")
    assert settings.fleet == str(home / "fahrzeuge.csv")


def test_a_pasted_line_keeps_its_own_encoding():
    assert decode("Gießen\n".encode() + "Söhrewald\n".encode("cp1252")) == "Gießen\nSöhrewald\n"


@pytest.mark.parametrize("code_page", ["cp1252", "cp850", "mac_roman"])
@pytest.mark.parametrize(
    "text",
    [
        "Florian München 1/46/1",
        "Florian Göttingen",
        "Rotkreuz Gießen",
        "Florian Öhringen",
        "Überlingen, Übung",
        "Florian Schwäbisch Hall",
        "Florian Mühlhausen;Weißenfels;Köthen",
    ],
)
def test_the_code_page_is_told_from_the_text(text, code_page):
    assert decode(text.encode(code_page)) == text


@pytest.mark.parametrize(
    "text", ["„Florian Kassel“ – kommen", "Café am Markt", "5 € für 20 °C", "Müller’s Hof", "§ 35"]
)
def test_windows_punctuation_is_not_taken_for_umlauts(text):
    assert decode(text.encode("cp1252")) == text


def test_a_file_that_a_scanner_holds_for_a_moment_is_replaced(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(13, "Zugriff verweigert")] * 2, Path.replace

    def guarded(path, target):
        if refusals:
            raise refusals.pop()
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", guarded)
    with replacing(tmp_path / "liste.csv") as scratch:
        scratch.write_text("neu")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"liste.csv": "neu"}
