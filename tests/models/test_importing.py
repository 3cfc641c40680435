import io
import stat
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.errors import SpeakcallError
from speakcall.models import layout
from speakcall.models.archive import MAX_MODEL_FILES
from speakcall.models.importing import add_model
from speakcall.models.store import installed
from tests.support.mirror import PIPER, VOSK, WHISPER, content, written, zipped

pytestmark = pytest.mark.usefixtures("models")

LITTER = {".DS_Store": b"x", "__MACOSX/am/._final.mdl": b"x", "Thumbs.db": b"x"}


@pytest.fixture
def stick(tmp_path):
    folder = tmp_path / "USB-Stick (E)"
    folder.mkdir()
    return folder


def archive(stick, data, name="modell.zip"):
    return written(stick, {name: data}) / name


@pytest.mark.parametrize("folder", ["", "modell/", "Downloads/modell/modell/", "modell\\"])
def test_a_zip_is_found_however_it_is_wrapped(stick, folder):
    files = VOSK | {"__MACOSX/am/._final.mdl": b"x"}
    model = add_model(archive(stick, zipped(files, folder), "vosk-de-0.15 (1).zip"))
    assert (model.name, model.kind, content(model.folder)) == ("vosk-de-0.15", "vosk", VOSK)


@pytest.mark.parametrize(("files", "kind"), [(VOSK, "vosk"), (WHISPER, "whisper")])
def test_a_folder_is_copied_without_litter_and_stays_as_it_was(stick, files, kind):
    source = written(stick / "Größeres Modell", files | LITTER)
    model = add_model(stick)
    assert (model.kind, content(model.folder)) == (kind, files)
    assert model.name == "Groesseres-Modell"
    assert content(source) == files | LITTER


@pytest.mark.parametrize("given", ["", "stimme.onnx"])
def test_a_voice_brings_its_description(stick, given):
    model = add_model(written(stick, PIPER | {"._stimme.onnx": b"x", "Brief.txt": b"x"}) / given)
    assert (model.name, model.kind, content(model.folder)) == ("stimme", "piper", PIPER)


def test_a_model_of_the_same_name_is_replaced_but_only_by_a_whole_one(stick):
    add_model(archive(stick, zipped(VOSK)), "meins")
    with pytest.raises(SpeakcallError, match=r"unvollständig: tokenizer\.json fehlt"):
        add_model(archive(stick, zipped(WHISPER | {"tokenizer.json": b""})), "meins")
    assert content(installed()[0].folder) == VOSK
    assert content(add_model(archive(stick, zipped(WHISPER)), "meins").folder) == WHISPER


def test_the_old_model_comes_back_if_the_new_one_cannot_be_put_in_place(stick, monkeypatch):
    def rename(path, target):
        if path.name == "unpacked":
            raise PermissionError(13, "in use")
        return real(path, target)

    add_model(archive(stick, zipped(VOSK)))
    real = Path.rename
    monkeypatch.setattr(Path, "rename", rename)
    with pytest.raises(SpeakcallError, match="gesperrt"):
        add_model(archive(stick, zipped(WHISPER)))
    assert content(installed()[0].folder) == VOSK


def test_an_installed_model_survives_being_added_to_itself(stick):
    model = add_model(archive(stick, zipped(VOSK)))
    assert content(add_model(model.folder).folder) == VOSK


def test_a_folder_of_the_users_is_not_overwritten(stick, models):
    written(models / "modell", {"Brief.txt": b"wichtig"})
    with pytest.raises(SpeakcallError, match="gibt es schon"):
        add_model(archive(stick, zipped(VOSK)))
    assert content(models / "modell") == {"Brief.txt": b"wichtig"}


@pytest.mark.parametrize("name", ["../x", "a/b", "a\\b", ".work", "x.", "", "Größe", "x" * 200])
def test_a_name_cannot_be_a_path(stick, name):
    with pytest.raises(SpeakcallError, match="Name"):
        add_model(archive(stick, zipped(VOSK)), name)


@pytest.mark.parametrize(
    "entry", ["../../../x", "am/../../../../x", "..\\..\\..\\x", "{}/x", "C:x", "a:b", ".. /x"]
)
def test_an_archive_cannot_write_outside_its_folder(stick, tmp_path, leftovers, entry):
    with pytest.raises(SpeakcallError, match="unzulässigen Eintrag"):
        add_model(archive(stick, zipped(VOSK | {entry.format(tmp_path): b"x"})))
    assert (leftovers(), list(tmp_path.rglob("x"))) == ([], [])


def test_an_archive_cannot_hold_a_link(stick, leftovers):
    buffer, link = io.BytesIO(zipped(VOSK)), zipfile.ZipInfo("ivector")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    with zipfile.ZipFile(buffer, "a") as extended:
        extended.writestr(link, str(stick))
    with pytest.raises(SpeakcallError, match="unzulässigen Eintrag"):
        add_model(archive(stick, buffer.getvalue()))
    assert leftovers() == []


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: zipped(WHISPER | {"model.bin": bytes(20_000_000)}), "zu groß"),
        (lambda: zipped({str(n): b"" for n in range(MAX_MODEL_FILES + 1)}), "zu groß"),
        (lambda: zipped(WHISPER, method=zipfile.ZIP_BZIP2), "unüblichen Verfahren"),
        (lambda: zipped(VOSK)[:-100], "kein lesbares ZIP"),
        (lambda: zipped(VOSK | {"am": b"a file and a folder"}), "kein lesbares ZIP"),
        (lambda: b"", "kein lesbares ZIP"),
        (lambda: b"<html>Bitte anmelden</html>", "kein lesbares ZIP"),
        (lambda: zipped({"Brief.txt": b"x"}), "kein Modell"),
        (lambda: zipped({"a/model.bin": b"x", "b/model.bin": b"x"}), "mehrere Modelle"),
        (lambda: zipped({"am/final.mdl": b"x"}), "unvollständig"),
    ],
)
def test_a_bomb_or_a_bad_archive_leaves_nothing(stick, leftovers, make, cause):
    with pytest.raises(SpeakcallError, match=cause):
        add_model(archive(stick, make()))
    assert leftovers() == []


@given(changes=st.lists(st.tuples(st.integers(0, 400), st.integers(0, 255)), max_size=4))
def test_any_damage_to_an_archive_gives_the_model_or_our_error(stick, changes):
    data = bytearray(zipped(WHISPER))
    for position, value in changes:
        data[position % len(data)] = value
    try:
        kept = content(add_model(archive(stick, bytes(data))).folder)
    except SpeakcallError:
        kept = WHISPER
    assert kept == WHISPER
    assert not any(model.problem for model in installed(thorough=True))


def test_a_missing_path_is_named(stick):
    with pytest.raises(SpeakcallError, match=r"fehlt\.zip“ gibt es nicht"):
        add_model(stick / "fehlt.zip")


def test_a_copy_of_an_installed_model_is_checked_against_its_record(stick):
    folder = add_model(archive(stick, zipped(VOSK))).folder.rename(stick / "kopie")
    (folder / "graph/Gr.fst").write_bytes(b"wordz")
    with pytest.raises(SpeakcallError, match=r"Gr\.fst ist verändert"):
        add_model(folder)


CHECKPOINT = dict.fromkeys(layout.CHECKPOINT, b"{}")


def test_a_checkpoint_is_converted_and_named_after_its_weights(stick, mirror, monkeypatch):
    convert = "speakcall.models.whisper_conversion.convert"
    monkeypatch.setattr(convert, lambda source, target: written(target, WHISPER))
    mirror.offer("whisper-mini", "whisper", CHECKPOINT)
    model = add_model(written(stick, CHECKPOINT))
    assert (model.name, content(model.folder)) == ("whisper-mini", WHISPER)
    with pytest.raises(SpeakcallError, match="Prüfsumme"):
        add_model(written(stick.parent / "whisper-mini", CHECKPOINT | {"model.safetensors": b"x"}))


def test_a_checkpoint_that_cannot_be_converted_leaves_nothing(stick, leftovers):
    with pytest.raises(SpeakcallError, match="kein lesbares Whisper-Modell"):
        add_model(written(stick, CHECKPOINT))
    assert leftovers() == []
