import json
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest

from speakcall.engines.registry import ENGINES
from speakcall.errors import SpeakcallError
from speakcall.hearing.calibration import Calibration
from speakcall.models.catalogue import catalogue
from tests.support.hearing import demonstration_list, recorded, spoken
from tests.support.stopwatch_engine import MODEL_FILE

ROOT = Path(__file__).parents[2]
CALL = "Florian Hünfeld, eins, neunzehn, eins"


def python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_one_entry_is_enough_to_install_choose_and_hear_with_an_engine(tmp_path, monkeypatch):
    def speakcall(*arguments):
        return python("-m", "tests.support.stopwatch_engine", *arguments)

    monkeypatch.setenv("SPEAKCALL_MODELS", str(tmp_path / "models"))
    stick = tmp_path / "uhr"
    stick.mkdir()
    (stick / MODEL_FILE).write_text(json.dumps({"Guten Tag": 9, CALL: spoken(CALL).seconds}))
    assert "uhr ist installiert" in speakcall("models", "add", stick)
    hear = ["hear", recorded(tmp_path / "a.wav", CALL), "--fleet", demonstration_list(), "--json"]
    for choice in ("stopwatch", "auto"):
        heard = json.loads(speakcall(*hear, "--engine", choice))
        assert (heard["engine"], heard["callsign"]) == ("stopwatch", "Florian Hünfeld 1-19-1")


def test_a_text_command_imports_no_engine_and_no_audio_package():
    run = "app(['match', '--help'], standalone_mode=False); print(*sys.modules)"
    modules = python("-c", f"import sys; from speakcall.cli.app import app; {run}").split()
    assert "speakcall.engines.registry" in modules
    assert not {"numpy", "av", "vosk", "onnxruntime", "speakcall.hearing"} & set(modules)


@pytest.mark.parametrize("entry", ENGINES.values(), ids=ENGINES)
def test_a_shipped_entry_names_code_that_exists_and_has_a_model_in_the_catalogue(entry):
    assert callable(resolve_name(entry.loader))
    assert issubclass(resolve_name(entry.calibration), Calibration)
    assert entry.name in {model.kind for model in catalogue()}


def test_a_catalogue_with_an_unknown_kind_is_refused(home):
    files = f'[{{ name = "a.zip", size = 1, sha256 = "{"0" * 64}" }}]'
    keys = (
        f'name = "a"\nkind = "kaldi"\nlicence = ""\naddress = "http://a.example"\nfiles = {files}'
    )
    (home / "catalogue.toml").write_text(f"[[models]]\n{keys}")
    with pytest.raises(SpeakcallError, match=r"models\[0\].*kaldi.*vosk, whisper, piper"):
        catalogue()
