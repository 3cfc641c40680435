from random import Random

import pytest
from click.testing import CliRunner
from msgspec.structs import replace

from speakcall.bench.refit.__main__ import command
from speakcall.bench.refit.collecting import Collector, EngineOutput
from speakcall.bench.refit.parameters import fitted_values, save_calibration
from speakcall.bench.refit.replaying import LabelledClip, Replayer
from speakcall.bench.refit.validating import OutcomeCounts, Refit, folds_of, refit
from speakcall.bench.samples import Sample, write_manifest
from speakcall.errors import SpeakcallError
from speakcall.hearing.calibration import Calibration, GradingMargins
from speakcall.hearing.whisper.calibration import WhisperCalibration
from speakcall.matching.weighing import Hypothesis
from speakcall.tomlfile import load_toml
from tests.support.drills import directory
from tests.support.hearing import recorded, whisper_engine
from tests.support.lattices import NAME, calibration, spot

NUMBERS = (10, 11, 19, 40, 41, 42, 43, 44, 46, 48)
FLEET = tuple(f";{NAME} 2-{kennzahl}-{nummer}" for kennzahl in NUMBERS for nummer in (1, 2))


def clips(present, output_for):
    """Sixty clips of a unit whose running number is 1. `output_for` is given its Kennzahl."""
    replayer = Replayer(directory("HE", *FLEET), present)
    found = []
    for kennzahl in NUMBERS * 6:
        sample = Sample(f"{len(found)}.wav", "clips", "match", f"{NAME} 2-{kennzahl}-1", "")
        found.append(LabelledClip(sample, [output_for(kennzahl)], replayer))
    return found


def test_weight_moves_from_a_misleading_score_to_a_telling_one():
    rng = Random(1)

    def output(kennzahl):
        rows = {(2, kennzahl, 1): (-10, -3), (2, kennzahl, 2): (rng.uniform(-10, -2), -6)}
        return EngineOutput(lattices=((spot(f"{NAME} 2, {kennzahl}", rows),),))

    result = refit(clips(calibration(), output), calibration())
    old, new = calibration().weights, result.calibration.weights
    assert new.figures_acoustic < old.figures_acoustic
    assert new.words_acoustic > old.words_acoustic
    assert new.no_place == old.no_place
    assert result.held_out.right > result.before.right
    assert result.is_no_worse
    kept = refit(clips(calibration(), output), calibration(), ["weights.figures_acoustic"])
    assert kept.calibration.weights.figures_acoustic == old.figures_acoustic


def test_the_margin_grows_to_trade_a_few_wrong_units_for_more_declines():
    leads = iter([-1.6, 1.7, 1.7, 1.7, 6, 6, 6, 6, 6, 6, 6, 6] * 5)

    def output(kennzahl):
        right = Hypothesis(f"{NAME} 2, {kennzahl}, 1", next(leads))
        return EngineOutput(nbest=(right, Hypothesis(f"{NAME} 2, {kennzahl}, 2", 0.0)))

    result = refit(clips(Calibration(), output), Calibration())
    assert (result.before, result.held_out) == ((55, 5, 0), (40, 0, 20))


def test_one_more_wrong_unit_is_never_adopted_however_many_declines_it_saves():
    before, after = OutcomeCounts(50, 0, 50), OutcomeCounts(99, 1, 0)
    assert not Refit(Calibration(), before, after, before).is_no_worse


def test_clips_of_one_callsign_share_a_fold_and_too_few_are_refused():
    samples = [Sample(f"{n}.wav", "", "match", name, "") for n, name in enumerate("abcadefb")]
    assert folds_of(samples) == [0, 1, 2, 0, 3, 4, 0, 1]
    with pytest.raises(SpeakcallError, match="mindestens 5"):
        folds_of(samples[:5])


def test_a_saved_calibration_keeps_what_was_set_by_hand(tmp_path):
    changed = replace(calibration(), grading=GradingMargins(margin=2.0))
    save_calibration(changed, tmp_path / "a.toml")
    assert load_toml(tmp_path / "a.toml", WhisperCalibration) == changed


def test_the_script_hears_a_folder_once_and_writes_a_calibration(tmp_path, monkeypatch):
    (tmp_path / "fleet.csv").write_text("\n".join(["OPTA;Funkrufname", *FLEET]))
    samples = []
    for kennzahl in (19, 40, 43, 46, 48):
        file = recorded(tmp_path / f"{kennzahl}.wav", f"{NAME}, zwo, {kennzahl}, eins")
        samples.append(Sample(file.name, "clean", "match", f"{NAME} 2-{kennzahl}-1", ""))
    write_manifest(tmp_path, samples)
    arguments = [str(tmp_path), "--state", "HE", "--cache", str(tmp_path / "cache")]
    first = CliRunner().invoke(command, arguments, catch_exceptions=False)
    assert "after, held out in 5 folds 5 0 0 0" in " ".join(first.stdout.split())

    monkeypatch.delattr(Collector, "_heard")
    out = tmp_path / "new.toml"
    second = CliRunner().invoke(command, [*arguments, "--out", str(out)], catch_exceptions=False)
    assert second.stdout.startswith(first.stdout)
    written = load_toml(out, WhisperCalibration)
    assert written.fitted_on == f"5 clips of {tmp_path.name}"
    assert fitted_values(written) == pytest.approx(
        fitted_values(whisper_engine().calibration), rel=0.2, abs=0.05
    )


def test_a_folder_without_a_manifest_gets_a_plain_error(tmp_path):
    result = CliRunner().invoke(command, [str(tmp_path)], catch_exceptions=False)
    assert (result.exit_code, "manifest.tsv" in result.stderr) == (2, True)


def test_an_unknown_value_cannot_be_kept(tmp_path):
    result = CliRunner().invoke(command, [str(tmp_path), "--keep", "margin"])
    assert (result.exit_code, "caution.margin" in result.stderr) == (2, True)
