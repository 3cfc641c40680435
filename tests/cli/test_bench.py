import subprocess
import sys
from collections import Counter

import pytest

from speakcall.bench.samples import read_manifest
from tests.support.hearing import demonstration_list, recorded, spoken, whisper_engine
from tests.support.sound import virtual_sound  # noqa: F401

FLEET = ("--fleet", demonstration_list())
SAID = "Florian Hünfeld, eins, neunzehn, eins"


def of_type(result, kind):
    return [record for record in result.records if record["type"] == kind]


def folder_with(folder, *rows):
    recorded(folder / "a.wav", SAID)
    (folder / "fleet.csv").write_bytes(demonstration_list().read_bytes())
    lines = ("file\tgroup\tstatus\tcallsign\tsaid", *rows)
    (folder / "manifest.tsv").write_text("\n".join(lines), encoding="utf-8")
    return folder


def test_the_accuracy_floor_on_synthesised_clips(cli):
    result = cli("bench", "--count", 30, "--voice", "pico", "--json", *FLEET)
    outcomes = Counter(clip["outcome"] for clip in of_type(result, "clip"))
    assert outcomes["wrong"] == 0
    # How many of the noisy clips can be made out depends on the channels drawn for them.
    declined = [clip["group"] for clip in of_type(result, "clip") if clip["outcome"] != "right"]
    assert set(declined) <= {"noisy"}
    assert outcomes["right"] >= 25
    groups = {group["group"] for group in of_type(result, "group")}
    assert groups >= {"clean", "noisy", "call", "unlisted", "digits", "other"}


def test_another_unit_counts_as_wrong_for_us_and_the_baseline(cli, tmp_path):
    rows = [f"a.wav\tx\tmatch\tFlorian Hünfeld 1-19-{nummer}\t" for nummer in (1, 2)]
    result = cli("bench", folder_with(tmp_path, *rows), "--baseline", "--json")
    totals = [(t["contender"], t["right"], t["wrong"]) for t in of_type(result, "total")]
    assert totals == [("whisper", 1, 1), ("baseline", 1, 1)]


def test_grading_tries_the_right_name_and_a_neighbour(cli, tmp_path):
    folder = folder_with(tmp_path, f"a.wav\tx\tmatch\tFlorian Hünfeld 1-19-1\t{SAID}")
    clips = of_type(cli("bench", folder, "--grading", "--json"), "clip")
    assert [(clip["group"], clip["result"].split()[0]) for clip in clips] == [
        ("right-answer", "pass"),
        ("wrong-number", "fail"),
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("b.wav\tx\tnone\t\t", "„b.wav“ gibt es nicht"),
        ("a.wav\tx\tgut\t\t", "Status „gut“"),
        ("a.wav\tx\tmatch\t\t", "Funkrufname fehlt"),
    ],
)
def test_a_faulty_manifest_is_refused_with_its_row(cli, tmp_path, row, cause):
    result = cli("bench", folder_with(tmp_path, row))
    assert result.exit_code == 2
    assert "Zeile 2" in result.stderr
    assert cause in result.stderr


def test_a_set_is_never_recorded_over(cli, tmp_path):
    result = cli("bench", folder_with(tmp_path), "--synthesise", *FLEET)
    assert (result.exit_code, "neuen Ordner" in result.stderr) == (2, True)


def test_a_person_records_a_set_and_may_stop_early(virtual_sound, tmp_path):  # noqa: F811
    whisper_engine()
    command = [sys.executable, "-m", "speakcall", "bench", "--record", tmp_path, *FLEET]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, encoding="utf-8", **pipes) as process:
        prompt = next(line for line in process.stderr if line.startswith("Bitte sagen"))
        said = prompt.partition(": ")[2].strip()
        print(file=process.stdin, flush=True)
        assert any("Aufnahme läuft" in line for line in process.stderr)
        virtual_sound.speak(spoken(said))
        table, _ = process.communicate("\nende\n", timeout=120)
    assert [sample.said for sample in read_manifest(tmp_path)] == [said]
    assert table.splitlines()[-1].split()[:3] == ["all", "1", "1"]
