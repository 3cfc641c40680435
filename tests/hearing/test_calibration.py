import ast
from itertools import pairwise
from pathlib import Path
from typing import get_args

import pytest

import speakcall.hearing
from speakcall.doctor.recognition import check_model
from speakcall.hearing.calibration import Handicaps, calibration_for
from speakcall.hearing.engine_loader import choose_model, load_engine
from speakcall.models.store import InstalledModel
from speakcall.settings import Settings
from speakcall.training.grading.rivals import Kind


@pytest.mark.parametrize(
    ("name", "kind", "status", "calibrated"),
    [
        ("whisper-small", "whisper", "ok", True),
        ("whisper-base", "whisper", "warning", False),
        ("vosk-model-small-de-0.15", "vosk", "ok", False),
        ("whisper-small", "vosk", "ok", False),
    ],
)
def test_doctor_tells_whether_a_model_is_calibrated(name, kind, status, calibrated):
    model = InstalledModel(name, kind, Path())
    check = check_model(model, calibration_for(model))
    assert (check.status, check.details["calibrated"]) == (status, calibrated)
    assert ("kalibriert" in check.message) != calibrated


def test_a_model_with_borrowed_weights_says_so_when_it_loads(caplog):
    folder = choose_model(Settings(engine="whisper")).folder
    engine = load_engine(InstalledModel("whisper-anders", "whisper", folder))
    assert engine.calibration.fitted_for == "whisper-small"
    assert "whisper-anders ist nicht kalibriert" in caplog.text


def test_every_kind_of_rival_has_a_handicap():
    assert set(Handicaps.__struct_fields__) == set(get_args(Kind))


def test_every_number_of_a_calibration_is_explained():
    explained = {}
    for path in Path(speakcall.hearing.__file__).parent.rglob("calibration.py"):
        for group in ast.parse(path.read_bytes()).body:
            for field, following in pairwise([*getattr(group, "body", ()), None]):
                if isinstance(field, ast.AnnAssign) and ast.unparse(field.annotation).islower():
                    explained[group.name, field.target.id] = isinstance(following, ast.Expr)
    assert len(explained) > 100
    assert [name for name, has_text in explained.items() if not has_text] == []
