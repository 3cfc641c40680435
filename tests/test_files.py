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
