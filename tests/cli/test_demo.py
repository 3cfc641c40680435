from speakcall import demo
from speakcall.audio.clip import silence
from speakcall.audio.files import write_wav
from tests.support.drills import STATES


def test_every_state_makes_the_round_trip(cli, tmp_path):
    result = cli("demo", "--json", "--keep", tmp_path)
    assert result.exit_code == 0
    assert tuple(record["state"] for record in result.records) == STATES
    for record in result.records:
        assert [hearing["opta"] for hearing in record["hearings"]] == [record["opta"]]
        assert (record["right"]["verdict"], record["wrong"]["verdict"]) == ("pass", "fail")
        called, caller = record["expect"].removesuffix(", kommen").split(" von ")
        assert called != caller
    said = {record["state"]: record["spoken"] for record in result.records}
    assert ("einhundert" in said["BW"], "zwo-neunzehn" in said["HE"]) == (True, True)
    assert sorted(path.stem for path in tmp_path.glob("*.wav")) == list(STATES)


def test_it_fails_if_the_sound_is_lost_on_the_way(cli, monkeypatch):
    monkeypatch.setattr(demo, "write_wav", lambda _, file: write_wav(silence(1), file))
    result = cli("demo")
    assert result.exit_code == 1
    assert "0 von 5" in result.stdout
