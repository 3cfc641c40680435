import pytest

from speakcall.fleet.directory import Directory
from speakcall.fleet.list_reader import read_fleet
from speakcall.hearing.engine_loader import load_engine
from speakcall.hearing.vosk.calibration import VoskCalibration
from speakcall.hearing.vosk.engine import VoskEngine
from speakcall.models.store import examine
from tests.support.korean import quick_model, static_model, write_lexicon


@pytest.fixture(scope="session")
def korean(tmp_path_factory):
    """Installed under a name that is not ASCII."""
    return examine(quick_model(tmp_path_factory.mktemp("vosk") / "Jürgens Modelle" / "koreanisch"))


@pytest.fixture(scope="session")
def engine(korean, tmp_path_factory):
    """The same engine that a command in this process gets for the model."""
    home = tmp_path_factory.mktemp("home")
    write_lexicon(home)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPEAKCALL_HOME", str(home))
        return load_engine(korean)


@pytest.fixture(scope="session")
def fleet_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("fleet") / "fleet.csv"
    names = ["Florian Baunatal 2-19-1", "Florian Baunatal 1-19-1", "Leitstelle Kassel"]
    path.write_text("\n".join(["Funkrufname", *names]), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def directory(fleet_file):
    return Directory(fleet=read_fleet(fleet_file, state="HE"), state="HE")


@pytest.fixture
def static(tmp_path):
    """Makes an engine that hears the given sentences, whatever the sound."""

    def make(sentences, vocabulary=""):
        model = examine(static_model(tmp_path / "static", sentences, vocabulary))
        return VoskEngine(model, VoskCalibration())

    return make
